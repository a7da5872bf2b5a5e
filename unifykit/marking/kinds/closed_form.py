"""The size of xₙ as a formula in n, read by our own grammar and compared by SymPy.

`simplify` can run for ever, so we do without it. The formulas allowed are quotients of sums of
terms nᵏ·cⁿ. Such a sum with m terms obeys a linear recurrence of order m, so if it is zero at m
consecutive values it is zero for all. Exact comparison at finitely many n is therefore a proof.
"""

import operator
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

from unifykit.marking.kinds.base import ExerciseError, Givens, Kind
from unifykit.marking.kinds.measuring import term_measure
from unifykit.marking.verdicts import Verdict
from unifykit.notation.dialects import dialect
from unifykit.notation.reading.expressions import ARITHMETIC, Grammar, Parser
from unifykit.notation.reading.figures import figures, links
from unifykit.notation.reading.tokens import Token, Tokens, error
from unifykit.notation.writing.writer import Writer
from unifykit.substitutions import Substitution
from unifykit.terms import Term, Var, fold, variables

MOST_TOKENS, MOST_TERMS, MOST_BITS, HIGHEST_POWER = 120, 200, 4_000, 8
GRAMMAR = Grammar(
    ARITHMETIC, {"-": 7}, juxtaposition="*", spellings={"**": "^", "{": "(", "[": "(", "÷": "/"}
)
OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class TooComplex(Exception):
    pass


class Shape(NamedTuple):
    """Bounds on the terms above and below the line, and the degree (inf if not a polynomial)."""

    above: int = 1
    below: int = 1
    degree: float = 0


def shape(term: Term, parts: list[Shape]) -> Shape:
    if term.symbol == "n":
        return Shape(2, 1, 1)
    if not any(part.degree for part in parts):
        return Shape()
    if len(parts) == 1:
        return parts[0]
    (a, b, left), (c, d, right) = parts
    match term.symbol:
        case "+" | "-":
            return Shape(a * d + c * b, b * d, max(left, right))
        case "*":
            return Shape(a * c, b * d, left + right)
        case "/":
            return Shape(a * d, b * c, inf if right else left)
        case "^" if not left and right == 1:
            return Shape(1, 1, inf)
        case "^" if not right and abs(power := value(term.args[1], 0) or 1) <= HIGHEST_POWER:
            terms = min(max(a, b) ** abs(int(power)), MOST_TERMS + 1)
            return Shape(terms, terms if power < 0 or b > 1 else 1, inf)
    raise TooComplex


def value(formula: Term, n: int) -> Any:
    """An exact SymPy rational, or None after a division by zero."""
    from sympy import Rational  # Imported here, since it takes longer than all of unifykit.

    def bits(number: Any) -> int:
        return int(max(number.p.bit_length(), number.q.bit_length()))

    def evaluate(term: Term, args: list[Any]) -> Any:
        if not args:
            whole, _, decimals = term.symbol.partition(".")
            return (
                Rational(n)
                if whole == "n"
                else Rational(int(whole + decimals), 10 ** len(decimals))
            )
        if any(arg is None for arg in args):
            return None
        if len(args) == 1:
            return -args[0]
        if term.symbol == "^":
            if not args[1].is_Integer or bits(args[0]) * abs(args[1]) > MOST_BITS:
                raise TooComplex
            result = args[0] ** args[1]
        else:
            result = OPERATIONS[term.symbol](*args)
        if result.is_Rational and bits(result) > MOST_BITS:
            raise TooComplex
        return result if result.is_Rational else None

    return fold([formula], evaluate)[0]


def without_fractions(tokens: Tokens) -> Tokens:
    r"""\frac{a}{b} as (a)/(b), the whole in brackets."""
    plain: list[Token] = []
    waiting: list[tuple[int, str]] = []  # The depth of an open fraction, and what ends its part.
    for token in tokens:
        if token.text in ("frac", "dfrac", "tfrac") and plain and plain[-1].text == "\\":
            plain[-1] = token.but(kind="open", text="(")
            waiting += [(token.depth, ")"), (token.depth, "/")]
            continue
        is_part_due = waiting and waiting[-1][0] == token.depth and token.text != "}"
        if is_part_due and token.text != "{" and token.kind != "newline":
            return tokens  # With anything between its parts, the brackets would not pair up.
        plain.append(token)
        if token.text == "}" and waiting and waiting[-1][0] == token.depth:
            sign = waiting.pop()[1]
            plain.append(token.but(kind="slash" if sign == "/" else "close", text=sign))
    return tokens if waiting else plain


def with_decimal_points(tokens: Tokens) -> Tokens:
    """1,5 is 1.5 in four of the five languages."""
    plain: list[Token] = []
    for token in tokens:
        plain.append(token)
        whole, comma, decimals = plain[-3:] if len(plain) > 2 else [token] * 3
        is_number = whole.text.isdecimal() and comma.text == "," and decimals.text.isdecimal()
        if is_number and whole.touches(comma) and comma.touches(decimals):
            plain[-3:] = [whole.but(text=f"{whole.text}.{decimals.text}")]
    return plain


class Formula(NamedTuple):
    term: Term
    values: list[Any]  # For n = 0, 1 and so on, as far as is needed for a proof.
    at: Token


class ClosedForm(Kind[list[Formula]]):
    """`step` has one variable: x₀ is that variable, and xₙ is `step` with xₙ₋₁ put for it."""

    name = "closed-form"
    required = ("step",)
    optional = ("measure",)

    def prepare(self) -> None:
        self.step = self.field("step", self.dialect.term)
        measure = self.field("measure", term_measure, "size")
        if len(found := variables(self.step)) != 1 or not self.step.args:
            raise ExerciseError("step: give a term with one variable, like f(x, x)", "step")
        self.x = found[0]
        second = Substitution({self.x: self.step})(self.step)
        self.sizes = [measure(term) for term in (self.x, self.step, second)]
        if self.sizes[0] == self.sizes[1]:
            raise ExerciseError("step: the terms do not grow", "step")

    @cached_property
    def solution(self) -> Any:
        """Each step adds `copies` times what the last one added: a geometric sum."""
        from sympy import Symbol, expand

        n = Symbol("n")
        zeroth, first, second = self.sizes
        copies = (second - first) // (first - zeroth)
        steps = n if copies == 1 else (copies**n - 1) / (copies - 1)
        return expand(zeroth + (first - zeroth) * steps)

    def givens(self) -> Givens:
        return {"step": self.step}

    def read(self, tokens: Tokens) -> list[Formula]:
        """The links of a chain that are formulas in n. The answer is the last."""
        plain = with_decimal_points(without_fractions([t for t in tokens if t.kind != "space"]))
        runs = figures(plain, self.context, lambda token: token.text == "n")
        runs = [run for run in runs if self.is_formula(links(run)[-1])] or runs[-1:]
        if len(runs) != 1:
            raise error(self.dialect, tokens[0], "no-answer")
        *working, last = links(runs[0])
        return [self.formula(link) for link in (*filter(self.is_formula, working[-5:]), last)]

    def is_formula(self, tokens: Tokens) -> bool:
        """Not a name such as s(n), a recurrence, a sum with dots, or "n ≥ 0"."""
        is_plain = all(
            token.kind in ("number", "open", "close", "newline")
            or token.text in (*ARITHMETIC, "n", "**", "÷")
            for token in tokens
        )
        return is_plain and any(token.kind == "number" for token in tokens)

    def formula(self, tokens: Tokens) -> Formula:
        for token in tokens:
            if token.kind in ("name", "quoted") and token.text != "n":
                raise error(self.dialect, token, "only-n")
        try:
            if len(tokens) > MOST_TOKENS or any(len(token.text) > 30 for token in tokens):
                raise TooComplex
            formula = Parser(tokens, dialect("en", language=self.dialect.language), GRAMMAR).parse()
            above, below, _ = fold([formula], shape)[0]
            if (terms := above + 2 * below) > MOST_TERMS:  # The true size has two terms.
                raise TooComplex
            return Formula(formula, [value(formula, n) for n in range(terms + 1)], tokens[0])
        except TooComplex:
            raise error(self.dialect, tokens[0], "too-complex") from None

    def reading(self, answer: list[Formula]) -> str:
        writer = Writer(dialect("prolog"), "html")  # The one dialect with infix /.
        return writer.face.maths(writer.term(answer[-1].term))

    def judge(self, answer: list[Formula]) -> Verdict:
        slips = (link.at for link in answer[:-1] if self.judge_formula(link).score < 1)
        return self.checked(self.judge_formula(answer[-1]), next(slips, None))

    def judge_formula(self, formula: Formula) -> Verdict:
        (symbol,) = self.solution.free_symbols
        for n, got in enumerate(formula.values):
            if got != (wanted := self.solution.subs(symbol, n)):
                written = "?" if got is None else str(got)[:40]
                return self.verdict("wrong-formula", n=n, got=written, wanted=wanted)
        return self.verdict("correct", 1.0)

    def model(self) -> str:
        from sympy import powsimp, together

        return str(powsimp(together(self.solution))).replace("**", "^")

    def statement(self) -> str:
        x = self.latex(self.x)
        writer = Writer(self.dialect, "latex")
        marked = Substitution({self.x: Var("previous")})(self.step)
        step = writer.term(marked).replace(writer.term(Var("previous")), "t_{n-1}")
        return self.ask("_nF" if self.fields.get("measure") == "nF" else "", first=x, step=step)
