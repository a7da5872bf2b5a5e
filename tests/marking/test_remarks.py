"""What students say beside a rule or a failure. The expected verdicts are model-labelled."""

import pytest

import unifykit as uk

CLASH, CYCLE = "f(x, x) = f(b, c)", "f(x, y) = f(g(y), x)"
TABLES = {
    CLASH: f"| {CLASH} | ∅\nDecompose | x = b, x = c | ∅\nEliminate | b = c | x = b\nClash",
    CYCLE: f"| {CYCLE} | ∅\nDecompose | x = g(y), y = x | ∅\nElim | y = g(y) | x = g(y)\nOccurs",
}
REASONS = {
    CLASH: [
        "b ≠ c",
        "b =/= c",
        "b <> c",
        "b/c",
        "b/0 vs c/0",
        "b = c is impossible",
        "can't go on",
        "x is already bound to b",
        "x = b and x = c",
        "nothing else to do",
        "no rule applies",
        "different names or arities",
        "x cannot be b and c at the same time",
    ],
    CYCLE: [
        "y ∈ g(y)",
        "it never ends",
        "y = g(g(g(...)))",
        "y = g(y) has no solution",
        "y -> g(y) is not allowed",
    ],
}
SOLVED = """| f(a, g(y), x) = f(a, x, z) | ∅
Decompose | a = a, g(y) = x, x = z | ∅
Delete | g(y) = x, x = z | ∅
Orient | x = g(y), x = z | ∅
Eliminate | g(y) = z | x = g(y)
swap | z = g(y) | x = g(y)
bind | ∅ | x = g(y), z = g(y)"""


def with_remark(rule, remark):
    text = SOLVED.replace(rule, f"{rule} ({remark})")
    return uk.check("derivation", "f(a, g(y), x) = f(a, x, z)", text)


@pytest.mark.parametrize(("problem", "reason"), [(p, r) for p in REASONS for r in REASONS[p]])
def test_a_true_reason_in_any_words_costs_nothing(problem, reason):
    for frame in ("fail: {}", "no unifier ({})", "{}, so fail", "{}. Not unifiable.", "fail\n{}"):
        assert uk.check("mgu", problem, frame.format(reason)).score == 1, frame
    for frame in (" ({}) | fail", " | fail\nfail: {}"):
        assert uk.check("derivation", problem, TABLES[problem] + frame.format(reason)).score == 1


@pytest.mark.parametrize(
    "answer",
    [
        "fail, not really",
        "fail: I don't think so",
        "fail, or not",
        "fail. No, it does not fail",
        "fail: not sure why",
        "fail: they differ, or maybe unify",
        "≠ fail",
        "fail\n{x -> b, y -> }",
        "fail: the terms differ or unify",
        "fail: x -> f(,)",
        "fail: b = f(x, x) is impossible",
    ],
)
def test_a_failure_that_is_taken_back_or_unfounded_loses_marks(answer):
    assert uk.check("mgu", CLASH, answer).score < 1


@pytest.mark.parametrize(
    ("rule", "remark"),
    [
        ("Decompose", "f = f"),
        ("Decompose", "f/3"),
        ("Decompose", "n = 3"),
        ("Decompose", "symbols do not differ"),
        ("Delete", "nothing to do"),
        ("Delete", "t = t"),
        ("Orient", "t = x"),
        ("Orient", "LHS not var"),
        ("Orient", "backwards"),
        ("Eliminate", "after occurs check"),
        ("Eliminate", "x occurs in the rest"),
        ("Eliminate", "substitute g(y) for x"),
    ],
)
def test_a_true_remark_beside_a_rule_costs_nothing(rule, remark):
    assert with_remark(rule, remark).score == 1


@pytest.mark.parametrize(
    ("rule", "remark"),
    [
        ("Decompose", "g = g"),
        ("Decompose", "g/1"),
        ("Decompose", "maybe"),
        ("Delete", "not"),
        ("Orient", "x = z"),
        ("Eliminate", "occurs check fails"),
        ("Eliminate", "g(y)"),
        ("Eliminate", "substitute g(a) for x"),
        ("Eliminate", "x occurs in g(y)"),
    ],
)
def test_a_false_remark_beside_a_rule_loses_marks(rule, remark):
    assert with_remark(rule, remark).score < 1


@pytest.mark.parametrize(
    ("dialect", "problem", "answer"),
    [
        ("ru", CLASH, "no unifier"),
        ("ru", CYCLE, "унификатора нет, так как y не может быть равен g(y)"),
        ("ro", CLASH, "simboluri diferite"),
        ("ro", CLASH, "σ = - EȘEC -"),
        ("it", CLASH, "non unificabili (D = {b, c})"),
        ("it", CYCLE, "fallimento: non termina"),
        ("it", "a = -(x)", "fallimento: a e -(x) sono diversi, perché hanno simboli diversi"),
        ("fr", "f x x =? f b c", "échec | "),
        ("prolog", "f(X) = f(X)", "mgu: yes"),
    ],
)
def test_short_answers_of_version_0_1_keep_their_marks(dialect, problem, answer):
    assert uk.check("mgu", problem, answer, dialect).score == 1


@pytest.mark.parametrize(
    ("answer", "candidate"),
    [("nu este", "{x/b}"), ("neither", "{x/b}"), ("c.g.u.", "{x/g(y)}")],
)
def test_a_choice_may_be_cut_short(answer, candidate):
    codes = [
        uk.check("classify", "x = g(y)", answer, "ro", candidate=each).code
        for each in (candidate, "{x/g(b), y/b}")
    ]
    assert codes == ["correct", "wrong-choice"]


def test_a_reason_in_robinsons_table_may_recall_a_binding():
    table = "f(x, x) | f(b, c) | x -> b\nf(b, b) | f(b, c) | fallimento (x vale già {})"
    assert [uk.check("derivation", CLASH, table.format(t), "it").score == 1 for t in "bd"] == [
        True,
        False,
    ]


def test_the_numero_sign_is_no_denial():
    table = "| x = a | ∅\n№ 6 | ∅ | x = a"
    assert uk.check("derivation", "x = a", table, "ru").score == 1


@pytest.mark.parametrize(
    ("kind", "problem", "frame", "true", "false"),
    [
        ("mgu", "h(x, x) = h(g(a), g(b))", "No unifier: x would be both g(a) and g({})", "b", "c"),
        ("mgu", CLASH, "false, because x cannot be both b and {}", "c", "d"),
        (
            "disagreement",
            "q(g(x)) = q(g(h(z)))",
            "They differ at h({}), so D = {{x, h(z)}}",
            "z",
            "b",
        ),
        ("clause", "∀x (p(x) ∧ q(x))", "Not a clause, because it contains {}.", "∧", "∃"),
    ],
)
def test_what_a_reason_quotes_must_be_there(kind, problem, frame, true, false):
    assert [uk.check(kind, problem, frame.format(each)).score for each in (true, false)] == [1, 0.5]
