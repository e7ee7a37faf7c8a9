"""Scattering eigenvalues of the Fichera corner with DOLFINx, on hexahedra graded towards the re-entrant edges.

Arguments: the task's JSON file.
"""

import json
import sys

import numpy as np
from dolfinx import fem

from assembly import scattering_matrices, straight_mesh
from slepc_solve import print_nearest


def graded(layers: int, ratio: float, depth: float) -> tuple[np.ndarray, np.ndarray]:
    """A grid on (−1, 1)³ less the positive octant. Its planes crowd towards the axes, where the edges lie."""
    half = np.concatenate([[1], depth * ratio ** np.arange(layers)])
    planes = np.concatenate([-half, [0], half[::-1]])
    points = np.stack(np.meshgrid(planes, planes, planes, indexing="ij"), axis=-1).reshape(-1, 3)
    numbers = np.arange(len(points)).reshape((len(planes),) * 3)
    lowest = numbers[:-1, :-1, :-1].ravel()
    lowest = lowest[(points[lowest] < 0).any(axis=1)]
    # DOLFINx lists a hexahedron's corners with x varying fastest.
    cells = lowest[:, None] + numbers[:2, :2, :2].ravel(order="F")
    used, renumbered = np.unique(cells, return_inverse=True)
    return points[used], renumbered.reshape(cells.shape)


def main(task_path: str) -> None:
    with open(task_path, encoding="utf-8") as file:
        task = json.load(file)
    domain = straight_mesh("hexahedron", *graded(task["layers"], task["ratio"], task["depth"]))
    space = fem.functionspace(domain, ("Lagrange", task["order"]))
    print_nearest(scattering_matrices(space, complex(*task["potential"])), task, sign=-1)


main(sys.argv[1])
