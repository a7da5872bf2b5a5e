"""Answers that a class might give to one exercise. The marker decides which of them are right."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

from unifykit.marking.exercise import Exercise
from unifykit.marking.kinds.base import Kind
from unifykit.marking.kinds.deriving import Derivation
from unifykit.marking.kinds.shapes import ChoiceKind
from unifykit.marking.kinds.substituting import Apply, Compose
from unifykit.marking.kinds.unifying import Disagreement, Mgu
from unifykit.marking.kinds.witnessing import Witness
from unifykit.marking.mistakes import spine
from unifykit.marking.slips import SLIPS, solve, written_out
from unifykit.notation.writing.writer import Writer
from unifykit.substitutions import Substitution
from unifykit.terms import Fn, variables
from unifykit.unifier import unify

_ORDERS_TRIED = 4


@dataclass(frozen=True)
class Answers:
    right: list[str]
    misunderstood: list[str]
    careless: list[str]


def likely_answers(exercise: Exercise) -> Answers:
    random, model = Random(exercise.name), exercise.model()
    reasoned = list(dict.fromkeys([model, *_reasoned(exercise.task, random)]))
    right = [text for text in reasoned if exercise.check(text).score == 1]
    slips = dict.fromkeys(_careless(model))
    careless = [text for text in slips if text.strip() and exercise.check(text).score < 1]
    return Answers(right, [text for text in reasoned if text not in right], careless)


def _reasoned(task: Kind[Any], random: Random) -> Iterator[str]:
    """What comes of another order of work, or of a wrong idea carried out with care."""
    show = task.dialect.show
    match task:
        case Derivation():
            yield from _solutions(task, random)
        case Mgu():
            yield from _solutions(task, random)
            if not unify(task.problem):  # A guess, by one who expects every problem to unify.
                yield show(Substitution(dict.fromkeys(task.problem.variables[:1], Fn("a"))))
        case Apply():
            yield from map(show, task.in_sequence())
        case Compose():
            yield show(task.second.then(task.first))
            yield show(Substitution({**task.second, **task.first}))
            yield from _retold(task, task.expected)
        case Witness():
            yield from (show(task.special), task.none())
        case Disagreement():
            yield from (task.set_of(list(pair), "text") for pair in task.pairs)
            yield task.set_of(task.expected[::-1], "text")
            yield task.set_of([spine(term)[0] for term in task.expected], "text")
        case ChoiceKind():
            yield from map(task.option_name, task.options)


def _solutions(task: Derivation | Mgu, random: Random) -> Iterator[str]:
    for slip in [*[None] * _ORDERS_TRIED, *SLIPS.values()]:
        steps, result = solve(task.problem, task.calculus, random, slip)
        written = written_out(task.problem, (steps, result), task.calculus)
        if isinstance(task, Derivation):
            yield written
        else:
            yield written.splitlines()[-1]
            if slip is None and isinstance(result, Substitution):
                yield from _retold(task, result)


def _retold(task: Kind[Any], sigma: Substitution) -> Iterator[str]:
    """In another order, with each `/` turned round, and with a free variable made a constant."""
    writer = Writer(task.dialect)
    yield writer.bindings(reversed(list(sigma.items())))
    if task.dialect.binding == "/":
        yield writer.bindings((term, x) for x, term in sigma.items())
    for free in variables(*sigma.values())[:1]:
        yield writer.write(sigma.then(Substitution({free: Fn("a")})))


def _careless(model: str) -> Iterator[str]:
    """Slips of the pen, which suit any kind of exercise."""
    lines = model.splitlines()
    if len(lines) > 2:
        yield "\n".join(lines[:-1])
        yield "\n".join(lines[: len(lines) // 2])
        yield "\n".join([lines[0], *lines[2:]])
        yield lines[-1]
    else:
        yield _change_last(model, r", [^,(){}\[\]]+(?=[}\]]?$)", "")
        yield _change_last(model, r"\)", "")
        yield _change_last(model, "^∅$", "{x}")
        yield re.sub(r"(?<!\w)\d+", lambda number: str(int(number[0]) + 1), model, count=1)
    for pattern, replacement in ((r"\ba\b", "b"), (r"\by\b", "x"), (r"\bY\b", "X"), (">", "=")):
        yield _change_last(model, f"(?<!-){pattern}", replacement)


def _change_last(text: str, pattern: str, replacement: str) -> str:
    for found in reversed(list(re.finditer(pattern, text))):
        return text[: found.start()] + replacement + text[found.end() :]
    return text
