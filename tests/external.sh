#!/usr/bin/env bash
# Installs outside tools and runs the tests that need them.
#
#   tests/external.sh [--install] [PART...]
#
# With no PART, every part runs. --install only installs, and needs no binary.
# JUMPSCOPE names the binary to test; without it, one is built with `cargo build --release`.
#
# A part is a file tests/external/PART.sh that defines `install_part` and `run_part`. Both run from the repository's
# root, stop at the first command that fails, and may use $ROOT, $CACHE and the functions of tests/external/lib.bash.
# `run_part` also has $JUMPSCOPE, and $SCRATCH, an empty folder that is removed afterwards.
set -euo pipefail

if [[ -n ${JUMPSCOPE:-} ]]; then
  given=$JUMPSCOPE
  found=$(command -v "$given") || { echo "JUMPSCOPE is not a program: $given" >&2; exit 2; }
  JUMPSCOPE=$(realpath "$found")
fi
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source tests/external/lib.bash

known=$(basename -s .sh tests/external/*.sh | xargs)
install_only=false
parts=()
for argument in "$@"; do
  if [[ $argument == --install ]]; then
    install_only=true
  elif [[ -f tests/external/$argument.sh ]]; then
    parts+=("$argument")
  else
    printf 'usage: tests/external.sh [--install] [PART...]\nparts: %s\n' "$known" >&2
    exit 2
  fi
done
((${#parts[@]})) || read -ra parts <<<"$known"

if ! $install_only && [[ -z ${JUMPSCOPE:-} ]]; then
  cargo build --release --locked
  JUMPSCOPE=$(realpath "${CARGO_TARGET_DIR:-target}/release/jumpscope")
fi
export JUMPSCOPE

failed=()
for part in "${parts[@]}"; do
  echo "== $part"
  began=$SECONDS
  # Not `(...) || ...`, which would switch `set -e` off inside the part.
  set +e
  (
    set -e
    source "tests/external/$part.sh"
    install_part
    $install_only && exit
    SCRATCH=$(mktemp -d)
    export SCRATCH
    trap 'rm -rf "$SCRATCH"' EXIT
    run_part
  )
  (($? == 0)) || failed+=("$part")
  set -e
  echo "== $part took $((SECONDS - began)) s"
done

((${#failed[@]} == 0)) || echo "failed: ${failed[*]}" >&2
$install_only || echo "external: $((${#parts[@]} - ${#failed[@]})) passed, ${#failed[@]} failed"
((${#failed[@]} == 0))
