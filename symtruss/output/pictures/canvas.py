"""A structure placed on the page, with the scene, captions and legend that are drawn around it."""

from collections import defaultdict
from statistics import median

from symtruss.algebra.exact import Exact
from symtruss.model.structure import Point, Structure
from symtruss.numeric.model import Reals
from symtruss.output.pictures.scene import GREY, XY, Path, Scene, Text
from symtruss.output.pictures.view import view_of

PAGE = complex(15, 10)  # centimetres
LARGEST_PAGE = 150


class Canvas:
    def __init__(self, structure: Structure, real: Reals, roomy: bool, view: tuple[float, float] | None) -> None:
        """`roomy` leaves space for labels, even if the drawing then outgrows the page."""
        self.structure, self.real, self.scene = structure, real, Scene()
        self.view = view_of(structure, real, view)
        self.captions: list[tuple[XY, str]] = []
        self.loads: list[tuple[XY, XY, Point]] = []  # where an arrow ends, the way on from there, and its load
        self._legend: list[tuple[Path | None, str]] = []
        raw = [self.flat(point) for point in structure.points]
        width, height = (max(c) - min(c) for c in ([p.real for p in raw], [p.imag for p in raw]))
        typical = median(abs(raw[m.end] - raw[m.start]) for m in structure.members) or 1.0
        fitting = min(PAGE.real / (width or 1e-99), PAGE.imag / (height or 1e-99), 3.5 / typical)
        least = 0.5 if not roomy else 3.15 if structure.dimension == 3 else 2.1
        self.scale = min(max(fitting, least / typical), LARGEST_PAGE / (max(width, height) or 1))
        self.bar = typical * self.scale  # the length of a typical member on the page
        self.points = [p * self.scale for p in raw]
        self._leaving: dict[int, list[XY]] = defaultdict(list)
        for start, end, *_ in structure.members:
            if span := self.points[end] - self.points[start]:
                self._leaving[start].append(span / abs(span))
                self._leaving[end].append(-span / abs(span))

    def project(self, vector: list[float]) -> XY:
        return sum((x * axis for x, axis in zip(vector, self.view)), 0j)

    def flat(self, vector: Point) -> XY:
        return self.project([self.real(x) for x in vector])

    def ends(self, member: int) -> tuple[XY, XY]:
        start, end, *_ = self.structure.members[member]
        return self.points[start], self.points[end]

    def along(self, member: int, distance: Exact) -> XY:
        start, end = self.ends(member)
        return start + (end - start) * self.real(distance) / self.length(member)

    def length(self, member: int) -> float:
        """Gives the true length of a member, not that on the page."""
        return sum(self.real(x) ** 2 for x in self.structure.span(self.structure.members[member])) ** 0.5

    def only_member(self, node: int) -> XY | None:
        return self._leaving[node][0] if len(self._leaving[node]) == 1 else None

    def crowding(self, node: int, away: XY) -> float:
        """The cosine to the nearest thing that leaves the node; all that is over 60 degrees off is alike."""
        return round(max([0.5, *((away / other).real for other in self._leaving[node])]), 2)

    def claim(self, node: int, options: list[XY]) -> XY:
        """The freest of these directions for a support. The ground is below, if it can be."""
        below = [away for away in options if away.imag < -0.99 and self.crowding(node, away) < 0.97]
        best = below[0] if below else min(options, key=lambda away: self.crowding(node, away))
        self._leaving[node].append(best)
        return best

    def explain(self, words: str, colour: str | None = None, width: float = 1.0, dashed: bool = False) -> None:
        self._legend.append((Path([], colour, width, dashed) if colour else None, words))

    def finished(self) -> Scene:
        scene = self.scene
        low, high = scene.bounds()
        if self.structure.dimension == 3:
            origin = low + complex(-1.3, 0.6)
            for name, axis in zip("xyz", self.view):
                scene.arrow(origin, origin + axis * 0.7, GREY, 0.7)
                scene.texts.append(Text(origin + axis * (0.7 + 0.2 / max(abs(axis), 0.01)), name))
        at, right = low - 0.55j, max(high.real, low.real + 9)
        for sample, words in self._legend:
            indent = 0.95 if sample else 0
            width = Text(0, words).width + indent
            if at.real + width > right and at.real > low.real:
                at = complex(low.real, at.imag - 0.45)
            if sample:
                scene.paths.append(Path([at, at + 0.8], sample.colour, sample.width, sample.dashed))
            scene.texts.append(Text(at + indent, words, from_left=True))
            at += width + 0.5
        return scene
