# Connecting.

from paramiko import ssh_exception as errors

@amends
class SSHClient:
    def connect(self, hostname, *arguments, **options) -> None:
        if ...: raise errors.NoValidConnectionsError  # connect(refusing_port())
        if ...: raise errors.AuthenticationException  # connect(ssh_port())
        if ...: raise errors.BadHostKeyException  # connect(ssh_port(), paramiko.ECDSAKey.generate())
        if ...: raise errors.SSHException  # connect(scripted_port())
        if ...: raise OSError  # paramiko.SSHClient().connect(HOST, full_port(), timeout=0.05)
