import pytest
from hypothesis import given
from support.terms import dialects, random_problem, random_substitution, random_term, randoms

import unifykit as uk
from unifykit.notation.reading.cleaning import clean
from unifykit.terms import Fn, Var

en, it, fr, prolog = map(uk.dialect, ["en", "it", "fr", "prolog"])


@given(randoms, dialects)
def test_whatever_is_shown_reads_back(random, dialect):
    term, problem = random_term(random, dialect), random_problem(random, dialect)
    sigma = random_substitution(random, dialect)
    assert dialect.term(dialect.show(term)) is term
    assert dialect.problem(dialect.show(problem)) == problem
    assert dialect.substitution(dialect.show(sigma)) == sigma
    result = dialect.show(uk.unify(problem))
    assert uk.check("mgu", dialect.show(problem), result, dialect=dialect).code == "correct"


@pytest.mark.parametrize("name", ["en", "ro", "it", "fr", "ru"])
@given(randoms)
def test_our_own_latex_reads_back(name, random):
    dialect = uk.dialect(name)
    sigma = random_substitution(random, dialect)
    assert dialect.substitution(dialect.show(sigma, "latex")) == sigma


@pytest.mark.parametrize("name", ["en", "ro", "it", "fr", "ru"])
@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{{x {sign} a, y1 {sign} g(z)}}"
            for sign in ["↦", "|->", "->", "→", "<-", "←", ":=", "=", "≐", "=.", ":"]
        ),
        "x->a,y1->g(z)",
        "[x := a; y_1 := g(z)]",
        "(x → a), (y1 → g(z))",
        "⟨x → a, y1 → g(z)⟩",
        "x = a\r\ny₁ = g(z)\r\n",
        "a = x, g(z) = y1",
        "{\n  x ↦ a,\n  y1 ↦\n    g(z),\n}",
        "σ = { x ← a , y_{1} ← g (z) }.",
        "σ₁ := {x ↦ a, y1 ↦ g(z), w ↦ w}",
        "mgu = x ↦ a, y1 ↦ g(z)",
        "mgu: x = a; y1 = g(z)",
        "mgu(A, B) = {x ↦ a, y1 ↦ g(z)}",
        "θ∘σ = {x ↦ a, y1 ↦ g(z)}",
        "The mgu is {x ↦ a, y1 ↦ g(z)}",
        "σ = {x ↦ a, y1 ↦ g(z)} is an mgu.",
        "# first try: {x ↦ b\n{x ↦ a, y1 ↦ g(z)}  # done",
        r"$\sigma = \{x \mapsto a,\; y_{1} \mapsto g(z)\}$",
        r"\[ \left\{ x \leftarrow \mathbf{a},\quad y_1 \gets \mathit{g}(z) \right\} \]",
        "\ufeff{𝑥\u00a0↦\u2009𝑎,\u200b 𝑦₁ ↦ 𝑔(𝑧)}",
        "｛x ↦ a，y1 ↦ g（z）｝",
        "`x\t->\ta, y1 -> g(z)`",
    ],
)
def test_every_dialect_reads_every_unambiguous_form(name, text):
    dialect = uk.dialect(name)
    assert dialect.substitution(text) == {Var("x"): Fn("a"), Var("y1"): dialect.term("g(z)")}


@pytest.mark.parametrize(
    "text",
    [
        "{}",
        "{ }",
        "[]",
        "∅",
        "Ø",
        "ε",
        "id",
        r"\emptyset",
        r"$\{\}$",
        "σ = ∅",
        "1_V",
        "true.",
        "mgu = id",
    ],
)
def test_the_empty_substitution(text):
    assert en.substitution(text) == prolog.substitution(text) == {}


def test_the_slash_follows_the_course():
    assert it.substitution("{y/x}") == en.substitution("{x/y}") == {Var("x"): Var("y")}


@pytest.mark.parametrize(
    ("name", "one", "other"),
    [
        ("en", "x + y * z - a", "-(+(x, *(y, z)), a)"),
        ("en", "x’ × x″", "x' * x''"),
        ("en", "x'_1", "x₁′"),
        ("en", "x²", "x^2"),
        ("it", "f(x; u^{-1})", "f(x, u^(-1))"),
        ("fr", "g x ^ 2", "(g x)^2"),
        ("fr", "f(x, g(y))", "(f x) (g y)"),
        ("fr", "h x(g a)", "h x (g a)"),
        ("fr", "f(g x)(h y)", "f (g x) (h y)"),
        ("ru", "р(х, а, с)", "p(x, a, c)"),
        ("prolog", "[a, b]", "[a|[b|[]]]"),
        ("prolog", "'bread'", "bread"),
        ("prolog", "2^3^4", "2^(3^4)"),
    ],
)
def test_two_spellings_of_one_term(name, one, other):
    assert uk.dialect(name).term(one) is uk.dialect(name).term(other)


@pytest.mark.parametrize("problem", ["'1' = 1", "'X' = a", "-1 = -(1)", "a_1 = a1", "'$' = ' '"])
def test_prolog_constants_that_only_look_alike(problem):
    assert not uk.unify(prolog.problem(problem))


def test_each_underscore_is_a_new_variable():
    assert len(prolog.problem("f(_, _G1) = f(_, _)").variables) == 4


def test_declared_variables_replace_the_default_ones():
    declared = uk.dialect("en", variables=["a", "b"])
    assert declared.term("f(a, b1, x)").args == (Var("a"), Var("b1"), Fn("x"))
    assert uk.check("mgu", "f(a) = f(x)", "{a ↦ x}", dialect=declared).code == "correct"


@pytest.mark.parametrize(
    ("read", "text", "place", "cause"),
    [
        (en.term, "f(a, g(x)", (1, 2), "no matching “)”"),
        (en.term, "f(a))", (1, 5), "never opened"),
        (en.term, "f(a,\n  , b)", (2, 3), "missing before"),
        (en.term, "f x", (1, 3), "comma or a bracket"),
        (en.term, "x(a)", (1, 1), "cannot take arguments"),
        (en.term, "x@", (1, 2), "cannot stand here"),
        (fr.term, "h g(a) b", (1, 3), "deux façons"),
        (en.problem, "f(x), a = b", (1, 1), "not an equation"),
        (en.problem, "f(x) =", (1, 6), "missing after"),
        (en.substitution, "{a ↦ x}", (1, 4), "only a variable"),
        (en.substitution, "{x ↦ a, x ↦ a}", (1, 11), "bound twice"),
        (en.substitution, "{x ↦ a ↦ b}", (1, 4), "only one sign"),
        (en.substitution, r"\{x \mapsto a, b\}", (1, 16), "does not start a binding"),
        (it.substitution, "{x/f(a)}", (1, 3), "t/x"),
    ],
)
def test_an_error_gives_the_place_and_the_cause(read, text, place, cause):
    with pytest.raises(uk.ReadError) as raised:
        read(text)
    assert (raised.value.line, raised.value.column) == place
    assert cause in str(raised.value)


def test_cleaning_twice_changes_nothing_more():
    once = clean(" a".join(map(chr, [*range(0x80, 0x3400), *range(0xF900, 0x1D800)])))
    assert clean(once) == once
    assert prolog.term("'½'") is prolog.term("'1/2'")


def test_no_variable_is_cut_out_of_a_greek_name():
    with pytest.raises(uk.ReadError):
        uk.dialect("prolog").substitution('σ_ = nox "←')
