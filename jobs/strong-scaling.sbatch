#!/usr/bin/env bash
# A strong-scaling study: one case on more and more ranks. "stekloff scale --submit" submits it, or:
#   sbatch --ntasks 64 jobs/strong-scaling.sbatch CASE.json --ranks 1,4,16,64 [--output DIR]
#SBATCH --job-name=stekloff-strong
#SBATCH --time=01:00:00
#SBATCH --ntasks-per-core=1
# Other jobs on the same nodes would spoil the times.
#SBATCH --exclusive

# shellcheck source=jobs/common.sh
source "${STEKLOFF_JOBS:-jobs}/common.sh" || exit 1
exec "$STEKLOFF" scale "$@"
