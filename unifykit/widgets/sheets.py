"""A sheet in a running notebook: the `%%answer` magic, and the marks that test cells give."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from unifykit.marking.disclosure import Policy
from unifykit.marking.display import GREEN, box_html, verdict_html
from unifykit.marking.exercise import ExerciseError, Sheet
from unifykit.marking.identity import STUDENT_ID, id_in
from unifykit.marking.verdicts import Verdict
from unifykit.notation.messages import say
from unifykit.widgets.cell import Typed, call_magic, typed_in
from unifykit.widgets.markup import join, tag
from unifykit.widgets.screen import nbgrader_task
from unifykit.widgets.standing import Standing, exercise_named, has_stepper, no_such, warning
from unifykit.widgets.stepping.answering import Answering

# The answers by sheet and exercise. They outlive a sheet, since its set-up cell may be run again.
_answers: dict[str, dict[str, str]] = {}
_in_workbook: set[str] = set()  # The sheets whose steppers the extension draws.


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
        self._stored = sheet
        self._answers = _answers.setdefault(sheet.name, {})

    @property
    def _sheet(self) -> Sheet:
        """With the problems of the id that was last run."""
        return self._stored.for_student(self._answers.get(STUDENT_ID, ""))

    def __repr__(self) -> str:
        return f"<sheet {self._sheet.name}>"

    def mark(self, name: str) -> Points:
        """Mark the answer that was last run under this name."""
        if name not in self._sheet:
            raise ExerciseError(no_such(self._sheet, name))
        if (task := nbgrader_task()) == "autograde" and name == STUDENT_ID:
            self._supply_missing_id()
        exercise = self._sheet[name]
        if task == "autograde":
            exercise = replace(exercise, policy=Policy())
        standing = Standing(exercise, Typed(name, "", self._answers.get(name, "")))
        points, language = standing.points, exercise.notation.language
        if task:
            verdict = replace(standing.verdict, reading="")
            explanation = verdict_html(verdict, language, points, exercise.points)
        else:  # A verdict here would be left behind when the answer is run again.
            explanation = tag("small", say(language, "widget.points-above"), style="opacity:0.7")
        if points is None:  # Validate then asks only that the answer can be read.
            points = float(exercise.points) * (task == "validate" and standing.outcome == "waiting")
        return Points(points, str(explanation))

    def _supply_missing_id(self) -> None:
        """Plain nbgrader runs a notebook in STUDENT/ASSIGNMENT, and prints the kernel's log."""
        from traitlets.log import get_logger

        if not id_in(self._answers.get(STUDENT_ID, "")):
            student = self._answers[STUDENT_ID] = Path.cwd().parent.name
            get_logger().warning("%s typed no id, so this one is used. Check the marks.", student)

    def _answer(self, line: str, cell: str) -> None:
        """Answer an exercise: write `%%answer NAME`, and the answer on the lines below."""
        typed = typed_in(f"%%answer {line}")[0]._replace(text=cell)
        if (exercise := exercise_named(self._sheet, typed.name)) is None:
            verdict = Verdict("unreadable", 0.0, no_such(self._sheet, typed.name))
            _show(verdict_html(verdict, self._sheet.language), verdict.message)
            return
        standing = Standing(exercise, typed)
        self._answers[exercise.name] = standing.text
        scored = standing.outcome != "blank"
        if self._stored[exercise.name].variants and not exercise.variants:
            _show_markdown(exercise.statement())
        if has_stepper(exercise) and self._sheet.name not in _in_workbook:
            if standing.remark:
                _show(warning(standing.remark), standing.remark)
            Answering(exercise, standing.text, scored=scored)._ipython_display_()
        else:
            _show(join(warning(standing.remark), standing.box(scored)), standing.verdict.message)

    def _turn_on(self) -> Any:
        """Let `%%answer` cells answer this sheet. Gives the shell, if there is one."""
        from IPython.core.getipython import get_ipython
        from IPython.core.magic import no_var_expand

        if shell := get_ipython():
            # Without `no_var_expand`, IPython would evaluate {…} on the magic's own line.
            magic = no_var_expand(lambda line, cell: self._answer(line, cell))
            magic.__doc__ = self._answer.__doc__
            shell.register_magic_function(magic, "cell", "answer")
            if call_magic not in shell.input_transformers_cleanup:
                shell.input_transformers_cleanup.insert(0, call_magic)
        return shell

    def _attend(self, answers: dict[str, str]) -> None:
        """For the extension: be as if the set-up cell and these answers had been run."""
        _in_workbook.add(self._sheet.name)
        self._answers.clear()
        self._answers.update(answers)
        if shell := self._turn_on():
            shell.user_ns.setdefault("sheet", self)


def open_sheet(text: str) -> OpenSheet:
    """Read the exercises in a set-up cell, and let `%%answer` cells answer them."""
    sheet = OpenSheet(Sheet.loads(text))
    if (shell := sheet._turn_on()) and _is_watched(shell):
        ready = say(sheet._sheet.language, "widget.ready")
        _show(box_html(tag("span", ready), GREEN), ready)
    return sheet


def _is_watched(shell: Any) -> bool:
    """Programs that run a notebook take no input. A "Ready" that they saved would be untrue."""
    request = getattr(shell, "parent_header", None) or {}
    return bool(request.get("content", {}).get("allow_stdin", True)) and not nbgrader_task()


def _show_markdown(text: str) -> None:
    from IPython.display import display

    display({"text/markdown": text, "text/plain": text}, raw=True)


def _show(html: str, text: str) -> None:
    from IPython.display import display

    display({"text/html": str(html), "text/plain": text}, raw=True)
