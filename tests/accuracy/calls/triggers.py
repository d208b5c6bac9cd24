"""Runs every case in app/ and compares what leaves it with its `# raises:` label.

    pip install --no-deps --target site -r requirements.txt
    PYTHONPATH=site python3.11 triggers.py

Exits with 1 on a mismatch. Clients talk only to loopback ports opened here.
"""

import ast
import asyncio
import contextlib
import io
import os
import socket
import socketserver
import sys
import tempfile
import threading
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE))
for variable in list(os.environ):
    if variable.lower().endswith("_proxy") or variable.startswith("AWS_"):
        del os.environ[variable]
scratch = tempfile.TemporaryDirectory()
TMP = Path(scratch.name)
os.environ["NETRC"] = str(TMP / "absent")

HOST = "127.0.0.1"
PORTS = set()
KEPT = []
TRIGGERS = {}


def only_own_ports(event, arguments):
    if event == "socket.connect" and tuple(arguments[1][:2]) not in {(HOST, port) for port in PORTS}:
        raise SystemExit(f"refusing to connect to {arguments[1]}")
    if event == "socket.getaddrinfo" and arguments[0] not in (HOST, HOST.encode()):
        raise SystemExit(f"refusing to look up {arguments[0]}")


sys.addaudithook(only_own_ports)


def reserve(listener):
    KEPT.append(listener)
    PORTS.add(listener.getsockname()[1])
    return listener.getsockname()[1]


def refusing_port():
    """Bound, so that nothing else takes it, but not listening."""
    listener = socket.socket()
    listener.bind((HOST, 0))
    return reserve(listener)


def serve(talk):
    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            with contextlib.suppress(OSError):
                talk(self.rfile, self.wfile)

    server = socketserver.ThreadingTCPServer((HOST, 0), Handler)
    server.daemon_threads = True
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return reserve(server.socket)


def talk_http(source, sink):
    if source.peek(1)[:1] == b"\x16":  # a TLS greeting, answered in plain text
        source.read1(65536)
        sink.write(b"HTTP/1.1 400 Bad Request\r\n\r\n")
        return
    words = source.readline().split()
    if not words:
        return
    length = 0
    while line := source.readline().strip().lower():
        if line.startswith(b"content-length:"):
            length = int(line[15:])
    source.read(length)
    route = words[1].decode()
    if route == "/drop":
        return
    if route == "/slow":
        time.sleep(3)
    status = {"/missing": 404, "/loop": 307}.get(route, 200)
    body = b"<p>sorry</p>" if route == "/html" else b'{"ok": true}'
    headers = {
        "Connection": "close",
        "Content-Type": "text/html" if route == "/html" else "application/json",
        "Content-Length": len(body) + (50 if route == "/short" else 0),
    }
    if route == "/loop":
        headers["Location"] = "/loop"
    if route == "/gzip":
        headers["Content-Encoding"] = "gzip"
    lines = [f"HTTP/1.1 {status} Status", *(f"{key}: {value}" for key, value in headers.items())]
    sink.write("\r\n".join([*lines, "", ""]).encode() + body)


WEB = f"http://{HOST}:{serve(talk_http)}"
REFUSING = refusing_port()
DOWN = f"http://{HOST}:{REFUSING}"


def file(name, content):
    path = TMP / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def case(function, *calls, within=None):
    """Each call is a tuple of arguments, or a function that is given the case to call."""
    name = f"{function.__module__}.{function.__qualname__}"
    for call in calls:
        TRIGGERS.setdefault(name, []).append((function, call, within))


def typed(text, *arguments):
    def call(function):
        before, sys.stdin = sys.stdin, io.StringIO(text)
        try:
            return function(*arguments)
        finally:
            sys.stdin = before

    return call


FROM_DECORATORS = {
    "app.django_site.search": ["django.core.exceptions.PermissionDenied"],
    "app.requests_client.fetch_with_retry": ["tenacity.RetryError"],
}


def stalling_port():
    """Listening with a full backlog, so that a further connection times out."""
    listener = socket.create_server((HOST, 0), backlog=0)
    port = reserve(listener)
    for _ in range(4):
        filler = socket.socket()
        filler.setblocking(False)
        filler.connect_ex((HOST, port))
        KEPT.append(filler)
    return port


STALLED = f"http://{HOST}:{stalling_port()}"


def django_cases():
    import django
    from django.conf import settings

    settings.configure(
        SECRET_KEY="for the benchmark only",
        ROOT_URLCONF="app.django_site",
        INSTALLED_APPS=["django.contrib.auth", "django.contrib.contenttypes", "app"],
        DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": TMP / "site.db"}},
    )
    django.setup()
    from app import django_site as m
    from app import drf_api
    from app.models import Customer, Order, Profile
    from django.contrib.auth.models import AnonymousUser, User
    from django.core import signing
    from django.db import connection
    from django.test import RequestFactory
    from rest_framework.parsers import JSONParser
    from rest_framework.request import Request

    with connection.schema_editor() as editor:
        for model in Customer, Order, Profile:
            editor.create_model(model)
    first = Customer.objects.create(email="a@example.com", name="Twin")
    Customer.objects.create(email="b@example.com", name="Twin")
    Order.objects.create(customer=first, reference="r1")

    def visit(user):
        request = RequestFactory().get("/")
        request.user = user
        return request

    def posted(body, kind):
        return Request(RequestFactory().post("/", body, content_type=kind), parsers=[JSONParser()])

    case(m.email_of, ("Nobody",), ("Twin",))
    case(m.register, ("c@example.com", "New"), ("A@example.com", "Again"))
    case(m.order_detail, (visit(None), "r1"), (visit(None), "r9"))
    case(m.place_orders, (first, ["r2"]), (first, ["r3", "r3"]))
    case(m.check_customer, ("d@example.com", "Fine"), ("no address", "Bad"))
    case(m.forget, (first,))
    case(m.language_of, (first,))
    case(m.order_page, (1,), (9,), ("last",))
    case(m.search, (visit(AnonymousUser()),), (visit(User(is_superuser=True)),))
    case(m.order_link, ("r1",), ("with space",))
    token = signing.dumps(7, salt="invite")
    case(m.read_invitation, (token, 600), (token + "x", 600), (token, 0))
    case(m.large_orders, ())
    case(drf_api.clean_signup, ({"email": "a@example.com", "age": 30},), ({"age": 3},))
    json_type = "application/json"
    case(drf_api.echo, (posted("{}", json_type),), (posted("{", json_type),), (posted("x", "text/csv"),))
    for number in 1, 99:
        view = drf_api.OrderTotal(request=Request(visit(None)), kwargs={"pk": number})
        case(drf_api.OrderTotal.get, (view, view.request, number))


def flask_cases():
    from app import flask_site as m

    def request(**options):
        return lambda: m.site.test_request_context(**options)

    case(m.article, (1,), (2,), within=request())
    case(m.add_article, (), within=request(json={}))
    case(m.add_article, (), within=request(data="{", content_type="application/json"))
    case(m.add_article, (), within=request(data="title=x"))
    case(m.search, (), within=request())
    case(m.page, ("absent",), within=request())
    case(m.link_to, ("health",), ("article",), within=request())
    case(m.health, (), within=request())


def database_cases():
    from app import fastapi_service as service
    from app import sql_store as m
    from sqlalchemy import create_engine
    from sqlalchemy.orm import Session
    from starlette.requests import Request

    engine = create_engine(f"sqlite:///{TMP}/store.db")
    unreachable = create_engine(f"sqlite:///{TMP}/absent/store.db")
    m.Base.metadata.create_all(engine)
    m.SessionLocal.configure(bind=engine)
    m.add_user("ann")
    m.add_user("bob")

    def request(message):
        async def receive():
            return message

        return Request({"type": "http", "headers": []}, receive)

    case(m.team_lead, (Session(engine), "none"), (Session(engine), "red"))
    case(m.add_user, ("cat",), ("ann",))
    case(m.count_users, (engine,), (unreachable,))
    repository = m.UserRepository(Session(engine))
    case(m.UserRepository.by_login, (repository, "ann"), (repository, "zed"))
    case(m.members_query, ("red",))
    case(service.read_user, (1, Session(engine)), (99, Session(engine)), (1, Session(unreachable)))
    case(service.create_user, ("dan", Session(engine)), ("ann", Session(engine)))
    messages = [{"type": "http.request", "body": body} for body in (b"{}", b"{")] + [{"type": "http.disconnect"}]
    case(service.webhook, *[(request(message),) for message in messages])


def http_cases():
    from app import httpx_client
    from app import requests_client as m

    case(m.status_of, (WEB,), (DOWN,), (STALLED,), ("/no/scheme",), (WEB + "/slow",), (WEB + "/loop",))
    billing = m.BillingClient(WEB)
    case(m.BillingClient.invoice, (billing, "ok"), (billing, "missing"), (billing, "html"), (billing, "drop"))
    case(m.fetch_with_retry, (WEB,), (DOWN,), (WEB + "/missing",))
    routes = [(WEB + route,) for route in ("/", "/missing", "/slow", "/drop")]
    case(httpx_client.download_text, *routes, (DOWN,), ("/no/scheme",))
    case(httpx_client.fetch_json, (WEB,), (DOWN,), (STALLED,), (WEB + "/html",))


def boto_cases():
    os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
    for variable in "AWS_CONFIG_FILE", "AWS_SHARED_CREDENTIALS_FILE", "BOTO_CONFIG":
        os.environ[variable] = str(TMP / "absent")
    from app.boto_storage import Bucket
    from botocore.stub import Stubber

    bucket = Bucket(
        "reports", region_name="us-east-1", endpoint_url=DOWN, aws_access_key_id="dummy", aws_secret_access_key="dummy"
    )

    @contextlib.contextmanager
    def failing(operation, code):
        with Stubber(bucket.client) as stubber:
            stubber.add_client_error(operation, code)
            yield

    case(Bucket.read, (bucket, "k"), within=lambda: failing("get_object", "NoSuchKey"))
    case(Bucket.read, (bucket, "k"), within=lambda: failing("get_object", "SlowDown"))
    case(Bucket.write, (bucket, "k", b""), (bucket, "", b""), within=lambda: failing("put_object", "SlowDown"))


def redis_cases():
    from app import redis_cache as m

    def talk(source, sink):
        while header := source.readline():
            words = [source.read(int(source.readline()[1:]) + 2)[:-2] for _ in range(int(header[1:]))]
            if words[-1] == b"slow":
                time.sleep(2)
            sink.write(b"-WRONGTYPE not a string\r\n" if words[-1] == b"list" else b"+OK\r\n")

    cache, down = m.Cache(HOST, serve(talk)), m.Cache(HOST, REFUSING)
    case(m.Cache.lookup, (cache, "fine"), (cache, "list"), (cache, "slow"), (down, "fine"))
    case(m.remember, (cache.client, "k", "v"), (cache.client, "k", {"a": 1}), (down.client, "k", "v"))


def library_cases():
    import uuid

    import click
    import jwt
    import numpy as np
    import pandas as pd
    from app import (
        attrs_values,
        click_tool,
        dateutil_dates,
        jinja_mail,
        jwt_auth,
        numpy_maths,
        pandas_reports,
        yaml_config,
    )
    from app import pydantic_shapes as shapes

    case(shapes.make_item, ({"sku": "abc", "quantity": 1},), ({"sku": "abc", "quantity": 0},))
    case(shapes.parse_item, (b"{",), (b"{}",))
    case(shapes.parse_numbers, (["1"],), (["one"],))
    case(shapes.item_as_dict, (shapes.Item(sku="abc", quantity=1),))
    texts = ["a: 1", "a: !Ref b", "a: [1", "a: b: c"]
    case(yaml_config.load_config, (TMP / "absent",), *[(file(f"{n}.yml", text),) for n, text in enumerate(texts)])
    case(yaml_config.dump_config, ({"a": 1},), ({"folder": TMP},))
    case(click_tool.confirm_removal, typed("y\n", "x"), typed("n\n", "x"))
    context = click.Context(click.Command("tool"))
    case(click_tool.choose_mode, (context, False, False), (context, True, False), (context, True, True))
    case(click_tool.announce, (3,))
    case(jinja_mail.render_mail, ("welcome",), ("farewell",))
    case(jinja_mail.compile_snippet, ("{{ a }}",), ("{% if %}",))
    secret = "s" * 32
    tokens = [jwt.encode(claims, secret) for claims in ({"aud": "shop"}, {"aud": "shop", "exp": 1}, {"aud": "x"})]
    case(jwt_auth.claims_of, *[(token, secret) for token in tokens], ("junk", secret), (tokens[0], "t" * 32))
    case(jwt_auth.issue, ({"user": 1}, secret), ({"user": uuid.uuid4()}, secret))
    case(numpy_maths.solve, ([[1, 0], [0, 1]], [1, 2]), ([[1, 1], [1, 1]], [1, 2]))
    case(numpy_maths.as_grid, (np.arange(6), 3), (np.arange(6), 4))
    case(pandas_reports.count_rows, (TMP / "absent",), (file("0.csv", ""),), (file("1.csv", "a,b\n1,2\n1,2,3,4\n"),))
    frame = pd.DataFrame({"sku": [1, 1]})
    case(pandas_reports.mean_of, (frame, "sku"), (frame, "price"))
    case(pandas_reports.join_prices, (frame, frame))
    case(dateutil_dates.parse_deadline, ("1.2.2030",), ("soon",))
    case(attrs_values.endpoint_from, ("web:80",), ("web:http",), ("web:70000",))


def stdlib_cases():
    import zipfile

    from app import stdlib_tools as m

    python = [sys.executable, "-I", "-S", "-c"]
    case(m.run_tool, ([TMP / "absent"], 30), ([*python, "1/0"], 30), ([*python, "import time; time.sleep(9)"], 0.1))
    ledger, empty = m.Ledger(":memory:"), m.Ledger(":memory:")
    ledger.database.execute("create table entries (key primary key, amount)")
    case(m.Ledger.record, (ledger, "a", 1), (ledger, "a", 2), (empty, "a", 1))
    case(m.parse_all, (["1"],), (["1", "x"],))
    case(m.total_size, ([TMP],), ([TMP / "absent"],))
    case(m.read_state, (TMP / "absent",), (file("0.json", b"\xff"),), (file("1.json", "{"),))
    zipfile.ZipFile(TMP / "empty.zip", "w").close()
    case(m.read_manifest, (TMP / "empty.zip",), (file("text.zip", "no archive"),))
    case(m.configured_port, ("port = 1",), ("[client]",), ("[server]",), ("[server]\nport = web",))
    case(m.parse_options, ([],), (["--jobs", "many"],))
    case(m.read_url, (WEB,), (DOWN,), (WEB + "/missing",), (WEB + "/slow",))
    case(m.parse_price, ("1.5",), ("1,5",))
    case(m.log_order, ("r1", 3))
    case(m.moved, (m.Point(0, 0), 1))


django_cases()
flask_cases()
database_cases()
http_cases()
boto_cases()
redis_cases()
library_cases()
stdlib_cases()


def labels():
    for path in sorted((HERE / "app").glob("*.py")):
        source = path.read_text()
        lines = source.splitlines()
        tree = ast.parse(source)
        scopes = [("", tree), *((f"{node.name}.", node) for node in tree.body if isinstance(node, ast.ClassDef))]
        for prefix, scope in scopes:
            for node in scope.body:
                if not isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
                    continue
                above = min(part.lineno for part in [node, *node.decorator_list]) - 2
                found = {}
                while (line := lines[above].strip()).startswith("#"):
                    key, _, names = line[1:].partition(":")
                    found[key.strip()] = set(names.replace(",", " ").split())
                    above -= 1
                if "raises" in found:
                    yield f"app.{path.stem}.{prefix}{node.name}", found["raises"], found.get("never", set())


def printed(cls):
    return cls.__qualname__ if cls.__module__ == "builtins" else f"{cls.__module__}.{cls.__qualname__}"


def outcome(function, call, within):
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        with within() if within else contextlib.nullcontext():
            try:
                result = function(*call) if isinstance(call, tuple) else call(function)
                if asyncio.iscoroutine(result):
                    asyncio.run(result)
            except BaseException as error:
                return error


def left(error, name):
    """Whether the exception came out of the case, and not from the trigger's own preparations."""
    trace = error.__traceback__
    while trace:
        frame = trace.tb_frame
        if f"{frame.f_globals.get('__name__')}.{frame.f_code.co_qualname}" == name:
            return True
        trace = trace.tb_next
    return printed(type(error)) in FROM_DECORATORS.get(name, ())


def main():
    classes, mismatches, cases = set(), 0, list(labels())
    for name, expected, never in cases:
        triggers = TRIGGERS.pop(name, [])
        errors = [error for trigger in triggers if (error := outcome(*trigger)) is not None]
        seen = {printed(type(error)) for error in errors}
        classes |= seen
        if not triggers or seen != expected or seen & never or not all(left(error, name) for error in errors):
            mismatches += 1
            print(f"{name}: labelled {sorted(expected)}, saw {sorted(seen)}")
            for error in errors:
                print(f"    {error!r:.200}", "" if left(error, name) else "(raised outside the case)")
    for name in TRIGGERS:
        mismatches += 1
        print(f"{name}: has a trigger but no label")
    print(f"{len(cases)} cases, {len(classes)} classes, {mismatches} mismatches")
    return 1 if mismatches else 0


if __name__ == "__main__":
    sys.exit(main())
