"""Cutting an answer into clauses, and telling how each bears on its neighbours."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from unifykit.calculi.rules import FAILING
from unifykit.notation.reading.clauses import Clause
from unifykit.notation.reading.parts import COLUMN_MARKS, Part

CONNECTIVES = ("because", "so", "but", "and")
LASTING = ("so", "because", "?", "colon", "semicolon")  # Further marks do not cancel these.
WITHIN_A_REASON = ("and", "but", "open", "close", "colon")
ENDINGS = ("semicolon", "close", "?", *COLUMN_MARKS)
REPLIES = ("no", "not", "none", "done", "yes", "small", "exists")
QUOTES = "*\"“”«»\\'"


def clauses_of(parts: Sequence[Part]) -> list[Clause]:
    clauses = list(_cut(parts))
    for before, clause in pairwise(clauses):
        if clause.opener == "?":
            before.is_withdrawn = True
        if not clause.senses:
            continue
        is_of_name = not any(maths.is_literal for maths in clause.maths)
        if is_of_name and clause.negations and before.is_reason and before.stance == "remark":
            clause.is_withdrawn |= (
                "result" in clause.senses
            )  # Since W₀ is no singleton, σ₀ is no mgu.
        if not _is_bare_reply(clause) or before.parts[0].token.line != clause.parts[0].token.line:
            continue
        if "unifiable" in before.senses and clause.opener == "colon":  # Unifiable: no.
            before.is_withdrawn = True
        names_check = before.senses & {*FAILING} and "failure" not in before.senses
        is_passed = "done" in clause.senses and clause.opener in ("colon", "open", "-")
        clears = is_passed or (clause.negations and clause.opener not in COLUMN_MARKS)
        if names_check and clears and "yes" not in clause.senses and not before.negations:
            before.is_withdrawn = clause.is_withdrawn = True  # Occurs check: passed.
    return clauses


def find_explanations(clauses: list[Clause]) -> None:
    """In a derivation's row: what goes with a failure, and what is in brackets after a rule."""
    for before, clause in pairwise(clauses):
        if clause.opener in ENDINGS:
            continue
        if before.is_of_failure:
            clause.explains = "failure"
        elif before.explains or (clause.opener == "open" and before.ends_with_rule):
            clause.explains = "rule"
        elif clause.opener == "so" and clause.says_failure:
            before.explains = "failure"


def _is_bare_reply(clause: Clause) -> bool:
    has_subject = clause.maths or clause.senses & {"sought", "failure", "halt", *FAILING}
    says_more = has_subject or not all(word.means(*REPLIES) for word in clause.words)
    return bool(clause.senses & {"no", "done", "yes"}) and not says_more and clause.opener != "so"


def _cut(parts: Sequence[Part]) -> Iterator[Clause]:
    held: list[Part] = []
    opener, is_reason, leads = "", False, False
    for part in parts:
        if part.maths or not (mark := _divider(part, is_last=part is parts[-1])):
            held.append(part)
            continue
        if mark in QUOTES:
            continue
        if mark == "because":
            leads = not held and opener in ("", "stop", "newline")
        if held:
            yield Clause(opener, held, is_reason)
        if held or opener not in LASTING or mark in ("so", "because"):
            goes_on = mark in WITHIN_A_REASON or (mark == "comma" and not leads)
            opener, is_reason = mark, mark == "because" or (is_reason and goes_on)
        held = []
    if held:
        yield Clause(opener, held, is_reason)


def _divider(part: Part, is_last: bool) -> str:
    """The mark, or the sense of the word, if it ends a clause."""
    if part.kind in ("number", "fault"):
        return ""
    if part.kind != "word":
        return "so" if part.kind == "arrow" else part.kind
    if is_last or part.token.text.lower() == "è":  # The Italian "is" folds to "and".
        return ""
    return next((sense for sense in CONNECTIVES if sense in part.meaning.senses), "")
