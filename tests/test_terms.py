import copy
import gc
import pickle
import weakref

import pytest
from hypothesis import given
from support.terms import dialects, random_substitution, random_term, randoms

import unifykit as uk
from unifykit.substitutions import settle
from unifykit.terms import Fn, Var, count, subterms

en = uk.dialect("en")


def test_equal_terms_are_one_object():
    assert en.term("f(x, g(a))") is Fn("f", [Var("x"), Fn("g", [Fn("a")])])
    assert Var("x") is not Fn("x")
    term = en.term("f(x)")
    assert copy.deepcopy(term) is pickle.loads(pickle.dumps(term)) is term


def test_terms_cannot_change():
    with pytest.raises(AttributeError):
        en.term("f(x)").symbol = "g"


def test_unused_terms_are_freed():
    reference = weakref.ref(Fn("seldom", [Fn("used")]))
    gc.collect()
    assert reference() is None


def test_a_walk_visits_a_shared_subterm_once():
    term = en.term("f(g(x), g(x))")
    assert [en.show(part) for part in subterms([term])] == ["x", "g(x)", "f(g(x), g(x))"]
    assert count([term]) == 5


def test_application_is_simultaneous():
    sigma = en.substitution("{x ↦ f(z, z), z ↦ c}")
    assert en.show(sigma(en.term("p(f(x, y), x, g(z))"))) == "p(f(f(z, z), y), f(z, z), g(c))"


def test_composition_strikes_out_what_it_should():
    it = uk.dialect("it")
    theta, sigma = it.substitution("{f(y)/x, z/y}"), it.substitution("{a/x, b/y, y/z}")
    assert it.show(theta.then(sigma)) == "{f(b)/x, y/z}"


@given(randoms, dialects)
def test_composition_law_and_witness(random, dialect):
    theta, sigma = (random_substitution(random, dialect) for _ in range(2))
    term = random_term(random, dialect)
    assert theta.then(sigma)(term) is sigma(theta(term))
    assert theta.then(theta.witness(theta.then(sigma))) == theta.then(sigma)
    if (witness := theta.witness(sigma)) is not None:
        assert theta.then(witness) == sigma


def test_more_general_looks_at_every_variable_unless_told_otherwise():
    fresh, plain = en.substitution("{x ↦ z, y ↦ z}"), en.substitution("{y ↦ x}")
    assert plain.more_general_than(fresh)
    assert not fresh.more_general_than(plain)
    assert fresh.more_general_than(plain, on=[Var("x"), Var("y")])


def test_settling():
    assert settle(en.substitution("{x ↦ f(y), y ↦ a}")) == en.substitution("{x ↦ f(a), y ↦ a}")
    assert settle(en.substitution("{x ↦ y, y ↦ x}")) is None


def test_success_is_true_and_failure_false():
    assert uk.unify(en.problem("a = a"))
    assert not uk.unify(en.problem("a = b"))


@pytest.mark.parametrize("call", [uk.unify, uk.derive, en.substitution("{}"), en.show])
def test_text_where_an_object_is_wanted_says_what_to_do(call):
    with pytest.raises(TypeError, match="read"):
        call("f(x) = f(a)")
