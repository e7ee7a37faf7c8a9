"""Stokes eigenvalues on the unit square with DOLFINx and Taylor–Hood elements. Arguments: the task's JSON file."""

import json
import sys

import basix.ufl
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI

from assembly import matrix
from slepc_solve import print_nearest

# The pressure is fixed only up to a constant. This much of its mass makes the matrix regular, and moves no digit.
PRESSURE_PENALTY = 1e-13


def main(task_path: str) -> None:
    with open(task_path, encoding="utf-8") as file:
        task = json.load(file)
    domain = mesh.create_unit_square(MPI.COMM_WORLD, task["cells"], task["cells"], ghost_mode=mesh.GhostMode.none)
    elements = [basix.ufl.element("Lagrange", "triangle", 2, shape=(2,)), basix.ufl.element("Lagrange", "triangle", 1)]
    space = fem.functionspace(domain, basix.ufl.mixed_element(elements))
    (u, p), (v, q) = ufl.TrialFunctions(space), ufl.TestFunctions(space)
    velocity = space.sub(0).collapse()[0]
    domain.topology.create_connectivity(1, 2)
    nodes = fem.locate_dofs_topological((space.sub(0), velocity), 1, mesh.exterior_facet_indices(domain.topology))
    walls = [fem.dirichletbc(fem.Function(velocity), nodes, space.sub(0))]
    saddle = (ufl.inner(ufl.grad(u), ufl.grad(v)) + p * ufl.div(v) + q * ufl.div(u) - PRESSURE_PENALTY * p * q) * ufl.dx
    mass = ufl.inner(u, v) * ufl.dx
    print_nearest([matrix(saddle, walls), matrix(mass, walls, diagonal=0)], task, sign=1)


main(sys.argv[1])
