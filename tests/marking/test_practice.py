"""Each theme is checked by a plain recursive unifier that shares no code with the generator."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import unifykit as uk
from unifykit.calculi import CALCULI
from unifykit.marking.practice import LEVELS, THEMES, Candidate, Maker, practice_problem
from unifykit.notation.dialects import DIALECTS
from unifykit.terms import Fn, Var, count

NOTATIONS = [*DIALECTS.values(), uk.dialect("en", variables=["a", "f"])]
settings_drawn = st.tuples(
    st.sampled_from(NOTATIONS), st.sampled_from(list(CALCULI.values())), st.sampled_from(LEVELS)
)


def drawn(theme):
    return st.builds(
        lambda s, seed: practice_problem(*s, theme, seed), settings_drawn, st.integers()
    )


def contains(term, variable):
    return term is variable or any(contains(arg, variable) for arg in term.args)


def put(term, variable, value):
    if isinstance(term, Var):
        return value if term is variable else term
    return Fn(term.symbol, [put(arg, variable, value) for arg in term.args])


def ending(equations, binds=True):
    """Without `binds`, only what decomposing alone brings to light."""
    if not equations:
        return "success"
    (s, t), *rest = equations
    s, t = (t, s) if isinstance(t, Var) else (s, t)
    if isinstance(s, Fn):
        if (s.symbol, len(s.args)) != (t.symbol, len(t.args)):
            return "clash"
        return ending([*zip(s.args, t.args, strict=True), *rest], binds)
    if s is not t and contains(t, s):
        return "cycle"
    return ending([(put(a, s, t), put(b, s, t)) for a, b in rest] if binds else rest, binds)


@given(drawn("success"))
def test_a_success_has_a_unifier_that_is_not_empty(problem):
    assert ending(list(problem)) == "success"
    assert len(uk.unify(problem)) >= 2


@given(drawn("clash"))
def test_a_clash_is_what_stops_the_unifier(problem):
    assert ending(list(problem)) == "clash"


@given(drawn("cycle"))
def test_a_cycle_appears_only_after_a_binding(problem):
    assert ending(list(problem)) == "cycle"
    assert ending(list(problem), binds=False) == "success"


@given(settings_drawn, st.integers())
def test_forgetting_to_carry_a_binding_back_gives_no_unifier(setting, seed):
    problem = practice_problem(*setting, "carry-back", seed)
    assert ending(list(problem)) == "success"
    steps = uk.derive(
        problem, "six-rule" if setting[1].solved == "inside" else setting[1].name
    ).steps
    as_first_made = uk.Substitution(s.after.solved[-1] for s in steps if s.action == "eliminate")
    assert any(as_first_made(s) is not as_first_made(t) for s, t in problem)


@settings(max_examples=50)
@given(drawn(None))
def test_a_problem_reads_back_in_its_dialect(problem):
    assert problem.notation.problem(problem.notation.show(problem)) == problem


@pytest.mark.parametrize("theme", THEMES)
def test_problems_are_seeded_varied_and_grow_with_the_level(theme):
    def dealt(level):
        en, six = uk.dialect("en"), CALCULI["six-rule"]
        return [practice_problem(en, six, level, theme, seed) for seed in range(12)]

    assert dealt(1) == dealt(1)
    assert len(set(dealt(2))) == 12
    sizes = [sum(count(problem.equations[0]) for problem in dealt(level)) for level in LEVELS]
    assert sizes[0] < sizes[1] < sizes[2]


@pytest.mark.parametrize("calculus", CALCULI)
@pytest.mark.parametrize("name", ["en", "fr"])
def test_every_theme_has_problems_in_every_calculus(name, calculus):
    dialect = uk.dialect(name)
    rules, maker = dialect.rules(calculus), Maker(dialect, 1, Random(0))
    missing = dict(THEMES)
    for _ in range(3_000):  # Practice would draw for ever.
        candidate = Candidate(maker.problem(), rules, 1) if missing else None
        missing = {theme: holds for theme, holds in missing.items() if not holds(candidate)}
    assert not missing
