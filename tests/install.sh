#!/usr/bin/env bash
# Installs Jumpscope in each documented way, and has each copy do the main job outside the checkout.
#
#   tests/install.sh [PROFILE]
#
# PROFILE is a Cargo profile, `release` by default. All builds share CARGO_TARGET_DIR. The git URL and the pre-commit
# hook install the last commit, not the working tree.
set -euo pipefail

profile=${1:-release}
cd "$(dirname "${BASH_SOURCE[0]}")/.."
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mkdir "$scratch/project"
cat >"$scratch/project/app.py" <<'PYTHON'
def parse(text: str) -> int:
    return int(text)
    print("never")
PYTHON
echo 'val first = hd (map (fn x => x + 1) [41]); first' >"$scratch/project/first.lam"

# expect TEXT COMMAND...: the command, run in the scratch project, must print TEXT.
expect() {
  local output
  output=$(cd "$scratch/project" && "${@:2}" 2>&1) || true
  [[ $output == *"$1"* ]] || { printf '%s did not print "%s":\n%s\n' "${*:2}" "$1" "$output" >&2; exit 1; }
}

# These need the models, the prelude and the manual, which must all be inside the binary.
try() {
  expect 'raise ValueError' "$1" explain app.parse
  expect 'Empty' "$1" classify first.lam
  expect 'warning[unreachable-code]' "$1" check app.py
  expect 'never completes' "$1" check app.py --format sarif
}

echo "== cargo install, from the checkout"
cargo install --quiet --locked --profile "$profile" --root "$scratch/path" --path server
try "$scratch/path/bin/jumpscope"

echo "== a wheel, into an empty environment"
python3 -m venv "$scratch/tools"
"$scratch/tools/bin/pip" install --quiet --disable-pip-version-check 'maturin>=1.7,<2' pre-commit
"$scratch/tools/bin/maturin" build --quiet --profile "$profile" --out "$scratch/wheels"
python3 -m venv "$scratch/empty"
"$scratch/empty/bin/pip" install --quiet --disable-pip-version-check --no-index "$scratch"/wheels/*.whl
try "$scratch/empty/bin/jumpscope"

echo "== cargo install, from a git URL"
git init --quiet --bare --initial-branch main "$scratch/jumpscope.git"
git push --quiet "$scratch/jumpscope.git" HEAD:refs/heads/main
cargo install --quiet --locked --profile "$profile" --root "$scratch/git" --git "file://$scratch/jumpscope.git" jumpscope
try "$scratch/git/bin/jumpscope"

echo "== the pre-commit hook"
git -C "$scratch/project" init --quiet
git -C "$scratch/project" add .
export PRE_COMMIT_HOME=$scratch/pre-commit MATURIN_PEP517_ARGS="--profile $profile"
git clone --quiet "$scratch/jumpscope.git" "$scratch/clone"
expect 'warning[unreachable-code]' "$scratch/tools/bin/pre-commit" try-repo "$scratch/clone" jumpscope --all-files

echo "install: all four ways work"
