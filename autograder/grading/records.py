"""What we remember of each submission beside the gradebook: `grading/ASSIGNMENT/STUDENT.json`."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from autograder.course import cells, files
from autograder.course.errors import CourseError
from autograder.course.folder import Course
from autograder.course.release import Release
from autograder.grading.repairs import Repair
from unifykit.marking.verdicts import Verdict

FORMAT = 2


@dataclass(frozen=True)
class Record:
    """Texts and verdicts are by notebook, then by question."""

    submission: str = ""  # the fingerprint of the files that were read
    release: str = ""  # and of the notebooks that they were marked against
    failure: str = ""
    texts: dict[str, dict[str, str]] = field(default_factory=dict)
    verdicts: dict[str, dict[str, Verdict]] = field(default_factory=dict)
    repairs: list[Repair] = field(default_factory=list)
    late_penalties: dict[str, float | None] = field(default_factory=dict)
    # The rest came with format 2.
    asked: dict[str, dict[str, str]] = field(
        default_factory=dict
    )  # where an earlier wording counts
    evidence: dict[str, dict[str, str]] = field(default_factory=dict)  # digests of all but the text
    timed: bool = False  # whether the time in the gradebook came from the submission's files
    doubts: dict[str, list[str]] = field(default_factory=dict)  # put to the teacher
    too_high: dict[str, list[str]] = field(default_factory=dict)  # manual marks above the maximum
    typed_id: str = ""  # on a sheet with variants
    counts_prompt: bool = True  # whether the verdicts' line numbers do, as they did at first


def release_fingerprint(releases: list[Release]) -> str:
    return " ".join(cells.digest(release.notebook) for release in releases)


def _path(course: Course, assignment: str, student: str) -> Path:
    return course.grading_folder(assignment) / f"{student}.json"


def save(course: Course, assignment: str, student: str, record: Record) -> None:
    text = json.dumps({"format": FORMAT, **vars(record)}, default=vars)
    files.write_atomically(_path(course, assignment, student), text)


def load(course: Course, assignment: str, student: str) -> Record:
    """An empty record if there is none, or if it is damaged: grading writes a new one."""
    path = _path(course, assignment, student)
    try:
        data = json.loads(path.read_bytes())
        if data.pop("format") > FORMAT:
            raise CourseError(f"{path} was written by a later unifykit. Please upgrade.")
        data["repairs"] = [Repair(**repair) for repair in data["repairs"]]
        data["verdicts"] = {
            notebook: {name: Verdict(**verdict) for name, verdict in verdicts.items()}
            for notebook, verdicts in data["verdicts"].items()
        }
        return Record(**data)
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return Record()
