"""Self-contained HTML pages: each student's feedback, and the teacher's report on the class."""

from typing import Any


def __getattr__(name: str) -> Any:
    """`autograder.pages.FeedbackExporter` is named in courses' settings, but slow to load."""
    if name != "FeedbackExporter":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from autograder.pages.exporter import FeedbackExporter

    return FeedbackExporter
