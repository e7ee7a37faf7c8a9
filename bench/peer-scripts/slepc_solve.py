"""The eigensolve that the DOLFINx peers share: SLEPc's shift-and-invert on a MUMPS LDLᵀ factorisation."""

from petsc4py import PETSc
from slepc4py import SLEPc

# MUMPS's ICNTL(7) for each dimension: approximate minimum fill in the plane, and its own choice in space.
ORDERINGS = {2: 2, 3: 7}

# The residual at which the iteration stops, unless the task gives one.
TOLERANCE = 1e-8


def print_nearest(matrices: list[PETSc.Mat], task: dict, sign: int) -> None:
    for matrix in matrices:
        matrix.assemble()
        matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
        matrix.setOption(PETSc.Mat.Option.SYMMETRY_ETERNAL, True)
    options = PETSc.Options()
    options["st_ksp_type"], options["st_pc_type"] = "preonly", "cholesky"
    options["st_pc_factor_mat_solver_type"] = "mumps"
    options["st_mat_mumps_icntl_7"] = ORDERINGS[task["dimension"]]
    solver = SLEPc.EPS().create(matrices[0].comm)
    solver.setOperators(*matrices)
    solver.setProblemType(SLEPc.EPS.ProblemType.GNHEP)
    solver.setDimensions(task["count"])
    solver.setTolerances(task.get("tolerance", TOLERANCE))
    real, imaginary = task["shift"]
    solver.setTarget(sign * (complex(real, imaginary) if imaginary else real))
    solver.setWhichEigenpairs(SLEPc.EPS.Which.TARGET_MAGNITUDE)
    solver.getST().setType(SLEPc.ST.Type.SINVERT)
    solver.getST().setMatStructure(PETSc.Mat.Structure.SUBSET)
    solver.setFromOptions()
    solver.solve()
    for i in range(solver.getConverged() if matrices[0].comm.rank == 0 else 0):
        value = sign * complex(solver.getEigenvalue(i))
        print("eigenvalue", value.real, value.imag)
