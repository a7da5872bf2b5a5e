"""Exercises on the syntax of terms and formulas."""

from itertools import pairwise

from unifykit.formulas import clause_kind, free_variables
from unifykit.marking.kinds.base import ExerciseError, Givens
from unifykit.marking.kinds.shapes import ChoiceKind, SetKind, TermKind, Worked
from unifykit.marking.pictures import among, one_term
from unifykit.marking.verdicts import Verdict
from unifykit.notation.dialects import Dialect
from unifykit.notation.reading.figures import figures, links
from unifykit.notation.reading.logic import (
    read_formula,
    read_prefix,
    read_rule_form,
)
from unifykit.notation.reading.statements import Statement
from unifykit.notation.reading.tokens import Token, Tokens, error, tokenize
from unifykit.notation.writing.clauses import prefix_symbols, write_formula, write_rule_form
from unifykit.notation.writing.writer import Writer
from unifykit.terms import Term, subterms, variables


def formula_and_latex(text: str, dialect: Dialect) -> tuple[Term, str]:
    tokens, writer = tokenize(text, dialect), Writer(dialect, "latex")
    formula, rule = read_formula(tokens, dialect), read_rule_form(tokens, dialect)
    return formula, write_rule_form(*rule, writer) if rule else write_formula(formula, writer)


def prefix_word(term: Term, writer: Writer) -> str:
    names = (writer.face.name(part.symbol, False) for part in prefix_symbols(term))
    return writer.face.sign(" ").join(names)


class Variables(SetKind):
    name = "variables"
    unasked = ("constant",)
    required = ("term",)

    def prepare(self) -> None:
        self.term = self.field("term", self.dialect.term)
        self.expected = [*variables(self.term)]

    def givens(self) -> Givens:
        return {"t": self.term}

    def judge_set(self, answer: list[Term]) -> Verdict:
        verdict = super().judge_set(answer)
        if verdict.code != "missing-item":
            return verdict
        unlisted = among({*self.expected} - {*answer})
        return verdict.showing(lambda: one_term(self.dialect, "unlisted", self.term, unlisted))

    def statement(self) -> str:
        return self.ask(term=self.term)


class FreeVariables(SetKind):
    name = "free-variables"
    unasked = ("constant", "bound")
    required = ("formula",)

    def prepare(self) -> None:
        formula, self.shown = self.field("formula", lambda t: formula_and_latex(t, self.dialect))
        free = free_variables(formula)
        self.expected = [x for x in variables(formula) if x in free]
        self.formula = formula

    def givens(self) -> Givens:
        return {"formula": self.formula}

    def statement(self) -> str:
        return self.ask(formula=self.shown)


class Clause(ChoiceKind):
    name = "clause"
    required = ("formula",)
    options = ("definite", "goal", "clause", "none")
    features = ("clause", "other", "definite", "goal")

    def prepare(self) -> None:
        formula, self.shown = self.field("formula", lambda t: formula_and_latex(t, self.dialect))
        self.accepted, self.formula = (clause_kind(formula),), formula

    def refuted(self, answer: str) -> Verdict:
        free = free_variables(self.formula)
        for x in filter(free.__contains__, variables(self.formula)):
            return self.verdict("wrong-choice_free", variable=x)
        return self.verdict(f"wrong-choice_{self.accepted[0]}")

    def slip_in(self, statement: Statement) -> Token | None:
        """A definite clause has one positive literal, and a goal has none."""
        for clause in statement.clauses:
            if "positive" in clause.senses and len(clause.negations) < 2:
                is_denied = bool(clause.negations)
                if "several" in clause.senses:
                    is_wrong = not is_denied and self.accepted[0] in ("definite", "goal")
                else:
                    is_wrong = is_denied and self.accepted[0] == "definite"
                if is_wrong and "negative" not in clause.senses:
                    return clause.parts[0].token
        return statement.slip or self.missing_sign(statement)

    def missing_sign(self, statement: Statement) -> Token | None:
        """Where the formula is said to contain a connective or quantifier that it lacks."""
        lacked = {*"∀∃∧∨"} - {part.symbol for part in subterms([self.formula])}
        ends = [c.parts[-1] for c in statement.clauses if not c.negations]
        verbs = [part.token for part in ends if part.means("inside")]
        signs = (sign for verb, sign in pairwise(statement.tokens) if verb in verbs)
        return next((sign for sign in signs if sign.text in lacked), None)

    def described(self, facts: dict[str, bool]) -> list[str]:
        named = [option for option in ("definite", "goal") if facts.get(option)]
        if facts.get("clause", facts.get("")) is False:
            return ["none", *named]
        return named or (["clause"] if facts.get("clause") or facts.get("other") else [])

    def statement(self) -> str:
        return self.ask(formula=self.shown)


class Prefix(TermKind):
    """Write a term without brackets."""

    name = "prefix"
    required = ("term",)

    def prepare(self) -> None:
        self.expected = self.field("term", self.dialect.term)
        heads = {(part.symbol, len(part.args)) for part in subterms([self.expected])}
        self.arities = dict(heads)
        if len(self.arities) < len(heads) or self.dialect.curried:
            raise ExerciseError("term: in prefix form each name must have one arity", "term")

    def givens(self) -> Givens:
        return {"t": self.expected}

    def read(self, tokens: Tokens) -> Worked[Term]:
        letters = {letter for symbol in self.arities for letter in symbol} | set("_{}")
        runs = figures(
            tokens,
            self.context,
            lambda token: (
                set(token.text) <= letters
                and (len(token.text) > 2 or len(tokens) == 1 or token.text in self.arities)
            ),
        )
        runs = [
            run for run in runs[:-1] if not any(t.kind == "open" for t in run) and len(run) > 1
        ] + runs[-1:]
        if len(runs) != 1:
            raise error(self.dialect, tokens[0], "no-answer")
        return Worked(read_prefix(links(runs[0])[-1], self.arities, self.dialect))

    def reading(self, answer: Worked[Term]) -> str:
        writer = Writer(self.dialect, "html")
        return writer.face.maths(prefix_word(answer.value, writer))

    def model(self) -> str:
        return prefix_word(self.expected, Writer(self.dialect))

    def statement(self) -> str:
        return self.ask(term=self.expected)


class Bracket(TermKind):
    """Put the brackets back into a prefix term."""

    name = "bracket"
    required = ("word", "signature")

    def prepare(self) -> None:
        self.arities = self.field("signature", self.read_signature)
        self.expected = self.field(
            "word",
            lambda text: read_prefix(tokenize(text, self.dialect), self.arities, self.dialect),
        )

    def terms(self) -> list[Term]:
        return [self.expected]

    def read_signature(self, text: str) -> dict[str, int]:
        entries = [entry.strip().rpartition("/") for entry in text.split(",")]
        if not all(name and arity.isdecimal() for name, _, arity in entries):
            raise ValueError("write it like f/2, g/1, a/0")
        if variable := next((n for n, _, _ in entries if self.dialect.is_variable(n)), None):
            raise ValueError(f"{variable} is a variable")
        return {name.strip(): int(arity) for name, _, arity in entries}

    def statement(self) -> str:
        writer = Writer(self.dialect, "latex")
        arities = (f"{writer.face.name(name, False)}/{n}" for name, n in self.arities.items())
        return self.ask(word=prefix_word(self.expected, writer), signature=writer.join(arities))
