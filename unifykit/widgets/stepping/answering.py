"""The stepper under an answer cell. The cell is the state: the stepper only reads and edits it."""

from collections.abc import Callable
from dataclasses import replace

from markupsafe import Markup

from unifykit.marking.display import points_text, verdict_html
from unifykit.marking.exercise import Exercise
from unifykit.widgets.cell import HEADING, answers_in
from unifykit.widgets.controls import note
from unifykit.widgets.markup import join, tag
from unifykit.widgets.screen import Event
from unifykit.widgets.standing import notice
from unifykit.widgets.stepping.transcript import Transcript
from unifykit.widgets.stepping.writing import Writing


class Answering(Writing):
    """An event brings the cell's source along, if the extension is there to read it.

    `remember` hears of each change in the cell. If `scored`, the verdict shows its points.
    """

    def __init__(
        self,
        exercise: Exercise,
        text: str,
        judged: bool = True,
        remember: Callable[[str], None] = lambda _: None,
        scored: bool = False,
    ) -> None:
        self.may_judge = judged
        super().__init__(exercise, text, judged)
        self.in_cell, self.remember, self.scored = text, remember, scored
        self.heading = f"%%answer {exercise.name}"
        self.to_replace: str | None = None  # The source that the page is asked to replace.

    @property
    def source(self) -> str:
        return f"{self.heading}\n{self.transcript.text.rstrip()}"

    @property
    def is_ahead(self) -> bool:
        """Whether the stepper has lines that the cell has not."""
        return not _same(self.transcript.text, self.in_cell)

    def arrive(self, transcript: Transcript) -> None:
        self.judged = self.judges_lines = self.may_judge and self.exercise.judges(transcript.text)
        super().arrive(transcript)

    def act(self, event: Event) -> None:
        self.to_replace = None
        text = self.text_in(event.cell)
        if text is not None and not _same(text, self.in_cell):
            is_by_hand = not _same(text, self.transcript.text)
            self.in_cell = text
            self.remember(text)
            if is_by_hand:
                self.adopt(text, event)
            if is_by_hand:
                return
        if event.action != "written":  # That event only tells what the cell holds now.
            if self.exercise.policy.feedback == "guarded" and self.editor and self.editor.fails:
                self.judged &= event.action != "enter"  # A refusal would tell that it does fail.
            super().act(event)
            self.judged = self.judges_lines
            if self.is_ahead and text is not None:
                self.to_replace = event.cell

    def text_in(self, source: str | None) -> str | None:
        """The answer, if the source is this exercise's cell and holds no other."""
        answers = answers_in(source or "")
        if [name for name, _ in answers] != [self.exercise.name]:
            return None
        self.heading = next(HEADING.finditer(source or ""))[0].rstrip()
        return answers[0][1]

    def adopt(self, text: str, event: Event) -> None:
        """Show what was typed in the cell before doing anything to it. A half-made line stays."""
        draft, self.focus = self.editor, ""
        self.arrive(Transcript(self.exercise, text))
        if event.action == "written":
            return
        if draft:
            draft.keep(event.fields)
        if self.editor and draft and draft.is_edited:
            self.editor.fields, self.editor.move = draft.fields, draft.move
        self.notice = note(self.say("cell-edited"), tone="hint")

    def feedback(self) -> Markup | None:
        if not (self.scored and self.judged) or self.is_ahead:  # Only the cell earns points.
            return super().feedback()
        points, out_of = self.exercise.points_for(self.verdict), self.exercise.points
        language = self.dialect.language
        if self.verdict.code == "unfinished":
            so_far = tag("b", points_text(points, out_of, language))
            return note(self.say("right-so-far"), " ", so_far, tone="right")
        message = "" if self.verdict.code == "blank" else self.verdict.message
        verdict = replace(self.verdict, message=message, reading="")
        return Markup(verdict_html(verdict, language, points, out_of))

    def view(self) -> dict[str, str]:
        if self.to_replace is None:
            return super().view()
        return super().view() | {"expected": self.to_replace, "write": self.source}

    def live(self) -> Markup:
        is_stranded = self.is_ahead and self.to_replace is None
        told = notice(self.exercise) if self.verdict.score < 1 else None
        return join(super().live(), told, self.copy_box() if is_stranded else None)

    def copy_box(self) -> Markup:
        lines = self.source.count("\n") + 1
        return join(
            note(self.say("cannot-write"), tone="wrong"),
            tag("textarea", self.source, readonly=True, rows=lines, aria_label=self.say("copy")),
        )


def _same(text: str, other: str) -> bool:
    return text.rstrip() == other.rstrip()
