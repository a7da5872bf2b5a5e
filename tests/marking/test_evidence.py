"""Where the answer is the same in every variant, what supports it is the student's own."""

import pytest

from unifykit.marking.disclosure import Policy
from unifykit.marking.exercise import Exercise, ExerciseError

CLASH = {"general": "{x -> f(a), y -> a}", "special": "{x -> f(y)}"}
RIVALS = {"general": "{x -> f(y, y)}", "special": "{x -> f(g(a), g(z)), y -> g(a)}"}
TABLE = {"measure": "N1-N2", "problem": "f(x, a) = f(g(y), y), y = f(b, z), x = x"}
ROWS = "SCOATE: >= > | 3, 11\nDESCOMPUNE: = > | 3, 11\n"


@pytest.mark.parametrize(
    ("fields", "text", "score"),
    [
        (CLASH, "none: a = y", 1),
        (CLASH, "There is none, because f(a) cannot become f(y)", 1),
        (CLASH, "none", 0.1),
        (CLASH, "none: x = y", 0.1),
        (CLASH, "none: g(b) = z", 0),
        (RIVALS, "none: y would have to be both g(a) and g(z)", 1),
        (RIVALS, "none: y -> g(a) and y -> g(z)", 1),
        (RIVALS, "none: a != z", 1),
        (RIVALS, "none: f(y, y) does not match f(g(a), g(z))", 1),
        (RIVALS, "none: y = g(a)", 0.1),
    ],
)
def test_that_there_is_no_witness_needs_its_cause_only_if_asked(fields, text, score):
    assert Exercise("e", "witness", fields | {"evidence": "yes"}).check(text).score == score
    assert Exercise("e", "witness", fields).check(text).score == 1


def test_the_page_is_the_same_whether_or_not_there_is_a_witness():
    def page(special):
        fields = CLASH | {"special": special, "evidence": "yes"}
        exercise = Exercise("e", "witness", fields, policy=Policy.graded("guarded"))
        return exercise.prompt(), exercise.shown("none"), exercise.shown("none: a = y")

    assert page(CLASH["special"]) == page(CLASH["general"])
    assert "two terms" in page(CLASH["special"])[1].message


@pytest.mark.parametrize(
    ("last", "score"),
    [
        ("REZOLVĂ: > ? | (2, 13)", 1),
        ("REZOLVĂ > 2, 13", 1),
        ("REZOLVĂ: > | valoare = (2, 13)", 1),
        ("REZOLVĂ: N1 > (N1 = 2, N2 = 13)", 1),
        ("REZOLVĂ: > ? (3, 13) -> (2, 13)", 1),
        ("REZOLVĂ: > ?", 0.7),
        ("REZOLVĂ: > ? | 2, 12", 0.7),
        ("REZOLVĂ: = ? | 2, 13", 2 / 3),
        ("REZOLVĂ: 3 > 2, 13 = 13", 0),
    ],
)
def test_a_row_of_effects_ends_with_the_value_on_the_problem(last, score):
    assert Exercise("e", "effects", TABLE, "ro").check(ROWS + last).score == pytest.approx(score)


def test_a_missing_value_is_pointed_out_before_grading():
    exercise = Exercise("e", "effects", TABLE, "ro", "en", policy=Policy.graded("syntax"))
    assert "value" in exercise.shown(ROWS + "REZOLVĂ: >").message
    assert "value" not in exercise.shown(ROWS).message


def test_a_problem_must_give_every_rule_a_step():
    with pytest.raises(ExerciseError, match="SCOATE cannot"):
        Exercise("e", "effects", TABLE | {"problem": "f(x) = f(a), y = a"}, "ro")


@pytest.mark.parametrize("kind", ["mgu", "derivation"])
def test_the_failure_of_another_problem_earns_nothing(kind):
    own = Exercise("e", kind, {"problem": "f(x, a) = f(g(y), x)"}, evidence=True)
    other = own.with_fields({"problem": "h(b, z, u) = h(z, k(u), c)"})
    assert own.check(other.model()).score == 0


@pytest.mark.parametrize("text", ["fail", "□"])
def test_a_guess_at_a_resolution_step_gets_no_tick(text):
    def shown(clause):
        fields = {"goal": "p(a)", "clause": clause}
        return Exercise("e", "resolution", fields, "prolog", policy=Policy("guarded")).shown(text)

    assert shown("p(b)") == shown("p(X)")
