"""Upper bounds on the price of connectivity, for additive valuations (Section 3)."""

from fractions import Fraction

from fairconn.graphs.families import missing_matching
from fairconn.graphs.shape import Shape
from fairconn.model.numbers import Number, simplest


def matching_theorem_applies(shape: Shape) -> bool:
    """Whether the graph is a complete graph less a nonempty matching, other than L5."""
    missing = missing_matching(shape.adjacency)
    return bool(missing) and shape.size >= 3 and (shape.size, len(missing or ())) != (5, 2)


def price_ceiling(shape: Shape, agents: int) -> tuple[Number, str] | None:
    """The best bound that the paper proves, and its source. None if the graph is disconnected."""
    size = shape.size
    if size <= agents:
        return 1, "Definition 2.2: no more goods than agents"
    if not shape.is_connected:
        return None
    if agents == 1:
        return 1, "Definition 2.2: one agent"
    if shape.is_complete:
        return 1, "Definition 2.2: a complete graph"
    if agents == 2:
        if shape.most_pieces > 1:
            return shape.most_pieces, "Theorem 3.1"
        if matching_theorem_applies(shape):
            return simplest(Fraction(2 * size - 4, 2 * size - 5)), "Theorem 3.11"
        return Fraction(4, 3), "Theorem 3.4"
    if shape.path is not None:
        return min(agents, size - agents + 1), "Theorem 3.19"
    if shape.star_centre is not None:
        return size - agents + 1, "Theorem 3.16"
    if agents < size - agents + 1 and shape.traced_path is not None:
        return agents, "Theorem 3.19, on a Hamiltonian path"
    return size - agents + 1, "Theorem 3.13"
