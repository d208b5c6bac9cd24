# Programs at and past the limits of docs/limits.md, under caps on time and memory.

install_part() { :; }

run_part() {
  python3 -B tests/bench/limits.py
}
