"""Seeded plane frames with every kind of load inside their members."""

import random
from fractions import Fraction

import symtruss


class Frame:
    """A sloping and a level beam on two columns. All lengths are whole."""

    def __init__(self, seed):
        draw = random.Random(seed)
        height, width = draw.randint(3, 5), draw.randint(4, 7)
        self.points = dict(
            zip("ABCDE", [(0, 0), (0, height), (4, height + 3), (4 + width, height + 3), (4 + width, 0)])
        )
        self.members = [(a, b)[:: draw.choice((1, -1))] for a, b in ("BC", "CD", "AB", "DE")]
        self.sections = [{"stiffness": draw.randint(50, 90), "bending": draw.randint(3, 9)} for _ in self.members]
        self.hinges = ["D"] * draw.randint(0, 1)  # of the level beam
        self.supports = {"A": ["x", "y", "rz"], "E": ["x", "y", "rz"][: draw.randint(2, 3)]}

        def vector():
            return draw.randint(-5, 5), draw.randint(-5, 5)

        self.loads = {"dead": [], "live": [{"node": "A", "displacement": vector(), "rotation": Fraction(1, 5)}]}
        for number, ends in enumerate(self.members):
            first, middle, last = sorted(Fraction(k * self.length(number), 8) for k in draw.sample(range(9), 3))
            on = {"bar": ends[:: draw.choice((1, -1))], "axes": draw.choice(["global", "member"])}
            self.loads["dead"].append(on | {"distributed": [vector(), vector()], "between": (first, last)})
            self.loads["live"].append(on | {"force": vector(), "moment": draw.randint(-3, 3), "at": middle})
        self.loads["dead"].append({"group": "*", "distributed": (0, -1)})
        self.loads["heat"] = [{"bar": ("D", "C"), "curvature": Fraction(1, 9), "strain": Fraction(1, 50)}]
        self.loads["live"] += [*self.loads["heat"], {"bar": ("B", "C"), "elongation": Fraction(1, 4)}]

    def softened(self, seed):
        """Gives most members a shear stiffness, and springs at their ends."""
        draw = random.Random(seed)
        for number, section in enumerate(self.sections):
            springs = ["oo", 2, 5, 5] + [0] * (number == 1)
            section |= {"shear": draw.choice(["oo", 2, 3, 7]), "end_stiffness": draw.choices(springs, k=2)}
        return self

    def haunched(self, seed):
        """Lets the stiffnesses vary in several ways, and adds loads of polynomial shapes."""
        draw = random.Random(seed)
        shapes = ["1", "(1 + s/{0})^3", "2 - s/{0}", "1 + (2*s/{0} - 1)^2", "1/(3 - s/{0})", "(s + 2)/(9 - s)"]
        for number, section in enumerate(self.sections):
            length, ends = self.length(number), self.members[number][:: draw.choice((1, -1))]
            for name in (name for name in ("stiffness", "bending", "shear") if section.get(name, "oo") != "oo"):
                section[name] = f"{section[name]}*({draw.choice(shapes[: 6 if number < 2 else 3]).format(length)})"
            section["distance"] = "s"
            on = {"bar": ends, "distance": "s", "between": (Fraction(length, 4) * draw.randint(0, 1), length)}
            axes = draw.choice(["global", "member", "projected"])
            self.loads["dead"].append(on | {"distributed": ("s^2/9", "2 - s^3/20"), "axes": axes})
            self.loads["live"].append(on | {"strain": "s^2/500", "curvature": "(1 - s)/30"})
        return self

    def ends(self, member):
        return self.members[member]

    def length(self, member):
        (x, y), (u, v) = map(self.points.get, self.members[member])
        return round(((x - u) ** 2 + (y - v) ** 2) ** 0.5)

    def family(self, extra=(), split=None, **result):
        """`split` is the share of the first member's length at which it gets the node X."""

        def sketch(truss):
            for node, point in self.points.items():
                truss.node(node, *point)
            for number, (ends, section) in enumerate(zip(self.members, self.sections)):
                if split and not number:
                    truss.node("X", *(p + (q - p) * split for p, q in zip(*map(self.points.get, ends))))
                    truss.bar(ends[0], "X", group="beam", **section)
                    ends = "X", ends[1]
                truss.bar(*ends, group="beam", hinges=self.hinges * (number == 1), **section)
            for node, axes in self.supports.items():
                truss.support(node, fix=axes)
            for name, loads in (self.loads | {"extra": extra}).items():
                for keys in loads:
                    truss.load(name, **keys)
            if result:
                truss.result("value", **result)

        return symtruss.family(sketch)
