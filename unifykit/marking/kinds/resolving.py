"""One resolution step: the next goal, up to the names of its variables."""

from itertools import permutations

from unifykit.formulas import is_atom, renamed_apart, resolve
from unifykit.marking.kinds.base import ExerciseError, Givens, Kind
from unifykit.marking.kinds.shapes import Worked
from unifykit.marking.verdicts import Verdict
from unifykit.notation.reading.equations import read_terms
from unifykit.notation.reading.logic import IF, read_rule_form
from unifykit.notation.reading.stated import stated
from unifykit.notation.reading.statements import Statement
from unifykit.notation.reading.tokens import Token, Tokens, error, tokenize
from unifykit.notation.writing.clauses import write_rule_form
from unifykit.notation.writing.writer import BRIEF, Writer
from unifykit.problems import Failure, Problem
from unifykit.substitutions import match
from unifykit.terms import Term, variables
from unifykit.unifier import unify

Goal = list[Term] | None  # None: the clause does not apply.
LISTING, LISTED = {"∧": "comma", "□": "empty"}, {"comma": ",", "empty": "∅", "colon": ":"}
MOST_ATOMS = 6  # Their order is free, so all orders are tried.


def same_goal(answer: Goal, expected: list[Term] | Failure) -> bool:
    if answer is None or isinstance(expected, Failure):
        return answer is None and isinstance(expected, Failure)
    return len(answer) == len(expected) and any(
        match(zip(order, expected, strict=True)) is not None
        and match(zip(expected, order, strict=True)) is not None
        for order in permutations(answer)
    )


class Resolution(Kind[Worked[Goal]]):
    name = "resolution"
    up_to_renaming = True
    required = ("goal", "clause")

    def prepare(self) -> None:
        self.goal = self.field("goal", lambda text: self.atoms(text, heads=0))
        self.clause = self.field("clause", lambda text: self.atoms(text, heads=1))
        if len(self.goal) + len(self.clause) - 2 > MOST_ATOMS:
            raise ExerciseError(
                f"clause: the next goal may have {MOST_ATOMS} atoms at most", "clause"
            )
        self.expected = resolve(self.goal, renamed_apart(self.clause, self.goal))

    def atoms(self, text: str, heads: int) -> list[Term]:
        tokens = tokenize(text, self.dialect)
        if (rule := read_rule_form(tokens, self.dialect)) is None:
            listed = read_terms(tokens, self.dialect)
            rule = (listed, []) if heads else ([], listed)
        if len(rule[0]) != heads or not any(rule) or not all(map(is_atom, rule[0] + rule[1])):
            raise ValueError(
                "write it like p(X) ← q(X), r(X)" if heads else "write it like p(X), q(X)"
            )
        return rule[0] + rule[1]

    def givens(self) -> Givens:
        return {f"atom {n}": atom for n, atom in enumerate([*self.goal, *self.clause])}

    def read(self, tokens: Tokens) -> Worked[Goal]:
        """The goal's own arrow only introduces it, and ∧ lists its atoms."""
        plain: list[Token] = []
        for token in tokens:
            if token.text in IF and not token.depth and plain and plain[-1].kind == "close":
                raise error(self.dialect, token, "unexpected")  # That is a clause.
            kind = "colon" if token.text in IF and not token.depth else LISTING.get(token.text)
            plain.append(token.but(kind=kind, text=LISTED[kind]) if kind else token)
        statement = self.statement_in(plain)
        statement.refuse_doubt()
        if any(clause.stance == "fails" for clause in statement.clauses):
            stated(statement)  # It refuses a text that says two things.
            return Worked(None)
        if not statement.maths and all(token.kind == "colon" for token in plain):
            return Worked([])
        return Worked(list(statement.only(("terms", "empty")).terms), self.slip_in(statement))

    def slip_in(self, statement: Statement) -> Token | None:
        """A quoted binding must hold under the mgu, unless renaming leaves open what it means."""
        heads = Problem([(self.goal[0], self.clause[0])])
        plain = set(variables(*self.goal)) ^ set(variables(*self.clause))
        if isinstance(mgu := unify(heads), Failure) or not plain >= set(heads.variables):
            return None
        for maths in (m for c in statement.clauses if not c.negations for m in c.maths):
            for s, t in maths.equations:
                if set(variables(s, t)) <= plain and mgu(s) is not mgu(t):
                    return maths.at
        return None

    def written(self, goal: Goal, writer: Writer) -> str:
        if goal is None:
            return writer.failure_word()
        return write_rule_form([], goal, writer) if goal else "□"

    def reading(self, answer: Worked[Goal]) -> str:
        writer = Writer(self.dialect, "html")
        return writer.face.maths(self.written(answer.value, writer))

    def judge(self, answer: Worked[Goal]) -> Verdict:
        return self.checked(self.judge_goal(answer.value), answer.slip)

    def judge_goal(self, answer: Goal) -> Verdict:
        if same_goal(answer, self.expected):
            return self.verdict("correct", 1.0)
        if same_goal(answer, resolve(self.goal, self.clause)):
            return self.verdict("not-renamed")
        if isinstance(self.expected, Failure):
            reason = Writer(self.dialect, budget=BRIEF).reason(self.expected)
            return self.verdict("wrong-resolvent_fails", reason=reason)
        if answer is None:
            return self.verdict("wrong-resolvent_unifies", atom=self.goal[0], head=self.clause[0])
        if len(answer) != len(self.expected):
            return self.verdict("wrong-resolvent_count", got=len(answer), wanted=len(self.expected))
        return self.verdict("wrong-resolvent")

    def model(self) -> str:
        goal = None if isinstance(self.expected, Failure) else self.expected
        return self.written(goal, Writer(self.dialect))

    def statement(self) -> str:
        writer = Writer(self.dialect, "latex")
        clause = write_rule_form(self.clause[:1], self.clause[1:], writer)
        return self.ask(goal=write_rule_form([], self.goal, writer), clause=clause)
