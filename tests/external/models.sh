# The library models, against real CPython and the pinned packages.
#
# MODEL_PYTHONS="3.10 3.14" also checks the standard library's models on those versions. That needs micromamba.
# older.txt pins the frameworks' previous major versions. Those in newer.txt need Python 3.12, so only 3.14 checks them.

requirements=$ROOT/tests/accuracy/models/requirements.txt
packages=models-$(cat "${requirements%/*}"/*.txt | cksum | cut -d ' ' -f 1)

install_part() {
  # The triggers import few of these files, so compiling them all would take longer than the check.
  pip_install "$packages" --no-deps --no-compile --requirement "$requirements"
  pip_install "$packages-older" --no-deps --no-compile --requirement "${requirements%/*}/older.txt"
  pip_install "$packages-newer" --no-deps --no-compile --ignore-requires-python --requirement "${requirements%/*}/newer.txt"
  local version
  for version in ${MODEL_PYTHONS:-}; do
    cached "python-$version" micromamba create --quiet --yes --prefix ./prefix --channel conda-forge "python=$version"
  done
}

run_part() {
  export PYTHONPYCACHEPREFIX=$CACHE/bytecode
  PYTHONPATH=$CACHE/$packages python3 tests/accuracy/check_models.py
  PYTHONPATH=$CACHE/$packages-older:$CACHE/$packages python3 tests/accuracy/check_models.py \
    --only django fastapi flask starlette tenacity werkzeug
  local version
  for version in ${MODEL_PYTHONS:-}; do
    "$CACHE/python-$version/prefix/bin/python" tests/accuracy/check_models.py --standard
    if [[ $version == 3.14 ]]; then
      PYTHONPATH=$CACHE/$packages-newer:$CACHE/$packages "$CACHE/python-$version/prefix/bin/python" \
        tests/accuracy/check_models.py --only django
    fi
  done
}
