# Signals. Their handlers are not followed.

SIGABRT: int
SIGALRM: int
SIGCHLD: int
SIGHUP: int
SIGINT: int
SIGKILL: int
SIGPIPE: int
SIGQUIT: int
SIGTERM: int
SIGUSR1: int
SIGUSR2: int
SIGWINCH: int
SIG_DFL: int
SIG_IGN: int
def signal(signalnum, handler):
    if rarely: raise ValueError  # signal.signal(999, signal.SIG_DFL)
    if rarely: raise OSError  # signal.signal(signal.SIGKILL, signal.SIG_IGN)
def getsignal(signalnum):
    if rarely: raise ValueError  # signal.getsignal(999)
def alarm(seconds) -> int: ...
