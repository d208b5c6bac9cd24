//! Entry points, and what their frameworks handle. The libraries here hold nothing but their exceptions.

use std::path::Path;

use expect_test::{Expect, expect};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{AuditOptions, Language};

const LIBRARIES: &str = "
//- errors.py
class A(Exception): pass
class B(Exception): pass
class C(Exception): pass
def fail(n):
    if n == 1: raise A
    if n == 2: raise B
    if n == 3: raise C
//- /lib/werkzeug/__init__.py
//- /lib/werkzeug/exceptions.py
class HTTPException(Exception): code = None
class NotFound(HTTPException): code = 404
//- /lib/django/__init__.py
//- /lib/django/http.py
class Http404(Exception): pass
//- /lib/rest_framework/__init__.py
//- /lib/rest_framework/exceptions.py
class APIException(Exception): status_code = 500
class ValidationError(APIException): status_code = 400
//- /lib/click/__init__.py
class ClickException(Exception): pass
";

fn project(text: &str) -> Fixture {
    Fixture::new("app.py", &(text.to_owned() + LIBRARIES))
}

fn audited(fixture: &Fixture, options: &AuditOptions) -> String {
    let files = ["app.py", "urls.py"].map(|name| fixture.workspace.find(&Path::new("/project").join(name)));
    let mut lines = String::new();
    for entry in fixture.workspace.audit(&Vec::from_iter(files.into_iter().flatten()), options, &|_, _| ()) {
        let crashes: Vec<&str> = entry.crashes.iter().map(|it| &*it.escape.name).collect();
        lines += &format!(
            "{} {}{}: {crashes:?}\n",
            entry.kind,
            entry.methods.iter().map(|it| it.clone() + " ").collect::<String>(),
            entry.name
        );
        for handled in &entry.handled {
            let by = handled.ending.handler.map_or(handled.ending.framework.to_owned(), |it| fixture.position(it));
            lines += &format!("  {} {} ({by})\n", handled.escape.name, handled.ending.effect);
        }
    }
    lines.replace('"', "")
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&audited(&project(text), &AuditOptions::default()));
}

const FLASK: &str = r#"
from flask import Blueprint, Flask
from werkzeug.exceptions import HTTPException, NotFound
from errors import *
app, outer, inner = Flask(__name__), Blueprint("o", __name__), Blueprint("i", __name__, url_prefix="/i")
outer.register_blueprint(inner)
for blueprint, prefix in [(outer, "/v1")]:
    app.register_blueprint(blueprint, url_prefix=prefix)
@inner.errorhandler(HTTPException)
def by_class(error): return "", 400
@app.errorhandler(404)
def by_code(error): return "", 404
@outer.errorhandler(A)
def raising(error): raise B
@app.errorhandler(B)
def too_late(error): return "", 409
@inner.post("/<int:n>")
def view(n):
    if n: $0raise NotFound
    raise A
@app.route("/a-route-whose-path-is-far-longer-than-any-constant-that-values-follow")
def plain(): raise B
@app.after_request
def after(response):
    if response: raise C
"#;

#[test]
fn flask_tries_codes_before_classes_and_nothing_after_a_handler() {
    check(
        FLASK,
        expect![[r#"
        route POST /v1/i/<int:n>: [errors.B, errors.C]
          errors.A becomes another exception (13:5)
          werkzeug.exceptions.NotFound becomes a 404 (11:5)
        route GET /a-route-whose-path-is-far-longer-than-any-constant-that-values-follow: [errors.C]
          errors.B becomes a 409 (15:5)
    "#]],
    );
}

#[test]
fn fastapi_counts_dependencies_and_middleware() {
    let text = r#"
from typing import Annotated
from fastapi import APIRouter, Depends, FastAPI
from errors import *
class Guarded(APIRouter):
    def __init__(self, prefix): super().__init__(prefix=prefix, dependencies=[Depends(guard)])
def guard(): raise A
def session():
    try:
        yield
    except C:
        raise B
VERSION = "v2"
router = Guarded(prefix="/items")
@router.get("/{n}")
async def item(n: int, db: Annotated[object, Depends(session)]): raise C
def create():
    app = FastAPI(exception_handlers={Exception: lambda request, error: None})
    app.include_router(router, prefix=f"/{VERSION}")
    @app.middleware("http")
    async def wrap(request, call_next):
        try:
            return await call_next(request)
        except A:
            return None
"#;
    check(
        text,
        expect![[r#"
        route GET /v2/items/{n}: [errors.B]
          errors.A is caught (23:9)
          errors.C is caught (10:5)
    "#]],
    );
}

#[test]
fn django_asks_process_exception_and_no_try_in_middleware() {
    let text = r#"
from django.http import Http404
from errors import *
class Middleware:
    def __call__(self, request):
        try:
            return self.get_response(request)
        except B:
            return None
    def process_exception(self, request, exception):
        for kind, status in {A: 409}.items():
            if isinstance(exception, kind): return status
        match exception:
            case A() | C(): raise Http404
def view(request, year): fail(year)
//- settings.py
ROOT_URLCONF = "urls"
MIDDLEWARE = ["app.Middleware"]
//- urls.py
from django.urls import include, path, re_path
import app
urlpatterns = []
urlpatterns += [path("old/", include([re_path(r"^(?P<year>(19|20)[0-9]{2})\.txt$", app.view)]))]
"#;
    check(
        text,
        expect![[r#"
        route /old/<year>.txt: [errors.B]
          errors.A becomes a response (9:9)
          errors.C becomes another exception (9:9)
          django.http.Http404 becomes a 404 (django)
    "#]],
    );
}

#[test]
fn rest_framework_follows_a_handler_that_converts() {
    let text = r#"
from rest_framework import exceptions, views, viewsets
from rest_framework.decorators import action
from errors import *
def handler(exc, context):
    if isinstance(exc, A):
        exc = exceptions.ValidationError()
    response = views.exception_handler(exc, context)
    return response
class Orders(viewsets.ViewSet):
    def handle_exception(self, exc):
        if isinstance(exc, B): return {}
        return super().handle_exception(exc)
    @action(detail=True, methods=["post"], url_path="pay-now")
    def pay(self, request, pk): fail(request)
//- settings.py
ROOT_URLCONF = "urls"
REST_FRAMEWORK = {"EXCEPTION_HANDLER": "app.handler"}
//- urls.py
from rest_framework.routers import DefaultRouter
import app
router = DefaultRouter()
router.register(r"orders", app.Orders)
urlpatterns = router.urls
"#;
    check(
        text,
        expect![[r#"
        route POST /orders/<pk>/pay-now/: [errors.C]
          errors.A becomes a 400 (4:5)
          errors.B becomes a response (10:9)
    "#]],
    );
}

#[test]
fn commands_tasks_and_named_functions() {
    let text = r#"
import click
from celery import shared_task
from errors import *
@click.group()
def cli(): pass
@cli.group()
def shift(): pass
@shift.command()
def add_one(n):
    fail(n)
    raise click.ClickException
def main():
    try:
        cli()
    except A:
        pass
@shared_task(name="nightly", throws=(A, B))
def task(n): fail(n)
def job_one(): raise C
"#;
    let scripts = vec![("tool".to_owned(), "app:main".to_owned())];
    let options = AuditOptions { scripts, entry_points: vec!["app.job_*".to_owned()], incidental: false };
    expect![[r#"
        command shift add-one: [errors.B, errors.C]
          errors.A is caught (15:5)
          click.ClickException becomes an error message (click)
        command tool: [errors.B, errors.C]
          errors.A is caught (15:5)
          click.ClickException becomes an error message (python)
        task nightly: [errors.C]
          errors.A is logged as an expected failure (celery)
          errors.B is logged as an expected failure (celery)
        main app.job_one: [errors.C]
    "#]]
    .assert_eq(&audited(&project(text), &options));
}

#[test]
fn a_route_with_an_unknown_call_is_not_clear() {
    let fixture = project("import flask, absent\napp = flask.Flask('')\n@app.get('/')\ndef view(): absent.call()\n");
    let entries = fixture.workspace.audit(&[fixture.file], &AuditOptions::default(), &|_, _| ());
    assert_eq!((entries[0].crashes.len(), &*entries[0].unresolved[0].name), (0, "absent.call"));
}

#[test]
fn the_editor_knows_registered_handlers() {
    let fixture = project(FLASK);
    let (workspace, file, offset) = (&fixture.workspace, fixture.file, fixture.offset);
    assert_eq!(workspace.hover(file, offset).unwrap().reaches[0].endings[0].effect, "becomes a 404");
    let places = workspace.landing_places(file, offset).unwrap().spans;
    assert_eq!(Vec::from_iter(places.into_iter().map(|it| fixture.position(it))), ["11:5"]);
    let lenses: Vec<String> = workspace.code_lenses(file).iter().map(|it| it.escapes.to_string()).collect();
    assert_eq!(lenses, ["raises B", "crashes on B, C", "crashes on C", "raises C"]);
}

#[test]
fn after_each_edit_the_audit_is_that_of_a_fresh_start() {
    let (text, options) = (FLASK.replace("$0", ""), AuditOptions::default());
    let (lines, mut edited, mut random) = (Vec::from_iter(text.lines()), project(&text), fastrand::Rng::with_seed(13));
    for _ in 0..25 {
        let kept: String = lines.iter().skip(1).filter(|_| random.u8(..8) > 0).map(|it| format!("{it}\n")).collect();
        edited.workspace.set_file("/project/app.py", Language::Python, (kept.clone() + "\n").into());
        assert_eq!(audited(&edited, &options), audited(&project(&format!("\n{kept}")), &options), "{kept}");
    }
}
