"""A sheet's header, and what it sets for every exercise."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from autograder.course.dates import read_date
from autograder.sheets.blocks import Block, LineError
from autograder.sheets.secrecy import GRADING_KEYS, grading_keys
from autograder.sheets.varying import how_many
from unifykit.marking.exercise import COMMON_FIELDS, Exercise
from unifykit.notation.dialects import Dialect, dialect, stored_dialect
from unifykit.notation.messages import LANGUAGES


@dataclass(frozen=True)
class Defaults:
    """What the header sets for every exercise."""

    dialect: str
    language: str
    fields: dict[str, str]
    folder: Path
    grading: dict[str, str]
    variants: int
    earlier: Sequence[Exercise] = ()


def read_header(lines: list[str]) -> tuple[Block, int]:
    """The header, and the number of lines up to its end."""
    rules = [index for index, line in enumerate(lines) if line.strip() == "---"]
    if len(rules) < 2 or "".join(lines[: rules[0]]).strip():
        raise LineError(1, "a sheet starts with three lines such as `---`, `dialect: en`, `---`.")
    header = Block(lines[rules[0] + 1 : rules[1]], rules[0] + 1)
    header.allow_only(("dialect", "language", "due", "variants", *GRADING_KEYS, *COMMON_FIELDS))
    return header, rules[1] + 1


def defaults_in(header: Block, folder: Path) -> Defaults:
    notation = dialect_in(header, folder)
    fields = {key: header.required(key) for key in COMMON_FIELDS if key in header.values}
    for key, value in fields.items():
        try:
            notation.rules(value) if key == "calculus" else stored_dialect(
                notation.reference, value
            )
        except ValueError as error:
            raise header.error(key, str(error)) from error
    language = header.choice("language", LANGUAGES, notation.language)
    return Defaults(
        notation.reference, language, fields, folder, grading_keys(header), how_many(header)
    )


def dialect_in(block: Block, folder: Path) -> Dialect:
    """A dialect file lies beside the sheet."""
    name = block.required("dialect").strip("\"'")
    try:
        return dialect(folder / name if name.lower().endswith(".toml") else name)
    except ValueError as error:
        raise block.error("dialect", str(error)) from error


def due_in(header: Block, language: str) -> str:
    if "due" not in header.values:
        return ""
    text = header.required("due").strip("\"'")
    try:
        read_date(text, language)
    except ValueError as error:
        raise header.error("due", str(error)) from error
    return text
