"""The random parts from which `makers.py` puts an exercise together."""

from random import Random

from unifykit.calculi.measures import MEASURES
from unifykit.calculi.rules import Calculus
from unifykit.marking.practice import Maker, practice_problem
from unifykit.notation.dialects import Dialect
from unifykit.notation.writing.clauses import formula_text
from unifykit.notation.writing.writer import Writer
from unifykit.problems import Problem
from unifykit.substitutions import Substitution
from unifykit.terms import Fn, Term


class Dealer(Maker):
    """`measure` is that of the exercise which the student has come from, if it has one."""

    def __init__(
        self,
        dialect: Dialect,
        calculus: Calculus,
        level: int,
        theme: str | None,
        measure: str | None,
        seed: str,
    ) -> None:
        super().__init__(dialect, level, Random(f"{seed} {level}"))
        self.calculus, self.theme, self.measure = calculus, theme, measure
        self.writer, self.draws = Writer(dialect), 0

    def themed(self, theme: str | None) -> Problem:
        return practice_problem(
            self.dialect, self.calculus, self.level, theme, self.random.random()
        )

    def substitution(self) -> Substitution:
        bound = self.random.sample(self.variables, self.level + 1)
        return Substitution((x, self.term(1)) for x in bound)

    def atom(self) -> Term:
        return self.apply(self.head, [self.term(self.level) for _ in range(3)])

    def short_atom(self) -> Term:
        """For a formula, which no dialect curries."""
        return Fn(self.head, [self.random.choice(self.variables), self.term(0)])

    def formula_text(self, formula: Term) -> str:
        return formula_text(formula, self.dialect)

    def equations(self) -> Problem:
        return Problem([self.pair(1) for _ in range(self.level + 1)], self.dialect)


def distinct_measures(own: str) -> list[str]:
    """Handouts give one measure several names. `own` stands for itself, the first for any other."""
    first: dict[object, str] = {}
    for name in (own, *MEASURES):
        first.setdefault(tuple(MEASURES[name].components.values()), name)
    return [name for name in MEASURES if name in first.values()]
