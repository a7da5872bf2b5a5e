"""Verdicts for a whole class. For a large one, other processes work them out ahead of need."""

import dataclasses
import multiprocessing
import os
import pickle
import re
import signal
import threading
from collections.abc import Iterable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import suppress
from functools import lru_cache
from typing import Any

from unifykit.marking.display import verdict_html
from unifykit.marking.exercise import Exercise
from unifykit.marking.verdicts import Verdict
from unifykit.notation.reading.tokens import ANSWER

Asked = tuple[Exercise, str]
Judged = tuple[Verdict, float, dict[str, Any]]  # with the points and the test cell's output

_STUDENTS_A_WORKER, _MOST_WORKERS = 60, 3  # More would only wait for the gradebook.
_KEPT = 5000
_COMMENT = re.compile(r"^#[^\n\r\x85\u2028\u2029]*$", re.MULTILINE)
_SPACINGS = {
    re.compile(r"([({]) +"): r"\1",
    re.compile(r" +([)}])"): r"\1",
    re.compile(r",(?<!\d,) *(?=\S)"): ", ",  # 1,5 is a number.
    re.compile(r"  +\|"): " |",
}


def workers_for(students: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(students // _STUDENTS_A_WORKER, cores, _MOST_WORKERS) if cores and cores > 1 else 0


class Judges:
    """Whatever goes wrong in a worker, the answer is judged again in this process."""

    def __init__(self, workers: int = 0) -> None:
        self._known: dict[Asked, Judged] = {}  # Many students give the very same answer.
        self._coming: dict[Asked, tuple[Future[list[Judged]], int]] = {}
        self._pool = None
        with suppress(OSError, NotImplementedError):  # Some systems have no semaphores.
            context = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(workers, context, _serve_parent) if workers else None

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def expect(self, answers: Iterable[Asked]) -> None:
        if self._pool is None:
            return
        plain = [(exercise, _tidied(text)) for exercise, text in answers]
        new = [each for each in plain if each not in self._known and each not in self._coming]
        if not new:
            return
        with suppress(BrokenExecutor, OSError):
            future = self._pool.submit(_judge_all, [(_packed(e), text) for e, text in new])
            self._coming |= {each: (future, place) for place, each in enumerate(new)}

    def judge(self, exercise: Exercise, text: str) -> Judged:
        """Only the message for an unreadable answer names a column, which tidying may move."""
        judged = self._once(exercise, _tidied(text))
        return self._once(exercise, text) if judged[0].code == "unreadable" else judged

    def _once(self, exercise: Exercise, text: str) -> Judged:
        if (judged := self._known.pop((exercise, text), None)) is None:
            future, place = self._coming.pop((exercise, text), (None, 0))
            has_come = future is not None and future.exception() is None
            judged = future.result()[place] if future and has_come else _judge(exercise, text)
        self._known[exercise, text] = judged
        if len(self._known) > _KEPT:
            del self._known[next(iter(self._known))]
        return judged


@lru_cache(maxsize=2000)  # An answer is announced before it is judged.
def _tidied(text: str) -> str:
    """Without the comments and spaces by which otherwise equal answers most often differ."""
    if len(text) > ANSWER.characters // 2:  # The limit is on the text as it was typed.
        return text
    lines = (line if "\\" in line else line.strip(" ") for line in text.split("\n"))
    text = _COMMENT.sub("", "\n".join(lines)).rstrip("\n")
    if "'" not in text and "\\" not in text:  # Spaces count in quotes, and after a backslash.
        for pattern, spacing in _SPACINGS.items():
            text = pattern.sub(spacing, text)
    return text


def _judge(exercise: Exercise, text: str) -> Judged:
    verdict = exercise.check(text)
    points = exercise.points_for(verdict)
    html = verdict_html(verdict, exercise.notation.language, points, exercise.points)
    output = {
        "output_type": "execute_result",
        "execution_count": None,
        "metadata": {},
        "data": {"text/plain": repr(points), "text/html": html},
    }
    return verdict, points, output


def _judge_all(answers: list[tuple[bytes, str]]) -> list[Judged]:
    return [_judge(_unpacked(packed), text) for packed, text in answers]


@lru_cache(maxsize=2000)
def _packed(exercise: Exercise) -> bytes:
    return pickle.dumps([getattr(exercise, each.name) for each in dataclasses.fields(exercise)])


@lru_cache(maxsize=2000)
def _unpacked(packed: bytes) -> Exercise:
    return Exercise(*pickle.loads(packed))


def _serve_parent() -> None:
    """Leave Ctrl+C to the parent, and do not outlive it if it is killed."""

    def leave_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave_with_parent, daemon=True).start()
