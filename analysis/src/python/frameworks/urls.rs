//! Django's settings and URL patterns: which view each path leads to.

use rustc_hash::FxHashSet;

use super::reader::{Node, Reader, Thing};
use super::rules;
use crate::flow::ScopeId;
use crate::python::index::*;

const DEEPEST_INCLUDE: usize = 12;
const MOST_PATTERNS: usize = 50_000;
const ROUTERS: &[&str] = &["rest_framework.SimpleRouter", "rest_framework.DefaultRouter"];

/// The top level of a settings module.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Settings(pub(super) Option<ScopeId>);

impl Settings {
    pub(super) fn get(self, reader: &Reader<'_>, name: &str) -> Vec<Thing> {
        let top = self.0.and_then(|top| reader.db.global(top.file, Symbol::of(name)));
        top.map(|top| reader.bound(top, Symbol::of(name))).unwrap_or_default()
    }

    pub(super) fn written(self, reader: &Reader<'_>, name: &str) -> Option<Node> {
        self.get(reader, name)
            .into_iter()
            .rev()
            .find_map(|it| if let Thing::Written(node) = it { Some(node) } else { None })
    }
}

pub(super) struct Pattern {
    pub(super) path: String,
    pub(super) target: Target,
    pub(super) settings: Settings,
}

pub(super) enum Target {
    View(Node),
    /// A viewset, with its HTTP methods and the action for them.
    Action(ScopeId, Vec<String>, String),
}

struct Walk<'r> {
    reader: &'r Reader<'r>,
    settings: Settings,
    patterns: Vec<Pattern>,
    included: FxHashSet<ScopeId>,
    open: Vec<super::reader::Identity>,
    steps: usize,
}

pub(super) fn patterns(reader: &Reader<'_>) -> Vec<Pattern> {
    let tops = || reader.db.own_files().iter().map(|&file| ScopeId { file, index: 0 });
    let binding = |name: Symbol| tops().filter(move |top| reader.binding(*top, name).is_some());
    let confs: Vec<ScopeId> = binding(symbol!("urlpatterns")).collect();
    if confs.is_empty() {
        return Vec::new();
    }
    let is_choice = |call: &Node| {
        reader
            .argument(call, 0, "")
            .is_some_and(|it| matches!(reader.expr(&it), Expr::Text(key) if **key == *"DJANGO_SETTINGS_MODULE"))
    };
    let chosen = reader.registrations_where("setdefault", false, is_choice).into_iter();
    let chosen = chosen.filter_map(|it| module_in(reader, &reader.argument(&it.call, 1, "")?));
    let mut roots: Vec<(ScopeId, Settings)> = Vec::new();
    for settings in chosen.chain(binding(symbol!("ROOT_URLCONF"))).map(|top| Settings(Some(top))) {
        let root = settings.written(reader, "ROOT_URLCONF").and_then(|it| module_in(reader, &it));
        roots.extend(root.filter(|root| roots.iter().all(|it| it.0 != *root)).map(|root| (root, settings)));
    }
    // A reusable application has patterns that no settings lead to.
    let usual = roots.first().map_or(Settings(None), |it| it.1);
    let (mut included, mut found) = (FxHashSet::default(), Vec::new());
    for (at, (root, settings)) in roots.iter().copied().chain(confs.into_iter().map(|it| (it, usual))).enumerate() {
        let is_root = at < roots.len();
        if is_root || !(included.contains(&root) || roots.iter().any(|it| it.0 == root)) {
            let mut walk = Walk { reader, settings, patterns: Vec::new(), included, open: Vec::new(), steps: 0 };
            walk.list("", reader.items_of(Settings(Some(root)).get(reader, "urlpatterns")));
            included = walk.included;
            found.push((root, is_root, walk.patterns));
        }
    }
    found.into_iter().filter(|(root, is_root, _)| *is_root || !included.contains(root)).flat_map(|it| it.2).collect()
}

/// The project's module that an expression is, or names in a string.
fn module_in(reader: &Reader<'_>, node: &Node) -> Option<ScopeId> {
    let things = reader.text(node).map_or_else(|| reader.things(node), |name| reader.imported(node, &name));
    let file = |thing: &Thing| if let Thing::Module(it) = thing { reader.db.module_files(*it)[1] } else { None };
    things.iter().find_map(file).map(|file| ScopeId { file, index: 0 })
}

impl Walk<'_> {
    fn list(&mut self, prefix: &str, items: Vec<Node>) {
        for node in items.iter().flat_map(|item| self.reader.written(item)) {
            self.steps += 1;
            if self.open.len() < DEEPEST_INCLUDE && self.steps < MOST_PATTERNS && !self.open.contains(&node.identity())
            {
                self.open.push(node.identity());
                self.included.extend(
                    self.open
                        .first()
                        .filter(|it| it.0.file != node.scope().file)
                        .map(|_| ScopeId { index: 0, ..node.scope() }),
                );
                self.item(prefix, &node);
                self.open.pop();
            }
        }
    }

    fn item(&mut self, prefix: &str, node: &Node) {
        let reader = self.reader;
        if let Some((router, _)) = reader.member(node).filter(|(_, name)| *name == symbol!("urls")) {
            return reader.made(&router, ROUTERS).iter().for_each(|router| self.router(prefix, router));
        }
        let is_regex = reader.is_call_of(node, &["django.urls.re_path", "django.conf.urls.url"]);
        if !is_regex && !reader.is_call_of(node, &["django.urls.path"]) {
            // `i18n_patterns(…)` and `format_suffix_patterns(…)` give what they get.
            let inner = |(_, it): (ArgumentKind, Node)| match *reader.expr(&it) {
                Expr::Starred(list, _) => reader.items(&it.at(list)),
                _ => reader.items(&it),
            };
            return self.list(prefix, reader.arguments(node).into_iter().flat_map(inner).collect());
        }
        let Some((route, view)) = reader.argument(node, 0, "route").zip(reader.argument(node, 1, "view")) else {
            return;
        };
        let route = reader.some_text(&route);
        let path = prefix.to_owned() + &if is_regex { without_regex(&route) } else { route };
        let includes = reader.made(&view, &["django.urls.include"]);
        for mut included in includes.iter().filter_map(|it| reader.argument(it, 0, "arg")) {
            if let Expr::Display(Collection::Tuple, parts, _) = reader.expr(&included)
                && let [list, name] = parts[..]
                && reader.text(&included.at(name)).is_some()
            {
                included = included.at(list);
            }
            let module = module_in(reader, &included);
            self.included.extend(module);
            let things =
                module.map_or_else(|| reader.things(&included), |top| Settings(Some(top)).get(reader, "urlpatterns"));
            self.list(&path, reader.items_of(things));
        }
        if includes.is_empty() {
            self.patterns.push(Pattern { path, target: Target::View(view), settings: self.settings });
        }
    }

    /// `SimpleRouter.get_routes`
    fn router(&mut self, prefix: &str, router: &Node) {
        let (reader, db) = (self.reader, self.reader.db);
        let slash =
            if reader.option(router, "trailing_slash").is_none_or(|it| reader.is_true(Some(it))) { "/" } else { "" };
        for registered in
            reader.registered("register", false, ROUTERS).iter().filter(|it| it.object.identity() == router.identity())
        {
            let class = reader.argument(&registered.call, 1, "viewset").and_then(|it| reader.class(&it));
            let Some((base, class)) = reader.argument(&registered.call, 0, "prefix").zip(class) else { continue };
            let lookup =
                ["lookup_url_kwarg", "lookup_field"].iter().find_map(|it| reader.text(&reader.own_member(class, it)?));
            let (base, lookup) =
                (without_regex(&reader.some_text(&base)), format!("<{}>", lookup.as_deref().unwrap_or("pk")));
            let mut add = |methods, action: &str, is_detail: bool, tail: &str| {
                let parts: Vec<&str> = [base.as_str(), if is_detail { &lookup } else { "" }, tail]
                    .into_iter()
                    .filter(|it| !it.is_empty())
                    .collect();
                let path = format!("{prefix}{}{}", parts.join("/"), if parts.is_empty() { "" } else { slash });
                self.patterns.push(Pattern {
                    path,
                    target: Target::Action(class, methods, action.to_owned()),
                    settings: self.settings,
                });
            };
            rules::VIEWSET_ACTIONS
                .iter()
                .for_each(|(method, action, is_detail)| add(vec![method.to_string()], action, *is_detail, ""));
            for owner in reader.own_ancestors(class) {
                for method in db.scopes(owner.file).filter(|it| db.parent(*it) == Some(owner)) {
                    for decorator in db.header(method).decorators.iter().map(|it| Node::new(owner, *it)) {
                        // `@other.mapping.delete` adds a method to the path of another action.
                        let mapped = reader.member(&decorator).and_then(|(mapping, verb)| {
                            let (other, _) = reader.member(&mapping).filter(|(_, name)| *name == symbol!("mapping"))?;
                            Some((
                                reader.function(&other)?,
                                rules::HTTP_METHODS.iter().find(|it| Symbol::of(it) == verb)?,
                            ))
                        });
                        let (first, decorators) = match &mapped {
                            Some((other, _)) => {
                                (reader.function_at(other).unwrap_or(method), reader.undecorated(other).0)
                            }
                            None => (method, vec![decorator]),
                        };
                        let Some(action) =
                            decorators.iter().find(|it| reader.is_call_of(it, &["rest_framework.decorators.action"]))
                        else {
                            continue;
                        };
                        let mut methods = mapped.map_or_else(
                            || reader.texts(reader.argument(action, 0, "methods")),
                            |(_, verb)| vec![verb.to_string()],
                        );
                        methods.extend(methods.is_empty().then(|| "get".to_owned()));
                        let tail = reader.keyword(action, "url_path").map_or_else(
                            || db.scope(first).name.to_string(),
                            |it| without_regex(&reader.some_text(&it)),
                        );
                        add(
                            methods,
                            &db.scope(method).name,
                            reader.is_true(reader.argument(action, 1, "detail")),
                            &tail,
                        );
                    }
                }
            }
        }
    }
}

/// `^articles/(?P<year>[0-9]{4})\.txt$` as `articles/<year>.txt`.
fn without_regex(pattern: &str) -> String {
    let (mut path, mut rest) = (String::new(), pattern.strip_prefix('^').unwrap_or(pattern));
    while let Some(next) = rest.chars().next() {
        let (mut taken, name) = (next.len_utf8(), rest.strip_prefix("(?P<").and_then(|it| it.split_once('>')));
        match (next, name) {
            (_, Some((name, _))) => {
                path += &format!("<{name}>");
                taken = group_length(rest);
            }
            ('$', _) if rest.len() == 1 => {}
            ('\\', _) if rest[1..].starts_with(['.', '-', '/']) => {}
            _ => path.push(next),
        }
        rest = &rest[taken..];
    }
    path
}

fn group_length(group: &str) -> usize {
    let (mut depth, mut is_escaped, mut in_class) = (0, false, false);
    let end = group.find(|next| {
        match next {
            _ if is_escaped => {}
            '[' | ']' => in_class = next == '[',
            '(' if !in_class => depth += 1,
            ')' if !in_class => depth -= 1,
            _ => {}
        }
        is_escaped = next == '\\' && !is_escaped;
        depth == 0
    });
    end.map_or(group.len(), |end| end + 1)
}
