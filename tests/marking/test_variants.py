"""Each student's own problems: how they are found, drawn and stored."""

from collections import Counter
from functools import cache
from statistics import fmean

import pytest

import unifykit as uk
from autograder import bundled
from autograder.sheets.reader import read_document
from unifykit.calculi import CALCULI
from unifykit.marking.exercise import Exercise, Sheet
from unifykit.marking.identity import Variants
from unifykit.marking.kinds import KINDS
from unifykit.marking.variants.posing import posed
from unifykit.marking.variants.search import find_variants, shape
from unifykit.marking.variants.trees import tree_of
from unifykit.problems import Failure, disagreements

pytestmark = pytest.mark.slow

CLASS = [f"student {number}" for number in range(100)]
OTHER_KINDS = [
    ("wrong-line", {"problem": "f(x, g(x), y) = f(g(z), y, u)", "mistake": "not-applied"}),
    ("holes", {"problem": "f(x, ?1) = f(g(y), ?2)", "mgu": "{x -> g(a), y -> a}"}),
    ("holes", {"problem": "f(x, y) = f(g(y), ?1)", "fails": "occurs"}),
    ("special-unifier", {"problem": "f(x, g(y)) = f(g(z), x)"}),
]


def block(name, kind, **fields):
    lines = [f"{key}: {text}" for key, text in {"name": name, "kind": kind, **fields}.items()]
    return "\n".join(["```exercise", *lines, "```\n"])


SHEETS = {path.stem: path.read_text("utf-8") for path in bundled.sheet_files()}
# Every one of them fails, which a whole class can know.
SHEETS["failing"] = "---\ndialect: en\n---\n" + "".join(
    [
        block("mgu", "mgu", problem="f(x, y) = f(g(y), x)"),
        block("steps", "derivation", problem="f(x, a) = f(g(y), x)", calculus="worklist"),
        block("witness", "witness", general="{x -> f(y, y)}", special="{x -> f(a, z)}"),
    ]
)


@pytest.fixture(scope="module")
def varied(tmp_path_factory):
    """A sheet, with one more line in its header."""

    @cache
    def read(name):
        path = tmp_path_factory.mktemp("varied") / f"{name}.md"
        path.write_text(SHEETS[name].replace("\n---", "\nvariants: 30\n---", 1), "utf-8")
        return Sheet.loads(read_document(path).sheet.dumps())

    return read


@pytest.fixture(scope="module")
def sheet(varied):
    return varied("en")


@pytest.mark.parametrize("name", ["en", "ro", "ro-correctness", "ru", "failing"])
def test_copying_a_neighbour_earns_little_and_ones_own_work_everything(varied, name):
    model, mark = cache(Exercise.model), cache(lambda e, text: e.points_for(e.check(text)))
    own = [varied(name).for_student(student).exercises for student in CLASS]
    out_of = sum(exercise.points for exercise in varied(name).exercises)

    def total(mine, theirs):
        return sum(mark(e, model(other)) for e, other in zip(mine, theirs, strict=True))

    assert {total(mine, mine) for mine in own} == {out_of}
    assert fmean(total(own[n], own[n - 1]) for n in range(len(own))) <= 0.15 * out_of


def test_no_variant_is_another_renamed(sheet):
    for exercise in (each for each in sheet.exercises if each.variants):
        shapes = {shape(tree_of(each.task)) for each in (exercise, *exercise.each_variant())}
        assert len(shapes) == 31, exercise.name


def test_a_variant_has_the_ending_the_length_and_the_trap(sheet):
    """Here the cycle shows only once some variable has been replaced."""
    teachers = uk.derive(sheet["six-rule-2"].task.problem)
    for variant in sheet["six-rule-2"].each_variant():
        problem = variant.task.problem
        derivation = uk.derive(problem)
        assert isinstance(derivation.result, Failure) and derivation.result.reason == "cycle"
        assert len(derivation.steps) == len(teachers.steps)
        assert all(uk.unify(uk.Problem([pair])) for pair in disagreements(problem))


def test_no_variant_is_new_only_by_binding_a_variable_to_itself(varied):
    for variant in varied("failing")["witness"].each_variant():
        written = variant.fields["general"] + variant.fields["special"]
        assert written.count("↦") == len(variant.task.general) + len(variant.task.special)


def test_a_choice_is_not_the_same_for_the_whole_class(sheet):
    answers = Counter(variant.model() for variant in sheet["candidate-1"].each_variant())
    assert len(answers) == 3 and max(answers.values()) <= 15


def test_every_kind_with_a_problem_varies_in_every_bundled_dialect_and_calculus():
    exercises = [e for path in bundled.sheet_files() for e in read_document(path).sheet.exercises]
    exercises += [Exercise("e", kind, fields) for kind, fields in OTHER_KINDS]
    for calculus in ("martelli-montanari", "worklist"):
        fields = {"problem": "f(x, a) = f(g(y), y)", "calculus": calculus}
        exercises.append(Exercise("e", "derivation", fields))
    exercises += [
        Exercise("e", k, {"formula": "∀x (p(x, y) ∨ ¬q(f(x)))"}, "fr")
        for k in ("clause", "free-variables")
    ]
    sample = {(e.kind, e.dialect, e.task.calculus.name): posed(e) for e in exercises}
    assert KINDS.keys() == {kind for kind, _, _ in sample}
    for exercise in sample.values():
        variants = [exercise.with_fields(fields) for fields in find_variants(exercise, 3)]
        assert len({each.statement() for each in (exercise, *variants)}) == 4, exercise
        assert all(each.check(each.model()).score == 1 for each in variants)


@pytest.mark.parametrize("calculus", CALCULI)
@pytest.mark.parametrize("variables", ["u-z", "capitals", "a, b, c"])
def test_a_question_about_all_problems_is_given_one(calculus, variables):
    fields = {"measure": "symbols", "calculus": calculus, "variables": variables}
    for kind in ("effects", "counterexample"):
        exercise = posed(Exercise("e", kind, fields, "fr" if calculus == "applicative" else "en"))
        assert "problem" in exercise.fields and exercise.check(exercise.model()).score == 1


@pytest.mark.parametrize(
    ("variables", "problem"),
    [("capitals", "f(X, a) = f(g(Y), Y)"), ("a, b", "f(a, c) = f(g(b), b)")],
)
def test_variants_keep_to_the_variables_of_the_course(variables, problem):
    exercise = Exercise("e", "mgu", {"problem": problem, "variables": variables})
    found = find_variants(exercise, 10)
    assert len(found) == 10
    assert all(len(uk.unify(exercise.with_fields(each).task.problem)) == 2 for each in found)


def test_the_draw_never_changes_and_a_longer_list_moves_students_only_to_its_end():
    short, long = (Variants("first", ({},) * count) for count in (30, 40))
    assert [short.drawn_by(each) for each in ("ada", "bob", "s123")] == [29, 7, 6]
    assert all(long.drawn_by(s) == short.drawn_by(s) or long.drawn_by(s) >= 30 for s in CLASS)


def test_case_and_spaces_do_not_matter_and_no_id_gives_no_problem(sheet):
    assert sheet.for_student(" Ada\u00a0Lovelace\u200b\n") == sheet.for_student("adalovelace")
    assert sheet.for_student("ada") != sheet.for_student("bob")
    waiting = sheet.for_student("# Write your id")["sums"]
    assert waiting.check(waiting.task.model()).code == "no-id"
    assert "$" not in waiting.statement() and waiting.hints() == []
