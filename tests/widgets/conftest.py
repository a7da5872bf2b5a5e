from html.parser import HTMLParser

import pytest

from unifykit.widgets.screen import Event


class Page(HTMLParser):
    """A screen as a student meets it: only controls that are shown and enabled can be used."""

    def __init__(self, screen):
        super().__init__()
        self.screen = screen
        self.load()

    def load(self):
        self.text, self.tags, self.fields, self.controls = "", [], {}, []
        self.feed(self.screen.view()["html"])

    def handle_data(self, data):
        self.text += data

    def handle_starttag(self, name, pairs):
        attributes = dict(pairs)
        self.tags.append(name)
        if attributes.get("type") == "text":
            self.fields[attributes["name"]] = attributes["value"]
        elif name == "textarea" and "name" in attributes:
            self.fields[attributes["name"]] = ""
        elif name == "select":
            self.menu = attributes["data-action"]
        elif name == "option":
            self.controls.append((self.menu, attributes["value"]))
        elif attributes.get("type") == "range":
            numbers = range(int(attributes["min"]), int(attributes["max"]) + 1)
            self.controls += [(attributes["data-action"], str(n)) for n in numbers]
        elif "data-action" in attributes and "disabled" not in attributes:
            self.controls.append((attributes["data-action"], attributes.get("data-value", "")))

    def use(self, action, value="", cell=None, **typed):
        assert (action, str(value)) in self.controls
        assert typed.keys() <= self.fields.keys()
        self.screen.act(Event(action, str(value), self.fields | typed, cell))
        self.load()
        return self.text


@pytest.fixture(scope="session")
def page():
    return Page
