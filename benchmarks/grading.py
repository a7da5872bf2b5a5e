"""Grading a class, whole command against whole command: `python -m benchmarks.grading`.

Version 0.1 makes the course, and both versions grade it. Stock nbgrader takes several minutes;
`--skip-stock` leaves it out. Needs Linux, and this repository's history.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from benchmarks.classes import make_realistic
from benchmarks.released import environment, unpack

ASSIGNMENT = "it"
CLASS, LARGE_CLASS = 100, 1000
LEAST_SPEED_UP, MOST_MEGABYTES = 25, 500
MAKE_CLASS = f"""
import sys, pathlib
from autograder.assignments import create_course
from autograder.sample import add_sample_class
from unifykit.content import folder
course = create_course(pathlib.Path("."), [folder("exercises") / "{ASSIGNMENT}.md"])
add_sample_class(course, int(sys.argv[1]))
"""
TODAY = "from autograder.commands.teacher import app; app()"
# Answers that differ only in spacing are judged once. Here each is judged as if it were new.
UNSHARED = f"from autograder.grading import judging; judging._tidied = str; {TODAY}"
RELEASED = "from autograder.cli import app; app()"
STOCK = "from nbgrader.apps.nbgraderapp import main; main()"


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s of CPU), {self.megabytes:.0f} MB"


def resident_bytes(process: int) -> int:
    """Of a process and all its descendants."""
    try:
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        lists = [path.read_text() for path in Path(f"/proc/{process}/task").glob("*/children")]
    except OSError:
        return 0
    children = map(int, " ".join(lists).split())
    return pages * os.sysconf("SC_PAGE_SIZE") + sum(map(resident_bytes, children))


def measure(root: Path, code: str, *arguments: str, source: Path | None = None) -> Cost:
    root.mkdir(exist_ok=True)
    with tempfile.TemporaryFile("w+") as log:
        start, peak = time.perf_counter(), 0
        command = [sys.executable, "-c", code, *arguments]
        child = subprocess.Popen(command, cwd=root, stdout=log, stderr=log, env=environment(source))
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            peak = max(peak, resident_bytes(child.pid))
            time.sleep(0.05)
        seconds, (_, status, usage) = time.perf_counter() - start, ended
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            log.seek(0)
            sys.exit(f"{arguments} failed:\n{log.read()[-2000:]}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak / 1e6)


def make_class(root: Path, size: int, released: Path) -> Path:
    """Gives a copy."""
    measure(root, MAKE_CLASS, str(size), source=released)
    make_realistic(root)
    return shutil.copytree(root, root.with_name(f"{root.name}-copy"))


def marks(root: Path) -> dict[tuple[str, str], float | None]:
    from autograder.course.folder import Course

    with Course.open(root).gradebook() as gradebook:
        return {
            (submission.student_id, grade.name): grade.auto_score
            for submission in gradebook.assignment_submissions(ASSIGNMENT)
            for notebook in submission.notebooks
            for grade in notebook.grades
        }


def report(figure: str, target: str, met: bool) -> bool:
    print(f"  {figure} (target: {target}): {'met' if met else 'MISSED'}", flush=True)
    return met


def faster(new: Cost, old: Cost, target: int) -> bool:
    ratio = old.seconds / new.seconds
    return report(f"{ratio:.1f} times as fast", f"at least {target}", ratio >= target)


def starting(scratch: Path, released: Path) -> list[bool]:
    old, new = (
        min(
            (measure(scratch, code, "init", f"{name}{n}", source=source) for n in range(3)),
            key=lambda cost: cost.seconds,
        )
        for name, code, source in (("old", RELEASED, released), ("new", TODAY, None))
    )
    print(f"init, version 0.1: {old}\ninit: {new}")
    return [faster(new, old, 3)]


def against_released(root: Path, released: Path) -> list[bool]:
    copy = make_class(root, LARGE_CLASS, released)
    spare = shutil.copytree(root, root.with_name("spare"))
    old = measure(copy, RELEASED, "grade", ASSIGNMENT, source=released)
    new = measure(root, TODAY, "grade", ASSIGNMENT)
    print(f"grade, {LARGE_CLASS} submissions, version 0.1: {old}\ngrade: {new}")
    print(f"grade, with no verdict shared: {measure(spare, UNSHARED, 'grade', ASSIGNMENT)}")
    before, after = marks(copy), marks(root)
    changes = [
        (after[key] or 0) - (mark or 0) for key, mark in before.items() if after[key] != mark
    ]
    higher = sum(change > 0 for change in changes)
    same = f"{len(before) - len(changes)} of {len(before)} marks equal"
    return [
        faster(new, old, 2),
        report(
            f"{new.megabytes:.0f} MB", f"under {MOST_MEGABYTES}", new.megabytes < MOST_MEGABYTES
        ),
        report(f"{same}, {higher} higher, {len(changes) - higher} lower", "all equal", not changes),
    ]


def against_stock(root: Path, released: Path) -> list[bool]:
    copy = make_class(root, CLASS, released)
    (copy / "nbgrader_config.py").write_text("")
    ours, stock = (
        measure(root, TODAY, "grade", ASSIGNMENT),
        measure(copy, STOCK, "autograde", ASSIGNMENT),
    )
    print(f"grade, {CLASS} submissions: {ours}\nnbgrader autograde: {stock}")
    expected, given = marks(copy), marks(root)
    equal = len(expected.items() & given.items())
    return [
        faster(ours, stock, LEAST_SPEED_UP),
        report(f"{equal} of {len(expected)} marks equal", "all", expected == given),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip-stock", action="store_true", help="leave out stock nbgrader")
    skip_stock = parser.parse_args().skip_stock
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        released = unpack(scratch / "released")
        met = starting(scratch, released) + against_released(scratch / "large", released)
        met += [] if skip_stock else against_stock(scratch / "small", released)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
