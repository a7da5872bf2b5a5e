"""Asking for the two terms that make a problem fail. The word alone can be guessed or copied."""

from dataclasses import replace

from unifykit.marking.kinds.causes import is_bare, named_pairs, named_terms, unproven
from unifykit.marking.kinds.deriving import Written
from unifykit.marking.kinds.unifying import Mgu
from unifykit.marking.mistakes import spine
from unifykit.marking.progress import has_legal_step
from unifykit.marking.reasons import is_founded
from unifykit.marking.unifiers import Claim
from unifykit.marking.verdicts import Verdict
from unifykit.notation.reading.stated import Stated
from unifykit.notation.reading.values import of_equations
from unifykit.notation.writing.writer import Writer
from unifykit.problems import Equation, Failure, Problem
from unifykit.terms import Term, Var, occurs
from unifykit.unifier import unify


def weighed(task: Mgu, claim: Claim, verdict: Verdict) -> Verdict:
    """A failure without its cause earns little."""
    if claim.substitution is not None or not verdict.score:
        return verdict
    if any(_is_cause(pair, task.problem) for pair in named_pairs(claim)):
        return verdict
    return unproven(task, claim, "no-evidence")


def weighed_steps(written: Written, verdict: Verdict) -> Verdict:
    """Without one legal step on this very problem, a failure is guessed or copied."""
    attempt = written.attempt
    if verdict.score == 1 or attempt.end is not None:
        return verdict
    has_work = not attempt.is_bare and has_legal_step(
        attempt.start, attempt.steps, attempt.calculus
    )
    return verdict if has_work else replace(verdict, score=0.0)


def as_read(task: Mgu, claim: Claim) -> Verdict:
    """The reminder is the same whether or not the problem fails."""
    return task.verdict("read_no-evidence" if is_bare(claim) else "read")


def reading(task: Mgu, claim: Claim) -> str:
    """A failure is shown with the terms that were found beside it."""
    return task.reading(claim) + named_terms(task, claim)


def model(task: Mgu) -> str:
    failure, writer = unify(task.problem), Writer(task.dialect)
    if not isinstance(failure, Failure):
        return task.model()
    return f"{writer.failure_word()}: {writer.equation((failure.left, failure.right))}"


def how(task: Mgu) -> str:
    d, e = map(task.dialect.constant, "de")
    writer = Writer(task.dialect)
    example = f"{writer.failure_word()}: {writer.equation((d, e))}"
    return task.dialect.say("how.evidence", example=example)


def _is_cause(pair: Equation, problem: Problem) -> bool:
    forced = Stated(None, support=(of_equations(Problem([pair])),))
    return _cannot_meet(*pair) and is_founded(forced, problem)


def _cannot_meet(s: Term, t: Term) -> bool:
    if isinstance(s, Var) or isinstance(t, Var):
        return s is not t and (occurs(s, t) or occurs(t, s))
    (head, args), (other, others) = spine(s), spine(t)
    if isinstance(head, Var) or isinstance(other, Var):
        return not (s.args and t.args)
    return (head.symbol, len(args)) != (other.symbol, len(others))
