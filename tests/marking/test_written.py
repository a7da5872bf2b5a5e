"""Derivations in layouts that course notes use. Each is right, and wrong once `slip` is made."""

import json
from textwrap import dedent

import pytest

import unifykit as uk
from unifykit.notation.dialects import stored_dialect


def course(**settings):
    settings = {key.replace("_", "-"): value for key, value in settings.items()}
    return stored_dialect(json.dumps({"name": "course"} | settings))


ONE_SET = course(calculus="martelli-montanari")
WORKLIST = course(calculus="worklist")
ROBINSON = course(calculus="robinson", slash="term/variable")
P = "f(x, g(a)) = f(g(y), g(y))"
CASES = {
    "type constraints, numbered with slashes": (
        WORKLIST,
        "list(x) = list(int)",
        "1/ Decompose: C = {x ~ int}\n2/ Eliminate [x := int]: C = {}\n"
        "C is empty, so the answer is [x := int]",
        ("{x ~ int}", "{int ~ x}"),
    ),
    "a table whose last rule goes unnamed": (
        course(calculus="worklist", named_steps=False),
        "f(x, y) = f(a, b)",
        "Decompose | x = a, y = b | ∅\nEliminate | y = b | [x ↦ a]\n | ∅ | [x ↦ a, y ↦ b]",
        ("y = b | [", "y = a | ["),
    ),
    "the two parts under headings": (
        "en",
        "g(x) = g(a)",
        """
        a) Decompose on g(x) = g(a)
        - equations: {x = a}
        - solved: {}
        b) Eliminate on x = a
        - equations: {}
        - solved: {x = a}
        """,
        ("solved: {}", "solved: {x = a}"),
    ),
    "rules inside the arrows": (
        "en",
        "g(a) = g(x)",
        "{g(a) = g(x)}; ∅ =(2)=> {a = x}; ∅ ==[4]==> {x = a}; ∅ =(6)=> ∅; {x = a}",
        ("(2)", "(1)"),
    ),
    "three equations a state, a line each": (
        ONE_SET,
        "f(x, y, a) = f(b, c, z)",
        "Decompose:\nx = b\ny = c\na = z\n\nOrient:\nx = b\ny = c\nz = a",
        ("y = c\nz", "z"),
    ),
    "symbols that are words too": (
        "fr",
        "paire x =? paire (liste zéro)",
        "Decompose | paire =? paire, x =? liste zéro | ∅\nDelete | x =? liste zéro | ∅\n"
        "Eliminate | ∅ | x =? liste zéro",
        ("Delete", "Decompose"),
    ),
    "one equation a line, and one number for two rules": (
        course(
            calculus="martelli-montanari",
            rules={"decompose": 1, "clash": 1, "orient": 2, "eliminate": 3},
        ),
        P,
        """
        By rule 1:
        x = g(y)
        g(a) = g(y)
        By rule 1:
        x = g(y)
        a = y
        By rule 2:
        x = g(y)
        y = a
        By rule 3:
        x = g(a)
        y = a
        """,
        ("By rule 2", "By rule 3"),
    ),
    "conjunctions, with comments": (
        course(calculus="martelli-montanari", symmetric=True),
        P,
        """
        f(x, g(a)) = f(g(y), g(y))
        ⟺ x = g(y) ∧ g(a) = g(y)  // decompose
        ⟺ x = g(y) ∧ y = a  // decompose
        ⟺ x = g(a) ∧ y = a  // eliminate
        """,
        ("x = g(a) ∧", "x = g(b) ∧"),
    ),
    "recursive calls": (
        course(calculus="worklist", symmetric=True, named_steps=False),
        P,
        """
        unify([f(x, g(a)) = f(g(y), g(y))])
        = unify([x = g(y), g(a) = g(y)])
        = unify([g(a) = g(y)]) ∘ [x ↦ g(y)]
        = unify([a = y]) ∘ [x ↦ g(y)]
        = unify([]) ∘ [y ↦ a] ∘ [x ↦ g(y)]
        = [x ↦ g(a), y ↦ a]
        """,
        ("[a = y]", "[b = y]"),
    ),
    "a block for each step": (
        WORKLIST,
        "g(x) = g(a)",
        """
        Step 1 (Decompose)
          Remaining: x = a
          Substitution: {}
        Step 2 (Eliminate)
          Remaining: none
          Substitution: {x ↦ a}
        """,
        ("{x ↦ a}", "{x ↦ b}"),
    ),
    "lettered stages of a set": (
        ROBINSON,
        P,
        """
        (a) σ0 = ε. Since S is not a singleton, σ0 is not a most general unifier.
        (b) D0 = {x, g(y)}, σ1 = {g(y)/x} and Sσ1 = {f(g(y), g(a)), f(g(y), g(y))}.
        (c) D1 = {a, y}, σ2 = σ1 o {a/y} = {g(a)/x, a/y} and Sσ2 = {f(g(a), g(a))}.
        So σ2 is a most general unifier.
        """,
        ("{f(g(a), g(a))}", "{f(g(y), g(a))}"),
    ),
    "the Italian handout's long form": (
        "it",
        "p(a, x) = p(y, f(y))",
        r"""
        $$A = p(a, x), B = p(y, f(y))$$
        - $A_0 = p(a, x), B_0 = p(y, f(y)), \sigma_0 = \emptyset, i = 0$
        - $A_0 \neq B_0$

        disagreement set: $\{a, y\}$

        y non occorre in a , quindi:
        $$\sigma_1 = \sigma_0 \circ \{a/y\} = \{a/y\}$$
        $$A_1 = A_0 \sigma_1 = p(a, x) \{a/y\} = p(a, x)$$
        $$B_1 = B_0 \sigma_1 = p(y, f(y)) \{a/y\} = p(a, f(a))$$
        - $A_1 \neq B_1$

        disagreement set: $\{x, f(a)\}$

        x non occorre in $f(a)$, quindi:
        $$\sigma_2 = \sigma_1 \circ \{f(a)/x\} = \{a/y\} \circ \{f(a)/x\} = \{a/y, f(a)/x\}$$
        $$A_2 = A_1 \sigma_2 = p(a, x) \{a/y, f(a)/x\} = p(a, f(a))$$
        $$B_2 = B_1 \sigma_2 = p(a, f(a)) \{a/y, f(a)/x\} = p(a, f(a))$$
        - $A_2 = B_2$, quindi l'mgu di A e B è $\sigma_2 = \{a/y, f(a)/x\}$
        """,
        (r"p(a, x) \{a/y\} =", r"p(a, x) \{b/y\} ="),
    ),
    "the Romanian handout's clash, with its remarks": (
        "ro",
        "g(y) ≐ x, f(x, h(y), y) ≐ f(g(z), b, z)",
        r"""
        S	R	
        \emptyset	$g(y) \doteq x, f(x, h(y), y) \doteq f(g(z), b, z)$	REZOLVĂ
        $x \doteq g(y)$	$f(g(y), h(y), y) \doteq f(g(z), b, z)$	DESCOMPUNE
        $x \doteq g(y)$	$g(y) \doteq g(z), h(y) \doteq b, y \doteq z$	- EȘEC -

        - h și b sunt simboluri diferite!
        - Deci nu există unificator.
        """,
        ("- h și b", "- g și b"),
    ),
    "the Romanian handout's cycle, with its remarks": (
        "ro",
        "g(y) ≐ x, f(x, h(x), y) ≐ f(y, w, z)",
        r"""
        \emptyset	$g(y) \doteq x, f(x, h(x), y) \doteq f(y, w, z)$	REZOLVĂ
        $x \doteq g(y)$	$f(g(y), h(g(y)), y) \doteq f(y, w, z)$	DESCOMPUNE
        $x \doteq g(y)$	$g(y) \doteq y, h(g(y)) \doteq w, y \doteq z$	- EȘEC -

        - În $g(y) \doteq y$, variabila y apare în termenul $g(y)$.
        - Nu există unificator pentru aceste ecuații.
        """,
        ("variabila y", "variabila z"),
    ),
    "rules as subscripts, with = between the sets": (
        WORKLIST,
        P,
        r"""
        \{f(x, g(a)) \doteq f(g(y), g(y))\}_{decompose} = \{x \doteq g(y), g(a) \doteq g(y)\}_{\color{lime}elim \{x := g(y)\}} =
        \{g(a) \doteq g(y)\}_{decompose} = \{a \doteq y\}_{swap} = \{y \doteq a\}_{elim\ y := a} = \{\}
        $\text{MGU = } \{ x := g(a), y := a \}$
        """,
        ("y := a}", "y := b}"),
    ),
    "rules above and below the arrows": (
        ONE_SET,
        P,
        r"""
        \{f(x, g(a)) =^? f(g(y), g(y))\} \Longrightarrow_{\mathsf{Decompose}} \{x =^? g(y), g(a) =^? g(y)\}
        \overset{\text{dec}}{\Longrightarrow} \{x =^? g(y), a =^? y\} \stackrel{orient}{\Rightarrow} \{x =^? g(y), y =^? a\}
        \xrightarrow[{[y/a]}]{Eliminate} \{x =^? g(a), y =^? a\}
        """,
        ("[y/a]", "[x/a]"),
    ),
    "pairs for equations, and no names": (
        course(calculus="martelli-montanari", named_steps=False),
        P,
        """
        {<f(x, g(a)), f(g(y), g(y))>} ~> {<x, g(y)>, <g(a), g(y)>}
          ~> {(x, g(y)), (a, y)} ~> {⟨x, g(y)⟩, ⟨y, a⟩} ~> {⟨x, g(a)⟩, ⟨y, a⟩}
        """,
        ("(a, y)", "(a, x)"),
    ),
    "one rule several times": (
        course(calculus="martelli-montanari", repeat=True, symmetric=True),
        P,
        """
        Decompose (twice): x = g(y), a = y
        Eliminate: x = g(a), y = a
        This is in solved form, and no rule applies any more.
        """,
        ("x = g(y), a = y", "x = g(a), a = y"),
    ),
    "a column for the chosen equation": (
        WORKLIST,
        P,
        """
        | # | Rule | Chosen | Rest | Unifier so far |
        |---|---|---|---|---|
        | 1 | Decompose | f(x, g(a)) = f(g(y), g(y)) | x = g(y), g(a) = g(y) | {} |
        | 2 | Eliminate | x = g(y) | g(a) = g(y) | {x/g(y)} |
        | 3 | Decompose | g(a) = g(y) | a = y | {x/g(y)} |
        | 4 | Orient | a = y | y = a | {x/g(y)} |
        | 5 | Eliminate | y = a | ∅ | {x/g(a), y/a} |
        """,
        ("{x/g(a), y/a}", "{x/g(y), y/a}"),
    ),
    "named sets on lines of their own": (
        "en",
        "f(x) = f(a)",
        """
        Solve f(x) = f(a) with the six rules.
        Step 1 (Decompose)
          P = {x = a}
          Q = {}
        Step 2 (Eliminate)
          P = {}
          Q = {x = a}
        Substitution: {x -> a}
        Check: f(a) = f(a) ✓
        """,
        ("f(a) = f(a)", "f(a) = f(b)"),
    ),
    "lettered rules": (
        course(
            calculus="martelli-montanari",
            rules={
                "orient": ["(a)"],
                "delete": ["(b)"],
                "decompose": ["(c)"],
                "eliminate": ["(d)"],
            },
        ),
        P,
        """
        {f(x, g(a)) = f(g(y), g(y))}
        (c) {x = g(y), g(a) = g(y)}
        (c) {x = g(y), a = y}
        by rule a: {x = g(y), y = a}
        (d) {x = g(a), y = a}
        """,
        ("by rule a", "by rule b"),
    ),
    "a numbered list, with the rules' numbers after it": (
        "ru",
        "f(a) = f(x)",
        """
        1) {f(a) = f(x)}; ∅
        2) {a = x}; ∅ (правило 2)
        3) {x = a}; ∅ (правило 4)
        4) ∅; {x = a} (правило 6)
        Ответ: {x → a}
        """,
        ("правило 4", "правило 1"),
    ),
    "French sentences": (
        "fr",
        "g x =? g a",
        """
        Par Decompose, on obtient ({g =? g, x =? a}, ∅), puis par Delete ({x =? a}, ∅).
        Comme x n'apparaît pas dans a, Eliminate donne (∅, {x = a}).
        L'unificateur est donc [x <- a].
        """,
        ("[x <- a]", "[x <- g]"),
    ),
    "a failure with its reason": (
        ONE_SET,
        "f(x, x) = f(a, b)",
        """
        1. {f(x, x) = f(a, b)}
        2. {x = a, x = b}    by decomposition
        3. {x = a, a = b}    by eliminating x
        4. FAIL, because a and b are different constants.
        """,
        ("eliminating x", "eliminating y"),
    ),
    "Robinson in sentences, on a set of three": (
        ROBINSON,
        "{p(x, y), p(a, z), p(u, b)}",
        """
        k = 0: σ0 = ε and W0 = W. W0 is not a singleton. Its disagreement set is D0 = {x, a, u}.
        k = 1: σ1 = σ0{a/x} = {a/x}, W1 = W0{a/x} = {p(a, y), p(a, z), p(u, b)}, D1 = {a, u}
        k = 2: σ2 = σ1{a/u}, W2 = {p(a, y), p(a, z), p(a, b)}, D2 = {y, z, b}
        k = 3: σ3 = σ2{b/z}, W3 = {p(a, y), p(a, b)}, D3 = {y, b}
        k = 4: σ4 = {a/x, a/u, b/z, b/y}, W4 = {p(a, b)}
        W4 is a singleton, so σ4 is an mgu.
        """,
        ("{y, z, b}", "{y, z}"),
    ),
    "a set taken two at a time": (
        "it",
        "{p(x, y), p(x, b), p(a, b)}",
        """
        p(x, y), p(x, b) | p(x, b), p(a, b) | y ↦ b
        p(x, b), p(x, b) | p(x, b), p(a, b) | x ↦ a
        p(a, b), p(a, b) | p(a, b), p(a, b)
        """,
        ("x ↦ a", "x ↦ b"),
    ),
    "capitals for constants": (
        course(calculus="robinson", variables="lower-case"),
        "Knows(John, x) = Knows(y, Mother(y))",
        """
        Compare John with y: θ = {y/John}
        Compare x with Mother(John): θ = {y/John, x/Mother(John)}
        """,
        ("x/Mother(John)", "x/Mother(y)"),
    ),
}


def mark(dialect, problem, text):
    return uk.check("derivation", problem, dedent(text).strip("\n"), dialect)


@pytest.mark.parametrize("name", CASES)
def test_it_earns_full_marks_until_a_slip_is_made(name):
    dialect, problem, text, (right, wrong) = CASES[name]
    verdict = mark(dialect, problem, text)
    assert verdict.score == 1, verdict.message
    assert right in text
    assert mark(dialect, problem, text.replace(right, wrong)).score < 1


STEPS = [
    "Decompose | x = a, y = b | {}",
    "Eliminate | y = b | x = a",
    "Eliminate | {} | x = a, y = b",
]


@pytest.mark.parametrize(
    "damaged",
    [
        "Eliminate | y = b( | x = a",
        "Eliminate | y = | x = a",
        "Eliminate or Orient | y = b | x = a",
    ],
)
def test_an_unreadable_line_costs_only_itself(damaged):
    verdict = mark("en", "f(x, y) = f(a, b)", "\n".join([STEPS[0], damaged, STEPS[2]]))
    assert (verdict.code, verdict.line, verdict.score) == ("unreadable", 2, pytest.approx(0.7))


@pytest.mark.parametrize(
    ("dialect", "problem", "text", "code"),
    [
        ("en", "f(x) = f(a)", "Decompose g | x = a | {}", "wrong-operand"),
        ("en", "x = a, y = b", "Eliminate y | y = b | x = a", "wrong-operand"),
        ("en", "x = a, b = c", "Clash x = a | fail", "wrong-operand"),
        (WORKLIST, "x = a, y = b", "Elim {y := b} => {y = b}", "wrong-binding"),
        (WORKLIST, "x = f(x), y = x", "Eliminate: y = f(x)", "occurs-skipped"),
        (WORKLIST, "x = a, y = f(x)", "Eliminate: y = f(x)", "not-applied"),
        (
            WORKLIST,
            "x = f(y), y = a",
            "Elim | y = a | {x/f(y)}\nElim | {} | {x/f(y), y/a}",
            "solved-not-updated",
        ),
        (WORKLIST, "x = f(y), y = a", "Elim x/f(y): y = a\nElim y/a: {}", "no-conclusion"),
        (ONE_SET, "x = a, y = f(x, x)", "Eliminate: x = a, y = f(a, x)", "partly-applied"),
        (ONE_SET, "x = a, y = f(x)", "Eliminate: x = a, y = f(x)", "not-applied"),
        (ONE_SET, "x = f(x), y = x", "Eliminate: x = f(x), y = f(x)", "occurs-skipped"),
        (ONE_SET, "f(g(x)) = f(g(a))", "Decompose: x = a", "two-steps"),
        (ONE_SET, "f(a) = f(x)", "Decompose, Orient: x = a", "two-steps"),
        (ONE_SET, "f(x, y) = f(a, b)", "Decompose: x = b, y = a", "mispaired"),
        (ROBINSON, "p(x, y) = p(a, b)", "D0 = {y, b}", "wrong-disagreement"),
        (
            ROBINSON,
            "{p(x, y), p(x, b), p(a, b)}",
            "σ1 = {b/y}; W1 = {p(x, b), p(a, b)}",
            "not-leftmost",
        ),
        (ROBINSON, "p(x, y) = p(a, b)", "a/x\nb/y", "bare-conclusion"),
    ],
)
def test_the_mistake_is_named(dialect, problem, text, code):
    verdict = mark(dialect, problem, text)
    assert (verdict.code, verdict.score < 1) == (code, True), verdict.message


@pytest.mark.parametrize(
    ("dialect", "problem", "text", "other"),
    [
        ("en", "x = a, y = f(x)", "Eliminate: x = a, y = f(a)", "Martelli and Montanari"),
        (ONE_SET, "x = a, y = f(x)", "Eliminate: y = f(a)", "a list of equations"),
        ("en", "a = x", "Eliminate | {} | x = a", "the three rules"),
    ],
)
def test_a_line_from_another_calculus_is_called_so(dialect, problem, text, other):
    verdict = mark(dialect, problem, text)
    assert (verdict.score < 1, other in verdict.message) == (True, True), verdict.message


def test_a_broken_line_inside_another_line_s_brackets_is_only_unreadable():
    assert mark("en", "x = a", "Delete: f(\n)) {}\n=> {} )").code == "unreadable"


def test_another_curried_problem_s_table_and_lines_of_junk_earn_nothing():
    fr = uk.dialect("fr")
    other = fr.show(uk.derive(fr.problem("w (g v) =? h (f v) (g (g (f b)))")))
    assert mark("fr", "w (h x) =? g (h (f x)) (h (h b))", other).score <= 0.1
    assert mark("en", "f(x) = f(a)", "| f(x) = f(a) | {}" + "\nthis or that" * 3).score == 0


def test_a_row_that_is_only_copied_and_a_table_that_stops_short_lose_marks():
    row, end = "p(x) | p(f(y)) | x -> f(y)\n", "p(f(y)) | p(f(y))\n{f(y)/x}"
    codes = [mark("it", "p(x) = p(f(y))", text).code for text in (row + end, 2 * row + end, row)]
    assert codes == ["correct", "not-applied", "unfinished"]
    assert mark("it", "p(x) = p(f(y))", row + "{f(y)/x}").score == 0.1
    assert mark("it", "p(x, x) = p(f(y), y)", "p(x, x) | p(f(y), y) | x -> f(y)\nfail").score == 0.1


@pytest.mark.parametrize(
    ("calculus", "text"),
    [
        ("robinson", "k   Term 1    Term 2    Binding\n0   f(x, a)   f(b, y)   {x/b}\n1   f(b, a)   f(b, y)   {y/a}\n2   f(b, a)   f(b, a)"),
        ("robinson", "{f(x, a), f(b, y)}\n--{x/b}--> {f(b, a), f(b, y)}\n--{y/a}--> {f(b, a)}\nθ = {x/b, y/a}"),
        ("worklist", "f(x, a) = f(b, y) | f(x, a) = f(b, y) | Decompose | {}\nx = b, a = y | x = b | Eliminate | {}\na = y | a = y | Orient | {x/b}\ny = a | y = a | Eliminate | {x/b}\n∅ | | | {x/b, y/a}\nThe mgu is {x/b, y/a}"),
    ],
)  # fmt: skip
def test_numbered_headings_bindings_on_arrows_and_a_column_for_the_chosen_equation(calculus, text):
    for typed, is_right in ((text, True), (text.replace("x/b", "x/a", 1), False)):
        verdict = uk.check("derivation", "f(x, a) = f(b, y)", typed, calculus=calculus)
        assert (verdict.score == 1) == is_right, verdict.message
