"""An SSH server in this process, which refuses every login."""

import socket

import paramiko

from .servers import HOST, serving_port


def connect(port: int, known_key: paramiko.PKey | None = None) -> None:
    client = paramiko.SSHClient()
    client.set_missing_host_key_policy(paramiko.AutoAddPolicy())
    if known_key:
        client.get_host_keys().add(f"[{HOST}]:{port}", known_key.get_name(), known_key)
    client.connect(HOST, port, "user", "dummy", timeout=2, allow_agent=False, look_for_keys=False)


def ssh_port() -> int:
    def talk(peer: socket.socket) -> None:
        transport = paramiko.Transport(peer)
        transport.add_server_key(paramiko.ECDSAKey.generate())
        transport.start_server(server=paramiko.ServerInterface())
        transport.join()

    return serving_port(talk)
