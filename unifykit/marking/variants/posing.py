"""A problem for an exercise that speaks of all problems, and so has one answer for everybody."""

from contextlib import suppress
from random import Random

from unifykit.calculi.rules import ADVANCING, State
from unifykit.marking.exercise import Exercise, ExerciseError
from unifykit.marking.variants.edits import Editor
from unifykit.notation.dialects import dialect
from unifykit.notation.writing.writer import Writer
from unifykit.problems import Equation, paired, sides
from unifykit.terms import Fn, Term, Var, applied, fold

# Every rule of every calculus applies here, and eliminating y copies a term.
EVERY_RULE = "f(x, a) = f(g(y), y), y = f(b, z), g(y) = z, x = x, x = z, z = b"


def posed(exercise: Exercise) -> Exercise:
    """With one equation for each rule, if the kind may have a `problem` and this one has none."""
    if "problem" in exercise.fields or "problem" not in exercise.task.optional:
        return exercise
    equations = _in_own_names(exercise)
    steps = list(exercise.task.calculus.moves(State(tuple(equations)), ADVANCING))
    first_uses = {step.rule: step.index for step in reversed(steps)}
    chosen = [equations[index] for index in sorted(set(first_uses.values()))]
    for problem in (chosen, equations):
        with suppress(ExerciseError):
            return exercise.with_fields({"problem": Writer(exercise.notation).equations(problem)})
    return exercise


def _in_own_names(exercise: Exercise) -> list[Equation]:
    editor = Editor(exercise.notation, Random(0))
    pools = {"xyz": editor.variables, "ab": editor.constants, "fg": editor.functions}
    names = {old: new for row, pool in pools.items() for old, new in zip(row, pool, strict=False)}

    def renamed(term: Term, args: list[Term]) -> Term:
        if isinstance(term, Var) and term.symbol in names:
            return Var(names[term.symbol])
        name = names.get(term.symbol, "0")  # A course may declare few variables, or these letters.
        return applied(Fn(name), args, exercise.notation.curried)

    return list(paired(fold(sides(dialect("en").problem(EVERY_RULE)), renamed)))
