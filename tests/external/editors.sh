# Real editors, headless, on the examples. $SCREENSHOTS names a folder in which to keep pictures of VS Code.

# This release is VS Code 1.100, served to a browser.
version=4.100.3
code_server=code-server-$version-with-terminal
libraries=requests-2.34.2-pydantic-2.14.4

install_code_server() {
  npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")')
  export npm_config_nodedir npm_config_build_from_source=true npm_config_loglevel=error
  echo '{}' >package.json
  npm install --ignore-scripts "code-server@$version"
  npm rebuild argon2
  cd node_modules/code-server/lib/vscode
  npm install --omit=dev --ignore-scripts
  npm explore node-pty -- node-gyp --loglevel=error rebuild >/dev/null # for the terminal
  ln -sfn node_modules node_modules.asar
  cd extensions
  npm install --omit=dev --ignore-scripts
}

install_libraries() {
  python3 -m venv --without-pip .
  python3 -m pip --python bin/python install --quiet --disable-pip-version-check requests==2.34.2 pydantic==2.14.4
}

install_part() {
  chromium_install
  apt_install neovim emacs-nox elpa-eglot git g++ make
  cached "$code_server" install_code_server
  cached "$libraries" install_libraries
}

run_part() {
  cp -r examples "$SCRATCH/examples"
  (
    export HOME=$SCRATCH PATH=$SCRATCH/bin:$PATH
    mkdir "$SCRATCH/bin"
    ln -s "$JUMPSCOPE" "$SCRATCH/bin/jumpscope"
    cd "$SCRATCH/examples/python"
    git init --quiet # which is how Emacs knows a project
    timeout 600 nvim --headless -n -i NONE -u "$ROOT/editors/neovim/jumpscope.lua" \
      -c "luafile $ROOT/tests/editors/neovim.lua" -c cquit </dev/null
    timeout 600 emacs --batch -l "$ROOT/editors/emacs/jumpscope.el" -l "$ROOT/tests/editors/eglot.el" </dev/null
  )
  export LIBRARIES=$CACHE/$libraries
  export VSIX=$SCRATCH/jumpscope.vsix CODE_SERVER=$CACHE/$code_server/node_modules/code-server/out/node/entry.js
  npm --prefix editors/vscode --silent run package -- "$VSIX"
  [[ -z ${SCREENSHOTS:-} ]] || SCREENSHOTS=$(mkdir -p "$SCREENSHOTS" && realpath "$SCREENSHOTS")
  timeout 1800 npm --prefix editors/vscode --silent test
}
