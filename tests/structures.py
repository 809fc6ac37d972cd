"""Random structures for property tests, as plain data that can be reordered."""

from dataclasses import dataclass

from hypothesis import assume
from hypothesis import strategies as st

import symtruss
from symtruss.readers.question import pose
from symtruss.statics.analysis import Analysis


@dataclass
class Plan:
    points: dict
    bars: list  # (first, second, keys)
    supports: list  # (node, keys)
    loads: list  # (node, keys)

    def family(self, **result):
        def sketch(truss):
            for node, point in self.points.items():
                truss.node(node, *point)
            for first, second, keys in self.bars:
                truss.bar(first, second, **keys)
            for node, keys in self.supports:
                truss.support(node, **keys)
            for node, keys in self.loads:
                truss.load("load", node, **keys)
            if result:
                truss.result("result", **result)

        return symtruss.family(sketch)


@st.composite
def plans(draw, dimension=2, redundant=0, beams=False):
    """Each new node is tied to earlier ones, which gives a stable structure unless nodes line up."""
    small = st.integers(-4, 4)
    size = draw(st.integers(dimension + 1, dimension + 4))
    points = draw(st.lists(st.tuples(*[small] * dimension), min_size=size, max_size=size, unique=True))
    pairs = [(j, k) for k in range(1, size) for j in draw(st.permutations(range(k)))[:dimension]]
    others = [(j, k) for k in range(size) for j in range(k) if (j, k) not in pairs]
    pairs += draw(st.permutations(others))[:redundant]
    bars, loads = [], []
    for pair in pairs:
        keys = {"stiffness": draw(st.integers(1, 9)), "group": draw(st.sampled_from(["one", "two"]))}
        if beams and (not bars or draw(st.booleans())):
            keys |= {"bending": draw(st.integers(1, 5)), "hinges": [pair[1]] * draw(st.booleans())}
            loads.append((None, {"bar": pair, "distributed": draw(st.tuples(small, small))}))
        bars.append((*pair, keys))
    axes = "xyz"[:dimension]
    direction = st.tuples(*[small] * dimension).filter(any)
    supports = [(0, {"fix": list(axes) + ["rz"] * (beams and draw(st.booleans()))})]
    for node in [1, 1, 2] if dimension == 3 else [1] + [2] * bool(redundant):
        supports.append((node, {"along": draw(direction), "stiffness": draw(st.sampled_from([None, 3]))}))
    loads += [(size - 1, {"force": draw(direction)}), (1, {"force": draw(direction)})]
    loads += [(0, {"moment": draw(small)})] if beams else []
    plan = Plan(dict(enumerate(points)), bars, supports, loads)
    analysis = Analysis(pose(plan.family()).build(), exact=False)
    assume(not analysis.mechanisms and not (analysis.redundancy and analysis.redundants.undetermined))
    return plan


ANY_PLAN = st.one_of(plans(), plans(3), plans(redundant=2), plans(3, redundant=1), plans(redundant=1, beams=True))
