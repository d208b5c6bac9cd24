//! Flask: routes on applications and blueprints, their hooks and their error handlers.

use super::answers::class_number;
use super::plan::{Catcher, Entry, Handler, Stage};
use super::reader::{Identity, Node, Reader};
use super::registrations::{Mount, Registered, objects_on, ways_out};
use super::rules;
use super::stages::{Callable, Passed};
use crate::python::index::{Expr, Literal};
use crate::python::values::ClassId;

pub(super) const OBJECTS: &[&str] = &["flask.Flask", "flask.Blueprint"];
const BEFORE: [&str; 3] = ["url_value_preprocessor", "before_request", "before_app_request"];
const AFTER: [&str; 5] =
    ["after_request", "after_app_request", "teardown_request", "teardown_app_request", "teardown_appcontext"];

/// Something that is registered on an object or, through a blueprint, on its whole application.
struct Owned<T> {
    owner: Identity,
    is_for_all: bool,
    what: T,
}

struct Flask<'r> {
    reader: &'r Reader<'r>,
    mounts: Vec<Mount>,
    before: Vec<Owned<Stage>>,
    after: Vec<Owned<Stage>>,
    /// Each with whether its class has a status code.
    handlers: Vec<Owned<(ClassId, Handler, bool)>>,
}

pub(super) fn entries(reader: &Reader<'_>) -> Vec<Entry> {
    let mut routes = Vec::new();
    for name in ["route", "get", "post", "put", "patch", "delete", "add_url_rule"] {
        routes.extend(reader.registered(name, name != "add_url_rule", OBJECTS).into_iter().map(|it| (name, it)));
    }
    if routes.is_empty() {
        return Vec::new();
    }
    let hooks = |names: &[&str]| {
        let registered =
            names.iter().flat_map(|name| reader.registered(name, false, OBJECTS).into_iter().map(move |it| (name, it)));
        let hook = |(name, it): (&&str, Registered)| {
            Some(Owned {
                owner: it.object.identity(),
                is_for_all: name.contains("_app_"),
                what: reader.hook(&reader.given(&it, 0, "f")?)?,
            })
        };
        registered.filter_map(hook).collect()
    };
    let mounts = reader.mounts("register_blueprint", (0, "blueprint"), OBJECTS);
    let flask = Flask { reader, mounts, before: hooks(&BEFORE), after: hooks(&AFTER), handlers: handlers(reader) };
    routes.iter().flat_map(|(name, route)| flask.route(name, route)).collect()
}

fn handlers(reader: &Reader<'_>) -> Vec<Owned<(ClassId, Handler, bool)>> {
    let mut handlers = Vec::new();
    for name in ["errorhandler", "app_errorhandler", "register_error_handler"] {
        for registered in reader.registered(name, false, OBJECTS) {
            let function = reader.given(&registered, 1, "f").and_then(|it| reader.named_callable(&it));
            let Some((key, function)) = reader.argument(&registered.call, 0, "code_or_exception").zip(function) else {
                continue;
            };
            for class in classes_for(reader, &key) {
                let what = (
                    class,
                    reader.handler(function.clone(), Vec::new()),
                    class_number(reader.db, class, "code").is_some(),
                );
                handlers.push(Owned {
                    owner: registered.object.identity(),
                    is_for_all: name.starts_with("app_"),
                    what,
                });
            }
        }
    }
    handlers
}

/// A status code stands for Werkzeug's class with that code.
fn classes_for(reader: &Reader<'_>, key: &Node) -> Vec<ClassId> {
    let db = reader.db;
    let Some(&Expr::Literal(Literal::Int(code))) = reader.written(key).first().map(|it| reader.expr(it)) else {
        return reader.classes(key).unwrap_or_default();
    };
    let files = db.module_named(None, "werkzeug.exceptions").into_iter().flat_map(|it| db.module_files(it)).flatten();
    let scopes = files
        .flat_map(|file| db.scopes(file))
        .filter(|it| db.scope(*it).kind == crate::python::index::ScopeKind::Class);
    let mut classes =
        scopes.filter_map(|it| reader.library_class(&format!("werkzeug.exceptions.{}", db.scope(it).name)));
    Vec::from_iter(classes.find(|class| class_number(db, *class, "code").map(i32::from) == Some(code)))
}

impl Flask<'_> {
    fn route(&self, name: &str, route: &Registered) -> Vec<Entry> {
        let reader = self.reader;
        let Some((rule, view)) = reader.argument(&route.call, 0, "rule").zip(reader.given(route, 2, "view_func"))
        else {
            return Vec::new();
        };
        let methods = if rules::HTTP_METHODS.contains(&name) {
            vec![name.to_owned()]
        } else {
            reader.texts(reader.keyword(&route.call, "methods"))
        };
        let (views, mut entries) = (self.views(&view, methods), Vec::new());
        for way in ways_out(&self.mounts, &route.object) {
            let objects = objects_on(&route.object, &way);
            let mut path = reader.some_text(&rule);
            for (at, object) in objects.iter().enumerate() {
                let given = way.get(at).and_then(|mount| reader.keyword(&mount.call, "url_prefix"));
                if let Some(prefix) =
                    given.or_else(|| reader.option(object, "url_prefix")).map(|it| reader.some_text(&it))
                {
                    path = if path.is_empty() {
                        prefix
                    } else {
                        format!("{}/{}", prefix.trim_end_matches('/'), path.trim_start_matches('/'))
                    };
                }
            }
            let (passed, outer) =
                (Passed { named: reader.path_parameters(&path), ..Passed::default() }, self.stages(&objects));
            for (methods, view, overrides) in &views {
                let track = [&[reader.run(view, &passed)], &overrides[..], &outer].concat();
                entries.push(Entry::route("flask", view.scope, methods.clone(), &path, track));
            }
        }
        entries
    }

    /// The function or each method that a view runs, with the HTTP methods for it and what runs around it.
    fn views(&self, view: &Node, methods: Vec<String>) -> Vec<(Vec<String>, Callable, Vec<Stage>)> {
        let (reader, mut found) = (self.reader, Vec::new());
        let or_get = |methods: Vec<String>| if methods.is_empty() { vec!["get".to_owned()] } else { methods };
        for mut view in reader.views(view) {
            let Some(class) = reader.view_class(&view.target) else {
                let function = reader.callable(&view.target, None).map(|it| reader.decorated(it, &view.wrappers));
                found.extend(function.map(|it| (or_get(methods.clone()), it, Vec::new())));
                continue;
            };
            view.wrappers.extend(reader.own_member(class, "decorators").iter().flat_map(|it| reader.items(it)).rev());
            let method = |name| {
                reader
                    .own_method(class, name)
                    .and(reader.method(class, name))
                    .map(|it| reader.decorated(it, &view.wrappers))
            };
            let is_allowed =
                |name: &&&str| methods.is_empty() || methods.iter().any(|it| it.eq_ignore_ascii_case(name));
            let each = |name: &&'static str| {
                Some((vec![name.to_string()], method(name)?, reader.overrides(class, "dispatch_request")))
            };
            let before = found.len();
            found.extend(rules::HTTP_METHODS.iter().filter(is_allowed).filter_map(each));
            if found.len() == before {
                let methods = if methods.is_empty() {
                    reader.texts(reader.own_member(class, "methods"))
                } else {
                    methods.clone()
                };
                found.extend(method("dispatch_request").map(|it| (or_get(methods), it, Vec::new())));
            }
        }
        found
    }

    /// What runs around a view. `objects` are its blueprints, innermost first, and then its application.
    fn stages(&self, objects: &[Node]) -> Vec<Stage> {
        let app = objects.last().map(Node::identity);
        let is_in_app = |owner: Identity| {
            let mount = self.mounts.iter().find(|it| it.child.identity() == owner);
            mount.is_none_or(|it| {
                ways_out(&self.mounts, &it.child).iter().any(|way| way.last().map(|it| it.parent.identity()) == app)
            })
        };
        let applies = |owner: Identity, is_for_all: bool, object: &Node| match is_for_all {
            true => Some(object.identity()) == app && is_in_app(owner),
            false => owner == object.identity(),
        };
        let hooks = |all: &[Owned<Stage>]| {
            let wanted = all.iter().filter(|it| objects.iter().any(|object| applies(it.owner, it.is_for_all, object)));
            wanted.map(|it| it.what.clone()).collect::<Vec<_>>()
        };
        // `Flask._find_error_handler`: by status code and then by class, each from the innermost blueprint outwards.
        let mut catchers = Vec::new();
        for (by_code, object) in
            [true, false].into_iter().flat_map(|by_code| objects.iter().map(move |it| (by_code, it)))
        {
            let wanted =
                self.handlers.iter().filter(|it| it.what.2 == by_code && applies(it.owner, it.is_for_all, object));
            catchers.push(Catcher::Table(wanted.map(|it| (it.what.0, it.what.1.clone())).collect()));
        }
        catchers.extend(self.reader.rules(rules::FLASK));
        [hooks(&self.before), vec![Stage::Catch(catchers)], hooks(&self.after)].concat()
    }
}
