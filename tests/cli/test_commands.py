import csv
import json
import os
import pty
import select
import shlex
import signal
import subprocess
import sys

import pytest

import symtruss
from symtruss.cli import commands
from tests.chain_families import STACK
from tests.helpers import TRIANGLE, edited_text

SYMTRUSS = [sys.executable, "-m", "symtruss"]


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(x, marks=[pytest.mark.proofs] * (x == "verify")) for x in commands.commands if x != "view"
    ],  # which never ends
)
def test_the_examples_in_the_help_run(cli, name):
    examples = [line.strip() for line in cli(name, "--help")[1].splitlines() if line.strip().startswith("symtruss ")]
    assert any(example.startswith(f"symtruss {name}") for example in examples)
    for example in examples:
        assert cli(*shlex.split(example)[1:])[0] == 0, example


@pytest.mark.parametrize("form", ["text", "latex", "maple", "mathematica", "python", "json"])
@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("derive pratt", 0),
        ("derive cross-braced --part post", 4),
        ("derive cross-braced", 0),
        ("solve crane-truss --set n=2 --all --split", 0),
        ("guess 1 4 9 16 25", 0),
        ("guess 1 7", 4),
        ("equivalent-beam cantilever", 0),
        ("taper --width 1 2 --height 1 2 --wall 0.01 --length 5 --force 1", 0),
    ],
)
def test_every_format_of_every_result(cli, line, code, form):
    found, output, _ = cli(*line.split(), "--format", form)
    assert found == code
    assert output.strip()
    assert "proved" not in output
    if form == "json":
        assert json.loads(output)["format"] == 1
    if form == "python":
        compile(output, "export", "exec")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("derive prat", "did you mean 'pratt'"),
        ("derive missing.toml", "cannot read missing.toml"),
        ("derive pratt --load lowr", "did you mean 'lower'"),
        ("derive pratt --set H=1", "did you mean 'h'"),
        ("derive pratt --set h=-1", "must be positive"),
        ("derive pratt --set h", "NAME=VALUE"),
        ("derive pratt --stiffness web=oo", "unknown group"),
        ("derive pratt --stiffness top=0", "must be positive"),
        ("derive pratt --jobs 0", "jobs"),
        ("derive pratt --result chord --part top", "only a displacement"),
        ("solve pratt", "--set n="),
        ("solve pratt --set n=10^12", "limit"),
        ("solve pratt --set n=900000", "limit"),
        ("solve pratt --set n=2.5", "whole number"),
        ("solve pratt --set n=2 --set h=9^9^9^9", "limit"),
        ("solve pratt --set n=2 --result dunkerley --spectrum", "needs values"),
        ("draw pratt --set n=2 -o p.jpg", ".svg"),
        ("draw pratt --set n=2 -o nowhere/p.svg", "cannot write"),
        ("plot pratt --over n=0..3 -o p.svg", "least value"),
        ("table pratt --over n=1..10^9", "limit"),
        ("table pratt --set n=2 --over h=0.5...8", "too many dots"),
        ("guess 1 2 --formt json", "--formt"),
    ],
)
def test_bad_input(cli, line, message):
    code, output, errors = cli(*line.split())
    assert (code, output) == (2, "")
    assert message in errors


def test_a_failed_run_leaves_the_old_file_whole(cli, tmp_path, monkeypatch):
    (old := tmp_path / "p.svg").write_text("old")
    assert cli("draw", "lattice-frame", "--set", "n=1", "--set", "m=1", "--forces", "-o", old)[0] == 3

    def full_disk(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(type(old), "write_bytes", full_disk)
    assert cli("draw", "pratt", "--set", "n=1", "-o", old)[0] == 2
    assert old.read_text() == "old"
    assert list(tmp_path.iterdir()) == [old]


@pytest.mark.parametrize("name", ["pratt", "lattice-frame"])
def test_new_writes_a_working_file_and_never_overwrites(cli, tmp_path, name):
    assert cli("new", "mine.toml", "--from", name)[0] == 0
    assert symtruss.load(tmp_path / "mine.toml").plan == symtruss.load(name).plan
    assert cli("new", "mine.toml")[0] == 2


def test_batch_goes_on_past_failures(cli, tmp_path):
    (tmp_path / "bad.toml").write_text("nodes = 1")
    (tmp_path / "stack.toml").write_text(STACK)
    (tmp_path / "odd.toml").write_text(edited_text(TRIANGLE, ("sag =", '"=../../sag" =')))
    code, _, _ = cli("batch", "bad.toml", "stack.toml", "odd.toml", "-o", "out", "--format", "json")
    rows = list(csv.DictReader((tmp_path / "out/summary.csv").read_text().splitlines()))
    assert code == 2
    assert [row["exit code"] for row in rows] == ["2", "4", "0"]
    assert rows[2]["result"] == "'=../../sag"
    assert json.loads((tmp_path / "out" / rows[2]["file"]).read_text())["formula"]


@pytest.mark.slow
def test_a_batch_is_the_same_however_it_is_spread(cli, tmp_path):
    runs = [cli("batch", "continuous-beam", "missing.toml", "--no-proof", "-o", jobs, "--jobs", jobs) for jobs in "12"]
    files = [{path.name: path.read_bytes() for path in (tmp_path / jobs).iterdir()} for jobs in "12"]
    assert runs[0] == runs[1]
    assert runs[0][0] == 2
    assert files[0] == files[1]
    assert len(files[0]) == 7


@pytest.mark.parametrize(
    ("line", "unwanted"), [("--help", "flint"), ("solve pratt --set n=2", "sympy"), ("derive pratt", "matplotlib")]
)
def test_heavy_libraries_load_only_when_needed(line, unwanted):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *SYMTRUSS[1:], *line.split()], capture_output=True, check=True
    )
    assert f" {unwanted}\n".encode() not in done.stderr
    assert b" click\n" in done.stderr


def test_piped_output_has_no_progress_and_survives_an_ascii_locale():
    done = subprocess.run(
        [*SYMTRUSS, "derive", "pratt", "--result", "deflection"],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert "Δ".encode() in done.stdout


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_terminal_shows_progress_and_ctrl_c_ends_cleanly(jobs):
    ours, theirs = pty.openpty()
    line = "derive crane-truss --part web --set b=12 --set h=8 --set EI=1 --set EAw=1 --max-terms 2000 --jobs"
    with subprocess.Popen([*SYMTRUSS, *line.split(), jobs], stderr=theirs, start_new_session=True) as process:
        seen = b""
        while b"exact solves" not in seen and select.select([ours], [], [], 60)[0]:
            seen += os.read(ours, 4096)
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(60) == 130
    while select.select([ours], [], [], 0.2)[0]:
        seen += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"exact solves" in seen
    assert b"interrupted" in seen
    assert b"Traceback" not in seen


def test_a_stream_is_written_to_and_never_replaced(tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    with log.open("a") as stream:
        subprocess.run(
            [*SYMTRUSS, "table", "pratt", "--over", "n=1..2", "-o", "/dev/stdout"], stdout=stream, check=True
        )
    assert log.read_text().startswith("earlier\nn,deflection")


@pytest.mark.parametrize("fault", ["full disk", "closed pipe"])
def test_output_that_cannot_be_written_is_one_line(fault):
    reading, writing = os.pipe()
    os.close(reading)
    with open("/dev/full" if fault == "full disk" else writing, "wb") as stream:
        done = subprocess.run([*SYMTRUSS, "list"], stdout=stream, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr.count(b"\n") == 1
    assert b"cannot write" in done.stderr
