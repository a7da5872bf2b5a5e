"""Writing formulas, Prolog-style clauses and bracket-free prefix terms."""

from collections.abc import Sequence
from dataclasses import replace

from unifykit.formulas import LOGICAL, QUANTIFIERS
from unifykit.notation.conventions import Conventions
from unifykit.notation.reading.logic import CONNECTIVES
from unifykit.notation.writing.writer import Writer
from unifykit.terms import Term, fold


def write_formula(formula: Term, writer: Writer) -> str:
    sign = writer.face.sign

    def write(part: Term, below: list[str]) -> str:
        if part.symbol not in LOGICAL or not part.args:
            return writer.term(part)
        inner = [
            f"({text})" if arg.symbol in (*CONNECTIVES, "=") else text
            for arg, text in zip(part.args, below, strict=True)
        ]
        if part.symbol in QUANTIFIERS and len(inner) == 1:
            return f"{sign(part.symbol)}({below[0]})"
        if part.symbol in (*QUANTIFIERS, "¬"):
            return sign(part.symbol) + sign(" ").join(inner)
        if part.symbol in "∨∧" and part.args[0].symbol == part.symbol:
            inner[0] = below[0]
        return sign(f" {part.symbol} ").join(inner)

    return fold([formula], write)[0]


def formula_text(formula: Term, dialect: Conventions) -> str:
    """As it is typed, which in no dialect is curried."""
    return write_formula(formula, Writer(replace(dialect, curried=False)))


def write_rule_form(heads: Sequence[Term], body: Sequence[Term], writer: Writer) -> str:
    left, right = (writer.join(writer.term(atom) for atom in atoms) for atoms in (heads, body))
    return f"{left}{writer.face.sign(' ← ')}{right}".strip()


def prefix_symbols(term: Term) -> list[Term]:
    """The subterms in the order in which their symbols are written."""
    written, pending = [], [term]
    while pending:
        written.append(pending.pop())
        pending += reversed(written[-1].args)
    return written
