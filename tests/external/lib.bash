# Installers for tests/external.sh and .ci/run. Each does nothing if its work is already done.

ROOT=$PWD
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/jumpscope-tests
export ROOT CACHE
mkdir -p "$CACHE"

# apt_install PACKAGE...: installs those Debian packages that are missing.
apt_install() {
  local package missing=() sudo=()
  for package in "$@"; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  command -v apt-get >/dev/null || { echo "these tests need Debian's apt-get, to install: ${missing[*]}" >&2; return 1; }
  ((EUID == 0)) || sudo=(sudo)
  flock "$CACHE/apt.lock" "${sudo[@]}" apt-get update -qq
  flock "$CACHE/apt.lock" "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq -o DPkg::Lock::Timeout=300 --no-install-recommends "${missing[@]}" >/dev/null
}

# cached NAME COMMAND...: runs COMMAND in the empty folder $CACHE/NAME, unless it has succeeded there before.
# Put the version in NAME.
cached() {
  local folder=$CACHE/$1
  shift
  (
    flock 7
    [[ -e $folder/.installed ]] && exit
    rm -rf "$folder"
    mkdir -p "$folder"
    cd "$folder"
    "$@"
    touch "$folder/.installed"
  ) 7>"$folder.lock"
}

# pip_install NAME REQUIREMENT...: installs PyPI packages into $CACHE/NAME, their programs into its bin/.
pip_install() {
  cached "$1" python3 -m pip install --quiet --disable-pip-version-check --root-user-action=ignore --target . "${@:2}"
}

# npm_install FOLDER: installs what the folder's lock file lists.
npm_install() {
  local stamp=$1/node_modules/.installed-lock.json
  cmp -s "$1/package-lock.json" "$stamp" && return
  (cd "$1" && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error)
  cp "$1/package-lock.json" "$stamp"
}

# chromium_install: installs Chromium, and the driver for it that editors/vscode/test/browser.ts uses.
chromium_install() {
  apt_install chromium fonts-dejavu-core
  [[ -z ${SCREENSHOTS:-} ]] || apt_install pngquant
  npm_install editors/vscode
}
