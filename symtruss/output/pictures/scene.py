"""A drawing as a list of shapes in centimetres, which Matplotlib and TikZ render alike."""

from dataclasses import dataclass, field
from functools import lru_cache

XY = complex  # a point of the page
FONT_SIZE = 8  # points
TEXT_HEIGHT = 0.3
INK, GREY, PAPER = "#222222", "#9a9a9a", "#ffffff"
# From the palette of Okabe and Ito, which readers with any kind of colour blindness can tell apart.
BLUE, VERMILLION, GREEN, ORANGE, PURPLE, SKY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"


@dataclass(frozen=True)
class Path:
    points: list[XY]
    colour: str = INK
    width: float = 1.0  # points
    dashed: bool = False
    fill: str | None = None
    opacity: float = 1.0  # of the fill


@dataclass(frozen=True)
class Dot:
    at: XY
    radius: float = 0.06
    fill: str = PAPER
    colour: str = INK


@dataclass(frozen=True)
class Text:
    at: XY
    text: str
    colour: str = INK
    from_left: bool = False  # otherwise centred
    covers: bool = False  # hides the line that it stands on

    @property
    def width(self) -> float:
        return _width(self.text)

    def box(self) -> tuple[XY, XY]:
        half = complex(self.width / 2, TEXT_HEIGHT / 2)
        centre = self.at + (half.real if self.from_left else 0)
        return centre - half, centre + half


def beside(at: XY, way: XY, gap: float, words: str, colour: str = INK) -> Text:
    """A text whose box keeps that far from a point, along a unit vector."""
    reach = (abs(way.real) * _width(words) + abs(way.imag) * TEXT_HEIGHT) / 2 + gap
    return Text(at + way * reach, words, colour)


@lru_cache(maxsize=256)
def _width(text: str) -> float:
    return sum(0.12 if c in " ,.:;[]()il|" else 0.21 if c.isupper() else 0.18 for c in text)


@dataclass
class Scene:
    paths: list[Path] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    nodes: list[XY] = field(default_factory=list)
    velocities: list[XY] = field(default_factory=list)  # of the nodes of a mechanism, as long as their arrows
    swing: list[XY] = field(default_factory=list)  # how far the nodes are drawn to move in a mode

    def arrow(self, tail: XY, tip: XY, colour: str, width: float = 1.0) -> None:
        unit = (tip - tail) / (abs(tip - tail) or 1)
        head = unit * min(0.2, abs(tip - tail) * 0.7)
        self.paths.append(Path([tail, tip - head], colour, width))
        self.paths.append(
            Path([tip, tip - head * (1 + 0.35j), tip - head * (1 - 0.35j), tip], colour, 0.3, fill=colour)
        )

    def bounds(self, margin: float = 0.0) -> tuple[XY, XY]:
        points = [p for path in self.paths for p in path.points] + [dot.at for dot in self.dots]
        points += [corner for text in self.texts for corner in text.box()]
        xs, ys = [p.real for p in points], [p.imag for p in points]
        return complex(min(xs) - margin, min(ys) - margin), complex(max(xs) + margin, max(ys) + margin)
