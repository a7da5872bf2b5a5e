"""What a variant must share with the teacher's exercise: its ending, its traps and its effort."""

from collections.abc import Hashable
from itertools import combinations, islice
from typing import NamedTuple

from unifykit.calculi import calculus_for
from unifykit.calculi.derivations import steps_from
from unifykit.calculi.rules import Bind, State, Step
from unifykit.formulas import QUANTIFIERS, resolve
from unifykit.marking.kinds.holes import Holes
from unifykit.marking.kinds.resolving import Resolution, same_goal
from unifykit.marking.kinds.selecting import Pairs, Substitutions
from unifykit.marking.kinds.substituting import Apply, Compose
from unifykit.marking.kinds.syntax import FreeVariables, Variables
from unifykit.marking.kinds.unifying import Classify, Disagreement
from unifykit.marking.kinds.witnessing import Witness
from unifykit.marking.mistakes import spine
from unifykit.marking.variants.trees import Task
from unifykit.notation.reading.readings import MOST_LINES
from unifykit.problems import Equation, Failure, Problem, disagreement, disagreements, sides
from unifykit.substitutions import Substitution
from unifykit.terms import Term, Var, count, occurs, subterms, variables
from unifykit.unifier import unify


class Profile(NamedTuple):
    """`effort` counts the steps or the parts of the answer, where its length does not show it."""

    traps: Hashable = None
    effort: int = 0


def profile(task: Task) -> Profile:
    match task:
        case Apply():
            replaced = count([task.term], lambda part: part in task.sigma)
            is_simultaneous = any(term is not task.expected for term in task.in_sequence())
            is_partial = any(x not in task.sigma for x in variables(task.term))
            return Profile((is_simultaneous, is_partial, bool(replaced)), replaced)
        case Compose():
            return Profile(_composition_traps(task.first, task.second), len(task.expected))
        case Witness():
            traps = (task.expected is None, _renames(task.general), task.general == task.special)
            return Profile(traps, len(task.expected or task.special))
        case Classify():
            mgu = unify(task.problem)
            bindings = len(mgu) if isinstance(mgu, Substitution) else 0
            return Profile((ending(task.problem), len(task.accepted)), bindings)
        case Holes():
            places = count(sides(task.problem), lambda part: part in task.holes.values())
            nested = sum(bool(term.args) for term in task.example.values())
            return Profile((len(task.holes), places, nested), len(task.mgu or ()))
        case Disagreement():
            return _first_difference(task)
        case Pairs():
            terms = [task.dialect.term(line) for line in task.lines("terms")]
            endings = {ending(Problem([pair])) for pair in combinations(terms, 2)}
            return Profile((frozenset(endings), len(set(terms))), len(task.expected))
        case Substitutions():
            return Profile(tuple(sorted(_faults(task.pairs(x)) for x in task.lines("candidates"))))
        case Resolution():
            is_shared = not same_goal(_goal(task), resolve(task.goal, task.clause))
            return Profile((_goal(task) is None, is_shared))
        case Variables():
            return Profile(
                count([task.term], _is_variable) > len(task.expected), len(task.expected)
            )
        case FreeVariables():
            bound = {t.args[0] for t in subterms([task.formula]) if t.symbol in QUANTIFIERS}
            return Profile(not bound.isdisjoint(task.expected))
    return _of_other_kind(task)


def _of_other_kind(task: Task) -> Profile:
    """Unless it solves a problem, an exercise is as hard as it is long."""
    if "problem" not in task.fields:
        return Profile()
    problem = task.dialect.problem(task.fields["problem"])
    if "measure" in task.fields:  # It takes one step at most, so the choice of steps counts.
        moves = task.calculus.moves(State(tuple(problem)))
        return Profile(frozenset(step.action for step in moves))
    calculus = calculus_for(problem, task.calculus.name)
    steps = list(islice(steps_from(State(tuple(problem)), calculus), MOST_LINES))
    traps = frozenset(trap for step in steps for trap in _step_traps(step))
    is_plain = any(not unify(Problem([pair])) for pair in disagreements(problem))
    return Profile((ending(problem), traps, is_plain), len(steps))


def ending(problem: Problem) -> str:
    result = unify(problem)
    return result.reason if isinstance(result, Failure) else "mgu"


def _step_traps(step: Step) -> list[str]:
    """The rule, and what there is to overlook in using it."""
    traps: dict[str, object] = {step.action: True}
    if isinstance(bind := step.effect, Bind):
        rest = [e for index, e in enumerate(step.before.equations) if index != step.index]
        traps["two variables"] = isinstance(bind.term, Var)
        traps["in the rest"] = bind.variable in variables(*sides(rest))
        traps["in the solved part"] = any(occurs(bind.variable, t) for _, t in step.before.solved)
    elif isinstance(failure := step.effect, Failure):
        traps["arity alone"] = spine(failure.left)[0] is spine(failure.right)[0]
    return [trap for trap, is_there in traps.items() if is_there]


def _composition_traps(first: Substitution, second: Substitution) -> tuple[bool, ...]:
    return (
        any(second(term) is x for x, term in first.items()),
        any(second(term) is not term for term in first.values()),
        any(x in first for x in second),
        first == second,
        first.then(second) == second,
    )


def _first_difference(task: Disagreement) -> Profile:
    differing = [pair for pair in task.problem if pair[0] is not pair[1]]
    depth = len(disagreement(*differing[0])[2]) if differing else 0
    members = sorted((isinstance(term, Var), bool(term.args)) for term in task.expected)
    return Profile((tuple(members), len(task.pairs) > 1), depth)


def _faults(pairs: list[Equation]) -> tuple[bool, ...]:
    """What is wrong with these bindings, or only looks so."""
    return (
        any(not isinstance(x, Var) for x, _ in pairs),
        any(x is term for x, term in pairs),
        len(dict(pairs)) < len(pairs),
        any(occurs(x, term) for x, _ in pairs for _, term in pairs),
    )


def _goal(task: Resolution) -> list[Term] | None:
    return None if isinstance(task.expected, Failure) else task.expected


def _renames(sigma: Substitution) -> bool:
    return any(map(_is_variable, sigma.values()))


def _is_variable(term: Term) -> bool:
    return isinstance(term, Var)
