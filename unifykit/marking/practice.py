"""Fresh problems, by difficulty and by what they teach.

Problems are drawn at random until one has the property asked for. Each property is checked on
the problem itself, so none rests on how the problem was built.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from random import Random
from string import ascii_lowercase

from unifykit.calculi.derivations import Derivation, derive
from unifykit.calculi.rules import FAILING, Bind, Calculus
from unifykit.marking.mistakes import spine
from unifykit.marking.reasons import is_reachable
from unifykit.notation.dialects import Dialect
from unifykit.problems import Equation, Failure, Problem, disagreements, sides
from unifykit.terms import Fn, Term, Var, applied, exceeds, occurs, subterms, variables
from unifykit.terms import count as occurrences
from unifykit.unifier import unify

LEVELS = (1, 2, 3)
LARGEST_UNIFIER = 26  # Symbols; more would test typing and not thinking.


@dataclass(frozen=True)
class Candidate:
    problem: Problem
    calculus: Calculus
    level: int

    @cached_property
    def ending(self) -> str:
        result = unify(self.problem)
        return result.reason if isinstance(result, Failure) else "success"

    @cached_property
    def run(self) -> Derivation:
        """One in which every binding is a step, as it is not where solved equations stay."""
        is_inside = self.calculus.solved == "inside"
        return derive(self.problem, "six-rule" if is_inside else self.calculus.name)

    @property
    def bindings(self) -> int:
        return sum(isinstance(step.effect, Bind) for step in self.run.steps)

    def succeeds(self) -> bool:
        if self.ending != "success" or isinstance(unifier := self.run.result, Failure):
            return False
        return self.bindings == self.level + 1 and not exceeds([*unifier.values()], LARGEST_UNIFIER)

    def clashes(self) -> bool:
        """Beyond the first level, the clash shows only after bindings. No cycle comes first."""
        if self.ending != "clash" or self.bindings < self.level - 1:
            return False
        ends = (self.run.result, derive(self.problem, "robinson").result)
        return all(isinstance(end, Failure) and end.reason == "clash" for end in ends)

    def hides_a_cycle(self) -> bool:
        """No variable faces a term that contains it until something has been bound."""
        if self.ending != "cycle":
            return False
        return not self.shows_a_cycle and self.bindings >= self.level

    @property
    def shows_a_cycle(self) -> bool:
        return any(occurs(s, t) or occurs(t, s) for s, t in disagreements(self.problem))

    def fails(self) -> bool:
        """For one reason, in whatever order the work is done."""
        failure, other = unify(self.problem), "occurs" if self.ending == "clash" else "clash"
        if not (isinstance(failure, Failure) and (self.clashes() or self.hides_a_cycle())):
            return False
        return not is_reachable(other, self.problem, failure)

    def clashes_above(self) -> bool:
        """The two symbols have arguments, which invite pairing."""
        if not (self.clashes() and isinstance(end := self.run.result, Failure)):
            return False
        heads = {spine(term)[0] for term in subterms(sides(self.problem)) if term.args}
        return {spine(end.left)[0], spine(end.right)[0]} <= heads

    def deceives(self) -> bool:
        """A variable must equal two things, so only the bindings show whether all ends well."""
        pairs = list(dict.fromkeys(map(frozenset, disagreements(self.problem))))
        faced = [x for pair in pairs for x in pair if isinstance(x, Var)]
        shows_a_clash = any(Var not in map(type, pair) for pair in pairs)
        is_plain = shows_a_clash or self.shows_a_cycle or len(set(faced)) == len(faced)
        return not is_plain and (self.succeeds() or self.fails())

    def repeats(self) -> bool:
        """A variable is bound that has two more occurrences to replace."""
        return self.succeeds() and any(
            occurrences(sides(step.before.equations), {step.effect.variable}.__contains__) > 2
            for step in self.run.steps
            if isinstance(step.effect, Bind)
        )

    def leaves_free(self) -> bool:
        """A variable stays unbound, so there are unifiers that are not most general."""
        unifier = self.run.result
        return (
            not isinstance(unifier, Failure)
            and self.succeeds()
            and bool(variables(*unifier.values()))
        )

    def turns(self) -> bool:
        """A variable stands to the right of something else."""
        pairs = disagreements(self.problem)
        return self.succeeds() and any(isinstance(s, Fn) and isinstance(t, Var) for s, t in pairs)

    def varies_rules(self) -> bool:
        """Each rule that decomposes, orients or binds is needed."""
        run = derive(self.problem, self.calculus.name) if self.turns() else None
        needed = {rule.action for rule in self.calculus.rules} - {"delete", *FAILING}
        return run is not None and needed <= {step.action for step in run.steps}

    def nests(self) -> bool:
        """Two arguments have to be taken apart in their turn, and no argument comes twice."""
        left, right = (spine(side)[1] for side in self.problem.equations[0])
        is_nested = any(s.args and t.args for s, t in zip(left, right, strict=True))
        return is_nested and len(set(left)) == len(set(right)) == len(left) and self.succeeds()

    def carries_back(self) -> bool:
        """A variable is bound that an earlier binding's term contains."""
        return self.succeeds() and any(
            occurs(step.effect.variable, term)
            for step in self.run.steps
            if isinstance(step.effect, Bind)
            for _, term in step.before.solved
            if term.args
        )


THEMES: dict[str, Callable[[Candidate], bool]] = {
    "success": Candidate.succeeds,
    "clash": Candidate.clashes,
    "heads": Candidate.clashes_above,
    "cycle": Candidate.hides_a_cycle,
    "carry-back": Candidate.carries_back,
    "failure": Candidate.fails,
    "deceptive": Candidate.deceives,
    "repeated": Candidate.repeats,
    "free": Candidate.leaves_free,
    "turned": Candidate.turns,
    "rules": Candidate.varies_rules,
    "nested": Candidate.nests,
}
MIXTURE = ("success", "clash", "cycle", "carry-back")


def practice_problem(
    dialect: Dialect, calculus: Calculus, level: int, theme: str | None, seed: object
) -> Problem:
    """The same arguments give the same problem. With no theme, one is drawn too."""
    random = Random(f"{seed} {level} {theme}")
    is_wanted = THEMES[theme or random.choice(MIXTURE)]
    maker = Maker(dialect, level, random)
    problems = (maker.problem() for _ in count())
    return next(each for each in problems if is_wanted(Candidate(each, calculus, level)))


class Maker:
    """Draws p(s₁, …, sₙ) = p(t₁, …, tₙ), in which most pairs come down to a variable and a term."""

    def __init__(self, dialect: Dialect, level: int, random: Random) -> None:
        self.dialect, self.level, self.random = dialect, level, random
        self.variables = [Var(name) for name in _variable_names(dialect, level + 2)]
        self.head, *names = _symbol_names(dialect, "pfghab")
        self.functions = list(zip(names[:3], (2, 1, 1), strict=True))
        self.constants = [Fn(name) for name in names[3:]]

    def problem(self) -> Problem:
        pairs = [self.pair(self.level - 1) for _ in range(self.level + 1)]
        left, right = (self.apply(self.head, list(side)) for side in zip(*pairs, strict=True))
        return Problem([(left, right)], self.dialect)

    def pair(self, depth: int) -> Equation:
        chance = self.random.random()
        if depth and chance < 0.35:
            name, _ = self.random.choice(self.functions[1:])
            s, t = self.pair(depth - 1)
            return self.apply(name, [s]), self.apply(name, [t])
        s = self.term(1) if chance > 0.85 else self.random.choice(self.variables)
        t = self.term(1 if self.level < 3 else self.random.choice((1, 2)))
        if s is t:
            return self.pair(depth)
        return (s, t) if self.random.random() < 0.5 else (t, s)

    def term(self, depth: int) -> Term:
        if depth and self.random.random() < 0.65:
            name, arity = self.random.choice(self.functions)
            return self.apply(name, [self.term(depth - 1) for _ in range(arity)])
        return self.random.choice([*self.variables, *self.constants])

    def apply(self, name: str, args: list[Term]) -> Term:
        return applied(Fn(name), args, self.dialect.curried)


def _variable_names(dialect: Dialect, wanted: int) -> list[str]:
    """Primes make up for a dialect that declares too few."""
    names = sorted(dialect.declared or ()) or [dialect.variable(c).symbol for c in "xyzuv"]
    primed = (name + "'" * primes for primes in count() for name in names)
    return list(islice(primed, wanted))


def _symbol_names(dialect: Dialect, usual: str) -> list[str]:
    """The usual letters, or others in place of those that are declared to be variables."""

    def styled(letter: str) -> str:
        return dialect.constant(letter).symbol

    letters = (c * times for times in count(1) for c in ascii_lowercase if c not in usual)
    spare = (name for name in map(styled, letters) if not dialect.is_variable(name))
    return [next(spare) if dialect.is_variable(name) else name for name in map(styled, usual)]
