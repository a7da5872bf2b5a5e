"""What a calculus is: states, and rules that say where they lead.

Worked solutions, step checking, hints and widgets all ask `Calculus.moves`, and nothing else.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from unifykit.problems import Equation, Failure, instances
from unifykit.substitutions import Substitution
from unifykit.terms import Term, Var

Action = Literal["delete", "decompose", "orient", "eliminate", "clash", "occurs"]
FAILING: tuple[Action, ...] = ("clash", "occurs")
ADVANCING: tuple[Action, ...] = ("delete", "decompose", "orient", "eliminate")


@dataclass(frozen=True)
class State:
    """The equations still to solve, and the solved ones x = t."""

    equations: tuple[Equation, ...]
    solved: tuple[Equation, ...] = ()

    def substitution(self, notation: object = None) -> Substitution:
        return Substitution(((x, t) for x, t in self.solved if isinstance(x, Var)), notation)


@dataclass(frozen=True)
class Replace:
    """The chosen equation gives way to these."""

    equations: tuple[Equation, ...] = ()


@dataclass(frozen=True)
class Bind:
    """The variable becomes the term everywhere, and the pair joins the solved part."""

    variable: Var
    term: Term
    keep_equation: bool = False


Effect = Replace | Bind | Failure


@dataclass(frozen=True)
class Rule:
    """`effects(s, t)` yields what the rule can do to s = t: nothing, if it does not apply."""

    name: str
    action: Action
    effects: Callable[[Term, Term], Iterable[Effect]]


@dataclass(frozen=True)
class Step:
    """One use of a rule, on equation number `index` (from 0) of the state `before`."""

    rule: str
    action: Action
    index: int
    effect: Effect
    before: State

    @property
    def equation(self) -> Equation:
        return self.before.equations[self.index]

    @property
    def after(self) -> State | Failure:
        equations, solved = self.before.equations, self.before.solved
        earlier, later = equations[: self.index], equations[self.index + 1 :]
        match self.effect:
            case Replace(new):
                return State(earlier + new + later, solved)
            case Bind(x, t, keep_equation):
                kept = equations if keep_equation else earlier + later
                updated = instances(Substitution({x: t}), kept + solved)
                return State(updated[: len(kept)], (*updated[len(kept) :], (x, t)))
            case Failure():
                return self.effect


@dataclass(frozen=True)
class Calculus:
    """A rule system, and how its handout lays a derivation out.

    layout:     "terms" is A | B | binding and works only on the first unequal pair;
                "solved-first" is S | R | rule, with the rule on the row that it is applied to;
                "rule-first" is rule | P | Q, with the rule on the row that it gives.
    symmetric:  whether s = t and t = s are one equation.
    repeats:    whether an equation that occurs twice must be kept twice.
    curried:    whether a term comes apart one argument at a time.
    numbered:   whether the rules also go by their numbers.
    preference: the order in which a worked solution tries the rules.
    """

    name: str
    rules: tuple[Rule, ...]
    variant: str
    layout: Literal["terms", "solved-first", "rule-first"]
    columns: tuple[str, str]
    symmetric: bool = False
    repeats: bool = False
    curried: bool = False
    numbered: bool = False
    preference: tuple[tuple[Action, ...], ...] = (FAILING, ADVANCING)

    def moves(
        self, state: State, actions: tuple[Action, ...] = FAILING + ADVANCING
    ) -> Iterator[Step]:
        """Every legal step, from left to right."""
        rules = [rule for rule in self.rules if rule.action in actions]
        for index, (s, t) in enumerate(state.equations):
            for rule in rules:
                for effect in rule.effects(s, t):
                    yield Step(rule.name, rule.action, index, effect, state)
            if self.layout == "terms" and s is not t:
                return

    def next_step(self, state: State) -> Step | None:
        """The step that a worked solution takes; None when the state is solved."""
        return next((step for group in self.preference for step in self.moves(state, group)), None)
