"""The eigensolve that the DOLFINx peers share: SLEPc's shift-and-invert on a MUMPS LDLᵀ factorisation."""

from petsc4py import PETSc
from slepc4py import SLEPc


def print_nearest(matrices: list[PETSc.Mat], task: dict, sign: int) -> None:
    for matrix in matrices:
        matrix.assemble()
        matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
        matrix.setOption(PETSc.Mat.Option.SYMMETRY_ETERNAL, True)
    options = PETSc.Options()
    options["st_ksp_type"], options["st_pc_type"] = "preonly", "cholesky"
    options["st_pc_factor_mat_solver_type"] = "mumps"
    options["st_mat_mumps_icntl_7"] = 2 if task["dimension"] == 2 else 7
    solver = SLEPc.EPS().create(matrices[0].comm)
    solver.setOperators(*matrices)
    solver.setProblemType(SLEPc.EPS.ProblemType.GNHEP)
    solver.setDimensions(task["count"])
    solver.setTolerances(task.get("tolerance", 1e-8))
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
