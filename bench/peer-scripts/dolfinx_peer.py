"""Scattering eigenvalues with DOLFINx, SLEPc and MUMPS. Arguments: the task's JSON file."""

import json
import sys

import numpy as np
from dolfinx import fem
from mpi4py import MPI

from assembly import scattering_matrices, straight_mesh
from slepc_solve import print_nearest


def main(task_path: str) -> None:
    with open(task_path, encoding="utf-8") as file:
        task = json.load(file)
    arrays, dimension = np.load(task["arrays"]), task["dimension"]
    # Only the first rank reads the mesh, which saves the others' memory.
    reads = MPI.COMM_WORLD.rank == 0
    domain = straight_mesh(
        "triangle" if dimension == 2 else "tetrahedron",
        arrays["points"] if reads else np.empty((0, dimension)),
        arrays["cells"] if reads else np.empty((0, dimension + 1)),
    )

    index = fem.Function(fem.functionspace(domain, ("DG", 0)))
    values = np.array([complex(*pair) for pair in task["indices"]])
    index.x.array[:] = values[arrays["regions"][domain.topology.original_cell_index] - 1]
    print_nearest(scattering_matrices(fem.functionspace(domain, ("Lagrange", 1)), index), task, sign=-1)


main(sys.argv[1])
