"""Writing marks into nbgrader's gradebook.

nbgrader's own methods look up and commit one cell at a time, which takes longer than all the
rest of grading. These statements write the same rows a notebook at a time, and leave committing
to the caller, so that a submission is in the gradebook whole or not at all.
"""

from dataclasses import replace
from datetime import datetime
from functools import cache
from types import SimpleNamespace
from typing import Any

from nbgrader import api
from sqlalchemy import Insert, Row, Select, Table, Update, bindparam, insert, select, update

from autograder.course.errors import CourseError
from autograder.course.folder import Course
from autograder.course.release import Release
from autograder.grading.lateness import LatePolicy, in_force, seconds_late
from autograder.grading.marking import Marked
from autograder.grading.records import Record

STUDENTS: Table = api.Student.__table__
SUBMISSIONS: Table = api.SubmittedAssignment.__table__
NOTEBOOKS: Table = api.SubmittedNotebook.__table__
GRADES: Table = api.Grade.__table__
COMMENTS: Table = api.Comment.__table__

_UNMARKED = SimpleNamespace(manual_score=None, extra_credit=None, needs_manual_grade=True)


class Ledger:
    """The part of the gradebook that belongs to one assignment."""

    def __init__(
        self, course: Course, gradebook: api.Gradebook, assignment: str, releases: list[Release]
    ) -> None:
        self._db = gradebook.db
        self._notebook_ids: dict[str, str] = {}
        self._graded: dict[str, dict[str, str]] = {}  # the name of each cell, by notebook and id
        self._out_of: dict[str, dict[str, float]] = {}
        self._commented: dict[str, dict[str, str]] = {}
        self.locked_sources: dict[str, dict[str, str]] = {}
        try:
            found = gradebook.find_assignment(assignment)
            for release in releases:
                self._learn(gradebook.find_notebook(release.name, assignment), release)
        except api.MissingEntry as error:
            raise CourseError(
                f"The gradebook does not match the release of `{assignment}`. "
                f"Run `nbgrader generate_assignment {assignment} --force`."
            ) from error
        self._assignment_id, self._due = found.id, found.duedate
        self._late_policy = LatePolicy(course)

    def _learn(self, notebook: api.Notebook, release: Release) -> None:
        graded = notebook.grade_cells + notebook.task_cells
        asked = {question.name: question.out_of for question in release.questions}
        if {cell.name: cell.max_score for cell in graded} != asked:
            raise api.MissingEntry
        name = release.name
        self._notebook_ids[name], self._out_of[name] = notebook.id, asked
        self._graded[name] = {cell.id: cell.name for cell in graded}
        self._commented[name] = {
            cell.id: cell.name for cell in notebook.solution_cells + notebook.task_cells
        }
        self.locked_sources[name] = {
            cell.name: cell.source for cell in notebook.source_cells if cell.locked
        }

    def knows(self, student: str) -> bool:
        return self._find(STUDENTS, id=student) is not None

    def commit(self) -> None:
        self._db.commit()

    def enter(
        self,
        student: str,
        time: datetime | None,
        notebooks: list[Marked],
        record: Record,
        earlier: Record,
    ) -> Record:
        """Enter a submission, and complete its record with what we have set in the gradebook."""
        self._ensure(STUDENTS, id=student)
        submission = self._ensure(
            SUBMISSIONS, assignment_id=self._assignment_id, student_id=student
        )
        timed = time is not None
        if not timed and not earlier.timed:  # The teacher may have entered one.
            time = submission.timestamp
        self._update(SUBMISSIONS, [{"row": submission.id, "timestamp": time}])
        late = seconds_late(time, self._due, submission.extension)
        is_new = record.submission != earlier.submission
        # Once the teacher has taken the flag off, only new work or a new finding raises it again.
        flag = any(it.check and (is_new or it not in earlier.repairs) for it in record.repairs)
        penalties, too_high = {}, {}
        for marked in notebooks:
            name = marked.name
            key = {"notebook_id": self._notebook_ids[name], "assignment_id": submission.id}
            grades, comments = {}, {}
            if row := self._find(NOTEBOOKS, **key):
                grades = self._cell_rows(GRADES, row.id, self._graded[name])
                comments = self._cell_rows(COMMENTS, row.id, self._commented[name])
            row = row or self._add(NOTEBOOKS, **key)
            score, too_high[name] = self._enter_grades(row.id, grades, marked, earlier, is_new)
            self._enter_comments(row.id, comments, marked)
            penalties[name] = self._late_policy.penalty(student, score, late)
            stored = row.late_submission_penalty
            penalty = in_force(stored, earlier.late_penalties.get(name, stored), penalties[name])
            values = {"flagged": row.flagged or flag, "late_submission_penalty": penalty}
            self._update(NOTEBOOKS, [{"row": row.id, **values}])
        return replace(record, late_penalties=penalties, too_high=too_high, timed=timed)

    def _enter_grades(
        self, notebook_id: str, rows: dict[str, Any], marked: Marked, earlier: Record, is_new: bool
    ) -> tuple[float, list[str]]:
        """Gives the notebook's total, and the marks whose only fault is to exceed the maximum."""
        names, total, too_high = self._graded[marked.name], 0.0, []
        changes: dict[str, dict[str, Any]] = {}
        for cell, name in names.items():
            row, score = rows.get(cell, _UNMARKED), marked.scores[name]
            if row.manual_score is None:
                # Formgrader's Resolve button confirms the automatic score.
                put = not is_new and name in earlier.doubts.get(marked.name, ())
                look = score is None or (
                    name in marked.doubts and (row.needs_manual_grade or not put)
                )
            else:  # The mark stays, but it may be a mark for what is no longer there.
                look = row.needs_manual_grade and name not in earlier.too_high.get(marked.name, ())
                look = look or _has_changed(name, marked, earlier, is_new)
                if not look and row.manual_score > self._out_of[marked.name][name]:
                    look = True
                    too_high.append(name)
            changes[cell] = {"auto_score": score, "needs_manual_grade": look}
            total += points_of(score, row.manual_score, row.extra_credit) or 0.0
        self._write_cells(GRADES, notebook_id, rows, changes)
        return total, sorted(too_high)

    def _enter_comments(self, notebook_id: str, rows: dict[str, Any], marked: Marked) -> None:
        names = self._commented[marked.name]
        comments = dict.fromkeys(marked.untouched, "No response.")  # nbgrader's own words
        changes = {cell: {"auto_comment": comments.get(name)} for cell, name in names.items()}
        self._write_cells(COMMENTS, notebook_id, rows, changes)

    def _find(self, table: Table, **key: str) -> Row[Any] | None:
        row: Row[Any] | None = self._db.connection().execute(_by_key(table, *key), key).first()
        return row

    def _ensure(self, table: Table, **key: str) -> Row[Any]:
        return self._find(table, **key) or self._add(table, **key)

    def _add(self, table: Table, **key: str) -> Row[Any]:
        self._db.connection().execute(_adding(table), key)
        row: Row[Any] = self._db.connection().execute(_by_key(table, *key), key).one()
        return row

    def _cell_rows(self, table: Table, notebook_id: str, cells: dict[str, str]) -> dict[str, Any]:
        key = {"cells": list(cells), "notebook": notebook_id}
        return {row.cell_id: row for row in self._db.connection().execute(_by_cells(table), key)}

    def _write_cells(
        self,
        table: Table,
        notebook_id: str,
        rows: dict[str, Any],
        changes: dict[str, dict[str, Any]],
    ) -> None:
        old = [values | {"row": rows[cell].id} for cell, values in changes.items() if cell in rows]
        self._update(table, old)
        if new := [cell for cell in changes if cell not in rows]:
            stem = api.new_uuid()[:-4]  # Ids that start alike go on one page of the index.
            added = [
                changes[cell]
                | {"id": f"{stem}{n:04x}", "cell_id": cell, "notebook_id": notebook_id}
                for n, cell in enumerate(new)
            ]
            self._db.connection().execute(_adding(table), added)

    def _update(self, table: Table, changes: list[dict[str, Any]]) -> None:
        if changes:
            self._db.connection().execute(_updating(table), changes)


@cache
def _adding(table: Table) -> Insert:
    return insert(table)


@cache
def _updating(table: Table) -> Update:
    return update(table).where(table.c.id == bindparam("row"))


@cache
def _by_key(table: Table, *columns: str) -> Select[Any]:
    return select(table).filter_by(**{column: bindparam(column) for column in columns})


@cache
def _by_cells(table: Table) -> Select[Any]:
    """The only index begins with the cell, so naming the cells saves a scan of the whole class."""
    among = table.c.cell_id.in_(bindparam("cells", expanding=True))
    return select(table).where(among, table.c.notebook_id == bindparam("notebook"))


def _has_changed(name: str, marked: Marked, earlier: Record, is_new: bool) -> bool:
    text, texts = marked.texts.get(name), earlier.texts.get(marked.name, {})
    if not is_new:  # The question may have been renamed.
        return text != texts.get(name) and text not in texts.values()
    evidence = earlier.evidence.get(marked.name, {}).get(name, "")
    return text != texts.get(name) or marked.evidence.get(name, "") != evidence


def points_of(automatic: float | None, manual: float | None, extra: float | None) -> float | None:
    """nbgrader's rule, except that a cell which nobody has marked is not a zero."""
    points = automatic if manual is None else manual
    return None if points is None else points + (extra or 0.0)
