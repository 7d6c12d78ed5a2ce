#!/bin/bash
# Every benchmark instance with three seeds, one array task each. Submit it from the checkout,
# with the solver's environment active, after `python -m parallel_roster fetch`.
#
#   sbatch launch/slurm-array.sh --time-limit 1h
#
# Each task runs launch/slurm.sh, and so requeues itself. Its JSON goes to results/.

#SBATCH --job-name=rosters
#SBATCH --array=0-71
#SBATCH --ntasks=4
# Enough for a task that is alone on its node to compile: 500 MB, and four workers of 330 MB.
#SBATCH --mem-per-cpu=2000M
#SBATCH --time=1:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60

set -eu
readonly INSTANCES=24
instance="instance$((SLURM_ARRAY_TASK_ID % INSTANCES + 1))"
seed=$((SLURM_ARRAY_TASK_ID / INSTANCES))
[ $# -gt 0 ] || set -- --time-limit 10m

mkdir -p results
exec bash launch/slurm.sh "$instance" --seed "$seed" --json "$@" >"results/$instance-seed$seed.json"
