"""Marking a rebuilt notebook. Exercises are marked from their text; no student's code runs."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass

from autograder.course import cells
from autograder.course.cells import Cell, Notebook
from autograder.course.release import Release
from autograder.grading.judging import Judges
from autograder.grading.rebuilding import Rebuilt
from autograder.grading.repairs import Repair
from unifykit.marking.exercise import Exercise
from unifykit.marking.verdicts import Verdict
from unifykit.notation.messages import say

CodeRunner = Callable[[Notebook, list[Cell]], dict[str, float | None]]


@dataclass(frozen=True)
class Marked:
    name: str
    notebook: Notebook
    texts: dict[str, str]
    verdicts: dict[str, Verdict]
    scores: dict[str, float | None]  # None where the teacher must decide
    untouched: set[str]  # ids of the cells that the student left as they were
    doubts: set[str]  # questions where the teacher must confirm the score
    asked: dict[str, str]  # the statement that was answered, where it has changed since
    evidence: dict[str, str]  # changes with whatever a manual mark may rest on beside the text
    typed_id: str


class Marker:
    """Marks one notebook for a whole class."""

    def __init__(self, release: Release, locked_sources: dict[str, str], judges: Judges) -> None:
        """`locked_sources` come from the gradebook, and still have their hidden tests."""
        self._release = release
        self._locked_sources = locked_sources
        self._judges, self._judge = judges, judges.judge

    def expect(self, rebuilt: Rebuilt, student: str) -> None:
        """Say that this notebook is soon to be marked."""
        versions = rebuilt.found.received.exercises_for(rebuilt.typed_id or student)
        self._judges.expect(
            (each, rebuilt.answers[name])
            for name, exercises in versions.items()
            for each in exercises
        )

    def mark(self, rebuilt: Rebuilt, run_code: CodeRunner, student: str) -> Marked:
        """Where no id was typed, the one that the work was handed in under is the likeliest."""
        release, received = self._release, rebuilt.found.received
        chosen = {
            name: self._best(rebuilt, name, exercises)
            for name, exercises in received.exercises_for(rebuilt.typed_id or student).items()
        }
        judged = {name: self._judge(each, rebuilt.answers[name]) for name, each in chosen.items()}
        own = {n: each for n, each in chosen.items() if each not in received.exercises[n]}
        asked = _own_problems(rebuilt, own) | _earlier_wordings(rebuilt, own)
        notebook = rebuilt.notebook()
        by_id = {cell["id"]: cell for cell in notebook["cells"]}
        untouched = {
            key
            for key, cell in release.by_id.items()
            if cells.grading_of(cell).get("solution") and by_id[key]["source"] == cell["source"]
        }
        for key in self._locked_sources.keys() & by_id.keys():
            by_id[key]["source"] = self._locked_sources[key]

        scores: dict[str, float | None] = {
            question.name: 0.0 if question.name in untouched or not question.out_of else None
            for question in release.questions
        }
        if release.needs_kernel:
            ours = release.exercises.keys() | release.answer_cells.keys()
            scores |= run_code(notebook, [by_id[key] for key in by_id if key not in ours])
        verdicts = {}
        for name in release.exercises:
            verdicts[name], scores[name], output = judged[name]
            by_id[name]["outputs"] = [output]
        lost = {name for name, each in release.by_name.items() if (scores[name] or 0) < each.out_of}
        mismatched = received.mismatched.intersection(lost).difference(rebuilt.blanks)
        rebuilt.repairs += [Repair("mismatch", name) for name in sorted(mismatched)]
        if received.release.asks_id and not rebuilt.typed_id:
            rebuilt.repairs.append(Repair("no-id", release.name))
            rebuilt.doubts.update(own)
        doubts = (rebuilt.doubts & lost) | mismatched
        evidence = {name: it for name in release.by_name if (it := _evidence(rebuilt, by_id, name))}
        for name, exercise in own.items():  # Another id makes the same text another answer.
            evidence[name] = _digest([evidence.get(name), sorted(exercise.fields.items())])
        return Marked(
            release.name,
            notebook,
            rebuilt.texts,
            verdicts,
            scores,
            untouched,
            doubts,
            asked,
            evidence,
            rebuilt.typed_id,
        )

    def _best(self, rebuilt: Rebuilt, name: str, exercises: list[Exercise]) -> Exercise:
        """Among equals the first counts, which is the one that the student was answering."""
        if len(exercises) == 1:
            return exercises[0]
        best = max(exercises, key=lambda each: self._judge(each, rebuilt.answers[name])[0].score)
        if name in rebuilt.work:
            kind = "earlier-version" if best is exercises[0] else "later-version"
            rebuilt.repairs.append(Repair(kind, name))
        return best


def _own_problems(rebuilt: Rebuilt, own: dict[str, Exercise]) -> dict[str, str]:
    """Show, under each question that varies, the student's variant."""
    asked = {name: exercise.statement() for name, exercise in own.items()}
    for name, statement in asked.items():
        cell = cells.new_cell("markdown", cells.received_id(name), statement)
        rebuilt.own_cells[cells.question_id(name)].append(cell)
    return asked


def _earlier_wordings(rebuilt: Rebuilt, own: dict[str, Exercise]) -> dict[str, str]:
    """Show, under each question that has changed, the wording that was answered."""
    asked, release = {}, rebuilt.release
    for name, then in rebuilt.found.received.questions.items():
        if then.statement == release.by_name[name].statement or name in rebuilt.blanks:
            continue
        if name in own:
            continue
        if then.exercise is None:
            rebuilt.repairs.append(Repair("reworded", name))
        elif Repair("later-version", name) in rebuilt.repairs:
            continue
        asked[name] = then.statement
        source = f"*{say(release.language, 'sheet.as-received')}*\n\n{then.statement}"
        cell = cells.new_cell("markdown", cells.received_id(name), source)
        rebuilt.own_cells[cells.question_id(name)].append(cell | {"attachments": then.pictures})
    return asked


def _evidence(rebuilt: Rebuilt, by_id: dict[str, Cell], name: str) -> str:
    """A photo may be replaced under the same name, and a scan or a loose cell by another."""
    parts: list[object] = [by_id[name]["attachments"]] if "attachments" in by_id[name] else []
    if name in rebuilt.doubts:
        parts += [piece.source for _, piece in rebuilt.found.loose]
    if name in rebuilt.doubts or name in rebuilt.release.proofs:
        parts += rebuilt.found.photos.digests
    return _digest(parts) if parts else ""


def _digest(parts: list[object]) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]
