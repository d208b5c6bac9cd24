# The HTML pages that the binary writes, in a real Chromium. $SCREENSHOTS names a folder in which to keep pictures.

install_part() {
  chromium_install
}

run_part() {
  [[ -z ${SCREENSHOTS:-} ]] || SCREENSHOTS=$(mkdir -p "$SCREENSHOTS" && realpath "$SCREENSHOTS")
  timeout 900 npm --prefix editors/vscode --silent run test:pages
}
