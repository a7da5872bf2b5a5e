import gc
import subprocess
from random import Random

import pytest
from hypothesis import given
from support.terms import dialects, random_problem, random_substitution, random_term, randoms

import unifykit as uk
from unifykit.cost import family, rule_work, unify_work
from unifykit.problems import Problem
from unifykit.substitutions import match
from unifykit.terms import Fn, Var, occurs, same_head

en, prolog = uk.dialect("en"), uk.dialect("prolog")


@given(randoms, dialects)
def test_a_unifier_unifies_and_is_idempotent(random, dialect):
    problem = random_problem(random, dialect)
    result = uk.unify(problem)
    if result:
        assert all(result(s) is result(t) for s, t in problem)
        assert result.then(result) == result
    elif result.reason == "clash":
        assert type(result.left) is type(result.right) is Fn
        assert not same_head(result.left, result.right)
    else:
        assert type(result.left) is Var
        assert result.left is not result.right
        assert occurs(result.left, result.right)


@given(randoms, dialects)
def test_it_is_more_general_than_a_known_unifier(random, dialect):
    known = random_substitution(random, dialect)
    term = random_term(random, dialect)
    problem = Problem([(term, known(term))])
    if known(term) is known(known(term)):
        assert uk.unify(problem).more_general_than(known)


@pytest.mark.parametrize(
    ("problem", "shown"),
    [
        ("f(x, y) = f(g(y), g(x))", "fail: x occurs in g(g(x))"),
        (
            "f(x) = f(x, y)",
            "fail: f(x) and f(x, y) differ in their first symbol or their number of arguments",
        ),
        ("x = f(x), y = f(y), x = y", "fail: y occurs in f(y)"),
        ("f(x, b, z) = f(a, y, z) = f(x, y, c)", "{x ↦ a, y ↦ b, z ↦ c}"),
        ("{p(x), p(f(y))}", "{x ↦ f(y)}"),
    ],
)
def test_known_results(problem, shown):
    assert en.show(uk.unify(en.problem(problem))) == shown


def test_the_rules_work_exponentially_and_unify_linearly():
    assert rule_work(family(12)) > 60 * rule_work(family(6))
    assert unify_work(family(1200)) <= 2.1 * unify_work(family(600))


ORACLE = """
show(Vs) :-
    numbervars(Vs, 0, _),
    write_term(Vs, [quoted(true), numbervars(true), ignore_ops(true)]).
answer(S, T, Vs) :- unify_with_occurs_check(S, T) -> show(Vs) ; write(false).
main :- forall(case(S, T, Vs), (answer(S, T, Vs), nl)).
"""


def test_agrees_with_swi_prolog_on_2000_problems(program, tmp_path):
    random = Random(2000)
    problems = [random_problem(random, prolog) for _ in range(2000)]
    facts = []
    for problem in problems:
        parts = [*zip(*problem, strict=True), problem.variables]
        facts.append(prolog.show(Fn("case", [Fn("t", [Fn("a"), *part]) for part in parts])) + ".")
    source = tmp_path / "oracle.pl"
    source.write_text(":- style_check(-singleton).\n" + "\n".join(facts) + ORACLE)
    command = [program("swipl"), "-q", "-g", "main", "-t", "halt", source]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert 400 < lines.count("false") < 1600
    for problem, line in zip(problems, lines, strict=True):
        sigma, text = uk.unify(problem), prolog.show(problem)
        assert bool(sigma) == (line != "false"), text
        if sigma:
            theirs = prolog.term(line).args[1:]
            ours = [sigma(x) for x in problem.variables]
            assert match(zip(ours, theirs, strict=True)) is not None, text
            assert match(zip(theirs, ours, strict=True)) is not None, text
            line = prolog.show(uk.Substitution(zip(problem.variables, theirs, strict=True)))
        assert uk.check("mgu", text, line, dialect="prolog").code == "correct", (text, line)


def test_the_garbage_collector_is_left_as_it_was():
    uk.unify(family(3))
    assert gc.isenabled()
    gc.disable()
    try:
        uk.unify(family(3))
        assert not gc.isenabled()
    finally:
        gc.enable()
