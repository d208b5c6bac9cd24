//! `deferred-raise`: a handler or retry decorator covers only the making of something lazy, and the raise comes later.
//!
//! Bad: `try: rows = read_rows()` where `read_rows` is a generator. Good: `try: rows = list(read_rows())`.

use super::subject::{Attempt, Probe, Subject, is_plain};
use super::walk;
use crate::diagnostic::{Code, Diagnostic, Remedy};
use crate::flow::Signal;
use crate::python::index::*;
use crate::python::lower::{Pattern, Piece, Reach};
use crate::python::values::Atom;
use crate::report::ConstructKind;

/// Packages whose retry decorators call the function, and look no further.
const RETRYING: &[&str] = &["tenacity", "backoff", "retry", "retrying"];

/// Functions of libraries that do their work only as their result is iterated.
const ITERATORS: &[&str] = &[
    "map",
    "imap",
    "imap_unordered",
    "starmap",
    "iterdir",
    "reader",
    "DictReader",
    "load_all",
    "safe_load_all",
    "iter_content",
    "iter_lines",
    "paginate",
    "as_completed",
];

/// These leave their first argument as lazy as it is.
const WRAPPERS: &[&str] = &[
    "enumerate",
    "zip",
    "iter",
    "islice",
    "chain",
    "StreamingResponse",
    "StreamingHttpResponse",
    "stream_with_context",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lazy {
    Generator,
    AsyncGenerator,
    Iterator,
    Coroutine,
    Task,
    Queryset,
}

impl Lazy {
    /// What it is called, and when its code runs.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Lazy::Generator | Lazy::AsyncGenerator => ("generator", "iterated"),
            Lazy::Iterator => ("iterator", "iterated"),
            Lazy::Coroutine => ("coroutine", "awaited"),
            Lazy::Task => ("task", "waited for"),
            Lazy::Queryset => ("queryset", "evaluated"),
        }
    }
}

pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, found: &mut Vec<Diagnostic>) {
    let body = &attempt.statement.body;
    for (position, statement) in body.iter().enumerate() {
        let Some((made, lazy)) = left_unused(subject, statement, &body[position + 1..]) else { continue };
        let Some(near) = subject.covered(attempt, Reach::Near) else { continue };
        for (clause, pattern) in attempt.handlers.iter().filter(|(_, it)| is_plain(it) && !is_busy(subject, it, &near))
        {
            let Some(later) = subject.probe(subject.context, Piece::Consumed(made), Reach::Whole) else { continue };
            let anchor = subject.site(clause.suite.site).anchor;
            let is_new = found.iter().all(|it| (it.code, it.range) != (Code::DeferredRaise, anchor));
            if let Some(signal) = missed(subject, attempt, pattern, &later).filter(|_| is_new) {
                let ((noun, verb), name) = (lazy.words(), subject.engine.program.public_name(signal));
                let message = format!(
                    "this handler covers only the making of the {noun}: `{name}` is raised later, where that is {verb}"
                );
                let diagnostic = Diagnostic::new(Code::DeferredRaise, anchor, message)
                    .hint_if(may_be_meant(subject, pattern, made, lazy));
                found.push(subject.with_chain(with_places(subject, diagnostic, made, lazy), &later, signal));
            }
        }
    }
}

/// Making a task fails if no loop runs, or the pool is shut down. And a library's coroutine in a plain function is mostly
/// a left-over in code that was generated from its asynchronous twin.
fn may_be_meant(subject: &Subject<'_>, pattern: &Pattern, made: ExprId, lazy: Lazy) -> bool {
    match (lazy, subject.code.expr(made)) {
        (Lazy::Task, _) => {
            pattern.classes.iter().any(|it| subject.is_root(it.0) || subject.full_name(it.0) == "RuntimeError")
        }
        (Lazy::Coroutine, Expr::Call { callee, .. }) => {
            !subject.project.signature(subject.scope).is_async && is_of_library(subject, *callee)
        }
        _ => false,
    }
}

/// What the handler would take if it came in time, provided that the handler has nothing else to do.
fn missed(subject: &Subject<'_>, attempt: &Attempt<'_>, pattern: &Pattern, later: &Probe<'_>) -> Option<Signal> {
    let mut shown: Vec<_> =
        subject.shown(later).into_iter().map(|it| it.0).filter(|it| subject.takes(pattern, *it)).collect();
    shown.sort_by_key(|it| it.implicit);
    let signal = *shown.first()?;
    let now = subject.covered(attempt, Reach::Whole)?;
    (!is_busy(subject, pattern, &now) && !subject.has_unknown_work(&now)).then_some(signal)
}

fn is_busy(subject: &Subject<'_>, pattern: &Pattern, now: &Probe<'_>) -> bool {
    now.signals().iter().any(|it| subject.may_take(pattern, *it) && (it.is_shown() || !subject.is_catch_all(pattern)))
}

/// Something lazy that a statement returns, keeps or drops, and that the `rest` of the `try` does not use.
fn left_unused(subject: &Subject<'_>, statement: &Statement, rest: &[Statement]) -> Option<(ExprId, Lazy)> {
    let code = subject.code;
    let (mut made, mut is_stored) = match &statement.kind {
        StatementKind::Return(value) => ((*value)?, false),
        StatementKind::Simple(effects) if !effects.iter().any(|it| matches!(code.expr(*it), Expr::Unpack { .. })) => {
            (*effects.first()?, effects.len() > 1)
        }
        _ => return None,
    };
    if let (Some("add" | "append"), Expr::Call { arguments, .. }) = (subject.called_name(made), code.expr(made)) {
        (made, is_stored) = (arguments.first()?.value, true);
    }
    if (is_stored && !rest.is_empty()) || walk::in_block(code, rest).into_iter().any(|id| is_use(code, id, made)) {
        return None;
    }
    while let Expr::Call { arguments, .. } = code.expr(made)
        && subject.called_name(made).is_some_and(|it| WRAPPERS.contains(&it))
    {
        made = arguments.first()?.value;
    }
    Some((made, laziness(subject, made)?))
}

fn is_use(code: &crate::python::index::Code, id: ExprId, made: ExprId) -> bool {
    matches!(*code.expr(id), Expr::Local(_, definition) if walk::assigned(code, definition).contains(&made))
}

fn is_of_library(subject: &Subject<'_>, callee: ExprId) -> bool {
    let project = subject.project;
    let is_library = |atom: &Atom| match *atom {
        Atom::Function(it) => !project.is_project(project.context(it).scope),
        Atom::Class { class, .. } => !project.is_project(project.class(class).scope),
        _ => false,
    };
    subject.value(callee).operands().iter().any(|atom| match *atom {
        Atom::Method { function, .. } => project.stored(function).iter().all(is_library),
        _ => is_library(atom),
    })
}

fn laziness(subject: &Subject<'_>, made: ExprId) -> Option<Lazy> {
    let project = subject.project;
    let callee = match subject.code.expr(made) {
        Expr::Comprehension(it) => return (it.collection == Collection::Generator).then_some(Lazy::Generator),
        Expr::Call { callee, .. } => *callee,
        _ => return None,
    };
    let is_global = matches!(subject.code.expr(callee), Expr::Free(_));
    match subject.called_name(made)? {
        "map" | "filter" if is_global => return Some(Lazy::Iterator),
        name if ITERATORS.contains(&name) && is_of_library(subject, callee) => return Some(Lazy::Iterator),
        "create_task" | "ensure_future" | "submit" => return Some(Lazy::Task),
        "filter" | "exclude" | "all" | "order_by" | "values_list" | "select_related" | "annotate" => {
            let is_queryset =
                |it: &Atom| matches!(it, Atom::Instance(it) if subject.last_name(it.class).ends_with("QuerySet"));
            return subject.value(made).iter().any(is_queryset).then_some(Lazy::Queryset);
        }
        _ => {}
    }
    // Only a callee that can be told without following values: a global, or a member of one or of a parameter.
    let root = if let Expr::Attribute { object, .. } = *subject.code.expr(callee) { object } else { callee };
    if !matches!(
        subject.code.definition(root),
        Expr::Free(_) | Expr::Import(_) | Expr::Function(_) | Expr::Parameter(_)
    ) {
        return None;
    }
    let callee = subject.value(callee);
    let function = if let [Atom::Method { function, .. }] = callee[..] { project.stored(function) } else { &callee };
    let [Atom::Function(function)] = function[..] else { return None };
    let scope = project.context(function).scope;
    let (signature, code) = (project.signature(scope), project.code(scope));
    let is_lazy =
        |it: &ExprId| matches!(code.expr(*it), Expr::Comprehension(it) if it.collection == Collection::Generator);
    match (signature.is_generator, signature.is_async) {
        // A model writes every iterator as a generator, also one that fails when it is made.
        (true, false) if project.is_model(scope) => None,
        (true, false) => Some(Lazy::Generator),
        (true, true) => Some(Lazy::AsyncGenerator),
        (false, true) => Some(Lazy::Coroutine),
        (false, false) => (!code.returns.is_empty() && code.returns.iter().all(is_lazy)).then_some(Lazy::Generator),
    }
}

/// Points to where the lazy value is made and first used, and says how to run it at once.
fn with_places(subject: &Subject<'_>, mut diagnostic: Diagnostic, made: ExprId, lazy: Lazy) -> Diagnostic {
    let (code, (noun, _)) = (subject.code, lazy.words());
    if let Expr::Call { site, .. } = *code.expr(made) {
        let site = subject.site(site);
        diagnostic = diagnostic.with_related(subject.span(site.anchor), format!("the {noun} is made here"));
        let around = match lazy {
            Lazy::Generator | Lazy::Iterator => Some(("Make a list inside the `try`", "list(", ")")),
            Lazy::Coroutine if subject.project.signature(subject.scope).is_async => {
                Some(("Await it inside the `try`", "await ", ""))
            }
            _ => None,
        };
        let mut is_awaited_later = false;
        walk::statements(&code.body, &mut |it| {
            is_awaited_later |= lazy == Lazy::Coroutine
                && walk::in_statement(code, it, walk::Parts::All).into_iter().any(|id| is_use(code, id, made));
        });
        if let Some((title, before, after)) = around.filter(|_| !is_awaited_later) {
            diagnostic = diagnostic.with_remedy(Remedy::Surround { title, range: site.range, before, after });
        }
    }
    let mut first_use = None;
    walk::statements(&code.body, &mut |statement| {
        let uses =
            walk::in_statement(code, statement, walk::Parts::All).into_iter().filter(|id| is_use(code, *id, made));
        let mut names = uses.filter_map(|id| code.last_name(id));
        first_use = first_use.or_else(|| subject.variable_in(subject.site(statement.site).range, names.next()?));
    });
    first_use
        .into_iter()
        .fold(diagnostic, |it, range| it.with_related(subject.span(range), "it is used here, outside the `try`"))
}

/// A retry decorator on a generator function.
pub(super) fn check_decorators(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let (project, function) = (subject.project, subject.project.scope(subject.scope));
    let Some(parent) = project.parent(subject.scope).filter(|_| function.signature.is_generator) else { return };
    let outer = Subject::new(project, subject.engine, parent);
    let mut next = function.header.decorated;
    while let Some(&Expr::Decorate { decorator, function, site }) = next.map(|id| outer.code.expr(id)) {
        next = Some(function);
        let name = outer.source(site).split('(').next().unwrap_or_default();
        if !(name.to_lowercase().contains("retry") || name.ends_with("on_exception"))
            || !ignores_generators(&outer, decorator)
        {
            continue;
        }
        let solved = subject.engine.scope(subject.scope);
        let Some(probe) = solved.root().map(|node| Probe { solved, node }) else { return };
        let signal = subject.shown(&probe).into_iter().map(|it| it.0).min_by_key(|it| it.implicit);
        if signal.is_none() && !subject.has_unknown_work(&probe) {
            continue;
        }
        let what = signal
            .map_or("what its body raises".to_owned(), |it| format!("`{}`", subject.engine.program.public_name(it)));
        let message = format!(
            "`{name}` covers only the making of the generator: {what} comes later, where that is iterated, and is never retried"
        );
        let diagnostic = Diagnostic::new(Code::DeferredRaise, outer.site(site).range, message);
        found.push(signal.into_iter().fold(diagnostic, |it, signal| subject.with_chain(it, &probe, signal)));
    }
}

fn ignores_generators(outer: &Subject<'_>, decorator: ExprId) -> bool {
    let project = outer.project;
    let maker = if let Expr::Call { callee, .. } = *outer.code.expr(decorator) { callee } else { decorator };
    let [Atom::Function(maker)] = outer.value(maker).operands()[..] else { return false };
    let scope = project.context(maker).scope;
    if !project.is_project(scope) {
        return RETRYING.iter().any(|it| Symbol::of(it) == project.file(scope.file).package);
    }
    let site = project.scope(scope).sites[0];
    let text = &project.module(scope.file).text[site.range];
    site.kind == SiteKind::Part(ConstructKind::Function)
        && text.contains("except")
        && !["yield", "generator", "Generator", "asyncgen"].iter().any(|it| text.contains(it))
}
