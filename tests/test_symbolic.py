import sympy
from hypothesis import given
from support.terms import dialects, random_substitution, random_term, randoms

import unifykit as uk
from unifykit.cost import family
from unifykit.terms import Var

en = uk.dialect("en")
x, y = sympy.symbols("x y")


@given(randoms, dialects)
def test_there_and_back(random, dialect):
    term, sigma = random_term(random, dialect), random_substitution(random, dialect)
    assert uk.from_sympy(uk.to_sympy(term), dialect) is term
    assert uk.from_sympy(uk.to_sympy(sigma), dialect) == sigma


def test_nothing_is_simplified_or_reordered():
    for text in ("y + x", "x + x", "x + 0", "1 * x", "0 * x", "1 + 2", "x - x", "x + (y + x)"):
        assert uk.from_sympy(uk.to_sympy(en.term(text))) is en.term(text)
    assert uk.to_sympy(en.term("y + x")).args == (y, x)
    assert uk.to_sympy(en.term("y + x")).doit() == x + y


def test_sympy_s_own_expressions():
    assert en.show(uk.from_sympy(sympy.sin(x) + 2)) == "2 + sin(x)"
    assert en.show(uk.from_sympy({x: 3, y: sympy.Function("f")(x)})) == "{x ↦ 3, y ↦ f(x)}"


def test_subs_agrees_only_when_simultaneous():
    sigma, term = en.substitution("{x ↦ y, y ↦ a}"), en.term("f(x, y)")
    expression, bindings = uk.to_sympy(term), uk.to_sympy(sigma)
    assert uk.from_sympy(expression.subs(bindings, simultaneous=True)) is sigma(term)
    assert uk.from_sympy(expression.subs(bindings)) is en.term("f(a, a)")


def test_deep_and_shared_terms():
    for term in (en.term("f(" * 3000 + "x + a" + ")" * 3000), uk.unify(family(60))[Var("x60")]):
        assert uk.from_sympy(uk.to_sympy(term)) is term
