//! The fates of an entry point's exceptions, with a witness for each class.

use indexmap::IndexMap;

use super::fates::{Fates, Flight};
use super::plan::{Entry, Stage};
use super::reader::Reader;
use crate::audit::{Crash, EntryKind, EntryPoint, Handled};
use crate::engine::{Engine, SignalSet, Witness};
use crate::flow::{Prominence, Signal};
use crate::python::lower::Bodies;
use crate::report::{Escape, EscapeKind};

const MOST_CALLS: usize = 50;
const MOST_UNRESOLVED: usize = 5;

pub(super) fn report(db: &Bodies, engine: &Engine, entry: &Entry, incidental: bool) -> EntryPoint {
    let (reader, is_wanted) =
        (Reader::new(db), |it: Signal| it.is_shown() || (incidental && it.kind == EscapeKind::Raise));
    let mut fates = Fates::new(&reader, engine, entry.framework, &is_wanted);
    entry.tracks.iter().for_each(|track| fates.follow(track));
    let (known, unknown): (Vec<_>, Vec<_>) = fates.crashes.iter().partition(|it| it.signal.kind == EscapeKind::Raise);
    let escape = |flight: &Flight<'_>, witness: &Witness| {
        let mut escape = engine.escape(witness, MOST_CALLS);
        // A framework's call stands at the name of the function, where a chain does not need it.
        if !escape.via.is_empty() && is_from_own_run(entry, flight) {
            escape.via.remove(0);
        }
        escape
    };
    let class = |signal: Signal| db.raised(signal).map(|it| it.class);
    let crash = |(at, witness): (usize, Witness)| Crash {
        escape: escape(known[at], &witness),
        public_name: engine.program.public_name(witness.signal),
        is_own: engine.program.is_own_exception(witness.signal),
        is_specific: known.iter().any(|it| class(it.signal) == class(witness.signal) && is_specific(entry, it)),
    };
    let handled = |(at, witness): (usize, Witness)| {
        let (flight, ending) = &fates.handled[at];
        Handled {
            escape: Escape { lands: Vec::from_iter(ending.handler), ..escape(flight, &witness) },
            ending: ending.clone(),
        }
    };
    let mut unresolved: Vec<Escape> = Vec::new();
    for flight in unknown {
        let room = MOST_UNRESOLVED - unresolved.len();
        for witness in flight.solved.witnesses(flight.node, &SignalSet::one(flight.signal), |_| room).iter().take(room)
        {
            let found = Escape { kind: EscapeKind::Unknown, name: witness.origin().name(), ..escape(flight, witness) };
            unresolved.extend(unresolved.iter().all(|it| it.origin != found.origin).then_some(found));
        }
        if unresolved.len() == MOST_UNRESOLVED {
            break;
        }
    }
    let function = super::dotted_name(db, entry.home.scope);
    EntryPoint {
        kind: entry.kind,
        framework: entry.framework,
        function: entry.inherited.iter().fold(function, |class, method| format!("{class}.{method}")),
        anchor: engine.site(entry.home).anchor(),
        methods: entry.methods.clone(),
        name: entry.name.clone(),
        crashes: best(engine, &known).into_iter().map(crash).collect(),
        handled: best(engine, &fates.handled.iter().map(|it| &it.0).collect::<Vec<_>>())
            .into_iter()
            .map(handled)
            .collect(),
        unresolved,
    }
}

fn is_from_own_run(entry: &Entry, flight: &Flight<'_>) -> bool {
    let is_it =
        |it: &Stage| matches!(*it, Stage::Run { body, scope } if body == flight.solved.id && scope == entry.home.scope);
    entry.tracks.iter().flatten().any(is_it)
}

/// See [`Crash::is_specific`].
pub(super) fn is_specific(entry: &Entry, flight: &Flight<'_>) -> bool {
    let is_own = entry.kind != EntryKind::Route || is_from_own_run(entry, flight);
    let signal = flight.signal;
    signal.is_shown() && !signal.is_local() && (is_own || signal.prominence == Prominence::FULL)
}

/// More telling exceptions sort first.
pub(super) fn rank(engine: &Engine, signal: Signal) -> impl Ord + use<> {
    let program = &engine.program;
    (
        !signal.is_shown(),
        !program.is_own_exception(signal),
        signal.implicit,
        std::cmp::Reverse(signal.prominence),
        program.signal_name(signal),
    )
}

/// For each class, its best witness and the index of the flight that has it.
fn best(engine: &Engine, flights: &[&Flight<'_>]) -> Vec<(usize, Witness)> {
    let mut order: Vec<usize> = (0..flights.len()).collect();
    order.sort_by_cached_key(|&at| rank(engine, flights[at].signal));
    let mut classes = IndexMap::<String, (usize, Witness)>::new();
    for at in order {
        let Flight { solved, node, signal } = flights[at];
        let name = engine.program.signal_name(*signal);
        let is_rival = |(first, it): &(usize, Witness)| {
            flights[*first].solved.id == solved.id
                && flights[*first].node == *node
                && (it.signal.implicit, it.signal.prominence) == (signal.implicit, signal.prominence)
        };
        if classes.get(&name).is_none_or(is_rival)
            && let Some(witness) = solved.witnesses(*node, &SignalSet::one(*signal), |_| 1).pop()
            && classes.get(&name).is_none_or(|(_, it)| witness.merit() < it.merit())
        {
            classes.insert(name, (at, witness));
        }
    }
    classes.into_values().collect()
}
