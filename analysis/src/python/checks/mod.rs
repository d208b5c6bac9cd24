//! Python's own diagnostics, and what the shared ones need to know.

mod deferred_raise;
mod deliberate_stop;
mod handler_attribute;
mod handler_classes;
mod incomplete_handler;
mod jump_out_of_finally;
mod mismatched_handler;
mod ruled_out;
mod skipped_cleanup;
mod stale_raises;
mod stop_iteration_leak;
mod subject;
mod swallowed_raise;
mod unbound_after_handler;
mod undocumented_raise;
mod ungrouped_handler;
mod unraised_exception;
mod walk;

use jumpscope_syntax::TextRange;
use rustc_hash::FxHashSet;

use self::subject::{Attempt, Subject};
pub(crate) use self::undocumented_raise::documented_names;
use super::Project;
use super::index::{Block, ExceptClause, Statement, StatementKind, TryStatement};
use super::lower::Pattern;
use crate::checks::handlers::IDLE;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Engine, Solved};
use crate::flow::ScopeId;
use crate::source::FileId;

pub(super) fn without_solver(project: &Project, file: FileId) -> Vec<Diagnostic> {
    let module = project.module(file);
    let mut found = module.diagnostics.clone();
    for scope in project.0.scopes(file) {
        for_each_try(&project.scope(scope).code.body, &mut |it| handler_classes::check(project, scope, it, &mut found));
    }
    found
}

pub(super) fn with_solver(project: &Project, solved: &Solved<'_>, wanted: &dyn Fn(Code) -> bool) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let Some(scope) = solved.body.scope else { return found };
    let body = &project.scope(scope).code.body;
    if wanted(Code::JumpOutOfFinally) {
        for_each_try(body, &mut |it| jump_out_of_finally::check(project, solved, scope, it, &mut found));
    }
    if wanted(Code::UndocumentedRaise) {
        found.extend(undocumented_raise::check(project, solved, scope));
    }
    found
}

type ScopeRule = fn(&Subject<'_>, &mut Vec<Diagnostic>);
type HandlerRule = fn(&Subject<'_>, &Attempt<'_>, &mut Vec<Diagnostic>);

const SCOPE_RULES: &[(Code, ScopeRule)] = &[
    (Code::DeferredRaise, deferred_raise::check_decorators),
    (Code::StopIterationLeak, stop_iteration_leak::check),
    (Code::UnraisedException, unraised_exception::check),
    (Code::SkippedCleanup, skipped_cleanup::check),
    (Code::StaleRaises, stale_raises::check),
];

/// Of those that say why a handler gets nothing, the first is reported.
const HANDLER_RULES: &[(Code, HandlerRule)] = &[
    (Code::DeferredRaise, deferred_raise::check),
    (Code::UngroupedHandler, ungrouped_handler::check),
    (Code::MismatchedHandler, mismatched_handler::check),
    (Code::DeadHandler, ruled_out::check),
    (Code::SwallowedRaise, swallowed_raise::check),
    (Code::InvalidHandler, handler_attribute::check),
    (Code::IncompleteHandler, incomplete_handler::check),
];

/// Each of these rules tests the text and the handler's classes first, and asks the solver only on a suspicion.
pub(super) fn with_probes(
    project: &Project,
    engine: &Engine,
    file: FileId,
    wanted: &dyn Fn(Code) -> bool,
) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let scope_rules: Vec<_> = SCOPE_RULES.iter().filter(|(code, _)| wanted(*code)).collect();
    for scope in project.0.scopes(file).filter(|it| project.scope(*it).code.damage.is_none()) {
        let subject = Subject::new(project, engine, scope);
        scope_rules.iter().for_each(|(_, rule)| rule(&subject, &mut found));
        check_handlers(&subject, &subject.code.body, wanted, &mut found);
    }
    found
}

fn check_handlers<'a>(
    subject: &Subject<'a>,
    block: &'a Block,
    wanted: &dyn Fn(Code) -> bool,
    found: &mut Vec<Diagnostic>,
) {
    for (at, statement) in block.iter().enumerate() {
        if let StatementKind::Try(it) = &statement.kind {
            check_attempt(subject, &subject.attempt(statement.site, it), &block[at + 1..], wanted, found);
        }
        if let StatementKind::Loop(it) = &statement.kind
            && wanted(Code::UnboundAfterHandler)
        {
            unbound_after_handler::check_retries(subject, it, &block[at + 1..], found);
        }
        statement.blocks().into_iter().for_each(|inner| check_handlers(subject, inner, wanted, found));
    }
}

fn check_attempt(
    subject: &Subject<'_>,
    attempt: &Attempt<'_>,
    rest: &[Statement],
    wanted: &dyn Fn(Code) -> bool,
    found: &mut Vec<Diagnostic>,
) {
    let mut mine = Vec::new();
    let rules = HANDLER_RULES.iter().filter(|(code, _)| wanted(*code) && !attempt.handlers.is_empty());
    rules.for_each(|(_, rule)| rule(subject, attempt, &mut mine));
    let mut explained = FxHashSet::default();
    mine.retain(|it| !IDLE.contains(&it.code) || explained.insert(it.range));
    for diagnostic in mine.iter_mut().filter(|it| it.code == Code::DeferredRaise && wanted(Code::DeadHandler)) {
        // The shared rule hesitates at a hook of an unknown value, as in `range(length)`. With the cause known, it is dead.
        let is_dead = |(clause, pattern): &(&ExceptClause, Pattern)| {
            subject.site(clause.suite.site).anchor == diagnostic.range && !pattern.is_native(subject.project)
        };
        if attempt.handlers.iter().any(is_dead) {
            diagnostic.code = Code::DeadHandler;
        }
    }
    found.append(&mut mine);
    if wanted(Code::UnboundAfterHandler) {
        unbound_after_handler::check(subject, attempt, rest, found);
    }
}

pub(super) fn is_dead_on_purpose(project: &Project, engine: &Engine, scope: ScopeId, dead: TextRange) -> bool {
    deliberate_stop::is_deliberate(&Subject::new(project, engine, scope), dead)
}

fn for_each_try(block: &Block, visit: &mut impl FnMut(&TryStatement)) {
    for statement in block {
        if let StatementKind::Try(it) = &statement.kind {
            visit(it);
        }
        statement.blocks().into_iter().for_each(|inner| for_each_try(inner, visit));
    }
}
