"""A student's feedback: every question with their answer, its mark and why any mark was lost."""

from markupsafe import Markup

from autograder.pages.outcomes import outcome
from autograder.pages.rendering import answer_lines, render
from autograder.results import Mark, Result
from unifykit.marking.display import verdict_html


def feedback_page(assignment: str, result: Result, language: str) -> str:
    def verdict_box(mark: Mark) -> Markup:
        return Markup(verdict_html(mark.verdict, language)) if mark.verdict else Markup()

    return render(
        "feedback.html",
        language,
        assignment=assignment,
        result=result,
        out_of=sum(mark.question.out_of for mark in result.marks),
        contested={repair.subject for repair in result.repairs if repair.kind == "competing"},
        outcome=outcome,
        answer_lines=answer_lines,
        verdict_box=verdict_box,
    )
