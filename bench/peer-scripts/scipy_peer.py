"""Scattering eigenvalues with NumPy assembly, SuperLU and ARPACK. Arguments: the task's JSON file."""

import json
import math
import sys

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigs, splu


def scatter(simplices: np.ndarray, local: np.ndarray, size: int) -> sparse.csc_matrix:
    corners = simplices.shape[1]
    rows, columns = np.repeat(simplices, corners, axis=1), np.tile(simplices, corners)
    return sparse.csc_matrix((local.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size))


def unit_mass(corners: int) -> np.ndarray:
    return (1 + np.eye(corners)) / (corners * (corners + 1))


def main(task_path: str) -> None:
    with open(task_path, encoding="utf-8") as file:
        task = json.load(file)
    arrays, dimension = np.load(task["arrays"]), task["dimension"]
    points, cells, facets = arrays["points"], arrays["cells"], arrays["facets"]
    index = np.array([complex(*pair) for pair in task["indices"]])[arrays["regions"] - 1]

    edges = points[cells[:, 1:]] - points[cells[:, :1]]
    volumes = np.abs(np.linalg.det(edges)) / math.factorial(dimension)
    gradients = np.linalg.inv(edges) @ np.hstack([-np.ones((dimension, 1)), np.eye(dimension)])
    local = gradients.transpose(0, 2, 1) @ gradients - index[:, None, None] * unit_mass(dimension + 1)
    local *= volumes[:, None, None]
    a = scatter(cells, local, len(points))
    del edges, gradients, local
    sides = points[facets[:, 1:]] - points[facets[:, :1]]
    areas = np.sqrt(np.linalg.det(sides @ sides.transpose(0, 2, 1))) / math.factorial(dimension - 1)
    b = scatter(facets, areas[:, None, None] * unit_mass(dimension), len(points))

    shift = complex(*task["shift"])
    factors = splu(a + shift * b, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01, options={"SymmetricMode": True})
    inverse = LinearOperator(a.shape, lambda x: -factors.solve(b @ x), dtype=complex)
    for value in shift + 1 / eigs(inverse, task["count"], tol=1e-8, return_eigenvectors=False):
        print("eigenvalue", value.real, value.imag)


main(sys.argv[1])
