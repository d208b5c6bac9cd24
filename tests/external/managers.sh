# Real Poetry, pipenv, Hatch and git: Jumpscope finds the environments that the first three make, unactivated, and
# skips the files that git ignores.

tools=environment-managers-1

install_part() {
  apt_install git
  pip_install "$tools" poetry==2.5.3 pipenv==2026.14.2 hatch==1.18.2
}

# finds NAME COMMAND...: COMMAND prints the environment that it has made for the project in the folder NAME.
finds() {
  mkdir "$SCRATCH/My $1"
  cd "$SCRATCH/My $1"
  printf '[project]\nname = "My.Shop"\nversion = "1"\n[tool.hatch.envs.default]\nskip-install = true\n' >pyproject.toml
  local environment
  environment=$(PYTHONPATH=$CACHE/$tools bash -c "$2" | tail -1)
  [[ $environment == "$HOME"/* ]]
  echo 'def f(): raise EOFError' >"$(echo "$environment"/lib/python*/site-packages)/parcel.py"
  "$JUMPSCOPE" explain parcel.f --format json | grep -qF "\"path\":\"$environment/"
}

same_as_git() {
  git ls-files --cached --others --exclude-standard -- '*.py' | sort >../listed
  "$JUMPSCOPE" classify --kind module | sed -n '/^[^ ]/p' | sort | diff ../listed -
}

run_part() {
  # A version manager's shim would not find its Python from another home.
  PATH=$(python3 -c 'import os, sys; print(os.path.dirname(os.path.realpath(sys.executable)))'):$PATH
  unset VIRTUAL_ENV CONDA_PREFIX XDG_CACHE_HOME XDG_DATA_HOME XDG_CONFIG_HOME WORKON_HOME
  export HOME=$SCRATCH/home VIRTUALENV_NO_SEED=1 LANG=C.UTF-8
  mkdir "$HOME"
  finds poetry 'python3 -m poetry env use --quiet python3 && python3 -m poetry env info --path'
  finds pipenv 'python3 -m pipenv --quiet --python "$(command -v python3)" >&2 && python3 -m pipenv --quiet --venv'
  finds hatch 'python3 -m hatch --quiet env create && python3 -m hatch env find'

  git init --quiet "$SCRATCH/repository"
  cd "$SCRATCH/repository"
  mkdir -p '{{name}}' gen/deep lib
  printf '{{name}}/\n{x,y}.py\ngen/\n*_pb2.py\n' >.gitignore
  echo '!a_pb2.py' >lib/.gitignore
  for file in '{{name}}/a' x '{x,y}' gen/made gen/deep/{kept,later,made} {a,b}_pb2 lib/{a,b}_pb2; do
    echo pass >"$file.py"
  done
  git add --force gen/deep/kept.py b_pb2.py
  same_as_git
  git add --force --intent-to-add gen/deep/later.py
  same_as_git
  git update-index --index-version 4
  same_as_git
}
