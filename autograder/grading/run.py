"""Grading an assignment for a whole class.

Marks are committed before the files that say so are written, and each submission's record is
written last. So a run may be killed at any point, and the next one ends in the same state.
"""

import json
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import datetime
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path

from nbgrader.utils import rmtree

from autograder.course import files, settings, versions
from autograder.course.errors import CourseError
from autograder.course.folder import Course
from autograder.course.release import Release
from autograder.grading import kernel, records, submission, unread
from autograder.grading.judging import Judges, workers_for
from autograder.grading.ledger import Ledger
from autograder.grading.marking import Marked, Marker
from autograder.grading.rebuilding import Rebuilt
from autograder.grading.received import History
from autograder.grading.records import Record
from autograder.grading.repairs import Repair
from autograder.grading.results import Result, results

LOG_FILE = "repairs.log"

# A commit waits for the disk, so it is shared by several students; but not by so many that an
# interrupted run loses much, or that Formgrader waits long for the gradebook.
_BATCH = 20


@dataclass(frozen=True)
class _Read:
    student: str
    time: datetime | None
    work: list[Rebuilt]
    fingerprint: str
    hooks: list[Repair]
    earlier: Record


@dataclass(frozen=True)
class _Graded:
    student: str
    time: datetime | None
    notebooks: list[Marked]
    record: Record
    earlier: Record


def grade(
    course: Course,
    assignment: str,
    students: Sequence[str] | None = None,
    progress: Callable[[Sequence[str]], Iterable[str]] = iter,
    in_parallel: bool = False,
) -> list[Result]:
    """Grade these students, by default all. Gives the results of the whole class.

    `in_parallel` may start processes, each of which imports the main program again.
    """
    releases = course.releases(assignment)
    if students is None:
        pattern = course.directory.student_id
        students = [each for each in course.students(assignment) if fnmatchcase(each, pattern)]
    workers = workers_for(len(students)) if in_parallel else 0
    with course.gradebook() as gradebook, closing(Judges(workers)) as judges:
        ledger = Ledger(course, gradebook, assignment, releases)
        run = _Run(course, assignment, releases, ledger, judges)
        for student in progress(
            [student for student in students if student not in course.excluded]
        ):
            run.add(student)
            run.mark_all_but(_BATCH if workers else 0)
        run.mark_all_but(0)
        run.flush()
    found = results(course, assignment, fresh=run.saved)
    files.write_atomically(course.grading_folder(assignment) / LOG_FILE, _log(found))
    files.write_atomically(course.grading_folder(assignment) / unread.FILE, unread.listing(found))
    settings.share(course)
    return found


class _Run:
    def __init__(
        self,
        course: Course,
        assignment: str,
        releases: list[Release],
        ledger: Ledger,
        judges: Judges,
    ) -> None:
        self._course = course
        self._assignment = assignment
        self._settings = settings.Grading(course, [release.name for release in releases])
        versions.keep_present(course, assignment)
        self._histories = [
            History(each, versions.issued(course, assignment, each.name)) for each in releases
        ]
        self._release_fingerprint = records.release_fingerprint(releases)
        self._ledger = ledger
        self._markers = [
            Marker(each, ledger.locked_sources[each.name], judges) for each in releases
        ]
        self._read: deque[_Read] = deque()
        self._waiting: list[_Graded] = []
        self.saved: dict[str, Record] = {}

    def add(self, student: str) -> None:
        earlier = records.load(self._course, self._assignment, student)
        try:
            self._read.append(self._read_work(student, earlier))
        except Exception as error:  # Whatever one submission does, the others are still graded.
            self._fail(student, earlier, error)

    def mark_all_but(self, ahead: int) -> None:
        """Reading keeps ahead of marking, so that the judges have work."""
        while len(self._read) > ahead:
            read = self._read.popleft()
            try:
                self._waiting.append(self._mark(read))
            except Exception as error:
                self._fail(read.student, read.earlier, error)
            if len(self._waiting) >= _BATCH:
                self.flush()

    def _fail(self, student: str, earlier: Record, error: Exception) -> None:
        reason = str(error) if isinstance(error, CourseError) else f"Grading failed: {error!r}."
        records.save(self._course, self._assignment, student, replace(earlier, failure=reason))

    def _read_work(self, student: str, earlier: Record) -> _Read:
        if not self._settings.may_add_students and not self._ledger.knows(student):
            raise CourseError("The gradebook has no such student.")
        folder = self._course.path("submitted", self._assignment, student)
        hooks = self._run_hook("pre_convert_hook", student, folder)
        fingerprint = submission.fingerprint(folder)
        beside = submission.files_beside(self._course, self._assignment, folder)
        work = submission.find_work(folder, self._histories, beside)
        for marker, rebuilt in zip(self._markers, work, strict=True):
            marker.expect(rebuilt, student)
        return _Read(student, submission.timestamp(folder), work, fingerprint, hooks, earlier)

    def _mark(self, read: _Read) -> _Graded:
        student, work, earlier = read.student, read.work, read.earlier
        run_code = partial(kernel.run_code, self._course, self._assignment, student)
        notebooks = [
            marker.mark(rebuilt, run_code, student)
            for marker, rebuilt in zip(self._markers, work, strict=True)
        ]
        record = Record(
            submission=read.fingerprint,
            release=self._release_fingerprint,
            # The text of a removed question stays: if it returns, so does the mark for that text.
            texts={it.name: earlier.texts.get(it.name, {}) | it.texts for it in notebooks},
            verdicts={marked.name: marked.verdicts for marked in notebooks},
            repairs=list(dict.fromkeys(repair for each in work for repair in each.repairs))
            + read.hooks,
            asked={marked.name: marked.asked for marked in notebooks},
            doubts={marked.name: sorted(marked.doubts) for marked in notebooks},
            evidence={marked.name: marked.evidence for marked in notebooks},
            counts_prompt=False,
            typed_id=next(filter(None, (marked.typed_id for marked in notebooks)), ""),
        )
        return _Graded(student, read.time, notebooks, record, earlier)

    def _run_hook(self, name: str, student: str, folder: Path) -> list[Repair]:
        fails = self._settings.hook_fails(name, self._assignment, student, folder)
        return [Repair("hook", name)] if fails else []

    def flush(self) -> None:
        entered = [(graded, self._enter(graded)) for graded in self._waiting]
        self._ledger.commit()
        for graded, record in entered:
            try:
                record.repairs.extend(self._write_notebooks(graded))
            except (OSError, CourseError) as error:
                self._fail(graded.student, record, error)
            else:
                records.save(self._course, self._assignment, graded.student, record)
                self.saved[graded.student] = record
        self._waiting.clear()

    def _enter(self, graded: _Graded) -> Record:
        return self._ledger.enter(
            graded.student, graded.time, graded.notebooks, graded.record, graded.earlier
        )

    def _write_notebooks(self, graded: _Graded) -> list[Repair]:
        folder = self._course.path("autograded", self._assignment, graded.student)
        if folder.exists():
            rmtree(str(folder))
        kernel.copy_supporting_files(
            self._course, self._assignment, graded.student, folder, "release"
        )
        for marked in graded.notebooks:
            text = json.dumps(marked.notebook, check_circular=False)
            files.write_atomically(folder / f"{marked.name}.ipynb", text)
        self._settings.set_permissions(folder)
        return self._run_hook("post_convert_hook", graded.student, folder)


def _log(found: list[Result]) -> bytes:
    lines = []
    for result in found:
        if result.reason:
            lines.append(f"{result.student}\tnot graded\t{result.reason}\n")
        for repair in result.repairs:
            lines.append(
                f"{result.student}\t{'check' if repair.check else 'done'}\t{repair.text}\n"
            )
    return "".join(lines).encode(errors="replace")
