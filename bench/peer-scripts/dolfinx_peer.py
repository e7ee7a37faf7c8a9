"""Scattering eigenvalues with DOLFINx, SLEPc and MUMPS. Arguments: the task's JSON file."""

import json
import sys

import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem.petsc import assemble_matrix
from mpi4py import MPI

from slepc_solve import print_nearest


def main(task_path: str) -> None:
    with open(task_path, encoding="utf-8") as file:
        task = json.load(file)
    world, dimension = MPI.COMM_WORLD, task["dimension"]
    arrays = np.load(task["arrays"])
    points = arrays["points"] if world.rank == 0 else np.empty((0, dimension))
    cells = arrays["cells"].astype(np.int64) if world.rank == 0 else np.empty((0, dimension + 1), dtype=np.int64)
    shape = ufl.Mesh(ufl.VectorElement("Lagrange", "triangle" if dimension == 2 else "tetrahedron", 1))
    domain = mesh.create_mesh(world, cells, points, shape, mesh.GhostMode.none)

    index = fem.Function(fem.FunctionSpace(domain, ("DG", 0)))
    values = np.array([complex(*pair) for pair in task["indices"]])
    index.x.array[:] = values[arrays["regions"][domain.topology.original_cell_index] - 1]
    space = fem.FunctionSpace(domain, ("Lagrange", 1))
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    forms = [(ufl.inner(ufl.grad(u), ufl.grad(v)) - index * ufl.inner(u, v)) * ufl.dx, ufl.inner(u, v) * ufl.ds]
    print_nearest([assemble_matrix(fem.form(form)) for form in forms], task, sign=-1)


main(sys.argv[1])
