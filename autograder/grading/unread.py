"""The answers that could not be read. One may be right, in words that the kit does not know."""

from collections import defaultdict

from autograder.course.terminal import printable
from autograder.grading.results import Mark, Result

FILE = "unread.txt"


def unread(found: list[Result]) -> list[tuple[str, Mark]]:
    """With their students. One that the teacher has marked is settled."""
    return [
        (result.student, mark)
        for result in found
        for mark in result.marks
        if mark.verdict and mark.verdict.code == "unreadable" and not mark.overridden
    ]


def listing(found: list[Result]) -> str:
    by_exercise: dict[str, list[str]] = defaultdict(list)
    for student, mark in unread(found):
        typed = (line for line in mark.text.splitlines() if line.strip() and line[0] != "#")
        by_exercise[mark.question.name] += [f"  {student}", *(f"    {line}" for line in typed)]
    lines = (line for name, answers in by_exercise.items() for line in (name, *answers, ""))
    return "".join(printable(line) + "\n" for line in lines)
