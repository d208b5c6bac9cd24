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
/// The same, of what a handler receives and again of what it lets out.
const HANDLER_LINES: usize = 3;
const PARAMETERS: usize = 8;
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
    let escapes = escapes.into_iter().map(|(_, escape)| escape).collect();
    let mut explanation = explanation(subject, escapes, reaches, EXPLAIN_LINES);
    if subject.kind == ConstructKind::Function {
        explanation.construct.decorated = classify::decorated(solved, *node, Some(&landings), usize::MAX);
    }
    explanation
}

pub(crate) fn hover(subject: &Subject<'_>) -> Explanation {
    let Subject { solved, node, .. } = subject;
    let (engine, file) = (solved.engine, subject.place.scope.file);
    let signals = solved.shown_signals(*node);
    let is_crowded = subject.kind == ConstructKind::Handler && !signals.is_empty();
    let lines = if is_crowded { HANDLER_LINES } else { HOVER_LINES };
    let (witnesses, omitted) = selection(solved, *node, &signals, lines);
    let landings = std::cell::LazyCell::new(|| engine.landings_at_hand(file));
    let mut reaches = Vec::new();
    for witness in &witnesses {
        let lands = landings.0.first(solved, *node, &[witness.signal], HOVER_LANDINGS);
        reaches.push(reach(subject, witness, Escape { lands, ..engine.escape(witness, HOVER_CALLS) }));
    }
    let unknown = solved.nearest_origins(*node, Signal::UNKNOWN, HOVER_UNKNOWNS);
    let unknown = unknown.iter().map(|witness| engine.escape(witness, HOVER_CALLS));
    let escapes = reaches.iter().map(|reach| reach.escape.clone()).chain(unknown).collect();
    let partial = reaches.iter().any(|reach| reach.leaves) && landings.1;
    Explanation { omitted, partial, ..explanation(subject, escapes, reaches, lines) }
}

/// One near witness for each of up to `count` names, the most telling first: what the construct raises itself, the
/// project's own classes, other explicit escapes, implicit ones, parameters.
pub(crate) fn glance(
    solved: &Solved<'_>,
    node: NodeId,
    signals: &SignalSet,
    count: usize,
    effort: &Effort,
) -> Vec<Witness> {
    let (mut chosen, mut names, program) = (Vec::new(), FxHashSet::default(), &solved.engine.program);
    let name = |signal: Signal| (signal.kind, program.signal_name(signal));
    let sources = solved.sources(node, &signals.filter(Signal::is_explicit)).into_iter();
    let direct = sources.filter(|(source, _)| !matches!(solved.flow(*source), Flow::Call(_)));
    let direct = SignalSet::union_of(&mut direct.map(|(_, share)| share).collect());
    let tiers: [&dyn Fn(Signal) -> bool; 5] = [
        &|it| !direct.levels_of(it).is_empty(),
        &|it| it.is_explicit() && program.is_own_exception(it),
        &Signal::is_explicit,
        &|it| it.implicit && it.kind < EscapeKind::Parameter,
        &|it| it.kind == EscapeKind::Parameter,
    ];
    for (is_shown, is_in_tier) in [true, false].into_iter().flat_map(|is_shown| tiers.map(|tier| (is_shown, tier))) {
        // Several signals can share a name, so one search may leave room.
        while let Some(room @ 1..) = count.checked_sub(chosen.len()) {
            let tier = signals.filter(|it| it.is_shown() == is_shown && is_in_tier(it) && !names.contains(&name(it)));
            let nearest =
                if tier.is_empty() { Vec::new() } else { solved.nearest_witnesses(node, &tier, room, effort) };
            if nearest.is_empty() {
                break;
            }
            chosen.extend(nearest.into_iter().filter(|witness| names.insert(name(witness.signal))));
        }
    }
    chosen
}

/// Up to `lines` known escapes, then some parameters, which share a line. Also the names of the other known ones.
fn selection(solved: &Solved<'_>, node: NodeId, signals: &SignalSet, lines: usize) -> (Vec<Witness>, Vec<String>) {
    let (known, effort) = (signals.filter(|signal| signal.kind < EscapeKind::Parameter), Effort::default());
    let mut witnesses = glance(solved, node, &known, lines, &effort);
    let shown: Vec<String> = witnesses.iter().map(|witness| solved.engine.escape_name(witness)).collect();
    let parameters = signals.filter(|signal| signal.kind == EscapeKind::Parameter);
    witnesses.extend(glance(solved, node, &parameters, PARAMETERS, &effort));
    (witnesses, solved.engine.names(&known).into_iter().filter(|name| !shown.contains(name)).collect())
}

fn explanation(subject: &Subject<'_>, escapes: Vec<Escape>, reaches: Vec<Reach>, lines: usize) -> Explanation {
    let Subject { solved, node, kind, place, mark, .. } = subject;
    let engine = solved.engine;
    let unknown = escapes.iter().filter(|escape| escape.kind == EscapeKind::Unknown);
    let (mut receives, mut receives_omitted) = (Vec::new(), Vec::new());
    for catch in subject.catches() {
        let (guarded, received) = (solved.guarded(catch), solved.received(catch));
        let (mut witnesses, omitted) = match *received.filter(|signal| !signal.is_unknown()) {
            [only] => (solved.nearest_origins(guarded, only, lines), Vec::new()),
            _ => selection(solved, guarded, &received, lines),
        };
        if !received.of_kind(EscapeKind::Unknown).is_empty() {
            witnesses.extend(solved.nearest_origins(guarded, Signal::UNKNOWN, HOVER_UNKNOWNS));
        }
        receives.extend(witnesses.iter().map(|witness| engine.escape(witness, HOVER_CALLS)));
        receives_omitted.extend(omitted);
    }
    // A handler with several heads can get one escape at each.
    let mut seen = FxHashSet::default();
    receives.retain(|escape| seen.insert((escape.name.clone(), escape.origin)));
    Explanation {
        span: Span { file: place.scope.file, range: subject.word },
        unknown: unknown.map(|escape| Step { span: escape.origin, name: escape.name.clone() }).collect(),
        construct: classify::construct(solved, *node, *kind, mark, escapes),
        reaches,
        omitted: Vec::new(),
        receives,
        receives_omitted,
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
    matches!(kind, Conditional | Loop | Try | Handler | Finally | Match | With | Letcc)
        || matches!(kind, VarBlock | ProcBlock | EscBlock | ProcBody | EscBody)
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
