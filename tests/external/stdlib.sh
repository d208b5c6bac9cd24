# The installed CPython's whole standard library, against what its own `ast` finds there.

install_part() { :; }

run_part() {
  timeout 900 python3 -B tests/bench/stdlib.py
}
