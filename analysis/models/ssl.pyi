# TLS.

from socket import socket as _socket

class SSLError(OSError):
    __has_variants__ = True
    library: str
    reason: str

class SSLCertVerificationError(SSLError, ValueError): ...
class SSLEOFError(SSLError): ...
class SSLSyscallError(SSLError): ...
class SSLWantReadError(SSLError): ...
class SSLWantWriteError(SSLError): ...
class SSLZeroReturnError(SSLError): ...

CertificateError = SSLCertVerificationError
CERT_NONE: int
CERT_OPTIONAL: int
CERT_REQUIRED: int
PROTOCOL_TLS_CLIENT: int
PROTOCOL_TLS_SERVER: int
OPENSSL_VERSION_NUMBER: int
OPENSSL_VERSION: str

class SSLSocket(_socket):
    def do_handshake(self, block=False) -> None:
        if ...: raise SSLError  # a, b = socket.socketpair(); b.send(b"x" * 99); ssl.create_default_context().wrap_socket(a, False, False, server_hostname="x").do_handshake()
    def getpeercert(self, binary_form=False) -> dict[str, object] | bytes:
        if ...: raise OSError  # ssl.create_default_context().wrap_socket(socket.socket(), server_hostname="x").getpeercert()
    def selected_alpn_protocol(self) -> str: ...
    def version(self) -> str: ...
    def pending(self) -> int: ...

class SSLContext:
    def load_cert_chain(self, certfile, keyfile=..., password=...) -> None:
        if ...: raise SSLError  # ssl.create_default_context().load_cert_chain("file")
        if ...: raise OSError  # ssl.create_default_context().load_cert_chain("missing")
    def load_verify_locations(self, cafile=..., capath=..., cadata=...) -> None:
        if ...: raise SSLError  # ssl.create_default_context().load_verify_locations("file")
        if ...: raise OSError  # ssl.create_default_context().load_verify_locations("missing")
    def set_ciphers(self, cipherlist) -> None:
        if ...: raise SSLError  # ssl.create_default_context().set_ciphers("x")
    def load_default_certs(self, purpose=...) -> None: ...
    def set_default_verify_paths(self) -> None: ...
    def set_alpn_protocols(self, alpn_protocols) -> None: ...
    def wrap_socket(self, sock, server_side=..., do_handshake_on_connect=..., **options) -> SSLSocket:
        if ...: raise SSLError  # a, b = socket.socketpair(); b.send(b"x" * 99); ssl.create_default_context().wrap_socket(a, server_hostname="x")
        if ...: raise OSError  # ssl.create_default_context().wrap_socket(closed_socket(), server_hostname="x")
    check_hostname: bool
    options: int
    verify_mode: int

def create_default_context(purpose=..., *, cafile=..., **options) -> SSLContext:
    if cafile is not ...:
        if ...: raise OSError  # ssl.create_default_context(cafile="missing")
