"""Write mode, and the cell that holds its text."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import unifykit as uk
from unifykit.calculi import CALCULI
from unifykit.marking.exercise import Exercise
from unifykit.marking.practice import practice_problem
from unifykit.notation.dialects import DIALECTS
from unifykit.notation.messages import LANGUAGES
from unifykit.notation.writing.tables import state_cells
from unifykit.notation.writing.writer import Writer
from unifykit.widgets.screen import Event
from unifykit.widgets.stepping.answering import Answering
from unifykit.widgets.stepping.writing import Writing

SIX = Exercise("six", "derivation", {"problem": "f(x, a) = f(g(y), y)"})
THREE = Exercise("three", "derivation", {"problem": "f(x, a) = f(g(y), y)"}, "ro", "en")
FIRST_LINE = "Decompose | x = g(y), a = y | {}"


@st.composite
def exercises(draw):
    dialect = draw(st.sampled_from(list(DIALECTS.values())))
    calculus = draw(st.sampled_from(list(CALCULI.values())))
    problem = practice_problem(dialect, calculus, 1, None, draw(st.integers()))
    fields = {"problem": dialect.show(problem), "calculus": calculus.name}
    return Exercise("e", "derivation", fields, dialect.name, draw(st.sampled_from(LANGUAGES)))


def write_step(shown, step, calculus, writer):
    is_terms = calculus.by_disagreement
    if isinstance(step.after, uk.Failure):
        shown.use("move", "failure" if is_terms else step.rule)
        shown.use("enter", culprit=writer.equation((step.after.left, step.after.right)))
        return
    cells = dict(
        zip(("first", "second"), state_cells(step.after, calculus, writer, None), strict=False)
    )
    binding = {"binding": writer.bindings(step.after.solved[-1:])} if is_terms else {}
    shown.use("move", step.rule)
    shown.use("enter", **cells, **binding)


@settings(max_examples=40)
@given(exercises())
def test_a_solution_written_line_by_line_earns_full_marks_and_undoes_to_nothing(page, exercise):
    task, shown = exercise.task, page(Writing(exercise, exercise.prompt()))
    run = uk.derive(task.problem, task.calculus.name)
    for step in run.steps:
        write_step(shown, step, task.calculus, Writer(task.dialect))
        assert "✗" not in shown.text
        shown = page(Writing(exercise, shown.screen.transcript.text))  # As after a restart.
    concludes = bool(shown.fields)
    if concludes:
        shown.use("move", "conclusion")
        shown.use("enter", unifier=task.dialect.show(run.result))
    assert exercise.check(shown.screen.transcript.text).score == 1
    for _ in range(len(run.steps) + concludes):
        shown.use("undo")
    assert ("undo", "") not in shown.controls
    assert exercise.check(shown.screen.transcript.text).score == 0
    assert shown.screen.transcript.text.startswith(exercise.prompt())


@pytest.mark.parametrize("judged", [True, False])
@pytest.mark.parametrize("problem", ["f(x) = g(x)", "x = f(x)", "x = a", "a = a", "f(x) = f(a)"])
@pytest.mark.parametrize("calculus", CALCULI)
def test_clicking_alone_writes_nothing(page, calculus, problem, judged):
    exercise = Exercise("e", "derivation", {"problem": problem, "calculus": calculus})
    shown, chance = page(Answering(exercise, "", judged, print)), random.Random(0)
    for _ in range(30):
        shown.use(*chance.choice(shown.controls))
        shown.use("enter")
    assert shown.screen.transcript.text == ""


def test_a_wrong_line_is_written_and_named_and_undo_brings_it_back_to_mend(page):
    shown = page(Writing(SIX))
    shown.use("move", "Decompose")
    assert "Arguments mispaired" in shown.use("enter", first="x = y, a = g(y)")
    shown.use("undo")
    assert shown.fields["first"] == "x = y, a = g(y)"
    assert "Every line so far is right" in shown.use("enter", first="x = g(y), a = y")


@pytest.mark.parametrize("typed", ["x = g(y", "x = a | y = b", "<script>", "x = " + "a" * 30_000])
def test_an_unreadable_line_stays_in_the_editor_and_out_of_the_text(page, typed):
    shown = page(Writing(SIX))
    shown.use("move", "Decompose")
    assert "“P” cannot be read" in shown.use("enter", first=typed)
    assert (shown.fields["first"], shown.screen.transcript.text) == (typed, "")
    assert "script" not in shown.tags


def test_a_failure_needs_its_cause(page):
    shown = page(Writing(Exercise("e", "derivation", {"problem": "x = a, b = c"})))
    shown.use("move", "Clash")
    assert "stand in the last line" in shown.use("enter", culprit="d = e")
    assert "not the two terms" in shown.use("enter", culprit="x = a")
    assert "Correct" in shown.use("enter", culprit="c = b")


def test_an_exam_looks_the_same_after_a_right_step_and_a_wrong_one(page):
    pages = []
    for rule in ("Decompose", "Delete"):
        shown = page(Writing(SIX, judged=False))
        shown.use("move", rule)
        shown.use("enter", first="x = g(y), a = y")
        shown.screen.act(Event("hint"))
        pages.append((shown.screen.live() + shown.screen.still()).replace(rule, "Decompose"))
        assert ("hint", "") not in shown.controls
    assert pages[0].replace("Delete", "Decompose") == pages[1]


def test_comments_survive_a_step_and_its_undoing(page):
    text = "# mine\n{} | f(x, a) = f(g(y), y)  # the start\n# also mine\n"
    shown = page(Writing(THREE, text))
    shown.use("move", "DESCOMPUNE")
    shown.use("enter", second="x = g(y), a = y")
    assert "| DESCOMPUNE  # the start" in shown.screen.transcript.text
    shown.use("undo")
    assert shown.screen.transcript.text == text


def test_a_table_with_tabs_is_extended(page):
    text = "{}\tf(x, a) = f(g(y), y)"
    shown = page(Writing(THREE, text))
    shown.use("move", "DESCOMPUNE")
    assert "Every line so far is right" in shown.use("enter", second="x = g(y), a = y")
    assert shown.screen.transcript.text.startswith(text)


def test_a_text_that_cannot_be_edited_is_left_alone(page):
    text = "({}, {f(x, a) = f(g(y), y)}) => DESCOMPUNE ({}, {x = g(y), a = y})\n"
    shown = page(Writing(THREE, text))
    assert "in the text itself" in shown.use("undo")
    assert shown.screen.transcript.text == text


def test_a_teachers_line_stays_inside_the_solution(page):
    shown = page(Writing(SIX, "### BEGIN SOLUTION\n### END SOLUTION\n"))
    shown.use("move", "Decompose")
    shown.use("enter", first="x = g(y), a = y")
    assert shown.screen.transcript.text.splitlines()[-1] == "### END SOLUTION"


def test_a_line_counts_only_once_the_cell_holds_it(page):
    remembered, cell = [], "%%answer six # mine\n"
    shown = page(Answering(SIX, "\n", True, remembered.append))
    shown.use("move", "Decompose", cell)
    shown.use("enter", cell=cell, first="x = g(y), a = y")
    view = shown.screen.view()
    assert (view["expected"], remembered) == (cell, [])
    assert view["write"].startswith(cell)
    shown.screen.act(Event("written", cell=view["write"]))
    assert SIX.check(remembered[-1]).code == "unfinished"
    assert "write" not in shown.screen.view()


def test_text_typed_by_hand_is_shown_before_anything_is_written(page):
    remembered = []
    shown = page(Answering(SIX, "", True, remembered.append))
    shown.use("move", "Orient", "%%answer six")
    assert "edited by hand" in shown.use("enter", cell=f"%%answer six\n{FIRST_LINE}", first="y = a")
    assert "write" not in shown.screen.view()
    assert (remembered, shown.fields["first"]) == ([FIRST_LINE], "y = a")


@pytest.mark.parametrize("cell", [None, "print(1)", "%%answer other", "%%answer six\n%%answer b"])
def test_a_cell_out_of_reach_gives_its_text_to_copy(page, cell):
    remembered = []
    shown = page(Answering(SIX, "", True, remembered.append))
    shown.use("move", "Decompose", cell)
    shown.use("enter", cell=cell, first="x = g(y), a = y")
    assert "textarea" in shown.tags
    assert "write" not in shown.screen.view()
    assert remembered == []
