"""What an exercise block or a proof block asks."""

import re

from autograder.sheets.blocks import Block, Heading, LineError
from autograder.sheets.document import Part, Proof, Prose, Task
from autograder.sheets.header import Defaults, dialect_in
from autograder.sheets.secrecy import GRADING_KEYS, graded, grading_keys
from autograder.sheets.varying import NUMBERED_KEY, varied
from unifykit.marking.exercise import Exercise, ExerciseError
from unifykit.marking.identity import STUDENT_ID
from unifykit.notation.messages import say

_HEADING_KEYS = ("name", "title", "points", "stars")
_SECTIONS = ("question", "model", "scheme")
_SECTION_LINE = re.compile(r"-{3,}\s*([^\W\d_]+)\s*:?\s*-*\s*")


def read_task(block: Block, defaults: Defaults) -> Task:
    heading = block.heading()
    ours = (*_HEADING_KEYS, "kind", "dialect", "variants", *GRADING_KEYS)
    fields = {key: value for key, value in block.values.items() if key not in ours}
    fields = {key: value for key, value in fields.items() if not NUMBERED_KEY.fullmatch(key)}
    kind, notation, language = block.required("kind"), defaults.dialect, defaults.language
    if "dialect" in block.values:  # Then the header's calculus and variables are another course's.
        notation = dialect_in(block, defaults.folder).reference
    else:
        fields = defaults.fields | fields
    try:
        exercise = Exercise(heading.name, kind, fields, notation, language, heading.points)
        keys = defaults.grading | grading_keys(block)
        own = varied(graded(exercise, keys, True), block, defaults.variants, defaults.earlier)
        exercise = own if own.variants else graded(exercise, keys)
    except ExerciseError as error:
        raise block.error(error.field, str(error)) from error
    return Task(heading, exercise, block.line)


def with_id(parts: list[Part], defaults: Defaults) -> tuple[Part, ...]:
    """A sheet with variants asks for the student's id, under its opening text."""
    if any(isinstance(part, Task) and part.exercise.variants for part in parts):
        for part in parts:
            if isinstance(part, Task | Proof) and part.heading.name.lower() == STUDENT_ID:
                raise LineError(part.line, f"with variants, the name `{STUDENT_ID}` is the kit's.")
        heading = Heading(STUDENT_ID, say(defaults.language, "sheet.student-id"), 0.0, 0)
        asking = Exercise(STUDENT_ID, STUDENT_ID, {}, defaults.dialect, defaults.language, 0.0)
        task = Task(heading, graded(asking, defaults.grading), 1)
        parts.insert(isinstance(parts[0], Prose), task)
    return tuple(parts)


def read_proof(body: list[str], line: int) -> Proof:
    keys: list[str] = []
    sections: dict[str, list[str]] = {}
    current = keys
    for number, text in enumerate(body, line + 1):
        if not (opening := _SECTION_LINE.fullmatch(text)):
            current.append(text)
        elif (section := opening[1].lower()) in _SECTIONS and section not in sections:
            current = sections[section] = []
        else:
            raise LineError(number, "a proof has one each of `--- question`, `model`, `scheme`.")
    block = Block(keys, line)
    block.allow_only(_HEADING_KEYS)
    question, model, scheme = (trimmed(sections.get(section, [])) for section in _SECTIONS)
    # Insisting on a model catches a mistyped `--- model`, which would release it to students.
    if not (question and model):
        raise LineError(line, "a proof needs text under both `--- question` and `--- model`.")
    return Proof(block.heading(), question, model, scheme, line)


def trimmed(lines: list[str]) -> str:
    return re.sub(r"\A\s*\n", "", "\n".join(lines)).rstrip()
