"""Reachability in small directed graphs."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


def reachable(starts: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]) -> list[Vertex]:
    """The starts and all that they lead to, in depth-first order."""
    seen: dict[Vertex, None] = {}
    pending = list(starts)[::-1]
    while pending:
        vertex = pending.pop()
        if vertex not in seen:
            seen[vertex] = None
            pending.extend(list(successors(vertex))[::-1])
    return list(seen)


def finishing_order(
    starts: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]
) -> list[Vertex]:
    """The starts and all that they lead to, each after its successors unless they are on one cycle."""
    finished: list[Vertex] = []
    seen: set[Vertex] = set()
    path: list[Vertex] = []
    pending = [iter(starts)]
    while pending:
        for vertex in pending[-1]:
            if vertex not in seen:
                seen.add(vertex)
                path.append(vertex)
                pending.append(iter(successors(vertex)))
                break
        else:
            pending.pop()
            if path:
                finished.append(path.pop())
    return finished


def cycles(
    vertices: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]
) -> dict[Vertex, frozenset[Vertex]]:
    """For each vertex on a cycle, the vertices that it reaches and that reach it."""
    below = {vertex: set(reachable(successors(vertex), successors)) for vertex in vertices}
    return {
        vertex: frozenset(other for other in reached if vertex in below.get(other, ()))
        for vertex, reached in below.items()
        if vertex in reached
    }
