"""The mathematics in an exercise's fields as one tree, and that tree as fields again.

The name of a field says what it holds, whatever the kind. Lists, equations and bindings are nodes
like any other, and a curried term is a head with its arguments, so one set of edits serves all.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from unifykit.calculi.robinson import expressions
from unifykit.marking.kinds.base import Kind
from unifykit.marking.kinds.holes import Holes
from unifykit.marking.kinds.resolving import Resolution
from unifykit.marking.kinds.syntax import Bracket, formula_and_latex, prefix_word
from unifykit.marking.mistakes import spine
from unifykit.notation.reading.bindings import read_bindings
from unifykit.notation.reading.equations import read_terms
from unifykit.notation.reading.tokens import tokenize
from unifykit.notation.writing.clauses import formula_text, write_rule_form
from unifykit.notation.writing.writer import Writer
from unifykit.terms import APPLY, Fn, Term, Var, applied, subterms

# No symbol that can be typed has a line break in it.
ROW, BAG, ATOMS, EQUATION, BINDING, NAMES, CALL = (
    f"\n{name}" for name in ("row", "bag", "atoms", "equation", "binding", "names", "call")
)
FRAME = (ROW, BAG, ATOMS, EQUATION, BINDING, NAMES)  # Only a bag's order means nothing.
Task = Kind[Any]


class Form(NamedTuple):
    read: Callable[[str, Task], Term]
    write: Callable[[Term, Writer], str]


def _read_problem(text: str, task: Task) -> Term:
    if isinstance(task, Holes):
        return Fn(BAG, [Fn(EQUATION, equation) for equation in task.problem])
    equations = task.dialect.problem(text).equations
    if any(token.kind == "equals" for token in tokenize(text, task.dialect)):
        return Fn(BAG, [Fn(EQUATION, equation) for equation in equations])
    return Fn(BAG, expressions(equations))


def _write_problem(tree: Term, writer: Writer) -> str:
    if all(part.symbol == EQUATION for part in tree.args):
        return writer.equations(_pairs(tree))
    return f"{{{_listed(tree, writer)}}}"


def _read_bindings(text: str, task: Task) -> Term:
    """They need not make a substitution."""
    bindings = read_bindings(tokenize(text, task.dialect), task.dialect)
    return Fn(BAG, [Fn(BINDING, binding[:2]) for binding in bindings])


def _write_bindings(tree: Term, writer: Writer) -> str:
    return writer.bindings(_pairs(tree)) if tree.args else "{}"


def _pairs(tree: Term) -> list[tuple[Term, Term]]:
    return [(pair.args[0], pair.args[1]) for pair in tree.args]


def _listed(tree: Term, writer: Writer) -> str:
    return writer.join(map(writer.term, tree.args))


def _one_a_line(form: Form) -> Form:
    return Form(
        lambda text, task: Fn(BAG, [form.read(x, task) for x in text.splitlines() if x.strip()]),
        lambda tree, writer: "\n".join(form.write(part, writer) for part in tree.args),
    )


def _atoms(heads: int) -> Form:
    def read(text: str, task: Task) -> Term:
        assert isinstance(task, Resolution)
        return Fn(ATOMS, task.atoms(text, heads))

    def write(tree: Term, writer: Writer) -> str:
        if not heads or len(tree.args) == 1:
            return _listed(tree, writer)
        return write_rule_form(tree.args[:1], tree.args[1:], writer)

    return Form(read, write)


def _read_word(_: str, task: Task) -> Term:
    assert isinstance(task, Bracket)
    return task.expected


def _signature(term: Term) -> str:
    symbols = {f"{t.symbol}/{len(t.args)}" for t in subterms([term]) if isinstance(t, Fn)}
    return ", ".join(sorted(symbols))


TERM = Form(lambda text, task: task.dialect.term(text), lambda tree, writer: writer.term(tree))
BINDINGS = Form(_read_bindings, _write_bindings)
FORMS = {
    **dict.fromkeys(("term", "step"), TERM),
    **dict.fromkeys(("substitution", "candidate", "first", "second"), BINDINGS),
    **dict.fromkeys(("general", "special", "mgu"), BINDINGS),
    "problem": Form(_read_problem, _write_problem),
    "terms": _one_a_line(TERM),
    "candidates": _one_a_line(BINDINGS),
    "goal": _atoms(heads=0),
    "clause": _atoms(heads=1),
    "word": Form(_read_word, prefix_word),
    "on": Form(
        lambda text, task: Fn(NAMES, read_terms(tokenize(text, task.dialect), task.dialect)),
        _listed,
    ),
    "formula": Form(
        lambda text, task: Fn(ATOMS, formula_and_latex(text, task.dialect)[:1]),
        lambda tree, writer: formula_text(tree.args[0], writer.dialect),
    ),
}


def varying(fields: Iterable[str]) -> list[str]:
    return sorted(FORMS.keys() & set(fields))


def tree_of(task: Task) -> Term:
    parts = [FORMS[key].read(task.fields[key], task) for key in varying(task.fields)]
    return _uncurried(Fn(ROW, parts))


def fields_of(tree: Term, like: Task) -> dict[str, str]:
    fields = {}
    for key, part in zip(varying(like.fields), tree.args, strict=True):
        if like.dialect.curried and key not in ("formula", "word"):
            part = _curried(part)
        fields[key] = FORMS[key].write(part, Writer(like.dialect))
        if key == "word":
            fields["signature"] = _signature(part)
    return fields


def _uncurried(term: Term) -> Term:
    if term.symbol != APPLY:
        return Fn(term.symbol, map(_uncurried, term.args)) if term.args else term
    head, given = spine(term)
    args = [_uncurried(arg) for arg in given]
    return Fn(CALL, [head, *args]) if isinstance(head, Var) else Fn(head.symbol, args)


def _curried(term: Term) -> Term:
    args = [_curried(arg) for arg in term.args]
    if term.symbol == CALL:
        return applied(args[0], args[1:], curried=True)
    if term.symbol in FRAME or not args:
        return Fn(term.symbol, args) if args else term
    return applied(Fn(term.symbol), args, curried=True)
