"""What a calculus is: states, and rules that say where they lead.

Worked solutions, step checking, hints and widgets all ask `Calculus.moves`, and nothing else.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal

from unifykit.problems import Equation, Failure, instances, sides
from unifykit.substitutions import Substitution
from unifykit.terms import Term, Var, subterms

Action = Literal["delete", "decompose", "orient", "eliminate", "clash", "occurs"]
FAILING: tuple[Action, ...] = ("clash", "occurs")
ADVANCING: tuple[Action, ...] = ("delete", "decompose", "orient", "eliminate")


@dataclass(frozen=True)
class State:
    """The equations still to solve, and the solved ones x = t."""

    equations: tuple[Equation, ...]
    solved: tuple[Equation, ...] = ()

    def tally(self, symmetric: bool) -> Counter[Hashable]:
        return tally(self.equations, symmetric)


def tally(equations: Iterable[Equation], symmetric: bool) -> Counter[Hashable]:
    """Equations in no order and, if `symmetric`, with their sides in none."""
    return Counter(map(frozenset, equations) if symmetric else equations)


@dataclass(frozen=True)
class Replace:
    """The chosen equation gives way to these."""

    equations: tuple[Equation, ...] = ()


@dataclass(frozen=True)
class Bind:
    """The variable becomes the term everywhere else. What becomes of the chosen equation?

    "leaves":  it joins the solved part.
    "stays":   it stays where it is, as x = t.
    "follows": it is instantiated like the rest, and the binding joins the solved part.
    """

    variable: Var
    term: Term
    equation: Literal["leaves", "stays", "follows"] = "leaves"


Effect = Replace | Bind | Failure


@dataclass(frozen=True)
class Rule:
    """`effects(s, t)` yields what the rule can do to s = t: nothing, if it does not apply.

    `case` sets it apart from the other rules with its action, where a course has several.
    """

    name: str
    action: Action
    effects: Callable[[Term, Term], Iterable[Effect]]
    case: str = ""

    @property
    def key(self) -> str:
        return f"{self.action}-{self.case}" if self.case else self.action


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

    @cached_property
    def after(self) -> State | Failure:
        equations, solved = self.before.equations, self.before.solved
        earlier, later = equations[: self.index], equations[self.index + 1 :]
        match self.effect:
            case Replace(new):
                return State(earlier + new + later, solved)
            case Bind(x, t, "stays"):
                rest = instances(Substitution({x: t}), earlier + later)
                return State((*rest[: self.index], (x, t), *rest[self.index :]), solved)
            case Bind(x, t, fate):
                kept = equations if fate == "follows" else earlier + later
                updated = instances(Substitution({x: t}), kept + solved)
                return State(updated[: len(kept)], (*updated[len(kept) :], (x, t)))
            case Failure():
                return self.effect


Place = tuple[int, Term, Term]  # An equation's number, and two terms there to try the rules on.


def each_equation(state: State) -> Iterator[Place]:
    return ((index, s, t) for index, (s, t) in enumerate(state.equations))


def stands_alone(x: Term, equations: Iterable[Equation]) -> bool:
    """Whether x is a variable with just one occurrence."""
    return isinstance(x, Var) and x in _lone_parts(tuple(equations))


@lru_cache(maxsize=8)  # Every rule asks this of the same state.
def _lone_parts(equations: tuple[Equation, ...]) -> set[Term]:
    roots = sides(equations)
    parts = list(subterms(roots))
    uses = Counter([*roots, *(arg for part in parts for arg in part.args)])
    return set(parts) - set(subterms([part for part in parts if uses[part] > 1]))


@dataclass(frozen=True)
class Calculus:
    """A rule system.

    variant:    the measure that proves it to terminate.
    solved:     where the unifier grows: "apart", in a part of the state; "inside" the equations;
                or "noted" on the side, so that a line need not show it.
    places:     where the rules may be tried.
    admits:     a side condition that looks beyond the chosen equation.
    symmetric:  whether s = t and t = s are one equation.
    repeats:    whether an equation that occurs twice must be kept twice.
    curried:    whether a term comes apart one argument at a time.
    numbered:   whether the rules also go by their numbers.
    names_from: the calculus whose names its rules share.
    unnamed:    the actions whose rules a derivation need not name.
    preference: the order in which a worked solution tries the rules.
    """

    name: str
    rules: tuple[Rule, ...] = field(hash=False)
    variant: str
    solved: Literal["apart", "inside", "noted"] = "apart"
    places: Callable[[State], Iterable[Place]] = each_equation
    admits: Callable[[Step], bool] = lambda _: True
    symmetric: bool = False
    repeats: bool = False
    curried: bool = False
    numbered: bool = False
    names_from: str = ""
    unnamed: tuple[Action, ...] = ()
    preference: tuple[tuple[Action, ...], ...] = (FAILING, ADVANCING)

    @property
    def by_disagreement(self) -> bool:
        """Whether the expressions stay whole, and the rules work on where they differ."""
        return self.places is not each_equation

    def moves(
        self, state: State, actions: tuple[Action, ...] = FAILING + ADVANCING
    ) -> Iterator[Step]:
        """Every legal step, from left to right."""
        rules = [rule for rule in self.rules if rule.action in actions]
        for index, s, t in self.places(state):
            for rule in rules:
                for effect in rule.effects(s, t):
                    if self.admits(step := Step(rule.name, rule.action, index, effect, state)):
                        yield step

    def next_step(self, state: State) -> Step | None:
        """The step that a worked solution takes; None when the state is solved."""
        return next((step for group in self.preference for step in self.moves(state, group)), None)

    def unifier(self, state: State, notation: object = None) -> Substitution:
        """What a solved state says."""
        pairs = state.solved
        if self.solved == "inside":
            pairs = tuple(
                (t, s) if self.symmetric and not stands_alone(s, state.equations) else (s, t)
                for s, t in state.equations
            )
        return Substitution(((x, t) for x, t in pairs if isinstance(x, Var)), notation)
