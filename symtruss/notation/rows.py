"""The table in which the laws of all bars are printed."""

from dataclasses import dataclass

from symtruss.notation.tree import Joint, Node, with_names


@dataclass(frozen=True)
class Row:
    quantity: str
    group: str
    joints: tuple[Joint, ...]
    indices: tuple[str, ...]
    where: Node
    value: Node


@dataclass(frozen=True)
class ForceTable:
    rows: list[Row]
    definitions: dict[str, Node]  # of the lengths

    def written_out(self, node: Node) -> Node:
        return with_names(node, self.definitions)
