"""The time to import the library, to mark the sheets' answers, and to mark hostile ones."""

import resource
import statistics
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

import unifykit as uk
from benchmarks.timing import best_seconds, report
from unifykit.cost import family

HANDOUTS = {
    "it": ["p(a, x) = p(y, f(y))", "p(x, x) = p(f(y), y)", "p(x, f(c), x) = p(f(y), y, z)"],
    "ro": ["g(y) ≐ x, f(x, h(x), y) ≐ f(g(z), w, z)", "g(y) ≐ x, f(x, h(y), y) ≐ f(g(z), b, z)"],
    "fr": ["h y (g x) =? h x y", "g x (f a) =? g y (f x)", "h (g (g x)) (g x) =? h (g y) (g a)"],
}


def importing() -> None:
    code = "import time; t = time.perf_counter(); import unifykit; print(time.perf_counter() - t)"
    seconds = min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(9))
    report("import unifykit", f"{seconds:.3f} s", "< 0.15 s", seconds < 0.15)


def handout_answers() -> None:
    for kind, solve in (("mgu", uk.unify), ("derivation", uk.derive)):
        times = []
        for name, problems in HANDOUTS.items():
            dialect = uk.dialect(name)
            for problem in problems:
                answer = dialect.show(solve(dialect.problem(problem)))
                mark = partial(uk.check, kind, problem, answer, dialect=name)
                assert mark().score == 1
                times.append(best_seconds(mark, repeats=100) * 1e3)
        for what, figure in (("median", statistics.median(times)), ("slowest", max(times))):
            report(
                f"uk.check, {kind}: {what} of {len(times)}",
                f"{figure:.2f} ms",
                "< 2 ms",
                figure < 2,
            )


def hostile_answers() -> Iterator[tuple[str, str, str, str]]:
    """Kind, dialect, problem and an answer near the limits that is built to be slow."""

    def filled(line: str) -> str:
        return line * min(200, 20_000 // len(line))

    en = uk.dialect("en")
    exploding = en.show(family(800))
    yield "mgu", "en", "x800 = a", exploding
    yield "mgu", "en", "x800 = y", exploding.replace("x0", "x800")
    yield "mgu", "en", "x = a", "x = " + "+".join("y" * 9_990)
    yield "mgu", "en", "x = a", "a " * 9_990
    yield "mgu", "prolog", "X = f(_)", "X = [" + "_," * 9_990 + "a]"
    yield "classify", "en", "x = a", "is " * 6_000
    problem = en.show(family(30))
    chain = ",".join(f"x{i}=x{i + 1}" for i in range(50))
    wide = ",".join(f"x{i}=f({'+'.join(f'y{j}' for j in range(i, i + 40))})" for i in range(50))
    tall = ",".join(f"x{i}={'f(' * 60}x{i + 1}{')' * 60}" for i in range(50))
    doubling = ",".join(f"x{i + 1}=f(x{i},x{i})" for i in range(50))
    upward = ",".join(f"x{i + 1}={'f(' * 60}x{i}{')' * 60}" for i in range(50))
    same = ",".join(["a=a"] * 49)
    for state in (chain, wide, tall, upward, doubling, same):
        for rule in ("Eliminate", "Decompose"):
            yield "derivation", "en", problem, filled(f"{rule}|{state}|\n{rule}|{state};|x0=a\n")
        yield "derivation", "ro", problem, filled(f"|{state}|REZOLVA\nx0=a|{state};|REZOLVA\n")
        left, right = (
            ",".join(map(en.show, side)) for side in zip(*en.problem(state), strict=True)
        )
        yield "derivation", "it", problem, filled(f"p({left})|p({right})|y->a\n")
    growing = (f"p(x{i})|p(a)|x{i}->{'-' * 70}x{i + 1}\n" for i in range(198))
    yield "derivation", "it", "p(x) = p(a)", "".join(growing)
    renaming = (f"x{i}|x{i + 1}|x{i}->x{i + 1}\n" for i in range(198))
    yield "derivation", "it", "p(x) = p(a)", f"x|a|x->{'-' * 15_000}x0\n{''.join(renaming)}"
    yield "derivation", "en", "x = a", f"Delete|x={'-' * 9_000}y,y=a|\nDelete|y={'-' * 9_000}z|"
    for spine in ("f" + " a" * 2_400, "f" + " (x y)" * 40):
        yield (
            "derivation",
            "fr",
            "f x x x x x x =? f a a a a a a",
            filled(f"Decompose|{spine} x=?{spine} b|\n"),
        )
    yield "closed-form", "en", "f(x, x)", "2^(n+1)-1" + "+(7^n-7^n)*(1+5^n)" * 7
    yield "closed-form", "en", "f(x, x)", "9^9^9^9^9^9"


def hostile() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
    times = []
    for kind, dialect, problem, answer in hostile_answers():
        given = {"candidate": "{}"} if kind == "classify" else {}
        mark = partial(uk.check, kind, problem, answer, dialect=dialect, **given)
        times.append(best_seconds(mark, repeats=1))
    what = f"slowest of {len(times)} hostile answers, under a 2 GB cap"
    report(what, f"{max(times):.2f} s", "< 2 s", max(times) < 2)


if __name__ == "__main__":
    print("Importing and marking")
    importing()
    handout_answers()
    hostile()
