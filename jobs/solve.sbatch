#!/usr/bin/env bash
# One solve under SLURM. Run scripts/build first, then submit from the top of the checkout:
#   sbatch --ntasks 64 jobs/solve.sbatch CASE.json [--set key.path=value]... [--output DIR]
#SBATCH --job-name=stekloff
#SBATCH --time=00:30:00

# Load the MPI and PETSc modules that the program was built with here. The job's status is the solver's.
exec mpiexec "${STEKLOFF:-artifacts/stekloff/stekloff}" solve "$@"
