"""The link from a mistake to practice on it, and the kernel's half of the window that it opens.

A link holds data and no address, since a sheet travels without the practice notebooks.
`extension/practice.js` opens it; without the extension it stays hidden.
"""

import json
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from unifykit.marking.drills import Drill, drill_for
from unifykit.marking.exercise import Exercise
from unifykit.marking.verdicts import Verdict
from unifykit.notation.dialects import stored_dialect
from unifykit.widgets.markup import tag
from unifykit.widgets.screen import Event

if TYPE_CHECKING:
    from unifykit.widgets.practising import Practice

# These name no mistake: the answer is missing, not judged, or right as far as it goes.
UNNAMED = ("blank", "unreadable", "read", "no-id", "not-right", "unfinished", "no-conclusion")


def practice_link(exercise: Exercise, verdict: Verdict) -> Markup | None:
    """For a verdict as the student sees it. The link says nothing that the verdict does not."""
    if verdict.score == 1 or verdict.code in UNNAMED:
        return None
    dialect, drill = exercise.notation, drill_for(exercise, verdict.code)
    setting = [exercise.dialect, exercise.fields.get("variables"), dialect.language]
    return tag(
        "a.uk-practise",
        f"{dialect.say('widget.practice.link')} →",
        hidden=True,
        role="link",
        tabindex=0,
        data_practice=json.dumps([setting, exercise.task.calculus.name, *drill]),
        data_title=dialect.say(
            "widget.practice.title", mistake=dialect.say(f"mistake.{verdict.code}")
        ),
        data_close=dialect.say("widget.practice.close"),
    )


class Window:
    def __init__(self, screen: "Practice") -> None:
        self.screen, self.drill, self.ticket = screen, screen.drill, ""

    def reply(self, request: dict[str, Any]) -> dict[str, str]:
        """A retry has the ticket of the last request, and is not acted on again."""
        if request["ticket"] != self.ticket and (event := request.get("event")):
            self.ticket = request["ticket"]
            self.screen.act(Event(event["action"], event["value"], event["fields"]))
        has_strayed = self.screen.drill != self.drill  # Then the mistake is no longer the title.
        return self.screen.view() | {"title": self.screen.say("practice.heading") * has_strayed}


@lru_cache(maxsize=16)
def window_for(link: str) -> Window:
    """The same link leads back to the same problem and the same tally."""
    from unifykit.widgets.practising import Practice  # Practice shows links in its turn.

    setting, calculus, *drill = json.loads(link)
    dialect = stored_dialect(*setting)
    return Window(Practice(dialect, dialect.rules(calculus), None, Drill(*drill)))
