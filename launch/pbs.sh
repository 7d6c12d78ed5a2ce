#!/bin/bash
# One long run under PBS, which submits itself again until it has finished. Submit it from the
# checkout, with the solver's environment active:
#
#   qsub launch/pbs.sh
#   qsub -v INSTANCE=my.txt,TIME_LIMIT=20h launch/pbs.sh
#
# PBS gives no warning before it ends a job, so WALL_LIMIT must match the walltime below.
# Keep mem at 2gb plus 300mb for each rank, or more: compiling alone takes up to 1.8 GB.

#PBS -N roster
#PBS -l select=1:ncpus=32:mpiprocs=32:mem=16gb
#PBS -l walltime=04:00:00
#PBS -j oe
#PBS -V

set -u
readonly UNFINISHED=75 WALL_LIMIT=04:00:00 MAX_RESUBMITS=50
cd "$PBS_O_WORKDIR" || exit 2

mpirun -n "$(grep -c . "$PBS_NODEFILE")" "${PYTHON:-python}" -m parallel_roster \
    "${INSTANCE:-instance24}" --time-limit "${TIME_LIMIT:-10h}" --wall-limit "$WALL_LIMIT"
status=$?

if [ "$status" -eq "$UNFINISHED" ] && [ "${RESUBMITS:-0}" -lt "$MAX_RESUBMITS" ]; then
    RESUBMITS=$((${RESUBMITS:-0} + 1)) qsub launch/pbs.sh
fi
exit "$status"
