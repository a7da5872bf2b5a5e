"""Endless practice: a fresh problem, an answer marked at once, and the stepper for help."""

import secrets

from markupsafe import Markup

from unifykit.calculi.rules import Calculus
from unifykit.marking.display import verdict_html
from unifykit.marking.practice import LEVELS, THEMES, practice_problem
from unifykit.marking.verdicts import Verdict
from unifykit.notation.dialects import Dialect
from unifykit.problems import Problem
from unifykit.widgets.controls import bar, button, maths, menu, status, text_field
from unifykit.widgets.markup import join, tag
from unifykit.widgets.screen import Event, Screen
from unifykit.widgets.stepping.hinting import Hints
from unifykit.widgets.stepping.stepper import Modes, exercise_on
from unifykit.widgets.stepping.walk import Walk

MIXED = "mixed"  # The only choice of theme that gives nothing away.


class Practice(Screen):
    def __init__(self, dialect: Dialect, calculus: Calculus, seed: object) -> None:
        self.dialect, self.calculus = dialect, calculus
        self.seed = secrets.token_hex() if seed is None else seed
        self.sample_seed = seed or 0  # A saved notebook must be the same at every run.
        self.level, self.theme = LEVELS[0], MIXED
        self.number, self.solved = 0, set[int]()
        self.deal()

    def __repr__(self) -> str:
        return "\n".join(self.dialect.show(problem) for problem in self.samples())

    def deal(self) -> None:
        self.number += 1
        theme = None if self.theme == MIXED else self.theme
        seed = f"{self.seed} {self.number}"
        problem = practice_problem(self.dialect, self.calculus, self.level, theme, seed)
        self.start = Walk(problem, self.calculus, self.dialect)
        self.exercise = exercise_on(self.start, "mgu")
        self.typed, self.hints = "", Hints(self.dialect)
        self.verdict: Verdict | None = None
        self.modes = Modes(self.start, mode="")  # Closed until it is asked for.

    def act(self, event: Event) -> None:
        self.typed = event.fields.get("answer", self.typed)
        self.modes.act(event)
        match event.action:
            case "level":
                self.level = int(event.value)
            case "theme":
                self.theme = event.value
            case "check":
                self.verdict = self.exercise.check(self.typed)
                if self.verdict.score == 1:
                    self.solved.add(self.number)
            case "tip":
                self.hints.uncover(self.exercise.hints(self.typed))
        if event.action in ("level", "theme", "deal"):
            self.deal()

    def live(self) -> Markup:
        field = text_field(
            self.say("practice.answer"), "answer", self.typed, placeholder=self.exercise.task.how()
        )
        check = tag("button", self.say("practice.check"), type="submit")
        deal = button(f"{self.say('practice.deal')} →", "deal")
        verdict = self.verdict and verdict_html(self.verdict, self.dialect.language)
        return join(
            self.head(),
            tag("p.uk-note", self.say("practice.ask")),
            tag("div.uk-problem", maths(self.start.problem, self.dialect)),
            tag("form.uk-bar", field, check, self.hints.button("tip"), deal, data_action="check"),
            status(Markup(verdict or ""), self.hints.notes()),
            bar(tag("span.uk-faint", self.say("practice.steps")), self.modes.tabs()),
            self.modes.live(),
        )

    def head(self) -> Markup:
        levels = {str(level): "★" * level for level in LEVELS}
        themes = {theme: self.say(f"practice.theme.{theme}") for theme in (MIXED, *THEMES)}
        return tag(
            "div.uk-bar.uk-head",
            menu(self.say("practice.level"), "level", levels, str(self.level)),
            menu(self.say("practice.topic"), "theme", themes, self.theme),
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
