//! `jump-out-of-finally`: a `return`, `break` or `continue` that leaves a `finally` clause discards the exception in flight.
//!
//! Bad: `finally: return result`. Good: the same `return` after the `try` statement.

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solved;
use crate::flow::{Flow, Place, ScopeId};
use crate::python::Project;
use crate::python::index::TryStatement;
use crate::report::EscapeKind;
use crate::source::Span;

pub(super) fn check(
    project: &Project,
    solved: &Solved<'_>,
    scope: ScopeId,
    statement: &TryStatement,
    found: &mut Vec<Diagnostic>,
) {
    let Some(cleanup) = &statement.cleanup else { return };
    let jumps = statement.leaving_jumps();
    if jumps.is_empty() {
        return;
    }
    let clause = solved.node_at(Place { scope, mark: cleanup.site });
    let covered = solved.nodes().rev().find_map(|node| match *solved.flow(node) {
        Flow::Finally { body, cleanup } if Some(cleanup) == clause => Some(body),
        _ => None,
    });
    let in_flight = covered.map(|body| solved.outcome(body).signals.filter(|it| it.kind == EscapeKind::Raise));
    let lost = match in_flight.filter(|signals| !signals.is_empty()) {
        Some(signals) => format!("any exception in flight, such as {}", solved.engine.listing(&signals)),
        None => "any exception in flight".to_owned(),
    };
    let (sites, text) = (&project.scope(scope).sites, &project.sources.get(scope.file).text);
    for keyword in jumps.into_iter().map(|jump| sites[jump as usize].anchor) {
        let message = format!("this `{}` leaves a `finally` clause and discards {lost}", &text[keyword]);
        let clause = Span { file: scope.file, range: sites[cleanup.site as usize].anchor };
        found.push(Diagnostic::new(Code::JumpOutOfFinally, keyword, message).with_related(clause, "the clause"));
    }
}
