"""A derivation as it is read: for each step, all that is claimed of it and of what it gives."""

from dataclasses import dataclass, field

from unifykit.calculi.rules import Calculus, State
from unifykit.notation.reading.claims import Claim


@dataclass
class Stage:
    """`line` is where its state stands or, without one, where it starts."""

    line: int
    rules: list[Claim] = field(default_factory=list)
    failures: list[Claim] = field(default_factory=list)
    operands: list[Claim] = field(default_factory=list)
    substitutions: list[Claim] = field(default_factory=list)
    state: State | None = None
    disagreement: Claim | None = None  # That of the state that the step gives.
    fault: Claim | None = None
    stray: Claim | None = None
    is_excused: bool = False  # Its label would have stood on an opening row that is left out.

    @property
    def fails(self) -> bool:
        """A failing rule's name beside a new state is only a wrong name."""
        return bool(self.failures) and self.state is None

    @property
    def reasons(self) -> list[Claim]:
        """The failing rules that it names outright. The word "fail" is only the outcome."""
        return [claim for claim in self.failures if claim.kind == "reason"]

    @property
    def lacks_its_row(self) -> bool:
        """Whether a table gives the binding, and nothing of the row that it leads to."""
        is_shown = self.state or self.disagreement or self.fault
        return not is_shown and [claim.in_table for claim in self.substitutions] == [True]

    @property
    def label_line(self) -> int:
        return next((c.line for c in (*self.rules, *self.failures, *self.substitutions)), self.line)


@dataclass
class Reading:
    """One way to take a derivation. `opening` holds what is said of the problem itself."""

    calculus: Calculus
    opening: Stage
    stages: list[Stage] = field(default_factory=list)
    result: Claim | None = None
    remarks: list[Claim] = field(default_factory=list)  # Mentions and slips.
    has_sets: bool = False  # Whether Robinson's expressions are written as a set, not as A | B.

    @property
    def is_empty(self) -> bool:
        return not (self.stages or self.result or self.opening.state or self.opening.disagreement)

    @property
    def faults(self) -> list[Claim]:
        return [stage.fault for stage in self.stages if stage.fault] + [
            stage.stray for stage in self.stages if stage.stray
        ]

    @property
    def last_line(self) -> int:
        lines = [line for s in (self.opening, *self.stages) for line in (s.line, s.label_line)]
        return max([1, *lines, *([self.result.line] if self.result else [])])
