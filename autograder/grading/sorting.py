"""Working out what each cell of a submission is: an answer, a cell of the sheet, or an extra."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from autograder.course import cells
from autograder.grading.photos import Photos
from autograder.grading.pieces import Piece
from autograder.grading.received import Received
from autograder.grading.repairs import Repair
from unifykit.marking.exercise import Exercise
from unifykit.marking.identity import MODEL_ID

_TEST_LINE = re.compile(r"""^sheet\.mark\(["'][\w-]+["']\) *$""", re.M)
_NO_CONTENT = re.compile(r"#.*|raise NotImplementedError\(\)")


@dataclass
class Attempt:
    """A text that may be the answer to an exercise."""

    text: str
    misplaced: bool = False


@dataclass(frozen=True)
class Extra:
    """A cell that the student added. `unmarked` says that it was meant as an answer."""

    piece: Piece
    unmarked: bool = False


@lru_cache(maxsize=256)  # It is asked of each answer several times.
def content(text: str) -> tuple[str, ...]:
    """An answer without its comments and spacing: empty if it is blank."""
    lines = (" ".join(line.split()) for line in _NO_CONTENT.sub("", text).split("\n"))
    return tuple(filter(None, lines))


class Sorted:
    """The cells of one submitted notebook, sorted by what they are in the release."""

    def __init__(self, received: Received, pieces: list[Piece], photos: Photos) -> None:
        self.release = release = received.current
        self.received, self.photos = received, photos
        self.attempts: dict[str, list[Attempt]] = defaultdict(list)  # by exercise
        self.strays: dict[str, list[Piece]] = defaultdict(list)  # new cells inside an exercise
        self.written: dict[str, list[Piece]] = defaultdict(list)  # proofs and code, by cell id
        self.extras: dict[str, list[Extra]] = defaultdict(list)  # by the cell that they follow
        self.seen: list[str] = []  # ids of the release's cells, in the order met
        self.loose: list[tuple[str, Piece]] = []  # all new text, with the cell that it follows
        self.photographed: list[str] = []  # exercises with a picture in their answer cell
        self.repairs: list[Repair] = []
        self._last_attempt: Attempt | None = None
        self._in_removed_question = False

        self._names = {name.lower(): name for name in release.exercises}
        self._by_source = {
            cell["source"].strip(): cell["id"]
            for cell in release.cells
            if not cells.grading_of(cell).get("solution")  # Blank proofs all look the same.
        }
        pieces = [part for piece in pieces for part in self._unmerged(piece)]
        self.pieces = pieces
        current = [self._up_to_date(piece) for piece in pieces]
        self._homes = [self._home(piece) if piece else None for piece in current]
        self._claimed = {self._named(piece) for piece in current if piece}
        for original, piece, home in zip(pieces, current, self._homes, strict=True):
            if piece is None:
                self._add_removed(original)
            else:
                self._sort(piece, home)

    @cached_property
    def exercises(self) -> dict[str, list[Exercise]]:
        """For telling whether a text reads as an answer, which any variant can."""
        return self.received.exercises_for(MODEL_ID)

    @property
    def is_this_sheet(self) -> bool:
        """Prose and the set-up cell say too little: other sheets have much the same."""
        return any(key != cells.SETUP_ID and not _is_text(key) for key in self.seen)

    def _note(self, kind: str, subject: str) -> None:
        self.repairs.append(Repair(kind, self.release.answer_cells.get(subject, subject)))

    def _unmerged(self, piece: Piece) -> list[Piece]:
        sources = cells.cut_at_answers(piece.source) if piece.cell_type == "code" else []
        if len(sources) < 2:
            return [piece]
        self._note("merged", self._named(piece) or self.release.name)
        return [replace(piece, source=source) for source in sources]

    def _up_to_date(self, original: Piece) -> Piece | None:
        """None for a cell of a question that has been removed."""
        if self._is_foreign(original):
            return original
        piece = self.received.brought_up_to_date(original)
        # Its version may be older than any that the course has kept.
        if piece and piece.sheet and not (self._home(piece) or self._named(piece)):
            return None if piece.grade_id or piece.cell_id.endswith("--question") else piece
        return piece

    def _add_removed(self, piece: Piece) -> None:
        self._last_attempt, self._in_removed_question = None, True
        if piece.source.strip() not in self.received.sources:
            self._note("withdrawn", self.release.name)
            after = self.seen[-1] if self.seen else ""
            self.extras[after].append(Extra(self._with_photos(piece), unmarked=True))

    def _with_photos(self, piece: Piece) -> Piece:
        is_ours = piece.source.strip() in self._by_source
        return piece if is_ours or piece.cell_type == "code" else self.photos.embedded(piece)

    def _is_foreign(self, piece: Piece) -> bool:
        sheet = self.release.sheet
        return sheet is not None and piece.sheet not in ("", sheet.name)

    def _home(self, piece: Piece) -> str | None:
        """The id of the cell of the release that this one came from."""
        if self._is_foreign(piece):
            return None
        for key in (piece.grade_id, piece.cell_id):
            if key in self.release.by_id:
                return key
        return self._by_source.get(piece.source.strip())

    def _named(self, piece: Piece) -> str | None:
        """The exercise that the cell's `%%answer` line names."""
        return self._names.get((cells.split_answer(piece.source)[0] or "").lower())

    def _sort(self, piece: Piece, home: str | None) -> None:
        previous, self._last_attempt = self._last_attempt, None
        piece = self._with_photos(piece)
        if name := self._exercise(piece, home):
            self._add_attempt(name, piece, home, previous)
            if piece.images:
                self.photographed.append(name)
                self.extras[cells.answer_id(name)].append(Extra(piece))
        elif home is None:
            self._add_unknown(piece)
            if piece.drawn:
                self._add_unknown(
                    self.photos.embedded(Piece("markdown", "", "", "", "", False, piece.drawn))
                )
        else:
            self._meet(home, piece)
            if home in self.release.fixed:
                self._compare(home, piece)
            else:
                self.written[home].append(piece)
                if _is_text(home) and piece.source.strip() not in self._by_source:
                    self.loose.append((home, piece))

    def _exercise(self, piece: Piece, home: str | None) -> str | None:
        """The exercise that the cell answers: its `%%answer` line decides, then its origin."""
        own = self.release.answer_cells.get(home or "")
        if piece.cell_type != "code" and own is None and (home or piece.sheet):
            return None  # Prose may quote an answer cell.
        named = self._named(piece)
        if own and named and own not in self._claimed and cells.answer_id(named) in self._homes:
            # Another answer was pasted over this one, first line and all, and then edited.
            return own if self._homes.count(home) == 1 else named
        return named or own

    def _add_attempt(
        self, name: str, piece: Piece, home: str | None, previous: Attempt | None
    ) -> None:
        header, text = cells.split_answer(piece.source)
        text = _TEST_LINE.sub("", text)
        if content(beside := cells.after_name(piece.source)) and not content(text):
            text = beside
            self._note("moved", name)
        attempts, key = self.attempts[name], cells.answer_id(name)
        if header is None and previous and attempts and attempts[-1] is previous:
            self._continue(name, previous, text)
            return
        self._last_attempt = Attempt(text, misplaced=self._is_foreign(piece))
        attempts.append(self._last_attempt)
        if not self._is_foreign(piece):
            self._meet(key, piece)
        if header != name:
            self._note("moved" if self._named(piece) not in (None, name) else "header", name)

    def _continue(self, name: str, attempt: Attempt, text: str) -> None:
        """Splitting a cell leaves the `%%answer` line in the first part only."""
        before, after = content(attempt.text), content(text)
        if before != after:
            attempt.text += f"\n{text}"
        self._note("split" if before and after and before != after else "gathered", name)
        self._last_attempt = attempt

    def _meet(self, key: str, piece: Piece) -> None:
        original = self.release.by_id[key]
        self.seen.append(key)
        self._in_removed_question = False
        if piece.cell_type != original["cell_type"]:
            self._note("retyped", key)
        if cells.grading_of(original) and not piece.grade_id:
            self._note("stripped", key)
        if piece.tagged and not original["metadata"].get("tags"):
            self._note("tagged", key)

    def _compare(self, key: str, piece: Piece) -> None:
        source = self.release.by_id[key]["source"]
        if piece.source.strip() == source.strip():
            return
        self._note("restored" if _is_text(key) else "edited", key)
        if key != cells.SETUP_ID and piece.source.strip() not in source:
            self.loose.append((key, piece))
            self.extras[key].append(Extra(piece, unmarked=True))

    def _add_unknown(self, piece: Piece) -> None:
        after = self.seen[-1] if self.seen else ""
        earlier_prose = _is_text(piece.cell_id) and not self._is_foreign(piece)
        if earlier_prose or not piece.source.strip():
            return
        if not (self._is_foreign(piece) and piece.grade_id):
            self.loose.append((after, piece))
        if self._is_foreign(piece):
            self._note("foreign", self.release.name)
            self.extras[after].append(Extra(piece, unmarked=True))
        elif self._in_removed_question:
            self.extras[after].append(Extra(piece, unmarked=True))
        elif (name := cells.name_in(after)) in self.release.exercises and after != name:
            self.strays[name].append(piece)
        elif name in self.release.proofs:
            self.written[name].append(piece)
            if piece.cell_type == "code" and self.release.needs_kernel:
                self.extras[after].append(Extra(piece))  # The next question may call it.
        elif cells.split_answer(piece.source)[0] is not None:
            self._note("stray", name or self.release.name)
            self.extras[after].append(Extra(piece, unmarked=True))
        else:
            self.extras[after].append(Extra(piece))


def _is_text(key: str) -> bool:
    return key.startswith(cells.TEXT_PREFIX)
