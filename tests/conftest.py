import gc
import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """As the command line does. Otherwise much of the time goes into scanning what has been imported."""
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder, and gives its exit code, output and errors."""
    from symtruss.cli import run

    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        code = run([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return command


@pytest.fixture(autouse=True)
def quick(request, monkeypatch):
    """Only tests that are marked `proofs` wait for them."""
    if not request.node.get_closest_marker("proofs"):
        from symtruss.proof import prover

        monkeypatch.setattr(prover._Prover, "objections", lambda self: (prover.Objection("this test needs none"),) * 2)
