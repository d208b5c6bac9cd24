# The library models, against real CPython and the pinned packages.
#
# MODEL_PYTHONS="3.10 3.14" also checks the standard library's models on those versions. That needs micromamba.

requirements=$ROOT/tests/accuracy/models/requirements.txt
packages=models-$(cksum <"$requirements" | cut -d ' ' -f 1)

install_part() {
  # The triggers import few of these files, so compiling them all would take longer than the check.
  pip_install "$packages" --no-deps --no-compile --requirement "$requirements"
  local version
  for version in ${MODEL_PYTHONS:-}; do
    cached "python-$version" micromamba create --quiet --yes --prefix ./prefix --channel conda-forge "python=$version"
  done
}

run_part() {
  export PYTHONPYCACHEPREFIX=$CACHE/bytecode
  PYTHONPATH=$CACHE/$packages python3 tests/accuracy/check_models.py
  local version
  for version in ${MODEL_PYTHONS:-}; do
    "$CACHE/python-$version/prefix/bin/python" tests/accuracy/check_models.py --standard
  done
}
