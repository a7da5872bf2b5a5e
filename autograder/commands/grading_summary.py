"""What `unifykit-course grade` prints at the end: who needs the teacher's attention."""

from collections import defaultdict
from pathlib import Path

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from autograder.course.terminal import printable
from autograder.grading import unread
from autograder.grading.results import Result

_NAMED = 10


def print_summary(
    console: Console, found: list[Result], warnings: list[str], out_of: float, log: Path
) -> None:
    totals = [result.total for result in found if result.total is not None]
    mean = f" Mean so far: {sum(totals) / len(totals):.1f} of {out_of:g}." if totals else ""
    console.print(f"Graded {len(totals)} of {len(found)} submissions.{mean}")
    unmarked = [sum(mark.points is None for mark in result.marks) for result in found]
    if any(unmarked):
        students = sum(map(bool, unmarked))
        waiting = (mark for result in found for mark in result.marks if mark.points is None)
        what = "Proofs" if all(mark.question.by_hand for mark in waiting) else "Answers"
        console.print(f"{what} to mark in Formgrader: {sum(unmarked)} (students: {students}).")
    if doubtful := len(unread.unread(found)):
        console.print(
            f"Answers that could not be read: {doubtful}. Look over {log.with_name(unread.FILE)}, "
            "and mark any that are right in Formgrader."
        )
    if late := sum(1 for result in found if result.late_penalty):
        console.print(f"Late penalties: {late}.")
    if excused := [result.student for result in found if result.late and not result.late_penalty]:
        console.print(_plain([f"Late, with no penalty: {_some(excused)}."]))
    for text, names in _sheet_changes(found).items():
        console.print(_plain([f"{text} ({_some(names)})."]))
    if repaired := sum(any(not it.of_the_sheet for it in result.repairs) for result in found):
        console.print(f"Submissions repaired: {repaired}. Each repair is listed in {log}.")

    table = Table(Column("Student", overflow="fold"), Column("Needs attention", overflow="fold"))
    for result in found:
        if concerns := _concerns(result):
            who = dict.fromkeys([result.student, result.name])
            table.add_row(_plain(list(who)), _plain(concerns))
    if table.rows:
        console.print(table, soft_wrap=False)
    if warnings:
        console.print(_plain(warnings))


def _sheet_changes(found: list[Result]) -> dict[str, list[str]]:
    students = defaultdict(list)
    for result in found:
        for repair in result.repairs:
            if repair.of_the_sheet:
                students[repair.text].append(result.student)
    return students


def _some(students: list[str]) -> str:
    more = len(students) - _NAMED
    return ", ".join(students[:_NAMED]) + (f" and {more} more" if more > 0 else "")


def _concerns(result: Result) -> list[str]:
    if result.reason:
        return [f"NOT GRADED. {result.reason}"]
    return [repair.text for repair in result.repairs if repair.check] + [
        f"{mark.question.name}: your mark is above its maximum, now {mark.question.out_of:g}"
        if (mark.points or 0) > mark.question.out_of
        else f"{mark.question.name}: the answer has changed since you marked it"
        for mark in result.marks
        if mark.to_mark and mark.overridden
    ]


def _plain(lines: list[str]) -> Text:
    """Students choose their file names, which must not become markup or terminal codes."""
    return Text("\n".join(printable(line, "?") for line in lines))
