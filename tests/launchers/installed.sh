#!/usr/bin/env bash
# Installs the project outside the checkout, from a wheel and from the last commit by a git URL.
# Each must solve a template and the example ward on two ranks, from an empty cache, and serve
# the page with all its files.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
uv=${UV:-uv}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH PARALLEL_ROSTER_INSTANCES

solve_and_check() {
    timeout 600 bin/mpirun -n 2 bin/parallel-roster "$1" --time-limit 2 --json \
        --output "$2.xlsx" --output "$2.html" >"$2.json"
    bin/python -c 'import json, sys; assert json.load(sys.stdin)["ranks"] == 2' <"$2.json"
    bin/parallel-roster check "$1" "$2.xlsx" >/dev/null
    test -s "$2.html"
}

serve_page() {
    bin/python - "$checkout/parallel_roster/planner/static" <<'END'
import json, pathlib, subprocess, sys, urllib.request

fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
command = ["bin/parallel-roster", "open", "team.xlsx", "--no-browser"]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
    try:
        address = server.stdout.readline().strip()
        for file in pathlib.Path(sys.argv[1]).iterdir():
            assert fetch(f"{address}static/{file.name}").read(), file
        assert len(json.load(fetch(f"{address}books/team.xlsx"))["state"]["rows"]) == 18
    finally:
        server.kill()
END
}

try() (
    "$uv" venv --quiet --python "${PYTHON:-3.11}" "$1"
    "$uv" pip install --quiet --compile-bytecode --python "$1" "parallel-roster[mpich] @ $2"
    cd "$1"
    export NUMBA_CACHE_DIR=$PWD/cache
    bin/python -c 'import parallel_roster as p, sys; assert p.__file__.startswith(sys.prefix)'
    bin/parallel-roster template team.xlsx --for ward
    solve_and_check team.xlsx team-roster
    solve_and_check ward ward-roster
    serve_page
    echo "Installed from $1, it solved both on two ranks, and served the page."
)

"$uv" build --quiet --out-dir dist "$checkout" # builds the wheel from the source archive
try wheel "file://$(echo "$work"/dist/*.whl)"
try git "git+file://$checkout@$(git -C "$checkout" rev-parse HEAD)"
