# The library models, against real CPython.

attrs=attrs-25.3.0
extensions=typing_extensions-4.15.0

install_part() {
  pip_install "$attrs" "${attrs/-/==}"
  pip_install "$extensions" "${extensions/-/==}"
}

run_part() {
  PYTHONPATH=$CACHE/$attrs:$CACHE/$extensions python3 -B tests/accuracy/check_models.py
}
