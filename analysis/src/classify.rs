//! The verdict on every construct of a file, with witnesses and landing places.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::engine::{Engine, LANDING_CAP, Landings, SignalSet, Solved, Witness, origin_cap};
use crate::flow::{NodeId, Place, ScopeId, Signal};
use crate::program::Mark;
use crate::ranking::Ranked;
use crate::report::{Classification, Construct, ConstructKind, Escape, Verdict};
use crate::settings::ClassifyOptions;
use crate::source::{FileId, Span};

/// The calls listed of one witness. Without a limit, a chain of calls would give a report of its length squared.
const MAX_CALLS: usize = 50;

pub(crate) fn classify(engine: &Engine, file: FileId, options: ClassifyOptions) -> Classification {
    let landings = options.landings.then(|| engine.landings(file));
    classify_with(engine, file, options.kind, &|solved, nodes| {
        let of_node = |(&node, witnesses)| listed(solved, node, witnesses, landings.as_ref(), MAX_CALLS);
        nodes.iter().zip(solved.witnesses_of_each(nodes)).map(of_node).collect()
    })
}

/// One escape for each name, the most telling first. Nothing is searched for, so the place in the construct's own
/// function from which it leaves stands in for its origin.
pub(crate) fn classify_briefly(engine: &Engine, file: FileId, kind: Option<ConstructKind>) -> Classification {
    classify_with(engine, file, kind, &|solved, nodes| {
        let of_node = |&node: &NodeId| {
            let escape = |Ranked { name, lead, source, .. }| {
                let site = engine.site(solved.standing(source.unwrap_or(node)).home?);
                let (Signal { kind, implicit, .. }, incidental) = (lead, !lead.is_shown());
                let (name, origin) = (if lead.is_unknown() { site.name() } else { name }, site.origin());
                Some(Escape { kind, name, implicit, incidental, origin, via: vec![], via_omitted: 0, lands: vec![] })
            };
            solved.ranked_by_first_exits(node).into_iter().filter_map(escape).collect()
        };
        nodes.iter().map(of_node).collect()
    })
}

/// The escapes of each of some nodes of one body.
type Lister<'a> = &'a dyn Fn(&Solved<'_>, &[NodeId]) -> Vec<Vec<Escape>>;

fn classify_with(engine: &Engine, file: FileId, only: Option<ConstructKind>, list: Lister<'_>) -> Classification {
    engine.solve(&engine.general_bodies(&[file]));
    let mut constructs = Vec::new();
    for (position, scope) in engine.scopes(file).enumerate() {
        let solved = engine.scope(scope);
        let mut wanted = Vec::new();
        for (place, kind, mark) in engine.constructs(scope, |kind| only.is_none_or(|wanted| wanted == kind)) {
            wanted.extend(solved.node_at(place).map(|node| (node, kind, mark)));
        }
        let nodes: Vec<NodeId> = wanted.iter().map(|(node, ..)| *node).collect();
        for ((node, kind, mark), escapes) in wanted.into_iter().zip(list(&solved, &nodes)) {
            let mut construct = construct(&solved, node, kind, &mark, escapes);
            if let Some((outer, root)) = (kind == ConstructKind::Function).then(|| solved.decorated(node)).flatten() {
                construct.decorated = list(&outer, &[root]).pop();
            }
            constructs.push((node, position, construct));
        }
    }
    constructs.sort_by_key(|(node, scope, it)| (it.range.start(), Reverse(it.range.end()), *scope, Reverse(*node)));
    let (dialect, least_dialect) = engine.program.dialects().unzip();
    Classification { dialect, least_dialect, constructs: constructs.into_iter().map(|(.., it)| it).collect() }
}

impl Engine {
    pub(crate) fn marks(&self, scope: ScopeId) -> impl Iterator<Item = (Place, Mark)> {
        let places = (0..self.program.mark_count(scope)).map(move |mark| Place { scope, mark });
        places.map(|place| (place, self.program.mark(place)))
    }

    /// The marks of a scope that are constructs of a `wanted` kind.
    pub(crate) fn constructs(
        &self,
        scope: ScopeId,
        wanted: impl Fn(ConstructKind) -> bool,
    ) -> impl Iterator<Item = (Place, ConstructKind, Mark)> {
        (0..self.program.mark_count(scope)).filter_map(move |mark| {
            let place = Place { scope, mark };
            self.program.kind(place).filter(|&kind| wanted(kind)).map(|kind| (place, kind, self.program.mark(place)))
        })
    }
}

impl<'a> Solved<'a> {
    /// What the callers of a function get, with its root, if decorators make that differ from what leaves its body.
    pub(crate) fn decorated(&self, function: NodeId) -> Option<(Solved<'a>, NodeId)> {
        let program = &self.engine.program;
        let outer = self.engine.body(program.decorated_body(self.body.scope?)?);
        let root = outer.root()?;
        let (inside, outside) = (&self.outcome(function).signals, &outer.outcome(root).signals);
        let reading = |signals: &SignalSet| {
            let name = |it: &Signal| (it.kind, (!it.is_unknown()).then(|| program.signal_name(*it)));
            let shown: FxHashSet<_> = signals.iter().filter(|it| it.is_shown()).map(name).collect();
            (shown, signals.iter().map(name).collect::<FxHashSet<_>>())
        };
        (inside != outside && reading(inside) != reading(outside)).then_some((outer, root))
    }
}

pub(crate) fn construct(
    solved: &Solved<'_>,
    node: NodeId,
    kind: ConstructKind,
    mark: &Mark,
    escapes: Vec<Escape>,
) -> Construct {
    Construct {
        kind,
        name: mark.name.clone(),
        range: mark.range,
        anchor: mark.anchor,
        verdict: if solved.is_abortion_free(node) { Verdict::AbortionFree } else { Verdict::PotentiallyAborted },
        kind_verdict: solved.engine.program.kind_verdict(kind),
        completes: solved.outcome(node).completes,
        escapes,
        decorated: None,
    }
}

/// All escapes of one node, in the order of a report.
pub(crate) fn all_escapes(
    solved: &Solved<'_>,
    node: NodeId,
    landings: Option<&Landings<'_>>,
    max_calls: usize,
) -> Vec<Escape> {
    listed(solved, node, solved.witnesses(node, &solved.leaving(node), origin_cap), landings, max_calls)
}

fn listed(
    solved: &Solved<'_>,
    node: NodeId,
    witnesses: Vec<Witness>,
    landings: Option<&Landings<'_>>,
    max_calls: usize,
) -> Vec<Escape> {
    let lands =
        |signals: &[Signal]| landings.map_or_else(Vec::new, |it| it.nearest(solved, node, signals, LANDING_CAP));
    escapes(solved.engine, witnesses, &lands, max_calls).into_iter().map(|(_, escape)| escape).collect()
}

/// Witnesses as escapes, in the order of a report. Signals that read the same are merged.
pub(crate) fn escapes(
    engine: &Engine,
    witnesses: Vec<Witness>,
    lands: &dyn Fn(&[Signal]) -> Vec<Span>,
    max_calls: usize,
) -> Vec<(Witness, Escape)> {
    let label = |signal: Signal| (signal.kind, signal.implicit);
    let mut named: Vec<_> = witnesses.into_iter().map(|it| ((engine.escape_name(&it), label(it.signal)), it)).collect();
    named.sort_by(|(a_name, a), (b_name, b)| (a_name, a.merit()).cmp(&(b_name, b.merit())));
    let shown = named.iter().filter(|(_, witness)| witness.signal.is_shown());
    let shown: FxHashSet<_> = shown.map(|((name, (kind, _)), _)| (name, *kind)).collect();
    let mut escapes: Vec<(Witness, Escape)> = Vec::new();
    for group in named.chunk_by(|(a, _), (b, _)| a == b) {
        let lands = lands(&group.iter().map(|(_, witness)| witness.signal).collect::<SignalSet>());
        let first = escapes.len();
        for ((name, (kind, _)), witness) in group {
            let kept = &escapes[first..];
            if kept.len() < origin_cap(witness.signal) && kept.iter().all(|(it, _)| it.origin() != witness.origin()) {
                let (lands, incidental) = (lands.clone(), !shown.contains(&(name, *kind)));
                escapes.push((witness.clone(), Escape { lands, incidental, ..engine.escape(witness, max_calls) }));
            }
        }
    }
    escapes.sort_by_key(|(witness, _)| (!witness.signal.is_shown(), witness.rank()));
    escapes
}
