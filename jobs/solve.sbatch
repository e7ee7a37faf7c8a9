#!/usr/bin/env bash
# One solve, which survives its time limit:
#   sbatch --ntasks 64 jobs/solve.sbatch CASE.json [--set key.path=value]... [--output DIR]
#SBATCH --job-name=stekloff
#SBATCH --time=01:00:00
#SBATCH --ntasks-per-core=1
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${STEKLOFF_JOBS:-jobs}/common.sh" || exit 1
run_until_done solve "$@"
