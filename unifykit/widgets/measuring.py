"""A termination measure plotted along a worked solution. Any measure can be tried."""

from markupsafe import Markup

from unifykit.calculi.measures import MEASURES, Quantity
from unifykit.calculi.rules import State
from unifykit.marking.dealing import distinct_measures
from unifykit.marking.kinds.measuring import as_tuple
from unifykit.notation.dialects import Dialect
from unifykit.widgets.controls import bar, menu, note, status
from unifykit.widgets.markup import join, tag
from unifykit.widgets.pictures.measures import draw_measure, trend
from unifykit.widgets.pictures.svg import Picture
from unifykit.widgets.posing import Posed
from unifykit.widgets.screen import Event
from unifykit.widgets.stepping.board import still_table
from unifykit.widgets.stepping.explaining import rule_title
from unifykit.widgets.stepping.walk import Walk


def measure_title(name: str, dialect: Dialect) -> str:
    components = MEASURES[name].components
    meanings = (dialect.say(f"widget.measure.of.{count.__name__}") for count in components.values())
    return f"{as_tuple([*components], dialect).replace('_', '')} — {'; '.join(meanings)}"


class MeasurePlot(Posed):
    def __init__(self, start: Walk, measure: str) -> None:
        self.measure, self.offered = measure, distinct_measures(measure)
        super().__init__(start)

    def __repr__(self) -> str:
        return f"{self.title}. {self.finding()}"

    def begin(self) -> None:
        self.walk = self.start.solved()
        # A step that fails leads to no state, so there is nothing to measure after it.
        taken = [(s.rule, after) for s in self.walk.steps if isinstance(after := s.after, State)]
        self.states = [self.walk.start, *(state for _, state in taken)]
        self.rules = [rule_title(rule, self.walk.calculus, self.dialect) for rule, _ in taken]

    def react(self, event: Event) -> None:
        self.measure = event.value

    @property
    def title(self) -> str:
        return measure_title(self.measure, self.dialect)

    def values(self) -> list[tuple[Quantity, ...]]:
        return [MEASURES[self.measure](state.equations) for state in self.states]

    def bad_steps(self) -> list[int]:
        values = self.values()
        return [n for n in range(1, len(values)) if trend(values[n - 1], values[n]) != "↓"]

    def finding(self) -> str:
        if not self.rules:
            return self.say("measure.no-steps")
        if bad := self.bad_steps():
            return self.say("measure.rises", step=bad[0], rule=self.rules[bad[0] - 1])
        return self.say("measure.falls")

    def remarks(self) -> Markup:
        cut = None if self.walk.is_over else note(self.say("cut-short"), tone="hint")
        return join(note(self.finding(), tone="wrong" if self.bad_steps() else "right"), cut)

    def picture(self) -> Picture:
        names = list(MEASURES[self.measure].components)
        return draw_measure(names, self.values(), self.rules, repr(self))

    def live(self) -> Markup:
        measures = {name: measure_title(name, self.dialect) for name in self.offered}
        return join(
            self.head(),
            bar(menu(self.say("measure.menu"), "measure", measures, self.measure)),
            tag("div.uk-scroll.uk-figure.uk-wide", self.picture().live()),
            status(self.remarks()),
            tag("div.uk-scroll", still_table(self.walk)),
        )

    def still(self) -> Markup:
        return join(tag("p", self.title), self.picture().still(), self.remarks())
