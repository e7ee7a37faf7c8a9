#!/usr/bin/env bash
# Several cases as a job array. Task N solves the Nth, into results/N-NAME or DIR/N-NAME:
#   sbatch --array 1-3 --ntasks 8 jobs/array.sbatch A.json B.json C.json [--output DIR] [--set key.path=value]...
#SBATCH --job-name=stekloff-array
#SBATCH --time=01:00:00
#SBATCH --ntasks-per-core=1
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${STEKLOFF_JOBS:-jobs}/common.sh" || exit 1

cases=() options=() folder=results task=${SLURM_ARRAY_TASK_ID:-0}
while (($#)) && [[ $1 != -* ]]; do
    cases+=("$1")
    shift
done
while (($#)); do
    case $1 in
    --output) folder=$2 && shift ;;
    --output=*) folder=${1#*=} ;;
    *) options+=("$1") ;;
    esac
    shift
done
if ((task < 1 || task > ${#cases[@]})); then
    echo "error: there is no case number $task. Submit with --array 1-${#cases[@]}." >&2
    exit 2
fi
run_until_done solve "${cases[task - 1]}" --output "$folder/$task-$(basename "${cases[task - 1]}" .json)" "${options[@]}"
