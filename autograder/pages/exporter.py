"""Have `nbgrader generate_feedback` and Formgrader's buttons write our feedback page."""

from typing import Any

from nbconvert.exporters import Exporter
from nbformat import NotebookNode

from autograder.course import Course
from autograder.pages.feedback import feedback_page
from autograder.results import results


class FeedbackExporter(Exporter):
    """For `c.GenerateFeedback.exporter_class`. nbgrader only tells us whose page it is."""

    output_mimetype = "text/html"

    def _file_extension_default(self) -> str:
        return ".html"

    def from_notebook_node(
        self, nb: NotebookNode, resources: Any = None, **kw: Any
    ) -> tuple[Any, dict[str, Any]]:
        job = resources["nbgrader"]
        course = Course(self.parent.coursedir, self.config)  # type: ignore[union-attr]
        [result] = results(course, job["assignment"], [job["student"]])
        language = course.releases(job["assignment"])[0].language
        page = feedback_page(job["assignment"], result, language)
        return page, {**resources, "output_extension": self.file_extension}
