# shellcheck shell=bash
# Your site's settings, for all the job scripts. A variable that is set when you submit wins over its value here.

# The MPI and PETSc that the program was set up with:
# module load openmpi petsc slepc

# The program. By default it is the one that this folder came with, or else the one on the PATH.
# STEKLOFF=$HOME/.dotnet/tools/stekloff

# What starts and binds the ranks. For srun: "srun --mpi=pmix --cpu-bind=cores --kill-on-bad-exit".
# The scripts ask for one task per core, since two hardware threads of one core cannot each be bound to a core.
export STEKLOFF_LAUNCHER=${STEKLOFF_LAUNCHER:-mpiexec --bind-to core}

# How often a job may put itself back in the queue when its time runs out.
STEKLOFF_MOST_REQUEUES=${STEKLOFF_MOST_REQUEUES:-10}

# sbatch reads these before any script runs, so source this file in your shell to use them:
# export SBATCH_ACCOUNT=my-project SBATCH_PARTITION=compute
