# The accuracy benchmark: what Jumpscope says of Python code, against what that code really raised.

accuracy_parts=(
  cases library-cases conditions hidden-calls diagnostics false-warnings
  observed held-out shown-observed ran held-out-ran generated precision calls frameworks bugs entries
)

# The scorer fetches the packages that it needs.
install_part() { :; }

run_part() {
  tests/accuracy/run "$JUMPSCOPE" "${accuracy_parts[@]}"
}
