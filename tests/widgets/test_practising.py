"""Practice: its kinds, what counts as solved, and the links that lead to it."""

import json
import re

import pytest

import unifykit as uk
from unifykit import widgets
from unifykit.commands.content import folder
from unifykit.commands.lab import lessons
from unifykit.marking.drills import Drill, kinds_in
from unifykit.marking.exercise import Exercise
from unifykit.notation.dialects import DIALECTS, stored_dialect
from unifykit.notation.messages import LANGUAGES
from unifykit.widgets.practice_links import practice_link, window_for
from unifykit.widgets.practising import Practice
from unifykit.widgets.typesetting import typeset

EN = uk.dialect("en")
OWN = [
    stored_dialect(json.dumps({"name": "own", "calculus": calculus, "variables": style}))
    for calculus, style in (("worklist", "lower-case"), ("martelli-montanari", "question-mark"))
]


@pytest.mark.parametrize("dialect", [*DIALECTS.values(), *OWN], ids=repr)
def test_every_kind_can_be_solved_in_every_notation(page, dialect):
    shown = page(widgets.practice(dialect, seed=1))
    short = [kind for kind in kinds_in(dialect) if kind != "derivation"]
    for kind in short:
        assert not {"$", "\\", "`"} & set(shown.use("kind", kind))  # All of it is typeset.
        shown.use("check", answer=shown.screen.exercise.model())
    assert len(shown.screen.solved) == len(short)


@pytest.mark.parametrize(
    "looks",
    [[("reveal", "")], [("mode", "watch"), ("go", 1)], [("mode", "write"), *[("hint", "")] * 3]],
)
def test_a_revealed_answer_does_not_count(page, looks):
    shown = page(widgets.practice(EN, seed=3))
    for control in looks:
        shown.use(*control)
    text = shown.use("check", answer=shown.screen.exercise.model())
    assert all(words in text for words in ("Correct", "Solved: 0", "does not count"))
    shown.use("deal")
    while ("tip", "") in shown.controls:
        assert "One right answer" not in shown.use("tip")
    assert "Solved: 1" in shown.use("check", answer=shown.screen.exercise.model())


def test_a_derivation_that_is_written_out_counts(page):
    shown = page(Practice(EN, EN.rules(), 0, Drill("derivation", "success")))
    for line in shown.screen.exercise.model().splitlines()[1:-1]:
        rule, first, second = map(str.strip, line.split("|"))
        shown.use("move", rule)
        shown.use("enter", first=first, second=second)
    assert "Solved: 1" in shown.text


def test_a_statement_is_typeset():
    statement = r"Is $\sigma = \{x_{1} \mapsto \mathrm{nil}\}$ **<b>**?"
    shown = re.sub("</?span.*?>", "", typeset(statement))
    assert shown == "<p>Is σ = {<i>x</i><sub>1</sub> ↦ nil} <b>&lt;b&gt;</b>?</p>"


def test_a_repeated_request_is_acted_on_once():
    window = window_for(json.dumps([["ro", None, "en"], "three-rule", "mgu", None]))
    request = {"ticket": "t", "event": {"action": "deal", "value": "", "fields": {}}}
    assert window.reply(request) == window.reply(request)
    assert window.screen.number == 2


def test_a_window_drops_its_mistake_from_the_title_when_the_topic_changes():
    window = window_for(json.dumps([["en", None, "en"], "six-rule", "mgu", "cycle"]))
    event = {"action": "theme", "value": "clash", "fields": {}}
    requests = [{"ticket": "1"}, {"ticket": "2", "event": event}]
    assert [window.reply(request)["title"] for request in requests] == ["", "Practice"]


def test_a_blank_answer_is_told_what_to_type_and_of_no_cell(page):
    text = page(widgets.practice(EN, seed=1)).use("check")
    assert "Write a substitution" in text and "cell" not in text


def test_only_a_named_mistake_has_a_link():
    exercise = Exercise("e", "mgu", {"problem": "f(x) = f(a)"})
    linked = [bool(practice_link(exercise, exercise.check(t))) for t in ("", "((", "x = a", "fail")]
    assert linked == [False, False, False, True]


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_start_page_leads_to_practice(language):
    page = f"{language}/practice-{language}.ipynb"
    assert f"]({page})" in (folder("notebooks") / "start.ipynb").read_text("utf-8")
    assert folder("notebooks") / page in lessons()
