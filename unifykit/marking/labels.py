"""Whether what is written beside a legal step is true of it: the rule, what the rule acts on, the
binding, the substitution so far, and the disagreement set.
"""

from collections import Counter
from collections.abc import Sequence
from functools import reduce

from unifykit.calculi.rules import Bind, Calculus, State, Step
from unifykit.marking.comparing import outcome
from unifykit.marking.mistakes import spine
from unifykit.notation.reading.claims import Claim
from unifykit.notation.reading.stages import Stage
from unifykit.problems import Equation, Failure, sides
from unifykit.substitutions import Substitution
from unifykit.terms import Term, Var, subterms

Objection = tuple[str, int, dict[str, object]]  # A mistake's name, its line, and what it mentions.


def objections(stage: Stage, run: Sequence[Step], calculus: Calculus) -> Objection | None:
    """The first thing that is wrong with a stage, if these steps are what it stands for."""
    labels = [*stage.rules, *stage.failures]
    if len({claim.rules for claim in stage.rules}) > 1:
        return "two-steps", stage.line, {}
    for claim in labels:
        if any(step.rule not in claim.rules for step in run):
            return "wrong-rule", claim.line, {}
    if not labels and not stage.is_excused and run[0].action not in calculus.unnamed:
        return "missing-rule", stage.line, {}
    for claim in stage.operands:
        if not _is_operand(claim, run):
            return "wrong-operand", claim.line, {}
    for claim in stage.substitutions:
        if not _is_noted(claim, stage, run, calculus):
            return _misbound(claim, run[-1])
    return None


def failure_objections(
    stage: Stage, step: Step, failing: Sequence[Step], calculus: Calculus
) -> Objection | None:
    """The word "fail" is the outcome. Only where no other rule is named may it be a rule's name."""
    for claim in stage.rules:
        if step.rule not in claim.rules:
            return "wrong-rule", claim.line, {}
    named = stage.reasons
    for number, claim in enumerate(named):
        if not any(each.rule in claim.rules for each in (failing if number else [step])):
            return "wrong-reason", claim.line, {}
    is_named = named or stage.rules or any(step.rule in claim.rules for claim in stage.failures)
    if not is_named and step.action not in calculus.unnamed:
        return "missing-rule", stage.failures[0].line, {}
    for claim in stage.operands:
        if not _is_culprit(claim, step):
            return "wrong-operand", claim.line, {}
    return None


def is_disagreement(claim: Claim, state: State, calculus: Calculus) -> bool:
    members = {term for _, s, t in calculus.places(state) for term in (s, t)}
    return claim.maths is not None and set(claim.maths.terms) == members


def heads_and_all(terms: Sequence[Term]) -> set[Term]:
    """A student may say f for f(x, a)."""
    return {*terms, *(spine(term)[0] for term in terms)}


def _unordered(equations: Sequence[Equation]) -> set[frozenset[Term]]:
    return set(map(frozenset, equations))


def _is_operand(claim: Claim, run: Sequence[Step]) -> bool:
    assert claim.maths is not None
    if written := _unordered(claim.maths.equations):
        used = _unordered([step.equation for step in run])
        used |= _unordered([(spine(s.equation[0])[0], spine(s.equation[1])[0]) for s in run])
        return bool(written & used) and written <= used | _unordered(run[0].before.equations)
    if binds := [step.effect for step in run if isinstance(step.effect, Bind)]:
        first, *others = claim.maths.terms or (None,)
        variables = {bind.variable for bind in binds}
        return first in variables and set(others) <= variables | {bind.term for bind in binds}
    return set(claim.maths.terms) <= heads_and_all(sides(step.equation for step in run))


def _is_culprit(claim: Claim, step: Step) -> bool:
    assert claim.maths is not None and isinstance(step.effect, Failure)
    culprits = (step.effect.left, step.effect.right)
    if written := _unordered(claim.maths.equations):
        present = _unordered([*step.before.equations, *step.before.solved, culprits])
        return frozenset(step.equation) in written and written <= present
    terms = claim.maths.terms
    if len(terms) == 2:
        return len(set(terms)) == 2 and set(terms) <= heads_and_all([*culprits, *step.equation])
    return set(terms) <= heads_and_all(
        list(subterms(sides(step.before.equations + step.before.solved)))
    )


def _is_noted(claim: Claim, stage: Stage, run: Sequence[Step], calculus: Calculus) -> bool:
    """It is the new binding, or all of σ so far."""
    written = _pairs(claim)
    after = outcome(run[-1])
    made = [(e.variable, e.term) for step in run if isinstance(e := step.effect, Bind)]
    if made and written == Counter(made):
        return True
    if len(made) > 1:
        composed = reduce(Substitution.then, (Substitution([pair]) for pair in made))
        if written <= Counter(made) or written == Counter(composed.items()):
            return bool(written)
    if calculus.solved == "inside":
        return not made and set(written) <= set(after.equations)
    if written == Counter(after.solved):
        return True
    # A table may have a column for σ so far after the one for the next binding.
    is_beside = any(
        each.line == claim.line and _pairs(each) == Counter(made) for each in stage.substitutions
    )
    return bool(made) and is_beside and written == Counter(run[0].before.solved)


def _pairs(claim: Claim) -> Counter[Equation]:
    return Counter((binding.left, binding.right) for binding in claim.bindings)


def _misbound(claim: Claim, step: Step) -> Objection:
    if isinstance(bind := step.effect, Bind):
        for left, right, sign, _ in claim.bindings:
            if (right, left) == (bind.variable, bind.term) and sign.kind == "slash":
                return "reversed_binding", claim.line, {}
            if (right, left) == (bind.variable, bind.term) and not isinstance(left, Var):
                return "constant-bound", claim.line, {"term": left}
        if _pairs(claim) == Counter([*step.before.solved, (bind.variable, bind.term)]):
            return "solved-not-updated", claim.line, {"variable": bind.variable}
    return "wrong-binding", claim.line, {}
