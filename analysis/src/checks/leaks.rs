//! `potentially-aborted` and `uncaught-exception`: explicit escapes that leave a function, a block or the program.

use std::collections::BTreeMap;

use super::Check;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{SignalSet, Solved};
use crate::flow::{NodeId, ScopeId, Signal};
use crate::program::Role;
use crate::report::ConstructKind;

/// The related places of one diagnostic.
const RELATED: usize = 3;

pub(super) fn potentially_aborted(solved: &Solved<'_>, scope: ScopeId, found: &mut Vec<Diagnostic>) {
    use ConstructKind::*;
    let engine = solved.engine;
    let is_notable = |signal: Signal| signal.is_explicit() && signal.is_shown();
    let is_wanted = |kind| matches!(kind, Function | ProcBody | VarBlock | ProcBlock | EscBlock);
    for (place, kind, mark) in engine.constructs(scope, is_wanted) {
        let noun = match kind {
            Function => "function",
            ProcBody => "procedure",
            _ => "the block of",
        };
        let Some(node) = solved.node_at(place) else { continue };
        let signals = solved.outcome(node).signals.filter(is_notable);
        if signals.is_empty() {
            continue;
        }
        let subject = mark.name.map_or_else(|| format!("this {kind}"), |name| format!("{noun} `{name}`"));
        let message = format!("{subject} is potentially aborted by {}", engine.listing(&signals));
        let mut diagnostic = Diagnostic::new(Code::PotentiallyAborted, mark.anchor, message);
        for (exit, leaving) in solved.first_exits(node, &signals).take(RELATED) {
            if let Some(home) = solved.standing(exit).home {
                let message = format!("{} can leave from here", engine.listing(&leaving));
                diagnostic = diagnostic.with_related(engine.site(home).origin(), message);
            }
        }
        found.push(diagnostic);
    }
}

pub(super) fn uncaught(check: &Check<'_>, solved: &Solved<'_>, scope: ScopeId, found: &mut Vec<Diagnostic>) {
    let (engine, Some(root)) = (check.engine, solved.root()) else { return };
    let whole = match solved.mark(root).and_then(|mark| mark.name).filter(|_| scope.index > 0) {
        Some(name) => format!("the entry point `{name}`"),
        None => "the program".to_owned(),
    };
    let signals = solved.outcome(root).signals.filter(|signal| check.forbids(Code::UncaughtException, scope, signal));
    found.extend(on_statements(solved, root, &signals, Code::UncaughtException, |leaked| {
        format!("{} can leave {whole} uncaught", engine.listing(leaked))
    }));
}

/// One diagnostic on each statement through which some of `signals` leave a node, pointing to their origins.
pub(super) fn on_statements(
    solved: &Solved<'_>,
    node: NodeId,
    signals: &SignalSet,
    code: Code,
    message: impl Fn(&SignalSet) -> String,
) -> Vec<Diagnostic> {
    let engine = solved.engine;
    let mut statements = BTreeMap::<_, (SignalSet, Vec<_>)>::new();
    for (exit, leaked) in solved.exits(node, signals) {
        let Some(range) = statement_around(solved, exit) else { continue };
        let (all, exits) = statements.entry((range.start(), range.end())).or_default();
        *all = all.union(&leaked);
        exits.push((exit, leaked));
    }
    let report = |((start, end), (all, exits)): (_, (SignalSet, Vec<(NodeId, SignalSet)>))| {
        let mut diagnostic = Diagnostic::new(code, jumpscope_syntax::TextRange::new(start, end), message(&all));
        let near = exits.iter().take(RELATED).flat_map(|(exit, leaked)| {
            let ranked = solved.ranked(*exit, &leaked.filter(|signal| !signal.is_unknown()));
            solved.best_witnesses(*exit, &ranked[..ranked.len().min(RELATED)])
        });
        let mut witnesses: Vec<_> = near.collect();
        witnesses
            .sort_by(|a, b| a.merit().cmp(&b.merit()).then_with(|| engine.escape_name(a).cmp(&engine.escape_name(b))));
        for witness in witnesses.iter().take(RELATED) {
            let origin = witness.origin().origin();
            if Some(origin.file) != solved.body.scope.map(|scope| scope.file)
                || !diagnostic.range.contains_range(origin.range)
            {
                diagnostic = diagnostic.with_related(origin, format!("`{}` starts here", engine.escape_name(witness)));
            }
        }
        diagnostic
    };
    statements.into_iter().map(report).collect()
}

/// The simple statement that holds a node. In the head of a compound statement, the node's own text.
fn statement_around(solved: &Solved<'_>, node: NodeId) -> Option<jumpscope_syntax::TextRange> {
    use ConstructKind::*;
    let own = solved.engine.program.mark(solved.standing(node).home?);
    let statement = solved.ancestors(node).filter_map(|node| solved.mark(node)).find(|mark| mark.role == Role::Step);
    let is_simple =
        |kind| matches!(kind, Assignment | Expression | Call | Raise | Escape | Return | Assert | Import | Delete);
    Some(statement.filter(|mark| mark.kind.is_some_and(is_simple)).unwrap_or(own).range)
}
