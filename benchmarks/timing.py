"""What the benchmarks share: repeated timing, and a figure printed beside its target."""

import time
from collections.abc import Callable


def best_seconds(run: Callable[[], object], repeats: int = 5, calls: int = 1) -> float:
    """The least time of one call, since noise only ever adds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        for _ in range(calls):
            run()
        times.append((time.perf_counter() - start) / calls)
    return min(times)


def report(what: str, figure: str, target: str = "", met: bool | None = None) -> None:
    outcome = "" if met is None else "met" if met else "MISSED"
    print(f"  {what:<52}{figure:>20}   {target:<24}{outcome}".rstrip(), flush=True)
