# shellcheck shell=bash
# Shared by the job scripts. SLURM runs a copy of a script, so each finds this folder as $STEKLOFF_JOBS, or else ./jobs.

jobs=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source=jobs/site.sh
source "$jobs/site.sh"
for candidate in "$jobs/../stekloff" "$jobs/../artifacts/stekloff/stekloff"; do
    [[ -z ${STEKLOFF:-} && -f $candidate ]] && STEKLOFF=$candidate
done
STEKLOFF=${STEKLOFF:-stekloff}

# Runs "stekloff COMMAND ARGUMENTS..." on all tasks, and exits with its status. When SLURM warns of the time limit, the
# solver is asked to stop and the job is queued again, to resume from its checkpoint.
run_until_done() {
    local command=$1 launcher resume=() solver status warned=
    shift
    read -ra launcher <<<"$STEKLOFF_LAUNCHER"
    ((${SLURM_RESTART_COUNT:-0} == 0)) || resume=(--resume)

    "${launcher[@]}" -n "${SLURM_NTASKS:-1}" "$STEKLOFF" "$command" "${resume[@]}" "$@" &
    solver=$!
    trap 'warned=yes; kill -USR1 "$solver"' USR1
    # A signal ends the wait, but not yet the solver.
    while wait "$solver"; status=$?; kill -0 "$solver" 2>/dev/null; do :; done

    # 0, 2 and 3 are the solver's final word.
    if [[ $warned && $status != [023] ]] && ((${SLURM_RESTART_COUNT:-0} < STEKLOFF_MOST_REQUEUES)); then
        scontrol requeue "$SLURM_JOB_ID"
    fi
    exit "$status"
}
