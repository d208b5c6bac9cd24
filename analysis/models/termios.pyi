# Terminal control.

class error(Exception): ...

def tcgetattr(fd) -> list:
    if ...: raise error  # termios.tcgetattr(999)
def tcsetattr(fd, when, attributes) -> None:
    if ...: raise error  # termios.tcsetattr(999, 0, [0] * 7)
def tcflush(fd, queue) -> None:
    if ...: raise error  # termios.tcflush(999, 0)
