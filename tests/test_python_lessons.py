"""The code in the two Python lessons, used as a student would. (nbval runs it as it is given.)"""

import ast
import io
import re
import sys
from contextlib import redirect_stdout

import pytest

import unifykit as uk
from autograder import bundled
from autograder.sheets.reader import Code, read_document
from unifykit import widgets

APPLICATIONS, OWN = (
    next(path for path in bundled.lesson_files() if path.stem.startswith(number)) for number in "45"
)
OCCURS, SUBSTITUTE, UNIFY, SHARING = re.findall(r"```py\n(.*?)```", OWN.read_text("utf-8"), re.S)


def cells(path):
    return [part.text for part in read_document(path).parts if isinstance(part, Code)]


def run(names, *sources):
    with redirect_stdout(io.StringIO()) as printed:
        for source in sources:
            exec(source, names)  # noqa: S102 (the lessons' own code)
    return printed.getvalue()


@pytest.fixture(scope="module")
def applications():
    names = {}
    run(names, *cells(APPLICATIONS))
    return names


@pytest.fixture(scope="module")
def lesson():
    names = {}
    run(names, *cells(OWN))
    return names


def checked(lesson, name, source):
    call = f"check({name}, {name}_examples, {name}_mistake)"
    return run(lesson, OCCURS, SUBSTITUTE, UNIFY, source, call)


def edited(source, old, new):
    assert old in source
    return source.replace(old, new)


@pytest.mark.parametrize("path", [APPLICATIONS, OWN], ids=lambda path: path.stem)
def test_only_the_public_interface_is_used(path):
    public = {"unifykit": uk.__all__, "unifykit.widgets": widgets.__all__}
    code = "\n".join(cells(path))
    assert set(re.findall(r"\buk\.(\w+)", code)) <= set(uk.__all__)
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("unifykit"):
            assert {alias.name for alias in node.names} <= set(public[node.module])


def test_prolog_loses_an_answer_unless_it_renames(applications):
    split = 'ask("append(Front, Back, [a, b])", lists{})'
    answers = run(applications, split.format("")).splitlines()[:-1]
    assert answers[2:] == ["append([a, b], [], [a, b])"]
    assert run(applications, split.format(", rename=unrenamed")).splitlines()[:-1] == answers[:2]


def test_prolog_proves_the_paradox_only_without_the_occurs_check(applications):
    assert run(applications, 'ask("paradox", numbers)') == "(No more answers.)\n"
    assert run(applications, 'ask("paradox", numbers, unify=careless)').startswith("paradox\n")


def test_an_endless_search_is_stopped(applications):
    assert "Stopped" in run(applications, 'ask("p(a)", read("p(X) :- p(s(X))."))')


@pytest.mark.parametrize(
    ("program", "shows"),
    [
        ("lambda f: lambda g: lambda x: f(g(x))", ": (t4 → t5) → (t3 → t4) → t3 → t5<"),
        ("lambda f: f(1) + f(True)", "clash: int cannot be bool"),
        ("lambda f: lambda x: f(x) if True else f", "cycle"),
        ("(lambda x: lambda x: x)(1)(True)", "(True)<br>: bool<"),
    ],
)
def test_types(applications, program, shows):
    assert shows in applications["infer"](program).data


RECURSIVE = """
def unify(s, t):
    if s == t:
        return {}
    if isinstance(t, Var):
        return None if occurs(t, s) else {t: s}
    if isinstance(s, Var):
        return unify(t, s)
    if s.symbol != t.symbol or len(s.args) != len(t.args):
        return None
    sigma = uk.Substitution()
    for left, right in reversed(list(zip(s.args, t.args))):
        if (found := unify(sigma(left), sigma(right))) is None:
            return None
        sigma = sigma.then(uk.Substitution(found))
    return sigma
"""
CATCHING = """
def unify(s, t):
    while True:
        try:
            s = Fn("g", [s])
        except Exception:
            pass
"""
AFTERWARDS = """
def unify(s, t):
    sigma = uk.unify(s, t)
    return sigma and sigma.then(uk.Substitution({{v: {} for v in variables(sigma(s))}}))
"""


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("occurs", OCCURS),
        ("occurs", SHARING),
        ("substitute", SUBSTITUTE),
        ("substitute", SHARING),
        ("unify", UNIFY),
        ("unify", RECURSIVE),
        ("unify", AFTERWARDS.format("Var('new ' + v.symbol)")),
    ],
    ids=range(7),
)
def test_any_right_function_passes(lesson, name, source):
    assert checked(lesson, name, source).startswith("✓")


WRONG = {
    "unify(x, y) raises AttributeError": edited(UNIFY, "sigma.items()", "sigma.pairs()"),
    "occurs(x, x) gives False.\nBase case": edited(OCCURS, "term == variable", "False"),
    "occurs(x, y) gives True.\nFalse alarm": edited(OCCURS, "term == variable", "True"),
    "occurs(x, a) gives None.\nNo verdict": edited(OCCURS, "return any", "any"),
    "occurs(x, f(y, x)) gives False.\nArgument": edited(OCCURS, "in args", "in args[:1]"),
    "occurs(x, g(g(x))) gives False.\nToo": edited(
        OCCURS, "occurs(variable, arg)", "arg == variable"
    ),
    "substitute(x, {}) raises KeyError(x).\nUnbound": edited(
        SUBSTITUTE, ".get(term, term)", "[term]"
    ),
    "substitute(x, {x: y, y: x}) gives x.\nNot simultaneous": edited(
        SUBSTITUTE,
        "sigma.get(term, term)",
        "sigma.get(r := sigma.get(term, term), r) if len(sigma) > 1 else sigma.get(term, term)",
    ),
    "substitute(y, {y: g(y)}) does not stop.\nNot simultaneous": edited(
        SUBSTITUTE,
        "sigma.get(term, term)",
        "substitute(sigma[term], sigma) if term in sigma else term",
    ),
    "unify(x, g(x)) does not stop.\nOccurs": edited(UNIFY, " or occurs(left, right)", ""),
    "unify(a, x) gives None.\nVariable on the right": edited(
        UNIFY, "= right, left", "= left, right"
    ),
    "unify(x, y) does not stop.\nNo progress": edited(UNIFY, "s, t = substitute", "_ = substitute"),
    "unify(f(x, x), f(y, a)) gives {x: y, y: a}.\nBindings not": edited(
        UNIFY, "substitute(r, binding)", "r"
    ),
    "unify(x, x) gives None.\nEqual terms": edited(UNIFY, "return sigma", "return sigma or None"),
    "unify(x, x) gives {x ↦ a}.\nNot most general": AFTERWARDS.format("a"),
    "unify(x, x) gives [].\nNot a substitution": edited(
        UNIFY, "return sigma", "return list(sigma)"
    ),
    "unify(a, b) gives {}.\nClash missed": edited(UNIFY, "return None", "break"),
    "unify(f(x), f(x, x)) gives {}.\nArity": edited(
        RECURSIVE, " or len(s.args) != len(t.args)", ""
    ),
    "unify(x, x) does not stop.": "def unify(s, t):\n    while True: pass",
    "unify(x, x) does not stop.\n": "def unify(s, t):\n    print(s)\n    return unify(t, s)",
    "unify(x, x) does not stop.\nEqual": CATCHING,
}


@pytest.mark.parametrize("expected", WRONG)
def test_a_wrong_function_gets_its_smallest_example_and_a_name(lesson, expected):
    tracer = sys.gettrace()
    assert checked(lesson, expected.split("(")[0], WRONG[expected]).startswith(f"✗ {expected}")
    assert sys.gettrace() is tracer


@pytest.mark.parametrize(
    "body",
    [
        "while True:\n  try: s = Fn('g', [s])\n  except: pass",
        "while True:\n  try:\n   while True: pass\n  except BaseException as error: s = error",
        "try: return unify(t, s)\n except: return unify(s, t)",
        "try:\n  while True: pass\n finally:\n  while True: pass",
        "try:\n  while True: pass\n except: return None",
    ],
    ids=range(5),
)
def test_no_handler_keeps_an_endless_function_going(lesson, body):
    tracer, said = sys.gettrace(), checked(lesson, "unify", f"def unify(s, t):\n {body}")
    assert said.startswith("✗ unify(x, x) does not stop.")
    assert sys.gettrace() is tracer


def test_a_right_function_may_have_a_bare_except(lesson):
    looks_up = "try: return sigma[term]\n            except: return term"
    source = edited(SUBSTITUTE, "return sigma.get(term, term)", looks_up)
    assert checked(lesson, "substitute", source).startswith("✓")


def test_a_fault_that_only_a_large_problem_shows_is_cut_down(lesson):
    stops_early = edited(UNIFY, "while s != t:", "while s != t and len(sigma) < 3:")
    shown = re.match(r"✗ unify\((.*)\) gives", checked(lesson, "unify", stops_early))[1]
    assert len(re.findall(r"\w", shown)) == 12  # Four bindings need h(_, _, f(_, _)) on each side.


@pytest.mark.parametrize(
    ("helpers", "finishes"), [(SHARING, True), (OCCURS + SUBSTITUTE, False)], ids=["shared", "tree"]
)
def test_only_functions_that_remember_finish_the_family(lesson, helpers, finishes):
    run(lesson, helpers, UNIFY)
    result = lesson["guarded"](lesson["unify"], lesson["family"](16))
    assert isinstance(result, dict) == finishes


def test_a_right_function_enters_the_race(lesson):
    race = next(cell for cell in cells(OWN) if "racing" in cell)
    assert run(lesson, SHARING, UNIFY, race).splitlines()[2].count("ms") == 2
