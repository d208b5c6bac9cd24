# Installed distributions.

class PackageNotFoundError(ModuleNotFoundError): ...

def version(distribution_name) -> str:
    if ...: raise PackageNotFoundError  # importlib.metadata.version("missing")
def distribution(distribution_name):
    if ...: raise PackageNotFoundError  # importlib.metadata.distribution("missing")
def metadata(distribution_name):
    if ...: raise PackageNotFoundError  # importlib.metadata.metadata("missing")
