"""What a student is told before grading."""

from dataclasses import replace
from itertools import product

import pytest

from unifykit.marking.disclosure import Policy
from unifykit.marking.exercise import Exercise, Sheet
from unifykit.widgets.screen import Event
from unifykit.widgets.stepping.answering import Answering

GUARDED = Policy("guarded", "method")


def guarded(kind, dialect="en", **fields):
    return Exercise("e", kind, fields, dialect, policy=GUARDED)


def test_a_wrong_answer_is_not_told_where_the_truth_lies():
    solvable, cyclic = (guarded("mgu", problem=f"f(x, y) = f(y, g({t}))") for t in "zx")
    assert solvable.shown("{x -> a}") == cyclic.shown("{x -> a}")
    assert solvable.shown("fail") == cyclic.shown("fail")
    assert solvable.shown("{x -> g(z), y -> g(z)}").code == "correct"
    assert solvable.shown("{x -> y, y -> g(z)}").code == "triangular"
    assert "c1" not in solvable.shown("{x -> g(a), y -> g(a), z -> a}").message


def test_a_wrong_term_cannot_be_mended_symbol_by_symbol():
    exercise = guarded("apply", term="f(x, y)", substitution="{x -> a, y -> b}")
    answers = (f"f({s}, {t})" for s, t in product("acx", "cy"))
    assert len({exercise.shown(text).message for text in answers}) == 1


def test_a_step_that_is_only_named_is_not_confirmed():
    exercise = guarded("derivation", "it", problem="p(x, y) = p(a, b)")
    row = "p(x, y) | p(a, b)"
    for rest in ("", f"\n{row}"):
        told = (exercise.shown(f"{row} | {x} -> {t}{rest}") for x, t in product("xy", "ab"))
        assert len({(verdict.code, verdict.score) for verdict in told}) == 1


@pytest.mark.parametrize("problem", ["x = f(x), a = a", "x = f(y), a = a"])
def test_the_stepper_takes_any_failure_and_judges_none(problem):
    stepper = Answering(guarded("derivation", problem=problem), "", scored=True)
    stepper.act(Event("move", "Occurs"))
    stepper.act(Event("enter", fields={"culprit": "a = a"}))
    assert stepper.transcript.is_closed and stepper.verdict.code == "read"
    assert not set("✓✗") & set(stepper.still())


@pytest.mark.parametrize(
    ("dialect", "problem", "answer", "score"),
    [
        ("en", "p(x, x) = p(f(y), a)", "fail: f(y) = a", 1),
        ("en", "p(x, x) = p(f(y), a)", "no unifier, because a and f(y) clash", 1),
        ("en", "p(x, x) = p(f(y), a)", "fail, f ≠ a", 1),
        ("en", "p(x, x) = p(f(y), a)", "x = f(y), so f(y) = a: fail", 1),
        ("en", "p(x, x) = p(f(y), y)", "fail: y occurs in f(y)", 1),
        ("en", "p(x, x) = p(f(y), y)", "fail: f(x) = x", 1),
        ("it", "p(x, x) = p(f(y), y)", "fallimento: y occorre in f(y)", 1),
        ("fr", "f (g 3 x) 2 =? f y (g 3 z)", "échec : 2 =? g 3 z", 1),
        ("prolog", "p(X, X) = p(f(Y), Y)", "false: Y = f(Y)", 1),
        ("en", "p(x, x) = p(f(y), a)", "fail", 0.1),
        ("en", "p(x, x) = p(f(y), a)", "fail: clash", 0.1),
        ("en", "p(x, x) = p(f(y), a)", "fail: g(z) = b", 0),
        ("en", "p(x, x) = p(f(y), a)", "fail: A ≠ B", 0.1),
        ("en", "p(x, x) = p(f(y), a)", "fail: p(x, x) = p(f(y), a)", 0.1),
        ("en", "p(x, y) = p(f(y), a)", "fail: f(y) = a", 0),
    ],
)
def test_with_evidence_a_failure_needs_its_two_terms(dialect, problem, answer, score):
    exercise = Exercise("e", "mgu", {"problem": problem}, dialect, evidence=True)
    assert exercise.check(answer).score == score
    assert exercise.check(exercise.model()).score == 1
    if score:
        assert replace(exercise, evidence=False).check(answer).score >= 0.5


def test_with_evidence_a_failure_needs_a_step():
    exercise = Exercise("e", "derivation", {"problem": "f(x) = f(g(x))"}, evidence=True)
    assert [exercise.check(text).score for text in ("fail", "Occurs | fail")] == [0, 0]
    assert exercise.check("Decompose | x = g(x) | {}\nOccurs | fail").score == 1
    at_once = Exercise("e", "derivation", {"problem": "x = g(x)"}, evidence=True)
    assert at_once.check("Occurs | fail").score == 1


def test_a_sheet_stored_without_the_keys_keeps_its_verdicts_but_gives_no_line():
    stored = """{"format": 1, "name": "s", "dialect": "en", "language": "en", "feedback": "full", \
"exercises": [
{"name": "e", "kind": "derivation", "dialect": "en", "language": "en", "points": 1.0, \
"fields": {"problem": "x = f(x)"}}
]}"""
    sheet = Sheet.loads(stored)
    assert sheet.dumps() == stored
    assert sheet["e"].shown("Clash | fail") == sheet["e"].check("Clash | fail")
    assert not any("Occurs" in hint for hint in sheet["e"].hints())
    assert any("Occurs" in hint for hint in sheet.under("full", "all")["e"].hints())
