"""What `import` and `export` tell the teacher."""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

import typer

from autograder.course.terminal import printable
from autograder.grading.results import Result
from autograder.lms import statuses
from autograder.lms.exporting import Export
from autograder.lms.feedback_zip import Delivery
from autograder.lms.filling import Filled, Owners
from autograder.lms.importing import Imported
from autograder.lms.roster import Row, Worksheet
from autograder.lms.timestamps import Timed

_LISTED_TO_MARK = 10
_DRAFTS = "Only a draft in Moodle, and graded like any other"


def show_list(heading: str, lines: list[str], *, most: int | None = None) -> None:
    if not lines:
        return
    typer.secho(f"{heading} ({len(lines)}):", fg="yellow", bold=True)
    for line in lines[:most]:
        typer.echo("  " + printable(line))
    if most is not None and len(lines) > most:
        typer.echo(f"  and {len(lines) - most} more; marks.csv has everyone's status")


def show_import(assignment: str, imported: Imported, timed: Timed) -> None:
    def who(student: str) -> str:
        people = ", ".join(row.name or row.label for row in imported.rows[student])
        return f"{people} ({student})" if people else student

    counts = Counter(imported.outcomes.values())
    typer.echo(f"Submissions: {', '.join(f'{n} {outcome}' for outcome, n in counts.items())}.")
    if counts["resubmitted"]:
        typer.echo(f"The replaced versions are in {Path('lms', assignment, 'earlier')}.")
    if timed.taken:
        guess = "UTC; if your penalty grows with the delay, give your zone with --timezone"
        typer.echo(f"Submission times: {timed.taken}, read as {timed.zone or guess}.")
    show_list("Groups, each graded once for all its members", list(map(who, imported.groups)))
    show_list("Needs your attention", imported.notes)
    show_list("Submission time not used", [f"{who(s)}: {why}" for s, why in timed.left.items()])
    said = [(who(student), rows[0].status) for student, rows in imported.rows.items() if rows]
    show_list("Late according to Moodle", [f"{w}: {s}" for w, s in said if statuses.is_late(s)])
    show_list(_DRAFTS, [f"{w}: {s}" for w, s in said if statuses.is_draft(s)])


def show_worksheet(
    export: Export, sheet: Worksheet, owners: Owners, path: Path, filled: Filled
) -> None:
    results = {result.student: result for result in export.results}

    def named(students: Iterable[str]) -> list[str]:
        return [_who(results[student]) for student in students]

    def compared(marks: Mapping[str, str]) -> list[str]:
        return [f"{_who(results[student])}: {both}" for student, both in marks.items()]

    heading = sheet.table.headings[sheet.mark_column].strip()
    typer.echo(
        f"{_short(export, path)}: marks under {heading!r}: {len(filled.entered)}; "
        f"rows with no submission, left as they were: {len(filled.rows_without_submission)}."
    )
    show_list("Kept the mark already in the file; --replace overrides it", compared(filled.kept))
    show_list("Replaced the mark that was in the file", compared(filled.replaced))
    show_list("Extra credit cut to the maximum, which Moodle insists on", named(filled.capped))
    show_list("Grade locked in Moodle, so no mark was entered", compared(filled.locked))
    show_list("Groups that cannot be told, so no mark was entered", compared(owners.untold))
    lost = [student for student in filled.without_row if student not in owners.untold]
    show_list(f"Submitted, but not found in {sheet.table.name}", named(lost))
    spare, group = filled.rows_without_submission, owners.group_column
    show_list(
        "Submitted according to Moodle, but not imported",
        [f"{row.name or row.label}: {row.submitted}" for row in spare if row.submitted],
    )
    if group is not None:
        show_list(
            "In no group whose work was imported, so given no mark",
            [f"{row.name or row.label}: {row.cells[group].strip() or '-'}" for row in spare],
        )


def show_files(export: Export, marks: Path, feedback: Path, delivery: Delivery) -> None:
    typer.echo(f"{_short(export, marks)}: marks by exercise; students: {len(export.results)}.")
    typer.echo(f"{_short(export, feedback)}: feedback pages: {len(delivery.files)}.")
    if delivery.through_exchange:
        typer.echo(
            f"Submitted through the exchange: {len(delivery.through_exchange)}. "
            f"For their feedback, run `nbgrader generate_feedback {export.assignment} --force`, "
            f"then `nbgrader release_feedback {export.assignment}`."
        )
    reasons = delivery.by_hand
    show_list(
        f"Feedback to send by hand, from the student's folder in {feedback.name}",
        [f"{_who(r)}: {reasons[r.student]}" for r in export.results if r.student in reasons],
    )


def show_unfinished(export: Export) -> None:
    not_graded = [each for each in export.results if each.status == "not-graded"]
    to_mark = [each for each in export.results if each.status == "to-mark"]
    show_list("Not graded, so given no mark", [f"{_who(r)}: {r.reason}" for r in not_graded])
    effect = "their totals may still change" if export.provisional else "given no total"
    show_list(
        f"Still to mark in Formgrader, so {effect}",
        [f"{_who(each)}: {_waiting(each)}" for each in to_mark],
        most=_LISTED_TO_MARK,
    )
    if to_mark and not export.provisional:
        typer.echo("To send their totals so far, add --provisional.")


def show_lateness(export: Export, rows: Mapping[str, list[Row]]) -> None:
    """Where the LMS and the late policy disagree. `rows` are fresher than what import noted."""
    punished: list[str] = []
    unpunished: list[str] = []
    canvas, on_time, drafts = [], [], []
    for result in export.results:
        if record := export.register.records.get(result.student):
            said = {row.status for row in rows.get(result.student, ())} - {""} or {record.status}
            line = f"{_who(result)}: {'; '.join(sorted(said))}"
            if record.late and not result.late_penalty:
                canvas.append(_who(result))
            if result.late_penalty and any(s and not statuses.is_late(s) for s in said):
                on_time.append(line)
            elif any(map(statuses.is_late, said)):
                (punished if result.late_penalty else unpunished).append(line)
            if any(map(statuses.is_draft, said)):
                drafts.append(line)
    show_list("Late according to Canvas, with no penalty here", canvas)
    show_list("Late according to Moodle, and penalised", punished)
    show_list("Late according to Moodle, with no penalty here", unpunished)
    if unpunished:
        typer.echo("A penalty needs a due date, a late policy and `import --roster FILE`.")
    show_list("Penalised here, but on time according to Moodle", on_time)
    show_list(_DRAFTS, drafts)
    effect = "their totals may be wrong" if export.provisional else "given no total or feedback"
    show_list(
        f"Late in some time zones only, so {effect}; import again with --timezone",
        [_who(each) for each in export.results if each.student in export.doubtful],
    )


def _who(result: Result) -> str:
    return result.student if result.name == result.student else f"{result.name} ({result.student})"


def _waiting(result: Result) -> str:
    return ", ".join(mark.question.name for mark in result.marks if mark.to_mark)


def _short(export: Export, path: Path) -> Path:
    return path.relative_to(export.course.root)
