from random import Random

import pytest
from support.kinds import EXAMPLES
from support.terms import random_problem

import unifykit as uk
from unifykit.calculi import CALCULI
from unifykit.calculi.measures import MEASURES
from unifykit.calculi.rules import ADVANCING, State
from unifykit.marking.display import verdict_html
from unifykit.marking.exercise import Exercise, ExerciseError, Sheet
from unifykit.marking.kinds import KINDS
from unifykit.marking.verdicts import Verdict
from unifykit.notation.messages import LANGUAGES


def test_every_kind_has_an_example():
    assert {kind for kind, *_ in EXAMPLES} == KINDS.keys()


@pytest.mark.parametrize(
    ("kind", "dialect", "fields", "answer", "code"),
    [
        (kind, dialect, fields, answer, code)
        for kind, dialect, fields, answers in EXAMPLES
        for answer, code in answers.items()
    ],
)
def test_answers_worked_out_beforehand(kind, dialect, fields, answer, code):
    verdict = Exercise("e", kind, fields, dialect).check(answer)
    assert verdict.code == code, verdict.message
    assert (verdict.score == 1) == (code == "correct")


@pytest.mark.parametrize("language", LANGUAGES)
def test_in_every_language_the_model_is_right_and_the_prompt_is_blank(language):
    for kind, dialect, fields, answers in EXAMPLES:
        exercise = Exercise("e", kind, fields, dialect, language)
        assert exercise.check(exercise.model()).code == "correct", (kind, exercise.model())
        assert exercise.check(exercise.prompt()).code == "blank"
        assert exercise.statement().count("$") % 2 == 0
        assert len(exercise.hints()) >= 2
        for answer in answers:
            assert "<div" in verdict_html(exercise.check(answer), language)


def test_reading_alone_tells_right_from_wrong_in_no_way():
    for kind, dialect, fields, answers in EXAMPLES:
        exercise = Exercise("e", kind, fields, dialect)
        read = [exercise.read(text) for text, code in answers.items() if code != "unreadable"]
        assert len({(verdict.code, verdict.score, verdict.message) for verdict in read}) == 1


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(
    ("name", "calculus"), [("ro", "three-rule"), ("ru", "six-rule"), ("fr", "applicative")]
)
def test_no_random_step_contradicts_a_table_of_effects(name, calculus, measure):
    table = Exercise("e", "effects", {"measure": measure}, name).task.expected
    allowed = {">": ">", "=": "=", "<": "<", "≥": ">=", "≤": "<=", "?": "<=>"}
    random, dialect = Random(1), uk.dialect(name)
    for _ in range(60):
        state = State(
            tuple(random_problem(random, dialect)) + tuple(random_problem(random, dialect))
        )
        while moves := list(CALCULI[calculus].moves(state, ADVANCING)):
            step = random.choice(moves)
            values = (MEASURES[measure](s.equations) for s in (state, step.after))
            for sign, before, after in zip(table[step.rule], *values, strict=True):
                assert (">" if before > after else "<" if before < after else "=") in allowed[sign]
            state = step.after


@pytest.mark.parametrize(
    ("kind", "fields", "field"),
    [
        ("mgu", {"problem": "f(x = a"}, "problem"),
        ("mgu", {"problem": "x = a", "answer": "{x ↦ a}"}, "answer"),
        ("mgu", {}, None),
        ("mgu", {"problem": "x = a", "variables": "f(x)"}, "variables"),
        ("derivation", {"problem": "x = a", "calculus": "huet"}, "calculus"),
        ("counterexample", {"measure": "n1-n2-n3"}, "measure"),
        ("essay", {}, "kind"),
    ],
)
def test_a_badly_set_exercise_names_the_field(kind, fields, field):
    with pytest.raises(ExerciseError) as raised:
        Exercise("e", kind, fields)
    assert raised.value.field == field


def test_rounding_never_reaches_full_marks():
    exercise = Exercise("e", "mgu", {"problem": "x = a"}, points=0.1)
    assert [exercise.points_for(Verdict("", score, "")) for score in (0, 0.99, 1)] == [0, 0.09, 0.1]


def test_a_sheet_travels_inside_triple_quotes():
    exercise = Exercise("e", "mgu", {"problem": "x''' = f(x'''')"}, "it", "en", 2.0)
    sheet = Sheet("s", "it", "en", "full", (exercise,))
    assert "'''" not in sheet.dumps()
    assert Sheet.loads(sheet.dumps()) == sheet


def test_the_first_stored_format_still_loads():
    stored = """{"format": 1, "name": "s", "dialect": "it", "language": "it", "feedback": "full",
    "exercises": [{"name": "e", "kind": "mgu", "dialect": "it", "language": "it", "points": 2.0,
    "fields": {"problem": "x = a"}}]}"""
    assert Sheet.loads(stored)["e"].check("{a/x}").code == "correct"
    with pytest.raises(ExerciseError, match="newer"):
        Sheet.loads(stored.replace('"format": 1', '"format": 99'))


@pytest.mark.parametrize("language", LANGUAGES)
def test_not_knowing_earns_nothing(language):
    shrugs = [
        "I don't know",
        "no idea",
        "non so",
        "non lo so",
        "nu știu",
        "je ne sais pas",
        "не знаю",
        "?",
        "...",
        "-",
        "TODO",
        ",",
        "σ =",
        "A | B",
    ]
    hopeless = [
        ("mgu", "en", {"problem": "a = b"}, {}),
        ("derivation", "it", {"problem": "a = b"}, {}),
        ("derivation", "it", {"problem": "a = a"}, {}),
    ]
    for kind, dialect, fields, _ in EXAMPLES + hopeless:
        exercise = Exercise("e", kind, fields, dialect, language)
        for shrug in shrugs:
            assert exercise.check(shrug).score == 0, (kind, shrug)
