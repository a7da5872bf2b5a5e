"""Short answers with words and working around them. The expected codes are model-labelled."""

import pytest

import unifykit as uk

SOLVABLE, CLASH, CYCLE = "f(x, y) = f(g(y), c)", "f(x, x) = f(b, c)", "f(x, y) = f(g(y), x)"
THETA, SIGMA = "{f(y)/x, z/y}", "{a/x, b/y, y/z}"
CASES = [
    ("mgu", "en", SOLVABLE, {}, {
        "correct": [
            "Yes, they unify, and the most general unifier is {x -> g(c), y -> c}.",
            "x maps to g(c) and y maps to c",
            "From x = g(y) and y = c we get x = g(c), so the mgu is {x/g(c), y/c}",
            "First {x/g(y)}, then {y/c}; their composition is {x/g(c), y/c}",
            "{x/g(y)} ∘ {y/c} = {x/g(c), y/c}",
            "{x/g(c), y/c} (the occurs check passes, and there is no clash)",
            "Unifiable? Yes: **{x/g(c), y/c}**",
            "σ = {x/g(c), y/c}, since both sides become f(g(c), c)",
            "f(x, y) = f(g(y), c)\nx = g(c)\ny = c",
            "{x7→ g(c), y7→ c}",
        ],
        "wrong-working": ["{x/g(y)}{y/b} = {x/g(c), y/c}", "We take it that y = b, so the mgu is {x/g(c), y/c}"],
        "triangular": ["{x/g(y)} ∘ {y/c} = {x/g(y), y/c}"],
        "unreadable": [
            "Perhaps {x/g(c), y/c}",
            "{x/g(c), y/c}?",
            "{x/g(c), y/c} or fail",
            "It is not {x/g(c), y/c}",
            "{x/g(c), y/c} is wrong",
            "The mgu is {x/b}. The mgu is {x/g(c), y/c}.",
            "{x/g(c), y/c}. There is no unifier.",
            "I don't know, {x/g(c), y/c}",
        ],
    }),
    ("mgu", "en", CLASH, {}, {
        "correct": [
            "After {x/b} we are left with b = c, so they do not unify.",
            "No: x would have to be both b and c, which is impossible.",
            "The algorithm stops with failure at the second argument, because b ≠ c.",
            "A clash occurs between b and c.",
            "Not unifiable, since b and c are different constants.",
            "x = b and x = c, a contradiction",
        ],
        "wrong-reason": ["fail (occurs check)", "No unifier: f and b clash", "fail, as f(x, x) = b"],
        "unreadable": [
            "Either {x/b} or there is no unifier.",
            "It is not true that they are not unifiable",
            "They do not fail to unify",
            "I don't know how to unify them",
            "clash or cycle",
        ],
    }),
    ("mgu", "en", CYCLE, {}, {
        "correct": ["No unifier exists, because y occurs in g(y).", "y = g(y), so the occurs check fails"],
        "wrong-reason": ["fail: clash", "They do not unify because of a symbol clash"],
        "unreadable": ["The mgu is y = g(y). Occurs check", "y = g(y) occurs check", "{y/g(y)}, occurs check"],
    }),
    ("mgu", "en", "f(x, x) = f(a, g(x))", {}, {"correct": ["fail: clash", "fail: occurs check"]}),
    ("mgu", "prolog", "X = g(X)", {}, {
        "not-unifiable": ["X = g(X) ;\nfalse."],
        "correct": ["?- unify_with_occurs_check(X, g(X)).\nfalse.", "?- X = g(X).\nfalse."],
    }),
    ("mgu", "prolog", "f(X, Y, Z) = f(Y, Z, g(a))", {}, {
        "correct": ["X = Y, Y = Z, Z = g(a).", "X = Y,\nY = Z,\nZ = g(a) ;\nfalse."],
        "not-unifier": ["X = Y, Y = Z, Z = a."],
    }),
    ("mgu", "prolog", "f(X, Y) = f(g(Y), b)", {}, {"triangular": ["X = g(Y), Y = b."]}),
    ("mgu", "en", "f(x7, x) = f(b, c)", {}, {"correct": ["{x7→ b, x→ c}"]}),
    ("mgu", "ro", CLASH, {}, {
        "correct": ["Termenii nu pot fi unificați, deoarece b ≠ c.", "Nu există niciun unificator."],
        "unreadable": ["poate nu se unifică", "nu știu dacă se unifică"],
    }),
    ("mgu", "ro", SOLVABLE, {}, {"correct": ["Da, un cgu este σ = {x/g(c), y/c}."]}),
    ("mgu", "it", CYCLE, {}, {
        "correct": ["Le due espressioni non sono unificabili perché y occorre in g(y)."],
        "unreadable": ["forse fallisce", "{g(y)/x} o fallimento"],
    }),
    ("mgu", "it", SOLVABLE, {}, {
        "correct": ["Sì, sono unificabili e l'mgu è {g(y)/x}∘{c/y} = {g(c)/x, c/y}"],
        "triangular": ["{c/y}∘{g(y)/x}"],
    }),
    ("mgu", "fr", "f x x =? f b c", {}, {
        "correct": ["Il n'y a pas d'unificateur, car b et c sont des constantes différentes.", "échec (Clash)"],
        "wrong-reason": ["échec (Check)"],
        "unreadable": ["peut-être un échec"],
    }),
    ("mgu", "fr", "f x y =? f (g y) c", {}, {"correct": ["On trouve x <- g c et y <- c, c'est un mgu."]}),
    ("mgu", "ru", CYCLE, {}, {
        "correct": ["Унификатора не существует, так как y входит в g(y).", "Термы не унифицируются"],
        "unreadable": ["возможно, унификатора нет"],
    }),
    ("compose", "it", THETA, {"second": SIGMA}, {
        "correct": [
            "θ∘σ = {f(y)σ/x, zσ/y, a/x, b/y, y/z} = {f(b)/x, y/y, a/x, b/y, y/z} = {f(b)/x, y/z}",
            "Dalla lista {f(b)/x, y/y, a/x, b/y, y/z} tolgo a/x, b/y, y/y: θ∘σ = {f(b)/x, y/z}",
            f"{THETA}∘{SIGMA} = {{f(b)/x, y/z}}",
        ],
        "idle-binding": ["{f(b)/x, y/y, y/z}"],
        "wrong-working": ["θ∘σ = {f(b)/x, y/y, c/x, b/y, y/z} = {f(b)/x, y/z}", "{f(a)/x, y/z} = {f(b)/x, y/z}"],
        "unreadable": [f"{THETA}∘{SIGMA}", "θ∘σ"],
    }),
    ("witness", "it", "{f(y)/x}", {"special": "{f(a)/x, a/y}"}, {
        "correct": ["Il testimone è {a/y}", r"$\theta = \sigma \circ \{a/y\}$", "λ = {a/y}, perché {f(y)/x}∘{a/y} = {f(a)/x, a/y}"],
        "wrong-witness": ["θ = σ ∘ {b/y}"],
    }),
    ("witness", "it", "{y/x}", {"special": "{x/y}"}, {
        "correct": [r"\sigma_1 = \{x/y\} = \sigma_2 \circ \{x/y\} = \{y/x\} \circ \{x/y\}"],
    }),
    ("witness", "it", "{f(a)/x, a/y}", {"special": "{f(y)/x}"}, {
        "correct": ["Non esiste alcuna sostituzione λ tale che σ = θ∘λ", "Non c'è, perché a è una costante", "there is no such λ: f(a) cannot be turned into f(y)"],
    }),
    ("apply", "it", "h(x, g(y), z)", {"substitution": "{f(b)/x, y/z}"}, {
        "correct": [
            r"h(x, g(y), z)(\theta \circ \sigma) = h(x, g(y), z)\{f(b)/x, y/z\} = h(f(b), g(y), y)",
            r"(h(x, g(y), z)\theta)\sigma = h(f(y), g(z), z)\sigma = h(f(b), g(y), y)",
            "Applicando σ a h(x, g(y), z) si ottiene h(f(b), g(y), y).",
            "tσ = h(xσ, g(yσ), zσ) = h(f(b), g(y), y)",
        ],
        "wrong-working": ["tσ = h(f(a), g(y), y) = h(f(b), g(y), y)"],
        "unreadable": ["h(x, g(y), z){f(b)/x, y/z}", "tσ", "h(f(b), g(y), y) oppure h(f(b), g(y), z)"],
    }),
    ("apply", "ro", "h(u, v, x)", {"substitution": "{x ↦ f(g(a)), u ↦ z}"}, {
        "correct": [r"(\tau; \sigma)(t) = \sigma(\tau(t)) = \sigma(h(u, v, f(y))) =" "\n" "= h(z, v, f(g(a)))", "σ(t) = h(σ(u), σ(v), σ(x)) = h(z, v, f(g(a)))"],
    }),
    ("classify", "ro", "x = g(y)", {"candidate": "{x -> g(b), y -> b}"}, {
        "correct": ["σ' este **unificator**, dar nu este **cgu**", "Este unificator, dar {x/g(y)} este mai general."],
        "wrong-choice": ["Substituția nu este unificator.", "σ este cgu"],
        "unreadable": ["unificator sau cgu", "nu este unificator, dar este cgu"],
    }),
    ("classify", "en", "x = g(y)", {"candidate": "{x -> g(b), y -> a}"}, {
        "correct": ["Since g(b) ≠ g(a), it is not a unifier.", "It gives g(b) and g(a), so it does not unify them", "Neither a unifier nor an mgu"],
    }),
    ("clause", "ro", "∀x ∃y (p(x, y) ∨ ¬q(y, x))", {}, {"correct": ["Nu este clauză, deoarece conține ∃."]}),
    ("clause", "en", "∀x (p(x) ∨ q(x))", {}, {
        "correct": ["It is a clause, but neither definite nor a goal, because it has two positive literals"],
    }),
    ("disagreement", "it", "{p(x, f(c)), p(x, g(y, a)), p(x, z)}", {}, {
        "correct": ["Il disagreement set è {f(c), g(y, a), z}", "D = {z, f(c), g(y, a)}"],
        "wrong-disagreement": ["{f(c), g(y, a)}"],
    }),
    ("variables", "ro", "f(x, g(x, a), y)", {}, {
        "correct": [r"var(f(x, g(x, a), y)) = \{x, y\}", "Variabilele sunt x și y, deoarece a este constantă."],
    }),
    ("free-variables", "en", "∀x p(x, y)", {}, {"correct": ["Only y is free, because x is bound by ∀."]}),
    ("size", "fr", "f (g 3) y", {}, {
        "correct": ["|t| = 1 + 2 + 1 = 4", "La taille de f (g 3) y est 4, car il y a 4 symboles.", "4 (f, g, 3 et y sont comptés)"],
        "wrong-working": ["1 + 2 + 2 = 4"],
        "unreadable": ["au moins 4", "3 ou 4"],
    }),
    ("measure", "ru", "g(y) = x, x = a", {"measure": "n1-n2"}, {"correct": ["Получаем n1 = 2 и n2 = 5"]}),
    ("closed-form", "ro", "f(x, x)", {}, {
        "correct": ["Termenul are 2^(n+1) - 1 simboluri.", "s(n) = 2 s(n-1) + 1 = 2*2^n - 1 = 2^(n+1) - 1"],
        "wrong-working": ["2^n - 1 = 2^(n+1) - 1"],
    }),
    ("closed-form", "ru", "h(x, x, x)", {}, {"correct": ["1,5*3^n - 0,5"]}),
    ("prefix", "ro", "f(x, g(a))", {}, {"correct": ["Forma prefixată este f x g a", "Obținem fxga."]}),
    ("bracket", "en", "f g x a", {"signature": "f/2, g/1"}, {"correct": ["With brackets it is f(g(x), a)."]}),
    ("pairs", "en", "f(x)\nf(a)\ng(a)", {}, {"correct": ["Only terms 1 and 2 unify, because 3 starts with g."], "unreadable": ["1 and 2 do not unify"]}),
    ("substitutions", "it", "{b/x}\n{x/b}\n{g(x)/x}", {}, {"correct": ["1) 3)", "Sono sostituzioni la 1 e la 3."]}),
    ("resolution", "prolog", "p(Z, f(T))", {"clause": "p(f(X), Y) ← p(X, Y)"}, {
        "correct": ["The mgu is {Z/f(X), Y/f(T)}, so the next goal is ← p(X, f(T))."],
    }),
    ("effects", "ro", "N1-N2", {}, {
        "correct": ["SCOATE: N1 ≥, N2 >\nDESCOMPUNE: N1 =, N2 >\nREZOLVĂ: N1 >, deoarece dispare x"],
    }),
    ("counterexample", "fr", "a", {}, {
        "correct": [" | f x =? f a | {}\nDecompose | f =? f, x =? a | {}\na_n passe de 1 à 2"],
        "wrong-working": [" | f x =? f a | {}\nDecompose | f =? f, x =? a | {}\na_n passe de 1 à 3"],
    }),
    ("counterexample", "ro", "equations", {}, {
        "decreases": ["{} | g(x) = g(a), x = a | DESCOMPUNE\n{} | x = a, x = a"],
        "correct": ["{} | plus(x, zero) = plus(one, y) | DESCOMPUNE\n{} | x = one, zero = y"],
    }),
    ("mgu", "en", SOLVABLE, {}, {
        "correct": ["Replace x by g(c) and y by c.", "| ?- f(x, y) = f(g(y), c).\nx = g(c)\ny = c\nyes", "{x/g(c), y/c}; g(y) turns into g(c)"],
        "wrong-working": ["{x/g(c), y/c}. Both sides are then f(g(b), c)."],
        "unreadable": [
            "Any substitution except {x/g(c), y/c}",
            "Hardly {x/g(c), y/c}",
            "{x/g(c), y/c} keeps the sides different",
            "{x/g(c), y/c} works, but there is a more general one",
            "{x/g(c), y/c}, and so on",
        ],
    }),
    ("mgu", "en", CLASH, {}, {"correct": ["No, x cannot be both b and c."], "unreadable": ["It is false that no unifier exists"]}),
    ("mgu", "it", SOLVABLE, {}, {"correct": ["Sostituiamo x con g(c) e y con c"], "unreadable": ["Dubito che sia {g(c)/x, c/y}", "Tutto eccetto {g(c)/x, c/y}"]}),
    ("mgu", "ru", SOLVABLE, {}, {"correct": ["Заменим x на g(c), y на c"], "unreadable": ["Едва ли {x → g(c), y → c}"]}),
    ("classify", "en", "f(x, y) = f(y, x)", {"candidate": "{x -> b, y -> b}"}, {
        "correct": ["Only a unifier, since {x/y} is more general", "A unifier but hardly most general: both sides become f(b, b)"],
        "wrong-working": ["Only a unifier, since {x/a, y/c} is more general", "A unifier, not an mgu; we get f(b, c)"],
        "wrong-choice": ["Far from a unifier"],
    }),
    ("clause", "en", "∀x (p(x) ∨ ¬q(x))", {}, {
        "correct": ["A definite clause, since it has one positive literal"],
        "wrong-working": ["A definite clause, since it has several positive literals"],
    }),
    ("variables", "en", "f(x, b)", {}, {"correct": ["x (b is a constant)"], "unreadable": ["x is a constant"]}),
    ("free-variables", "en", "∀x p(x, y)", {}, {"correct": ["y is free and x is bound", "y is not bound"], "unreadable": ["y is bound"]}),
    ("size", "en", "f(x, b)", {}, {"correct": ["The term above has 3 symbols"], "unreadable": ["Smaller than 3", "3 is too many"]}),
    ("apply", "en", "f(x, y)", {"substitution": "{x -> y, y -> b}"}, {"correct": ["We replace x with y and y with b: f(y, b)"]}),
    ("substitutions", "it", "{b/x}\n{x/b}\n{g(x)/x}", {}, {"correct": ["La 1 e la 3; la 2 no.", "La prima e la terza", "Tutte tranne la 2", "1 e 3. La 2 sostituisce una costante."], "unreadable": ["1 e 3; 2 e 3 no"], "extra-item": ["Tutte tranne 1 e 3"]}),
    ("size", "en", "f(x, b)", {}, {"correct": ["It has three symbols", "3, so it is small"], "unreadable": ["three or four"]}),
    ("variables", "en", "f(x, b, y, x)", {}, {"correct": ["answer: y x", "x and y; b is a constant", "x and y (x occurs twice)"], "missing-item": ["x and y, so only x"]}),
    ("apply", "en", "s(x)", {"substitution": "{x -> zero}"}, {"correct": ["We get s(zero)"], "wrong-term": ["zero"]}),
    ("mgu", "en", "f(x, x, y) = f(a, b, c)", {}, {"correct": ["No unifier: a and b clash"], "wrong-reason": ["No unifier: y and c clash"]}),
    ("mgu", "en", SOLVABLE, {}, {"wrong-working": ["{x/g(c), y/c}; both sides are f(x, c)"]}),
    ("mgu", "fr", "paire x y =? paire (liste y) entier", {}, {"correct": ["[x <- liste entier; y <- entier]"]}),
    ("resolution", "prolog", "p(b, Z)", {"clause": "p(X, Y) ← q(X, Y)"}, {
        "correct": ["With X = b and Y = Z the goal is ← q(b, Z)"],
        "wrong-working": ["With X = c and Y = Z the goal is ← q(b, Z)"],
    }),
    ("effects", "ro", "N1-N2", {}, {"correct": ["SCOATE: N1 nu crește, N2 scade\nDESCOMPUNE: N1 nu se schimbă, N2 scade\nREZOLVĂ: N1 scade"]}),
    ("counterexample", "en", "equations", {}, {"correct": ["Decompose turns {g(x, y) = g(b, c)} into {x = b, y = c}"]}),
    ("free-variables", "en", "∀x p(x)", {}, {"correct": ["There are no free variables, so it is closed."]}),
    ("apply", "en", "f(x, z)", {"substitution": "{x -> b}"}, {"correct": ["f(b, z); z is unchanged", "f has two arguments: f(b, z)"]}),
    ("substitutions", "en", "{b/x}\n{x/b}\n{x/g(x)}", {}, {"correct": ["All but the first."]}),
]  # fmt: skip


@pytest.mark.parametrize(
    ("kind", "dialect", "problem", "fields", "answer", "code"),
    [
        (*case, text, code)
        for *case, codes in CASES
        for code, texts in codes.items()
        for text in texts
    ],
)
def test_the_answer_in_a_sentence(kind, dialect, problem, fields, answer, code):
    verdict = uk.check(kind, problem, answer, dialect, **fields)
    assert (verdict.code, verdict.score == 1) == (code, code == "correct"), verdict.message


def test_a_contradiction_is_refused_with_both_readings():
    message = uk.check("mgu", CLASH, "The mgu is {x/b}. They are not unifiable.").message
    assert "“{x ↦ b}” and “They are not unifiable”" in message
