#!/bin/bash
# Runs launch/slurm.sh under a private, single-node Slurm, through at least one requeue,
# and commands in the shell of `srun --pty`.
# Needs root, and Debian's slurm-wlm and munge. Takes about four minutes.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
export PATH="$checkout/.venv/bin:$PATH:/usr/sbin"
work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
trap 'scancel --me || true; kill $(jobs -p); wait; rm -rf "$work"' EXIT

host=$(hostname -s)
export SLURM_CONF="$work/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthInfo=socket=$work/munge.socket,cred_expire=10
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=main Nodes=ALL Default=YES
CONF
echo CgroupPlugin=cgroup/v1 >cgroup.conf
mkdir state spool
mungekey --keyfile munge.key
munged --foreground --force --key-file munge.key --socket "$work/munge.socket" \
    --pid-file munge.pid --seed-file munge.seed 2>munged.log &
sleep 1
slurmctld -D 2>slurmctld.log &
slurmd -D 2>slurmd.log &

python -m parallel_roster ward --sweeps 1 >/dev/null # compiles the kernels

# Types a command into the shell of `srun --pty`, which needs a terminal at this end too.
typed() {
    echo "$1" >typed.sh
    script --quiet --return --command "srun --ntasks=2 $2 --pty bash -c \
        '[ \$SLURM_PROCID != 0 ] || bash typed.sh; true'" /dev/null </dev/null
}
for mpi in --mpi=none --mpi=pmi2; do
    typed 'python -m parallel_roster --help' "$mpi" | grep Usage
    typed 'python -m parallel_roster ward --sweeps 1 --fresh' "$mpi" | grep 'on 1 rank'
    typed 'srun --overlap --mpi=pmi2 -n 2 python -m parallel_roster doctor' "$mpi" | grep '2 ranks'
done
typed 'SLURM_OVERLAP=1 mpirun -n 2 python -m parallel_roster doctor' --mpi=none | grep '2 ranks'

endless=$checkout/tests/endless.txt
job=$(sbatch --parsable --ntasks=2 --mem-per-cpu=1000M --time=2 --output=job.log "$checkout/launch/slurm.sh" \
    "$endless" --time-limit 70s --checkpoint run.h5)
for _ in $(seq 600); do
    [ -n "$(squeue --noheader --jobs "$job")" ] || break
    sleep 1
done

cat job.log || tail slurmctld.log slurmd.log
scontrol show job "$job" | grep -E 'Restarts=[1-9]'
scontrol show job "$job" | grep JobState=COMPLETED
python -m parallel_roster status run.h5 | grep 'on 2 ranks'
python -m parallel_roster check "$endless" run.roster
echo "passed: $(sinfo --version), ${LAUNCHER:-mpirun}"
