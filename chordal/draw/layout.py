"""Where the vertices of a small graph or tree go."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np

from chordal.core.arrays import Floats, Ints
from chordal.core.graph import CompactGraph
from chordal.core.tree import RootedTree

_MAX_CLEARED_PAIRS = 8_000


def graph_layout(graph: CompactGraph, side: float, gap: float) -> Floats:
    """Points in about a square with that side, if possible at least ``gap`` apart."""
    numbered = CompactGraph(graph.indptr, graph.indices).to_networkx()
    parts = sorted(map(sorted, nx.connected_components(numbered)), key=len, reverse=True)
    shapes = [_component_layout(numbered, part) for part in parts]
    sizes = [shape.max(axis=0) + 0.8 for shape in shapes]
    shelf_width = 1.15 * sum(size.prod() for size in sizes) ** 0.5
    points = np.zeros((len(graph), 2))
    x = y = shelf_height = 0.0
    for part, shape, (width, height) in zip(parts, shapes, sizes, strict=True):
        if x and x + width > max(shelf_width, sizes[0][0]):
            x, y, shelf_height = 0.0, y + shelf_height, 0.0
        points[part] = (shape + np.array([x, y])) * (1, -1)
        x, shelf_height = x + width, max(shelf_height, height)
    if len(graph) < 2:
        return points
    points *= side / np.ptp(points, axis=0).max()
    edges = graph.edge_array()
    for _ in range(60):
        if len(points) * len(edges) <= _MAX_CLEARED_PAIRS:
            points += _away_from_edges(points, edges, 0.35 * gap)
        apart = points[:, None] - points
        distance = np.maximum(np.hypot(apart[..., 0], apart[..., 1]), 1e-9)[..., None]
        points += 0.3 * (apart / distance * np.maximum(gap - distance, 0)).sum(axis=1)
    return points


def ring_layout(count: int, radius: float) -> Floats:
    """Points on a circle, clockwise from the top."""
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    points: Floats = radius * np.column_stack((np.sin(angles), np.cos(angles)))
    return points


def tree_layout(tree: RootedTree, room: Floats) -> tuple[Floats, float]:
    """Each vertex's place across the tree, given the room that it needs, and the total breadth."""
    below, breadth = np.zeros(len(tree)), room.astype(float)
    for vertex in range(len(tree) - 1, -1, -1):
        breadth[vertex] = max(room[vertex], below[vertex])
        if vertex:
            below[tree.parent[vertex]] += breadth[vertex]
    # Siblings keep the caller's order.
    start, free = np.zeros(len(tree)), (breadth - below) / 2
    for vertex in np.lexsort((tree.original, tree.depths()))[1:]:
        above = tree.parent[vertex]
        start[vertex] = start[above] + free[above]
        free[above] += breadth[vertex]
    return start + breadth / 2, float(breadth[0])


def tidy_shifts(
    outlines: Sequence[Sequence[tuple[float, float]]], gap: float
) -> tuple[list[float], list[tuple[float, float]]]:
    """Push shapes together from left to right, as Reingold and Tilford do with a tree's branches.

    An outline has a shape's left and right end at each depth. Returns how far each shape moves,
    and the outline of them all.
    """
    shifts: list[float] = []
    whole: list[tuple[float, float]] = []
    for outline in outlines:
        both = list(zip(whole, outline, strict=False))
        shift = max((taken[1] + gap - wanted[0] for taken, wanted in both), default=0.0)
        whole[: len(both)] = [(taken[0], wanted[1] + shift) for taken, wanted in both]
        whole += [(left + shift, right + shift) for left, right in outline[len(whole) :]]
        shifts.append(shift)
    return shifts, whole


def river_tracks(bundles: Sequence[Sequence[tuple[float, float]]], gap: float) -> list[list[int]]:
    """For lines that go down, across and down again, the track to go across on, so that none cross.

    Each line is the place where it starts and where it ends; both rise from line to line. Tracks
    count from 0 at the top. Bundles that come within ``gap`` have two free tracks between them.
    """
    tracks = [[0] * len(bundle) for bundle in bundles]
    lines = [(b, i, *ends) for b, bundle in enumerate(bundles) for i, ends in enumerate(bundle)]
    for way in (-1, 1):
        # Of the lines that go one way, the foremost turns first.
        laid: list[tuple[int, float, int]] = []
        for bundle, number, start, end in lines[::-way]:
            if way * (end - start) > 1e-6:
                tracks[bundle][number] = track = max(
                    (
                        its_track + (1 if other == bundle else 3)
                        for other, its_start, its_track in laid
                        if way * (its_start - end) < gap
                    ),
                    default=0,
                )
                laid.append((bundle, start, track))
    return tracks


def _away_from_edges(points: Floats, edges: Ints, gap: float) -> Floats:
    """A step for each vertex that seems to lie on an edge of others."""
    start, along = points[edges[:, 0]], points[edges[:, 1]] - points[edges[:, 0]]
    length = np.maximum(np.linalg.norm(along, axis=1), 1e-9)
    across = along[:, ::-1] * (1, -1) / length[:, None]
    offset = points[:, None] - start
    share, side = (offset * along).sum(axis=2) / length**2, (offset * across).sum(axis=2)
    push = np.copysign(np.maximum(gap - np.abs(side), 0), side) * (np.abs(share - 0.5) < 0.49)
    step: Floats = 0.2 * push @ across
    return step


def _component_layout(graph: nx.Graph[Any], part: list[int]) -> Floats:
    """Kamada and Kawai's layout, lying on its long side, with edges of about length 1."""
    if len(part) < 3:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[: len(part)]
    component = nx.convert_node_labels_to_integers(graph.subgraph(part), ordering="sorted")
    distances = nx.floyd_warshall_numpy(component, range(len(part)))
    # Classical scaling gives an untangled start; the ring parts the vertices that coincide.
    centring = np.eye(len(part)) - 1 / len(part)
    values, vectors = np.linalg.eigh(-centring @ distances**2 @ centring / 2)
    start = vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1])) + ring_layout(len(part), 0.2)
    placed = nx.kamada_kawai_layout(component, pos=dict(enumerate(start)))
    points = np.array([placed[vertex] for vertex in range(len(part))])
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    ends = points[np.array(component.edges)]
    points /= np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1).mean()
    shape: Floats = points - points.min(axis=0)
    return shape
