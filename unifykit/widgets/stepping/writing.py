"""Writing a derivation line by line. Its text is the only state."""

from dataclasses import replace

from markupsafe import Markup

from unifykit.marking.display import verdict_html
from unifykit.marking.evidence import weighed_steps
from unifykit.marking.exercise import Exercise
from unifykit.marking.verdicts import Verdict
from unifykit.notation.reading.stages import Reading, Stage
from unifykit.notation.reading.tokens import ReadError
from unifykit.widgets.controls import button, note, status
from unifykit.widgets.markup import join, tag
from unifykit.widgets.practice_links import practice_link
from unifykit.widgets.screen import Event, Screen
from unifykit.widgets.stepping import board
from unifykit.widgets.stepping.editor import CONCLUSION, Editor
from unifykit.widgets.stepping.forest import figures
from unifykit.widgets.stepping.hinting import Hints
from unifykit.widgets.stepping.mending import Mending
from unifykit.widgets.stepping.rows import NOT_YET, Row, Table, renumbered
from unifykit.widgets.stepping.transcript import Transcript, split_comment
from unifykit.widgets.stepping.walk import Walk


class Writing(Screen):
    """Unless `judged`, as in an exam, it shows how the lines read and nothing more.

    `verdict` speaks of the whole. Each wrong row has a verdict of its own beneath it.
    """

    def __init__(self, exercise: Exercise, text: str = "", judged: bool = True) -> None:
        self.exercise, self.dialect, self.judged = exercise, exercise.notation, judged
        self.offers_hints = judged and bool(exercise.hints(""))
        self.focus, self.was_given_a_line = "", False
        self.arrive(Transcript(exercise, text))

    def __repr__(self) -> str:
        return " ".join(verdict.message for verdict in self.row_verdicts() or [self.verdict])

    def arrive(self, transcript: Transcript) -> None:
        self.transcript, self.hints, self.notice = transcript, Hints(self.dialect), Markup()
        self.verdict, self.table = self.review()
        self.editor: Editor | None = None
        self.mending: Mending | None = None
        is_open = transcript.is_readable and not transcript.is_closed and self.verdict.score < 1
        if is_open and transcript.state:
            self.editor = Editor(transcript, transcript.state, transcript.pending)
            if self.judged and transcript.has_begun and transcript.written.attempt.is_finished:
                self.editor.move = CONCLUSION

    def review(self) -> tuple[Verdict, Table]:
        transcript, task = self.transcript, self.transcript.task
        mark = self.exercise.check if self.judged else self.exercise.read
        if not transcript.has_rows:
            table = Table(Reading(task.calculus, Stage(0)), task.start, self.dialect)
            return self.exercise.told(mark(transcript.text)), table
        if self.judged:
            attempt = transcript.written.attempt
            verdict, table = attempt.verdict(), Table(attempt.reading, task.start, self.dialect)
            table.mark(attempt)
            if self.exercise.evidence:
                verdict = weighed_steps(transcript.written, verdict)
        else:
            verdict, table = (
                mark(transcript.text),
                Table(transcript.reading, task.start, self.dialect),
            )
            table.mark_faults(transcript.reading)
        return self.summary(self.exercise.told(verdict), table), table

    def summary(self, verdict: Verdict, table: Table) -> Verdict:
        if wrong := [number for number, row in enumerate(table.rows, 1) if row.mistakes]:
            rows = ", ".join(self.say("mend.line", row=number) for number in wrong)
            return Verdict(verdict.code, verdict.score, self.say("mend.rows", rows=rows), wrong[0])
        if verdict.code == "no-conclusion":
            return replace(verdict, message=self.dialect.say("hint.conclude"))
        return renumbered(verdict, len(table.rows), self.dialect) if verdict.line else verdict

    def verdicts_of(self, number: int, row: Row) -> list[Verdict]:
        told = (self.exercise.told(mistake.verdict(self.dialect)) for mistake in row.mistakes)
        return [renumbered(verdict, number, self.dialect) for verdict in told]

    def row_verdicts(self) -> list[Verdict]:
        rows = enumerate(self.table.rows, 1)
        return [verdict for number, row in rows for verdict in self.verdicts_of(number, row)]

    def act(self, event: Event) -> None:
        self.notice, self.focus = Markup(), ""
        if self.editor:
            self.editor.keep(event.fields)
        if self.mending:
            self.mending.typed = event.fields.get("row", self.mending.typed)
        try:
            match event.action:
                case "move" if self.editor:
                    self.editor.move, self.focus = event.value, "field"
                case "enter" if self.editor:
                    self.arrive(self.editor.entered(self.judged))
                    self.focus = "field" if self.editor and self.editor.move else "move"
                case "edit":
                    self.open_row(int(event.value))
                case "save" | "insert" | "remove" if self.mending:
                    self.mend(self.mending.edited(event.action))
                case "cancel":
                    self.mending = None
                case "undo" if self.can_undo:
                    self.undo()
                case "hint" if self.offers_hints:
                    self.hints.uncover(self.exercise.hints(self.transcript.text))
                    self.was_given_a_line |= not self.hints.has_more
        except ReadError as fault:
            told = Verdict("unreadable", 0.0, str(fault), fault.line)
            if self.mending and event.action != "enter":
                told = renumbered(told, self.mending.row, self.dialect)
            self.notice = note(told.message, tone="hint")

    def open_row(self, number: int) -> None:
        """A quick click may be on a row that has just been undone."""
        if 0 < number <= len(self.table.rows) and (line := self.table.rows[number - 1].line):
            self.mending = Mending(self.transcript, number, line, self.transcript.line(line))
            self.focus = "row"

    def mend(self, edited: Transcript) -> None:
        """A half-made next line stays."""
        draft = self.editor
        self.arrive(edited)
        if self.editor and draft and draft.is_edited:
            self.editor.fields, self.editor.move = draft.fields, draft.move

    @property
    def can_undo(self) -> bool:
        return self.transcript.is_readable and self.transcript.has_begun

    def undo(self) -> None:
        """The line that is taken back returns to the editor, to be mended."""
        reading, lines = self.transcript.reading, self.transcript.text.split("\n")
        state, pending = self.transcript.state, self.transcript.pending
        self.arrive(self.transcript.undone())
        if self.editor and reading.result:
            taken = (split_comment(line)[0] for line in lines[reading.result.line - 1 :])
            self.editor.move, self.editor.fields["unifier"] = CONCLUSION, " ".join(taken).strip()
        elif self.editor and state:
            self.editor = Editor(self.transcript, state, reading.stages[-2 if pending else -1])

    def feedback(self) -> Markup | None:
        if self.editor and not self.transcript.has_begun and not self.row_verdicts():
            return None
        if self.verdict.code in NOT_YET:
            rest = self.verdict.message if self.verdict.code == "no-conclusion" else ""
            return note(self.say("right-so-far"), " ", rest, tone="right")
        return Markup(verdict_html(replace(self.verdict, reading=""), self.dialect.language))

    def rows(self, is_live: bool) -> Markup:
        """Each row, then what is wrong with it. The one at work is kept in view."""
        table, body = self.table, []
        width, now = len(table.head) + 2, self.mending.row if self.mending else len(table.rows)
        for number, row in enumerate(table.rows, 1):
            sign = "✗" if row.mistakes else "✓" if row.is_checked else ""
            cells = board.body_cells(row.cells, table.head, table.writer)
            if len(cells) < len(table.head):
                maths = Markup(table.writer.face.maths(row.cells[0]))
                cells = [tag("td", maths, colspan=len(table.head))]
            label = self.say("mend.row", row=number)
            edit = button("✎", "edit", number, aria_label=label, title=label)
            below = [self.explanation(each, is_live) for each in self.verdicts_of(number, row)]
            if is_live and self.mending and number == now:
                below.append(self.mending.html(self.focus == "row"))
            classes = ".uk-now" * (number == now) + ".uk-faulty" * bool(row.mistakes)
            body += [
                tag(
                    f"tr{classes}",
                    tag("td.uk-number", f"{number} ", tag("span.uk-sign", sign)),
                    cells,
                    tag("td.uk-edit", edit if is_live and row.line else None),
                ),
                tag("tr.uk-below", tag("td", below, colspan=width)) if below else Markup(),
            ]
        head = tag("tr", tag("th"), board.head_cells(table.head, table.writer), tag("th"))
        return tag("table", tag("thead", head), tag("tbody", body))

    def explanation(self, verdict: Verdict, is_live: bool) -> Markup:
        link = practice_link(self.exercise, verdict) if is_live else None
        return tag("div.uk-why", Markup(verdict_html(verdict, self.dialect.language)), link)

    def trees(self) -> Markup:
        """The state that the student works from, as they wrote it. A mark would be a hint."""
        task, rows = self.transcript.task, self.table.rows
        state = rows[max(self.mending.row - 2, 0) if self.mending else -1].state
        walk = Walk(task.problem, task.calculus, self.dialect)
        return figures(state, walk, {})

    def live(self) -> Markup:
        hint = self.hints.button(disabled=self.verdict.score == 1) if self.offers_hints else None
        undo = button(self.say("undo"), "undo", disabled=not self.can_undo)
        return join(
            board.stage(self.rows(is_live=True), self.trees()),
            board.controls(self.editor.html(self.focus) if self.editor else None, [hint, undo]),
            status(self.notice, self.hints.notes(), self.feedback()),
        )

    def still(self) -> Markup:
        verdict = verdict_html(replace(self.verdict, reading=""), self.dialect.language)
        is_right_so_far = self.verdict.code in NOT_YET
        return join(
            self.rows(is_live=False), self.feedback() if is_right_so_far else Markup(verdict)
        )
