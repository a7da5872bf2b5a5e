"""What the cells of our notebooks look like: the builder writes this and the grader reads it.

Notebooks are handled as plain JSON, because nbformat's checks cost more than the marking does.
"""

import hashlib
import json
import re
from functools import lru_cache
from itertools import pairwise
from typing import Any

from unifykit.widgets.cell import HEADING

Cell = dict[str, Any]
Notebook = dict[str, Any]

FORMAT = 1
PICTURE_TYPES = (
    "image/png",
    "image/jpeg",
    "image/gif",
    "image/webp",
    "image/bmp",
    "image/avif",
)  # in a proof
SETUP_ID = "unifykit--setup"
TEXT_PREFIX = "text--"  # begins the id of a cell of prose or of example code

_SHEET_TEXT = re.compile(r"open_sheet\(r'''(.*)'''\)", re.S)


def answer_id(name: str) -> str:
    """No name has a double hyphen, so this cannot be the id of another exercise's test cell."""
    return f"{name}--answer"


def question_id(name: str) -> str:
    return f"{name}--question"


def received_id(name: str) -> str:
    """In an autograded notebook: the question as the student received it."""
    return f"{name}--received"


def name_in(cell_id: str) -> str:
    """The exercise or proof that a question, answer or test cell belongs to."""
    return "" if cell_id.startswith(TEXT_PREFIX) else cell_id.partition("--")[0]


def answer_source(name: str, text: str) -> str:
    return f"%%answer {name}\n{text}"


@lru_cache(maxsize=256)  # Sorting a submission asks this of each cell several times.
def split_answer(source: str) -> tuple[str | None, str]:
    """The name on the `%%answer` line (None without such a line), and the rest of the cell."""
    if line := HEADING.search(source):
        return line[1], source[: line.start()].lstrip() + source[line.end() :]
    return None, source


def after_name(source: str) -> str:
    """Whatever else stands on the `%%answer` line."""
    line = HEADING.search(source)
    return line[2] if line else ""


def cut_at_answers(source: str) -> list[str]:
    """Cut a cell before each `%%answer` line but the first."""
    if source.lower().count("answer") < 2:
        return [source]
    cuts = [line.start() for line in HEADING.finditer(source)][1:]
    return [source[start:end] for start, end in pairwise([0, *cuts, len(source)])]


def setup_source(comment: str, sheet_text: str) -> str:
    return (
        f"# {comment}\n"
        "from unifykit.widgets import open_sheet\n"
        f"sheet = open_sheet(r'''{sheet_text}''')"
    )


def sheet_text(setup: str) -> str | None:
    found = _SHEET_TEXT.search(setup)
    return found[1] if found else None


def new_cell(cell_type: str, cell_id: str, source: str, **metadata: Any) -> Cell:
    cell: Cell = {"cell_type": cell_type, "id": cell_id, "metadata": metadata, "source": source}
    if cell_type == "code":
        cell |= {"execution_count": None, "outputs": []}
    return cell


def source_of(cell: Cell) -> str:
    return "".join(cell["source"])


def grading_of(cell: Cell) -> dict[str, Any]:
    """The cell's nbgrader metadata."""
    return cell["metadata"].get("nbgrader") or {}


def digest(notebook: Notebook) -> str:
    """Tells whether a notebook has been edited. Running it changes nothing."""
    content = [
        (source_of(cell), float(grading_of(cell).get("points", 0)))
        for cell in notebook["cells"]
        if source_of(cell).strip()
    ]
    return hashlib.sha256(ascii(content).encode()).hexdigest()[:16]


def is_as_built(notebook: Notebook) -> bool:
    return bool(notebook["metadata"].get("unifykit", {}).get("built") == digest(notebook))


def has_sheet(notebook: Notebook) -> bool:
    return any(grading_of(cell).get("grade_id") == SETUP_ID for cell in notebook["cells"])


def dumps(notebook: Notebook) -> str:
    """Lay the file out as Jupyter does, so that saving it there changes little."""
    cells = [cell | {"source": source_of(cell).splitlines(True)} for cell in notebook["cells"]]
    text = json.dumps(notebook | {"cells": cells}, indent=1, sort_keys=True, ensure_ascii=False)
    return text + "\n"
