# File control.

def fcntl(fd, cmd, arg=...) -> int | bytes:
    if ...: raise OSError  # fcntl.fcntl(999, 1)
def ioctl(fd, request, arg=..., mutate_flag=...) -> int | bytes:
    if ...: raise OSError  # fcntl.ioctl(999, 1)
def flock(fd, operation) -> None:
    if ...: raise OSError  # fcntl.flock(999, fcntl.LOCK_SH)
def lockf(fd, cmd, len=..., start=..., **options) -> None:
    if ...: raise OSError  # fcntl.lockf(999, fcntl.LOCK_SH)
