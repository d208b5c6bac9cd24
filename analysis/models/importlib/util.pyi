# Finding modules.

def find_spec(name, package=...):
    if ...: raise ModuleNotFoundError  # importlib.util.find_spec("missing.inner")
    if ...: raise ValueError  # importlib.util.find_spec("__main__")
