"""The contracts of library modules, with their aliases and their families of exceptions."""

import asyncio
import base64
import concurrent.futures
import csv
import datetime
import decimal
import hashlib
import io
import json
import logging
import os
import os.path
import pathlib
import queue
import re
import socket
import struct
import threading
import time
import urllib.parse
import uuid
import warnings
import zlib

WORD = re.compile(r"\w+")
MISSING = os.path.join(os.path.dirname(__file__), "missing")


class Boom(Exception):
    pass


def boom(*arguments):
    raise Boom


async def later():
    raise Boom


class Encoder(json.JSONEncoder):
    def default(self, o):
        raise Boom


def case_replacement(n):
    return WORD.sub(boom, "a")


def case_json_hook(n):
    return json.loads("{}", object_hook=boom)


def case_json_encoder(n):
    return json.dumps(object(), cls=Encoder)


def case_future(n):
    with concurrent.futures.ThreadPoolExecutor() as pool:
        return pool.submit(boom, n).result()


def case_pool_map(n):
    with concurrent.futures.ThreadPoolExecutor() as pool:
        return list(pool.map(boom, [n]))


def case_task(n):
    async def main():
        await asyncio.create_task(later())

    asyncio.run(main())


def case_gather(n):
    async def main():
        await asyncio.gather(asyncio.sleep(0), later())

    asyncio.run(main())


def case_thread(n):
    asyncio.run(asyncio.to_thread(boom))


def case_lock(n):
    with threading.Lock():
        boom()


def case_variant(n):
    try:
        os.stat(MISSING)
    except FileNotFoundError:
        raise Boom from None


def library_open(n):
    with open(MISSING) as file:
        return file.read()


def library_path(n):
    return (pathlib.Path(MISSING) / "inner").read_text()


def library_environment(n):
    return os.environ["no such variable"]


def library_pattern(n):
    return re.compile("(" * n)


def library_template(n):
    return ("{x}" * n).format()


def library_struct(n):
    return struct.unpack("B", bytes(n))


def library_zlib(n):
    return zlib.decompress(b"x")


def library_base64(n):
    return base64.b64decode("x")


def library_date(n):
    return datetime.date(2000, n, 1)


def library_decimal(n):
    return decimal.Decimal("x")


def library_port(n):
    return urllib.parse.urlsplit("//a:x").port


def library_uuid(n):
    return uuid.UUID("x")


def library_queue(n):
    return queue.Queue().get(timeout=0)


def library_csv(n):
    return list(csv.reader(['"'], strict=True))


def library_decode(n):
    return b"\xff".decode("utf-8", "strict")


def free_aliases(n):
    try:
        os.stat(MISSING)
        socket.inet_aton("x")
    except IOError:
        return None


def free_json(n):
    try:
        return json.loads("{")
    except ValueError:
        return None


def free_logging(n):
    logging.getLogger(__name__).debug("%s", n)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.warn("old")


def free_patterns(n):
    found = re.match(r"(a)", "a")
    return found.group(1).upper(), WORD.sub("", "a")


def free_paths(n):
    return os.path.exists(MISSING), pathlib.Path(MISSING).parent.name.lower()


def free_clocks(n):
    return time.time(), (datetime.datetime.now() + datetime.timedelta(days=1)).isoformat()


def free_buffers(n):
    with io.StringIO() as text:
        print("a", file=text)
        return text.getvalue(), hashlib.sha256(b"a").hexdigest()
