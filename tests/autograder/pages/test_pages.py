import html
import json
import re
from dataclasses import replace

import nbformat
import pytest
from nbgrader.apps.api import NbGraderAPI
from playwright.sync_api import sync_playwright
from support.course import answered, cell, hand_in, model_answers, small_course, submit

from autograder.course import cells
from autograder.grading.results import results
from autograder.grading.run import grade
from autograder.pages.feedback import feedback_page
from autograder.pages.rendering import answer_lines
from autograder.pages.report import common_mistakes, distribution, report_page, success_by_exercise
from unifykit.notation.messages import LANGUAGES, say

pytestmark = pytest.mark.slow

SCRIPT = "</code><script>document.title = 'ran'</script><img src=x onerror=alert(1)>"
PIXEL = "R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="
TOO_SPECIAL = "{x -> f(a), y -> a}"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = small_course(tmp_path_factory.mktemp("pages"))
    models = model_answers(course)
    submit(course, "right", models)
    submit(course, "special", {"mgu-1": TOO_SPECIAL, "clash": "{x -> a}", "why": "By $|t|$."})
    submit(course, "waiting", {"mgu-1": TOO_SPECIAL, "why": "Because."})
    submit(course, "forgiven", {"mgu-1": TOO_SPECIAL})
    hand_in(course, "broken", b"{")
    hostile = answered(course, {"mgu-1": SCRIPT, "why": f"{SCRIPT} ![](attachment:a.gif)"})
    cell(hostile, "why")["attachments"] = {"a.gif": {"image/gif": PIXEL}}
    hand_in(course, "hostile", hostile)
    twice = answered(course, {"clash": "{x -> a}"})
    twice["cells"].append(cells.new_cell("code", "copy", cells.answer_source("clash", "fail")))
    hand_in(course, "twice", twice)
    grade(course, "small")
    with course.gradebook() as gradebook:
        for student, name, points in [("special", "why", 2.5), ("forgiven", "mgu-1", 2)]:
            mark = gradebook.find_grade(name, "small", "small", student)
            mark.manual_score, mark.needs_manual_grade = points, False
        comment = gradebook.find_comment("why", "small", "small", "special")
        comment.manual_comment = "Say why $x < f(x)$."
        gradebook.find_submission_notebook("small", "small", "special").late_submission_penalty = 1
        gradebook.find_student("hostile").last_name = SCRIPT
        gradebook.db.commit()
    return course


@pytest.fixture(scope="module")
def marked(course):
    return {result.student: result for result in results(course, "small")}


@pytest.fixture(scope="module")
def graded(marked):
    return [result for result in marked.values() if result.total is not None]


def text_of(page):
    body = page.partition("<body>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", "", body)).split())


def test_feedback_explains_each_lost_mark_and_shows_the_teachers_marking(marked):
    result = marked["special"]
    shown = text_of(feedback_page("small", result, "en"))
    assert "Total 2.1 / 10" in shown and "late submission: 1." in shown
    for mark in result.marks[:2]:
        assert mark.text.splitlines()[-1] in shown and mark.verdict.message in shown
    assert "No answer was given" in shown
    assert "why 2.5 / 4" in shown and "Teacher’s comment Say why x<f(x)." in shown
    assert "always the larger" not in shown and "comparing sizes" not in shown


def test_what_is_unmarked_or_ungraded_is_not_shown_as_zero(marked):
    waiting = text_of(feedback_page("small", marked["waiting"], "en"))
    assert "Total so far" in waiting and "why – / 4" in waiting
    broken = text_of(feedback_page("small", marked["broken"], "en"))
    assert "has not been graded" in broken and "Total" not in broken


def test_a_student_is_told_when_two_answers_competed(marked):
    notice = say("en", "feedback.several-answers")
    assert text_of(feedback_page("small", marked["twice"], "en")).count(notice) == 1
    assert notice not in text_of(feedback_page("small", marked["right"], "en"))


@pytest.mark.parametrize("language", sorted(set(LANGUAGES) - {"en"}))
def test_pages_speak_the_sheets_language(marked, language):
    feedback = text_of(feedback_page("small", marked["special"], language))
    assert say(language, "feedback.comment") in feedback and "2,5 / 4" in feedback
    report = text_of(report_page("small", list(marked.values()), language))
    assert say(language, "report.mistakes") in report
    assert say(language, "mistake.not-general") in report


def test_lines_count_from_the_answer_unless_an_earlier_release_graded_it(marked):
    mark = next(each for each in marked["special"].marks if each.verdict)
    typed = replace(mark, text=f"# A prompt.\n\n{TOO_SPECIAL}")
    for each, number in ((typed, 1), (replace(typed, counts_prompt=True), 3)):
        assert [line.number for line in answer_lines(each.judged_text, None)] == [number]
    assert not mark.counts_prompt


def test_formgraders_button_writes_the_same_page(course, marked):
    api = NbGraderAPI(course.directory, config=course.config)
    assert api.generate_feedback("small", "special")["success"]
    written = (course.path("feedback", "small", "special") / "small.html").read_text("utf-8")
    assert written == feedback_page("small", marked["special"], "en")


def test_the_reports_figures(marked, graded):
    assert [(band.final, band.provisional) for band in distribution(graded, 10)] == [
        *[(0, 2), (1, 0), (2, 0), (0, 0), (0, 0)],
        *[(0, 0), (1, 0), (0, 0), (0, 0), (0, 0)],
    ]
    mgu, *_, proof = success_by_exercise(graded)
    assert mgu.outcomes == {"full": 2, "part": 2, "none": 1, "blank": 1}
    assert (mgu.mean, mgu.commonest_mistake) == (pytest.approx(5.2 / 6), "not-general")
    assert (proof.outcomes, proof.mean) == ({"part": 1, "waiting": 2, "blank": 3}, None)
    shown = text_of(report_page("small", list(marked.values()), "en"))
    assert "Submitted 7 Mean 1.95 / 10 Median 1.5 / 10 Still to mark 2 Not graded 1" in shown
    assert not any(student in shown for student in ("forgiven", "hostile", "broken"))


def test_mistakes_are_ranked_and_leave_out_what_the_teacher_accepted(graded):
    mistakes = common_mistakes(graded)
    assert [(each.code, each.students) for each in mistakes] == [
        ("not-general", 2),
        ("not-unifiable", 1),
        ("unreadable", 1),
    ]
    assert [line.text for line in mistakes[0].example_lines] == [TOO_SPECIAL]


def test_in_a_browser_the_pages_fetch_nothing_run_nothing_and_fit_a_phone(
    marked, program, tmp_path
):
    pages = {
        "feedback": feedback_page("small", marked["hostile"], "en"),
        "report": report_page("small", list(marked.values()), "en"),
    }
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium"))
        for name, content in pages.items():
            path, requests = tmp_path / f"{name}.html", []
            path.write_text(content, encoding="utf-8")
            tab = browser.new_page(viewport={"width": 380, "height": 700}, offline=True)
            tab.on("request", lambda request, seen=requests: seen.append(request.url))
            tab.goto(path.as_uri())
            assert requests == [path.as_uri()] and not tab.locator("script").count()
            assert SCRIPT in tab.inner_text("main")
            assert tab.locator("math").first.bounding_box()["width"] > 20
            assert tab.evaluate("document.documentElement.scrollWidth") <= 380
            widths = tab.evaluate("[...document.images].map(image => image.naturalWidth)")
            assert widths == ([1] if name == "feedback" else [])
        browser.close()


def code_question():
    def nbgrader(name, **flags):
        defaults = {"grade": False, "solution": False, "locked": False, "task": False}
        return {"nbgrader": defaults | flags | {"grade_id": name, "schema_version": 3}}

    return [
        cells.new_cell("code", "size", "size = 3", **nbgrader("size", solution=True)),
        cells.new_cell(
            "code",
            "test",
            "assert size == 3, 'count again'",
            **nbgrader("test", grade=True, points=1),
        ),
    ]


@pytest.mark.parametrize("with_sheet", [True, False])
def test_a_teachers_own_code_question_is_explained_too(tmp_path, monkeypatch, with_sheet):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    course = small_course(tmp_path)
    source = course.path("source", "small") / "small.ipynb"
    notebook = json.loads(source.read_bytes())
    notebook["cells"] = (notebook["cells"] if with_sheet else []) + code_question()
    nbformat.write(nbformat.from_dict(notebook), source)
    api = NbGraderAPI(course.directory, config=course.config)
    assert api.generate_assignment("small")["success"]
    work = answered(course, {})
    cell(work, "size")["source"] = "size = 4"
    hand_in(course, "ana", work)
    assert api.autograde("small", "ana")["success"]
    with course.gradebook() as gradebook:
        gradebook.find_comment("size", "small", "small", "ana").manual_comment = "Off by one."
        gradebook.db.commit()
    assert api.generate_feedback("small", "ana")["success"]
    page = (course.path("feedback", "small", "ana") / "small.html").read_text("utf-8")
    assert "size = 4" in text_of(page) and "AssertionError: count again" in text_of(page)
    assert "Off by one." in text_of(page)
    assert ("Feedback: small" in page) == with_sheet
