# The library models, against real CPython and the pinned packages.
#
# MODEL_PYTHONS="3.10 3.14" also checks the standard library's models on those versions. That needs micromamba.
# Each older*.txt pins earlier major versions. Those in newer.txt need Python 3.12, so only 3.14 checks them.

pins=$ROOT/tests/accuracy/models

# installed FILE: the name of the folder that holds the file's packages.
installed() {
  echo "models-$(cksum <"$1" | cut -d ' ' -f 1)"
}

install_part() {
  local file version
  for file in "$pins"/*.txt; do
    # The triggers import few of these files, so compiling them all would take longer than the check.
    pip_install "$(installed "$file")" --no-deps --no-compile --ignore-requires-python --requirement "$file"
  done
  for version in ${MODEL_PYTHONS:-}; do
    cached "python-$version" micromamba create --quiet --yes --prefix ./prefix --channel conda-forge "python=$version"
  done
}

# check_versions PYTHON FILE: checks the models of the file's packages, which go before the usual ones.
check_versions() {
  PYTHONPATH=$CACHE/$(installed "$2"):$PYTHONPATH "$1" tests/accuracy/check_models.py --pinned-in "$2"
}

run_part() {
  local file version python
  PYTHONPATH=$CACHE/$(installed "$pins/requirements.txt")
  export PYTHONPATH PYTHONPYCACHEPREFIX=$CACHE/bytecode
  python3 tests/accuracy/check_models.py
  for file in "$pins"/older*.txt; do
    check_versions python3 "$file"
  done
  for version in ${MODEL_PYTHONS:-}; do
    python=$CACHE/python-$version/prefix/bin/python
    "$python" tests/accuracy/check_models.py --standard
    [[ $version != 3.14 ]] || check_versions "$python" "$pins/newer.txt"
  done
}
