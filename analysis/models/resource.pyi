# Limits on the process.

error = OSError

def getrlimit(resource) -> tuple[int, int]:
    if ...: raise ValueError  # resource.getrlimit(-1)
def setrlimit(resource, limits) -> None:
    if ...: raise ValueError  # resource.setrlimit(-1, (0, 0))
def getrusage(who):
    if ...: raise ValueError  # resource.getrusage(99)
