"""Reading a submitted notebook. Nothing in it is trusted, not even its shape."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from autograder.course import files
from autograder.course.cells import PICTURE_TYPES
from autograder.course.errors import CourseError
from autograder.course.pictures import Pictures
from autograder.grading.repairs import Repair

MOST_CELLS = 5000

_KINDS = {kind: kind for kind in PICTURE_TYPES} | {"image/jpg": "image/jpeg"}
_BASE64 = re.compile(r"[A-Za-z0-9+/=\s]*")


@dataclass(slots=True)  # Never changed, but a frozen one takes three times as long to make.
class Piece:
    """All that we keep of a submitted cell. Its results, points and checksum count for nothing."""

    cell_type: str
    source: str
    cell_id: str
    grade_id: str
    sheet: str  # the notebook that the cell was built for, if it says
    tagged: bool
    images: Pictures
    drawn: Pictures = field(default_factory=dict)  # the pictures among its outputs


def read_pieces(path: Path, language: str) -> tuple[list[Piece], list[Repair]]:
    decoded = files.decode(files.read_bytes(path, files.NOTEBOOK_LIMIT), path.name, language)
    try:
        found = json.loads(decoded.text)["cells"]
        if len(found) > MOST_CELLS:
            raise CourseError(f"{path.name} has more than the limit of {MOST_CELLS} cells.")
        pieces = [_piece(cell) for cell in found]
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise CourseError(f"{path.name} is not a notebook, or is damaged.") from error
    if decoded.encoding == "utf-8":
        return pieces, []
    return pieces, [Repair("code-page" if decoded.guessed else "re-encoded", path.name)]


def _piece(cell: dict[str, Any]) -> Piece:
    # JSON can spell half of a surrogate pair, which no file or database can hold.
    source = "".join(cell["source"]).encode(errors="replace").decode()
    metadata = _at(cell, "metadata")
    return Piece(
        cell_type="code" if cell.get("cell_type") == "code" else "markdown",
        source=source.replace("\r\n", "\n"),
        cell_id=_text_at(cell, "id"),
        grade_id=_text_at(_at(metadata, "nbgrader"), "grade_id"),
        sheet=_text_at(_at(metadata, "unifykit"), "sheet"),
        tagged=bool(_at(metadata, "tags")),
        images=_images(cell.get("attachments")),
        drawn=_drawn(cell.get("outputs")),
    )


def _at(value: Any, key: str) -> Any:
    return value.get(key) if isinstance(value, dict) else None


def _text_at(value: Any, key: str) -> str:
    found = _at(value, key)
    return found if isinstance(found, str) else ""


def _images(attachments: Any) -> Pictures:
    """Pictures pasted into a cell, such as a photograph of a handwritten proof."""
    if not (attachments and isinstance(attachments, dict)):
        return {}
    return {
        name: {kind: "".join(data.split())}
        for name, bundle in attachments.items()
        if isinstance(bundle, dict) and not _KINDS.keys().isdisjoint(bundle)
        for label, kind in _KINDS.items()
        if (data := "".join(bundle.get(label) or "")) and _BASE64.fullmatch(data)
    }


def _drawn(outputs: Any) -> Pictures:
    if not (outputs and isinstance(outputs, list)):
        return {}
    return _images({f"output-{n}": _at(output, "data") for n, output in enumerate(outputs)})
