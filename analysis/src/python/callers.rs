//! Who may call a function, told from its name, so that one question need not lower the whole project.
//!
//! ```python
//! def load(): ...
//! def start(): load()                 # a caller
//! def later(): pool.submit(load)      # one too: a library can call only what a call hands it
//! STEPS = {"load": load}              # now anyone may call it, under any name
//! ```

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::index::*;
use super::lower::Bodies;
use super::values::{Arguments, Atom, Eval, Target, Value};
use crate::flow::ScopeId;

#[derive(Default)]
pub(super) struct Mentions(OnceLock<Survey>);

/// The user's scopes that mention each name, and the prefixes of the names that they compute.
type Survey = (FxHashMap<Symbol, Vec<ScopeId>>, Vec<Box<str>>);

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
            || prefixes.iter().any(|it| text.starts_with(&**it))
        {
            return None;
        }
        let scopes = scopes.get(&name).map_or(&[][..], |it| it);
        scopes.iter().all(|scope| only_calls(db, *scope, name, callee)).then(|| scopes.to_vec())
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
        let is_reflective = exprs.contains(&Expr::Free(symbol!("getattr")));
        prefixes.extend(exprs.iter().filter_map(|expr| match expr {
            Expr::Prefixed(prefix) if is_reflective && !prefix.is_empty() => Some(prefix.clone()),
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

/// Whether each mention of `function` in a scope runs it there, or hands it to a library that does.
fn only_calls(db: &Bodies, scope: ScopeId, name: Symbol, function: ScopeId) -> bool {
    let (code, mut eval, mut harmless) = (db.code(scope), Eval::new(db), Vec::new());
    let is_mention = |id: ExprId| mentioned(code.expr(id)) == Some(name);
    let is_kept = |call: ExprId| {
        let is_it = |it: &ExprId| code.definition_id(*it) == call;
        code.returns.iter().any(is_it)
            || (!db.scope(scope).is_function() && code.bindings.values().filter_map(|it| it.value).any(|it| is_it(&it)))
            || code
                .exprs
                .iter()
                .any(|it| matches!(it, Expr::SetAttribute { value, .. } | Expr::SetItem { value, .. } if is_it(value)))
    };
    let is_awaited = |call: ExprId| code.exprs.iter().any(|it| matches!(it, Expr::Await(inner, _) if *inner == call));
    for (id, expr) in (0..).map(ExprId).zip(&code.exprs) {
        let Expr::Call { callee, arguments, .. } = expr else { continue };
        harmless
            .extend((is_mention(*callee) && (!db.signature(function).is_async || is_awaited(id))).then_some(*callee));
        let handed = arguments.iter().map(|it| it.value).filter(|it| is_mention(*it));
        harmless.extend(handed.filter(|_| !is_kept(id) && !is_own_code(db, scope, *callee)));
    }
    let mut others = (0..code.exprs.len() as u32).map(ExprId).filter(|id| is_mention(*id) && !harmless.contains(id));
    others.all(|id| match code.expr(id) {
        Expr::Text(_) => !code.exprs.contains(&Expr::Free(symbol!("getattr"))),
        Expr::Import(_) => code.bindings.iter().all(|(bound, it)| it.value != Some(id) || *bound == name),
        // Reading a property calls it, and most attributes of that name are something else.
        _ => !may_be(db, &eval.value(db.general_context(scope), id), function),
    })
}

/// Whether a value may be the function, or something that wraps one.
fn may_be(db: &Bodies, value: &Value, function: ScopeId) -> bool {
    value.iter().any(|atom| match *atom {
        Atom::Function(context) => db.context(context).scope == function || db.context(context).outer.is_some(),
        Atom::Method { function: inner, .. } | Atom::Partial { function: inner, .. } | Atom::Wrapped(_, inner) => {
            may_be(db, db.stored(inner), function)
        }
        _ => db.is_callback(*atom) && !matches!(atom, Atom::Class { .. }),
    })
}
