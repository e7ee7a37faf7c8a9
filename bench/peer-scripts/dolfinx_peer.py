"""Scattering eigenvalues with DOLFINx, SLEPc and MUMPS. Arguments: the task's JSON file."""

import json
import sys

import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem.petsc import assemble_matrix
from mpi4py import MPI
from petsc4py import PETSc
from slepc4py import SLEPc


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
    matrices = [assemble_matrix(fem.form(form)) for form in forms]
    for matrix in matrices:
        matrix.assemble()
        matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
        matrix.setOption(PETSc.Mat.Option.SYMMETRY_ETERNAL, True)

    options = PETSc.Options()
    options["st_ksp_type"], options["st_pc_type"] = "preonly", "cholesky"
    options["st_pc_factor_mat_solver_type"] = "mumps"
    options["st_mat_mumps_icntl_7"] = 2 if dimension == 2 else 7
    solver = SLEPc.EPS().create(world)
    solver.setOperators(*matrices)
    solver.setProblemType(SLEPc.EPS.ProblemType.GNHEP)
    solver.setDimensions(task["count"])
    solver.setTolerances(1e-8)
    solver.setTarget(-complex(*task["shift"]))
    solver.setWhichEigenpairs(SLEPc.EPS.Which.TARGET_MAGNITUDE)
    solver.getST().setType(SLEPc.ST.Type.SINVERT)
    solver.getST().setMatStructure(PETSc.Mat.Structure.SUBSET)
    solver.setFromOptions()
    solver.solve()
    for i in range(solver.getConverged() if world.rank == 0 else 0):
        print("eigenvalue", -solver.getEigenvalue(i).real, -solver.getEigenvalue(i).imag)


main(sys.argv[1])
