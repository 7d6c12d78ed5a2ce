#!/usr/bin/env bash
# Runs the Python of Windows under Wine, with this checkout installed in it:
#
#     tests/launchers/wine.sh -m parallel_roster ward
#
# It needs Wine (`apt-get install wine wine64`) and micromamba. The first call sets up
# WINE_FOLDER, which is .venv/windows unless it is set. PYTHON names a Python with pip.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/../.." && pwd)
folder=${WINE_FOLDER:-$checkout/.venv/windows}
python=$folder/python/python.exe

export WINEPREFIX=$folder/prefix WINEDEBUG=-all
# Wine's own C library lacks functions that NumPy calls, so Python uses Microsoft's. The other
# two would ask to download .NET and a browser.
export WINEDLLOVERRIDES="ucrtbase=n,b;mscoree,mshtml="
export LC_ALL=C.UTF-8 # or Wine cannot store a file whose name is not ASCII
unset PYTHONPATH

set_up() {
    mkdir -p "$folder"
    if [[ ! -f $python ]]; then
        micromamba create --yes --quiet --prefix "$folder/python" --platform win-64 \
            --override-channels --channel conda-forge python=3.11
    fi
    WINEDLLOVERRIDES="mscoree,mshtml=" winecfg -v win10
    # This pip judges markers as Linux, so it is told what Windows needs besides. The pip of
    # Windows then installs from these wheels alone, and fails if one is missing.
    local tools=(hypothesis pytest pytest-timeout pytest-xdist)
    "${PYTHON:-python3}" -m pip download --quiet --dest "$folder/wheels" --only-binary :all: \
        --platform win_amd64 --python-version 3.11 \
        "$checkout" "${tools[@]}" colorama platformdirs tzdata hatchling editables
    wine "$python" -m ensurepip 2>&1 | cat
    wine "$python" -m pip --isolated install --quiet --no-warn-script-location --no-index \
        --find-links "Z:$folder/wheels" --editable "Z:$checkout" "${tools[@]}" 2>&1 | cat
    echo "$wanted" >"$folder/ready"
}

for program in wine micromamba; do
    command -v "$program" >/dev/null || { echo "$0: install $program first" >&2 && exit 2; }
done
wanted="$checkout $(cksum <"$checkout/pyproject.toml")"
[[ -f $folder/ready && $(<"$folder/ready") == "$wanted" ]] || set_up >&2
[[ ! -t 1 || ! -t 2 ]] || exec wine "$python" "$@"
# Under Wine, Python cannot start if its output is a file, so it gets pipes.
{ wine "$python" "$@" 2>&1 >&3 3>&- | cat >&2; } 3>&1 | cat
