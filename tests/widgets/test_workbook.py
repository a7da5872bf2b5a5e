"""What the kernel tells the extension."""

import json
import re
import tomllib
from itertools import count

import pytest

from autograder import bundled
from autograder.sheets.reader import read_document
from unifykit.marking.disclosure import FEEDBACK
from unifykit.marking.exercise import Exercise, Sheet
from unifykit.notation.messages import FOLDER, LANGUAGES, catalogue
from unifykit.widgets import sheets
from unifykit.widgets.cell import Typed
from unifykit.widgets.panel import EXTENSION
from unifykit.widgets.standing import Standing
from unifykit.widgets.workbook import Workbook

MGU = Exercise("mgu", "mgu", {"problem": "p(x) = p(f(y))"}, points=2)
STEPS = Exercise("steps", "derivation", {"problem": "f(x, a) = f(b, y)"})
SHEET = Sheet("sheet", "en", "en", "full", (MGU, STEPS))
RIGHT, WRONG = "%%answer mgu\n{x -> f(y)}", "%%answer mgu\n{x -> a}"
TICKETS = map(str, count())


@pytest.fixture
def book(monkeypatch):
    monkeypatch.setattr(sheets, "_answers", {})
    monkeypatch.setattr(sheets, "_in_workbook", set())
    return Workbook(SHEET, graded=True)


def request(*sources, name="", action=None, value="", **fields):
    cells = [{"id": str(n), "name": name, "source": source} for n, source in enumerate(sources)]
    event = action and {"cell": "0", "action": action, "value": value, "fields": fields}
    return {"cells": cells, "event": event, "ticket": next(TICKETS)}


@pytest.mark.parametrize(
    ("sources", "name", "outcome", "points", "said"),
    [
        ([RIGHT], "mgu", "full", 2, "Correct · 2 / 2"),
        ([WRONG], "mgu", "none", 0, "Not a unifier · 0 / 2"),
        (["%%answer mgu\n{x -> f(a), y -> a}"], "", "part", 0.6, "0.6 / 2"),
        (["%%answer mgu\n<script>"], "mgu", "unreadable", 0, "Could not be read"),
        (["%%answer mgu\n# A comment\n\n{x"], "mgu", "unreadable", 0, "Line 1, column 1"),
        (["%%answer mgu {x"], "mgu", "unreadable", 0, "Line 1,"),
        (["%%answer mgu {x -> f(y)}"], "mgu", "full", 2, "is on the %%answer line"),
        ([f"%%answer mgu\n{MGU.prompt()} <script>"], "mgu", "blank", 0, "is in a comment"),
        (["{x -> f(y)}"], "mgu", "full", 2, "should be: %%answer mgu"),
        (["%%answer mug\n{x -> f(y)}"], "mgu", "full", 2, "should be: %%answer mgu"),
        (["%%answer mug\n{x -> f(y)}"], "", "blank", 0, "There is no exercise “mug”"),
        ([RIGHT, "%%answer mgu", RIGHT], "mgu", "full", 2, "Correct"),
        ([RIGHT, WRONG], "mgu", "several", 0, "more than one place"),
        ([f"%%answer steps\n{RIGHT}"], "steps", "full", 2, "Correct"),
    ],
)
def test_each_exercise_has_a_row_and_each_cell_a_view(book, sources, name, outcome, points, said):
    reply = book.reply(request(*sources, name=name))
    row, html = reply["exercises"][0], reply["views"]["0"]["html"]
    assert (row["outcome"], row["points"]) == (outcome, points)
    assert said in html
    assert "<script>" not in html
    assert book.opened.mark("mgu").points == points or outcome == "several"


def test_python_gets_no_view_and_a_deleted_answer_counts_no_more(book):
    book.reply(request(RIGHT))
    reply = book.reply(request("print(1)"))
    assert (reply["views"], reply["exercises"][0]["outcome"]) == ({}, "blank")


def test_an_exam_answers_alike_for_right_and_wrong(book):
    exam = Workbook(SHEET.under("syntax"), graded=True)
    right, wrong = (exam.reply(request(source)) for source in (RIGHT, WRONG))
    assert right["exercises"] == wrong["exercises"]
    assert [row["points"] for row in right["exercises"]] == [None, None]
    assert not re.search("[✓✗◐]|Hint|/ 2", right["views"]["0"]["html"])


def test_a_lesson_shows_no_points(book):
    reply = Workbook(SHEET, graded=False).reply(request(RIGHT))
    assert "✓ Correct.</b>" in reply["views"]["0"]["html"]


def test_a_step_is_taken_once_and_forgotten_unless_the_cell_takes_it(book):
    cell = "%%answer steps # mine\n"
    blank = book.reply(request(cell))
    book.reply(request(cell, action="move", value="Decompose"))
    step = request(cell, action="enter", first="x = b, a = y")
    reply = book.reply(step)
    assert reply["write"].startswith(cell)
    assert "x = b, a = y" in reply["write"]
    assert reply["exercises"][1]["outcome"] == "part"
    assert book.reply(step) == reply
    assert book.reply(request(cell)) == blank


@pytest.mark.parametrize("path", bundled.sheet_files(), ids=lambda path: path.stem)
def test_typing_in_a_prompt_is_noticed_and_a_prompt_alone_is_not(path):
    for exercise in read_document(path).sheet.exercises:
        prompt = exercise.prompt()
        texts = [prompt, f"{prompt}q7", f"{prompt[:5]}q7{prompt[5:]}"]
        remarks = [Standing(exercise, Typed("", "", text)).remark for text in texts]
        assert remarks[0] == ""
        assert all("q7" in remark for remark in remarks[1:])


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_extension_reads_its_messages_as_toml_does(language):
    pattern = re.search("ENTRY = /(.*)/gm", (EXTENSION / "words.js").read_text("utf-8"))[1]
    for file in ("sheet", "workbook"):
        text = (FOLDER / language / f"{file}.toml").read_text("utf-8")
        read = {key: json.loads(quoted) for key, quoted in re.findall(pattern, text, re.M)}
        assert read == tomllib.loads(text)[file]


def test_every_message_that_the_extension_names_exists():
    scripts = "".join(path.read_text("utf-8") for path in EXTENSION.glob("*.js"))
    named = set(re.findall(r'say\("([\w-]+)"', scripts))
    assert len(named) > 10
    assert named <= {key.partition(".")[2] for key in catalogue("en")}


def test_only_what_has_changed_is_drawn_and_sent_again(book):
    first = book.reply(request("%%answer steps", RIGHT))["views"]
    known = {"known": [view["digest"] for view in first.values()]}
    assert book.reply(request("%%answer steps", RIGHT))["views"]["0"] is first["0"]
    moved = request("%%answer steps", RIGHT, action="move", value="Decompose")
    views = book.reply(moved | known)["views"]
    assert views["1"] == first["1"]["digest"]
    assert 'aria-pressed="true"' in views["0"]["html"]
    assert "Not a unifier" in book.reply(request("", WRONG) | known)["views"]["1"]["html"]


@pytest.mark.parametrize("text", ["fail", "Clash | fail", "Decompose | x = a, x = b | {}\nfail"])
@pytest.mark.usefixtures("book")
def test_the_stepper_and_the_bar_give_the_same_points(text):
    steps = Exercise("steps", "derivation", {"problem": "f(x, x) = f(a, b)"}, evidence=True)
    book = Workbook(Sheet("sheet", "en", "en", "full", (steps,)), graded=True)
    reply = book.reply(request(f"%%answer steps\n{text}"))
    assert f" {reply['exercises'][0]['points']:g} / 1" in reply["views"]["0"]["html"]


@pytest.mark.usefixtures("book")
@pytest.mark.parametrize("feedback", FEEDBACK)
def test_after_each_move_the_bar_is_as_on_opening(feedback):
    steps = Exercise("steps", "derivation", {"problem": "f(x, x) = f(a, b)"}, evidence=True)
    sheet = Sheet("sheet", "en", "en", "full", (steps,)).under(feedback)
    book, source, outcomes = Workbook(sheet, graded=True), f"%%answer steps\n{steps.prompt()}", []
    moves = [
        ("Clash", {"culprit": "a = b"}),
        ("", {}),
        ("Decompose", {"first": "x = a, x = b"}),
        ("Orient", {"first": "a = b", "second": "x = a"}),
        ("Clash", {"culprit": "a = b"}),
    ]
    for rule, fields in moves:
        book.reply(request(source, action="move", value=rule))
        reply = book.reply(request(source, action="enter" if rule else "undo", **fields))
        source = reply["write"]
        assert reply["exercises"] == Workbook(sheet, True).reply(request(source))["exercises"]
        outcomes.append(reply["exercises"][0]["outcome"])
    assert (set(outcomes) == {"waiting"}) == (feedback == "syntax")
