import configparser
import io
import subprocess
import tempfile
import urllib.request
import zipfile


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


def free_temporary_read(n):
    try:
        with tempfile.NamedTemporaryFile() as file:
            return file.read()
    except OSError:
        return b""


def free_new_archive(n):
    try:
        zipfile.ZipFile(io.BytesIO(), "w")
    except OSError:
        pass


def library_old_archive(n):
    zipfile.ZipFile(io.BytesIO(), "r" if n else "w")


def library_checked_run(n):
    subprocess.run(["false"], check=n > 1)


def library_urlopen(n):
    return urllib.request.urlopen("file:///missing/file")


def library_setting(n):
    settings = configparser.ConfigParser()
    settings.read_string("[server]\nport = x")
    return settings.getint("server" if n else "client", "port")
