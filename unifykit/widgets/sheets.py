"""A sheet in a running notebook: the `%%answer` magic, and the marks that test cells give."""

from dataclasses import dataclass, replace
from functools import partial

from markupsafe import Markup

from unifykit.marking.display import verdict_html
from unifykit.marking.exercise import Exercise, ExerciseError, Sheet
from unifykit.marking.verdicts import Verdict
from unifykit.notation.messages import say
from unifykit.widgets.cell import call_magic
from unifykit.widgets.markup import join, tag
from unifykit.widgets.screen import nbgrader_task
from unifykit.widgets.stepping.answering import Answering

# The answers by sheet and exercise. They outlive a sheet, since its set-up cell may be run again.
_answers: dict[str, dict[str, str]] = {}


@dataclass(frozen=True, repr=False)
class Points:
    """nbgrader reads the `repr` as points, and gives full marks for anything but a number."""

    points: float
    explanation: str

    def __repr__(self) -> str:
        return repr(self.points)

    def _repr_html_(self) -> str:
        return self.explanation


class OpenSheet:
    """What `open_sheet` gives. Only `mark` is for use in a notebook."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._answers = _answers.setdefault(sheet.name, {})
        self._is_exam = sheet.feedback != "full"

    def __repr__(self) -> str:
        return f"<sheet {self._sheet.name}>"

    def mark(self, name: str) -> Points:
        """Mark the answer that was last run under this name."""
        if name not in self._sheet:
            raise ExerciseError(self._no_such(name))
        exercise, text = self._sheet[name], self._answers.get(name, "")
        language = exercise.notation.language
        if self._is_exam and nbgrader_task() != "autograde":
            verdict = replace(exercise.read(text), reading="")
            passes = verdict.code == "read" and nbgrader_task() == "validate"
            return Points(float(exercise.points) * passes, verdict_html(verdict, language))
        verdict = replace(exercise.check(text), reading="")
        points = exercise.points_for(verdict)
        return Points(points, verdict_html(verdict, language, points, exercise.points))

    def _answer(self, line: str, cell: str) -> None:
        """Answer an exercise: write `%%answer NAME`, and the answer on the lines below."""
        name = line.strip()
        if name not in self._sheet:
            verdict = Verdict("unreadable", 0.0, self._no_such(name))
            _show(verdict_html(verdict, self._sheet.language), verdict.message)
            return
        self._answers[name] = cell
        exercise = self._sheet[name]
        if exercise.kind == "derivation":
            remember = partial(self._answers.__setitem__, name)
            Answering(exercise, cell, not self._is_exam, remember)._ipython_display_()
            return
        verdict = exercise.read(cell) if self._is_exam else exercise.check(cell)
        tips = "" if self._is_exam or verdict.score == 1 else _tips(exercise, cell)
        box = Markup(verdict_html(verdict, exercise.notation.language))
        _show(join(box, tips), verdict.message)

    def _no_such(self, name: str) -> str:
        names = ", ".join(exercise.name for exercise in self._sheet.exercises)
        key = "widget.unknown-name" if name else "widget.missing-name"
        return say(self._sheet.language, key, name=name, names=names)


def open_sheet(text: str) -> OpenSheet:
    """Read the exercises in a set-up cell, and let `%%answer` cells answer them."""
    from IPython.core.getipython import get_ipython
    from IPython.core.magic import no_var_expand

    sheet = OpenSheet(Sheet.loads(text))
    if shell := get_ipython():
        # Without `no_var_expand`, IPython would evaluate {…} on the magic's own line.
        magic = no_var_expand(lambda line, cell: sheet._answer(line, cell))
        magic.__doc__ = sheet._answer.__doc__
        shell.register_magic_function(magic, "cell", "answer")
        if call_magic not in shell.input_transformers_cleanup:
            shell.input_transformers_cleanup.insert(0, call_magic)
    return sheet


def _tips(exercise: Exercise, text: str) -> Markup:
    """Folded hints, one inside the other. The last is left out, as it may be the answer."""
    folded = Markup()
    for hint in reversed(exercise.hints(text)[:-1]):
        summary = tag("summary", exercise.notation.say("widget.hint"), style="cursor:pointer")
        folded = tag("details", summary, tag("div", hint), folded, style="margin:0.3em 0")
    return folded


def _show(html: str, text: str) -> None:
    from IPython.display import display

    display({"text/html": str(html), "text/plain": text}, raw=True)
