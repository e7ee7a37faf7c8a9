#!/usr/bin/env bash
# One sweep, which survives its time limit:
#   sbatch --ntasks 16 jobs/sweep.sbatch CASE.json --vary problem.wavenumber=1:2:50 [--output DIR]
#SBATCH --job-name=stekloff-sweep
#SBATCH --time=01:00:00
#SBATCH --ntasks-per-core=1
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${STEKLOFF_JOBS:-jobs}/common.sh" || exit 1
run_until_done sweep "$@"
