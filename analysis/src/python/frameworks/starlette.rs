//! Starlette and FastAPI: routes, routers, exception handlers and middleware.

use super::plan::{Catcher, Entry, Stage};
use super::reader::{Node, Reader};
use super::registrations::{Mount, Registered, objects_on, ways_out};
use super::stages::Passed;
use super::{dependencies, rules};
use crate::flow::ScopeId;
use crate::python::index::{Expr, Symbol};

const APPS: &[&str] = &["fastapi.FastAPI", "starlette.Starlette"];
const FASTAPI: &[&str] = &["fastapi.FastAPI", "fastapi.APIRouter"];
const OBJECTS: &[&str] =
    &["fastapi.FastAPI", "fastapi.APIRouter", "starlette.Starlette", "starlette.Router", "starlette.Mount"];
const ROUTES: &[&str] = &["starlette.Route", "starlette.WebSocketRoute", "fastapi.APIRoute"];
const DECORATORS: [&str; 4] = ["api_route", "route", "websocket", "websocket_route"];
const CALLS: [&str; 4] = ["add_api_route", "add_route", "add_api_websocket_route", "add_websocket_route"];

struct Starlette<'r> {
    reader: &'r Reader<'r>,
    mounts: Vec<Mount>,
    handlers: Vec<Registered>,
    middleware: Vec<Registered>,
}

pub(super) fn entries(reader: &Reader<'_>) -> Vec<Entry> {
    let (mut routes, mut mounts) = (Vec::new(), Vec::new());
    for name in rules::HTTP_METHODS.iter().chain(&DECORATORS).chain(&CALLS) {
        routes.extend(reader.registered(name, !CALLS.contains(name), OBJECTS).into_iter().map(|it| (*name, it)));
    }
    for name in OBJECTS.iter().filter_map(|it| it.rsplit('.').next()) {
        for object in
            reader.registrations(name, false).into_iter().map(|it| it.call).filter(|it| reader.is_call_of(it, OBJECTS))
        {
            let position = if name == "Router" { 0 } else { usize::MAX };
            let listed = reader.argument(&object, position, "routes").into_iter().flat_map(|it| reader.items(&it));
            let app = reader.argument(&object, 1, "app").filter(|_| name == "Mount");
            for child in listed.chain(app).flat_map(|it| reader.written(&it)) {
                if reader.is_call_of(&child, ROUTES) {
                    let name = if reader.is_call_of(&child, &["starlette.WebSocketRoute"]) {
                        "websocket_route"
                    } else {
                        "route"
                    };
                    routes.push((name, Registered { object: object.clone(), call: child, function: None }));
                } else if reader.is_call_of(&child, OBJECTS) {
                    mounts.push(Mount { parent: object.clone(), call: object.clone(), child });
                }
            }
        }
    }
    if routes.is_empty() {
        return Vec::new();
    }
    mounts.extend(reader.mounts("include_router", (0, "router"), OBJECTS));
    mounts.extend(reader.mounts("mount", (1, "app"), OBJECTS));
    let all = |names: [&str; 2]| names.iter().flat_map(|name| reader.registered(name, false, APPS)).collect();
    let (handlers, middleware) =
        (all(["exception_handler", "add_exception_handler"]), all(["middleware", "add_middleware"]));
    let starlette = Starlette { reader, mounts, handlers, middleware };
    let mut apps = Vec::new();
    routes.iter().flat_map(|(name, route)| starlette.route(name, route, &mut apps)).collect()
}

impl Starlette<'_> {
    /// `apps` remembers the stages of each application.
    fn route(&self, name: &str, route: &Registered, apps: &mut Vec<(Node, Vec<Stage>)>) -> Vec<Entry> {
        let reader = self.reader;
        let Some((path, endpoint)) = reader.argument(&route.call, 0, "path").zip(reader.given(route, 1, "endpoint"))
        else {
            return Vec::new();
        };
        let mut methods = reader.texts(reader.keyword(&route.call, "methods"));
        if methods.is_empty() {
            let method = if name.contains("websocket") {
                "websocket"
            } else {
                rules::HTTP_METHODS.iter().find(|it| **it == name).unwrap_or(&"get")
            };
            methods.push(method.to_owned());
        }
        let is_fastapi = reader.is_call_of(&route.object, FASTAPI);
        let injects = is_fastapi && (name.contains("api") || !name.contains("route"));
        let mut entries = Vec::new();
        for way in ways_out(&self.mounts, &route.object) {
            let objects = objects_on(&route.object, &way);
            let (mut path, mut declared) = (reader.some_text(&path), vec![reader.keyword(&route.call, "dependencies")]);
            // A mounted application answers for itself, also with a 500.
            let app = objects.iter().position(|it| reader.is_call_of(it, APPS)).unwrap_or(objects.len() - 1);
            for (at, object) in objects.iter().enumerate() {
                let call = way
                    .get(at)
                    .map(|mount| &mount.call)
                    .filter(|call| reader.method_call(call).is_some() && !reader.is_call_of(call, OBJECTS));
                let own = if reader.is_call_of(object, &["starlette.Mount"]) {
                    reader.argument(object, 0, "path")
                } else {
                    reader.option(object, "prefix")
                };
                let given = call.and_then(|call| match reader.method_call(call)?.1 == symbol!("mount") {
                    true => reader.argument(call, 0, "path"),
                    false => reader.keyword(call, "prefix"),
                });
                for prefix in [own, given].into_iter().flatten() {
                    path.insert_str(0, reader.some_text(&prefix).trim_end_matches('/'));
                }
                if at <= app {
                    declared.extend([
                        reader.option(object, "dependencies"),
                        call.and_then(|it| reader.keyword(it, "dependencies")),
                    ]);
                }
            }
            let known = apps.iter().position(|(it, _)| it.is_same(&objects[app])).unwrap_or_else(|| {
                apps.push((objects[app].clone(), self.stages(&objects[app])));
                apps.len() - 1
            });
            let declared: Vec<Node> = declared.iter().rev().flatten().flat_map(|list| reader.items(list)).collect();
            let framework = if is_fastapi { "fastapi" } else { "starlette" };
            let plain =
                Passed { leading: vec![reader.library_instance("starlette.requests.Request")], ..Passed::default() };
            for view in reader.views(&endpoint) {
                let mut add = |methods, scope, track: Vec<Stage>| {
                    let mut entry =
                        Entry::route(framework, scope, methods, &path, [&track[..], &apps[known].1].concat());
                    entry.tracks.extend(self.background_tasks(scope).map(|task| vec![task]));
                    entries.push(entry);
                };
                if let Some(function) =
                    reader.callable(&view.target, None).map(|it| reader.decorated(it, &view.wrappers))
                {
                    let track = match injects {
                        true => dependencies::stages(reader, &function, &declared),
                        false if name.contains("websocket") => vec![reader.run(&function, &Passed::default())],
                        false => vec![reader.run(&function, &plain)],
                    };
                    add(methods.clone(), function.scope, track);
                }
                for (class, name) in reader
                    .class_at(&view.target)
                    .into_iter()
                    .flat_map(|class| rules::HTTP_METHODS.iter().map(move |it| (class, it)))
                {
                    let Some(method) = reader.method(class, name) else { continue };
                    add(
                        vec![name.to_string()],
                        method.scope,
                        [vec![reader.run(&method, &plain)], reader.overrides(class, "dispatch")].concat(),
                    );
                }
            }
        }
        entries
    }

    /// They run after the response is sent, out of every handler's reach.
    fn background_tasks(&self, route: ScopeId) -> impl Iterator<Item = Stage> {
        let reader = self.reader;
        let calls = ["add_task", "BackgroundTask"]
            .into_iter()
            .flat_map(move |name| reader.db.calls_in(route.file, Symbol::of(name)));
        calls
            .filter(move |(scope, _)| *scope == route)
            .filter_map(move |(scope, call)| reader.hook(&reader.argument(&Node::new(scope, call), 0, "func")?))
    }

    /// What an application puts around its routes: `build_middleware_stack`.
    fn stages(&self, app: &Node) -> Vec<Stage> {
        let (reader, db) = (self.reader, self.reader.db);
        let is_own = |it: &&Registered| it.object.identity() == app.identity();
        let mut pairs = reader.option(app, "exception_handlers").map(|it| reader.entries(&it)).unwrap_or_default();
        let pair = |it: &Registered| {
            reader.argument(&it.call, 0, "exc_class_or_status_code").zip(reader.given(it, 1, "handler"))
        };
        pairs.extend(self.handlers.iter().filter(is_own).filter_map(pair));
        let (request, mut table) = (reader.library_instance("starlette.requests.Request"), Vec::new());
        for (key, function) in pairs {
            let Some(function) = reader.named_callable(&function) else { continue };
            // The handler for `Exception` responds with a 500, and the exception is raised again.
            let classes =
                reader.classes(&key).unwrap_or_default().into_iter().filter(|it| *it != db.builtins().exception);
            table.extend(classes.map(|class| (class, reader.handler(function.clone(), vec![request.clone()]))));
        }
        // Handlers are tried around the route, and again in `ExceptionMiddleware` for what the first handler raises.
        let catch = Stage::Catch([vec![Catcher::Table(table)], reader.rules(rules::STARLETTE)].concat());
        let listed = reader.option(app, "middleware").into_iter().flat_map(|it| reader.items(&it)).rev();
        let calls = listed.flat_map(|it| reader.written(&it)).map(|call| (call, None));
        let calls = calls.chain(self.middleware.iter().filter(is_own).map(|it| (it.call.clone(), it.function.clone())));
        let middleware = calls.filter_map(|(call, function)| {
            let own_class = || reader.class(&reader.argument(&call, 0, "middleware_class")?);
            let method = || ["dispatch", "__call__"].iter().find_map(|name| reader.own_method(own_class()?, name));
            let function = function.or_else(|| reader.keyword(&call, "dispatch")).or_else(method)?;
            let scope = reader.function_at(&reader.function(&function)?)?;
            let last = db.signature(scope).parameters.len().checked_sub(1)? as u32;
            let is_inner = |callee: &Node| match *db.code(scope).definition(callee.expr) {
                Expr::Parameter(index) => index == last && *db.scope(scope).name != *"__call__",
                Expr::Attribute { name, .. } => name == symbol!("app") || name == symbol!("_app"),
                _ => false,
            };
            Some(reader.around(scope, &[], &is_inner))
        });
        [catch.clone(), catch].into_iter().chain(middleware).collect()
    }
}
