"""docs/sheets.md is the teacher's only list of what a sheet may say."""

import re
from pathlib import Path

from autograder.sheets.builder import sheet_notebook
from autograder.sheets.reader import read_document
from unifykit.calculi.measures import MEASURES
from unifykit.marking.kinds import KINDS

MANUAL = (Path(__file__).parents[3] / "docs/sheets.md").read_text(encoding="utf-8")


def test_its_example_builds(tmp_path):
    path = tmp_path / "week-2.md"
    path.write_text(MANUAL.split("````")[1].removeprefix("markdown"), encoding="utf-8")
    assert {"first", "occurs"} < {
        cell["id"] for cell in sheet_notebook(read_document(path))["cells"]
    }


def test_it_lists_every_kind_with_its_keys_and_every_measure():
    section = MANUAL.split("## Kinds of exercise")[1].split("\n## ")[0]
    rows = dict(re.findall(r"^\| `([\w-]+)` \|(.*?)\|", section, re.M))
    for name, kind in KINDS.items():
        assert all(f"`{key}`" in rows[name] for key in (*kind.required, *kind.optional)), name
    assert all(f"`{name}`" in section for name in MEASURES)
