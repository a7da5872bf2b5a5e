"""Wrong rows in Write mode: how they are numbered, explained and edited where they stand."""

import re
from dataclasses import replace

import pytest

import unifykit as uk
from unifykit import widgets
from unifykit.marking.disclosure import Policy
from unifykit.marking.exercise import Exercise
from unifykit.notation.messages import LANGUAGES
from unifykit.widgets.stepping.answering import Answering
from unifykit.widgets.stepping.writing import Writing

PROBLEM = {"problem": "f(x, a) = f(g(y), y)"}
SIX = Exercise("six", "derivation", PROBLEM)
ROBINSON = Exercise("robinson", "derivation", PROBLEM, "it", "en")
TWO_SLIPS = """\
# one
# two
# three
Delete | x = g(y), a = y | {}  # mine
Orient | x = g(y), y = a | {}
Eliminate | x = g(y) | y = a
"""


def signs(shown):
    return ["✗" if row.mistakes else "✓" * row.is_checked for row in shown.screen.table.rows]


def test_every_wrong_row_explains_itself_under_its_number_in_the_table(page):
    shown = page(Writing(SIX, TWO_SLIPS))
    assert signs(shown) == ["", "✗", "✓", "✗"]
    assert "Line 2: the step is right, but it is another rule’s" in shown.text
    assert "Line 4: y is bound, but has not been replaced" in shown.text
    assert "To mend: line 2, line 4" in shown.text
    assert SIX.check(TWO_SLIPS).line == 4


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("text", [TWO_SLIPS, "#\n#\n#\nDecompose | x = g(y, a = y | {}"])
def test_no_language_names_the_line_of_the_cell(language, text):
    writing = Writing(Exercise("six", "derivation", PROBLEM, "en", language), text)
    assert writing.row_verdicts()[0].message.split()[1].startswith("2")


def test_a_row_is_edited_and_the_later_ones_stay(page):
    shown = page(Writing(SIX, TWO_SLIPS))
    shown.use("edit", 2, first="a half-made line")
    assert shown.fields["row"] == "Delete | x = g(y), a = y | {}"
    shown.use("save", row="Decompose | x = g(y), a = y | {}")
    assert signs(shown) == ["", "✓", "✓", "✗"]
    assert "# mine" in shown.screen.transcript.text
    assert shown.fields["first"] == "a half-made line"


def test_a_missing_row_is_inserted_and_a_needless_one_removed(page):
    shown = page(Writing(SIX, "Orient | x = g(y), y = a | {}\nOrient | x = g(y), y = a | {}"))
    shown.use("edit", 2)
    assert "First edit the text" in shown.use("insert")
    shown.use("insert", row="Decompose | x = g(y), a = y | {}")
    assert signs(shown) == ["", "✓", "✓", "✗"]
    shown.use("edit", 4)
    assert "Every line so far is right" in shown.use("remove")


@pytest.mark.parametrize("typed", ["Decompose | x = g(y | {}", "<script>", "x = " + "a" * 30_000])
def test_an_unreadable_edit_stays_in_its_field(page, typed):
    shown = page(Writing(SIX, TWO_SLIPS))
    shown.use("edit", 2)
    shown.use("save", row=typed)
    assert (shown.fields["row"], shown.screen.transcript.text) == (typed, TWO_SLIPS)
    assert "script" not in shown.tags


def test_a_wrong_conclusion_is_a_row_and_a_missing_one_is_no_fault(page):
    steps = [
        "f(x, a) | f(g(y), y) | g(y)/x",
        "f(g(y), a) | f(g(y), y) | a/y",
        "f(g(a), a) | f(g(a), a)",
    ]
    shown = page(Writing(ROBINSON, "\n".join(steps)))
    assert not {"✗", "◐"} & set(shown.text)
    shown.use("enter", unifier="{g(y)/x, a/y}")
    assert signs(shown) == ["", "✓", "✓", "✗"]
    shown.use("edit", 4)
    assert "Correct" in shown.use("save", row="{g(a)/x, a/y}")


def test_an_exam_has_trees_and_editing_but_no_signs_or_links(page):
    shown = page(Writing(SIX, TWO_SLIPS, judged=False))
    assert signs(shown) == [""] * 4
    assert ("edit", "2") in shown.controls
    assert "svg" in shown.tags
    assert not {"a", "rect"} & set(shown.tags)  # A rectangle would be a mark on a tree.


def test_guarded_feedback_says_which_row_is_wrong_and_not_how(page):
    guarded = replace(SIX, policy=Policy.graded("guarded", "none"))
    shown = page(Answering(guarded, TWO_SLIPS, scored=True))
    assert signs(shown) == ["", "✗", "✓", "✗"]
    assert [verdict.code for verdict in shown.screen.row_verdicts()] == ["not-right"] * 2
    assert "replaced" not in shown.text + shown.screen.still() + repr(shown.screen)
    assert set(re.findall(r"(?i)line (\d)", shown.text)) == {"2", "4"}
    assert "a" not in shown.tags
    assert ("hint", "") not in shown.controls


def test_wrong_rows_survive_a_look_at_choose_mode(page):
    shown = page(widgets.stepper(uk.dialect("en").problem(PROBLEM["problem"]), mode="write"))
    for rule, line in (("Decompose", "a = y, x = g(y)"), ("Orient", "y = a")):
        shown.use("move", rule)
        shown.use("enter", first=line)
    shown.use("mode", "choose")
    assert len(shown.screen.modes.screen.walk.steps) == 1
    assert "To mend: line 3" in shown.use("mode", "write")
