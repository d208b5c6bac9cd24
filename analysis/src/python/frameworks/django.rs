//! Django and Django REST framework: views, what runs around them, and management commands.

use super::plan::{Catcher, Entry, Stage};
use super::reader::{Name, Node, Reader, Thing};
use super::rules;
use super::shapes::has_any;
use super::stages::{Callable, Passed, View};
use super::urls::{self, Pattern, Settings, Target};
use crate::audit::EntryKind;
use crate::flow::ScopeId;
use crate::python::index::*;
use crate::python::values::Value;

const REQUEST: &str = "django.http.HttpRequest";
const REST: &str = "rest_framework";

struct Route<'r> {
    reader: &'r Reader<'r>,
    pattern: &'r Pattern,
    /// The middleware, and Django's own handlers.
    outer: &'r [Stage],
}

pub(super) fn entries(reader: &Reader<'_>) -> Vec<Entry> {
    let (patterns, mut entries) = (urls::patterns(reader), commands(reader));
    for patterns in patterns.chunk_by(|a, b| a.settings == b.settings) {
        let outer = middleware(reader, patterns[0].settings);
        for pattern in patterns {
            crate::cancel::check();
            let route = Route { reader, pattern, outer: &outer };
            match &pattern.target {
                Target::View(view) => entries.extend(reader.views(view).iter().flat_map(|view| route.view(view))),
                Target::Action(class, methods, name) => {
                    entries.extend(route.method(*class, name, methods.clone(), None))
                }
            }
        }
    }
    entries
}

/// `BaseHandler._get_response` and `load_middleware`
fn middleware(reader: &Reader<'_>, settings: Settings) -> Vec<Stage> {
    let (db, request) = (reader.db, reader.library_instance(REQUEST));
    let names = reader.items_of(settings.get(reader, "MIDDLEWARE"));
    let own =
        names.iter().rev().filter_map(|name| reader.text(name).map(|text| reader.imported(name, &text))).flatten();
    let (mut asked, mut outer) = (Vec::new(), Vec::new());
    let passed = Passed { leading: vec![request.clone()], ..Passed::default() };
    // Each middleware's exceptions become responses before the next one sees them, so its `try` takes none.
    let mut run = |stage: Stage| outer.extend([Stage::Catch(reader.rules(rules::DJANGO)), stage]);
    for node in own.filter_map(|thing| if let Thing::Written(node) = thing { Some(node) } else { None }) {
        let is_inner = |callee: &Node| {
            let name = db.code(callee.scope()).last_name(callee.expr);
            name.is_some_and(|it| ["get_response", "_get_response", "__call__"].map(Symbol::of).contains(&it))
        };
        if let Some(factory) = reader.function_at(&node) {
            let inner = db.code(factory).returns.iter().filter_map(|it| reader.function(&Node::new(factory, *it)));
            let first = db.signature(factory).parameters.first().map(|it| Expr::Free(it.name));
            for function in inner.filter_map(|it| reader.function_at(&it)) {
                run(reader.around(function, &passed.leading, &|callee| Some(reader.expr(callee)) == first.as_ref()));
            }
        }
        let Some(class) = reader.class_at(&node) else { continue };
        let handler = reader.own_method(class, "process_exception").and(reader.method(class, "process_exception"));
        asked.extend(handler.map(|it| Catcher::Asked(reader.handler(it, vec![request.clone()]))));
        let hooks = ["process_view", "process_request", "process_response"].iter();
        hooks.filter_map(|name| reader.own_hook(class, name, &passed)).for_each(&mut run);
        if let Some(call) = reader.own_method(class, "__call__").and_then(|it| reader.function_at(&it)) {
            run(reader.around(call, &[reader.instance(class), request.clone()], &is_inner));
        }
    }
    // What gets past Django's handlers is a response by then.
    let mut stages = vec![Stage::Catch(asked)];
    for stage in outer.into_iter().chain([Stage::Catch(reader.rules(rules::DJANGO))]) {
        let is_catch = matches!(stage, Stage::Catch(_));
        stages.push(stage);
        stages.extend(is_catch.then_some(Stage::Respond));
    }
    stages
}

impl Route<'_> {
    fn passed(&self, request: &str) -> Passed {
        Passed {
            leading: vec![self.reader.library_instance(request)],
            named: self.reader.path_parameters(&self.pattern.path),
        }
    }

    fn entry(&self, framework: &'static str, scope: ScopeId, methods: Vec<String>, track: Vec<Stage>) -> Entry {
        Entry::route(framework, scope, methods, &self.pattern.path, [&track[..], self.outer].concat())
    }

    fn view(&self, view: &View) -> Vec<Entry> {
        let reader = self.reader;
        if let Some(class) = reader.view_class(&view.target) {
            let actions = reader.argument(&view.target, 0, "actions").map(|it| reader.entries(&it)).unwrap_or_default();
            let mut actions: Vec<_> =
                actions.iter().filter_map(|(method, action)| reader.text(method).zip(reader.text(action))).collect();
            if actions.is_empty() {
                let allowed = reader.texts(reader.own_member(class, "http_method_names"));
                // Every view inherits `options`. `put` and `head` are mostly inherited only to call `post` and `get`.
                let is_alias = |name: &str| match name {
                    "put" => !has_any(&reader.lineage_of(class), &["rest_framework.APIView"]),
                    _ => ["options", "head"].contains(&name),
                };
                let is_wanted = |name: &&&str| {
                    (allowed.is_empty() || allowed.iter().any(|it| it == **name))
                        && (!is_alias(name) || reader.own_method(class, name).is_some())
                };
                actions =
                    rules::HTTP_METHODS.iter().filter(is_wanted).map(|it| (it.to_string(), it.to_string())).collect();
            }
            return actions
                .into_iter()
                .filter_map(|(method, name)| self.method(class, &name, vec![method], Some(view)))
                .collect();
        }
        let Some(function) = reader.callable(&view.target, None).map(|it| reader.decorated(it, &view.wrappers)) else {
            return Vec::new();
        };
        let decorators = [view.wrappers.clone(), reader.undecorated(&view.target).0].concat();
        let argument_of = |name: &str| {
            decorators.iter().find(|it| reader.is_call_of(it, &[name])).map(|it| reader.argument(it, 0, ""))
        };
        if let Some(methods) = argument_of("rest_framework.api_view") {
            let methods = if methods.is_some() { reader.texts(methods) } else { vec!["get".to_owned()] };
            let track = self.rest_stages(&function, None, &|name| argument_of(&format!("{REST}.{name}")).flatten());
            return vec![self.entry(REST, function.scope, methods, track)];
        }
        let mut methods = reader.texts(argument_of("django.require_http_methods").flatten());
        for (name, allowed) in [
            ("django.require_GET", &["get"][..]),
            ("django.require_POST", &["post"]),
            ("django.require_safe", &["get", "head"]),
        ] {
            methods.extend(
                allowed
                    .iter()
                    .filter(|_| decorators.iter().any(|it| reader.is_any(it, &[name])))
                    .map(|it| it.to_string()),
            );
        }
        vec![self.entry("django", function.scope, methods, vec![reader.run(&function, &self.passed(REQUEST))])]
    }

    fn method(&self, class: ScopeId, name: &str, methods: Vec<String>, view: Option<&View>) -> Option<Entry> {
        let (reader, db) = (self.reader, self.reader.db);
        let mut decorators = view.map(|it| it.wrappers.clone()).unwrap_or_default();
        for owner in reader.own_ancestors(class) {
            let is_for_it = |it: &Node| {
                reader
                    .argument(it, 1, "name")
                    .and_then(|it| reader.text(&it))
                    .is_some_and(|it| it == name || it == "dispatch")
            };
            let on_class = db.header(owner).decorators.iter().filter_map(|it| Some(Node::new(db.parent(owner)?, *it)));
            let on_dispatch =
                reader.binding(owner, symbol!("dispatch")).into_iter().flat_map(|it| reader.undecorated(&it).0);
            decorators
                .extend(on_class.filter(is_for_it).chain(on_dispatch).filter(|it| reader.is_method_decorator(it)));
        }
        let (method, lineage) = (reader.decorated(reader.method(class, name)?, &decorators), reader.lineage_of(class));
        let is_rest = lineage.iter().any(|it| it.package == Symbol::of(REST));
        let mut track = if is_rest {
            let action = reader.own_method(class, name).into_iter().flat_map(|it| reader.undecorated(&it).0);
            let calls: Vec<Node> = action.chain(view.map(|it| it.target.clone())).collect();
            let option = |name: &str| {
                calls.iter().find_map(|it| reader.keyword(it, name)).or_else(|| reader.own_member(class, name))
            };
            self.rest_stages(&method, Some(class), &option)
        } else {
            vec![reader.run(&method, &self.passed(REQUEST))]
        };
        let refuses = has_any(&lineage, &["django.LoginRequiredMixin"])
            && reader.is_true(reader.own_member(class, "raise_exception"));
        let mixins: Vec<_> = rules::ACCESS_MIXINS.iter().filter(|(mixin, _)| has_any(&lineage, &[mixin])).collect();
        track.extend(mixins.iter().filter_map(|(_, test)| reader.own_hook(class, test, &Passed::default())));
        if refuses || !mixins.is_empty() {
            track.extend(reader.raises(method.scope, "django.core.exceptions.PermissionDenied"));
        }
        track.extend(reader.overrides(class, "dispatch"));
        track.extend(reader.own_hook(class, "setup", &self.passed(REQUEST)));
        let inherited = (method.scope == class).then(|| name.to_owned());
        Some(Entry { inherited, ..self.entry(if is_rest { REST } else { "django" }, method.scope, methods, track) })
    }

    /// `APIView.dispatch`. `option` gives what the view itself says for an attribute such as `permission_classes`.
    fn rest_stages(
        &self,
        function: &Callable,
        class: Option<ScopeId>,
        option: &dyn Fn(&str) -> Option<Node>,
    ) -> Vec<Stage> {
        let (reader, passed) = (self.reader, self.passed("rest_framework.request.Request"));
        let setting = |key: &str| reader.entry(&self.pattern.settings.written(reader, "REST_FRAMEWORK")?, key);
        let named =
            |node: &Node| reader.text(node).map_or_else(|| reader.things(node), |name| reader.imported(node, &name));
        let mut track = vec![reader.run(function, &passed)];
        for (attribute, key, method, refusals) in rules::POLICIES {
            let mut policies =
                option(attribute).or_else(|| setting(key)).map(|it| reader.items(&it)).unwrap_or_default();
            let mut may_refuse = false;
            while let Some(policy) = policies.pop() {
                if let Expr::Binary { left, right, .. } = *reader.expr(&policy) {
                    policies.extend([policy.at(left), policy.at(right)]);
                }
                for thing in named(&policy) {
                    may_refuse |=
                        !matches!(thing, Thing::Library(name, _) if name == Name::of("rest_framework.AllowAny"));
                    let Thing::Written(policy) = thing else { continue };
                    let leading: Vec<Value> = passed
                        .leading
                        .iter()
                        .cloned()
                        .chain(class.filter(|_| !refusals.is_empty()).map(|it| reader.instance(it)))
                        .collect();
                    track.extend(
                        reader
                            .class_at(&policy)
                            .and_then(|it| reader.own_hook(it, method, &Passed { leading, ..Passed::default() })),
                    );
                }
            }
            track.extend(refusals.iter().filter(|_| may_refuse).filter_map(|it| reader.raises(function.scope, it)));
        }
        let mut catchers = Vec::new();
        if let Some(class) = class {
            track.extend(reader.overrides(class, "initial"));
            let owners = reader
                .own_ancestors(class)
                .into_iter()
                .filter_map(|it| reader.binding(it, symbol!("handle_exception")));
            let methods = owners.filter_map(|it| reader.callable(&it, Some(reader.instance(class))));
            catchers.extend(methods.map(|it| Catcher::Asked(reader.handler(it, Vec::new()))));
        }
        let own = setting("EXCEPTION_HANDLER").into_iter().flat_map(|it| named(&it)).find_map(|thing| match thing {
            Thing::Written(node) => reader.callable(&node, None),
            _ => None,
        });
        catchers.extend(own.map_or_else(
            || reader.rules(rules::REST_FRAMEWORK),
            |it| vec![Catcher::Asked(reader.handler(it, Vec::new()))],
        ));
        track.push(Stage::Catch(catchers));
        track
    }
}

/// The class `Command` of each module in a folder `management/commands`.
fn commands(reader: &Reader<'_>) -> Vec<Entry> {
    let db = reader.db;
    let command = |&file: &crate::source::FileId| {
        let class = reader.class(&reader.binding(ScopeId { file, index: 0 }, symbol!("Command"))?)?;
        let source = db.sources.get(file);
        let name = source.path.file_stem()?.to_str().filter(|it| !it.starts_with('_'))?;
        source.path.parent().filter(|it| it.ends_with("management/commands"))?;
        let own = ["handle", "handle_label", "handle_app_config"]
            .into_iter()
            .find(|it| reader.own_method(class, it).is_some());
        let method = reader.method(class, own.unwrap_or("handle"))?;
        let catch = Stage::Catch([reader.rules(rules::MANAGEMENT), reader.rules(rules::PYTHON)].concat());
        let track =
            [vec![reader.run(&method, &Passed::default())], reader.overrides(class, "execute"), vec![catch]].concat();
        let inherited = own.is_none().then(|| "handle".to_owned());
        Some(Entry { inherited, ..Entry::new(EntryKind::Command, "django", method.scope, name.to_owned(), track) })
    };
    db.own_files().iter().filter_map(command).collect()
}
