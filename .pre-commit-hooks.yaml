- id: jumpscope
  name: jumpscope
  description: Reports errors and warnings about control flow
  # The whole project, since a change in one file can break a handler or a contract in another.
  entry: jumpscope check
  pass_filenames: false
  files: (\.(py|pyw|ipynb|esc|lam|sml)|(^|/)(jumpscope|pyproject)\.toml)$
  # pip builds the binary with maturin, which needs Rust. pre-commit's own `rust` cannot install from a workspace.
  language: python
