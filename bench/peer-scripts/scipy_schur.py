"""The square's first Steklov eigenvalues with SciPy: eliminate the interior, then solve the dense boundary pencil.

Arguments: the count, the order, and the cells along a side.
"""

import sys

import numpy as np
import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg
from numpy.polynomial import legendre

SIDE = 2**0.5


def line_matrices(order: int, cells: int) -> tuple[scipy.sparse.csr_matrix, scipy.sparse.csr_matrix]:
    """Stiffness and mass of Lagrange elements with Gauss-Lobatto nodes along one side."""
    nodes = np.concatenate([[-1], legendre.Legendre.basis(order).deriv().roots(), [1]])
    points, weights = legendre.leggauss(order + 1)
    coefficients = np.linalg.inv(legendre.legvander(nodes, order))
    values = legendre.legval(points, coefficients)
    slopes = legendre.legval(points, legendre.legder(coefficients))
    half = SIDE / cells / 2
    stiffness, mass = np.zeros((2, cells * order + 1, cells * order + 1))
    for first in range(0, cells * order, order):
        own = slice(first, first + order + 1)
        stiffness[own, own] += slopes * weights @ slopes.T / half
        mass[own, own] += values * weights @ values.T * half
    return scipy.sparse.csr_matrix(stiffness), scipy.sparse.csr_matrix(mass)


def main() -> None:
    count, order, cells = map(int, sys.argv[1:])
    stiffness, mass = line_matrices(order, cells)
    ends = scipy.sparse.diags(np.isin(np.arange(mass.shape[0]), [0, mass.shape[0] - 1]).astype(float))
    a = (scipy.sparse.kron(stiffness, mass) + scipy.sparse.kron(mass, stiffness)).tocsr()
    b = (scipy.sparse.kron(ends, mass) + scipy.sparse.kron(mass, ends)).tocsr()
    outer, inner = np.flatnonzero(b.diagonal() > 0), np.flatnonzero(b.diagonal() == 0)
    coupling = a[inner][:, outer]
    factor = scipy.sparse.linalg.splu(
        a[inner][:, inner].tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    )
    schur = a[outer][:, outer].toarray() - coupling.T @ factor.solve(coupling.toarray())
    for value in scipy.linalg.eigh(schur, b[outer][:, outer].toarray(), eigvals_only=True)[:count]:
        print(f"eigenvalue {value!r} 0")


main()
