//! Who may call a function, told from its name, so that one question need not lower the whole project.
//!
//! ```python
//! def load(): ...
//! def start(): load()                 # a caller
//! def pick(): run = load; run()       # and another, as the variable stays inside
//! def later(): pool.submit(load)      # one too: a library can call only what a call hands it
//! STEPS = {"load": load}              # now anyone may call it, under any name
//! ```

use std::cell::LazyCell;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::*;
use super::lower::Bodies;
use super::values::{Arguments, Atom, Eval, Target, Value};
use crate::flow::ScopeId;

#[derive(Default)]
pub(super) struct Mentions(OnceLock<Survey>);

/// The user's scopes that mention each name, and those that compute a name with some prefix.
type Survey = (FxHashMap<Symbol, Vec<ScopeId>>, Vec<(Box<str>, ScopeId)>);

const GETATTR: Expr = Expr::Free(symbol!("getattr"));

fn mentioned(expr: &Expr) -> Option<Symbol> {
    match expr {
        Expr::Free(name) | Expr::Local(name, _) | Expr::Attribute { name, .. } => Some(*name),
        Expr::Text(text) => Some(Symbol::of(text)),
        Expr::Import(import) => match &import.takes {
            ImportTakes::Member(name) => Some(Symbol::of(name)),
            _ => None,
        },
        _ => None,
    }
}

impl Mentions {
    /// `None` if code may call it without naming it.
    pub(super) fn possible_callers(&self, db: &Bodies, callee: ScopeId) -> Option<Vec<ScopeId>> {
        let (text, parent) = (&*db.scope(callee).name, db.parent(callee));
        let Some(parent) = parent.filter(|_| db.scope(callee).is_function()) else {
            return Some(Vec::from_iter(parent));
        };
        let (name, (scopes, prefixes)) = (Symbol::of(text), self.0.get_or_init(|| survey(db)));
        // A library calls the methods of what it is handed, and a model also those that it finds by their names.
        let is_hook = db.scope(parent).kind == ScopeKind::Class && {
            let class = db.class_id(parent);
            let family = || db.descendants(class).iter().chain([&class]).flat_map(|it| &db.class(*it).order);
            family().any(|it| !db.is_project(db.class(*it).scope))
        };
        let is_decorated_here = |it: &ExprId| is_own_code(db, parent, *it);
        if db.scope(callee).kind == ScopeKind::Lambda
            || text.starts_with("__")
            || is_hook
            || db.signature(callee).is_generator
            || db.header(callee).decorators.iter().any(is_decorated_here)
        {
            return None;
        }
        let computing = prefixes.iter().filter(|(prefix, _)| text.starts_with(&**prefix)).map(|(_, scope)| scope);
        let scopes: Vec<_> = scopes.get(&name).into_iter().flatten().chain(computing).copied().collect();
        scopes.iter().all(|scope| only_calls(db, *scope, callee)).then_some(scopes)
    }
}

fn survey(db: &Bodies) -> Survey {
    let (mut scopes, mut prefixes) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
    for scope in db.own_files().iter().flat_map(|file| db.scopes(*file)) {
        let exprs = &db.code(scope).exprs;
        for name in exprs.iter().filter_map(mentioned) {
            let listed = scopes.entry(name).or_default();
            listed.extend((listed.last() != Some(&scope)).then_some(scope));
        }
        let is_reflective = exprs.contains(&GETATTR);
        prefixes.extend(exprs.iter().filter_map(|expr| match expr {
            Expr::Prefixed(prefix) if is_reflective && !prefix.is_empty() => Some((prefix.clone(), scope)),
            _ => None,
        }));
    }
    (scopes, prefixes)
}

/// Whether calling an expression may run a function or a class of the project.
fn is_own_code(db: &Bodies, scope: ScopeId, callee: ExprId) -> bool {
    let mut eval = Eval::new(db);
    let callee = eval.value(db.general_context(scope), callee);
    eval.targets(&callee, &Arguments::default()).iter().any(|target| match target {
        Target::Function { function, .. } => db.is_project(db.context(*function).scope),
        Target::Construct { class, .. } => db.is_project(db.class(*class).scope),
        _ => false,
    })
}

/// The expressions that spell a name or ask `getattr` for it, and the variables that these are assigned to.
fn carriers(code: &Code, text: &str) -> FxHashSet<ExprId> {
    let name = Symbol::of(text);
    let is_spelled = code.exprs.iter().any(|expr| match expr {
        Expr::Text(it) => **it == *text,
        Expr::Prefixed(prefix) => !prefix.is_empty() && text.starts_with(&**prefix),
        _ => false,
    });
    let mut found = FxHashSet::default();
    // A definition in a loop reaches the uses before it.
    loop {
        let count = found.len();
        for (id, expr) in (0..).map(ExprId).zip(&code.exprs) {
            let carries = match expr {
                Expr::Text(_) => false,
                _ if mentioned(expr) == Some(name) => true,
                Expr::Call { callee, .. } => is_spelled && *code.expr(*callee) == GETATTR,
                Expr::Local(_, value) | Expr::Narrow { value, .. } | Expr::Declared { value, .. } => {
                    found.contains(value)
                }
                Expr::Join(all) => all.iter().any(|it| found.contains(it)),
                _ => false,
            };
            found.extend(carries.then_some(id));
        }
        if found.len() == count {
            return found;
        }
    }
}

/// What a scope returns, or leaves where other code finds it under another name.
fn kept(db: &Bodies, scope: ScopeId, name: Symbol) -> FxHashSet<ExprId> {
    let code = db.code(scope);
    let stores = db.module(scope.file).index.stores.values().flatten().filter(|it| it.scope == scope.index);
    let stores = stores.filter(|it| it.effect != StoreEffect::Pass).map(|it| it.value);
    let feeds = code.feeds.values().flatten().filter(|it| it.0 != StoreEffect::Pass).map(|it| it.1);
    let bound = code.bindings.iter().filter(|(bound, _)| **bound != name).filter_map(|(_, it)| it.value);
    let set = code.exprs.iter().filter_map(|expr| match expr {
        Expr::SetAttribute { value, .. } | Expr::SetItem { value, .. } => Some(*value),
        _ => None,
    });
    let all = stores.chain(feeds).chain(bound).chain(set).chain(code.returns.iter().copied());
    all.flat_map(|it| [it, code.definition_id(it)]).collect()
}

/// Whether each mention of `function` in a scope runs it there, or hands it to a library that does.
fn only_calls(db: &Bodies, scope: ScopeId, function: ScopeId) -> bool {
    let (code, text, mut eval) = (db.code(scope), &*db.scope(function).name, Eval::new(db));
    let (carriers, kept) = (carriers(code, text), LazyCell::new(|| kept(db, scope, Symbol::of(text))));
    let mut may_give_it = |id: ExprId| may_be(db, &eval.value(db.general_context(scope), id), function);
    let (mut called, mut passing) = (FxHashSet::default(), FxHashSet::default());
    let is_awaited = |call: ExprId| code.exprs.iter().any(|it| matches!(it, Expr::Await(inner, _) if *inner == call));
    for (id, expr) in (0..).map(ExprId).zip(&code.exprs) {
        match expr {
            Expr::Call { callee, arguments, .. } => {
                let runs = carriers.contains(callee) && (!db.signature(function).is_async || is_awaited(id));
                called.extend(runs.then_some(*callee));
                let handed = arguments.iter().map(|it| it.value).filter(|it| carriers.contains(it));
                passing.extend(handed.filter(|_| !is_own_code(db, scope, *callee) && !may_give_it(id)));
            }
            Expr::Join(_) | Expr::Narrow { .. } | Expr::Declared { .. } | Expr::Import(_) => _ = passing.insert(id),
            _ => {}
        }
    }
    let mut blocks = vec![&code.body];
    while let Some(block) = blocks.pop() {
        for statement in block {
            blocks.extend(statement.blocks());
            if let StatementKind::Simple(assigned) = &statement.kind {
                passing.extend(assigned.iter().filter(|it| carriers.contains(it)));
            }
        }
    }
    let is_harmless = |id: &ExprId| called.contains(id) || (passing.contains(id) && !kept.contains(id));
    // Reading a property calls it, and most attributes of that name are something else.
    carriers.iter().all(|id| is_harmless(id) || !may_give_it(*id))
}

/// Whether a value may be the function, or something that wraps or holds one.
fn may_be(db: &Bodies, value: &Value, function: ScopeId) -> bool {
    db.any_deep(value, &|atom| match atom {
        Atom::Function(context) => db.context(context).scope == function || db.context(context).outer.is_some(),
        Atom::Method { function: inner, .. } | Atom::Partial { function: inner, .. } | Atom::Wrapped(_, inner) => {
            may_be(db, db.stored(inner), function)
        }
        _ => db.is_callback(atom) && !matches!(atom, Atom::Class { .. }),
    })
}
