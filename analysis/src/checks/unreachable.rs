//! `unreachable-code`: a step that follows something that never completes.

use jumpscope_syntax::TextRange;
use rustc_hash::FxHashSet;

use super::{BROKEN, Check};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solved;
use crate::flow::{Flow, NodeId};
use crate::program::Role;

pub(super) fn check(check: &Check<'_>, solved: &Solved<'_>, found: &mut Vec<Diagnostic>) {
    // For each node that never completes: the innermost step that is to blame.
    let mut causes: Vec<NodeId> = solved.nodes().collect();
    let (mut reported, mut searched) = (FxHashSet::default(), FxHashSet::default());
    let reached = std::cell::LazyCell::new(|| {
        let reached = solved.nodes().filter(|&node| solved.standing(node).reached);
        reached.filter_map(|node| solved.own_place(node)).collect::<FxHashSet<_>>()
    });
    for node in solved.nodes().filter(|&node| !solved.outcome(node).completes) {
        let steps = match solved.flow(node) {
            Flow::Sequence(steps) => &steps[..],
            Flow::Try(attempt) if !solved.outcome(attempt.body).completes && has_idle_jump_targets(solved, node) => {
                std::slice::from_ref(&attempt.body)
            }
            _ => continue,
        };
        let Some(stop) = steps.iter().position(|&step| !solved.outcome(step).completes) else { continue };
        let cause = causes[steps[stop].index()];
        causes[node.index()] = cause;
        if stop + 1 == steps.len() || !solved.standing(node).reached || reported.contains(&cause) {
            continue;
        }
        let mut pending: Vec<NodeId> = steps[stop + 1..].iter().rev().copied().collect();
        let mut range: Option<TextRange> = None;
        while let Some(follower) = pending.pop() {
            match solved.own_place(follower) {
                _ if !searched.insert(follower) => {}
                // Code that was lowered twice is dead only if both copies are.
                Some(place) if reached.contains(&place) => {}
                Some(place) => {
                    let mark = check.engine.program.mark(place);
                    if mark.role == Role::Step {
                        range = Some(range.map_or(mark.range, |range| range.cover(mark.range)));
                    }
                }
                None => {
                    let first = pending.len();
                    solved.children(follower, |child, _| pending.push(child));
                    pending[first..].reverse();
                }
            }
        }
        let (Some(range), Some(home)) = (range, solved.standing(cause).home) else { continue };
        reported.insert(cause);
        let culprit = check.engine.site(home);
        if !check.is_explained(culprit.mark.range.cover(TextRange::empty(range.start())), BROKEN) {
            let reason = match (solved.flow(cause), &culprit.mark.name) {
                (Flow::Call(_), Some(name)) => format!("`{name}` never returns"),
                (Flow::Escape(_) | Flow::Reraise { .. } | Flow::Convert { .. }, _) => {
                    "control always leaves here".to_owned()
                }
                _ => "this never completes".to_owned(),
            };
            let is_meant = check.engine.program.is_dead_on_purpose(check.engine, home.scope, range);
            let diagnostic =
                Diagnostic::new(Code::UnreachableCode, range, "this code is never reached").hint_if(is_meant);
            found.push(diagnostic.with_related(culprit.origin(), reason));
        }
    }
}

/// Whether a `Try` stands for a block or a loop to which nothing jumps, and so adds no cause of its own.
fn has_idle_jump_targets(solved: &Solved<'_>, node: NodeId) -> bool {
    matches!(solved.flow(node), Flow::Try(attempt) if attempt.handlers.iter().all(|it| !solved.outcome(it.catch).completes))
}
