# Real Helix, in a terminal that tmux plays, with nothing but our snippet. It comes from conda-forge, by micromamba.

helix=helix-25.07.1

install_part() {
  apt_install tmux
  command -v micromamba >/dev/null || { echo "this test needs micromamba, to install Helix" >&2; return 1; }
  cached "$helix" micromamba create --quiet --yes --prefix ./prefix --channel conda-forge "${helix/-/=}"
}

terminal() {
  tmux -S "$SCRATCH/tmux" -f /dev/null "$@"
}

# screen shows|lacks TEXT [KEY...]: waits until the screen is so, pressing the keys before each look.
screen() {
  local found
  for _ in {1..240}; do
    (($# < 3)) || terminal send-keys "${@:3}"
    sleep 0.5
    found=lacks
    [[ $(terminal capture-pane -p) != *"$2"* ]] || found=shows
    [[ $found != "$1" ]] || return 0
  done
  terminal capture-pane -p
  echo "the screen still $found: $2" >&2
  return 1
}

run_part() {
  export HOME=$SCRATCH XDG_CONFIG_HOME=$SCRATCH/config XDG_CACHE_HOME=$SCRATCH/cache LANG=C.UTF-8
  export PATH=$SCRATCH/bin:$CACHE/$helix/prefix/bin:$PATH
  mkdir -p "$SCRATCH"/{bin,config/helix,project/.git}
  ln -s "$JUMPSCOPE" "$SCRATCH/bin/jumpscope"
  cd "$SCRATCH/project"

  # The snippet keeps each of Helix's own servers for Python.
  servers() { hx --health python | sed -nE 's|^  [^ ]+ ([a-z]+): .*|\1|p' | xargs; }
  local own
  own=$(servers)
  cp "$ROOT/editors/helix/languages.toml" "$XDG_CONFIG_HOME/helix"
  [[ $(servers) == "$own jumpscope" ]] || { echo "Helix has $own, and with the snippet $(servers)" >&2; return 1; }

  printf 'class Empty(Exception): ...\ndef take():\n    pass\n' >lib.py
  printf 'from lib import Empty, take\ntry:\n    take()\nexcept Empty:\n    pass\n' >use.py
  printf 'new esc done = skip in skip ni\n' >unused.esc
  terminal new-session -d -x 160 -y 40 hx use.py:4:2
  trap 'terminal kill-server; rm -rf "$SCRATCH"' EXIT
  screen shows 'this handler never runs'

  # A change from outside, as `git checkout` makes it, is noticed at the next save.
  sed -i 's/    pass/    raise Empty/' lib.py
  terminal send-keys :w Enter
  screen lacks 'this handler never runs'

  terminal send-keys ':open lib.py:3:6' Enter
  screen shows 'use.py:4' Space k
  terminal send-keys Escape
  screen lacks 'use.py:4'
  terminal send-keys g d
  screen shows 'except Empty:'

  terminal send-keys ':open unused.esc:1:10' Enter
  screen shows 'unused-escape'
}
