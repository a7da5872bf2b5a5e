"""Feedback as a notebook, or as plain text, for where a web page cannot be delivered.

The cells are Markdown, since Jupyter strips the style and the mathematics from a stranger's HTML.
"""

import json
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from nbformat.v4 import new_markdown_cell, new_notebook

from autograder.course.pictures import Pictures
from autograder.course.prose import as_typed
from autograder.grading.doubts import FILES_CELL
from autograder.grading.results import Mark, Result
from autograder.pages.outcomes import outcome
from autograder.pages.rendering import answer_lines
from unifykit.notation.messages import say

_Cell = tuple[str, Pictures]


def feedback_notebook(assignment: str, result: Result, language: str) -> str:
    # Without a kernel's name, JupyterLab covers the page with a question.
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = new_notebook(metadata={"kernelspec": kernel})
    for text, pictures in _Writer(language, _escaped, as_typed).cells(assignment, result):
        cell = new_markdown_cell(text, id=f"feedback-{len(notebook.cells)}")
        notebook.cells.append(cell | {"attachments": pictures} if pictures else cell)
    return json.dumps(notebook, indent=1)


def feedback_text(assignment: str, result: Result, language: str) -> bytes:
    cells = _Writer(language, str, str).cells(assignment, result)
    return "\n\n".join(text for text, _ in cells).encode("utf-8-sig", "replace")


@dataclass(frozen=True)
class _Writer:
    language: str
    literal: Callable[[str], str]  # for words that are not Markdown
    proof: Callable[[str], str]

    def cells(self, assignment: str, result: Result) -> Iterator[_Cell]:
        yield _joined(self._summary(assignment, result)), {}
        for mark in result.marks:
            repairs = {each.kind for each in result.repairs if each.subject == mark.question.name}
            yield _joined(self._question(mark, repairs)), mark.statement_pictures
            if self._is_answered(mark):
                # In a cell of its own, where nothing left open in it can swallow the remarks.
                yield self._answer(mark)
            if remarks := _joined(self._remarks(mark)):
                yield remarks, {}
        beside = result.marks and any(repair.kind == "beside" for repair in result.repairs)
        if beside and (photos := result.marks[0].pictures_in(FILES_CELL)):
            shown = "".join(f"\n\n![](attachment:{name})" for name in photos)
            yield f"## {self._say('photos')}{shown}", photos

    def _is_answered(self, mark: Mark) -> bool:
        if mark.verdict:
            return mark.verdict.code != "blank"
        untouched = mark.text.strip() in ("", say(self.language, "sheet.proof-here"))
        return outcome(mark) != "blank" and not untouched

    def _summary(self, assignment: str, result: Result) -> Iterator[str]:
        yield f"# {self._say('title', assignment=assignment)}"
        yield self.literal(result.name)
        label = self._say("total-so-far" if result.status == "to-mark" else "total")
        out_of = sum(mark.question.out_of for mark in result.marks)
        yield f"**{label}: {self._number(result.total)} / {self._number(out_of)}**"
        if result.late_penalty:
            yield self._say("late", points=self._number(result.late_penalty))

    def _question(self, mark: Mark, repairs: Collection[str]) -> Iterator[str]:
        score = f"{self._number(mark.points)} / {self._number(mark.question.out_of)}"
        yield f"## {self.literal(mark.question.title)}: {score}"
        if mark.is_reworded:
            yield self._say("as-received")
        yield mark.statement
        if not mark.question.out_of:
            yield self._say("no-points")
        elif "not-received" in repairs:
            yield self._say("not-received")
        if "competing" in repairs:
            yield self._say("several-answers")
        if outcome(mark) == "blank":
            yield self._say("blank")

    def _answer(self, mark: Mark) -> _Cell:
        label = f"**{self._say('your-answer')}**"
        if mark.verdict is None and mark.question.statement:
            return f"{label}\n\n{self.proof(mark.text)}", mark.attachments
        lines = answer_lines(mark.judged_text, mark.verdict.line if mark.verdict else None)
        numbered = len(lines) > 1 or any(line.at_fault for line in lines)
        text = "\n".join(f"{each.number:>2}  " * numbered + each.text for each in lines)
        fence = "```" + max(re.findall("`+", text), key=len, default="")
        return f"{label}\n\n{fence}text\n{text}\n{fence}", {}

    def _remarks(self, mark: Mark) -> Iterator[str]:
        if mark.verdict and self._is_answered(mark):
            yield self.literal(mark.verdict.message)
        if mark.to_mark or mark.overridden:
            yield self._say("waiting" if mark.to_mark else "set-by-teacher")
        if mark.comment:
            yield f"**{self._say('comment')}**\n\n{mark.comment}"

    def _say(self, key: str, **values: str) -> str:
        return self.literal(say(self.language, f"feedback.{key}", **values))

    def _number(self, value: float | None) -> str:
        if value is None:
            return "–"
        return f"{round(value, 2):.10g}".replace(".", say(self.language, "sheet.decimal-point"))


def _joined(paragraphs: Iterator[str]) -> str:
    return "\n\n".join(filter(None, paragraphs))


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_<\[|#&$~]", lambda sign: f"&#{ord(sign[0])};", text)
