"""The counted work of the rules and of `unify` on the exponential family."""

from math import ceil, log10

from markupsafe import Markup

from unifykit.cost import rule_work, unify_work
from unifykit.notation.dialects import Dialect
from unifykit.widgets.controls import bar, note, toggle
from unifykit.widgets.markup import join, tag
from unifykit.widgets.pictures import svg
from unifykit.widgets.pictures.sharing import family_in
from unifykit.widgets.pictures.svg import Picture, Point
from unifykit.widgets.screen import Event, Screen

SIZES = range(1, 17)
LEFT, RIGHT, TOP, BOTTOM = 70, 520, 36, 270
WIDTH, HEIGHT = 740, 316


class CostPlot(Screen):
    def __init__(self, dialect: Dialect) -> None:
        self.dialect, self.scale = dialect, "log"
        problems = [family_in(dialect, n) for n in SIZES]
        self.rules = [rule_work(problem) for problem in problems]
        self.graph = [unify_work(problem) for problem in problems]
        self.decades = ceil(log10(max(self.rules)))

    def __repr__(self) -> str:
        rules, graph = svg.grouped(self.rules[-1]), svg.grouped(self.graph[-1])
        return self.say("cost.summary", n=SIZES[-1], rules=rules, graph=graph)

    def act(self, event: Event) -> None:
        self.scale = event.value

    def live(self) -> Markup:
        scales = (
            toggle(self.say(f"cost.{s}"), "scale", s, s == self.scale) for s in ("log", "linear")
        )
        return join(bar(scales), tag("div.uk-figure", self.picture().live()), note(repr(self)))

    def still(self) -> Markup:
        return join(self.picture().still(), tag("p", repr(self)))

    def ticks(self) -> list[int]:
        if self.scale == "log":
            return [10**power for power in range(self.decades + 1)]
        unit = 5 * 10 ** (self.decades - 2)
        return list(range(0, max(self.rules) + unit, unit))

    def point(self, n: int, work: int) -> Point:
        height = log10(work) / self.decades if self.scale == "log" else work / self.ticks()[-1]
        return LEFT + (RIGHT - LEFT) * n / SIZES[-1], BOTTOM - (BOTTOM - TOP) * height

    def picture(self) -> Picture:
        shapes = [svg.text((8, 12), self.say("cost.axis"), font_size=15, text_anchor="start")]
        for work in self.ticks():
            y = self.point(0, work)[1]
            shapes.append(svg.line((LEFT, y), (RIGHT, y), opacity=1 if y == BOTTOM else 0.15))
            shapes.append(
                svg.text((LEFT - 8, y), svg.grouped(work), font_size=13, text_anchor="end")
            )
        for n in SIZES[1::2]:
            shapes.append(svg.text((self.point(n, 1)[0], BOTTOM + 15), str(n), font_size=13))
        shapes.append(svg.text(((LEFT + RIGHT) / 2, BOTTOM + 34), "n", font_style="italic"))
        shapes.append(self.curve(self.rules, self.say("cost.rules"), svg.RED, corner=0))
        shapes.append(self.curve(self.graph, self.say("cost.graph"), svg.BLUE, corner=4))
        return Picture(WIDTH, HEIGHT, repr(self), join(shapes))

    def curve(self, works: list[int], name: str, colour: str, corner: int) -> Markup:
        """Each curve has its name at its end, and square or round points."""
        points = [self.point(n, work) for n, work in zip(SIZES, works, strict=True)]
        return join(
            svg.line(*points, stroke=colour, stroke_width=2),
            (svg.box((x - 3.5, y - 3.5), 7, 7, rx=corner, fill=colour) for x, y in points),
            svg.text((RIGHT + 12, points[-1][1]), name, font_size=15, text_anchor="start"),
        )
