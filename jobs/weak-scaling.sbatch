#!/usr/bin/env bash
# A weak-scaling study: the mesh grows with the ranks. "stekloff scale --weak --submit" submits it, or:
#   sbatch --ntasks 64 jobs/weak-scaling.sbatch CASE.json --ranks 1,4,16,64 [--output DIR]
#SBATCH --job-name=stekloff-weak
#SBATCH --time=01:00:00
#SBATCH --ntasks-per-core=1
# Other jobs on the same nodes would spoil the times.
#SBATCH --exclusive

# shellcheck source=jobs/common.sh
source "${STEKLOFF_JOBS:-jobs}/common.sh" || exit 1
exec "$STEKLOFF" scale --weak "$@"
