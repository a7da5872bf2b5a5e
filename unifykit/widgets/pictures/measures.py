"""A measure along a derivation: one strip for each component, and a verdict on each step."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from unifykit.calculi.measures import Quantity
from unifykit.widgets.markup import join
from unifykit.widgets.pictures import svg
from unifykit.widgets.pictures.svg import Picture

LEFT, STRIP, RISE, MOST_BARS = 76, 84, 46, 6
Values = Sequence[tuple[Quantity, ...]]  # The measure of each state in turn.


def trend(before: tuple[Quantity, ...], after: tuple[Quantity, ...]) -> str:
    return "↓" if after < before else "=" if after == before else "↑"


def draw_measure(names: Sequence[str], values: Values, rules: Sequence[str], title: str) -> Picture:
    """`rules` names the steps between the states."""
    column = max([92, *(9 * len(rule) + 10 for rule in rules)])
    xs = [LEFT + 40 + column * number for number in range(len(values))]
    width, foot = xs[-1] + 50, STRIP * len(names) + 8
    shapes = list(_steps(values, rules, xs, foot))
    for row, name in enumerate(names):
        base, series = STRIP * (row + 1) - 6, [value[row] for value in values]
        shapes.append(svg.line((LEFT, base), (width - 6, base), opacity=0.3))
        shapes.append(
            svg.text((LEFT - 10, base - RISE / 2), set_component(name), text_anchor="end")
        )
        numbers = [each for each in series if isinstance(each, int)]
        multisets = [each for each in series if isinstance(each, tuple)]
        shapes += _curve(numbers, xs, base) if numbers else _bars(multisets, xs, base)
    return Picture(width, foot + 52, title, join(shapes))


def set_component(name: str) -> Markup:
    stem, _, index = name.partition("_")
    lowered = index and svg.shape("tspan", index, font_size=12, dy=4)
    return svg.shape("tspan", stem, lowered, font_style="italic")


def _steps(values: Values, rules: Sequence[str], xs: list[int], foot: float) -> Iterator[Markup]:
    for number, rule in enumerate(rules):
        sign = trend(values[number], values[number + 1])
        left, right = xs[number : number + 2]
        middle, is_bad = (left + right) / 2, sign != "↓"
        if is_bad:
            yield svg.box((left, 2), right - left, foot + 46, rx=4, fill=svg.RED, opacity=0.12)
        weight = 700 if is_bad else None
        yield svg.text((middle, foot + 10), rule, font_size=13, font_weight=weight)
        verdict = f"{sign} ✗" if is_bad else sign
        yield svg.text((middle, foot + 32), verdict, fill=is_bad and svg.RED, font_weight=weight)


def _curve(numbers: list[int], xs: list[int], base: float) -> Iterator[Markup]:
    top = max(*numbers, 1)
    points = [(x, base - RISE * number / top) for x, number in zip(xs, numbers, strict=True)]
    yield svg.line(*points, stroke=svg.BLUE, stroke_width=2)
    for (x, y), number in zip(points, numbers, strict=True):
        yield svg.dot((x, y), 3.5, fill=svg.BLUE)
        yield svg.text((x, y - 14), str(number), font_size=15)


def _bars(multisets: list[tuple[int, ...]], xs: list[int], base: float) -> Iterator[Markup]:
    """A multiset as bars from the tallest down, which is also the order of comparison."""
    top = max((size for multiset in multisets for size in multiset), default=1)
    for x, multiset in zip(xs, multisets, strict=True):
        shown = multiset[:MOST_BARS]
        for number, size in enumerate(shown):
            height = RISE * size / top
            corner = (x + 10 * number - 5 * len(shown) + 1, base - height)
            yield svg.box(corner, 8, height, fill=svg.BLUE)
        listed = ",".join(map(str, shown)) + ",…" * (len(shown) < len(multiset))
        label = f"{{{listed}}}" if multiset else "∅"
        yield svg.text((x, base - RISE * max(shown, default=0) / top - 12), label, font_size=14)
