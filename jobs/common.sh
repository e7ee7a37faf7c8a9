# shellcheck shell=bash
# Shared by the job scripts. SLURM runs a copy of a script, so each finds this folder as $STEKLOFF_JOBS, or else ./jobs.

jobs=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source=jobs/site.sh
source "$jobs/site.sh"
for candidate in "$jobs/../stekloff" "$jobs/../artifacts/stekloff/stekloff"; do
    [[ -z ${STEKLOFF:-} && -f $candidate ]] && STEKLOFF=$candidate
done
STEKLOFF=${STEKLOFF:-stekloff}

# How many tasks the job has. Without --ntasks, SLURM says so only node by node, as in "16(x3),8".
task_count() {
    local group total=0
    [[ -z ${SLURM_NTASKS:-} ]] || { echo "$SLURM_NTASKS" && return; }
    for group in $(tr , ' ' <<<"${SLURM_TASKS_PER_NODE:-1}"); do
        [[ $group =~ ^([0-9]+)(\(x([0-9]+)\))?$ ]] && ((total += BASH_REMATCH[1] * ${BASH_REMATCH[3]:-1}))
    done
    echo "$total"
}

# One task of an array has the number of the array itself, which would stand for all of its tasks.
own_job() {
    if [[ ${SLURM_ARRAY_TASK_ID:-} ]]; then
        echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
    else
        echo "$SLURM_JOB_ID"
    fi
}

# Runs "stekloff COMMAND ARGUMENTS..." on all tasks, and exits with its status. When SLURM warns of the time limit, the
# solver is asked to stop and the job is queued again, to resume from its checkpoint.
run_until_done() {
    local command=$1 launcher resume=() solver status warned=
    shift
    read -ra launcher <<<"$STEKLOFF_LAUNCHER"
    ((${SLURM_RESTART_COUNT:-0} == 0)) || resume=(--resume)

    # mpiexec would load any OpenCL driver to list the devices, and one built on LLVM then swallows USR1.
    export HWLOC_COMPONENTS=${HWLOC_COMPONENTS:--opencl}
    "${launcher[@]}" -n "$(task_count)" "$STEKLOFF" "$command" "${resume[@]}" "$@" &
    solver=$!
    trap 'warned=yes; kill -USR1 "$solver"' USR1
    # A signal ends the wait, but not yet the solver.
    while wait "$solver"; status=$?; kill -0 "$solver" 2>/dev/null; do :; done

    # 0, 2 and 3 are the solver's final word.
    if [[ $warned && $status != [023] ]] && ((${SLURM_RESTART_COUNT:-0} < STEKLOFF_MOST_REQUEUES)); then
        scontrol requeue "$(own_job)"
    fi
    exit "$status"
}
