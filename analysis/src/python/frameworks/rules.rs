//! What each framework does by itself, as data. Every name is one that users import.

/// The framework handles this class and its subclasses.
#[derive(PartialEq)]
pub(super) struct Rule {
    pub(super) class: &'static str,
    pub(super) effect: Effect,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effect {
    Status(u16),
    /// The status that this attribute of the exception holds.
    StatusIn(&'static str),
    Other(&'static str),
}

const fn status(class: &'static str, status: u16) -> Rule {
    Rule { class, effect: Effect::Status(status) }
}

const fn other(class: &'static str, effect: &'static str) -> Rule {
    Rule { class, effect: Effect::Other(effect) }
}

const EXITS: &str = "ends the program without a traceback";
const REPORTS: &str = "becomes an error message";

/// `Flask.handle_http_exception`
pub(super) static FLASK: &[Rule] =
    &[Rule { class: "werkzeug.exceptions.HTTPException", effect: Effect::StatusIn("code") }];

/// `ExceptionMiddleware.__init__`, and `FastAPI.__init__`
pub(super) static STARLETTE: &[Rule] = &[
    Rule { class: "starlette.exceptions.HTTPException", effect: Effect::StatusIn("status_code") },
    other("starlette.exceptions.WebSocketException", "closes the WebSocket"),
    status("fastapi.exceptions.RequestValidationError", 422),
    other("fastapi.exceptions.WebSocketRequestValidationError", "closes the WebSocket"),
];

/// What pydantic collects from the validators of a request's model.
pub(super) static VALIDATORS: &[Rule] = &[status("ValueError", 422), status("AssertionError", 422)];

/// `django.core.handlers.exception.response_for_exception`
pub(super) static DJANGO: &[Rule] = &[
    status("django.http.Http404", 404),
    status("django.core.exceptions.PermissionDenied", 403),
    status("django.http.multipartparser.MultiPartParserError", 400),
    status("django.core.exceptions.BadRequest", 400),
    status("django.core.exceptions.SuspiciousOperation", 400),
];

/// `rest_framework.views.exception_handler`
pub(super) static REST_FRAMEWORK: &[Rule] = &[
    status("django.http.Http404", 404),
    status("django.core.exceptions.PermissionDenied", 403),
    Rule { class: "rest_framework.exceptions.APIException", effect: Effect::StatusIn("status_code") },
];

/// `BaseCommand.run_from_argv`
pub(super) static MANAGEMENT: &[Rule] = &[other("django.core.management.CommandError", REPORTS)];

/// `click.Command.main`
pub(super) static CLICK: &[Rule] = &[
    other("click.ClickException", REPORTS),
    other("click.exceptions.Exit", EXITS),
    other("click.Abort", EXITS),
    other("EOFError", EXITS),
    other("KeyboardInterrupt", EXITS),
    other("BrokenPipeError", EXITS),
];

/// `typer.core._main`, in a typer that carries its own copy of click. An older one follows click's rules.
pub(super) static TYPER: &[Rule] = &[
    other("typer._click.exceptions.ClickException", REPORTS),
    other("typer.Exit", EXITS),
    other("typer.Abort", EXITS),
    other("EOFError", EXITS),
    other("KeyboardInterrupt", EXITS),
    other("BrokenPipeError", EXITS),
];

/// `celery.app.trace.build_tracer`
pub(super) static CELERY: &[Rule] = &[
    other("celery.exceptions.Retry", "retries the task"),
    other("celery.exceptions.Ignore", "leaves the task's state as it is"),
    other("celery.exceptions.Reject", "rejects the task's message"),
];

/// Any class that a task lists in `throws`.
pub(super) static EXPECTED: Rule = other("", "is logged as an expected failure");

/// The interpreter.
pub(super) static PYTHON: &[Rule] = &[other("SystemExit", EXITS)];

pub(super) const HTTP_METHODS: &[&str] = &["get", "post", "put", "patch", "delete", "head", "options", "trace"];

/// Decorators from these packages register or describe a function, and leave a call of it as it is.
pub(super) const REGISTERING: &[&str] = &[
    "click",
    "rich_click",
    "asyncclick",
    "typer",
    "celery",
    "rest_framework",
    "pydantic",
    "drf_spectacular",
    "drf_yasg",
];

/// The same for the methods of these classes.
pub(super) const REGISTRIES: &[&str] = &[
    "flask.Flask",
    "flask.Blueprint",
    "fastapi.FastAPI",
    "fastapi.APIRouter",
    "starlette.Starlette",
    "typer.Typer",
    "celery.Celery",
];

/// What the routers of Django REST framework map to a viewset: the method, the action, and whether it is for one object.
pub(super) const VIEWSET_ACTIONS: &[(&str, &str, bool)] = &[
    ("get", "list", false),
    ("post", "create", false),
    ("get", "retrieve", true),
    ("put", "update", true),
    ("patch", "partial_update", true),
    ("delete", "destroy", true),
];

/// `APIView.initial`: the attribute or decorator, the setting, the method that runs, and what a refusal raises.
pub(super) const POLICIES: &[(&str, &str, &str, &[&str])] = &[
    ("authentication_classes", "DEFAULT_AUTHENTICATION_CLASSES", "authenticate", &[]),
    (
        "permission_classes",
        "DEFAULT_PERMISSION_CLASSES",
        "has_permission",
        &["rest_framework.exceptions.NotAuthenticated", "rest_framework.exceptions.PermissionDenied"],
    ),
    ("throttle_classes", "DEFAULT_THROTTLE_CLASSES", "allow_request", &["rest_framework.exceptions.Throttled"]),
];

/// Django's mixins whose `dispatch` may raise `PermissionDenied`, and the method that each asks.
pub(super) const ACCESS_MIXINS: &[(&str, &str)] = &[
    ("django.contrib.auth.mixins.PermissionRequiredMixin", "has_permission"),
    ("django.contrib.auth.mixins.UserPassesTestMixin", "test_func"),
];
