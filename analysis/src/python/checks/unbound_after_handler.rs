//! `unbound-after-handler`: control gets from a handler to a use of a name that has no value.
//!
//! Bad: `try: reply = get()`, `except OSError: log(…)`, and then `reply.text`. Good: the handler returns, or binds `reply`.
//! Bad: `try: file = open(path)`, `finally: file.close()`. Good: the file is opened before the `try`.
//! Bad: `except OSError as error:`, and `error` after the clause, at whose end Python deletes it.

use std::ops::RangeInclusive;

use jumpscope_syntax::TextRange;

use super::subject::{Attempt, Probe, Subject, has_word, is_reporting};
use super::walk::{self, Parts};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::{Flow, Signal};
use crate::python::index::*;
use crate::python::lower::{Pattern, Reach};
use crate::report::{ConstructKind, EscapeKind};

/// `rest` is what follows the `try` statement in its block.
pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, rest: &[Statement], found: &mut Vec<Diagnostic>) {
    let kind = subject.project.scope(subject.scope).kind;
    if kind == ScopeKind::Class || !subject.code.star_imports.is_empty() {
        return;
    }
    let by_handlers = attempt
        .handlers
        .iter()
        .flat_map(|it| [not_yet_bound(subject, attempt, Some(it), rest), deleted(subject, it.0)]);
    let mut mine = Vec::<Diagnostic>::new();
    for diagnostic in by_handlers.chain([not_yet_bound(subject, attempt, None, &[])]).flatten() {
        mine.extend(mine.iter().all(|it| it.range != diagnostic.range).then_some(diagnostic));
    }
    let expects_it =
        || ["NameError", "UnboundLocalError", "locals", "globals"].iter().any(|it| has_word(subject.source(0), it));
    if !mine.is_empty() && !expects_it() {
        found.append(&mut mine);
    }
}

/// A `for` loop that breaks as soon as an attempt succeeds runs out if all fail. `rest` is what follows the loop.
pub(super) fn check_retries(subject: &Subject<'_>, repeated: &Loop, rest: &[Statement], found: &mut Vec<Diagnostic>) {
    let is_break = |block: &Block| block.last().is_some_and(|it| it.kind == StatementKind::Break);
    // A handler that stores something may remove the cause of the failure.
    let repairs = |it: &ExceptClause| {
        let is_store = |id| matches!(subject.code.expr(id), Expr::SetItem { .. } | Expr::SetAttribute { .. });
        walk::in_block(subject.code, &it.suite.body).into_iter().any(is_store)
    };
    if let (LoopHead::For(_), None, [.., last]) = (&repeated.head, &repeated.otherwise, &repeated.body[..])
        && let StatementKind::Try(it) = &last.kind
        && (is_break(&it.body) || it.otherwise.as_ref().is_some_and(|it| is_break(&it.body)))
        && !it.handlers.iter().any(repairs)
    {
        check(subject, &subject.attempt(last.site, it), rest, found);
    }
}

fn error_name(subject: &Subject<'_>) -> &'static str {
    if subject.project.scope(subject.scope).is_function() { "UnboundLocalError" } else { "NameError" }
}

/// Follows control from a handler. With none, it follows an exception that passes through `finally`.
fn not_yet_bound(
    subject: &Subject<'_>,
    attempt: &Attempt<'_>,
    handler: Option<&(&ExceptClause, Pattern)>,
    rest: &[Statement],
) -> Option<Diagnostic> {
    let (code, TryStatement { body, handlers, otherwise, cleanup, .. }) = (subject.code, attempt.statement);
    let entered = handler.map(|it| &it.0.suite).or(cleanup.as_ref())?;
    // Expressions are numbered as the text goes, so a number tells which block assigned a value.
    let start = *numbers(code, body)?.start();
    let in_body = start..match handlers.first() {
        Some(first) => {
            let is_caught = |it: &Expr| matches!(it, Expr::Caught { handler, .. } if *handler == first.suite.site);
            start + code.exprs[start as usize..].iter().position(is_caught)? as u32
        }
        None => *numbers(code, &entered.body)?.start(),
    };
    let others = handlers.iter().map(|it| &it.suite).filter(|it| handler.is_some() && it.site != entered.site);
    let elsewhere: Vec<_> = others.chain(otherwise).filter_map(|it| numbers(code, &it.body)).collect();
    let after = cleanup.iter().filter(|_| handler.is_some()).flat_map(|it| &it.body).chain(rest);
    let Site { range: whole, anchor, .. } = subject.site(entered.site);
    for statement in entered.body.iter().chain(after) {
        for id in walk::in_statement(code, statement, Parts::Unconditional) {
            let Expr::Local(name, definition) = *code.expr(id) else { continue };
            let values = walk::assigned(code, definition);
            let Some(first) = values.iter().map(|it| it.0).min().filter(|it| *it >= start) else { continue };
            if !values.iter().all(|it| in_body.contains(&it.0) || elsewhere.iter().any(|block| block.contains(&it.0)))
                || (subject.scope.index == 0 && subject.project.is_builtin(name))
            {
                continue;
            }
            let binding = body
                .iter()
                .rposition(|it| numbers(code, std::slice::from_ref(it)).is_some_and(|it| *it.start() <= first))?;
            let Some(range) = subject.variable_in(subject.site(statement.site).range, name) else { continue };
            let is_after = !subject.site(attempt.site).range.contains_range(range);
            let likelihood = match handler {
                Some((clause, pattern)) if is_optional_import(subject, clause, pattern) => Likelihood::Remote,
                Some(_) if !in_body.contains(&first) => Likelihood::Real,
                Some((_, pattern)) => fails_by(subject, attempt, pattern, binding, is_after),
                None if subject.variable_in(subject.site(body[binding].site).range, name).is_none() => Likelihood::None,
                None if in_body.contains(&first) => passes_by(subject, attempt, binding),
                None => Likelihood::None,
            };
            if likelihood == Likelihood::None {
                continue;
            }
            let (name, error) = (&subject.text[range], error_name(subject));
            let (when, what) = match handler {
                Some(_) if is_after => ("after the handler has run", "handler"),
                Some(_) => ("if the `try` fails before binding it", "handler"),
                None => ("if the `try` fails before binding it", "clause"),
            };
            let message = format!("`{name}` has no value {when}, so this raises `{error}`");
            let diagnostic = Diagnostic::new(Code::UnboundAfterHandler, range, message)
                .with_related(subject.span(anchor), format!("this {what} can run before `{name}` is bound"));
            return Some(diagnostic.hint_if(likelihood == Likelihood::Remote));
        }
        if may_leave(subject, statement, whole) {
            break;
        }
    }
    None
}

/// The lowest and the highest number of an expression in a block.
fn numbers(code: &crate::python::index::Code, block: &[Statement]) -> Option<RangeInclusive<u32>> {
    let all = walk::in_block(code, block);
    Some(all.iter().map(|it| it.0).min()?..=all.iter().map(|it| it.0).max()?)
}

/// That a `try` fails before it has bound a name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    None,
    /// The author may well know that it does not.
    Remote,
    Real,
}

/// A function that passes over a failed import in silence has mostly checked for the package elsewhere.
fn is_optional_import(subject: &Subject<'_>, clause: &ExceptClause, pattern: &Pattern) -> bool {
    subject.scope.index > 0
        && subject.block_source(&clause.suite.body) == "pass"
        && pattern.classes.iter().any(|it| matches!(subject.full_name(it.0), "ImportError" | "ModuleNotFoundError"))
}

/// The statements that run before the one at `position` has bound its name, and the others.
fn split(body: &[Statement], position: usize) -> (&[Statement], &[Statement]) {
    // A compound statement may bind the name at its start, and fail later.
    body.split_at(position + usize::from(body[position].blocks().is_empty()))
}

fn is_risky(subject: &Subject<'_>, block: &[Statement]) -> bool {
    walk::in_block(subject.code, block).into_iter().any(|id| match subject.code.expr(id) {
        Expr::Call { .. } => !subject.called_name(id).is_some_and(is_reporting),
        other => matches!(other, Expr::Subscript { .. } | Expr::Attribute { .. } | Expr::Import(_) | Expr::Await(..)),
    }) || walk::any_statement(block, |it| matches!(it.kind, StatementKind::Raise { .. }))
}

/// Whether the handler can run before the statement at `position` has bound its name.
fn fails_by(
    subject: &Subject<'_>,
    attempt: &Attempt<'_>,
    pattern: &Pattern,
    position: usize,
    is_used_after: bool,
) -> Likelihood {
    let (early, late) = split(&attempt.statement.body, position);
    if !is_risky(subject, early) {
        return Likelihood::None;
    }
    let is_catch_all = subject.is_catch_all(pattern);
    let names_built_ins = pattern.classes.iter().all(|it| subject.is_built_in(it.0) && !subject.is_root(it.0));
    // A handler of its own may be there for an `assert` or an operator.
    let is_operator = |id: ExprId| matches!(subject.code.expr(id), Expr::Binary { .. } | Expr::Compare { .. });
    let may_be_for_late = is_risky(subject, late)
        || walk::any_statement(late, |it| matches!(it.kind, StatementKind::Loop(_)))
        || (names_built_ins
            && (walk::any_statement(late, |it| matches!(it.kind, StatementKind::Assert { .. }))
                || walk::in_block(subject.code, late).into_iter().any(is_operator)));
    if !may_be_for_late {
        return Likelihood::Real;
    }
    let Some(probe) = subject.covered(attempt, Reach::Near) else { return Likelihood::None };
    likeliest(subject, &probe, early, |signal, is_from_helper| match signal.kind {
        EscapeKind::Raise if !subject.takes(pattern, signal) => Likelihood::None,
        EscapeKind::Raise if is_catch_all && is_lookup(subject, signal) => Likelihood::Remote,
        // A helper of the project can raise a built-in class for many reasons that its caller rules out.
        EscapeKind::Raise if names_built_ins && is_from_helper && !is_os_error(subject, signal) => Likelihood::Remote,
        EscapeKind::Raise => Likelihood::Real,
        EscapeKind::Unknown | EscapeKind::Parameter if is_catch_all && is_used_after => Likelihood::Real,
        _ => Likelihood::None,
    })
}

/// Whether an exception can get to `finally` before the statement at `position` has bound its name.
fn passes_by(subject: &Subject<'_>, attempt: &Attempt<'_>, position: usize) -> Likelihood {
    // Other built-in classes mostly report a misuse, which the author can rule out.
    let is_from_outside = |signal| {
        is_os_error(subject, signal) || subject.project.raised(signal).is_some_and(|it| !subject.is_built_in(it.class))
    };
    let (early, _) = split(&attempt.statement.body, position);
    let probe = (!subject.working_calls(early).is_empty()).then(|| subject.covered(attempt, Reach::Near)).flatten();
    probe.map_or(Likelihood::None, |probe| {
        likeliest(subject, &probe, early, |signal, _| match signal.kind {
            EscapeKind::Raise if is_from_outside(signal) => Likelihood::Real,
            EscapeKind::Raise | EscapeKind::Unknown | EscapeKind::Parameter => Likelihood::Remote,
            _ => Likelihood::None,
        })
    })
}

fn is_os_error(subject: &Subject<'_>, signal: Signal) -> bool {
    let mut ancestors = subject.project.raised(signal).into_iter().flat_map(|it| subject.ancestors(it.class));
    ancestors.any(|it| subject.full_name(it) == "OSError")
}

/// Most lookups are of what is known to be there.
fn is_lookup(subject: &Subject<'_>, signal: Signal) -> bool {
    subject.project.raised(signal).is_some_and(|it| match subject.full_name(it.class) {
        "KeyError" | "IndexError" => signal.implicit,
        name => name == "AttributeError",
    })
}

/// The highest rating of what is shown as leaving the `early` statements of a probe. `rate` is also told whether it
/// comes out of a function of the project.
fn likeliest(
    subject: &Subject<'_>,
    probe: &Probe<'_>,
    early: &[Statement],
    rate: impl Fn(Signal, bool) -> Likelihood,
) -> Likelihood {
    let limit = early.last().map(|it| subject.site(it.site).range.end());
    let sources = probe.solved.sources(probe.node, &probe.signals().filter(|it| it.is_shown()));
    let is_early =
        |node| probe.solved.standing(node).home.is_some_and(|it| Some(subject.site(it.mark).range.end()) <= limit);
    let is_helper = |node| matches!(probe.solved.flow(node), Flow::Call(call) if subject.project.is_project(subject.project.context_of(call.target).scope));
    let early = sources.iter().filter(|it| is_early(it.0));
    early
        .flat_map(|(node, signals)| signals.iter().map(|it| rate(*it, is_helper(*node))))
        .max()
        .unwrap_or(Likelihood::None)
}

/// Whether control may stop at a statement: `if failed: return`, or in the handler `self.fail(…)`.
fn may_leave(subject: &Subject<'_>, statement: &Statement, handler: TextRange) -> bool {
    let is_outside = !handler.contains_range(subject.site(statement.site).range);
    walk::any_statement(std::slice::from_ref(statement), |it| match &it.kind {
        StatementKind::Simple(effects)
            if subject.site(it.site).kind == SiteKind::Statement(ConstructKind::Expression) =>
        {
            let name = effects.first().and_then(|it| subject.called_name(*it)).unwrap_or_default();
            let source = subject.source(it.site).to_lowercase();
            // `parser.error(…)` exits, and so do the `error` and `critical` of some loggers of their own kind.
            let is_logger = || source.split('(').next().is_some_and(|it| it.contains("log"));
            let only_reports =
                is_reporting(name) && (!matches!(name, "error" | "critical" | "exception") || is_logger());
            let is_routine = is_outside && it.site == statement.site;
            !(only_reports || is_routine || matches!(name, "append" | "sleep" | "rollback" | "close"))
        }
        StatementKind::Assert { .. } => true,
        // In a handler, a manager may raise the exception again.
        StatementKind::With { .. } => !is_outside,
        _ => walk::is_jump(it),
    })
}

/// A use of the handler's own variable after its end.
fn deleted(subject: &Subject<'_>, clause: &ExceptClause) -> Option<Diagnostic> {
    let (code, handler) = (subject.code, subject.site(clause.suite.site));
    let last = clause.suite.body.last()?;
    let heading =
        &subject.text[TextRange::new(handler.range.start(), subject.site(clause.suite.body[0].site).range.start())];
    if !has_word(heading, "as") || matches!(last.kind, StatementKind::Raise { .. } | StatementKind::Return(_)) {
        return None;
    }
    let is_it = |it: &ExprId| matches!(*code.expr(*it), Expr::Caught { handler, .. } if handler == clause.suite.site);
    let is_rebound = |values: &[ExprId], caught: ExprId| {
        values.iter().any(|it| it.0 > caught.0 && !matches!(code.expr(*it), Expr::Caught { .. }))
    };
    let mut first = None;
    walk::statements(&code.body, &mut |statement| {
        let range = subject.site(statement.site).range;
        if first.is_some() || range.start() < handler.range.end() {
            return;
        }
        first = walk::in_statement(code, statement, Parts::All).into_iter().find_map(|id| {
            let Expr::Local(name, definition) = *code.expr(id) else { return None };
            let values = walk::assigned(code, definition);
            let caught = values.iter().copied().find(is_it)?;
            subject.variable_in(range, name).filter(|_| !is_rebound(&values, caught))
        });
    });
    let range = first.filter(|_| {
        last.kind == StatementKind::Continue
            || last.kind == StatementKind::Break
            || !may_leave(subject, last, handler.range)
    })?;
    let (name, error) = (&subject.text[range], error_name(subject));
    let message = format!(
        "Python deletes `{name}` at the end of the handler, so this raises `{error}`; keep it under another name"
    );
    let diagnostic = Diagnostic::new(Code::UnboundAfterHandler, range, message);
    Some(diagnostic.with_related(subject.span(handler.anchor), format!("this handler binds `{name}`, and deletes it")))
}
