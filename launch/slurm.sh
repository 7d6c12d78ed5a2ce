#!/bin/bash
# One long run that outlives the queue's wall limit by putting itself back in the queue.
#
#   sbatch launch/slurm.sh                          instance24 for ten hours
#   sbatch --time=1:00:00 launch/slurm.sh my.txt --time-limit 3h --seed 2
#
# Submit it with the solver's environment active. LAUNCHER (default: mpirun) may be
# "srun --mpi=pmi2", and PYTHON and MAX_REQUEUES can be set too.

#SBATCH --job-name=roster
#SBATCH --ntasks=32
# Enough for a task that is alone on its node to compile: 500 MB, and four workers of 330 MB.
#SBATCH --mem-per-cpu=2000M
#SBATCH --time=4:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60

set -u
readonly UNFINISHED=75
[ $# -gt 0 ] || set -- instance24 --time-limit 10h
read -r -a launcher <<<"${LAUNCHER:-mpirun}"

for argument in "$@"; do
    if [ "$argument" = --fresh ]; then
        echo "--fresh would start again at every requeue. Give a new --checkpoint instead." >&2
        exit 2
    fi
done

# The warning is passed on as a file, since Intel MPI's mpirun does not pass on SIGUSR1.
export PARALLEL_ROSTER_STOP_FILE="$PWD/.stop-$SLURM_JOB_ID"
rm -f "$PARALLEL_ROSTER_STOP_FILE"
warned=false
trap 'warned=true; touch "$PARALLEL_ROSTER_STOP_FILE" || kill -USR1 "$solver"' USR1

# Slurm warns only this shell, which hears it only while it waits for a job in the background.
"${launcher[@]}" -n "$SLURM_NTASKS" "${PYTHON:-python}" -m parallel_roster "$@" &
solver=$!
wait "$solver"
status=$?
if $warned; then # the signal cut that wait short
    wait "$solver"
    status=$?
    # Unless it finished or refused its input, the solver has more to do, however it ended.
    case $status in 0 | 2 | 3) ;; *) status=$UNFINISHED ;; esac
    rm -f "$PARALLEL_ROSTER_STOP_FILE"
fi

if [ "$status" -eq "$UNFINISHED" ] && [ "${SLURM_RESTART_COUNT:-0}" -lt "${MAX_REQUEUES:-50}" ]; then
    # One task of an array has the whole array's id as its own, and would requeue them all.
    scontrol requeue "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_JOB_ID:+_$SLURM_ARRAY_TASK_ID}"
fi
exit "$status"
