//! Programs: `if __name__ == "__main__"`, installed scripts, and the subcommands of argparse.

use rustc_hash::FxHashMap;

use super::plan::{Entry, Stage};
use super::reader::{Identity, Node, Reader, Thing};
use super::rules;
use super::stages::Passed;
use crate::audit::EntryKind;
use crate::flow::{Place, ScopeId};
use crate::python::index::*;

/// How many functions may stand between a program's start and its commands.
const MOST_LAUNCHERS: usize = 3;

/// The calls that may start a program's commands: those at a top level, in a `main`, or in a function that one calls.
pub(super) struct Launches<'r> {
    reader: &'r Reader<'r>,
    /// By what is called.
    calls: FxHashMap<Identity, Vec<Place>>,
}

impl<'r> Launches<'r> {
    pub(super) fn new(reader: &'r Reader<'r>) -> Launches<'r> {
        let db = reader.db;
        let mut pending: Vec<(Vec<Node>, usize)> = Vec::new();
        for &file in db.own_files().iter().rev() {
            let top = ScopeId { file, index: 0 };
            pending.extend(main_block(reader, top).map(|it| (calls_in(reader, it), 0)));
            let named = ["main", "run", "cli", "entry", "entrypoint", "entry_point"].iter();
            let functions = named.filter_map(|name| reader.function_at(&reader.binding(top, Symbol::of(name))?));
            pending.extend(functions.map(|scope| (calls_in(reader, Place { scope, mark: 0 }), 1)));
        }
        let mut calls = FxHashMap::<Identity, Vec<Place>>::default();
        while let Some((nodes, depth)) = pending.pop() {
            for call in nodes {
                let Expr::Call { callee, site, .. } = *reader.expr(&call) else { continue };
                let callee = call.at(callee);
                let object = reader.member(&callee).filter(|it| it.1 == symbol!("main")).map(|it| it.0);
                for target in [callee].into_iter().chain(object).flat_map(|it| reader.written(&it)) {
                    let places = calls.entry(reader.undecorated(&target).1.identity()).or_default();
                    let inner = reader.function_at(&target).filter(|_| places.is_empty() && depth < 2);
                    pending.extend(inner.map(|scope| (calls_in(reader, Place { scope, mark: 0 }), depth + 1)));
                    let place = Place { scope: call.scope(), mark: site };
                    places.extend((!places.contains(&place)).then_some(place));
                }
            }
        }
        Launches { reader, calls }
    }

    /// The functions through which the program calls an object, innermost first, and then the interpreter.
    pub(super) fn around(&self, object: &Node) -> Vec<Stage> {
        let (reader, mut stages, mut called) = (self.reader, Vec::new(), Some(object.identity()));
        while let Some(places) = called.and_then(|it| self.calls.get(&it)).filter(|_| stages.len() < MOST_LAUNCHERS) {
            let Some(scope) = places.iter().map(|it| it.scope).min_by_key(|it| it.index == 0) else { break };
            let sites = places.iter().filter(|it| it.scope == scope).map(|it| it.mark).collect();
            stages.push(Stage::Around { body: reader.db.general_body(scope), scope, sites, is_late: false });
            called = reader.definition_of(scope).map(|it| reader.undecorated(&it).1.identity());
        }
        stages.push(Stage::Catch(reader.rules(rules::PYTHON)));
        stages
    }
}

/// A module's `if __name__ == "__main__"`, or the whole of a `__main__.py` that has none.
fn main_block(reader: &Reader<'_>, top: ScopeId) -> Option<Place> {
    let code = reader.db.code(top);
    let is_test = |test: ExprId| match *code.expr(test) {
        Expr::Compare { left, operator: ruff_python_ast::CmpOp::Eq, right, .. } => {
            [left, right].iter().any(|it| matches!(code.expr(*it), Expr::Text(text) if **text == *"__main__"))
        }
        _ => false,
    };
    let is_guard = |it: &&Statement| matches!(&it.kind, StatementKind::Choice { clauses, .. } if clauses.first().and_then(|it| it.test).is_some_and(is_test));
    let whole = || reader.db.sources.get(top.file).path.ends_with("__main__.py").then_some(0);
    Some(Place { scope: top, mark: code.body.iter().find(is_guard).map(|it| it.site).or_else(whole)? })
}

fn calls_in(reader: &Reader<'_>, Place { scope, mark }: Place) -> Vec<Node> {
    let sites = &reader.db.scope(scope).sites;
    let is_within = |site: SiteId| site != 0 && sites[mark as usize].range.contains_range(sites[site as usize].range);
    let calls = (0..)
        .zip(&reader.db.code(scope).exprs)
        .filter(|(_, it)| matches!(it, Expr::Call { site, .. } if is_within(*site)));
    calls.map(|(at, _)| Node::new(scope, ExprId(at))).collect()
}

/// `parser.set_defaults(func=handler)`, which a later `args.func(args)` runs.
pub(super) fn subcommands(reader: &Reader<'_>) -> Vec<Entry> {
    let (db, mut entries) = (reader.db, Vec::new());
    let launches = std::cell::LazyCell::new(|| Launches::new(reader));
    for registration in reader.registrations("set_defaults", false) {
        for (kind, value) in reader.arguments(&registration.call) {
            let (ArgumentKind::Keyword(key), Some(function)) = (kind, reader.named_callable(&value)) else { continue };
            let takes_one = db.signature(function.scope).parameters.len() == 1 + usize::from(function.is_bound);
            let leading = Vec::from_iter(takes_one.then(|| reader.library_instance("argparse.Namespace")));
            let mut track = vec![reader.run(&function, &Passed { leading, ..Passed::default() })];
            let is_inner = |callee: &Node| matches!(db.code(callee.scope()).definition(callee.expr), Expr::Attribute { name, .. } if *name == key);
            let parses = |scope: ScopeId| {
                db.code(scope).exprs.iter().any(|it| matches!(it, Expr::Attribute { name, .. } if ["parse_args", "parse_known_args"].map(Symbol::of).contains(name)))
            };
            let home = registration.call.scope().file;
            let mut callers =
                db.scopes(home).chain(db.calls_of(key, home).map(|(scope, _)| scope).filter(|it| parses(*it)));
            let dispatches = |scope: &ScopeId| {
                db.code(*scope)
                    .exprs
                    .iter()
                    .any(|it| matches!(it, Expr::Call { callee, .. } if is_inner(&Node::new(*scope, *callee))))
            };
            let dispatcher = callers.find(dispatches);
            track.extend(dispatcher.map(|it| reader.around(it, &[], &is_inner)));
            track.extend(match dispatcher.and_then(|it| reader.definition_of(it)) {
                Some(definition) => launches.around(&reader.undecorated(&definition).1),
                None => vec![Stage::Catch(reader.rules(rules::PYTHON))],
            });
            let name = reader.member(&registration.callee).map(|it| parser_names(reader, &it.0)).unwrap_or_default();
            let name = if name.is_empty() { db.scope(function.scope).name.to_string() } else { name.join(" ") };
            entries.push(Entry::new(EntryKind::Command, "argparse", function.scope, name, track));
        }
    }
    entries
}

/// The names in the calls of `add_parser` that lead to a parser, outermost first.
fn parser_names(reader: &Reader<'_>, parser: &Node) -> Vec<String> {
    reader.step(|| {
        let Some((call, (object, method))) =
            reader.written(parser).into_iter().find_map(|it| reader.method_call(&it).map(|made| (it, made)))
        else {
            return Vec::new();
        };
        let mut names = parser_names(reader, &object);
        names.extend(
            reader
                .argument(&call, 0, "name")
                .filter(|_| method == symbol!("add_parser"))
                .map(|it| reader.some_text(&it)),
        );
        names
    })
}

/// The tracks of the commands that `scope` starts, as far out as that scope.
fn launched(reader: &Reader<'_>, commands: &[Entry], scope: ScopeId) -> Vec<Vec<Stage>> {
    let cut = |track: &Vec<Stage>| {
        let last = track.iter().position(|it| matches!(it, Stage::Around { scope: it, .. } if *it == scope))?;
        Some([&track[..=last], &[Stage::Catch(reader.rules(rules::PYTHON))]].concat())
    };
    commands.iter().filter(|it| it.kind == EntryKind::Command).flat_map(|it| &it.tracks).filter_map(cut).collect()
}

/// Each module that can be run. It stands at the function that it calls, if there is one.
pub(super) fn modules(reader: &Reader<'_>, commands: &[Entry]) -> Vec<Entry> {
    let db = reader.db;
    let module = |&file: &crate::source::FileId| {
        let block = main_block(reader, ScopeId { file, index: 0 })?;
        let callees: Vec<Node> = calls_in(reader, block).iter().filter_map(|it| reader.callee(it)).collect();
        let functions: Vec<ScopeId> = callees
            .iter()
            .filter_map(|it| reader.function(it))
            .filter(|it| !is_command(reader, it))
            .filter_map(|it| reader.function_at(&it))
            .collect();
        let function =
            functions.iter().copied().find(|it| *db.scope(*it).name == *"main").or(functions.last().copied());
        // What these run is listed on its own, or is no part of the program.
        let is_runner = |it: &Node| {
            reader.is_any(it, &["django.execute_from_command_line", "unittest.main", "pytest.main", "typer.run"])
        };
        let inner = function
            .into_iter()
            .flat_map(|scope| calls_in(reader, Place { scope, mark: 0 }))
            .filter_map(|it| reader.callee(&it));
        let mut tracks = launched(reader, commands, block.scope);
        if callees.iter().cloned().chain(inner).any(|it| is_runner(&it)) || (function.is_none() && !tracks.is_empty()) {
            return None;
        }
        tracks.extend(
            tracks.is_empty().then(|| vec![Stage::Statement(block), Stage::Catch(reader.rules(rules::PYTHON))]),
        );
        let name = db.module_name(file);
        let entry = Entry::new(
            EntryKind::Main,
            "python",
            block.scope,
            name.strip_suffix(".__main__").unwrap_or(&name).to_owned(),
            Vec::new(),
        );
        Some(Entry { home: function.map_or(block, |scope| Place { scope, mark: 0 }), tracks, ..entry })
    };
    db.own_files().iter().filter_map(module).collect()
}

fn is_command(reader: &Reader<'_>, definition: &Node) -> bool {
    let name = |it: &Node| reader.db.code(it.scope()).last_name(reader.callee(it).unwrap_or_else(|| it.clone()).expr);
    reader
        .undecorated(definition)
        .0
        .iter()
        .filter_map(name)
        .any(|it| it == symbol!("command") || it == symbol!("group"))
}

/// An installed script, unless it is a command or a group of them.
pub(super) fn script(reader: &Reader<'_>, commands: &[Entry], name: &str, dotted: &str) -> Option<Entry> {
    let near = Node::new(ScopeId { file: *reader.db.own_files().first()?, index: 0 }, Code::FACT);
    let definition = reader
        .imported(&near, dotted)
        .into_iter()
        .find_map(|it| if let Thing::Written(it) = it { reader.function(&it) } else { None });
    let scope = reader.function_at(&definition.filter(|it| !is_command(reader, it))?)?;
    Some(Entry { kind: EntryKind::Command, name: name.to_owned(), ..named(reader, commands, scope) })
}

/// A function or module that is called from outside.
pub(super) fn named(reader: &Reader<'_>, commands: &[Entry], scope: ScopeId) -> Entry {
    let mut tracks = launched(reader, commands, scope);
    let run = reader
        .definition_of(scope)
        .and_then(|it| reader.hook(&it))
        .unwrap_or(Stage::Statement(Place { scope, mark: 0 }));
    tracks.extend(tracks.is_empty().then(|| vec![run, Stage::Catch(reader.rules(rules::PYTHON))]));
    Entry { tracks, ..Entry::new(EntryKind::Main, "python", scope, super::dotted_name(reader.db, scope), Vec::new()) }
}
