"""`nbgrader release_feedback` and Formgrader's button, for all who can be reached.

A student's `fetch_feedback` looks for a hash of their submission's secret and of their own file's
name. nbgrader hashes the page's name instead, and stops at the first submission with no secret.
"""

import glob
from fnmatch import fnmatchcase
from pathlib import Path

from nbgrader.exchange.default import ExchangeReleaseFeedback
from nbgrader.utils import notebook_hash

from autograder.course import files, settings
from autograder.course.errors import CourseError
from autograder.course.folder import CONFIG_FILE, Course
from autograder.course.terminal import printable
from autograder.grading.results import Result, results
from autograder.grading.submission import SECRET_FILE
from autograder.pages.feedback import feedback_page


class DeliverFeedback(ExchangeReleaseFeedback):  # type: ignore[misc]
    def init_src(self) -> None:
        if other := self.config.ExchangeFactory.get("collect"):
            theirs = getattr(other, "__module__", other)
            if not str(theirs).startswith("nbgrader."):
                self.fail(
                    "This course has an exchange of its own. "
                    f"Set c.ExchangeFactory.release_feedback to its plug-in in {CONFIG_FILE}."
                )
        super().init_src()

    def copy_files(self) -> None:
        course, pattern = Course(self.coursedir, self.config), self.coursedir.assignment_id
        try:
            names = [name for name in course.assignments() if fnmatchcase(name, pattern)]
            ours = [name for name in names if any(it.sheet for it in course.releases(name))]
            for name in ours:
                self._deliver(course, name)
        except CourseError as error:
            self.fail(str(error))
        settings.share(course)
        if not ours:
            super().copy_files()

    def _deliver(self, course: Course, assignment: str) -> None:
        """Each page is written afresh, so that none holds a total which has changed since."""
        pattern, release = self.coursedir.student_id or "*", course.releases(assignment)[0]
        students = [each for each in course.students(assignment) if fnmatchcase(each, pattern)]
        served = 0
        for result in results(course, assignment, students):
            if result.reason:
                self.log.warning("%s gets no feedback: not graded. %s", *_why(result))
                continue
            page = feedback_page(assignment, result, release.language)
            path = course.path("feedback", assignment, result.student) / f"{release.name}.html"
            files.write_atomically(path, page)
            addresses = _addresses(course, assignment, result.student)
            for address in addresses:
                files.write_atomically(Path(self.dest_path, f"{address}.html"), page)
                Path(self.dest_path, f"{address}.html").chmod(0o644)  # whatever the umask
            served += bool(addresses)
            if not addresses:
                self.log.warning(
                    "%s cannot fetch feedback: no notebook of theirs came through the exchange. "
                    "Upload feedback.zip from `unifykit-course export`, or send them %s",
                    result.student,
                    path.relative_to(course.root) if path.is_relative_to(course.root) else path,
                )
        self.log.info("Released feedback on %s to %d of %d.", assignment, served, len(students))


def _why(result: Result) -> tuple[str, str]:
    return result.student, printable(result.reason, "?")


def _addresses(course: Course, assignment: str, student: str) -> set[str]:
    """The teacher may have renamed or replaced what was collected, so the exchange is asked too."""
    folder = course.path("submitted", assignment, student)
    sent = sorted((course.exchange / "inbound").glob(glob.escape(f"{student}+{assignment}+") + "*"))
    if secret := _secret(folder):
        folders = [folder, *(each for each in sent if _secret(each) == secret)]
    else:
        # Anybody can submit under a student's name, and must not get that student's marks by it.
        folders = [each for each in sent if _is_from(each, student, course)][-1:]
    return {
        notebook_hash(secret=secret, notebook_id=path.stem)
        for each in folders
        if (secret := _secret(each))
        for path in each.glob("*.ipynb")
    }


def _secret(folder: Path) -> str:
    path = folder / SECRET_FILE
    try:
        return "" if path.is_symlink() else path.read_text(encoding="utf-8")
    except (OSError, ValueError):
        return ""


def _is_from(folder: Path, student: str, course: Course) -> bool:
    try:
        return folder.stat().st_uid == course.root.stat().st_uid or folder.owner() == student
    except KeyError:  # The account is unknown on this machine.
        return False
