"""The lessons' widgets, used only through the controls that they show."""

import random
import re
from base64 import b64decode
from xml.etree import ElementTree

import pytest

import unifykit as uk
from unifykit import widgets
from unifykit.calculi import CALCULI
from unifykit.cost import family
from unifykit.marking.practice import practice_problem
from unifykit.notation.dialects import DIALECTS
from unifykit.notation.messages import LANGUAGES
from unifykit.problems import Problem
from unifykit.refusals import Refusal
from unifykit.terms import Fn, Var
from unifykit.widgets.pictures.trees import difference
from unifykit.widgets.screen import Event
from unifykit.widgets.stepping.forest import changes

pytestmark = pytest.mark.slow

EN, IT = uk.dialect("en"), uk.dialect("it", language="en")
PROBLEM = EN.problem("f(x, a) = f(g(y), y)")


def all_six(dialect, problem):
    on_problem = (widgets.stepper, widgets.trees, widgets.plot_measure)
    on_dialect = (widgets.sharing, widgets.plot_cost, widgets.practice)
    return [make(problem) for make in on_problem] + [make(dialect) for make in on_dialect]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("calculus", CALCULI)
def test_any_clicking_in_choose_mode_reaches_the_right_result(page, calculus, language):
    chance = random.Random(calculus + language)
    dialect = uk.dialect(chance.choice(list(DIALECTS)), language=language)
    problem = practice_problem(dialect, CALCULI[calculus], 1, None, language)
    shown = page(widgets.stepper(problem, calculus, mode="choose"))
    choosing = shown.screen.modes.screen
    for _ in range(300):
        for action in ("pick", "rule", "option"):
            if controls := [each for each in shown.controls if each[0] == action]:
                _, value = chance.choice(controls)
                shown.use(action, value)
                if (
                    "pick",
                    twin := f"{1 - (value[0] == '1')}{value[1:]}",
                ) in controls and " " in twin:
                    shown.use("pick", twin)  # The same place in Robinson's other term.
    assert choosing.is_over
    result = (
        dialect.show(choosing.calculus.unifier(choosing.walk.end)) if choosing.walk.end else "fail"
    )
    assert uk.check("mgu", dialect.show(problem), result, dialect).code == "correct"


@pytest.mark.parametrize("name", DIALECTS)
def test_every_control_of_every_widget_works(page, name):
    dialect, chance = uk.dialect(name), random.Random(name)
    problem = practice_problem(dialect, CALCULI[dialect.calculus], 2, None, 0)
    for widget in all_six(dialect, problem):
        shown = page(widget)
        seen = {shown.screen.view()["html"]}
        for _ in range(15 if shown.controls else 0):
            shown.use(*chance.choice(shown.controls))
            seen.add(shown.screen.view()["html"])
        assert len(seen) > 1 or not shown.controls


@pytest.mark.parametrize("name", DIALECTS)
def test_still_outputs_are_repeatable_and_need_no_inline_svg(name):
    dialect = uk.dialect(name)
    problem = practice_problem(dialect, CALCULI[dialect.calculus], 2, "cycle", 0)
    first, second = (
        [(repr(each), each._repr_html_()) for each in all_six(dialect, problem)] for _ in range(2)
    )
    assert first == second
    for _, html in first:
        assert re.search("<(table|img|li)", html)
        assert "<svg" not in html
        for image in re.findall('base64,([^"]+)', html):
            assert ElementTree.fromstring(b64decode(image)).tag.endswith("svg")


def test_watching_goes_forward_back_and_plays_to_the_end(page):
    shown = page(widgets.stepper(PROBLEM))
    assert "The variable x does not occur in g(y)" in shown.use("go", 1)
    assert "start with the same symbol" in shown.use("go", -1)
    shown.use("play")
    while "data-playing" in shown.screen.live():
        shown.screen.act(Event("tick"))
    shown.load()
    assert "{x ↦ g(a), y ↦ a}" in shown.text


@pytest.mark.parametrize(
    ("calculus", "problem", "rule", "reason"),
    [
        ("six-rule", "x = f(x)", "Eliminate", "x is a variable, and it occurs in f(x)"),
        ("six-rule", "a = x", "Eliminate", "the variable x stands on the right"),
        ("six-rule", "x = y", "Orient", "no variable on the left"),
        ("three-rule", "f(x) = f(x, y)", "DESCOMPUNE", "numbers of arguments differ"),
        ("three-rule", "f(y) = x", "EȘEC (ciclu)", "x is a variable that does not occur in f(y)"),
        ("applicative", "f(a) = g(a)", "Clash", "both sides are applications"),
    ],
)
def test_a_rule_that_does_not_apply_is_explained(page, calculus, problem, rule, reason):
    shown = page(widgets.stepper(EN.problem(problem), calculus, mode="choose"))
    assert reason in shown.use("rule", rule)
    assert ("undo", "") not in shown.controls


@pytest.mark.parametrize(
    ("left", "right", "reason"),
    [
        ("0 0 0", "1 0 1", "not stand at the same place"),
        ("0 0 0", "1 0 0", "agree here"),
        ("0 0 1", "1 0 1", "Look further in"),
        ("0 0 2", "1 0 2", "already differ further left"),
        ("0 0 1 0", "1 0 1 0", "Either variable may be bound"),
    ],
)
def test_robinson_asks_for_the_leftmost_disagreement(page, left, right, reason):
    shown = page(widgets.stepper(IT.problem("p(a, f(x), g(z)) = p(a, f(y), g(b))"), mode="choose"))
    shown.use("pick", left)
    shown.use("pick", right)
    assert reason in shown.use("rule", "Bind")


def test_a_click_on_a_subterm_that_is_gone_is_ignored(page):
    widget = widgets.stepper(IT.problem("p(x) = p(a)"), mode="choose")
    widget.act(Event("pick", "0 0 0 0"))
    assert "chosen" not in page(widget).text


@pytest.mark.parametrize(
    ("problem", "marks"),
    [
        ("f(a, x) = f(a, g(y))", {"disagreement": [(0, 1), (1, 1)]}),
        ("f(a, b) = f(a, g(y))", {"clash": [(1, 1), (0, 1)]}),
        ("f(g(a, x)) = f(x)", {"cycle": [(1, 0), (0, 0, 1)]}),
    ],
)
def test_trees_mark_the_place_of_the_difference(page, problem, marks):
    assert difference(EN.problem(problem).equations[0]) == marks
    assert next(iter(marks)) in page(widgets.trees(EN.problem(problem))).text


def test_a_binding_highlights_where_it_was_put_in():
    last = uk.derive(PROBLEM).steps[-1]  # y ↦ a, carried back into x = g(y).
    assert changes(last) == {0: [(1, 0)], 1: [(0,), (1,)]}


def test_a_bad_measure_is_seen_to_go_up(page):
    shown = page(widgets.plot_measure(PROBLEM))
    assert "goes down at every step" in shown.text
    assert "At step 1 (Decompose)" in shown.use("measure", "equations")
    assert "↑" in shown.text
    assert "{4}" in shown.use("measure", "m")


def test_the_tree_doubles_while_the_graph_grows_by_one(page):
    shown = page(widgets.sharing(EN))
    assert "6 nodes as a graph, and 63 as a tree" in shown.use("n", 5)
    assert "31 nodes as a graph, and 2\u202f147\u202f483\u202f647" in shown.use("n", 30)


def test_practice_marks_at_once_and_counts_a_problem_once(page):
    shown = page(widgets.practice(EN, seed=3))
    shown.use("theme", "clash")
    assert "No unifier exists" in shown.use("check", answer="{}")
    shown.use("check", answer="fail")
    assert "Solved: 1" in shown.use("check", answer="fail")
    assert page(widgets.practice(EN, seed=3)).text == page(widgets.practice(EN, seed=3)).text


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ("f(x = a", "has no matching"),
        ("", "nothing to read"),
        ("x = " + "f(" * 400 + "a" + ")" * 400, "too large"),
        ("x = a, " * 10_000, "too large"),
    ],
    ids=["unreadable", "blank", "deep", "long"],
)
def test_a_students_own_problem_may_be_refused_and_nothing_is_lost(page, typed, reason):
    shown = page(widgets.stepper(PROBLEM))
    shown.use("go", 1)
    assert reason in shown.use("pose", problem=typed)
    assert "Step 1 of 4" in shown.text
    assert shown.fields["problem"] == typed


@pytest.mark.parametrize("calculus", CALCULI)
def test_an_exponential_problem_is_cut_short(calculus):
    problem = family(30, notation=EN)
    for widget in (
        widgets.stepper(problem, calculus),
        widgets.plot_measure(problem, None, calculus),
    ):
        assert "cut short" in widget.still()
        assert len(widget.live()) < 500_000


def test_names_stay_text(page):
    prolog = uk.dialect("prolog")
    problem = prolog.problem("""X = '<script>"&'(Y), Y = '</svg>'""")
    for widget in all_six(prolog, problem)[:3]:
        assert "script" not in page(widget).tags
        assert "<script" not in widget._repr_html_()


def test_a_problem_built_in_python_keeps_its_variables(page):
    shown = page(widgets.stepper(Problem([(Var("a"), Fn("x"))]), mode="write"))
    shown.use("move", "Eliminate")
    assert "Correct" in shown.use("enter", first="", second="a = x")


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: widgets.stepper("x = a"), "takes a problem"),
        (lambda: widgets.stepper(PROBLEM, "seven-rule"), "no calculus"),
        (lambda: widgets.stepper(PROBLEM, mode="play"), "no mode"),
        (lambda: widgets.plot_measure(PROBLEM, "size"), "no measure"),
        (lambda: widgets.sharing("en"), "takes a dialect"),
        (lambda: widgets.trees(family(1000)), "too large"),
    ],
)
def test_a_bad_argument_is_named(call, reason):
    with pytest.raises(Refusal, match=reason):
        call()


def test_the_menu_has_each_measure_once_and_in_the_dialects_brackets(page):
    shown = page(widgets.plot_measure(uk.dialect("ru").problem("x = a"), "n1-n2"))
    offered = {name for action, name in shown.controls if action == "measure"}
    assert "n1-n2" in offered and "N1-N2" not in offered
    assert len(offered & {"equations", "P", "R", "a"}) == 1
    assert repr(shown.screen).startswith("⟨n₁, n₂⟩")
