"""Where each student stands: the gradebook's marks, with the answers and verdicts behind them."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from nbgrader import api
from sqlalchemy import Row, Select, Table, select

from autograder.course import cells
from autograder.course.folder import Course
from autograder.course.pictures import Pictures
from autograder.course.release import Question, Release
from autograder.grading import records, submission
from autograder.grading.identities import id_concerns
from autograder.grading.lateness import LatePolicy, in_force, seconds_late
from autograder.grading.ledger import COMMENTS, GRADES, NOTEBOOKS, STUDENTS, SUBMISSIONS, points_of
from autograder.grading.records import Record
from autograder.grading.repairs import Repair
from unifykit.marking.verdicts import Verdict
from unifykit.widgets.cell import below_prompt

_Rows = dict[tuple[str, str], Row[Any]]  # by notebook and cell


@dataclass(frozen=True)
class Mark:
    question: Question
    text: str
    verdict: Verdict | None  # None unless the question is an exercise
    points: float | None  # None until somebody has marked it
    to_mark: bool
    overridden: bool
    comment: str
    notebook: Path  # the autograded one
    asked: str = ""  # the statement that was answered, if it varies or has been changed since
    counts_prompt: bool = False

    @property
    def judged_text(self) -> str:
        """The lines that the verdict counts."""
        return self.text if self.counts_prompt else below_prompt(self.text)

    @property
    def is_reworded(self) -> bool:
        return bool(self.asked) and not self.question.varies

    @property
    def attachments(self) -> Pictures:
        """The pictures pasted into a proof. Read on demand, since a class's worth is large."""
        if "attachment:" not in self.text:
            return {}
        return self.pictures_in(self.question.name)

    @property
    def statement(self) -> str:
        return self.asked or self.question.statement

    @property
    def statement_pictures(self) -> Pictures:
        if "attachment:" not in self.asked:
            return self.question.pictures
        return self.pictures_in(cells.received_id(self.question.name))

    def pictures_in(self, cell_id: str) -> Pictures:
        found = json.loads(self.notebook.read_bytes())["cells"]
        return next((c.get("attachments", {}) for c in found if c["id"] == cell_id), {})


@dataclass(frozen=True)
class Result:
    student: str
    name: str
    reason: str = ""  # why the submission is not graded
    marks: list[Mark] = field(default_factory=list)
    late_penalty: float = 0.0
    repairs: list[Repair] = field(default_factory=list)
    late: bool = False

    @property
    def status(self) -> Literal["graded", "to-mark", "not-graded"]:
        if self.reason:
            return "not-graded"
        return "to-mark" if any(mark.to_mark for mark in self.marks) else "graded"

    @property
    def total(self) -> float | None:
        if self.reason:
            return None
        return round(max(0.0, sum(mark.points or 0 for mark in self.marks) - self.late_penalty), 6)


def results(
    course: Course,
    assignment: str,
    students: list[str] | None = None,
    fresh: dict[str, Record] | None = None,
) -> list[Result]:
    """One result for each of these students, by default for all who have submitted.

    `fresh` has the records of those who have just been graded, which need no second reading.
    """
    fresh = fresh or {}
    releases = course.releases(assignment)
    fingerprint = records.release_fingerprint(releases)
    with course.gradebook() as gradebook:
        roster = list(gradebook.db.execute(select(STUDENTS)))
        names = {row.id: " ".join(filter(None, [row.first_name, row.last_name])) for row in roster}
        grades = _by_student(gradebook, _cell_query(GRADES, assignment, students))
        written = _cell_query(COMMENTS, assignment, students).where(COMMENTS.c.manual_comment != "")
        comments = _by_student(gradebook, written)
    found, policy = [], LatePolicy(course)
    students = course.students(assignment) if students is None else students
    kept = {
        student: fresh.get(student) or records.load(course, assignment, student)
        for student in students
    }
    concerns = id_concerns(
        {student: record.typed_id for student, record in kept.items() if record.typed_id},
        {row.id: (row.id, row.email, row.lms_user_id) for row in roster},
    )
    for student, record in kept.items():
        name, repairs = names.get(student) or student, record.repairs + concerns.get(student, [])
        is_stored = student not in fresh
        if is_stored and (
            reason := _why_not_graded(course, assignment, student, record, fingerprint)
        ):
            found.append(Result(student, name, reason))
        elif not _is_entered(releases, grades[student]):
            found.append(Result(student, name, "It is not in the gradebook."))
        else:
            folder = course.path("autograded", assignment, student)
            marks = _marks(releases, folder, record, grades[student], comments[student])
            penalty, late = _lateness(policy, student, record, grades[student])
            found.append(Result(student, name, "", marks, penalty, repairs, late))
    return found


def _lateness(
    policy: LatePolicy, student: str, record: Record, grades: _Rows
) -> tuple[float, bool]:
    """Worked out afresh: marks, the due date and extensions all change without any grading."""
    scores: dict[str, float] = defaultdict(float)
    for (notebook, _), row in grades.items():
        scores[notebook] += points_of(row.auto_score, row.manual_score, row.extra_credit) or 0.0
    total, late = 0.0, 0.0
    for notebook, row in {notebook: row for (notebook, _), row in grades.items()}.items():
        late = seconds_late(row.timestamp, row.duedate, row.extension)
        present = policy.penalty(student, scores[notebook], late)
        last = record.late_penalties.get(notebook, row.penalty)
        total += in_force(row.penalty, last, present) or 0.0
    return total, late > 0


def _is_entered(releases: list[Release], grades: _Rows) -> bool:
    return bool(grades) and all((it.name, name) in grades for it in releases for name in it.by_name)


def _why_not_graded(
    course: Course, assignment: str, student: str, record: Record, release: str
) -> str:
    if record.failure:
        return record.failure
    if not record.submission or not course.path("autograded", assignment, student).is_dir():
        return "It has not been graded yet."
    if record.release != release:
        return "The sheet has changed since it was graded."
    try:
        now = submission.fingerprint(course.path("submitted", assignment, student))
    except OSError as error:
        return f"Its files cannot be read: {error.strerror}."
    return "" if now == record.submission else "It has changed since it was graded."


def _marks(
    releases: list[Release], folder: Path, record: Record, grades: _Rows, comments: _Rows
) -> list[Mark]:
    marks = []
    for release in releases:
        for question in (each for each in release.questions if not each.is_id):
            notebook, name = release.name, question.name
            grade = grades[notebook, name]
            remarks = (comments.get((notebook, key)) for key in question.answer_cells)
            by_hand, look = grade.manual_score is not None, grade.needs_manual_grade
            # A 0 that the teacher has yet to confirm is no mark.
            automatic = None if look and not grade.auto_score else grade.auto_score
            marks.append(
                Mark(
                    question,
                    text=record.texts[notebook].get(name, ""),
                    verdict=record.verdicts[notebook].get(name),
                    points=points_of(automatic, grade.manual_score, grade.extra_credit),
                    to_mark=look,
                    overridden=by_hand,
                    comment="\n\n".join(row.manual_comment for row in remarks if row),
                    notebook=folder / f"{notebook}.ipynb",
                    asked=record.asked.get(notebook, {}).get(name, ""),
                    counts_prompt=record.counts_prompt,
                )
            )
    return marks


def _cell_query(table: Table, assignment: str, students: list[str] | None) -> Select[Any]:
    cell, notebook = api.BaseCell.__table__, api.Notebook.__table__
    query = (
        select(
            table,
            SUBMISSIONS.c.student_id,
            SUBMISSIONS.c.timestamp,
            SUBMISSIONS.c.extension,
            api.Assignment.duedate,
            NOTEBOOKS.c.late_submission_penalty.label("penalty"),
            notebook.c.name.label("notebook"),
            cell.c.name.label("cell"),
        )
        .join_from(table, cell, table.c.cell_id == cell.c.id)
        .join(NOTEBOOKS, table.c.notebook_id == NOTEBOOKS.c.id)
        .join(notebook, NOTEBOOKS.c.notebook_id == notebook.c.id)
        .join(SUBMISSIONS, NOTEBOOKS.c.assignment_id == SUBMISSIONS.c.id)
        .join(api.Assignment.__table__, SUBMISSIONS.c.assignment_id == api.Assignment.id)
        .where(api.Assignment.name == assignment)
    )
    return query if students is None else query.where(SUBMISSIONS.c.student_id.in_(students))


def _by_student(gradebook: api.Gradebook, query: Select[Any]) -> dict[str, _Rows]:
    rows: dict[str, _Rows] = defaultdict(dict)
    for row in gradebook.db.execute(query):
        rows[row.student_id][row.notebook, row.cell] = row
    return rows
