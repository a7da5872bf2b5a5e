"""Terms and substitutions as SymPy expressions, with nothing simplified or reordered."""

from functools import reduce
from typing import Any

from unifykit.notation.dialects import Dialect
from unifykit.notation.dialects import dialect as dialect_named
from unifykit.substitutions import Substitution
from unifykit.terms import Fn, Term, Var, fold


def to_sympy(thing: Term | Substitution) -> Any:
    """An unevaluated expression, or for a substitution a dict that `subs` takes."""
    import sympy  # Imported here, since it takes longer than all of unifykit.

    operators = {"+": sympy.Add, "*": sympy.Mul, "^": sympy.Pow}

    def convert(term: Term, args: list[Any]) -> Any:
        if len(args) == 2 and term.symbol in operators:
            return operators[term.symbol](*args, evaluate=False)
        if args:  # `-` too, as SymPy has no subtraction but only x + (-1)*y.
            return sympy.Function(term.symbol)(*args)
        is_numeral = term.symbol.isdecimal() and len(term.symbol) < 1000
        if is_numeral and str(int(term.symbol)) == term.symbol:
            return sympy.Integer(int(term.symbol))
        return sympy.Symbol(term.symbol)

    if isinstance(thing, Substitution):
        converted = fold([*thing, *thing.values()], convert)
        return dict(zip(converted[: len(thing)], converted[len(thing) :], strict=True))
    if not isinstance(thing, Term):
        raise TypeError("to_sympy takes a term or a substitution.")
    return fold([thing], convert)[0]


def from_sympy(thing: Any, dialect: str | Dialect = "en") -> Term | Substitution:
    """An expression as a term, or a dict as a substitution. The dialect tells the variables."""
    notation = dialect_named(dialect) if isinstance(dialect, str) else dialect
    if not isinstance(thing, dict):
        return _terms([thing], notation)[0]
    terms: list[Any] = _terms([*thing, *thing.values()], notation)
    return Substitution(zip(terms[: len(thing)], terms[len(thing) :], strict=True), notation)


def _terms(roots: list[Any], dialect: Dialect) -> list[Term]:
    import sympy

    roots = [sympy.Integer(root) if type(root) is int else root for root in roots]
    built: dict[int, Term] = {}
    pending = list(roots)
    while pending:
        node = pending[-1]
        if not isinstance(node, sympy.Basic):
            raise TypeError(f"from_sympy takes SymPy expressions, not {type(node).__name__}.")
        if id(node) in built:
            pending.pop()
        elif waiting := [arg for arg in node.args if id(arg) not in built]:
            pending += waiting
        else:
            built[id(node)] = _term(node, [built[id(arg)] for arg in node.args], dialect)
    return [built[id(root)] for root in roots]


def _term(node: Any, args: list[Term], dialect: Dialect) -> Term:
    if node.is_Symbol:
        return Var(node.name) if dialect.is_variable(node.name) else Fn(node.name)
    if node.is_Rational:
        numerator = dialect.term(str(node.p)) if not dialect.curried else Fn(str(node.p))
        return numerator if node.q == 1 else Fn("/", (numerator, Fn(str(node.q))))
    if node.is_Add or node.is_Mul or node.is_Pow:
        symbol = "+" if node.is_Add else "*" if node.is_Mul else "^"
        return reduce(lambda left, right: Fn(symbol, (left, right)), args)
    return Fn(node.func.__name__ if args else str(node), args)
