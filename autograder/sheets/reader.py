"""Reading a sheet or a lesson: a header, then Markdown with exercise, proof and Python blocks."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

from autograder.course import files
from autograder.course.errors import CourseError
from autograder.sheets.blocks import NAME_RULE, Block, LineError, is_name
from autograder.sheets.document import Code, Document, Part, Proof, Prose, Task, line_error
from autograder.sheets.header import Defaults, defaults_in, due_in, read_header
from autograder.sheets.questions import read_proof, read_task, trimmed, with_id
from unifykit.marking.exercise import Exercise, Sheet

__all__ = ["Code", "Document", "Proof", "Prose", "Task", "read_document"]

_BLOCK_OPENING = re.compile(r"\s*(`{3,}|~{3,})\s*(exercise|proof)\s*", re.I)
_NBGRADER_MARKER = re.compile(r"(BEGIN|END) (SOLUTION|HIDDEN TESTS|MARK SCHEME)")

# HTML would swallow a block that follows it, and a lone `=` in a formula is no underline.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable(["lheading", "inline"])


def read_document(path: Path, earlier: Sequence[Exercise] = ()) -> Document:
    """The variants of `earlier` exercises, latest first, are kept where the problem is the same."""
    if not is_name(path.stem):
        raise CourseError(f"The file's name, `{path.stem}`, names the assignment: use {NAME_RULE}.")
    data = files.read_bytes(path, files.SHEET_LIMIT)
    try:
        # The header is ASCII, and its language tells which code page a legacy file is in.
        header = read_header(_lines(files.decode(data, path.name).text))[0]
        language = defaults_in(header, path.parent).language
        decoded = files.decode(data, path.name, language)
        lines = _lines(decoded.text)
        header, start = read_header(lines)
        defaults = replace(defaults_in(header, path.parent), earlier=earlier)
        parts = with_id(list(_parts(lines, start, defaults)), defaults)
        _refuse_repeated_names(parts)
        due = due_in(header, language)
    except LineError as error:
        raise line_error(path, error.line, str(error)) from error
    exercises = tuple(part.exercise for part in parts if isinstance(part, Task))
    feedback, hints = defaults.grading.get("feedback", "full"), defaults.grading.get("hints")
    sheet = Sheet(path.stem, defaults.dialect, language, feedback, exercises, hints)
    guessed = decoded.encoding if decoded.guessed else None
    return Document(path, sheet, language, parts, guessed, due)


def _lines(text: str) -> list[str]:
    return re.split(r"\r*\n|\r", unicodedata.normalize("NFC", text).rstrip("\x1a"))


def _parts(lines: list[str], start: int, defaults: Defaults) -> Iterator[Part]:
    """Cut the text at each block, and at each heading so that no cell is very long."""
    _refuse_nbgrader_markers(lines)
    for token in _MARKDOWN.parse("\n" * start + "\n".join(lines[start:])):
        if token.map is None:
            continue
        first, end = token.map
        if token.type == "heading_open" and token.level == 0:
            yield from _prose(lines[start:first])
            start = first
        elif token.type == "fence" and (part := _block(token, lines, defaults)):
            yield from _prose(lines[start:first])
            yield part
            start = end
        elif token.type == "code_block" and _BLOCK_OPENING.fullmatch(lines[first]):
            raise LineError(first + 1, "this block must not be indented.")
    yield from _prose(lines[start:])


def _prose(lines: list[str]) -> Iterator[Prose]:
    if text := trimmed(lines):
        yield Prose(text)


def _block(fence: Token, lines: list[str], defaults: Defaults) -> Part | None:
    """The part that a fenced block stands for, or None if it is only an illustration."""
    assert fence.map is not None
    line, end = fence.map[0] + 1, fence.map[1]
    label, body = fence.info.strip().lower(), fence.content.split("\n")
    closed = end > line and lines[end - 1].lstrip("> \t").startswith(fence.markup)
    reopened = any(_BLOCK_OPENING.fullmatch(text) and fence.markup in text for text in body)
    if reopened or not closed:
        raise LineError(line, f"this block is not closed: end it with {fence.markup}.")
    if fence.level > 0 and label in ("exercise", "proof"):
        raise LineError(line, "this block cannot be inside a list or a quotation.")
    if label == "exercise":
        return read_task(Block(body, line), defaults)
    if label == "proof":
        return read_proof(body, line)
    if label == "python" and fence.level == 0:
        return Code(trimmed(body), line)
    if body[0].startswith("name:") and label != "text":
        raise LineError(line, f"`{label}` is no kind of block: write exercise, proof or text.")
    return None


def _refuse_nbgrader_markers(lines: list[str]) -> None:
    for number, text in enumerate(lines, 1):
        if marker := _NBGRADER_MARKER.search(text):
            raise LineError(number, f"nbgrader would act on the words `{marker[0]}`.")


def _refuse_repeated_names(parts: tuple[Part, ...]) -> None:
    seen: dict[str, int] = {}
    for part in parts:
        if isinstance(part, Task | Proof):
            name = part.heading.name
            if (line := seen.setdefault(name.lower(), part.line)) != part.line:
                raise LineError(part.line, f"the name `{name}` is already used on line {line}.")
