"""When a written line is the state that a rule gives."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace

from unifykit.calculi.rules import ADVANCING, Bind, Calculus, State, Step
from unifykit.problems import Equation


def tally(equations: Iterable[Equation], symmetric: bool) -> Counter[Hashable]:
    return Counter(map(frozenset, equations) if symmetric else equations)


def same_equations(expected: State, written: State, calculus: Calculus) -> bool:
    """Order never matters, and repeats may be merged unless the calculus counts them."""
    wanted, given = (tally(state.equations, calculus.symmetric) for state in (expected, written))
    return (
        wanted == given if calculus.repeats else wanted.keys() == given.keys() and given <= wanted
    )


def same_state(expected: State, written: State, calculus: Calculus) -> bool:
    """Robinson's rows do not show σ, so there only A and B count."""
    same_solved = calculus.layout == "terms" or Counter(expected.solved) == Counter(written.solved)
    return same_solved and same_equations(expected, written, calculus)


def is_part_of(part: State, whole: State, calculus: Calculus) -> bool:
    some, every = (tally(state.equations, calculus.symmetric) for state in (part, whole))
    return some <= every and set(part.solved) <= set(whole.solved)


def outcome(step: Step) -> State:
    after = step.after
    assert isinstance(after, State)
    return after


def advancing_steps(state: State, calculus: Calculus) -> Iterator[Step]:
    """The steps that do not fail, from the state as written and, if it is a set, as a set."""
    merged = tuple({frozenset(e) if calculus.symmetric else e: e for e in state.equations}.values())
    starts = [state]
    if not calculus.repeats and len(merged) < len(state.equations):
        starts.append(replace(state, equations=merged))
    for start in starts:
        seen = set()
        for step in calculus.moves(start, ADVANCING):
            if (key := (step.rule, step.equation, step.effect)) not in seen:
                seen.add(key)
                yield step


def steps_giving(before: State, written: State, calculus: Calculus) -> Iterator[Step]:
    """The legal steps that lead from one line to the next."""
    added = Counter(x for x, _ in written.solved) - Counter(x for x, _ in before.solved)
    for step in advancing_steps(before, calculus):
        # Carrying out a binding is the costly part, so first see whether the line records it.
        if isinstance(step.effect, Bind) and calculus.layout != "terms":
            if list(added) != [step.effect.variable]:
                continue
            if (step.effect.variable, step.effect.term) not in written.solved:
                continue
        if same_state(outcome(step), written, calculus):
            yield step
