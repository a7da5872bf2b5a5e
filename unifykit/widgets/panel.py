"""The one ipywidget. It shows a screen's HTML, and hands the screen what the student does."""

from pathlib import Path
from typing import Any

import anywidget
import traitlets

from unifykit.widgets.screen import Event, Screen


def _joined(*names: str) -> str:
    """anywidget takes one script, in which there can be no relative imports."""
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


class Panel(anywidget.AnyWidget):
    _esm = _joined("cell.js", "panel.js")
    _css = _joined("panel.css")
    view = traitlets.Dict().tag(sync=True)

    def __init__(self, screen: Screen) -> None:
        super().__init__(view=screen.view())
        self._screen = screen
        self.on_msg(self._on_event)

    def __repr__(self) -> str:
        return ""  # The still output beside it speaks for both.

    def _on_event(self, _widget: object, message: dict[str, Any], _buffers: object) -> None:
        ticket = message.pop("ticket")
        try:
            self._screen.act(Event(**message))
        finally:
            # The page holds back further events until its ticket returns.
            self.view = self._screen.view() | {"ticket": ticket}
