"""How much of the way from a problem to its end a student's legal steps cover.

Each stretch of the way counts once. So padding earns nothing, and neither does work that a wrong
step made unnecessary.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from unifykit.calculi.derivations import steps_from
from unifykit.calculi.rules import Calculus, State
from unifykit.marking.comparing import advancing_steps, outcome
from unifykit.marking.mistakes import spine
from unifykit.marking.review import Judged
from unifykit.notation.reading.readings import MOST_LINES
from unifykit.problems import sides
from unifykit.terms import subterms

UNEXPLAINED = ("illegal-step", "rule-not-applicable")
LEAST_ALIKE, MOST_COMPARED, LARGEST_COMPARED = 0.8, 8, 1500


def progress(start: State, steps: Sequence[Judged], calculus: Calculus) -> tuple[int, int]:
    """The stretches covered, and how many there are: one for each step of a worked solution."""
    length = distance(start, calculus, MOST_LINES)
    way = _own_steps(start, steps, calculus, length)
    return len({n for _, stretches in way for n in stretches}), length


def has_legal_step(start: State, steps: Sequence[Judged], calculus: Calculus) -> bool:
    """On this problem, and not on one that a wrong line has put in its place."""
    way = _own_steps(start, steps, calculus, distance(start, calculus, MOST_LINES))
    return any(judged.step for judged, _ in way)


def _own_steps(
    start: State, steps: Sequence[Judged], calculus: Calculus, length: int
) -> Iterator[tuple[Judged, range]]:
    """The steps that are work on this problem, each with the stretches that it covers."""
    # Legal steps never enlarge the graph. Solving a far larger one would only waste time.
    bulkiest = 2 * bulk(start) + 20
    far, slipped = length, False
    for step in steps:
        if step.after is None:
            near = 0
        elif bulk(step.after) > bulkiest:
            near = length + 1
        else:
            near = distance(step.after, calculus, length + 1)
        if step.mistake and step.step is None:
            is_easier = near < min(far, length) - 1
            is_foreign = step.after and len(_symbols(step.after) - _symbols(step.before)) > 1
            is_unexplained = step.mistake.code in UNEXPLAINED
            if is_foreign or (is_unexplained and (is_easier or not is_slip(step, calculus))):
                break  # What follows is work on an easier problem, or on another one.
            slipped = True
        stretches = range(max(near, far - 1) if slipped else near, min(far, length))
        yield step, range(0) if step.mistake else stretches
        far = near if step.after else far


def is_slip(step: Judged, calculus: Calculus) -> bool:
    """Whether a wrong line is mostly the line before it, or one that a legal step gives."""
    if step.after is None or bulk(step.after) > LARGEST_COMPARED:
        return step.after is None
    written = _joints(step.after)
    legal = islice(advancing_steps(step.before, calculus), MOST_COMPARED)
    for state in chain([step.before], map(outcome, legal)):
        meant = _joints(state)
        if len(written & meant) >= LEAST_ALIKE * max(len(written), len(meant)) - 1:
            return True
    return False


def _joints(state: State) -> set[object]:
    """Which symbol stands under which, and which faces which."""
    spines = {term: spine(term) for term in subterms(sides(state.equations))}
    under = {
        (head, n, spines[arg][0]) for head, args in spines.values() for n, arg in enumerate(args)
    }
    return {*under, *(frozenset((spines[s][0], spines[t][0])) for s, t in state.equations)}


def _symbols(state: State) -> set[str]:
    return {term.symbol for term in subterms(sides(state.equations + state.solved))}


def distance(state: State, calculus: Calculus, most: int) -> int:
    """How many steps a worked solution still needs, up to `most`."""
    return sum(1 for _ in islice(steps_from(State(state.equations), calculus), most))


def bulk(state: State) -> int:
    return len(state.equations) + sum(1 + len(t.args) for t in subterms(sides(state.equations)))
