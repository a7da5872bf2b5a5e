"""What the mathematics on a row claims, in Robinson's algorithm."""

from collections.abc import Iterator
from dataclasses import replace

from unifykit.calculi.robinson import expressions, is_on_a_set
from unifykit.calculi.rules import State
from unifykit.notation.reading.claims import FAILURES, Claim, of_a_set
from unifykit.notation.reading.row_claims import Found, Habits, Placed, RowReader


class ExpressionRow(RowReader):
    def rank(self, claim: Claim, claims: list[Claim], label_first: bool) -> int:
        if claim.kind in ("state", "expression"):
            return 2
        if claim.kind in FAILURES:
            return 6
        return (claim.kind != "disagreement") + (0 if label_first else 4)

    def mathematics(self, habits: Habits) -> Iterator[Found]:
        lists: list[Placed] = []
        for placed in self.placed:
            maths, clause = placed.maths, placed.clause
            is_remark = clause.is_reason or clause.negations or "inside" in clause.senses
            is_told = clause.explains and clause.has_own_words and len(maths.terms) == 1
            only_refers = maths.terms and not (maths.is_literal or maths.name or maths.quoted)
            if only_refers or self.is_name_only(placed):
                continue
            if maths.shape == "unequal" and self.context.is_latin(maths.at):  # A₁ ≠ B₁
                yield from [self.claim("slip", placed)] if len(set(maths.terms)) == 1 else ()
            elif self._is_called_disagreement(placed):
                yield self.claim("disagreement", _as_terms(placed))
            elif is_remark or is_told or (maths.shape == "empty" and maths.name[:1].isupper()):
                yield self.claim("mention", placed)
            elif maths.shape in ("bindings", "empty") or self._is_binding(placed):
                yield self.claim("substitution", placed)
            elif len(maths.relations) > 1 and not is_on_a_set(self.calculus):
                yield self.claim("state", placed, State(maths.equations))
            else:
                lists.append(_as_terms(placed))
        yield from self._expressions(lists)

    def _is_called_disagreement(self, placed: Placed) -> bool:
        """By its name, or as the first set after the words "disagreement set"."""
        if placed.maths.name or placed.maths.shape == "bindings":
            return placed.maths.name[:1] in ("D", "Δ")
        if not any("disagreement" in clause.senses for clause in self.clauses):
            return False
        sets = {p.index for p in self.placed if p.maths.terms[1:] and not self.is_name_only(p)}
        for index in reversed(range(placed.index)):
            if self.row[index].means("disagreement") or index in sets:
                return index not in sets
        return "disagreement" in placed.clause.senses

    def _is_binding(self, placed: Placed) -> bool:
        """Whether x = t binds x here, and is not the two terms that differ."""
        maths = placed.maths
        if maths.shape != "equations" or not maths.could_bind or maths.is_substitution:
            return maths.is_substitution
        is_problem = self.start and maths.equations == self.start.equations and maths.at.line == 1
        if len(self.placed) == 1:
            return not (self.failing or is_problem)
        return not any(each.maths.shape == "bindings" for each in self.placed)

    def _expressions(self, lists: list[Placed]) -> Iterator[Found]:
        """Several pairs are two columns, with the A of each pair in one and the B in the other."""
        pairs = len(self.start.equations) if self.start else 0
        if (
            pairs > 1
            and [len(p.maths.terms) for p in lists[:2] if not p.maths.is_set] == [pairs] * 2
        ):
            state = State(tuple(zip(lists[0].maths.terms, lists[1].maths.terms, strict=True)))
            index, claim = self.claim("state", lists[0], state)
            yield index, replace(claim, maths=None)
            lists = lists[2:]
        for placed in lists:
            index, claim = self.claim("expression", placed)
            is_single = len(placed.maths.terms) == 1 and not placed.maths.is_set
            yield index, claim if is_single else of_a_set(claim, placed.maths, self.start)


def _as_terms(placed: Placed) -> Placed:
    maths = placed.maths
    if maths.shape == "terms":
        return placed
    terms = maths.terms or tuple(expressions(maths.equations))
    return replace(placed, maths=replace(maths, shape="terms", terms=terms, relations=()))
