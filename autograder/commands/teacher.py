"""`unifykit-course`. Each command loads nbgrader for itself, because that takes seconds."""

import gc
import sys
from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime
from functools import partial, wraps
from io import TextIOWrapper
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.console import Console

from autograder.commands.printing import print_sheet
from autograder.commands.publishing import site
from autograder.commands.reporting import report
from autograder.commands.starting import start_and_stop_quickly
from autograder.commands.transfer import export_marks, import_submissions
from autograder.course.errors import CourseError

if TYPE_CHECKING:
    from autograder.course.folder import Course

app = typer.Typer(
    help="The teacher's side of unifykit. Run every command but init in the course folder.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


app.callback()(start_and_stop_quickly)


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The course folder.")],
    sample_class: Annotated[
        int, typer.Option(min=0, metavar="N", help="Add N synthetic students and their work.")
    ] = 0,
    sheets: Annotated[
        str | None,
        typer.Option(metavar="it,fr", help="Only these bundled sheets, or none."),
    ] = None,
) -> None:
    """Make an nbgrader course with its sheets released, or finish a copied one. Safe to repeat."""
    console = _console()
    with console.status("Loading nbgrader"):
        from autograder import bundled
        from autograder.course.assignments import create_course

    def announced(names: Sequence[str]) -> Iterator[str]:
        for number, name in enumerate(names, 1):
            console.print(f"[{number}/{len(names)}] {name}")
            yield name

    chosen = None if sheets is None else bundled.sheets_named(sheets)
    course = create_course(folder, chosen, announced, console.print)
    names = course.assignments()
    if sample_class:
        from autograder.sample.students import add_sample_class

        with console.status("Adding the sample class"):
            add_sample_class(course, sample_class)
    console.print(f"The course in {folder} is ready: {', '.join(names) or 'no sheets yet'}.")
    _say_due_dates(console, course, names)
    if sample_class and names:
        name = "it" if "it" in names else names[0]
        console.print(
            f"To grade the sample class, run `unifykit-course grade {name}` in that folder."
        )


def build(
    sheet: Annotated[Path, typer.Argument(metavar="SHEET.md", help="Your sheet.")],
) -> None:
    """Turn a sheet into an assignment, named after the file, or correct one."""
    from autograder.course.assignments import add_sheet
    from autograder.course.folder import Course

    course, console = Course.open(), _console()
    document = add_sheet(course, sheet, console.print)
    name = document.sheet.name
    questions = course.questions(name)
    if document.guessed_encoding:
        console.print(
            f"{sheet} is not UTF-8, and was read as {document.guessed_encoding}. "
            "Check its accents in the notebook, or save it as UTF-8."
        )
    points = sum(question.out_of for question in questions)
    console.print(f"Built `{name}` (questions: {len(questions)}, points: {points:g}).")
    _say_due_dates(console, course, [name])
    console.print("Each model answer earns full marks, and each blank none.")
    console.print(f"The students' version is in {course.path('release', name)}.")
    console.print(f"To put it in the exchange: nbgrader release_assignment {name} --force")
    if course.students(name):
        console.print(f"To bring the marks up to date: unifykit-course grade {name}")


def variants(
    assignment: Annotated[str, typer.Argument(help="The assignment's name.")],
    student: Annotated[str, typer.Option(help="Only the problems that this id chooses.")] = "",
) -> None:
    """List the variants of each exercise, with a model answer for each."""
    from autograder.course.folder import Course
    from autograder.sheets.varying import listing

    for line in listing(Course.open().sheet(assignment), student):
        typer.echo(line)


def _say_due_dates(console: Console, course: "Course", names: list[str]) -> None:
    from autograder.course.dates import said

    for name in names:
        for due in filter(None, (release.due for release in course.releases(name))):
            past = " That is in the past." if due < datetime.now(UTC) else ""
            console.print(f"The sheet `{name}` is due on {said(due)}.{past}")


def grade(assignment: Annotated[str, typer.Argument(help="Its name, such as it.")]) -> None:
    """Collect, repair and mark every submission. Exits with 1 if any is left ungraded."""
    from rich.progress import track

    from autograder.commands.grading_summary import print_summary
    from autograder.course.folder import Course
    from autograder.grading import run
    from autograder.grading.collecting import collect

    course, console = Course.open(), _console()
    out_of = sum(question.out_of for question in course.questions(assignment))
    warnings = collect(course, assignment)
    bar = partial(track, description="Grading", console=console, transient=True)
    gc.freeze()  # Or the collector walks nbgrader and all that it imports, again and again.
    found = run.grade(course, assignment, progress=bar, in_parallel=True)
    log = course.grading_folder(assignment).relative_to(course.root) / run.LOG_FILE
    print_summary(console, found, warnings, out_of, log)
    if warnings or any(result.reason for result in found):
        raise typer.Exit(1)


def extend(
    assignment: Annotated[str, typer.Argument(help="Its name, such as it.")],
    student: Annotated[str, typer.Argument(help="Their id, e-mail address or full name.")],
    until: Annotated[
        list[str], typer.Argument(help="A date, a period such as 2 days, or none to take it back.")
    ],
) -> None:
    """Give one student more time, before or after they hand in."""
    from autograder.course.dates import said
    from autograder.course.folder import Course
    from autograder.grading import extensions

    who, due = extensions.extend(Course.open(), assignment, student, " ".join(until))
    _console().print(f"For {who}, `{assignment}` is now due on {said(due)}.")


def _console() -> Console:
    return Console(markup=False, highlight=False, emoji=False, soft_wrap=True)


def _share() -> None:
    from autograder.course.folder import Course
    from autograder.course.settings import share

    share(Course.open())


def _without_traceback(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def guarded(**arguments: Any) -> None:
        if isinstance(sys.stdout, TextIOWrapper):
            sys.stdout.reconfigure(errors="replace")  # Not every console can show every name.
        try:
            command(**arguments)
            if command in (build, import_submissions, extend, export_marks, report):
                _share()
        except (CourseError, OSError) as error:
            typer.echo(f"Error: {error}", err=True)
            raise typer.Exit(1) from error

    return guarded


app.command("init")(_without_traceback(init))
app.command("build")(_without_traceback(build))
app.command("variants")(_without_traceback(variants))
app.command("import")(_without_traceback(import_submissions))
app.command("grade")(_without_traceback(grade))
app.command("extend")(_without_traceback(extend))
app.command("export")(_without_traceback(export_marks))
app.command("report")(_without_traceback(report))
app.command("site")(_without_traceback(site))
app.command("print")(_without_traceback(print_sheet))
