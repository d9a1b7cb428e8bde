"""A complete search for a proper colouring of a graph on the nodes 0, 1, ..., n - 1."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from escalier._kernel.control import checkpoint


def find_colouring(count: int, edges: Sequence[tuple[int, int]], colours: int) -> list[int] | None:
    """A colour for each node, or None if there is no proper colouring."""
    neighbours: list[set[int]] = [set() for _ in range(count)]
    for u, v in edges:
        if u == v:
            return None
        neighbours[u].add(v)
        neighbours[v].add(u)

    # A node with fewer neighbours than colours can wait until all the others have theirs.
    degrees = [len(around) for around in neighbours]
    easy = [v for v in range(count) if degrees[v] < colours]
    for v in easy:
        for u in neighbours[v]:
            degrees[u] -= 1
            if degrees[u] == colours - 1:
                easy.append(u)

    colouring: dict[int, int] = {}
    for component in _components(set(range(count)).difference(easy), neighbours):
        found = _search(component, neighbours, colours)
        if found is None:
            return None
        colouring |= found
    for v in reversed(easy):
        taken = {colouring.get(u) for u in neighbours[v]}
        colouring[v] = next(colour for colour in range(colours) if colour not in taken)
    return [colouring[v] for v in range(count)]


def _components(nodes: set[int], neighbours: Sequence[set[int]]) -> Iterator[list[int]]:
    while nodes:
        component = [nodes.pop()]
        for v in component:
            reached = neighbours[v] & nodes
            nodes -= reached
            component += reached
        yield component


def _search(
    nodes: list[int], neighbours: Sequence[set[int]], colours: int
) -> dict[int, int] | None:
    """Backtrack on the node that sees the most colours (Brélaz, 1979)."""
    open_nodes, colouring = set(nodes), {}
    seen = dict.fromkeys(nodes, 0)  # the colours of a node's neighbours, as bits
    trail: list[tuple[int, int, list[int]]] = []  # a node, the colours in use before, who saw it
    used, node, first = 0, None, 0
    while open_nodes:
        checkpoint()
        if node is None:
            node = max(open_nodes, key=lambda v: (seen[v].bit_count(), len(neighbours[v])))
        # The colours not yet in use are all alike, so only one of them is tried.
        free = (c for c in range(first, min(used + 1, colours)) if not seen[node] >> c & 1)
        if (colour := next(free, None)) is not None:
            open_nodes.remove(node)
            told = [v for v in neighbours[node] & open_nodes if not seen[v] >> colour & 1]
            trail.append((node, used, told))
            colouring[node] = colour
            used, node, first = max(used, colour + 1), None, 0
        elif trail:
            node, used, told = trail.pop()
            open_nodes.add(node)
            colour = colouring.pop(node)
            first = colour + 1
        else:
            return None
        for v in told:
            seen[v] ^= 1 << colour
    return colouring
