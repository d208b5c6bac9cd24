# The accuracy benchmark: what Jumpscope says of Python code, against what that code really raised.

# The scorer fetches the packages that it needs.
install_part() { :; }

run_part() {
  tests/accuracy/run "$JUMPSCOPE"
}
