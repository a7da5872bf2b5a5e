"""A move in real JupyterLab, from the click to the paint: `python -m benchmarks.painting`.

The page itself takes the time, from the click's own timestamp until the frame that shows the
kernel's reply has been rendered. It needs Chromium.
"""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from heapq import nlargest
from importlib import import_module
from pathlib import Path
from statistics import median, quantiles
from typing import Any

import nbformat

from autograder import bundled
from autograder.course.assignments import create_course
from autograder.sheets.reader import read_document
from benchmarks.stepper import choose, typing, watch
from benchmarks.timing import report
from unifykit.marking.exercise import Exercise
from unifykit.widgets.screen import Event
from unifykit.widgets.stepping.walk import Walk

TARGET_MILLISECONDS = 100
SHEET, LONGEST = "en", 3
PARTS = ("to the request", "to the reply", "to the new HTML", "to the paint")
NEAR_LEFT_EDGE = {"x": 7, "y": 14}  # The middle of a subterm belongs to one inside it.
KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
STOPWATCH = Path(__file__).with_name("stopwatch.js")

Move = list[float]  # Milliseconds for each of the parts.


def timed(widget: Any, events: list[Event]) -> Iterator[Move]:
    for event in events:
        if event.action in ("hint", "option"):
            continue
        selector = f"[data-action={event.action}][data-value='{event.value}']"
        selector = ".uk-entry > button" if event.fields else selector
        ready = "(root, move) => window.getReady(root, ...move)"
        corner = widget.root.evaluate(ready, [selector, dict(event.fields)])
        widget.root.page.mouse.click(*(corner[axis] + NEAR_LEFT_EDGE[axis] for axis in "xy"))
        yield widget.root.page.evaluate("window.painted")
    if "✗" in widget.root.inner_text():
        raise SystemExit("The stepper refused a right move.")


def start_of(exercise: Exercise) -> Walk:
    return Walk(exercise.task.problem, exercise.task.calculus, exercise.notation)


def call_for(start: Walk, mode: str) -> str:
    problem = f"uk.dialect({start.dialect.name!r}).problem({start.dialect.show(start.problem)!r})"
    return f"stepper({problem}, {start.calculus.name!r}, mode={mode!r})"


def measure(root: Path) -> dict[str, list[Move]]:
    """Write works under the sheet's own cells; Watch and Choose in a notebook of widgets."""
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
    support = import_module("support.lab")
    (sheet,) = bundled.sheets_named(SHEET)
    derivations = [e for e in read_document(sheet).sheet.exercises if e.kind == "derivation"]
    derivations = nlargest(LONGEST, derivations, key=lambda e: len(start_of(e).solved().steps))
    course = create_course(root / "course", [sheet])
    shutil.copy(course.path("release", SHEET) / f"{SHEET}.ipynb", root)
    games = [(mode, start_of(each)) for mode in (watch, choose) for each in derivations]
    sources = ["import unifykit as uk\nfrom unifykit.widgets import stepper"]
    sources += [call_for(start, mode.__name__) for mode, start in games]
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=KERNEL), root / "widgets.ipynb")
    moves: dict[str, list[Move]] = {"watch": [], "choose": [], "write": []}
    with support.Lab(root, root / ".state") as lab, support.browser() as chromium:
        notebook = lab.open(
            chromium, "widgets.ipynb", prepare=lambda page: page.add_init_script(path=STOPWATCH)
        )
        notebook.run_all()
        for mode, start in games:
            widget = support.Widget(notebook.cell(call_for(start, mode.__name__)))
            moves[mode.__name__] += timed(widget, mode(start)[1])
        notebook.discard()
        notebook.switch_to(f"{SHEET}.ipynb")
        notebook.wait_until_checked()
        for exercise in derivations:
            start = start_of(exercise)
            widget = support.Widget(notebook.cell(f"%%answer {exercise.name}\n"))
            events = [event for step in start.solved().steps for event in typing(start, step)]
            moves["write"] += timed(widget, events)
    return moves


def main() -> None:
    if not shutil.which("chromium"):
        raise SystemExit("This benchmark needs `chromium` on the path.")
    print(f"From click to paint, on the {LONGEST} longest derivations of the sheet {SHEET}")
    with tempfile.TemporaryDirectory() as root:
        for mode, moves in measure(Path(root)).items():
            times = [sum(move) for move in moves]
            slow = quantiles(times, n=20, method="inclusive")[-1]
            target, met = f"under {TARGET_MILLISECONDS} ms", slow < TARGET_MILLISECONDS
            report(f"{mode}: median of {len(times)} moves", f"{median(times):.0f} ms")
            for part, shares in zip(PARTS, zip(*moves, strict=True), strict=True):
                report(f"  median {part}", f"{median(shares):.0f} ms")
            report(f"{mode}: 95th percentile", f"{slow:.0f} ms", target, met)
            report(f"{mode}: slowest move", f"{max(times):.0f} ms")


if __name__ == "__main__":
    main()
