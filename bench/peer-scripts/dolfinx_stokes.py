"""Stokes eigenvalues on the unit square with DOLFINx and Taylor–Hood elements. Arguments: the task's JSON file."""

import json
import sys

import ufl
from dolfinx import fem, mesh
from dolfinx.fem.petsc import assemble_matrix
from mpi4py import MPI

from slepc_solve import print_nearest


def main(task_path: str) -> None:
    with open(task_path, encoding="utf-8") as file:
        task = json.load(file)
    domain = mesh.create_unit_square(MPI.COMM_WORLD, task["cells"], task["cells"], ghost_mode=mesh.GhostMode.none)
    space = fem.FunctionSpace(
        domain, ufl.VectorElement("Lagrange", "triangle", 2) * ufl.FiniteElement("Lagrange", "triangle", 1)
    )
    (u, p), (v, q) = ufl.TrialFunctions(space), ufl.TestFunctions(space)
    velocity = space.sub(0).collapse()[0]
    domain.topology.create_connectivity(1, 2)
    nodes = fem.locate_dofs_topological((space.sub(0), velocity), 1, mesh.exterior_facet_indices(domain.topology))
    walls = [fem.dirichletbc(fem.Function(velocity), nodes, space.sub(0))]
    saddle = (ufl.inner(ufl.grad(u), ufl.grad(v)) + p * ufl.div(v) + q * ufl.div(u) - 1e-13 * p * q) * ufl.dx
    mass = ufl.inner(u, v) * ufl.dx
    print_nearest(
        [assemble_matrix(fem.form(saddle), walls), assemble_matrix(fem.form(mass), walls, diagonal=0.0)], task, sign=1
    )


main(sys.argv[1])
