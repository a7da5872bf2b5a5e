"""The kinds wrong-line, holes and special-unifier, in every dialect and calculus."""

import pytest

import unifykit as uk
from unifykit.calculi import CALCULI
from unifykit.marking.exercise import Exercise, ExerciseError
from unifykit.notation.messages import LANGUAGES

OWN = '{"name": "own", "variables": "%s", "slash": "term/variable", "symmetric": true}'
DIALECTS = ["en", "ro", "it", "fr", "ru", "prolog", OWN % "lower-case", OWN % "question-mark"]
PROBLEMS = {
    "occurs-skipped": "h(x, y) = h(g(y), g(x))",
    "clash-decomposed": "h(x, f(y)) = h(a, g(b))",
}
SOLVABLE = "h(x, y, g(x), x) = h(g(y), a, z, u)"


def in_dialect(text, reference):
    dialect = Exercise("e", "effects", {"measure": "a"}, reference).notation

    def turned(term):
        if isinstance(term, uk.Var):
            return dialect.variable(term.symbol)
        written = dialect.constant(term.symbol)
        for arg in map(turned, term.args) if dialect.curried else ():
            written = uk.Fn("@", [written, arg])
        return written if dialect.curried else uk.Fn(written.symbol, map(turned, term.args))

    pairs = [(turned(s), turned(t)) for s, t in uk.dialect("en").problem(text)]
    return dialect.show(uk.Problem(pairs))


def right_answers(exercise):
    task = exercise.task
    lines, labels = range(1, task.text.count("\n") + 2), range(1, len(task.options) + 1)
    return [(n, m) for n in lines for m in labels if exercise.check(f"{n} M{m}").score == 1]


@pytest.mark.parametrize("calculus", CALCULI)
@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_slip_is_made_and_what_is_stored_asks_the_same(dialect, calculus):
    for problem in (SOLVABLE, PROBLEMS["occurs-skipped"]):
        fields = {"problem": in_dialect(problem, dialect), "calculus": calculus}
        made = Exercise("e", "wrong-line", fields, dialect)
        stored = Exercise("e", "wrong-line", made.task.stored_fields(), dialect)
        assert stored.statement() == made.statement()
        assert stored.check(made.model()).score == 1
        assert Exercise("e", "derivation", fields, dialect).check(made.task.text).score < 1


@pytest.mark.parametrize(
    ("dialect", "mistake", "right"),
    [
        ("en", "occurs-skipped", [(4, 1)]),
        ("en", "clash-decomposed", [(3, 2)]),
        ("en", "not-applied", [(4, 3)]),
        ("en", "dropped", [(2, 4)]),
        ("en", "mispaired", [(2, 5)]),
        ("en", "early-failure", [(8, 6)]),
        ("en", "solved-not-updated", [(4, 7)]),
        ("ro", "occurs-skipped", [(3, 1), (4, 1)]),
        ("it", "occurs-skipped", [(2, 1), (3, 1)]),
        ("it", "not-leftmost", [(3, 4), (4, 4)]),
    ],
)
def test_the_slip_and_its_label_never_move(dialect, mistake, right):
    """Released sheets show these tables and labels, so no later version may make others."""
    fields = {"problem": PROBLEMS.get(mistake, SOLVABLE), "mistake": mistake}
    exercise = Exercise("e", "wrong-line", fields, dialect)
    assert right_answers(exercise) == right, exercise.statement()
    assert "mistake" not in exercise.task.stored_fields()


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("dialect", ["en", "it"])
def test_a_mistake_may_be_named_by_its_title(dialect, language):
    exercise = Exercise("e", "wrong-line", {"problem": SOLVABLE}, dialect, language)
    for name in exercise.task.options:
        text = exercise.notation.say("step.place", line=2, reason=exercise.task.title(name))
        assert exercise.task.read(exercise.tokens(text)) == (2, name), text


@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_models_of_holes_and_special_unifiers_are_right(dialect):
    problem = in_dialect("h(x, g(c), y) = h(g(y), d, e)", dialect)
    for letter, hole in zip("cdeCDE", ["?1", "?2", "?3"] * 2, strict=True):
        problem = problem.replace(letter, hole)
    notation = Exercise("e", "effects", {"measure": "a"}, dialect).notation
    mgu = notation.show(uk.unify(notation.problem(in_dialect("x = g(a), y = a, z = b", dialect))))
    for ending in ({"mgu": mgu}, {"fails": "clash"}, {"fails": "occurs"}):
        holes = Exercise("e", "holes", {"problem": problem} | ending, dialect)
        assert holes.check(holes.model()).score == 1, holes.model()
        assert holes.statement().count("boxed") == 3
    fields = {"problem": in_dialect("h(x, y) = h(g(y), z)", dialect)}
    special, general = (Exercise("e", kind, fields, dialect) for kind in ("special-unifier", "mgu"))
    assert special.check(special.model()).score == 1
    assert special.check(general.model()).code == "most-general"
    assert general.check(special.model()).code == "not-general"


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        ("wrong-line", {"problem": "x = a", "mistake": "dropped"}, "no step"),
        ("wrong-line", {"problem": "x = a", "mistake": "typo"}, "occurs-skipped"),
        ("wrong-line", {"problem": "x = a", "derivation": "Eliminate | {} | x = a"}, "none of"),
        ("wrong-line", {"problem": "x = a", "derivation": "Orient | {} | x = a"}, "wrong-rule"),
        ("holes", {"problem": "x = a", "fails": "clash"}, "needs a hole"),
        ("holes", {"problem": "x = ?1"}, "either"),
        ("holes", {"problem": "x = ?1", "fails": "clash"}, "no filling"),
        ("special-unifier", {"problem": "x = a"}, "free"),
        ("special-unifier", {"problem": "b = a"}, "no unifier"),
    ],
)
def test_a_question_with_no_answer_is_refused(kind, fields, cause):
    with pytest.raises(ExerciseError, match=cause):
        Exercise("e", kind, fields)


def test_a_counterexample_in_robinsons_table_may_have_several_pairs():
    problem = "x = g(y), h(z) = h(a)"
    table = "x, h(z) | g(y), h(a) | x -> g(y)\ng(y), h(z) | g(y), h({})"
    exercise = Exercise(
        "e", "counterexample", {"measure": "P", "calculus": "robinson", "problem": problem}
    )
    assert [exercise.check(table.format(t)).score for t in "ab"] == [1, 0]


@pytest.mark.parametrize("answer", ["(=, 5)", "(2, =)", "{(=)}"])
def test_a_lone_equals_sign_in_a_tuple_is_unreadable(answer):
    verdict = uk.check("measure", "g(y) = x, x = a", answer, measure="N1-N2")
    assert verdict.code == "unreadable"


def test_a_stretch_of_nothing_but_spaces_is_no_answer():
    assert uk.check("effects", "N1-N2", "[]  >\nREZOLVĂ | >", "ro").code == "unreadable"
    assert uk.check("pairs", "f(x)\nf(a)", "id.  .3").code == "unreadable"


def test_a_fractions_parts_must_follow_each_other():
    answers = [rf"\frac{{3^{{n+1}} - 1}}{between}{{2}}" for between in ("", "\n", " - 1 = ")]
    codes = [uk.check("closed-form", "f(x, x, x)", each).code for each in answers]
    assert codes == ["correct", "correct", "wrong-formula"]  # The last one ends in 2.
