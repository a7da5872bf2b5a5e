"""Reading formulas, Prolog-style clauses and bracket-free prefix terms."""

import re
from collections.abc import Mapping
from functools import reduce

from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.equations import nonblank, read_terms
from unifykit.notation.reading.expressions import Grammar, Parser, leaf
from unifykit.notation.reading.tokens import Token, Tokens, error, outermost
from unifykit.terms import Fn, Term, Var

CONNECTIVES = {"↔": 1, "→": 2, "∨": 3, "∧": 4}
FORMULAS = Grammar(
    infix={**CONNECTIVES, "=": 6, "+": 7, "-": 7, "*": 8},
    prefix={"¬": 5, "∀": 5, "∃": 5},
    binders="∀∃",
    constants="⊥⊤",
    spellings={"->": "→", "⇒": "→", "<->": "↔", "~": "¬", "≐": "="},
)
IF = ("←", "<-", ":-")


def read_rule_form(tokens: Tokens, dialect: Conventions) -> tuple[list[Term], list[Term]] | None:
    """The heads and the body of `A ← B, C`, or None if there is no such arrow."""
    for arrow in outermost(tokens, ("arrow",)):
        if tokens[arrow].text in IF:
            return read_terms(tokens[:arrow], dialect), read_terms(tokens[arrow + 1 :], dialect)
    return None


def read_formula(tokens: Tokens, dialect: Conventions) -> Term:
    """Negation and quantifiers bind tightest. `A ← B, C` is ∀(A ∨ ¬B ∨ ¬C)."""
    tokens = nonblank(tokens, dialect)
    if (rule := read_rule_form(tokens, dialect)) and any(rule):
        literals = [*rule[0], *(Fn("¬", [atom]) for atom in rule[1])]
        return Fn("∀", [reduce(lambda left, right: Fn("∨", (left, right)), literals)])
    return Parser(tokens, dialect, FORMULAS).parse()


def read_prefix(tokens: Tokens, arities: Mapping[str, int], dialect: Conventions) -> Term:
    """`f g x a`, or `fgxa` if the names have one letter. Undeclared names take no arguments."""
    symbols = [part for token in nonblank(tokens, dialect) for part in _letters(token, arities)]
    opened: list[tuple[Token, list[Term]]] = []
    for position, token in enumerate(symbols):
        if token.kind not in ("name", "number") and token.text not in arities:
            raise error(dialect, token, "unexpected")
        opened.append((token, []))
        while len(opened[-1][1]) == arities.get(leaf(opened[-1][0], dialect).symbol, 0):
            head, args = opened.pop()
            term = leaf(head, dialect)
            term = term if isinstance(term, Var) else Fn(term.symbol, args)
            if not opened:
                if position + 1 < len(symbols):
                    raise error(dialect, symbols[position + 1], "left-over")
                return term
            opened[-1][1].append(term)
    raise error(dialect, opened[-1][0], "too-few-arguments")


def _letters(token: Token, arities: Mapping[str, int]) -> list[Token]:
    if token.text in arities or token.kind != "name":
        return [token] if token.kind != "newline" else []
    found = re.finditer(r".(?:_?\d+|_\{\d+\})?'*", token.text)
    return [token.but(text=name[0], column=token.column + name.start()) for name in found]
