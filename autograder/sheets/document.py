"""A sheet or a lesson once it has been read: its parts, in order."""

from dataclasses import dataclass
from pathlib import Path

from autograder.course.errors import CourseError
from autograder.sheets.blocks import Heading
from unifykit.marking.exercise import Exercise, Sheet


@dataclass(frozen=True)
class Prose:
    text: str


@dataclass(frozen=True)
class Code:
    text: str
    line: int


@dataclass(frozen=True)
class Task:
    heading: Heading
    exercise: Exercise
    line: int


@dataclass(frozen=True)
class Proof:
    heading: Heading
    question: str
    model: str
    scheme: str
    line: int


Part = Prose | Code | Task | Proof


@dataclass(frozen=True)
class Document:
    path: Path
    sheet: Sheet
    language: str
    parts: tuple[Part, ...]
    guessed_encoding: str | None
    due: str = ""  # as it was written

    def error(self, line: int, message: str) -> CourseError:
        return line_error(self.path, line, message)


def line_error(path: Path, line: int, message: str) -> CourseError:
    return CourseError(f"{path}, line {line}: {message}")
