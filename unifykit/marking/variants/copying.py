"""How much of one variant's answer would do for another."""

from collections.abc import Hashable
from functools import cache, cached_property
from itertools import permutations
from random import Random
from statistics import fmean

from unifykit.calculi.rules import State
from unifykit.marking.comparing import outcome
from unifykit.marking.exercise import Exercise
from unifykit.marking.kinds.closed_form import ClosedForm
from unifykit.marking.kinds.deriving import Derivation
from unifykit.marking.kinds.effects import Effects
from unifykit.marking.kinds.holes import Holes
from unifykit.marking.kinds.measuring import NumberKind
from unifykit.marking.kinds.wrong_line import WrongLine
from unifykit.marking.progress import is_slip
from unifykit.marking.review import Judged

PAIRS_MARKED = 40


def copied_share(exercise: Exercise) -> float:
    """What the model answer of another student earns on average, from a sample of real marks."""
    if len(variants := exercise.each_variant()) == 1:
        return 1.0
    pairs = list(permutations(variants, 2))
    sample = Random(0).sample(pairs, min(PAIRS_MARKED, len(pairs)))
    model = cache(Exercise.model)
    same = 1 / len(variants)  # The chance that both have one problem.
    return same + (1 - same) * fmean(own.check(model(other)).score for own, other in sample)


class Answer:
    """An estimate from the model answer. Marking each against all the others would take long."""

    def __init__(self, variant: Exercise) -> None:
        self.variant, self.task = variant, variant.task

    @cached_property
    def parts(self) -> tuple[Hashable, ...]:
        """Each earns its share of the marks."""
        match self.task:
            case NumberKind():
                return self.task.expected
            case Effects():
                return tuple(self.task.reached[rule][0] for rule in self.task.expected)
            case WrongLine():
                return (line := min(self.task.flaw.lines)), (line, self.task.flaw.name)
            case ClosedForm():
                return (tuple(self.task.sizes),)
        return (self.variant.model(),)

    @cached_property
    def first_rows(self) -> list[State]:
        """A copied table starts with the problem, or with what one step makes of it."""
        if not isinstance(task := self.task, Derivation):
            return []
        step = task.calculus.next_step(task.start)
        return [task.start, *([outcome(step)] if step and step.after else [])]

    def share_from(self, other: "Answer") -> float:
        """A table that starts a slip of the pen away from the problem earns most of the marks."""
        if isinstance(task := self.task, Derivation):
            lines = (Judged(1, task.start, row) for row in other.first_rows)
            return any(is_slip(line, task.calculus) for line in lines)
        if isinstance(task, Holes) and isinstance(other.task, Holes):  # Many fillings are right.
            return task.judge(other.task.example).score
        same = [own == theirs for own, theirs in zip(self.parts, other.parts, strict=True)]
        return sum(same) / len(same)
