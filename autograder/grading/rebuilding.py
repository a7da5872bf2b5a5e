"""Rebuilding a submission on the released notebook: the teacher's cells, the student's text."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from autograder.course import cells
from autograder.course.cells import Cell, Notebook
from autograder.course.prose import as_typed
from autograder.grading.inert import inert
from autograder.grading.pieces import Piece
from autograder.grading.repairs import Repair
from autograder.grading.sorting import Attempt, Extra, Sorted, content
from unifykit.marking.identity import STUDENT_ID, id_in
from unifykit.notation.messages import say
from unifykit.widgets.cell import below_prompt


class Rebuilt:
    """What the student wrote in each place of the release, and what it took to find it."""

    def __init__(self, found: Sorted, folder: Path) -> None:
        self.folder = folder
        self.release = found.release
        self.is_this_sheet = found.is_this_sheet
        self.repairs = found.repairs
        self.found = found
        self.doubts: set[str] = set()  # questions where a 0 is for the teacher to confirm
        self.own_cells: dict[str, list[Cell]] = defaultdict(list)  # ours, by the cell they follow
        # By the name of an exercise, or by the id of any other cell that a student may edit.
        self.texts = {name: self._answer(name) for name in self.release.exercises}
        for key in self.release.by_id:
            if key not in self.release.fixed and key not in self.release.answer_cells:
                self.texts[key] = self._written(key)
        self._note_layout()

    @cached_property
    def work(self) -> dict[str, tuple[str, ...]]:
        """The answers that are not blank, in a form that can be compared."""
        return {
            key: lines
            for key, text in self.texts.items()
            if not key.startswith(cells.TEXT_PREFIX)
            and text != self.release.by_id[key]["source"]
            and (lines := content(text))
        }

    @cached_property
    def answers(self) -> dict[str, str]:
        """The text of each exercise as it is judged."""
        return {name: below_prompt(self.texts[name]) for name in self.release.exercises}

    @cached_property
    def blanks(self) -> list[str]:
        """The exercises and proofs that have no answer."""
        return [
            name
            for name in self.release.by_name
            if (name in self.release.exercises and name not in self.work)
            or (
                name in self.release.proofs
                and self.texts[name] == self.release.by_id[name]["source"]
            )
        ]

    @cached_property
    def typed_id(self) -> str:
        """Empty if it is missing. A version that was received may have asked for it, too."""
        if self.release.asks_id:
            return id_in(self.texts[STUDENT_ID])
        home = cells.answer_id(STUDENT_ID)
        typed = [
            id_in(text) or id_in(cells.after_name(piece.source))
            for piece in (self.found.pieces if self.found.received.release.asks_id else ())
            for name, text in [cells.split_answer(piece.source)]
            if name == STUDENT_ID or home in (piece.grade_id, piece.cell_id)
        ]
        return next(filter(None, reversed(typed)), "")

    def doubt(self, name: str, kind: str) -> None:
        self.doubts.add(name)
        self._note(kind, name)

    def _note_missing(self, name: str) -> None:
        self._note("deleted" if name in self.found.received.had else "not-received", name)

    def _note(self, kind: str, subject: str) -> None:
        self.repairs.append(Repair(kind, subject))

    def _answer(self, name: str) -> str:
        """The last answer that is not blank. Never the best: that would reward guessing."""
        attempts = self.found.attempts[name]
        given = [attempt for attempt in attempts if content(attempt.text)]
        given += self._strays(name)
        if not given:
            if not attempts:
                self._note_missing(name)
            return attempts[0].text if attempts else ""
        chosen = ([attempt for attempt in given if not attempt.misplaced] or given)[-1]
        losers = [attempt for attempt in given if content(attempt.text) != content(chosen.text)]
        for loser in losers:
            piece = Piece("code", cells.answer_source(name, loser.text), "", "", "", False, {})
            self.found.extras[name].append(Extra(piece, unmarked=True))
            self._note("stray" if loser.misplaced and not chosen.misplaced else "competing", name)
        if chosen.misplaced:
            self._note("moved", name)
        elif len(attempts) > 1 and not losers:
            self._note("copied", name)
        return chosen.text

    def _strays(self, name: str) -> list[Attempt]:
        """New cells inside an exercise that read as answers. The others are rough work."""
        attempts = []
        for piece in self.found.strays[name]:
            text = cells.split_answer(piece.source)[1]
            if any(each.read(text).code == "read" for each in self.found.exercises[name]):
                attempts.append(Attempt(text, misplaced=True))
            else:
                self.found.extras[cells.answer_id(name)].append(Extra(piece))
        return attempts

    def _written(self, key: str) -> str:
        """A proof or a piece of code: every different part of it, in order."""
        original, pieces = self.release.by_id[key], self.found.written[key]
        parts = dict.fromkeys(
            _as_type(original["cell_type"], piece, key)
            for piece in pieces
            if piece.source.strip() not in ("", original["source"].strip())
        )
        if len(pieces) > 1:
            copied = all(piece.grade_id == key for piece in pieces) and len(parts) < 2
            self._note("copied" if copied else "gathered", key)
        if not pieces and cells.grading_of(original):
            self._note_missing(key)
        return "\n\n".join(parts) or original["source"]

    def _note_layout(self) -> None:
        met = dict.fromkeys(self.found.seen)
        if list(met) != [key for key in self.found.received.had | self.release.by_id if key in met]:
            self._note("reordered", self.release.name)
        for key in self.release.fixed:
            if self.found.seen.count(key) > 1:
                self._note("copied", key)
        if any(key not in met and key in self.found.received.had for key in self.release.fixed):
            self._note("restored", self.release.name)

    def notebook(self) -> Notebook:
        rebuilt = self._extras("")
        for original in self.release.cells:
            rebuilt += [self._filled(original), *self._extras(original["id"])]
        # Without `language_info`, nbconvert heeds a cell's own `magics_language`.
        metadata = dict(self.release.notebook["metadata"])
        if self.release.sheet:
            metadata.pop("language_info", None)
        return {"cells": rebuilt, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}

    def _filled(self, original: Cell) -> Cell:
        key, cell = original["id"], dict(original)
        if name := self.release.answer_cells.get(key):
            cell["source"] = cells.answer_source(name, self.texts[name])
            # Else Formgrader highlights it as Python, with a red box round each arrow.
            cell["metadata"] = cell["metadata"] | {"magics_language": "text"}
        elif key not in self.release.fixed and self.texts[key] != original["source"]:
            cell["source"] = self.texts[key]
            _make_safe(cell, self.found.written[key])
            if key in self.release.proofs:
                cell["source"] = as_typed(cell["source"])
        return cell

    def _extras(self, after: str) -> list[Cell]:
        kept = []
        for index, extra in enumerate(self.found.extras.get(after, ())):
            piece, metadata = extra.piece, {}
            if extra.unmarked:
                notice = say(self.release.language, "sheet.not-marked")
                notice = f"# {notice}" if piece.cell_type == "code" else f"*{notice}*\n"
                piece = replace(piece, source=f"{notice}\n{piece.source}")
                metadata = {"tags": ["skip-execution"]}
            place = list(self.release.by_id).index(after) + 1 if after else 0
            key = f"extra--{place}-{index}"
            kept.append(cells.new_cell(piece.cell_type, key, piece.source, **metadata))
            _make_safe(kept[-1], [piece])
        return kept + self.own_cells.get(after, [])


def _as_type(cell_type: str, piece: Piece, key: str) -> str:
    """A new code cell under a proof is shown as typed, not read as Markdown."""
    if cell_type == "markdown" and piece.cell_type == "code" and piece.grade_id != key:
        return f"````\n{piece.source}\n````"
    return piece.source


def _make_safe(cell: Cell, pieces: list[Piece]) -> None:
    if cell["cell_type"] != "code":
        images = {name: image for piece in pieces for name, image in piece.images.items()}
        cell["source"] = inert(cell["source"], images)
        if images:
            cell["attachments"] = images
