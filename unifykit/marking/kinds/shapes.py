"""Shapes of answer that several kinds share: a term, a set of terms, a choice, a substitution."""

from abc import abstractmethod
from dataclasses import replace
from html import escape
from typing import ClassVar, Generic, NamedTuple, TypeVar

from unifykit.marking.kinds.base import Kind
from unifykit.marking.mistakes import spine
from unifykit.marking.pictures import first_against, one_term
from unifykit.marking.unifiers import Claim, read_claim
from unifykit.marking.verdicts import Verdict
from unifykit.notation.reading.choices import facts
from unifykit.notation.reading.statements import Statement
from unifykit.notation.reading.tokens import Token, Tokens
from unifykit.notation.reading.values import Maths
from unifykit.notation.writing.writer import Writer
from unifykit.problems import disagreement
from unifykit.terms import APPLY, Term, Var, subterms, variables

Value = TypeVar("Value")


class Worked(NamedTuple, Generic[Value]):
    """An answer, and where the working that leads to it goes wrong."""

    value: Value
    slip: Token | None = None


class TermKind(Kind[Worked[Term]]):
    expected: Term

    def read(self, tokens: Tokens) -> Worked[Term]:
        statement = self.statement_in(tokens)
        maths = statement.only(("terms", "equations"))
        *earlier, term = maths.terms or [
            side for b in maths.relations for side in (*b[:2], *b.updates)
        ]
        if len(maths.terms) > 1 or len(maths.relations) > 1:
            raise statement.two_answers(
                replace(maths, terms=(earlier[0],)), replace(maths, terms=(term,))
            )
        differs = any(link is not term and not self.is_label(link) for link in earlier)
        return Worked(term, maths.at if differs else statement.slip)

    def is_label(self, link: Term) -> bool:
        """Whether the start of a chain is the question's own term, or a name for the answer."""
        is_foreign = spine(link)[0].symbol not in self.context.symbols
        return is_foreign or link in self.givens().values()

    def reading(self, answer: Worked[Term]) -> str:
        return self.html(answer.value)

    def judge(self, answer: Worked[Term]) -> Verdict:
        return self.checked(self.judge_term(answer.value), answer.slip)

    def judge_term(self, answer: Term) -> Verdict:
        if answer is self.expected:
            return self.verdict("correct", 1.0)
        wrong = whole = answer
        for index in disagreement(answer, self.expected)[2]:
            is_head = whole.symbol == APPLY and index == 0  # `h g` in `h g y` is nobody's term.
            whole = whole.args[index]
            wrong = wrong if is_head else whole
        return self.verdict("wrong-term", term=wrong).showing(
            lambda: one_term(self.dialect, "yours", answer, first_against(answer, self.expected))
        )

    def model(self) -> str:
        return self.dialect.show(self.expected)


class SetKind(Kind[Worked[list[Term]]]):
    expected: list[Term]
    unasked: ClassVar[tuple[str, ...]] = ()  # The senses of what the set must not hold.

    def read(self, tokens: Tokens) -> Worked[list[Term]]:
        statement = self.statement_in(_spaced_as_listed(tokens, self))
        for sense in self.unasked:
            statement.set_aside(sense)
        if statement.says_none():
            return Worked([])
        maths = statement.only(("terms", "empty", "equations"))
        members = list(dict.fromkeys(_members(maths, statement)))
        return Worked(members, statement.slip or self.misquoted(statement, members))

    def misquoted(self, statement: Statement, members: list[Term]) -> Token | None:
        """Where a term is said to be in the question, and is not."""
        said = [m for clause in statement.clauses if not clause.negations for m in clause.maths]
        quoted = [(m.at, t) for m in said for t in m.terms if t.args and t not in members]
        parts = set(subterms(self.terms())) if quoted else set()
        functions = {spine(part)[0] for part in parts if part.args}
        return next((at for at, t in quoted if spine(t)[0] in functions and t not in parts), None)

    def reading(self, answer: Worked[list[Term]]) -> str:
        return self.set_of(answer.value, "html")

    def judge(self, answer: Worked[list[Term]]) -> Verdict:
        return self.checked(self.judge_set(answer.value), answer.slip)

    def judge_set(self, answer: list[Term]) -> Verdict:
        if extra := [term for term in answer if term not in self.expected]:
            return self.verdict(self.why_not(extra[0]), item=extra[0])
        if len(answer) < len(self.expected):
            score = 0.5 * len(answer) / len(self.expected)
            return self.verdict("missing-item", score, count=len(self.expected) - len(answer))
        return self.verdict("correct", 1.0)

    def why_not(self, item: Term) -> str:
        """The message on an item that does not belong."""
        if not isinstance(item, Var):
            return "extra-item_not-variable"
        return "extra-item_bound" if item in variables(*self.terms()) else "extra-item_absent"

    def model(self) -> str:
        return self.set_of(self.expected, "text")


def _spaced_as_listed(tokens: Tokens, kind: SetKind) -> Tokens:
    """`x y z` lists variables, and so does `var(t) = x, y`."""
    names = [token for token in tokens if token.kind != "space"]
    if len(names) > 2 and names[1].kind in ("colon", "equals"):
        names = names[2:] if "result" in kind.context.meaning(names[0]).senses else names
    if len(names) > 1 and all(map(kind.context.is_variable, names)):
        return [each for name in names for each in (name, name.but(kind="comma", text=","))]
    signs = [i for i, token in enumerate(tokens) if token.kind == "equals" and not token.depth]
    is_bare = len(signs) == 1 and not any(token.text in ("{", "∅") for token in tokens)
    return [
        t.but(kind="colon", text=":") if is_bare and t is tokens[signs[0]] else t for t in tokens
    ]


def _members(maths: Maths, statement: Statement) -> tuple[Term, ...]:
    if maths.relations:
        raise statement.no_answer()
    return maths.terms


class ChoiceKind(Kind[Worked[str]]):
    """`features` are the senses, broadest first, by which `described` tells the options apart."""

    options: ClassVar[tuple[str, ...]]
    features: ClassVar[tuple[str, ...]]
    accepted: tuple[str, ...]

    @abstractmethod
    def described(self, facts: dict[str, bool]) -> list[str]:
        """The options that are asserted."""

    @abstractmethod
    def refuted(self, answer: str) -> Verdict:
        """Why this option is not the right one."""

    def option_name(self, option: str) -> str:
        return self.dialect.say(f"choice.{self.name}.{option}")

    def choices(self) -> str:
        return " / ".join(map(self.option_name, self.options))

    def slip_in(self, statement: Statement) -> Token | None:
        """Where the argument for an option says what cannot be true."""
        return statement.slip

    def read(self, tokens: Tokens) -> Worked[str]:
        statement = Statement(tokens, self.context, is_strict=False)
        options = self.described(facts(statement, self.features))
        if len(options) > 1:
            raise statement.two_answers(*map(self.option_name, options[:2]))
        if not options:
            raise statement.no_answer()
        return Worked(options[0], self.slip_in(statement))

    def reading(self, answer: Worked[str]) -> str:
        return escape(self.option_name(answer.value))

    def judge(self, answer: Worked[str]) -> Verdict:
        if answer.value in self.accepted:
            return self.checked(self.verdict("correct", 1.0), answer.slip)
        return self.refuted(answer.value)

    def model(self) -> str:
        return self.option_name(self.accepted[0])

    def how(self) -> str:
        return self.dialect.say("how.choice", choices=self.choices())


class ClaimKind(Kind[Claim]):
    def read(self, tokens: Tokens) -> Claim:
        return read_claim(tokens, self.context)

    def reading(self, answer: Claim) -> str:
        sigma = answer.substitution
        return self.html(sigma) if sigma else self.no_such_thing()

    def no_such_thing(self) -> str:
        return Writer(self.dialect, "html").failure_word()
