import configparser
import subprocess
import urllib.request


def free_replacing_decode(n):
    return b"\xff".decode("utf-8", errors="replace")


def free_unchecked_run(n):
    try:
        subprocess.run(["false"], check=False, timeout=None)
    except OSError:
        pass


def free_binary_read(n):
    try:
        with open("/dev/null", "rb") as file:
            return file.read()
    except OSError:
        return b""


def library_checked_run(n):
    subprocess.run(["false"], check=n > 1)


def library_urlopen(n):
    return urllib.request.urlopen("file:///missing/file")


def library_setting(n):
    settings = configparser.ConfigParser()
    settings.read_string("[server]\nport = x")
    return settings.getint("server" if n else "client", "port")
