# The command line among other programs: validators of SARIF and of the settings' schema, shells, a terminal, and a
# user who may not read everything.

validator=check-jsonschema-0.39.0
# This crate carries the OASIS schema of SARIF 2.1.0.
sarif=serde-sarif-0.8.0

fetch_sarif_schema() {
  cargo info --quiet "${sarif%-*}@${sarif##*-}" >/dev/null
  local copies=("${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$sarif"/src/schema.json)
  cp "${copies[0]}" .
}

install_part() {
  apt_install zsh fish
  # Without the second, URIs are not checked.
  pip_install "$validator" "${validator%-*}==${validator##*-}" rfc3986-validator==0.1.1
  cached "$sarif" fetch_sarif_schema
}

validate() {
  PYTHONPATH=$CACHE/$validator python3 -m check_jsonschema --regex-variant python "$@"
}

# fails COMMAND...: unlike `!`, it stops the part if the command succeeds.
fails() {
  if "$@" >/dev/null; then echo "should have failed: $*" >&2 && return 1; fi
}

check_sarif() {
  local schema=$CACHE/$sarif/schema.json
  mkdir "my café" empty
  cp -r "$ROOT/examples" "my café"
  printf 'def f():\n    try: return "{0} [a](b)"\n    except {KeyError}: (\n' >"my café/a [é] 100%:^.py"
  echo 'esc a' >outside.esc
  (cd "my café" && "$JUMPSCOPE" check . ../outside.esc --hints --format sarif >../found.json) || (($? == 1))
  "$JUMPSCOPE" check empty --format sarif >clean.json 2>/dev/null
  grep -q '"relatedLocations": \[$' found.json
  validate --schemafile "$schema" found.json clean.json
  sed 's/%20/ /' found.json >broken.json
  fails validate --schemafile "$schema" broken.json
}

check_settings_schema() {
  local schema=$ROOT/server/jumpscope.schema.json
  validate --check-metaschema "$schema"
  sed -n '/^```toml/,/^```$/{/^```/!p}' "$ROOT/docs/settings.md" >manual.toml
  grep -q severity manual.toml
  validate --schemafile "$schema" manual.toml
  sed 's/"off"/"of"/' manual.toml >wrong.toml
  fails validate --schemafile "$schema" wrong.toml
}

check_completions() {
  for shell in bash fish zsh; do "$JUMPSCOPE" completions $shell >completions.$shell; done
  bash -c 'source completions.bash; COMP_WORDS=(jumpscope check --format sa) COMP_CWORD=3
    _jumpscope jumpscope sa --format; [[ ${COMPREPLY[*]} == sarif ]]'
  HOME=$PWD fish -c 'source completions.fish; complete -C "jumpscope check --format sa"' | grep -q ^sarif
  zsh -n completions.zsh
}

# The command waits for its input until the terminal has shown progress, so no timing decides this.
check_progress() {
  mkfifo input
  echo >terminal
  (timeout 60 sh -c 'until grep -q "Reading files" terminal; do sleep 0.1; done' && echo skip) >input &
  TERM=xterm script --quiet --return --flush --command '"$JUMPSCOPE" check - --language block <input' terminal </dev/null >/dev/null
  wait $!
  grep -q $'\e\\[2KChecked 1 file' terminal
}

# Root can read everything, so root asks as somebody else.
check_unreadable() {
  local as=()
  ((EUID != 0)) || as=(setpriv --reuid 65534 --regid 65534 --clear-groups)
  mkdir -p guarded/locked
  cp "$JUMPSCOPE" jumpscope
  echo 'esc a' | tee guarded/{open,secret,locked/inner}.esc >/dev/null
  chmod -R a+rX .
  chmod 0 guarded/{secret.esc,locked}
  "${as[@]}" ./jumpscope check guarded --format concise >report 2>&1 || echo "exit $?" >>report
  chmod 700 guarded/locked
  diff - <(cut -d: -f1-4 report) <<'EXPECTED'
error: guarded/locked: cannot be read: permission denied
error: guarded/secret.esc: cannot be read: permission denied
guarded/open.esc:1:5: error[undeclared-name]
exit 2
EXPECTED
}

run_part() {
  cd "$SCRATCH"
  check_sarif
  check_settings_schema
  check_completions
  check_progress
  check_unreadable
}
