"""Scattering eigenvalues with DOLFINx at high order, on a mesh graded towards the origin.

Arguments: the task's JSON file.
"""

import json
import sys

import numpy as np
from dolfinx import fem

from assembly import scattering_matrices, straight_mesh
from slepc_solve import print_nearest


def graded(task: dict) -> tuple[np.ndarray, np.ndarray]:
    """Nested copies of the outer boundary, from the positive x axis round to the other side of the corner."""
    corners = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)], dtype=float)
    corners = corners[:7] if task["domain"] == "l-shape" else corners * 0.5**0.5
    along = np.linspace(0, len(corners) - 1, task["pieces"] * (len(corners) - 1) + 1)
    ring = np.stack([np.interp(along, range(len(corners)), corners[:, axis]) for axis in (0, 1)], axis=1)
    size, layers = len(ring), task["layers"]
    points = np.vstack([*(task["ratio"] ** layer * ring for layer in range(layers + 1)), [(0, 0)]])
    outer = [layer * size + i for layer in range(layers) for i in range(size - 1)]
    cells = [cell for i in outer for cell in ((i, i + 1, i + size), (i + 1, i + size + 1, i + size))]
    cells += [(layers * size + i, layers * size + i + 1, len(points) - 1) for i in range(size - 1)]
    return points, np.array(cells)


def main(task_path: str) -> None:
    with open(task_path, encoding="utf-8") as file:
        task = json.load(file)
    space = fem.functionspace(straight_mesh("triangle", *graded(task)), ("Lagrange", task["order"]))
    print_nearest(scattering_matrices(space, complex(*task["potential"])), task, sign=-1)


main(sys.argv[1])
