//! The hover, and `explain`: a verdict, and for each escape where it starts, what it aborts and where it lands.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::classify;
use crate::cursor::Subject;
use crate::engine::{LANDING_CAP, SignalSet, Solved, Witness, origin_cap};
use crate::flow::{Flow, NodeId, Signal};
use crate::ranking::{Ranked, Tier, common_bases};
use crate::report::{
    Aborted, ConstructKind, Detail, Escape, EscapeKind, EscapeName, Explanation, Overview, Reach, Step,
};
use crate::source::Span;

/// The lines of a hover for known escapes. A family takes one.
const HOVER_LINES: usize = 5;
/// The same, of what a handler receives and again of what it lets out.
const HANDLER_LINES: usize = 3;
/// The same on a screen.
const SCREEN_LINES: usize = 20;
const FAMILY_MEMBERS: usize = 20;
const PARAMETERS: usize = 8;
const HOVER_LANDINGS: usize = 3;
const HOVER_UNKNOWNS: usize = 3;
const HOVER_CALLS: usize = 50;

pub(crate) fn explain(subject: &Subject<'_>, detail: Detail) -> Explanation {
    let Subject { solved, node, kind, place, mark, .. } = subject;
    let (engine, signals) = (solved.engine, solved.leaving(*node));
    let lines = match detail {
        Detail::Hover if *kind == ConstructKind::Handler && !signals.is_empty() => HANDLER_LINES,
        Detail::Hover => HOVER_LINES,
        Detail::Shown | Detail::All => SCREEN_LINES,
    };
    // Whoever asks about an `assert` wants to know where it lands, incidental or not.
    let leaving = Selection::new(solved, *node, &signals, kind.is_escape(), detail, lines);
    let witnesses = leaving.witnesses(solved, *node);

    let landings = LazyCell::new(|| match detail {
        Detail::Hover => engine.landings_at_hand(place.scope.file),
        _ => {
            let wanted: SignalSet = witnesses.iter().map(|witness| witness.signal).collect();
            (engine.landings_above(solved, *node, place.scope, &wanted), false)
        }
    });
    let lands = |signals: &[Signal]| match detail {
        Detail::Hover | Detail::Shown if signals.iter().all(|signal| signal.is_unknown()) => Vec::new(),
        Detail::Hover => landings.0.nearest(solved, *node, signals, HOVER_LANDINGS),
        _ => landings.0.nearest(solved, *node, signals, LANDING_CAP),
    };
    let escapes = classify::escapes(engine, witnesses.clone(), &lands, max_calls(detail));
    let ordered = leaving.in_order(&escapes);
    let (unknown, known): (Vec<_>, Vec<_>) = ordered.into_iter().partition(|(witness, _)| witness.signal.is_unknown());
    let mut reaches: Vec<Reach> =
        known.iter().map(|(witness, escape)| reach(subject, witness, escape.clone())).collect();
    for (reach, (witness, _)) in reaches.iter_mut().zip(&known).filter(|(it, _)| it.leaves && !it.escape.incidental) {
        reach.endings = landings.0.endings(solved, *node, witness.signal);
    }
    let unknown = unknown.iter().map(|(_, it)| Step { span: it.origin, name: it.name.clone() }).collect();

    let escapes = escapes.into_iter().map(|(_, escape)| escape).collect();
    let mut construct = classify::construct(solved, *node, *kind, mark, escapes);
    let mut decorated = None;
    if let Some((outer, root)) = (*kind == ConstructKind::Function).then(|| solved.decorated(*node)).flatten() {
        decorated = Some(Selection::new(&outer, root, &outer.leaving(root), false, detail, lines).overview(&outer));
        construct.decorated = (detail == Detail::All).then(|| {
            let landings = engine.landings(place.scope.file);
            classify::all_escapes(&outer, root, Some(&landings), usize::MAX)
        });
    }
    let (received, receives, swallows) = received(subject, detail, lines);
    Explanation {
        span: Span { file: place.scope.file, range: subject.word },
        construct,
        leaving: leaving.overview(solved),
        partial: reaches.iter().any(|reach| reach.leaves) && landings.1,
        reaches,
        unknown,
        decorated,
        received,
        receives,
        swallows,
        notes: subject.topic.clone().unwrap_or_else(|| engine.program.notes(*place)),
    }
}

fn max_calls(detail: Detail) -> usize {
    if detail == Detail::Hover { HOVER_CALLS } else { usize::MAX }
}

/// What arrives at a handler, its witnesses, and whether the handler hides it all unseen.
fn received(subject: &Subject<'_>, detail: Detail, lines: usize) -> (Overview, Vec<Escape>, bool) {
    let (solved, catches) = (&subject.solved, subject.catches());
    let Some(&first) = catches.first() else { return Default::default() };
    let signals = SignalSet::union_of(&mut catches.iter().map(|&catch| solved.received(catch)).collect());
    let is_broad = subject.kind == ConstructKind::Handler
        && solved.engine.support(subject.place.scope.file).is_broad_handler(subject.mark.name.as_deref());
    // A handler that names a class shows that it matters here.
    let selection = Selection::new(solved, solved.guarded(first), &signals, !is_broad, detail, lines);
    let mut witnesses = Vec::new();
    for &catch in &catches {
        let (guarded, received) = (solved.guarded(catch), solved.received(catch));
        let mut found = match &selection.ranked[..selection.shown] {
            [only] | [only, Ranked { lead: Signal { kind: EscapeKind::Unknown, .. }, .. }]
                if detail == Detail::Hover && !only.lead.is_unknown() =>
            {
                let mut found = selection.unknown_witnesses(solved, guarded);
                found.extend(solved.witnesses(guarded, &selection.shown_levels(only), origin_cap));
                found
            }
            _ => selection.witnesses(solved, guarded),
        };
        witnesses.extend(found.extract_if(.., |witness| received.contains(witness.signal)));
    }
    let escapes = classify::escapes(solved.engine, witnesses, &|_| Vec::new(), max_calls(detail));
    let receives = selection.in_order(&escapes).into_iter().map(|(_, escape)| escape.clone()).collect();
    let outcome = solved.outcome(subject.node);
    let goes_on = outcome.completes || outcome.signals.first().is_some_and(|it| it.kind < EscapeKind::Raise);
    let mut exits = solved.exits(subject.node, &outcome.signals).into_iter();
    let passes_on = exits.any(|(exit, _)| matches!(solved.flow(exit), Flow::Reraise { .. } | Flow::Convert { .. }));
    (selection.overview(solved), receives, is_broad && goes_on && !passes_on)
}

/// Some escapes in the order in which they are told, and which of them get witnesses.
struct Selection {
    /// Those that are shown come first.
    ranked: Vec<Ranked>,
    shown: usize,
    /// For each that is shown, the base under which it stands.
    bases: Vec<Option<Signal>>,
    detail: Detail,
    lines: usize,
}

impl Selection {
    /// With `unfolds`, the incidental classes are shown if there are no others.
    fn new(
        solved: &Solved<'_>,
        node: NodeId,
        signals: &SignalSet,
        unfolds: bool,
        detail: Detail,
        lines: usize,
    ) -> Self {
        let mut ranked = solved.ranked(node, signals);
        let is_known = |it: &Ranked| it.rank.tier < Tier::Parameter;
        if unfolds && !ranked.iter().any(|it| is_known(it) && !it.rank.is_incidental) {
            ranked.iter_mut().filter(|it| is_known(it)).for_each(|it| it.rank.is_incidental = false);
            ranked.sort_by_key(|it| it.rank);
        }
        let shown = ranked.partition_point(|it| !it.rank.is_incidental);
        // While there is room, a construct's raises and the project's classes keep their lines, and so does a pair of relatives.
        let is_crowded = ranked[..shown].iter().filter(|it| is_known(it)).count() > HOVER_LINES;
        let may_join = |it: &Ranked| is_crowded || it.rank.tier > Tier::OwnClass;
        let joining = ranked[..shown].iter().map(|it| may_join(it).then_some(it.lead));
        let bases = common_bases(&solved.engine.program, joining, if is_crowded { 2 } else { 3 });
        Selection { ranked, shown, bases, detail, lines }
    }

    /// The shown escapes that there is room for, without the unknown.
    fn with_room(&self) -> Vec<Ranked> {
        let (mut lines, mut parameters, mut families) = (0, 0, FxHashMap::<Signal, usize>::default());
        let mut has_room = |(it, base): &(&Ranked, &Option<Signal>)| {
            let (count, room) = match (it.rank.tier, base) {
                (Tier::Unknown, _) => return false,
                (Tier::Parameter, _) => (&mut parameters, PARAMETERS),
                (_, Some(base)) if families.contains_key(base) => (families.entry(*base).or_default(), FAMILY_MEMBERS),
                (_, base) => {
                    families.extend(base.filter(|_| lines < self.lines).map(|base| (base, 1)));
                    (&mut lines, self.lines)
                }
            };
            *count += 1;
            *count <= room
        };
        self.ranked.iter().zip(&self.bases).filter(|it| has_room(it)).map(|(it, _)| it.clone()).collect()
    }

    /// All of its signals if it is shown though incidental.
    fn shown_levels(&self, ranked: &Ranked) -> SignalSet {
        ranked.signals.filter(|signal| signal.is_shown() || !ranked.lead.is_shown())
    }

    fn witnesses(&self, solved: &Solved<'_>, node: NodeId) -> Vec<Witness> {
        let search = |mut sets| solved.witnesses(node, &SignalSet::union_of(&mut sets), origin_cap);
        let known = match self.detail {
            Detail::All => return search(self.ranked.iter().map(|it| it.signals.clone()).collect()),
            Detail::Shown => search(self.with_room().iter().map(|it| self.shown_levels(it)).collect()),
            Detail::Hover => solved.best_witnesses(node, &self.with_room()),
        };
        [known, self.unknown_witnesses(solved, node)].concat()
    }

    fn unknown_witnesses(&self, solved: &Solved<'_>, node: NodeId) -> Vec<Witness> {
        let Some(unknown) = self.ranked[..self.shown].last().filter(|it| it.lead.is_unknown()) else {
            return Vec::new();
        };
        let count = if self.detail == Detail::Hover { HOVER_UNKNOWNS } else { origin_cap(unknown.lead) };
        let (mut found, mut seen) = (Vec::<Witness>::new(), FxHashSet::default());
        for &level in self.shown_levels(unknown).iter().rev() {
            if found.len() < count {
                let next = solved.witnesses(node, &SignalSet::one(level), |_| count).into_iter();
                found.extend(next.filter(|witness| seen.insert(witness.origin().anchor())));
            }
        }
        found.truncate(count);
        found
    }

    /// By rank, and within one rank the name with the best witness first.
    fn in_order<'a>(&self, escapes: &'a [(Witness, Escape)]) -> Vec<&'a (Witness, Escape)> {
        let names = self.ranked.iter().enumerate().flat_map(|(at, it)| it.signals.iter().map(move |&it| (it, at)));
        let names: FxHashMap<Signal, usize> = names.collect();
        let mut groups = vec![Vec::new(); self.ranked.len()];
        escapes.iter().for_each(|escape| groups[names[&escape.0.signal]].push(escape));
        for (group, ranked) in groups.iter_mut().zip(&self.ranked) {
            group
                .sort_by_key(|(it, _)| (!it.signal.is_shown(), it.signal.implicit != ranked.lead.implicit, it.merit()));
        }
        let mut groups: Vec<_> = groups.into_iter().zip(&self.ranked).collect();
        groups.sort_by_key(|(group, ranked)| (ranked.rank, group.first().map(|(witness, _)| witness.merit())));
        groups.into_iter().flat_map(|(group, _)| group).collect()
    }

    fn overview(&self, solved: &Solved<'_>) -> Overview {
        let program = &solved.engine.program;
        let mut overview = Overview::default();
        for (at, Ranked { name, lead, signals, .. }) in self.ranked.iter().enumerate() {
            if lead.is_unknown() {
                overview.has_unknown = lead.is_shown();
                overview.has_incidental_unknown = signals.iter().any(|signal| !signal.is_shown());
                continue;
            }
            // An incidental class is named with its module only where it has lines of its own.
            let is_spelled_out = lead.kind == EscapeKind::Raise && (at < self.shown || self.detail == Detail::All);
            let public_name = if is_spelled_out { program.public_name(*lead) } else { name.clone() };
            let base = self.bases.get(at).copied().flatten().map(|base| program.public_name(base));
            let list = if at < self.shown { &mut overview.shown } else { &mut overview.incidental };
            list.push(EscapeName { kind: lead.kind, name: name.clone(), public_name, base });
        }
        overview
    }
}

fn reach(subject: &Subject<'_>, witness: &Witness, escape: Escape) -> Reach {
    let solved = &subject.solved;
    // From where it starts in this body, unless a re-raise lies between there and the construct.
    let is_direct = left_by(solved, witness.source(), witness.signal).any(|node| node == subject.node);
    let start = if is_direct { witness.source() } else { subject.node };
    let aborts = aborted(subject, left_by(solved, start, witness.signal));
    Reach { escape, aborts, leaves: solved.journey(subject.node, witness.signal).leaves, endings: Vec::new() }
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
