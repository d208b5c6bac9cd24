# Sockets. A call fails with the subclass of `OSError` that the system's answer selects.

import sys
from _io import BufferedRandom

error = OSError
if sys.version_info >= (3, 10):
    timeout = TimeoutError
else:
    class timeout(OSError): ...

class gaierror(OSError): ...
class herror(OSError): ...

AF_INET: int
AF_INET6: int
AF_UNIX: int
AF_UNSPEC: int
SOCK_STREAM: int
SOCK_DGRAM: int
SOL_SOCKET: int
SO_REUSEADDR: int
IPPROTO_TCP: int
TCP_NODELAY: int
has_ipv6: bool

class socket:
    def __init__(self, family=..., type=..., proto=..., **options) -> None:
        if ...: raise OSError  # socket.socket(9999)
    def __enter__(self):
        return self
    def __exit__(self, *arguments) -> None: ...
    def close(self) -> None: ...
    def fileno(self, *arguments) -> int: ...
    def detach(self) -> int: ...
    def gettimeout(self, *arguments) -> float: ...
    def makefile(self, mode=..., buffering=..., **options) -> BufferedRandom: ...
    def accept(self) -> tuple[socket, tuple[str, int]]:
        if ...: raise OSError  # closed_socket().accept()
    def bind(self, *arguments) -> None:
        if ...: raise OSError  # closed_socket().bind(("127.0.0.1", 0))
    def connect(self, *arguments) -> None:
        if ...: raise OSError  # closed_socket().connect(("127.0.0.1", 0))
    def listen(self, *arguments) -> None:
        if ...: raise OSError  # closed_socket().listen(1)
    def shutdown(self, *arguments) -> None:
        if ...: raise OSError  # closed_socket().shutdown(1)
    def setblocking(self, *arguments) -> None:
        if ...: raise OSError  # closed_socket().setblocking(1)
    def settimeout(self, *arguments) -> None:
        if ...: raise OSError  # closed_socket().settimeout(1)
    def setsockopt(self, *arguments) -> None:
        if ...: raise OSError  # closed_socket().setsockopt(1, 1, 1)
    def getsockopt(self, *arguments) -> int:
        if ...: raise OSError  # closed_socket().getsockopt(1, 1)
    def getpeername(self, *arguments) -> tuple[str, int]:
        if ...: raise OSError  # closed_socket().getpeername()
    def getsockname(self, *arguments) -> tuple[str, int]:
        if ...: raise OSError  # closed_socket().getsockname()
    def recv(self, *arguments) -> bytes:
        if ...: raise OSError  # closed_socket().recv(1)
    def recvfrom(self, *arguments) -> tuple[bytes, tuple[str, int]]:
        if ...: raise OSError  # closed_socket().recvfrom(1)
    def recv_into(self, *arguments) -> int:
        if ...: raise OSError  # closed_socket().recv_into(bytearray(1))
    def send(self, *arguments) -> int:
        if ...: raise OSError  # closed_socket().send(bytearray(1))
    def sendall(self, *arguments) -> None:
        if ...: raise OSError  # closed_socket().sendall(b"x")
    def sendto(self, *arguments) -> int:
        if ...: raise OSError  # closed_socket().sendto(b"x", ("127.0.0.1", 0))
    family: int
    type: int
    proto: int

def gethostname(*arguments) -> str: ...
def getfqdn(name=...) -> str: ...
def getdefaulttimeout(*arguments) -> float: ...
def setdefaulttimeout(*arguments) -> None: ...
def htonl(*arguments) -> int:
    if ...: raise OverflowError  # socket.htonl(2**32)
    if sys.version_info >= (3, 14):
        if ...: raise ValueError  # socket.htonl(-1)
htons = ntohl = ntohs = htonl
def socketpair(family=..., type=..., proto=...) -> tuple[socket, socket]:
    if ...: raise OSError  # socket.socketpair(9999)
def create_connection(address, timeout=..., source_address=..., **options) -> socket:
    if ...: raise OSError  # s = socket.socket(); s.bind(("127.0.0.1", 0)); socket.create_connection(s.getsockname())
def create_server(address, **options) -> socket:
    if ...: raise OSError  # socket.create_server(None, family=9999)
def getaddrinfo(host, port, family=..., type=..., **options) -> list[tuple[int, int, int, str, tuple[str, int]]]:
    if ...: raise gaierror  # socket.getaddrinfo(None, None)
def inet_aton(*arguments) -> bytes:
    if ...: raise OSError  # socket.inet_aton("x")
def inet_ntoa(*arguments) -> str:
    if ...: raise OSError  # socket.inet_ntoa(b"x")
def inet_pton(*arguments) -> bytes:
    if ...: raise OSError  # socket.inet_pton(socket.AF_INET, "x")
def inet_ntop(*arguments) -> str:
    if ...: raise ValueError  # socket.inet_ntop(socket.AF_INET, b"x")
def gethostbyname(hostname) -> str:
    if ...: raise gaierror  # socket.gethostbyname("::1")
