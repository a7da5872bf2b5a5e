"""The kinds of repair. Each is logged; those that could have changed a mark ask for a look."""

from dataclasses import dataclass

_HARMLESS = {
    "renamed": "the work was found in a file of another name",
    "re-encoded": "the file was not plain UTF-8",
    "reordered": "the cells were put back in order",
    "copied": "identical or blank copies of the cell were dropped",
    "merged": "a cell that held several answers was taken apart",
    "retyped": "the cell's type was restored",
    "stripped": "the cell's metadata was restored",
    "tagged": "the cell's tags were removed",
    "header": "the %%answer line was restored",
    "restored": "a cell of the sheet, deleted or reworded, was put back",
    "foreign": "a cell from another notebook was not marked",
    "gathered": "the text of several cells was put together",
}
_WORTH_A_LOOK = {
    "competing": "different answers were given; the last one counts",
    "split": "the answer was spread over several cells, which were joined",
    "moved": "the answer was taken from a place that was not meant for it",
    "stray": "a nearby cell looks like an answer, and was not marked",
    "deleted": "the answer cell was deleted, so the answer counts as blank",
    "edited": "a locked cell differs from the release, and was put back",
    "checkpoint": "only this checkpoint copy held any answers",
    "other-file": "this file holds different answers, and was not marked",
    "unreadable-file": "this file could not be read, and was not marked",
    "code-page": "the file is not Unicode, so its code page was guessed",
    "missing-notebook": "this notebook was not handed in, so it counts as blank",
}


@dataclass(frozen=True)
class Repair:
    kind: str
    subject: str  # the name of an exercise, a cell or a file

    @property
    def check(self) -> bool:
        return self.kind in _WORTH_A_LOOK

    @property
    def text(self) -> str:
        return f"{self.subject}: {_HARMLESS.get(self.kind) or _WORTH_A_LOOK[self.kind]}"
