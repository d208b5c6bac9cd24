//! The hover, and `explain`: a verdict, and for each escape where it starts, what it aborts and where it lands.

use rustc_hash::FxHashSet;

use crate::classify;
use crate::cursor::Subject;
use crate::engine::{Effort, SignalSet, Solved, Witness};
use crate::flow::{Flow, NodeId, Signal};
use crate::report::{Aborted, ConstructKind, Escape, EscapeKind, Explanation, Reach, Step};
use crate::source::Span;

/// What fits in a glance.
const HOVER_LINES: usize = 5;
const HOVER_LANDINGS: usize = 3;
const HOVER_UNKNOWNS: usize = 3;
const HOVER_CALLS: usize = 50;
/// With more escapes than this, `explain` shows one origin of each name.
const EXPLAIN_LINES: usize = 12;

pub(crate) fn explain(subject: &Subject<'_>) -> Explanation {
    let Subject { solved, node, .. } = subject;
    let landings = solved.engine.landings(subject.place.scope.file);
    let witnesses = solved.witnesses(&[*node]).concat();
    let escapes = classify::escapes(solved, *node, witnesses, Some(&landings), usize::MAX);
    let mut known: Vec<_> = escapes.iter().filter(|(_, escape)| escape.kind != EscapeKind::Unknown).collect();
    if known.len() > EXPLAIN_LINES {
        let mut seen = FxHashSet::default();
        known.retain(|(_, escape)| seen.insert((escape.kind, &escape.name)));
    }
    let reaches = known.into_iter().map(|(witness, escape)| reach(subject, witness, escape.clone())).collect();
    explanation(subject, escapes.into_iter().map(|(_, escape)| escape).collect(), reaches, EXPLAIN_LINES)
}

pub(crate) fn hover(subject: &Subject<'_>) -> Explanation {
    let Subject { solved, node, .. } = subject;
    let (engine, file) = (solved.engine, subject.place.scope.file);
    let signals = solved.shown_signals(*node);
    let witnesses = glance(solved, *node, &signals, HOVER_LINES, &Effort::default());
    let landings = std::cell::LazyCell::new(|| engine.landings_at_hand(file));
    let mut reaches = Vec::new();
    for witness in &witnesses {
        let lands = landings.0.first(solved, *node, &[witness.signal], HOVER_LANDINGS);
        reaches.push(reach(subject, witness, Escape { lands, ..engine.escape(witness, HOVER_CALLS) }));
    }
    let unknown = solved.nearest_origins(*node, Signal::UNKNOWN, HOVER_UNKNOWNS);
    let unknown = unknown.iter().map(|witness| engine.escape(witness, HOVER_CALLS));
    let escapes = reaches.iter().map(|reach| reach.escape.clone()).chain(unknown).collect();
    let mut omitted = engine.names(&signals.filter(|signal| signal.kind != EscapeKind::Unknown));
    omitted.retain(|name| reaches.iter().all(|reach| reach.escape.name != *name));
    let partial = reaches.iter().any(|reach| reach.leaves) && landings.1;
    Explanation { omitted, partial, ..explanation(subject, escapes, reaches, HOVER_LINES) }
}

/// One near witness for each of up to `count` names: explicit escapes, then implicit ones, then parameters.
pub(crate) fn glance(
    solved: &Solved<'_>,
    node: NodeId,
    signals: &SignalSet,
    count: usize,
    effort: &Effort,
) -> Vec<Witness> {
    let (mut chosen, mut names) = (Vec::new(), FxHashSet::default());
    let name = |signal: Signal| (signal.kind, solved.engine.program.signal_name(signal));
    let tiers: [fn(Signal) -> bool; 3] = [
        Signal::is_explicit,
        |it| it.implicit && it.kind < EscapeKind::Parameter,
        |it| it.kind == EscapeKind::Parameter,
    ];
    for is_in_tier in tiers {
        if chosen.len() < count {
            let tier = signals.filter(|signal| is_in_tier(signal) && !names.contains(&name(signal)));
            let nearest = solved.nearest_witnesses(node, &tier, count - chosen.len(), effort);
            chosen.extend(nearest.into_iter().filter(|witness| names.insert(name(witness.signal))));
        }
    }
    chosen
}

fn explanation(subject: &Subject<'_>, escapes: Vec<Escape>, reaches: Vec<Reach>, lines: usize) -> Explanation {
    let Subject { solved, node, kind, place, mark, .. } = subject;
    let engine = solved.engine;
    let unknown = escapes.iter().filter(|escape| escape.kind == EscapeKind::Unknown);
    let mut receives = Vec::new();
    for catch in subject.catches() {
        let (guarded, received) = (solved.guarded(catch), solved.received(catch));
        let mut witnesses = match *received {
            [only] => solved.nearest_origins(guarded, only, lines),
            _ => glance(solved, guarded, &received, lines, &Effort::default()),
        };
        if witnesses.len() < lines && received.len() > 1 && received.contains(Signal::UNKNOWN) {
            witnesses.extend(solved.nearest_origins(guarded, Signal::UNKNOWN, 1));
        }
        receives.extend(witnesses.iter().map(|witness| engine.escape(witness, HOVER_CALLS)));
    }
    receives.truncate(lines);
    Explanation {
        span: Span { file: place.scope.file, range: subject.word },
        unknown: unknown.map(|escape| Step { span: escape.origin, name: escape.name.clone() }).collect(),
        construct: classify::construct(solved, *node, *kind, mark, escapes),
        reaches,
        omitted: Vec::new(),
        receives,
        notes: subject.topic.clone().unwrap_or_else(|| engine.program.notes(*place)),
        partial: false,
    }
}

fn reach(subject: &Subject<'_>, witness: &Witness, escape: Escape) -> Reach {
    let solved = &subject.solved;
    // From where it starts in this body, unless a re-raise lies between there and the construct.
    let is_direct = left_by(solved, witness.source(), witness.signal).any(|node| node == subject.node);
    let start = if is_direct { witness.source() } else { subject.node };
    let aborts = aborted(subject, left_by(solved, start, witness.signal));
    Reach { escape, aborts, leaves: solved.journey(subject.node, witness.signal).leaves }
}

fn is_compound(kind: ConstructKind) -> bool {
    use ConstructKind::*;
    matches!(kind, Conditional | Loop | Try | Handler | Match | With | VarBlock | ProcBlock | EscBlock | EscBody)
}

/// The compound constructs among some nodes, other than the subject.
pub(crate) fn aborted(subject: &Subject<'_>, nodes: impl Iterator<Item = NodeId>) -> Vec<Aborted> {
    let solved = &subject.solved;
    let construct = |node| {
        let place =
            solved.own_place(node).filter(|&place| place != subject.place && solved.node_at(place) == Some(node))?;
        let site = solved.engine.site(place);
        Some(Aborted {
            kind: site.mark.kind.filter(|&kind| is_compound(kind))?,
            name: site.mark.name.clone(),
            span: site.anchor(),
        })
    };
    nodes.filter_map(construct).collect()
}

/// A node and its ancestors, up to the one that surely stops the signal.
pub(crate) fn left_by(solved: &Solved<'_>, node: NodeId, signal: Signal) -> impl Iterator<Item = NodeId> {
    std::iter::successors(Some(node), move |&child| {
        let parent = solved.standing(child).parent?;
        let is_stopped = match solved.flow(parent) {
            Flow::Try(attempt) => (attempt.body == child || attempt.reentrant) && solved.is_taken(parent, signal),
            Flow::Finally { body, cleanup } => *body == child && !solved.outcome(*cleanup).completes,
            _ => false,
        };
        (!is_stopped).then_some(parent)
    })
}
