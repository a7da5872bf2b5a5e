"""What any row of a derivation may claim: a rule, a failure, and remarks."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from unifykit.calculi.rules import FAILING, State
from unifykit.notation.reading.claims import FAILURES, MOST_EQUATIONS, Claim, Kind
from unifykit.notation.reading.clauses import Clause
from unifykit.notation.reading.context import CUSTOMARY, Context
from unifykit.notation.reading.parts import COLUMN_MARKS, Part
from unifykit.notation.reading.rows import Row
from unifykit.notation.reading.sentences import clauses_of, find_explanations
from unifykit.notation.reading.tokens import Token, error
from unifykit.notation.reading.values import Maths
from unifykit.notation.writing.tables import rule_names
from unifykit.terms import Term, Var

Order = Literal["written", "first", "last"]
Surplus = Literal["solved", "operand-first", "operand-last"]
Found = tuple[int, Claim]  # With its place in the row.


@dataclass(frozen=True)
class Habits:
    """What a layout leaves open, and a reading must take to be the same on every row.

    order:   whether a row's label gave the row's state ("first"), or is applied to it ("last").
    surplus: what one more list of equations than the state needs is, and where it stands.
    """

    order: Order = "written"
    surplus: Surplus = "solved"
    solved_first: bool = False


@dataclass(slots=True, eq=False)
class Placed:
    """A piece of mathematics, with what its surroundings say of it."""

    maths: Maths
    index: int
    clause: Clause
    after_rule: bool  # Nothing but words parts it from a rule's name.
    is_result: bool


class RowReader(ABC):
    def __init__(self, row: Row, context: Context, start: State | None) -> None:
        self.row, self.context, self.calculus, self.start = row, context, context.calculus, start
        self.clauses = clauses_of(row)
        find_explanations(self.clauses)
        self.has_columns = any(part.kind in COLUMN_MARKS for part in row)
        self.failing = [clause for clause in self.clauses if clause.stance == "fails"]
        self.in_prose = not self.has_columns and any(
            clause.has_own_words or "small" in clause.senses for clause in self.clauses
        )
        self.placed = list(self._placed())
        self.labels = self._labels() if any(clause.words for clause in self.clauses) else []
        self.fault = next(
            (Claim("fault", at.line, complaint=why) for at, why in self._faults()), None
        )
        self.remarks = self._remarks()

    @abstractmethod
    def mathematics(self, habits: Habits) -> Iterator[Found]:
        """What each piece of mathematics claims."""

    @abstractmethod
    def rank(self, claim: Claim, claims: list[Claim], label_first: bool) -> int:
        """Where a claim goes in a row that has a state. The state itself has rank 2."""

    def claims(self, habits: Habits) -> list[Claim]:
        """In the order in which the derivation goes."""
        if fault := self.fault:
            return [fault]
        found = sorted([*self.labels, *self.mathematics(habits)], key=lambda pair: pair[0])
        claims = [claim for _, claim in found]
        if len(claims) == 1 and not self.has_columns:
            claims[0].is_alone = True
        elif self.labels or habits.order != "written":
            claims = self._ordered(claims, habits)
        return claims + self.remarks

    def _ordered(self, claims: list[Claim], habits: Habits) -> list[Claim]:
        kinds = [claim.kind for claim in claims]
        state = next((n for n, kind in enumerate(kinds) if kind in ("state", "expression")), None)
        if state is None:
            return sorted(claims, key=lambda claim: claim.kind not in ("rule", "disagreement"))
        is_written_first = any(kind in ("rule", *FAILURES) for kind in kinds[:state])
        label_first = is_written_first if habits.order == "written" else habits.order == "first"
        return sorted(claims, key=lambda claim: self.rank(claim, claims, label_first))

    def claim(self, kind: Kind, placed: Placed, state: State | None = None) -> Found:
        maths = placed.maths.with_variables_first() if kind == "substitution" else placed.maths
        return placed.index, Claim(
            kind,
            maths.at.line,
            maths,
            state,
            is_result=placed.is_result,
            in_table=self.has_columns,
            in_prose=self.in_prose,
            beside_failure=bool(self.failing),
        )

    def is_name_only(self, placed: Placed) -> bool:
        """As in "A and B differ"."""
        maths, is_cell = placed.maths, self.has_columns and not placed.clause.words
        if not maths.terms or maths.name or maths.bracket == "{" or (is_cell and maths.is_literal):
            return False
        return all(map(self.is_customary, maths.terms))

    def is_customary(self, term: Term) -> bool:
        is_foreign = not term.args and term.symbol not in self.context.symbols
        return is_foreign and bool(CUSTOMARY.fullmatch(term.symbol))

    def _placed(self) -> Iterator[Placed]:
        clause_of = {id(part): clause for clause in self.clauses for part in clause.parts}
        after_rule = False
        for index, part in enumerate(self.row):
            if part.maths and part.maths.shape != "unknown":
                clause = clause_of[id(part)]
                is_titled = index > 1 and self.row[index - 1].kind == "colon"
                is_result = "result" in clause.senses or (
                    is_titled and self.row[index - 2].means("result")
                )
                is_result = is_result and not (clause.negations and clause.explains)
                yield Placed(part.maths, index, clause, after_rule, is_result)
            if part.meaning.rules and not part.means("inside"):
                after_rule = True
            elif part.maths or part.kind in COLUMN_MARKS:
                after_rule = False

    def _labels(self) -> list[Found]:
        """The rules that the row names, and whether it says that the algorithm fails."""
        place = {id(part): index for index, part in enumerate(self.row)}
        named = [
            (place[id(w)], self._rule(w, is_plain))
            for clause in self.clauses
            for w, is_plain in _rules_named(clause)
        ]
        # Robinson's one rule that does not fail goes without saying.
        found = [] if self.calculus.by_disagreement else _agreed(named)
        for clause in self.failing:
            found += [(place[id(clause.parts[0])], claim) for claim in self._failures(clause)]
        return found

    def _rule(self, word: Part, is_plain: bool) -> Claim:
        line, rules = word.token.line, word.meaning.rules
        is_plain = is_plain and not any(part.means("the-rule") for part in self.row[:3])
        return Claim("rule", line, rules=rules, is_doubtful=is_plain, in_prose=self.in_prose)

    def _failures(self, clause: Clause) -> Iterator[Claim]:
        line = clause.parts[0].token.line
        is_doubtful = len(clause.words) == 1 and "plain" in clause.senses
        reasons = clause.reasons or self._described_reasons()
        for action in sorted(reasons):
            named = (word.meaning.rules for word in clause.words if word.means(action))
            every = frozenset(rule.name for rule in self.calculus.rules if rule.action == action)
            yield Claim("reason", line, rules=next(named, every), is_doubtful=is_doubtful)
        if not reasons:
            outcomes = (word.meaning.rules for word in clause.words if word.means("failure"))
            yield Claim("failure", line, rules=frozenset().union(*outcomes))

    def _described_reasons(self) -> set[str]:
        """A bare "fail" takes its reason from the rest of the row: "a and b differ", or a ≠ b."""
        if any(clause.reasons for clause in self.failing):
            return set()
        unequal = (each.maths.terms for each in self.placed if each.maths.shape == "unequal")
        clashes = any(Var not in map(type, terms) for terms in unequal)
        described = {reason for clause in self.clauses for reason in clause.reasons}
        return described or ({"clash"} if clashes else set())

    def _faults(self) -> Iterator[tuple[Token, str]]:
        dialect = self.context.dialect
        for part in self.row:
            if part.kind == "fault" and not any(
                c.is_of_failure for c in self.clauses if part in c.parts
            ):
                yield part.token, part.token.text
            elif part.kind in ("slash", "unequal"):
                yield part.token, str(error(dialect, part.token, "unexpected"))
            elif part.maths and len(part.maths.relations or part.maths.terms) > MOST_EQUATIONS:
                fault = error(dialect, part.token, "too-many-equations", limit=MOST_EQUATIONS)
                yield part.token, str(fault)
        for clause in self.clauses:
            is_remark = clause.has_own_words and len(clause.words) > 4 and not clause.maths
            if clause.stance == "unclear" and (
                clause.is_hedged or not (clause.is_reason or is_remark)
            ):
                yield clause.parts[0].token, str(clause.complaint(dialect))

    def _remarks(self) -> list[Claim]:
        found = [Claim("slip", c.parts[0].token.line) for c in self.clauses if c.is_untrue]
        for maths in [m for part in self.row if (m := part.maths) and (m.has_slip or m.quoted)]:
            found += [Claim("slip", maths.at.line)] if maths.has_slip else []
            found += [Claim("mention", each.at.line, each) for each in maths.quoted]
        lone = [c.words[0] for c in self.clauses if len(c.parts) == 1 and c.has_own_words]
        if lone and self.placed and not self.labels:
            dialect, token = self.context.dialect, lone[0].token
            why = error(dialect, token, "unknown-rule", rules=rule_names(self.calculus, dialect))
            found.append(Claim("stray", token.line, complaint=str(why)))
        return found


def _rules_named(clause: Clause) -> Iterator[tuple[Part, bool]]:
    """Each with whether it is an everyday word. Such a one must open its clause: "Solve"."""
    for word in clause.words if not clause.negations and not clause.is_withdrawn else ():
        if word.meaning.rules and not word.means("failure", *FAILING):
            is_plain = word.means("plain")
            if not is_plain or word is clause.words[0] or "the-rule" in clause.senses:
                yield word, is_plain


def _agreed(labels: list[Found]) -> list[Found]:
    """One rule may be named twice, as in "2 Decompose" or "Eliminate: replace x"."""
    sure = [pair for pair in labels if not pair[1].is_doubtful] or labels
    if len(sure) < 2:
        return sure
    rules = frozenset.intersection(*(claim.rules for _, claim in sure))
    return [(sure[0][0], replace(sure[0][1], rules=rules))] if rules else sure
