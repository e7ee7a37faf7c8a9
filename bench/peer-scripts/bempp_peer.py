"""The first Steklov eigenvalues of a closed surface by boundary elements. Usage: bempp_peer.py SURFACE.off COUNT

It is the symmetric Galerkin form of Wang, Ben-Chen, Polterovich and Solomon, "Steklov spectral geometry for extrinsic
shape analysis", with continuous linear functions. At this size, dense algebra is quicker than their iteration.
"""

import sys

import bempp_cl.api as bempp
import numpy as np
import scipy.linalg


def read_surface(path: str) -> tuple[np.ndarray, np.ndarray]:
    """The triangles must be anticlockwise from outside."""
    vertices = int(np.loadtxt(path, skiprows=1, max_rows=1)[0])
    return np.loadtxt(path, skiprows=2, max_rows=vertices), np.loadtxt(path, skiprows=2 + vertices, dtype=int)[:, 1:]


def main() -> None:
    path, count = sys.argv[1], int(sys.argv[2])
    points, triangles = read_surface(path)
    # The other choice, Numba, takes minutes to compile on every run.
    bempp.DEFAULT_DEVICE_INTERFACE = "opencl"
    space = bempp.function_space(bempp.Grid(points.T, triangles.T), "P", 1)
    laplace, sparse = bempp.operators.boundary.laplace, bempp.operators.boundary.sparse
    single, double, hypersingular, mass = (
        np.asarray(operator(space, space, space).weak_form().to_dense())
        for operator in (laplace.single_layer, laplace.double_layer, laplace.hypersingular, sparse.identity)
    )
    trace = mass / 2 + double
    steklov = hypersingular + trace.T @ np.linalg.solve(single, trace)
    values, _ = scipy.linalg.eigh((steklov + steklov.T) / 2, mass, subset_by_index=[0, count - 1])
    for value in values:
        print(f"eigenvalue {value:.15g} 0")


if __name__ == "__main__":
    main()
