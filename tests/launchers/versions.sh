#!/usr/bin/env bash
# Runs pytest on the lowest versions that pyproject.toml allows, or on the newest that exist.
#     tests/launchers/versions.sh lowest-direct|highest PYTHON [pytest's arguments]
# PYTHON is a version, which uv finds or fetches, or a path.
set -euo pipefail
cd "$(dirname "$0")/../.."
resolution=$1 python=$2
shift 2
uv=${UV:-uv}
folder=.venv/versions/$resolution

"$uv" venv --quiet --clear --python "$python" "$folder"
install() {
    "$uv" pip install --quiet --compile-bytecode --python "$folder" "$@"
}
install --resolution "$resolution" --editable '.[mpich]'
install --editable '.[test]' # adds the tests' own tools, and keeps what is there
"$folder/bin/python" --version
"$uv" pip list --python "$folder"
"$folder/bin/python" -m pytest "$@"
