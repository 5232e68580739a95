"""Branch and bound on a simplex method in fractions: slow, exact, and no part of the library."""

import heapq
import math
from fractions import Fraction
from itertools import count


def relaxed(rows, right, weights, lower, upper):
    """The value and point that maximise ``weights`` under rows of numbers that are at least 0."""
    n = len(weights)
    room = [b - sum(map(int.__mul__, row, lower)) for row, b in zip(rows, right, strict=True)]
    if min(room, default=0) < 0:
        return None
    table = [[*row, b] for row, b in zip(rows, room, strict=True)]
    table += [[int(i == j) for i in range(n)] + [upper[j] - lower[j]] for j in range(n)]
    table.append([-weight for weight in weights] + [0])
    outside, inside, scale = list(range(n)), list(range(n, n + len(table) - 1)), 1
    # The entries are whole numbers over ``scale``. Bland's rule cannot cycle.
    while entering := [j for j in range(n) if table[-1][j] < 0]:
        j = min(entering, key=outside.__getitem__)
        blocking = [i for i, row in enumerate(table[:-1]) if row[j] > 0]
        i = min(blocking, key=lambda i: (Fraction(table[i][-1], table[i][j]), inside[i]))
        pivot = table[i]
        for k, row in enumerate(table):
            if k != i:
                table[k] = [
                    (a * pivot[j] - b * row[j]) // scale for a, b in zip(row, pivot, strict=True)
                ]
                table[k][j] = -row[j]
        scale, pivot[j] = pivot[j], scale
        outside[j], inside[i] = inside[i], outside[j]
    point = list(lower)
    for variable, row in zip(inside, table, strict=False):
        if variable < n:
            point[variable] += Fraction(row[-1], scale)
    return sum(weight * units for weight, units in zip(weights, point, strict=True)), point


def optimum(rows, right, weights, demand):
    """The best whole value, for rows of 0 and 1.

    Some best solution is within n times the largest subdeterminant of the relaxation's optimum
    (Cook, Gerards, Schrijver and Tardos), which makes the search finite for any amounts.
    """
    n, order = len(weights), min(len(weights), len(rows))
    # Hadamard's bound, for a matrix of 0 and 1.
    reach = n * math.floor((order + 1) ** ((order + 1) / 2) / 2**order + 1e-9)
    _, centre = relaxed(rows, right, weights, [0] * n, demand)
    lower = [max(math.floor(units) - reach, 0) for units in centre]
    upper = [
        min(math.ceil(units) + reach, most) for units, most in zip(centre, demand, strict=True)
    ]
    waiting, ticket = [], count()

    def add(lower, upper):
        if found := relaxed(rows, right, weights, lower, upper):
            heapq.heappush(waiting, (-math.floor(found[0]), -next(ticket), found[1], lower, upper))

    add(lower, upper)
    while True:
        value, _, point, lower, upper = heapq.heappop(waiting)
        split = [j for j in range(n) if point[j] % 1]
        if not split:
            return -value
        j = max(split, key=weights.__getitem__)
        add(lower, [*upper[:j], math.floor(point[j]), *upper[j + 1 :]])
        add([*lower[:j], math.ceil(point[j]), *lower[j + 1 :]], upper)
