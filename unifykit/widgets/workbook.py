"""The kernel's half of the JupyterLab extension.

A request holds the sheet and its cells as data, and perhaps an event in one stepper. The reply is
the state of the whole sheet. So a restarted kernel needs nothing but the next request.
"""

import json
from base64 import b64decode
from collections import defaultdict
from functools import lru_cache
from typing import Any

from unifykit.marking.exercise import Exercise, ExerciseError, Sheet
from unifykit.marking.identity import STUDENT_ID, id_in
from unifykit.widgets.cell import Typed, typed_in
from unifykit.widgets.markup import join, tag
from unifykit.widgets.practice_links import window_for
from unifykit.widgets.screen import Event
from unifykit.widgets.sheets import OpenSheet
from unifykit.widgets.standing import Standing, exercise_named, has_stepper, no_such, warning
from unifykit.widgets.stepping.answering import Answering

Json = dict[str, Any]
REPLY_TYPE = "application/vnd.unifykit.reply"


def serve(encoded: str) -> None:
    """All that the extension ever calls."""
    from IPython.display import publish_display_data

    request = json.loads(b64decode(encoded))
    try:
        if "practice" in request:
            reply = window_for(request["practice"]).reply(request)
        else:
            reply = _workbook(request["sheet"], request["graded"]).reply(request)
    except ExerciseError as fault:
        reply = {"fault": str(fault)}
    publish_display_data({REPLY_TYPE: json.dumps(reply)})


@lru_cache(maxsize=8)
def _workbook(sheet_text: str, graded: bool) -> "Workbook":
    sheet = Sheet.loads(sheet_text)
    is_old_lesson = not graded and not sheet.hints and sheet.feedback == "full"
    return Workbook(sheet.under("full", "all") if is_old_lesson else sheet, graded)


class Workbook:
    """Points are shown only if the notebook is `graded`, which a lesson is not."""

    def __init__(self, sheet: Sheet, graded: bool) -> None:
        self.sheet, self.graded, self.opened = sheet, graded, OpenSheet(sheet)
        self._stored = sheet  # `sheet` has the problems of the id in the latest request.
        self._standings: dict[tuple[str, int], Standing] = {}  # By cell, and place in the cell.
        self._steppers: dict[str, Answering] = {}
        self._drawn: dict[str, tuple[object, Json]] = {}  # By cell: what was drawn, and its view.
        self._last_event: tuple[str, Json] = ("", {})

    def reply(self, request: Json) -> Json:
        """The views that the page says it has are sent as their `digest` alone."""
        state, known = self._respond(request), request.get("known", ())
        views = {
            cell_id: view["digest"] if view["digest"] in known else view
            for cell_id, view in state["views"].items()
        }
        return state | {"views": views}

    def _respond(self, request: Json) -> Json:
        """Each cell has an `id`, a `source`, and the name of the exercise it was built for."""
        event, cells = request.get("event"), {cell["id"]: cell for cell in request["cells"]}
        self.sheet = self._stored.for_student(self._typed_id(cells))
        if not event:
            return self._state(cells)
        if request["ticket"] != self._last_event[0]:  # Or else it is a retry, and is not redone.
            written = self._act(cells[event["cell"]], event) if event["cell"] in cells else None
            if written is not None:
                cells[event["cell"]] = cells[event["cell"]] | {"source": written}
            self._last_event = request["ticket"], self._state(cells) | {"write": written}
        return self._last_event[1]

    def _typed_id(self, cells: dict[str, Json]) -> str:
        """As in grading, the last one counts."""
        if not any(exercise.is_id for exercise in self.sheet.exercises):
            return ""
        likely = (c for c in cells.values() if STUDENT_ID in c["name"] + c["source"].lower())
        standings = [each for cell in likely for each in self._read(cell)[0] if each.exercise.is_id]
        return next(filter(None, (id_in(each.text) for each in reversed(standings))), "")

    def _act(self, cell: Json, event: Json) -> str | None:
        """The new source of the cell, if the event changes it."""
        standings, _ = self._read(cell)
        if not (stepper := self._stepper(cell["id"], standings)):
            return None
        self._drawn.pop(cell["id"], None)
        stepper.act(Event(event["action"], event["value"], event["fields"], _source(standings[0])))
        if stepper.to_replace is None:
            return None
        typed, *others = typed_in(stepper.source)
        if not others:  # The bar need not mark the lines again.
            self._standings[cell["id"], 0] = Standing(stepper.exercise, typed, stepper.verdict)
        return stepper.source

    def _read(self, cell: Json) -> tuple[list[Standing], list[str]]:
        """The answers in a cell, and what is amiss with its `%%answer` lines."""
        answers, own = typed_in(cell["source"]), exercise_named(self.sheet, cell["name"])
        if own and not answers:
            answers = [Typed("", "", cell["source"])]
        standings, remarks = [], []
        for place, typed in enumerate(answers):
            exercise = exercise_named(self.sheet, typed.name)
            if exercise is None and own and place == 0:
                exercise = own  # As in grading, the cell's origin then decides.
                remarks.append(own.notation.say("widget.mend-heading", name=own.name))
            if exercise is None:
                remarks.append(no_such(self.sheet, typed.name))
                continue
            standing = Standing(exercise, typed)
            if self._standings.get((cell["id"], place)) != standing:
                self._standings[cell["id"], place] = standing  # The old one has been marked.
            standings.append(self._standings[cell["id"], place])
        return standings, remarks

    def _stepper(self, cell_id: str, standings: list[Standing]) -> Answering | None:
        """A stepper rewrites its whole cell, so the cell must hold its derivation alone."""
        if len(standings) != 1 or not has_stepper(standings[0].exercise):
            return None
        (standing,), stepper = standings, self._steppers.get(cell_id)
        if stepper is None or stepper.exercise != standing.exercise:
            stepper = self._steppers[cell_id] = Answering(
                standing.exercise, standing.text, scored=self.graded
            )
        return stepper

    def _state(self, cells: dict[str, Json]) -> Json:
        read = {cell_id: self._read(cell) for cell_id, cell in cells.items()}
        attempts: dict[str, list[tuple[str, Standing]]] = defaultdict(list)
        for cell_id, (standings, _) in read.items():
            for standing in standings:
                attempts[standing.exercise.name].append((cell_id, standing))
        rows = [self._row(exercise, attempts[exercise.name]) for exercise in self.sheet.exercises]
        twice = {row["name"] for row in rows if row["outcome"] == "several"}
        views = {
            cell_id: self._view(cell_id, standings, remarks, twice)
            for cell_id, (standings, remarks) in read.items()
            if standings or remarks
        }
        self.opened._attend({name: each[-1][1].text for name, each in attempts.items() if each})
        return {"exercises": rows, "views": views}

    def _row(self, exercise: Exercise, attempts: list[tuple[str, Standing]]) -> Json:
        """An exercise in the bar. Its points are None while they may not be shown."""
        points = 0.0 if exercise.judged else None
        row = {"name": exercise.name, "outOf": exercise.points, "points": points}
        if exercise.is_id:
            row["isId"] = True
        if self._stored[exercise.name].variants and not exercise.variants:
            row["statement"] = exercise.statement()
        if not attempts:
            return row | {"cell": None, "outcome": "blank"}
        given = [each for each in attempts if each[1].outcome != "blank"] or attempts
        cell_id, standing = given[-1]
        if len({each.text.strip() for _, each in given if each.outcome != "blank"}) > 1:
            return row | {"cell": cell_id, "outcome": "several"}
        return row | {"cell": cell_id, "outcome": standing.outcome, "points": standing.points}

    def _view(
        self, cell_id: str, standings: list[Standing], remarks: list[str], twice: set[str]
    ) -> Json:
        """A cell is drawn again only if it has changed, or its stepper has been used."""
        for standing in standings:
            remarks.append(standing.remark)
            if standing.exercise.name in twice:
                remarks.append(standing.exercise.notation.say("widget.several"))
        if self._drawn.get(cell_id, [None])[0] != (standings, remarks):
            view = self._draw(cell_id, standings, remarks)
            view["digest"] = str(hash(view["html"]))
            self._drawn[cell_id] = (standings, remarks), view
        return self._drawn[cell_id][1]

    def _draw(self, cell_id: str, standings: list[Standing], remarks: list[str]) -> Json:
        above = tag("div", map(warning, remarks))
        if stepper := self._stepper(cell_id, standings):
            stepper.act(Event("written", cell=_source(standings[0])))
            view = stepper.view()
            return view | {"html": str(above) + view["html"], "live": True}
        boxes = (each.box(self.graded, in_workbook=True) for each in standings)
        return {"html": str(join(above, tag("div", boxes, role="status"))), "live": False}


def _source(standing: Standing) -> str:
    """The cell, with its `%%answer` line in order."""
    beside = "" if standing.is_beside else standing.typed.beside
    return f"%%answer {standing.exercise.name}{beside}\n{standing.text}"
