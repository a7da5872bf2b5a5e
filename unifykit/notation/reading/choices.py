"""Reading a description, such as "a unifier, but not the most general", as facts."""

from collections.abc import Collection

from unifykit.notation.reading.clauses import Clause
from unifykit.notation.reading.statements import Statement
from unifykit.notation.reading.tokens import error


def facts(statement: Statement, features: Collection[str]) -> dict[str, bool]:
    """Which features, senses of the catalogue, are asserted or denied. A bare "no" is "": False."""
    for clause in statement.clauses:
        if clause.is_hedged:
            raise clause.complaint(statement.dialect)
    main = [
        clause for clause in statement.clauses if not clause.is_reason and not clause.is_withdrawn
    ]
    about = [clause for clause in main if clause.senses & {*features}]
    # A clause about some other substitution or formula only argues.
    about = [c for c in about if all(map(statement.is_given, c.maths))] or about[:1]
    concluded = [clause for clause in about if any(clause is each for each in statement.main)]
    found: dict[str, tuple[bool, Clause]] = {}
    for clause in concluded or about:
        for feature, holds in _facts_in(clause, statement, features):
            if found.setdefault(feature, (holds, clause))[0] != holds:
                raise statement.two_answers(found[feature][1], clause)
    if not found and len(main) == 1 and _is_bare_denial(main[0]):
        return {"": False}
    for clause in main:
        says_more = clause.maths or clause.has_own_words or clause.senses & {*features}
        if clause.stance == "unclear" and not says_more:
            raise clause.complaint(statement.dialect)
    return {feature: holds for feature, (holds, _) in found.items()}


def _is_bare_denial(clause: Clause) -> bool:
    """As "no" is, or "σ is not"."""
    meant = [
        word
        for word in clause.words
        if word.means("no", "not") or not word.means("small", "exists")
    ]
    is_named_only = not any(maths.is_literal for maths in clause.maths)
    return len(meant) == 1 and meant[0].means("no", "not") and is_named_only


def _facts_in(
    clause: Clause, statement: Statement, features: Collection[str]
) -> list[tuple[str, bool]]:
    """A negation covers the features after it or, if there are none, those before."""
    scopes: list[list[str]] = [[]]
    for word in clause.words:
        if any(word is negation for negation in clause.negations):
            scopes.append([])
        named = [feature for feature in features if feature in word.meaning.senses]
        scopes[-1] += named[-1:]  # The features are listed from the broadest.
    asserted, *denied = scopes
    if denied and not denied[-1]:
        asserted, denied[-1] = ([], asserted) if len(denied) == 1 else (asserted, [])
    if not all(denied):
        raise error(statement.dialect, clause.negations[-1].token, "denied")
    # "Not a definite clause" denies only the narrower of the two.
    narrowest = [max(scope, key=list(features).index) for scope in denied]
    return [
        *((feature, True) for feature in asserted),
        *((feature, False) for feature in narrowest),
    ]
