"""Reading a derivation typed as a table: one line a row, ` | ` between columns.

Whatever the layout, each `Row` that comes out carries the label of the step that gave it.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

from unifykit.calculi.rules import Calculus, State
from unifykit.notation.bindings import read_bindings, read_substitution
from unifykit.notation.conventions import Conventions
from unifykit.notation.grid import cells_of, is_dash, joined, lines_of, without_margins
from unifykit.notation.labels import Label, is_heading, read_binding_label, read_rule
from unifykit.notation.reading import after_name, read_equations, read_terms, unwrapped
from unifykit.notation.tables import header, rule_name
from unifykit.notation.tokens import ReadError, Tokens, cut, error, is_group, outermost
from unifykit.notation.words import claims_failure, is_empty_sign
from unifykit.notation.writing import Writer
from unifykit.terms import Term

MOST_LINES = 200
MOST_EQUATIONS = 50


@dataclass(frozen=True)
class Row:
    line: int
    state: State | None  # None is failure.
    label: Label | None = None


@dataclass(frozen=True)
class Table:
    rows: tuple[Row, ...]
    conclusion: Tokens = ()
    pending: Label | None = None  # A step announced on the last row and not carried out.


@dataclass(frozen=True)
class TableReader:
    dialect: Conventions
    calculus: Calculus
    semicolon_columns: bool = False  # Whether `P; Q` is two columns.
    long_form: bool = False  # Whether Robinson's third column holds σᵢ, not the next binding.

    def read(self, tokens: Tokens) -> Table:
        lines = [line for line in lines_of(tokens) if not self.is_decoration(line)]
        if len(lines) > MOST_LINES:
            raise error(self.dialect, lines[MOST_LINES][0], "too-many-lines", limit=MOST_LINES)
        end = self.start_of_conclusion(lines)
        rows = [self.row(line) for line in lines[:end]]
        conclusion = joined(lines[end:])
        if self.calculus.layout == "rule-first" or self.long_form:
            return Table(tuple(rows), conclusion)
        labels = [None, *(row.label for row in rows)]
        shifted: list[Row] = []
        for row, label in zip([*rows, None], labels, strict=True):
            if label and label.fails:
                shifted.append(Row(label.line, None, label))
                label = None
            if row and row.state:
                shifted.append(replace(row, label=label))
        return Table(tuple(shifted), conclusion, label)

    def is_decoration(self, line: Tokens) -> bool:
        """A heading such as `S | R`, or a ruled line."""
        is_ruled = all(token.text in ("-", "|", ":", ":-", "+", "=", "==") for token in line)
        cells = [cell for cell in cells_of(line) if cell]
        return is_ruled or not cells or is_heading(cells, self.calculus, self.dialect)

    def start_of_conclusion(self, lines: list[Tokens]) -> int:
        end = len(lines)
        while end and len(cells_of(lines[end - 1])) == 1:
            end -= 1
        if end == len(lines):
            return end
        earliest = [end] if not self.rule(lines[end]) else []
        for start in (*earliest, len(lines) - 1):
            with suppress(ReadError):
                self.check_conclusion(joined(lines[start:]))
                return start
        if end or len(lines) == 1:
            try:
                self.row(lines[-1])
            except ReadError:
                self.check_conclusion(joined(lines[end:]))
        return len(lines)

    def check_conclusion(self, tokens: Tokens) -> None:
        label = self.rule(tokens)
        if (label and label.fails) or claims_failure(tokens, self.dialect):
            return
        try:
            read_substitution(tokens, self.dialect)
        except ReadError:
            with suppress(ReadError):
                read_substitution(tokens, self.dialect, reverse=True)
                return
            raise

    def rule(self, cell: Tokens) -> Label | None:
        return read_rule(cell, self.calculus, self.dialect)

    def row(self, line: Tokens) -> Row:
        cells = cells_of(line)
        row = (
            self.terms_row(cells, line)
            if self.calculus.layout == "terms"
            else self.rule_row(cells, line)
        )
        if row.state and max(len(row.state.equations), len(row.state.solved)) > MOST_EQUATIONS:
            raise error(self.dialect, line[0], "too-many-equations", limit=MOST_EQUATIONS)
        return row

    def terms_row(self, cells: list[Tokens], line: Tokens) -> Row:
        cells = without_margins(cells, 3)
        if len(cells) not in (2, 3) or not cells[0] or not cells[1]:
            raise self.wrong_columns(line)
        a, b = (self.terms(cell) for cell in cells[:2])
        if len(a) != len(b):
            raise self.wrong_columns(line)
        label = read_binding_label(cells[2], self.calculus, self.dialect) if cells[2:] else None
        return Row(line[0].line, State(tuple(zip(a, b, strict=True))), label)

    def terms(self, cell: Tokens) -> list[Term]:
        # The long form writes A₁ = p(a, x).
        cell = after_name(cell)
        return [] if cell[0].kind == "empty" and len(cell) == 1 else read_terms(cell, self.dialect)

    def rule_row(self, cells: list[Tokens], line: Tokens) -> Row:
        label, cells = self.take_label(without_margins(cells, 3))
        if len(cells) == 1:
            cells = self.columns_within(cells[0])
        filled = [cell for cell in cells if cell]
        if (label and label.fails and not filled) or self.is_failure(filled):
            return Row(line[0].line, None, label)
        if len(cells) > 2 or not filled:
            raise self.wrong_columns(line)
        if self.calculus.layout == "solved-first":
            solved, unsolved = [(), *cells][-2:]
        else:
            unsolved, solved = [*cells, ()][:2]
        bindings = read_bindings(solved, self.dialect) if not is_dash(solved) else []
        if chain := next((binding for binding in bindings if binding.updates), None):
            raise error(self.dialect, chain.sign, "two-signs")
        equations = read_equations(unsolved, self.dialect) if not is_dash(unsolved) else []
        state = State(tuple(equations), tuple((b.left, b.right) for b in bindings))
        return Row(line[0].line, state, label)

    def is_failure(self, cells: list[Tokens]) -> bool:
        return (
            bool(cells)
            and claims_failure(cells[0], self.dialect)
            and not (outermost(cells[0], ("equals",)) and not outermost(cells[0], ("colon",)))
        )

    def take_label(self, cells: list[Tokens]) -> tuple[Label | None, list[Tokens]]:
        """The rule's name and the other cells. It may stand at either end, or before a colon."""
        own, other = (0, -1) if self.calculus.layout == "rule-first" else (-1, 0)
        for side in (own, other):
            if label := self.rule(cells[side]):
                return (label if label.rules else None), (cells[:-1] if side else cells[1:])
        for colon in outermost(cells[0], ("colon", "arrow"))[:1]:
            if label := self.rule(cells[0][:colon]):
                return (label if label.rules else None), [cells[0][colon + 1 :], *cells[1:]]
        cell = cells[own]
        if len(cells) > 1 and not cell and (len(cells) == 3 or own == 0):
            return None, cells[:-1] if own else cells[1:]
        is_words = cell and not any(t.kind in ("equals", "arrow", "slash") for t in cell)
        if (
            len(cells) > 1
            and is_words
            and not is_empty_sign(cell, self.dialect)
            and not is_dash(cell)
        ):
            names = ", ".join(
                rule_name(r.name, self.calculus, self.dialect) for r in self.calculus.rules
            )
            raise error(self.dialect, cell[0], "unknown-rule", rules=names)
        if len(cells) == 3 and is_dash(cell):
            return None, cells[:-1] if own else cells[1:]
        return None, cells

    def columns_within(self, cell: Tokens) -> list[Tokens]:
        """The two parts of `(E, S)` or `P; Q`."""
        if is_group(cell, "(⟨"):
            parts = cut(cell[1:-1], outermost(cell[1:-1], ("comma", "semicolon")))
            if len(parts) == 2 and all(self.is_set(part) for part in parts):
                return parts
        if self.semicolon_columns:
            cell = unwrapped(cell, ("semicolon",)) if is_group(cell, "(⟨") else cell
            return cut(cell, outermost(cell, ("semicolon",))[:1])
        return [cell]

    def is_set(self, tokens: Tokens) -> bool:
        return is_group(tokens, "{[") or is_empty_sign(tokens, self.dialect)

    def wrong_columns(self, line: Tokens) -> ReadError:
        layout = " | ".join(header(self.calculus, Writer(self.dialect)))
        return error(self.dialect, line[0], "columns", layout=layout)


def read_tables(tokens: Tokens, dialect: Conventions, calculus: Calculus) -> list[Table]:
    """Every way in which the text reads as a derivation. The student gets the best of them."""
    readers = [TableReader(dialect, calculus)]
    if calculus.layout == "terms":
        readers.append(TableReader(dialect, calculus, long_form=True))
    elif any(token.kind == "semicolon" for token in tokens):
        readers.append(TableReader(dialect, calculus, semicolon_columns=True))
    tables, errors = [], []
    for reader in readers:
        try:
            tables.append(reader.read(tokens))
        except ReadError as fault:
            errors.append(fault)
    if not tables:
        raise max(errors, key=lambda fault: fault.line or 0)
    return tables
