"""The meshes and matrices that the DOLFINx peers share."""

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem.petsc import assemble_matrix
from mpi4py import MPI
from petsc4py import PETSc

# DOLFINx's default leaves the processor's vector units idle. Such code must not reach another machine through a
# shared home folder, so it is cached in the working folder.
COMPILER = {"cffi_extra_compile_args": ["-O3", "-march=native", "-g0"], "cache_dir": "compiled-forms"}


def straight_mesh(shape: str, points: np.ndarray, cells: np.ndarray) -> mesh.Mesh:
    """Takes the first rank's arrays, and spreads them over all ranks with no ghost cells."""
    if MPI.COMM_WORLD.rank > 0:
        points, cells = points[:0], cells[:0]
    geometry = ufl.Mesh(basix.ufl.element("Lagrange", shape, 1, shape=(points.shape[1],)))
    return mesh.create_mesh(MPI.COMM_WORLD, cells.astype(np.int64), geometry, points)


def matrix(form: ufl.Form, walls: list[fem.DirichletBC] | None = None, diagonal: float = 1) -> PETSc.Mat:
    return assemble_matrix(fem.form(form, jit_options=COMPILER), bcs=walls, diag=diagonal)


def scattering_matrices(space: fem.FunctionSpace, index: complex | fem.Function) -> list[PETSc.Mat]:
    """The two sides of the problem with k = 1, on cells that are affine images of the reference one."""
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    # This is exact. On hexahedra, UFL would allow for a varying Jacobian and take several times the points.
    rule = {"quadrature_degree": 2 * space.ufl_element().degree}
    inside = (ufl.inner(ufl.grad(u), ufl.grad(v)) - index * ufl.inner(u, v)) * ufl.dx(metadata=rule)
    return [matrix(inside), matrix(ufl.inner(u, v) * ufl.ds(metadata=rule))]
