"""`unify` beside SymPy, logical-unification and SWI-Prolog."""

import gc
import re
import shutil
import statistics
import subprocess
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import unification
from sympy.unify import core as sympy_core

import unifykit as uk
from benchmarks.timing import best_seconds, report
from unifykit.cost import family
from unifykit.problems import Problem
from unifykit.terms import Term, Var, fold

SMALL = [
    "p(x) = p(f(y))",
    "p(a, x) = p(y, f(y))",
    "p(x, a) = p(f(y), y)",
    "p(x, f(a)) = p(c, f(y))",
    "p(x, f(c), x) = p(f(y), y, z)",
    "x + (y * y) = x + (y * x)",
    "p(g(y), f(x, h(x), y)) = p(x, f(g(z), w, z))",
    "h(g(g(x)), g(x)) = h(g(y), g(a))",
]
# Builds the problem, then prints the least time of one call. `\+ \+` undoes the bindings.
PROLOG = r"""
:- style_check(-singleton).
family(0, X, X, [], []) :- !.
family(N, X, Last, [Y|Ys], [f(X, X)|Ts]) :- M is N - 1, family(M, Y, Last, Ys, Ts).
nest(0, T, T) :- !.
nest(N, T, f(U)) :- M is N - 1, nest(M, T, U).
seconds(S, T, Calls, Each) :-
    get_time(A), forall(between(1, Calls, _), \+ \+ unify_with_occurs_check(S, T)), get_time(B),
    Each is (B - A) / Calls.
best(S, T, Calls) :-
    aggregate_all(min(E), (between(1, 3, _), seconds(S, T, Calls, E)), Least), writeln(Least).
"""


def converted(term: Term, variable: Callable[..., Any], compound: Callable[..., Any]) -> Any:
    def convert(part: Term, args: list[Any]) -> Any:
        if isinstance(part, Var):
            return variable(part.symbol)
        return compound(part.symbol, tuple(args)) if args else part.symbol

    return fold([term], convert)[0]


def small_calls(problem: Problem) -> dict[str, Callable[[], object]]:
    ((s, t),) = problem
    a, b = (converted(side, sympy_core.Variable, sympy_core.Compound) for side in (s, t))
    c, d = (converted(side, unification.var, lambda f, args: (f, *args)) for side in (s, t))
    assert uk.unify(problem) and unification.unify(c, d, {}) is not False
    return {
        "unifykit": lambda: uk.unify(problem),
        "sympy.unify.core.unify": lambda: next(sympy_core.unify(a, b, {})),
        "logical-unification": lambda: unification.unify(c, d, {}),
    }


def swi_seconds(goal: str) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "bench.pl")
        source.write_text(f"{PROLOG}\nmain :- {goal}.\n")
        command = ["swipl", "-q", "-g", "main", "-t", "halt", str(source)]
        return [float(line) for line in subprocess.check_output(command, text=True).split()]


def small_problems() -> float:
    print(f"Small problems (mean of {len(SMALL)} from the handouts, parsing excluded)")
    times: dict[str, list[float]] = {}
    for text in SMALL:
        for name, call in small_calls(uk.dialect("en").problem(text)).items():
            times.setdefault(name, []).append(best_seconds(call, repeats=15, calls=200))
    means = {name: statistics.mean(each) for name, each in times.items()}
    ours = means.pop("unifykit")
    report("unifykit", f"{ours * 1e6:.1f} µs", "≤ the faster peer", ours <= min(means.values()))
    for name, mean in means.items():
        report(name, f"{mean * 1e6:.1f} µs")
    return ours


def joined_families(n: int) -> Problem:
    return Problem([*family(n, "x"), *family(n, "y"), (Var(f"x{n}"), Var(f"y{n}"))])


def scaling() -> None:
    print("Two families joined by xₙ = yₙ")
    previous = None
    for n in (1_000, 10_000, 100_000):
        problem = joined_families(n)
        gc.collect()
        # Equally long samples, or a short one would more often miss the machine's noise.
        seconds = best_seconds(partial(uk.unify, problem), repeats=7, calls=100_000 // n)
        tracemalloc.start()
        assert uk.unify(problem)
        memory = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        report(f"n = {n:,}", f"{seconds * 1e3:.1f} ms, {memory / 1e6:.1f} MB")
        if previous:
            for what, ratio in (("time", seconds / previous[0]), ("memory", memory / previous[1])):
                report(f"  {what} against a tenth of n", f"{ratio:.1f}×", "≤ 15×", ratio <= 15)
        previous = seconds, memory


def against_prolog(small: float) -> None:
    print("SWI-Prolog's unify_with_occurs_check/2")
    if not shutil.which("swipl"):
        print("  not measured: swipl is not installed")
        return
    ours = best_seconds(partial(uk.unify, family(10_000)))
    (theirs,) = swi_seconds("family(10000, _, _, S, T), best(S, T, 1)")
    report("one family, n = 10,000: unifykit", f"{ours * 1e3:.1f} ms")
    report("one family, n = 10,000: SWI-Prolog", f"{theirs * 1e3:.1f} ms")
    report("  unifykit is faster by", f"{theirs / ours:.1f}×", "≥ 10×", theirs / ours >= 10)

    capitalised = (re.sub("[u-z]", lambda found: found[0].upper(), text) for text in SMALL)
    goals = (f"best({text.replace(' =', ',')}, 20000)" for text in capitalised)
    theirs = statistics.mean(swi_seconds(", ".join(goals)))
    report("small problems: SWI-Prolog", f"{theirs * 1e6:.2f} µs", f"unifykit {small * 1e6:.1f} µs")
    deep = uk.dialect("en").problem(" = ".join("f(" * 10_000 + end + ")" * 10_000 for end in "xa"))
    ours = best_seconds(partial(uk.unify, deep))
    (theirs,) = swi_seconds("nest(10000, _, S), nest(10000, a, T), best(S, T, 10)")
    report(
        "10,000 levels, no sharing: SWI-Prolog",
        f"{theirs * 1e3:.2f} ms",
        f"unifykit {ours * 1e3:.1f} ms",
    )


if __name__ == "__main__":
    small = small_problems()
    scaling()
    against_prolog(small)
