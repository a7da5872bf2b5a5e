"""The worked solution of an exercise, and the room that a student needs for one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import ceil
from typing import Any

from unifykit.calculi.derivations import Derivation, derive
from unifykit.display import Format
from unifykit.marking.exercise import Exercise
from unifykit.marking.kinds.base import Kind
from unifykit.marking.kinds.selecting import Pairs
from unifykit.marking.kinds.substituting import Compose
from unifykit.marking.kinds.unifying import Classify
from unifykit.marking.kinds.witnessing import Witness
from unifykit.notation.dialects import Dialect, Showable
from unifykit.notation.messages import catalogue
from unifykit.problems import Problem
from unifykit.terms import Term, Var, variables
from unifykit.unifier import unify

SOLVED_BY_STEPS = ("derivation", "mgu")


@dataclass(frozen=True)
class Worked:
    """`maths` is set in the course's layout. An answer that is no such object is `typed`."""

    dialect: Dialect
    method: str = ""  # Markdown
    maths: Showable | None = None
    typed: str = ""

    def shown(self, format: Format) -> str:
        return "" if self.maths is None else self.dialect.show(self.maths, format)

    @property
    def is_table(self) -> bool:
        return isinstance(self.maths, Derivation)


def worked(exercise: Exercise) -> Worked:
    task, dialect, model = exercise.task, exercise.notation, exercise.model()
    problem = getattr(task, "problem", None)
    if exercise.kind in SOLVED_BY_STEPS and isinstance(problem, Problem):
        return Worked(dialect, maths=derive(problem, task.calculus.name))
    tip = catalogue(dialect.language).get(f"tip.{exercise.kind}", "")
    steps = "".join(f"\n- {step}" for step in _steps(task))
    method = re.sub(r"[\\`*_<\[$]", r"\\\g<0>", tip) + steps
    expected = getattr(task, "expected", None)
    if isinstance(expected, Showable) and dialect.show(expected) == model:
        return Worked(dialect, method, maths=expected)
    return Worked(dialect, method, typed=model)


def _steps(task: Kind[Any]) -> Iterator[str]:
    """What has to be worked out on the way to a short answer."""

    def passes(x: Var, before: Term, after: Term) -> str:
        return f"${task.latex(x)}$: ${task.latex(before)} \\Rightarrow {task.latex(after)}$"

    match task:
        case Compose(first=first, second=second):
            for x in dict.fromkeys([*first, *second]):
                yield passes(x, first(x), second(first(x)))
        case Witness(general=general, special=special):
            for x in task.on or variables(*general, *general.values(), *special):
                yield passes(x, general(x), special(x))
        case Classify(problem=problem, candidate=sigma):
            for left, right in problem:
                sign = "=" if sigma(left) is sigma(right) else r"\neq"
                yield f"${task.latex(sigma(left))} {sign} {task.latex(sigma(right))}$"
            yield f"{task.option_name('mgu')}: ${task.latex(unify(problem))}$"
        case Pairs():
            terms = enumerate(map(task.dialect.term, task.lines("terms")), 1)
            for (i, left), (j, right) in combinations(terms, 2):
                yield f"{i}-{j}: ${task.latex(unify(Problem([(left, right)])))}$"


def lines_for(exercise: Exercise) -> int:
    """In coarse steps, so that the room says little about the answer."""
    if exercise.kind == "mgu":
        return 4
    needed = exercise.model().count("\n") + 1
    if needed == 1 and exercise.kind != "derivation":
        return 2
    return max(8, 4 * ceil(1.3 * needed / 4))
