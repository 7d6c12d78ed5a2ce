#!/bin/bash
# Runs one job across two network namespaces that stand in for two hosts, and compares its roster
# with that of one rank. Needs root and iproute2.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
export PATH="$checkout/.venv/bin:$PATH:/usr/sbin"
work=$(mktemp -d)
cd "$work"
hosts=(10.77.0.1 10.77.0.2)
trap 'for host in "${hosts[@]}"; do ip netns delete "roster-$host"; done; rm -rf "$work"' EXIT

for host in "${hosts[@]}"; do ip netns add "roster-$host"; done
ip -n "roster-${hosts[0]}" link add wire type veth peer name wire netns "roster-${hosts[1]}"
for host in "${hosts[@]}"; do
    ip -n "roster-$host" address add "$host/24" dev wire
    ip -n "roster-$host" link set wire up
    ip -n "roster-$host" link set lo up
done

sleep 2 # the link takes a moment to come up, and UCX passes over one that is down

# In place of ssh: runs a command in a host's namespace, under that host's name.
cat >enter <<'SCRIPT'
#!/bin/bash
while [[ $1 == -* ]]; do shift; done
host=$1
shift
exec ip netns exec "roster-$host" unshare --uts bash -c "hostname $host; $*"
SCRIPT
chmod +x enter
printf '%s:1\n' "${hosts[@]}" >hostfile
across() {
    timeout 200 ./enter "${hosts[0]}" UCX_TLS=tcp,self FI_PROVIDER=tcp mpirun -launcher ssh \
        -launcher-exec "$work/enter" -f hostfile -n 2 python -m parallel_roster "$@"
}

across doctor | tee doctor.txt
[ "$(grep -c '^host' doctor.txt)" -eq 2 ]
across ward --sweeps 500 --batch 4 --checkpoint two.h5
python -m parallel_roster ward --sweeps 500 --batch 4 --checkpoint one.h5 >/dev/null
cmp one.roster two.roster
packets=$(./enter "${hosts[1]}" cat /sys/class/net/wire/statistics/rx_packets)
[ "$packets" -ge 2500 ] # one for each round, at least
echo "passed: the same roster, with $packets packets over the wire"
