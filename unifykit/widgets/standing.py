"""Where a student stands with one exercise: what counts as the answer, and what is said of it."""

from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from functools import cached_property

from markupsafe import Markup

from unifykit.marking.display import AMBER, box_html, verdict_html
from unifykit.marking.exercise import Exercise, Sheet
from unifykit.marking.identity import id_in
from unifykit.marking.verdicts import Verdict
from unifykit.notation.messages import say
from unifykit.widgets.cell import Typed, below_prompt
from unifykit.widgets.markup import join, tag
from unifykit.widgets.practice_links import practice_link

NBGRADER_COMMENTS = ("BEGIN SOLUTION", "END SOLUTION", "YOUR CODE HERE")
LONGEST_QUOTE = 60


@dataclass(frozen=True)
class Standing:
    """`known` is the verdict of the stepper that has just written the text."""

    exercise: Exercise
    typed: Typed
    known: Verdict | None = field(default=None, compare=False)

    @cached_property
    def is_beside(self) -> bool:
        """As in grading, what follows the name is the answer if the cell holds no other."""
        return not self._is_blank(self.typed.beside) and self._is_blank(self.typed.text)

    @property
    def text(self) -> str:
        if self.is_beside:
            return f"{self.typed.beside.strip()}\n{self.typed.text}"
        return self.typed.text

    @cached_property
    def verdict(self) -> Verdict:
        return self.known or self.exercise.shown(below_prompt(self.text))

    @property
    def points(self) -> float | None:
        """None while they may not be shown."""
        is_shown = self.exercise.judged and self.verdict.code != "read"
        return self.exercise.points_for(self.verdict) if is_shown else None

    @property
    def outcome(self) -> str:
        if self.verdict.code in ("blank", "unreadable"):
            return self.verdict.code
        if self.verdict.code == "no-id":
            return "unreadable" if id_in(self.text) else "blank"
        if self.points is None:
            return "waiting"
        is_begun = self.verdict.score > 0 or self.verdict.code == "unfinished"
        return "full" if self.verdict.score == 1 else "part" if is_begun else "none"

    def box(self, scored: bool, in_workbook: bool = False) -> Markup:
        """The verdict and the hints. Outside the workbook, a blank is told to run its cell."""
        points = self.points if scored and not self.exercise.variants else None
        language = self.exercise.notation.language
        is_silent = self.verdict.code == "blank" and in_workbook
        verdict = replace(self.verdict, message="") if is_silent else self.verdict
        box = Markup(verdict_html(verdict, language, points, self.exercise.points))
        if self.verdict.score == 1:
            return box
        link = practice_link(self.exercise, self.verdict) if in_workbook else None
        return join(box, link, self._hints, notice(self.exercise))

    @cached_property
    def remark(self) -> str:
        """A word on an answer that was typed in the wrong place."""
        tell = self.exercise.notation.say
        if not self._is_blank(self.typed.beside):
            key = "widget.beside-name" if self.is_beside else "widget.beside-ignored"
            return tell(key, text=_quoted(self.typed.beside))
        if self.verdict.code == "blank":
            for line in self.text.splitlines():
                if meant := self._answer_in_comment(line.strip()):
                    return tell("widget.in-comment", text=_quoted(meant))
        return ""

    def _is_blank(self, text: str) -> bool:
        if self.exercise.variants:  # It reads nothing yet.
            return not id_in(text)
        return not text.strip() or self.exercise.read(text).code == "blank"

    def _answer_in_comment(self, line: str) -> str:
        for prompt in self.exercise.prompt().splitlines():
            if (added := _inserted(line, prompt.strip())) is not None:
                return added
        for prompt in self.exercise.prompt().splitlines():
            if SequenceMatcher(None, line[:300], prompt).ratio() > 0.6:
                return ""  # An earlier version's wording of it.
        tail = line.lstrip("#% ").rpartition(".")[2].strip()
        is_answer = tail not in NBGRADER_COMMENTS and self.exercise.read(tail).code == "read"
        return tail if is_answer else ""

    @cached_property
    def _hints(self) -> Markup:
        """Folded one inside the other. The last of all is left out: it is the answer."""
        folded, label = Markup(), self.exercise.notation.say("widget.hint")
        hints = self.exercise.hints(self.text)
        for hint in reversed(hints[:-1] if self.exercise.policy.hints == "all" else hints):
            summary = tag("summary", label, style="cursor:pointer")
            folded = tag("details", summary, tag("div", hint), folded, style="margin:0.3em 0")
        return folded


def exercise_named(sheet: Sheet, name: str) -> Exercise | None:
    """As in grading, a slip of case does not matter."""
    if name in sheet:
        return sheet[name]
    return next((each for each in sheet.exercises if each.name.lower() == name.lower()), None)


def has_stepper(exercise: Exercise) -> bool:
    return exercise.kind == "derivation" and not exercise.variants


def no_such(sheet: Sheet, name: str) -> str:
    names = ", ".join(exercise.name for exercise in sheet.exercises)
    key = "widget.unknown-name" if name else "widget.missing-name"
    return say(sheet.language, key, name=name, names=names)


def notice(exercise: Exercise) -> Markup | None:
    text = exercise.notice()
    return tag("div", text, style="font-size:0.85em;opacity:0.75;margin:0.2em 0") if text else None


def warning(text: str) -> Markup:
    return Markup(box_html(tag("span", tag("b", "! "), text), AMBER) if text else "")


def _inserted(line: str, original: str) -> str | None:
    """What was typed at one place in `original` to make `line`, if that is how it was made."""
    for cut in range(len(original), -1, -1):
        before, after = original[:cut], original[cut:]
        if line.startswith(before) and line[cut:].endswith(after):
            return line[cut:].removesuffix(after).strip()
    return None


def _quoted(text: str) -> str:
    text = text.strip()
    return text if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}…"
