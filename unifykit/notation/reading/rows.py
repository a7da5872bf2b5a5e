"""Cutting a derivation into rows: a line of a table, a link of a chain, or a sentence."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from unifykit.calculi.rules import FAILING
from unifykit.notation.reading.context import Context
from unifykit.notation.reading.parts import COLUMN_MARKS, Part, as_term
from unifykit.notation.reading.words import Meaning, failing_senses

Row = list[Part]
BULLETS = ("-", "*", "•", "□", ">", "+")
STATE_SHAPES = ("equations", "empty")


def lines_of(parts: Sequence[Part], context: Context) -> list[Row]:
    """Without ruled lines, headings of columns, and the bars at the ends of a Markdown table."""
    lines: list[Row] = []
    has_columns = False
    for is_break, group in groupby(parts, lambda part: part.kind == "newline"):
        line = [] if is_break else list(group)
        if not any(part.kind in ("word", "maths", "number", "fault") for part in line):
            continue
        if len(line) > 2 and line[0].kind == line[-1].kind == "bar":
            line = line[1:-1]
        while line[0].kind in BULLETS and line[1].kind not in COLUMN_MARKS:
            line = line[1:]
        line = _without_letter(line)
        if lines and _completes(lines[-1], line, context):
            lines[-1] += [Part("bar", line[0].token), *line]
        elif not _is_heading(line, context, is_first=not has_columns):
            lines.append(line)
            has_columns = has_columns or any(part.kind in COLUMN_MARKS for part in line)
    return lines


def _without_letter(line: Row) -> Row:
    """Without a (b) or b) that only counts the line."""
    terms, at = line[0].maths.terms if line[0].maths else (), line[0].token
    if len(terms) != 1 or terms[0].args or len(terms[0].symbol) != 1 or len(line) < 2:
        return line
    if line[1].token.text == ")" and line[1].kind == "stop":
        return line[2:] or line
    is_label = at.text == "(" and line[1].kind not in COLUMN_MARKS
    return line[1:] if is_label else line


def _is_heading(line: Row, context: Context, is_first: bool) -> bool:
    """Whether a line has columns, and in them nothing but words and names such as σ or W_k."""
    for n, part in enumerate(line):
        if part.kind == "fault" or part.means("failure", "no", *FAILING):
            return False
        if part.kind == "number" and not (is_first and n and _is_title(line[n - 1], line)):
            return False
        if (maths := part.maths) and maths.is_literal and maths.shape != "unknown":
            is_own = any(term.args or term.symbol in context.symbols for term in maths.terms)
            if is_own or maths.shape != "terms":
                return False
    cells = [is_mark for is_mark, _ in groupby(line, lambda part: part.kind in COLUMN_MARKS)]
    names_rule = any(part.meaning.rules and not part.means("plain") for part in line)
    has_other_word = any(part.kind == "word" and not part.meaning.rules for part in line)
    return cells.count(False) > 1 and (not names_rule or (is_first and has_other_word))


def _is_title(word: Part, line: Row) -> bool:
    """Whether a number after this word tells two columns apart: Term 1, Term 2."""
    alike = [part for part in line if part.token.text == word.token.text]
    return word.kind == "word" and len(alike) > 1 and not word.means("the-rule")


def _completes(line: Row, following: Row, context: Context) -> bool:
    """Whether `Q = …` or `solved: …`, on a line of its own, belongs to the line above."""
    if context.calculus.solved != "apart":
        return False
    groups = [[part.maths for part in each if part.maths] for each in (line, following)]
    if len(groups[0]) != 1 or len(groups[1]) != 1:
        return False
    (first,), (second,) = groups
    parts = [*line, *following]
    is_headed = all(any(part.kind == "colon" for part in each) for each in (line, following))
    if is_headed and sum(part.means("solved") for part in parts) == 1:
        return not any(part.meaning.rules or part.means("mgu", "failure") for part in parts) and (
            not any(part.means("result") and not part.means("solved") for part in parts)
        )
    is_other_name = first.name and second.name and first.name[0] != second.name[0]
    return bool(is_other_name) and not any(part.kind == "word" for part in following)


def is_numbered(lines: Sequence[Row]) -> bool:
    """Whether the numbers that start the lines count upwards."""
    numbers = [number.token.text for line in lines if (number := _leading_number(line))]
    if not numbers or not all(number.isdecimal() and len(number) < 4 for number in numbers):
        return False
    return all(int(one) + 1 == int(other) for one, other in pairwise(numbers))


def _leading_number(line: Row) -> Part | None:
    first = next((part for part in line if part.kind not in ("open", *COLUMN_MARKS)), line[0])
    return first if first.kind == "number" else None


def rows_of(lines: Sequence[Row], context: Context, counts_lines: bool) -> Iterator[Row]:
    """With `counts_lines`, a number that starts a line is never a rule's."""
    is_counted = is_numbered(lines)
    for line in lines:
        row: Row = []
        has_numbers = "number" in [part.kind for part in line]
        parts = (
            [*_with_numbers_read(line, context, counts_lines, is_counted)] if has_numbers else line
        )
        for index, part in enumerate(parts):
            if part.kind in ("arrow", "stop") or (
                part.kind == "word" and _starts_a_step(row, parts, index)
            ):
                yield row
                row = []
            if part.kind not in ("arrow", "stop"):
                row.append(part)
        yield row


def _starts_a_step(row: Row, parts: Row, index: int) -> bool:
    """Whether this is a word between two states, or a second rule, in a chain with no arrows."""
    if parts[index].means("yields"):
        said = [part.maths for part in (*row, *parts[index + 1 : index + 2]) if part.maths]
        is_between = len(said) > 1 and parts[index + 1 :] and parts[index + 1].maths
        return bool(is_between) and all(m.shape == "equations" and m.is_set for m in said[-2:])
    if not parts[index].meaning.rules or parts[index].means("failure", "plain", *FAILING):
        return False
    if not any(part.maths and part.maths.shape in STATE_SHAPES for part in row):
        return False
    following = next((p for p in parts[index + 1 : index + 20] if p.kind != "word"), None)
    then = following.maths if following else None
    leads_on = then and then.shape in STATE_SHAPES and then.bracket in ("{", "[")
    return bool(leads_on) or any(part.meaning.rules for part in row)


def _with_numbers_read(
    line: Row, context: Context, counts_lines: bool, is_counted: bool
) -> Iterator[Part]:
    """A number names a rule, counts something, or is a constant."""
    numbers = context.lexicon.numbers
    leading = _leading_number(line)
    has_name = any(part.meaning.rules and not part.means("failure") for part in line)
    has_other = any(part.kind == "number" and part is not leading for part in line)
    for before, part, after in zip([line[0], *line], line, [*line[1:], line[-1]], strict=False):
        if part.kind != "number":
            if not (before is leading and part.kind == "stop"):
                yield part
            continue
        rules = numbers.get(part.token.text, frozenset())
        if before.means("step"):
            continue
        is_constant = context.has(part.token) and context.calculus.by_disagreement
        if part is leading and not (
            is_constant and after.kind in COLUMN_MARKS and not counts_lines
        ):
            is_beside_name = after.meaning.rules and not is_counted
            is_rule = is_beside_name or not (counts_lines or has_name or has_other)
        elif before.means("the-rule"):
            is_rule = True
        elif context.has(part.token) and before.kind != "open":
            yield as_term(part)
            continue
        else:
            is_rule = not has_name
        if is_rule and rules:
            actions = {rule.action for rule in context.calculus.rules if rule.name in rules}
            yield Part("word", part.token, Meaning(failing_senses(actions), rules))
