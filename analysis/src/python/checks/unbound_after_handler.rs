//! `unbound-after-handler`: control gets from a handler to a use of a name that has no value.
//!
//! Bad: `try: reply = get()`, `except OSError: log(…)`, and then `reply.text`. Good: the handler returns, or binds `reply`.
//! Bad: `except OSError as error:`, and `error` after the clause, at whose end Python deletes it.

use std::ops::RangeInclusive;

use jumpscope_syntax::TextRange;

use super::subject::{Attempt, Subject, has_word, is_reporting};
use super::walk::{self, Parts};
use crate::diagnostic::{Code, Diagnostic};
use crate::python::index::*;
use crate::python::lower::{Pattern, Reach};
use crate::report::ConstructKind;

/// `rest` is what follows the `try` statement in its block.
pub(super) fn check(subject: &Subject<'_>, attempt: &Attempt<'_>, rest: &[Statement], found: &mut Vec<Diagnostic>) {
    let kind = subject.project.scope(subject.scope).kind;
    if kind == ScopeKind::Class || !subject.code.star_imports.is_empty() {
        return;
    }
    let mut mine = Vec::<Diagnostic>::new();
    for (clause, pattern) in &attempt.handlers {
        for diagnostic in
            [not_yet_bound(subject, attempt, clause, pattern, rest), deleted(subject, clause)].into_iter().flatten()
        {
            mine.extend(mine.iter().all(|it| it.range != diagnostic.range).then_some(diagnostic));
        }
    }
    let expects_it =
        || ["NameError", "UnboundLocalError", "locals", "globals"].iter().any(|it| has_word(subject.source(0), it));
    if !mine.is_empty() && !expects_it() {
        found.append(&mut mine);
    }
}

fn error_name(subject: &Subject<'_>) -> &'static str {
    if subject.project.scope(subject.scope).is_function() { "UnboundLocalError" } else { "NameError" }
}

fn not_yet_bound(
    subject: &Subject<'_>,
    attempt: &Attempt<'_>,
    clause: &ExceptClause,
    pattern: &Pattern,
    rest: &[Statement],
) -> Option<Diagnostic> {
    let (code, body) = (subject.code, &attempt.statement.body);
    // Expressions are numbered as the text goes, so a number tells which block assigned a value.
    let start = *numbers(code, body)?.start();
    let is_caught =
        |it: &Expr| matches!(it, Expr::Caught { handler, .. } if *handler == attempt.handlers[0].0.suite.site);
    let in_body = start..start + code.exprs[start as usize..].iter().position(is_caught)? as u32;
    let in_else = attempt.statement.otherwise.as_ref().and_then(|it| numbers(code, &it.body));
    let others = attempt.handlers.iter().filter(|(it, _)| it.suite.site != clause.suite.site);
    let elsewhere: Vec<_> = others.filter_map(|(it, _)| numbers(code, &it.suite.body)).chain(in_else).collect();
    let cleanup = attempt.statement.cleanup.iter().flat_map(|it| &it.body);
    for statement in clause.suite.body.iter().chain(cleanup).chain(rest) {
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
            if in_body.contains(&first) && !fails_by(subject, attempt, pattern, binding) {
                continue;
            }
            let (name, error) = (&subject.text[range], error_name(subject));
            let message = format!("`{name}` has no value when the handler has run, so this raises `{error}`");
            let handler = subject.span(subject.site(clause.suite.site).anchor);
            let diagnostic = Diagnostic::new(Code::UnboundAfterHandler, range, message);
            return Some(diagnostic.with_related(handler, format!("this handler can run before `{name}` is bound")));
        }
        if may_leave(subject, statement, subject.site(clause.suite.site).range) {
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

/// Whether the handler can run before the statement at `position` has bound its name.
fn fails_by(subject: &Subject<'_>, attempt: &Attempt<'_>, pattern: &Pattern, position: usize) -> bool {
    let (code, body) = (subject.code, &attempt.statement.body);
    let is_risky = |block: &[Statement]| {
        walk::in_block(code, block).into_iter().any(|id| match code.expr(id) {
            Expr::Call { .. } => !subject.called_name(id).is_some_and(is_reporting),
            other => {
                matches!(other, Expr::Subscript { .. } | Expr::Attribute { .. } | Expr::Import(_) | Expr::Await(..))
            }
        })
    };
    // A compound statement may bind the name at its start, and fail later.
    let end = position + usize::from(body[position].blocks().is_empty());
    let raises_later = walk::any_statement(&body[end..], |it| matches!(it.kind, StatementKind::Raise { .. }));
    if !is_risky(&body[..end]) {
        return false;
    } else if !is_risky(&body[end..]) && !raises_later {
        return true;
    }
    let Some(probe) = subject.covered(attempt, Reach::Near) else { return false };
    let taken = probe.signals().filter(|it| it.is_shown() && subject.takes(pattern, it));
    let limit = subject.site(body[end - 1].site).range.end();
    probe.solved.sources(probe.node, &taken).iter().any(|(source, _)| {
        probe.solved.standing(*source).home.is_some_and(|it| subject.site(it.mark).range.end() <= limit)
    })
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
