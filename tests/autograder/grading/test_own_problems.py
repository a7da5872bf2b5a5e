"""A sheet with variants, from building it to its feedback."""

import json
import re
import shutil
from random import Random

import pytest
from support.course import (
    SMALL_SHEET,
    answered,
    command,
    hand_in,
    rebuild,
    run,
    scores,
    small_course,
    submit,
    use_default_config,
)

from autograder.course.errors import CourseError
from autograder.course.folder import Course
from autograder.grading.run import grade
from autograder.pages.feedback import feedback_page
from autograder.pages.markup import statement
from autograder.pages.report import report_page
from autograder.sample.students import add_sample_class
from autograder.sheets.reader import read_document
from autograder.sheets.varying import variant_notes

pytestmark = pytest.mark.slow

VARIED = SMALL_SHEET.replace("dialect: en", "dialect: en\nvariants: 8")
FULL = {"student-id": 0, "mgu-1": 2, "clash": 1, "steps": 3, "why": 0}


@pytest.fixture(scope="module")
def pristine_course(tmp_path_factory):
    return small_course(tmp_path_factory.mktemp("varied"), VARIED)


def work(course, student):
    own = course.sheet("small").for_student(student).exercises
    return {each.name: each.model() for each in own} | {"student-id": student}


def flags(result):
    return {repair.kind for repair in result.repairs if repair.check}


def test_each_is_marked_on_their_own_problems_and_shown_them(course):
    submit(course, "ada", work(course, "ada") | {"student-id": " A DA"})
    submit(course, "bob", work(course, "ada") | {"student-id": "bob"})
    ada, bob = grade(course, "small")
    assert scores(course, "ada") == FULL and bob.total < 3
    assert flags(ada) == flags(bob) == set()
    own = course.sheet("small").for_student("bob")["mgu-1"].statement()
    page = feedback_page("small", bob, "en")
    assert statement(own, {}) in page and "Type your id" not in page
    assert own in [
        cell["source"] for cell in json.loads(bob.marks[0].notebook.read_text())["cells"]
    ]
    assert "Type your id" not in report_page("small", [ada, bob], "en")


def test_a_shared_a_borrowed_an_unknown_and_a_missing_id_are_flagged(course):
    for student, typed in {"ada": "ada", "bob": "ada", "cy": "nobody", "di": "di"}.items():
        submit(course, student, work(course, typed))
    submit(course, "ed", work(course, "ed") | {"student-id": "", "clash": "{x -> a}"})
    found = grade(course, "small")
    assert [flags(result) for result in found] == [
        *({"shared-id"}, {"shared-id", "others-id"}, {"unknown-id"}, set(), {"no-id"})
    ]
    assert [mark.points for mark in found[-1].marks] == [2, None, 3, 0]


@pytest.mark.parametrize(
    "changed",
    [
        VARIED.replace("variants: 8", "variants: 12"),
        VARIED.replace("p(f(y))", "p(g(y, a))"),
        VARIED.replace("name: mgu-1", "name: renamed"),
        SMALL_SHEET,
    ],
    ids=["more", "corrected", "renamed", "none"],
)
def test_work_on_an_earlier_version_keeps_its_marks(course, changed):
    notebook = answered(course, work(course, "ada"))
    rebuild(course, changed)
    hand_in(course, "ada", notebook)
    assert grade(course, "small")[0].total == 6


def test_a_rebuild_keeps_who_got_what_even_if_the_kit_would_now_find_others(course, monkeypatch):
    before = course.sheet("small").for_student("ada")["mgu-1"]
    monkeypatch.setattr("unifykit.marking.variants.search.Random", lambda _: Random(1))
    rebuild(course, VARIED.replace("name: mgu-1", "name: renamed"))
    assert course.sheet("small").for_student("ada")["renamed"].fields == before.fields


def test_stock_nbgrader_gives_the_sample_class_the_same_marks(course, tmp_path):
    add_sample_class(course, 2)
    submit(course, "ada", work(course, "ada"))
    submit(course, "ed", work(course, "ed") | {"student-id": ""})
    shutil.copytree(course.root, tmp_path / "stock")
    use_default_config(tmp_path / "stock")
    printed = run(tmp_path / "stock", "nbgrader", "autograde", "small")
    assert printed.count("typed no id") == 1 and "ed typed no id" in printed
    stock = Course.open(tmp_path / "stock")
    for result in grade(course, "small"):
        assert scores(stock, result.student) == scores(course, result.student)
        assert flags(result) == ({"no-id"} if result.student == "ed" else set())
    assert scores(stock, "ada") == scores(stock, "ed") == FULL


def test_the_teacher_can_read_the_variants(course, monkeypatch):
    monkeypatch.chdir(course.root)
    assert command("variants", "small").count("answer:") == 24
    own = course.sheet("small").for_student("ada")["mgu-1"]
    listed = command("variants", "small", "--student", "Ada")
    assert listed.count("answer:") == 3 and own.model() in listed


def test_build_says_what_copying_earns_and_where(tmp_path):
    path = tmp_path / "own.md"
    path.write_text(VARIED.replace("name: steps", "name: steps\nvariants: 0"), "utf-8")
    (note,) = (each for each in variant_notes(read_document(path).sheet) if "Copying" in each)
    assert note.endswith("most on steps (100%).")
    assert 55 <= int(re.search(r"about (\d+)%", note)[1]) <= 62  # Half, and an eighth of the rest.


@pytest.mark.parametrize(
    "lines", ["kind: effects\nmeasure: nF", "kind: witness\ngeneral: {x -> a}\nspecial: {y -> b}"]
)
def test_what_variants_add_to_an_exercise_is_no_change_to_it(tmp_path, monkeypatch, lines):
    plain, first = read(tmp_path, lines), read(tmp_path, f"{lines}\nvariants: 3")
    assert plain.fields.keys() < first.fields.keys()
    monkeypatch.setattr("unifykit.marking.variants.search.Random", lambda _: Random(1))
    assert read_document(tmp_path / "own.md", [first]).sheet["e"] == first


def read(tmp_path, lines):
    path = tmp_path / "own.md"
    path.write_text(f"---\ndialect: en\n---\n```exercise\nname: e\n{lines}\n```\n", "utf-8")
    return read_document(path).sheet["e"]


@pytest.mark.parametrize(
    ("lines", "models"),
    [
        ("kind: mgu\nproblem: x = a\nvariants: x = b\n  y = c", ["{x ↦ a}", "{x ↦ b}", "{y ↦ c}"]),
        (
            "kind: apply\nterm: x\nsubstitution: {x -> a}\nterm-2: f(y)\nsubstitution-2: {y -> b}",
            ["a", "f(b)"],
        ),
    ],
)
def test_a_teacher_lists_their_own(tmp_path, lines, models):
    assert [each.model() for each in read(tmp_path, lines).each_variant()] == models


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        ("kind: mgu\nproblem: x = a\nvariants: many", "line 8: `variants` must be a number"),
        ("kind: mgu\nproblem: x = a\nvariants: x = f(", "line 8: in `x = f\\(`"),
        ("kind: mgu\nproblem: x = a\nterm-2: a", "line 8: mgu has no 'term'"),
        ("kind: effects\nmeasure: nF\nvariables: q\nvariants: 5", "line 9: .*no problem"),
    ],
)
def test_bad_variants_are_refused_by_line(tmp_path, lines, complaint):
    with pytest.raises(CourseError, match=complaint):
        read(tmp_path, lines)
