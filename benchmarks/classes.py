"""A class as it really hands in: each notebook has been run, and no two answers are alike."""

import json
import re
from pathlib import Path
from random import Random
from typing import Any

SAVED = "<div>" + "<span class='uk-cell'>f(x, a)</span>" * 60 + "</div>"  # About a verdict's size.


def retyped(source: str, random: Random, seen: set[str]) -> str:
    """With spaces of the student's own."""
    lines = source.split("\n")
    own = [n for n, line in enumerate(lines) if line.strip() and line[0] not in "#%"]
    text = source
    while own and text in seen:
        for n in own:
            line = re.sub(r"(?<=[({]) ?", lambda _: random.choice(["", " "]), lines[n])
            lines[n] = " " * random.randrange(3) + line
        text = "\n".join(lines)
    seen.add(text)
    return text


def as_run(cell: dict[str, Any], count: int, random: Random, seen: set[str]) -> dict[str, Any]:
    if cell["cell_type"] != "code":
        return cell
    source = "".join(cell["source"])
    shown = {"text/html": f"{SAVED}<!-- {random.random()} -->", "text/plain": "<Verdict>"}
    return cell | {
        "source": retyped(source, random, seen) if source.startswith("%%answer") else source,
        "execution_count": count,
        "outputs": [{"output_type": "display_data", "metadata": {}, "data": shown}],
    }


def make_realistic(course: Path) -> None:
    random, seen = Random(0), set[str]()
    for path in sorted(course.glob("submitted/*/*/*.ipynb")):
        notebook = json.loads(path.read_text("utf-8"))
        notebook["cells"] = [
            as_run(cell, count, random, seen) for count, cell in enumerate(notebook["cells"], 1)
        ]
        path.write_text(json.dumps(notebook, indent=1), "utf-8")
