"""Measures symtruss against its peers, side by side, and prints a Markdown table of median ratios.

python -m benchmarks.run [--quick] [WORD ...]

Words choose the rows that contain them, and no:WORD leaves such rows out. --quick leaves out the two slow peers.
"""

import gc
import json
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from io import BytesIO
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple
from zipfile import ZipFile

import sympy

import symtruss
from benchmarks import peers, structures
from symtruss.readers.question import pose
from symtruss.statics.analysis import Analysis
from symtruss.statics.results import measure
from symtruss.view.question import Question

Measure = Callable[[], float]
COUNTS = range(1, 19)
EARLIER = "c412137"


class Row(NamedTuple):
    work: str
    against: str
    ours: Callable[[], Measure]  # set-up, which gives the measurement
    theirs: Callable[[], Measure]
    faster: bool = False  # whether the ratio is given as so many times faster
    rounds: int = 7
    unit: str = "s"


def forget() -> None:
    """Empties every cache of SymPy and of symtruss."""
    sympy.core.cache.clear_cache()
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("symtruss") else ():
            if hasattr(value, "cache_clear") and value.__name__ not in ("ring_of", "joined"):  # live values hold rings
                value.cache_clear()


def timed(work: Callable[[], Any]) -> Measure:
    def seconds() -> float:
        forget()
        gc.collect()
        start = perf_counter()
        work()
        return perf_counter() - start

    return seconds


def process(*arguments: Any) -> Measure:
    return timed(lambda: subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True))


def command(line: str, *more: Any) -> Callable[[], Measure]:
    return lambda: process("-m", "symtruss", *line.split(), *more)


def earlier_release(folder: Path, *arguments: str) -> Measure:
    """Runs a command of that release, which it takes from the history of this clone."""
    archive = subprocess.check_output(["git", "archive", "--format=zip", EARLIER], cwd=Path(__file__).parent.parent)
    ZipFile(BytesIO(archive)).extractall(folder / EARLIER)
    line = [sys.executable, "-m", "symtruss", *arguments]
    return timed(lambda: subprocess.run(line, check=True, capture_output=True, cwd=folder / EARLIER))


def refusal(path: Path) -> Callable[[], Measure]:
    def work() -> None:
        if subprocess.run([sys.executable, "-m", "symtruss", "derive", path], capture_output=True).returncode != 4:
            raise RuntimeError(f"{path.name} was not refused")

    return lambda: timed(work)


def live_drawing() -> Measure:
    question, family = Question(values={"n": "40"}, shown=["dimensions", "forces"]), symtruss.load("pratt")
    question.drawing(family)  # imports are not part of it
    return timed(lambda: json.dumps(question.drawing(family)))


def peak_memory(line: str) -> Callable[[], Measure]:
    """In megabytes. A fresh parent measures it, since a child starts with its parent's high-water mark."""
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True, check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == 'darwin' else 2**10))"
    )
    return lambda: (
        lambda: float(
            subprocess.check_output([sys.executable, "-c", script, sys.executable, "-m", "symtruss", *line.split()])
        )
    )


def solved(structure: Any) -> Any:
    return measure(Analysis(structure), structure.result)


def built(family: str, result: str | None = None, **counts: int) -> Any:
    return pose(family, None, result, counts).build()


def solving(family: str, result: str | None = None, **counts: int) -> Callable[[], Measure]:
    def set_up() -> Measure:
        structure = built(family, result, **counts)
        return timed(lambda: solved(structure))

    return set_up


@cache
def frames() -> list[Any]:
    return [built("lattice-frame", n=n, m=2) for n in COUNTS]


def frame_solves() -> Measure:
    family = symtruss.load("lattice-frame")

    def work() -> None:
        problem = pose(family, settings={"m": 2})
        for n in COUNTS:
            solved(problem.build((n,)))

    return timed(work)


def derivation() -> Measure:
    symtruss.derive("cantilever", proof=False)  # imports are not part of it
    return timed(lambda: symtruss.derive("lattice-frame", set={"m": 2}, proof=False))


def rows(folder: Path, quick: bool) -> Iterator[Row]:
    def domain() -> Measure:
        return timed(peers.domain_matrix(frames(), "a h"))

    def importing() -> Measure:
        return process("-c", "import sympy")

    def frame(n: int) -> str:
        return f"solve lattice-frame --set m=2 --set n={n} --brief"

    (folder / "grid.toml").write_text(structures.large_grid())
    (folder / "tower.toml").write_text(structures.tower())
    (folder / "building.toml").write_text(structures.building())
    whole, sympy_import = "The whole verified derivation, m = 2, in process, caches cold", '`python -c "import sympy"`'
    yield Row(
        "Lattice frame, m = 2, exact solves for n = 1..18, building included",
        "SymPy sparse `DomainMatrix` over ZZ(a,h)",
        frame_solves,
        domain,
        True,
        15,
    )
    yield Row(whole, "that peer's solves alone", derivation, domain, True, 15)
    if not quick:
        yield Row(
            whole,
            "SymPy `Matrix.inv` (timed once)",
            derivation,
            lambda: cache(timed(peers.matrix_inverse(frames()))),
            True,
        )
        if shutil.which("maxima"):
            yield Row(whole, "Maxima `linsolve`", derivation, lambda: timed(peers.maxima(frames(), folder)), True, 3)
        else:
            print("Maxima is not installed, so its row is skipped.", file=sys.stderr)
    yield Row("`--help`, whole process", sympy_import, command("--help"), importing)
    for line in (
        "derive lattice-frame --set m=2",
        "derive lattice-frame",
        "forces lattice-frame --set m=2",
        "derive bowstring",
    ):
        yield Row(f"`{line}`, with its proof, whole process", sympy_import, command(line), importing)
        yield Row(f"`{line} --no-proof`, whole process", sympy_import, command(f"{line} --no-proof"), importing)
    for line in ("derive space-grid", "derive three-count-arch"):
        yield Row(f"`{line}`, with its proof, whole process", sympy_import, command(line), importing, rounds=5)
    for number, (what, text) in enumerate(structures.OWN_TRUSSES.items()):
        (path := folder / f"own-{number}.toml").write_text(text)
        work = f"`derive` of {what}, with its proof, whole process"
        yield Row(work, sympy_import, command("derive", path), importing, rounds=5)
    yield Row(
        "One exact solve at n = 10,000 (80,036 unknowns), from the built structure",
        "SciPy `splu` on that matrix",
        solving("lattice-frame", n=10_000, m=2),
        lambda: timed(peers.scipy_splu(built("lattice-frame", n=10_000, m=2))),
    )
    yield Row(
        "n = 10,000 from file to result: peak memory",
        "1 GB",
        peak_memory(frame(10_000)),
        lambda: lambda: 1000,
        rounds=1,
        unit="MB",
    )
    yield Row(
        "n = 10,000 from file to result: peak memory",
        "n = 1,000",
        peak_memory(frame(10_000)),
        peak_memory(frame(1000)),
        rounds=1,
        unit="MB",
    )
    yield Row(
        "n = 10,000 from file to result, in process",
        "n = 1,000",
        *(
            lambda n=n: timed(lambda: symtruss.solve("lattice-frame", set={"n": n, "m": 2}).value)
            for n in (10_000, 1000)
        ),
    )
    yield Row(
        "Exact Dunkerley sum of `pratt` at n = 400",
        "n = 40",
        *(solving("pratt", "dunkerley", n=n) for n in (400, 40)),
        rounds=5,
    )
    yield Row(
        "Exact second-order sum of `vibrating-girder` at n = 200",
        "n = 20",
        *(solving("vibrating-girder", "second_order", n=n) for n in (200, 20)),
        rounds=5,
    )
    for line in (
        "derive vibrating-girder",
        "table pratt --spectrum --over n=1..30 --set a=3 --set h=4 --set EF=1 --set mu=1",
    ):
        yield Row(f"`{line}`, whole process", sympy_import, command(line), importing, rounds=5)
    (sized := folder / "sized.toml").write_text(structures.sized_pratt(), encoding="utf-8")
    for line in ("derive --result volume", "derive --result buckling", "forces --load wheel --envelope"):
        yield Row(f"`{line}` of `pratt`, whole process", sympy_import, command(line, sized), importing, rounds=5)
    (bridge := folder / "bridge.toml").write_text(structures.tutorial_bridge(), encoding="utf-8")
    design = (
        "optimize --result weight --set L=24 --set a=L/(2*n) --set P=15*a --set EF=445000 --set EI=1010 --set w=16.6 "
        "--over n=2..12 --over h=1..5 --subject-to deflection<=L/400 --subject-to buckling<=pi^2*EI"
    )
    drawn = command(design, bridge, "-o", folder / "design.svg")
    yield Row(
        "The tutorial's lightest truss, with its picture, whole process", sympy_import, drawn, importing, rounds=5
    )
    everything = frame(10_000).removesuffix(" --brief")
    yield Row(
        "`solve` at n = 10,000, printing every value",
        "`--brief`",
        command(everything),
        command(frame(10_000)),
        rounds=3,
    )
    plain = f"draw pratt --set n=624 -o {folder / 'pratt.svg'}"
    for what, gauge, unit in (("time", command, "s"), ("peak memory", peak_memory, "MB")):
        work = f"`draw pratt --set n=624 --forces`, 4,993 members: {what}"
        yield Row(work, "the plain drawing", gauge(f"{plain} --forces"), gauge(plain), rounds=3, unit=unit)
    yield Row(
        "The live page's drawing of 321 bars with their forces, on the server",
        "0.3 s",
        live_drawing,
        lambda: lambda: 0.3,
    )
    for name, (what, text) in structures.lawless().items():
        (folder / f"{name}.toml").write_text(text)
        yield Row(f"A refusal: {what}", sympy_import, refusal(folder / f"{name}.toml"), importing, rounds=3)
    batch = f"batch -o {folder / 'batch'}"
    yield Row(
        "`batch` on the whole catalogue, with proofs",
        f"the release {EARLIER}",
        command(batch),
        lambda: earlier_release(folder, *batch.split()),
        rounds=1,
    )
    yield Row(
        "`batch --jobs 2` on the whole catalogue, with proofs",
        "one job",
        command(f"{batch} --jobs 2"),
        command(batch),
        True,
        1,
    )
    yield Row(
        "`space-grid`, 6 by 6, symbolic geometry",
        "SymPy `DomainMatrix` over ZZ(a,b,h)",
        solving("space-grid", n=6, m=6),
        lambda: timed(peers.domain_matrix([built("space-grid", n=6, m=6)], "a b h")),
        True,
    )
    yield Row(
        "`cross-braced`, 8 redundants, symbolic geometry",
        "the force method on `DomainMatrix`",
        solving("cross-braced", n=4),
        lambda: timed(peers.domain_force_method(built("cross-braced", n=4))),
        True,
        3,
    )
    for line in ("derive cross-braced", "derive derivations/crane-runway.toml"):
        yield Row(f"`{line}`, with its proof, whole process", sympy_import, command(line), importing)
    yield Row(
        "`solve crane-truss --set n=12`, all symbols kept, whole process",
        sympy_import,
        command("solve crane-truss --set n=12"),
        importing,
    )
    yield Row(
        "`solve` of a 25-bar space tower, whole process",
        sympy_import,
        command("solve", folder / "tower.toml"),
        importing,
    )
    yield Row(
        "`solve` of a 35-member rigid frame, whole process",
        sympy_import,
        command("solve", folder / "building.toml"),
        importing,
    )
    (folder / "portal.toml").write_text(structures.HAUNCHED_PORTAL)
    (folder / "soft.toml").write_text(structures.soft_vierendeel())
    work = "`solve` of a portal frame with three haunched members, whole process"
    yield Row(work, sympy_import, command("solve", folder / "portal.toml"), importing)
    for name, text in structures.RINGS.items():
        (folder / f"{name}.toml").write_text(text, encoding="utf-8")
    pinched, lining = (folder / f"{name}.toml" for name in structures.RINGS)
    for work, line in (
        *((f"`derive {x}`", command(f"derive {x}")) for x in ("network-dome", "network-dome --load all", "wheel")),
        ("`derive circular-arch`", command("derive circular-arch")),
        ("`derive` of a pinched ring of 4n beams", command("derive", pinched)),
        ("Exact `solve` of that ring with 72 beams", command("solve --set n=18", pinched)),
        ("`solve` of 72 beams on springs, to 30 digits", command("solve", lining)),
    ):
        yield Row(f"{work}, whole process", sympy_import, line, importing, rounds=5)
    work = "`derive` of a Vierendeel girder with shear and soft joints, with its proof, whole process"
    yield Row(work, sympy_import, command("derive", folder / "soft.toml"), importing, rounds=5)
    yield Row(
        "`derive space-grid --no-proof --jobs 2`, whole process",
        "one job",
        command("derive space-grid --no-proof --jobs 2"),
        command("derive space-grid --no-proof"),
        True,
        5,
    )
    yield Row(
        "A long job: the space grid for n, m ≥ 12, `--no-proof --jobs 2`, whole process",
        "one job",
        *(command(f"derive --no-proof --time-limit 600 --jobs {jobs}", folder / "grid.toml") for jobs in (2, 1)),
        True,
        5,
    )


def _rounded(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


def main(arguments: list[str]) -> None:
    unwanted = [word.removeprefix("no:") for word in arguments if word.startswith("no:")]
    words = [word for word in arguments if word != "--quick" and not word.startswith("no:")]
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, SymPy {sympy.__version__}\n"
    )
    print("| work | against | symtruss | the other | ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for row in rows(Path(folder), "--quick" in arguments):
            if words and not any(word in row.work + row.against for word in words):
                continue
            if any(word in row.work for word in unwanted):
                continue
            ours, theirs = row.ours(), row.theirs()
            pairs = [(ours(), theirs()) for _ in range(row.rounds)]  # in turn, so that both meet the same machine
            ratio = median(b / a if row.faster else a / b for a, b in pairs)
            figures = " | ".join(f"{_rounded(median(side))} {row.unit}" for side in zip(*pairs))
            wording = "× faster" if row.faster else "× as much"
            print(f"| {row.work} | {row.against} | {figures} | {_rounded(ratio)}{wording} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
