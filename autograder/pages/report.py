"""The class at a glance: its marks, its hardest exercises and the mistakes to teach again."""

import math
import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass

from autograder.course.release import Question
from autograder.grading.results import Mark, Result
from autograder.pages.outcomes import OUTCOMES, Outcome, outcome
from autograder.pages.rendering import Line, answer_lines, render

BANDS = 10
MISTAKES_SHOWN = 8
_EXAMPLE_LINES = 10
_EXAMPLE_WIDTH = 300


@dataclass
class Band:
    """The students whose totals lie in one tenth of the range."""

    final: int = 0
    provisional: int = 0

    @property
    def size(self) -> int:
        return self.final + self.provisional


@dataclass(frozen=True)
class Success:
    question: Question
    outcomes: Counter[Outcome]
    mean: float | None  # None until all are marked: the blanks alone would make it 0
    commonest_mistake: str | None


@dataclass(frozen=True)
class Mistake:
    code: str
    students: int
    exercises: list[tuple[str, int]]  # titles and counts, the commonest first
    example: Mark

    @property
    def example_lines(self) -> list[Line]:
        """Enough to see the fault."""
        faulty = self.example.verdict.line if self.example.verdict else None
        lines = answer_lines(self.example.judged_text, faulty)
        fault = next((n for n, line in enumerate(lines) if line.at_fault), 0)
        start = max(0, fault + 2 - _EXAMPLE_LINES)
        return [
            Line(line.number, _shorten(line.text), line.at_fault)
            for line in lines[start : start + _EXAMPLE_LINES]
        ]


def report_page(assignment: str, results: list[Result], language: str) -> str:
    """At least one result must be graded. No student is named, so the class may see the page."""
    graded = [result for result in results if result.total is not None]
    totals = [result.total for result in results if result.total is not None]
    out_of = sum(mark.question.out_of for mark in graded[0].marks)
    return render(
        "report.html",
        language,
        assignment=assignment,
        statuses=Counter(result.status for result in results),
        submitted=len(results),
        graded=len(graded),
        out_of=out_of,
        mean=statistics.mean(totals),
        median=statistics.median(totals),
        bands=distribution(graded, out_of),
        successes=success_by_exercise(graded),
        mistakes=common_mistakes(graded)[:MISTAKES_SHOWN],
        outcomes=OUTCOMES,
    )


def distribution(graded: list[Result], out_of: float) -> list[Band]:
    bands = [Band() for _ in range(BANDS)]
    for result in graded:
        tenths = math.floor(round(BANDS * (result.total or 0) / (out_of or 1), 6))
        band = bands[min(max(tenths, 0), BANDS - 1)]
        if result.status == "graded":
            band.final += 1
        else:
            band.provisional += 1
    return bands


def success_by_exercise(graded: list[Result]) -> list[Success]:
    return [_success(marks) for marks in zip(*(result.marks for result in graded), strict=True)]


def common_mistakes(graded: list[Result]) -> list[Mistake]:
    """Ranked by how many students made each, so that one student's habit counts once."""
    marks: defaultdict[str, list[Mark]] = defaultdict(list)
    students: defaultdict[str, set[str]] = defaultdict(set)
    for result in graded:
        for mark in result.marks:
            if code := _mistake(mark):
                marks[code].append(mark)
                students[code].add(result.student)
    mistakes = [_describe(code, len(students[code]), marks[code]) for code in marks]
    return sorted(mistakes, key=lambda each: (-each.students, -len(marks[each.code]), each.code))


def _success(marks: tuple[Mark, ...]) -> Success:
    points = [mark.points for mark in marks if mark.points is not None]
    mistakes = Counter(filter(None, map(_mistake, marks)))
    commonest = mistakes.most_common(1)[0][0] if mistakes else None
    mean = statistics.fmean(points) if len(points) == len(marks) else None
    return Success(marks[0].question, Counter(map(outcome, marks)), mean, commonest)


def _mistake(mark: Mark) -> str | None:
    """An answer that the teacher raised to full marks is no mistake."""
    if mark.verdict and mark.verdict.code != "correct" and outcome(mark) in ("part", "none"):
        return mark.verdict.code
    return None


def _describe(code: str, students: int, marks: list[Mark]) -> Mistake:
    """The example is the commonest such answer to the exercise where the mistake is commonest."""
    titles = {mark.question.name: mark.question.title for mark in marks}
    counts = Counter(mark.question.name for mark in marks).most_common()
    there = [mark for mark in marks if mark.question.name == counts[0][0]]
    texts = Counter(mark.text for mark in there)
    example = min(there, key=lambda mark: (-texts[mark.text], len(mark.text)))
    return Mistake(code, students, [(titles[name], count) for name, count in counts], example)


def _shorten(text: str) -> str:
    return text if len(text) <= _EXAMPLE_WIDTH else f"{text[:_EXAMPLE_WIDTH]}…"
