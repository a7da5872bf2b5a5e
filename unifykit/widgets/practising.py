"""Endless practice: a fresh exercise, an answer marked at once, and the stepper for help."""

import re
import secrets

from markupsafe import Markup

from unifykit.calculi.measures import MEASURES
from unifykit.calculi.rules import Calculus
from unifykit.marking.display import verdict_html
from unifykit.marking.drills import THEMED, Drill, fresh_exercise, kinds_in
from unifykit.marking.practice import LEVELS, THEMES, practice_problem
from unifykit.marking.verdicts import Verdict
from unifykit.notation.dialects import Dialect
from unifykit.problems import Problem
from unifykit.widgets.controls import bar, button, maths, menu, note, status, text_field
from unifykit.widgets.markup import join, tag
from unifykit.widgets.measuring import measure_title
from unifykit.widgets.practice_links import practice_link
from unifykit.widgets.screen import Event, Screen
from unifykit.widgets.stepping.hinting import Hints
from unifykit.widgets.stepping.stepper import Modes
from unifykit.widgets.stepping.walk import Walk
from unifykit.widgets.typesetting import typeset

MIXED = "mixed"
ON_SEVERAL_LINES = ("effects", "counterexample")


class Practice(Screen):
    def __init__(
        self, dialect: Dialect, calculus: Calculus, seed: object, drill: Drill | None = None
    ) -> None:
        self.dialect, self.calculus = dialect, calculus
        self.seed = secrets.token_hex() if seed is None else seed
        self.sample_seed = seed or 0  # A saved notebook must be the same at every run.
        self.level, self.drill = LEVELS[0], drill or Drill()
        self.number, self.solved = 0, set[int]()
        self.deal()

    def __repr__(self) -> str:
        return "\n".join(self.dialect.show(problem) for problem in self.samples())

    def deal(self) -> None:
        self.number += 1
        kind, seed = self.drill.kind, f"{self.seed} {self.number}"
        self.exercise = fresh_exercise(self.drill, self.dialect, self.calculus, self.level, seed)
        self.typed, self.hints = "", Hints(self.dialect)
        self.is_revealed = self.shows_answer = False
        self.verdict: Verdict | None = None
        self.modes: Modes | None = None
        if kind in THEMED:
            problem = self.dialect.problem(self.exercise.fields["problem"])
            mode = "write" if kind == "derivation" else ""  # Closed until it is asked for.
            self.modes = Modes(Walk(problem, self.calculus, self.dialect), mode)

    def act(self, event: Event) -> None:
        self.typed = event.fields.get("answer", self.typed)
        if self.modes:
            self.modes.act(event)
            self.is_revealed |= self.modes.shows_solution
        match event.action:
            case "level":
                self.level = int(event.value)
            case "kind":
                is_kept = event.value in THEMED and self.drill.theme in THEMES
                self.drill = Drill(event.value, self.drill.theme if is_kept else None)
            case "theme":
                self.drill = self.drill._replace(
                    theme=None if event.value == MIXED else event.value
                )
            case "check":
                self.verdict = self.exercise.check(self.typed)
            case "tip":
                self.hints.uncover(self.exercise.hints(self.typed)[:-1])  # The last is the answer.
            case "reveal":
                self.is_revealed = self.shows_answer = True
        if self.is_right and not self.is_revealed:
            self.solved.add(self.number)
        if event.action in ("level", "kind", "theme", "deal"):
            self.deal()

    @property
    def is_right(self) -> bool:
        is_written_out = bool(self.modes and self.modes.is_written_out)
        return is_written_out or bool(self.verdict and self.verdict.score == 1)

    def live(self) -> Markup:
        deal = button(f"{self.say('practice.deal')} →", "deal")
        is_uncounted = self.is_revealed and self.number not in self.solved
        uncounted = (
            tag("p.uk-note.uk-faint", self.say("practice.uncounted")) if is_uncounted else None
        )
        if self.drill.kind == "derivation" and self.modes:
            question = tag("p.uk-note", self.say("practice.ask-steps"))
            return join(
                self.head(),
                bar(self.modes.tabs(), question, tag("span.uk-apart"), deal),
                self.modes.live(),
                status(uncounted),
            )
        check = tag("button", self.say("practice.check"), type="submit")
        reveal = button(self.say("practice.reveal"), "reveal", disabled=self.shows_answer)
        return join(
            self.head(),
            self.question(),
            tag(
                "form.uk-bar",
                self.answer_field(),
                check,
                self.hints.button("tip"),
                reveal,
                deal,
                data_action="check",
            ),
            status(self.feedback(), self.hints.notes(), self.answer(), uncounted),
            self.steps(self.modes) if self.modes else None,
        )

    def steps(self, modes: Modes) -> Markup:
        return join(
            bar(tag("span.uk-faint", self.say("practice.steps")), modes.tabs()), modes.live()
        )

    def question(self) -> Markup:
        """A sheet's prose says what a measure counts, and here there is none."""
        name = self.exercise.fields.get("measure")
        meaning = measure_title(name, self.dialect) if name in MEASURES else ""
        return tag(
            "div.uk-question", typeset(self.exercise.statement()), tag("p.uk-faint", meaning)
        )

    def answer_field(self) -> Markup:
        label = self.say("practice.answer")
        if self.drill.kind not in ON_SEVERAL_LINES:
            return text_field(label, "answer", self.typed)
        box = tag("textarea", self.typed, name="answer", rows=4, spellcheck="false")
        return tag("label.uk-field.uk-lines", tag("span", label), box)

    def feedback(self) -> Markup:
        if self.verdict is None or self.verdict.code == "blank":
            return tag("p.uk-note.uk-faint.uk-typed", re.sub("(?m)^# ", "", self.exercise.prompt()))
        box = Markup(verdict_html(self.verdict, self.dialect.language))
        return join(box, practice_link(self.exercise, self.verdict))

    def answer(self) -> Markup | None:
        if not self.shows_answer:
            return None
        model = self.exercise.model()
        told = self.dialect.say("hint.answer", answer=f"\n{model}" if "\n" in model else model)
        return note(tag("span.uk-typed", told), tone="hint")

    def head(self) -> Markup:
        levels = {str(level): "★" * level for level in LEVELS}
        kinds = {kind: self.say(f"practice.kinds.{kind}") for kind in kinds_in(self.dialect)}
        themes = {theme: self.say(f"practice.theme.{theme}") for theme in (MIXED, *THEMES)}
        topic = menu(self.say("practice.topic"), "theme", themes, self.drill.theme or MIXED)
        return tag(
            "div.uk-bar.uk-head",
            menu(self.say("practice.kind"), "kind", kinds, self.drill.kind),
            menu(self.say("practice.level"), "level", levels, str(self.level)),
            topic if self.drill.kind in THEMED else tag("span"),
            tag("span.uk-faint.uk-apart", self.say("practice.solved", count=len(self.solved))),
        )

    def samples(self) -> list[Problem]:
        return [
            practice_problem(self.dialect, self.calculus, level, None, self.sample_seed)
            for level in LEVELS
        ]

    def still(self) -> Markup:
        problems = (
            tag("li", maths(problem, self.dialect), " ", "★" * level)
            for level, problem in zip(LEVELS, self.samples(), strict=True)
        )
        return join(tag("p", self.say("practice.ask")), tag("ol", problems))
