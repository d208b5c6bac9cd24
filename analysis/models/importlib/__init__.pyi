# Imports by name. The module's own code is unknown.

def import_module(name, package=None):
    if ...: raise ModuleNotFoundError  # importlib.import_module("missing")
    if ...: raise ImportError  # sys.modules["missing"] = None; importlib.import_module("missing")
    return anything()()
def invalidate_caches() -> None: ...
