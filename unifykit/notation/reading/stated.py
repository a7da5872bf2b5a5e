"""What a short answer states: a substitution, or that there is none."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import dropwhile

from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.bindings import as_substitution
from unifykit.notation.reading.clauses import Clause
from unifykit.notation.reading.context import Context
from unifykit.notation.reading.statements import Statement
from unifykit.notation.reading.tokens import ReadError, Token, Tokens, error
from unifykit.notation.reading.values import Maths
from unifykit.substitutions import Substitution
from unifykit.terms import occurs

Offer = tuple[Clause, Maths]


@dataclass(frozen=True)
class Stated:
    """A substitution, or with `maths` None that there is none, and what is said in support."""

    maths: Maths | None
    reasons: frozenset[str] = frozenset()
    support: tuple[Maths, ...] = ()
    culprits: tuple[Maths, ...] = ()  # The terms that are blamed for a failure.
    slip: Token | None = None


def stated(statement: Statement) -> Stated:
    """Raises `ReadError` where the text hedges, or contradicts itself."""
    statement.refuse_doubt()
    clauses = statement.clauses
    if len(clauses) > 1 and _ends_prolog_answers(clauses[-1]):
        clauses = clauses[:-1]
    offers = [
        (clause, maths)
        for clause in clauses
        for maths in clause.maths
        if maths.shape in ("bindings", "equations", "empty")
        and not (clause.is_reason or clause.negations or clause.is_withdrawn)
    ]
    failing = [clause for clause in clauses if clause.stance == "fails"]
    is_aside = all(clause.has_own_words and not clause.says_failure for clause in failing)
    if failing and not (is_aside and any("result" in clause.senses for clause, _ in offers)):
        return _failure(statement, clauses, failing, offers)
    if not offers and (differing := [c for c in clauses if c.reasons and not c.negations]):
        return _failure(statement, clauses, differing, offers)  # "Different symbols."
    if not offers and [c.senses for c in clauses if "result" not in c.senses] == [{"yes"}]:
        return Stated(Maths("empty", statement.tokens[0]))  # As Prolog answers.
    answer, used = _answer(statement, offers)
    _refuse_disowned(statement, answer)
    support = tuple(m for m in statement.maths if not any(m is each for each in used))
    return Stated(answer, support=support, slip=statement.slip)


def _ends_prolog_answers(clause: Clause) -> bool:
    """After `;` the top level's "false" means no further answer."""
    return clause.opener == "semicolon" and len(clause.parts) == 1 and "no" in clause.senses


def _failure(
    statement: Statement, clauses: list[Clause], failing: list[Clause], offers: list[Offer]
) -> Stated:
    for clause in clauses:
        if clause.stance == "succeeds" and not clause.is_reason:
            raise statement.two_answers(failing[0], clause)
    for clause, maths in offers:
        is_substitution = _substitution(maths, statement.dialect) is not None
        if is_substitution and not _is_evidence(clause, maths, clauses, failing):
            raise statement.two_answers(maths, failing[0])
    reasons = frozenset().union(*(clause.reasons for clause in clauses))
    blamed = (m for c in clauses if c.reasons for m in c.maths if len(m.terms) == 2)
    return Stated(None, reasons, tuple(statement.maths), tuple(blamed), statement.slip)


def _is_evidence(
    clause: Clause, maths: Maths, clauses: list[Clause], failing: list[Clause]
) -> bool:
    """Whether a substitution beside a claim of failure leads to it, and is no second answer."""
    place = next(n for n, each in enumerate(clauses) if each is clause)
    later = clauses[place + 1 :]
    if "result" in clause.senses and not clause.has_own_words and clause.stance != "fails":
        return False
    if clause.has_own_words or (clause.opener in ("colon", "open") and place):
        return True
    if any(each.opener == "so" or each.maths for each in later):
        return True
    is_explicit = any(each.says_failure for each in failing)
    if maths.shape != "equations" or maths.bracket == "{":
        return clause.stance == "fails" and bool(clause.reasons) and is_explicit
    if any(each.stance == "fails" for each in (clause, *later)):
        return is_explicit or any(each.opener in ("colon", "open", "-") for each in later[:1])
    is_cycle = any(occurs(s, t) or occurs(t, s) for s, t in maths.equations)
    return is_cycle or clause.opener not in ("newline", "stop")


def _answer(statement: Statement, offers: list[Offer]) -> tuple[Maths, list[Maths]]:
    """The substitution that answers, and the pieces that it is made of."""
    dialect = statement.dialect
    fresh = [offer for offer in offers if not statement.is_given(offer[1])] or offers
    fresh = [(clause, _last_lines(maths)) for clause, maths in fresh]
    possible = [offer for offer in fresh if offer[1].could_bind] or fresh
    _refuse_loose_terms(statement, has_answer=bool(possible))
    if not possible:
        raise statement.no_answer()
    _, answer = max(possible[::-1], key=lambda pair: ("result" in pair[0].senses, pair[1].is_set))
    used, loose = [answer], [maths for _, maths in possible if not maths.bracket]
    if not answer.bracket and len(loose) > 1:  # "x = a, so y = b"
        whole = reduce(Maths.followed_by, loose)
        answer, used = (whole, loose) if _substitution(whole, dialect) else (answer, used)
    for clause, maths in possible:
        is_working = clause.has_own_words or maths.name[1:] or any(maths is each for each in used)
        is_working = is_working or ("assigns" in clause.senses and not maths.bracket)
        sigma = None if is_working else as_substitution(answer.relations, dialect)
        if sigma and any(sigma(s) is not sigma(t) for s, t in maths.equations):
            raise statement.two_answers(maths, answer)
    return answer, used


def _refuse_disowned(statement: Statement, answer: Maths) -> None:
    """As in "σ leaves the terms different", or "a more general one exists"."""
    for clause in statement.clauses:
        later = dropwhile(lambda part: part.maths is not answer, clause.parts)
        said = [part for part in later if part.means("differ")] if not clause.reasons else []
        if {"special", "exists"} <= clause.senses and not clause.maths:
            said = [word for word in clause.words if word.means("special")]
        if said and not clause.negations and "none" not in clause.senses:
            raise error(statement.dialect, said[0].token, "denied")


def _refuse_loose_terms(statement: Statement, has_answer: bool) -> None:
    """A term with no word near it is a binding gone wrong, as in `x -> a, b`."""
    for clause in statement.clauses:
        is_loose = not has_answer or not (clause.words or clause.opener in ("colon", "so"))
        for maths in clause.maths if is_loose else ():
            if maths.shape == "terms" and not statement.is_given(maths):
                raise error(statement.dialect, maths.at, "not-binding")


def _last_lines(maths: Maths) -> Maths:
    """Of equations on successive lines, those after the last that is still to be solved."""
    unsolved = [binding.sign.line for binding in maths.relations if not binding.could_bind]
    later = tuple(b for b in maths.relations if b.sign.line > max(unsolved, default=0))
    return replace(maths, relations=later) if unsolved and later and not maths.bracket else maths


def _substitution(maths: Maths, dialect: Conventions) -> Substitution | None:
    with suppress(ReadError):
        return as_substitution(maths.relations, dialect)
    return None


def stated_substitution(tokens: Tokens, dialect: Conventions) -> Substitution:
    """For the library, where no question says which names are symbols."""
    if not tokens:
        raise ReadError(dialect.say("read.nothing"))
    found = stated(Statement(tokens, Context(dialect)))
    if found.maths is None:
        raise error(dialect, tokens[0], "not-binding")
    if found.slip:
        raise error(dialect, found.slip, "unexpected")
    return as_substitution(found.maths.relations, dialect)
