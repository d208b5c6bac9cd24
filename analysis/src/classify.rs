//! The verdict on every construct of a file, with witnesses and landing places.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::engine::{Engine, Landings, Solved, Witness, origin_cap};
use crate::flow::{NodeId, Place, Signal};
use crate::program::Mark;
use crate::report::{Classification, Construct, ConstructKind, Escape, Verdict};
use crate::settings::ClassifyOptions;
use crate::source::FileId;

/// The calls listed of one witness. Without a limit, a chain of calls would give a report of its length squared.
const MAX_CALLS: usize = 50;

pub(crate) fn classify(engine: &Engine, file: FileId, options: ClassifyOptions) -> Classification {
    engine.solve(&engine.general_bodies(&[file]));
    let landings = options.landings.then(|| engine.landings(file));
    let mut constructs = Vec::new();
    for (position, scope) in engine.scopes(file).enumerate() {
        let solved = engine.scope(scope);
        let mut wanted = Vec::new();
        for (place, mark) in engine.marks(scope) {
            if let Some(kind) = mark.kind.filter(|&kind| options.kind.is_none_or(|wanted| wanted == kind)) {
                wanted.extend(solved.node_at(place).map(|node| (node, kind, mark)));
            }
        }
        let nodes: Vec<NodeId> = wanted.iter().map(|(node, ..)| *node).collect();
        for ((node, kind, mark), witnesses) in wanted.into_iter().zip(solved.witnesses(&nodes)) {
            let escapes = escapes(&solved, node, witnesses, landings.as_ref(), MAX_CALLS);
            let mut construct =
                construct(&solved, node, kind, &mark, escapes.into_iter().map(|(_, escape)| escape).collect());
            if kind == ConstructKind::Function {
                construct.decorated = decorated(&solved, node, landings.as_ref(), MAX_CALLS);
            }
            constructs.push((node, position, construct));
        }
    }
    constructs.sort_by_key(|(node, scope, it)| (it.range.start(), Reverse(it.range.end()), *scope, Reverse(*node)));
    let (dialect, least_dialect) = engine.program.dialects().unzip();
    Classification { dialect, least_dialect, constructs: constructs.into_iter().map(|(.., it)| it).collect() }
}

impl Engine {
    pub(crate) fn marks(&self, scope: crate::flow::ScopeId) -> impl Iterator<Item = (Place, Mark)> {
        let places = (0..self.program.mark_count(scope)).map(move |mark| Place { scope, mark });
        places.map(|place| (place, self.program.mark(place)))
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

/// What the callers of a function get, if its decorators make that differ from what leaves its body.
pub(crate) fn decorated(
    general: &Solved<'_>,
    function: NodeId,
    landings: Option<&Landings<'_>>,
    max_calls: usize,
) -> Option<Vec<Escape>> {
    let engine = general.engine;
    let solved = engine.body(engine.program.decorated_body(general.body.scope?)?);
    let root = solved.root()?;
    let reading = |signals: &[Signal]| -> FxHashSet<_> {
        let name = |it: Signal| (!it.is_unknown()).then(|| engine.program.signal_name(it));
        signals.iter().map(|&it| (it.kind, name(it), it.is_shown())).collect()
    };
    (reading(&solved.outcome(root).signals) != reading(&general.outcome(function).signals)).then(|| {
        let escapes = escapes(&solved, root, solved.witnesses(&[root]).concat(), landings, max_calls);
        escapes.into_iter().map(|(_, escape)| escape).collect()
    })
}

/// The escapes of a node in the order of a report, from its witnesses. Signals that read the same are merged.
pub(crate) fn escapes(
    solved: &Solved<'_>,
    node: NodeId,
    witnesses: Vec<Witness>,
    landings: Option<&Landings<'_>>,
    max_calls: usize,
) -> Vec<(Witness, Escape)> {
    let engine = solved.engine;
    let label = |signal: Signal| (signal.kind, signal.implicit);
    let mut named: Vec<_> = witnesses.into_iter().map(|it| ((engine.escape_name(&it), label(it.signal)), it)).collect();
    named.sort_by(|(a_name, a), (b_name, b)| (a_name, a.merit()).cmp(&(b_name, b.merit())));
    let shown = named.iter().filter(|(_, witness)| witness.signal.is_shown());
    let shown: FxHashSet<_> = shown.map(|((name, (kind, _)), _)| (name, *kind)).collect();
    let mut escapes: Vec<(Witness, Escape)> = Vec::new();
    for group in named.chunk_by(|(a, _), (b, _)| a == b) {
        let signals: crate::engine::SignalSet = group.iter().map(|(_, witness)| witness.signal).collect();
        let lands = landings.map_or_else(Vec::new, |landings| landings.of(solved, node, &signals));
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
