//! A few near witnesses, found without searching all that a construct can call.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::search::{STEP, Search};
use super::set::SignalSet;
use super::solved::Solved;
use super::witness::{Hop, Witness};
use crate::flow::{NodeId, Signal};
use crate::source::Span;

/// Once there are enough witnesses, the search for better ones, in the user's own code, ends after this many vertices.
const PATIENCE: usize = 2000;

/// Past this many vertices in one query, a search that is shared costs less than one for each construct.
const BUDGET: usize = 100_000;

/// How many vertices the searches of one query have visited.
#[derive(Default)]
pub(crate) struct Effort(AtomicUsize);

impl Solved<'_> {
    /// One witness for each of up to `count` of the signals that leave a node: the user's own first, then the nearest.
    pub(crate) fn nearest_witnesses(
        &self,
        node: NodeId,
        signals: &SignalSet,
        count: usize,
        Effort(effort): &Effort,
    ) -> Vec<Witness> {
        if effort.load(Ordering::Relaxed) > BUDGET {
            return self.best(self.remembered_witnesses(node, signals), count);
        }
        let mut open: Vec<(Signal, Search<Hop>, Option<Witness>)> =
            self.searches(node, signals).into_iter().map(|(signal, search)| (signal, search, None)).collect();
        let mut settled: Vec<Witness> =
            self.idle_witnesses(node).filter(|idle| signals.contains(idle.signal)).collect();
        settled.retain(|idle| !self.outcome(node).signals.contains(idle.signal));
        let (mut radius, mut visited) = (STEP - 1, 0);
        let is_own = |witness: &Witness| witness.origin().file.own;
        while !open.is_empty() {
            open.retain_mut(|(signal, search, best)| {
                visited -= search.visited();
                while !best.as_ref().is_some_and(is_own)
                    && let Some(witness) = self.next_witness(*signal, search, radius)
                {
                    if best.is_none() || is_own(&witness) {
                        *best = Some(witness);
                    }
                }
                visited += search.visited();
                let is_settled = search.is_exhausted() || best.as_ref().is_some_and(is_own);
                settled.extend(best.take_if(|_| is_settled));
                !is_settled
            });
            let found = settled.len() + open.iter().filter(|(_, _, best)| best.is_some()).count();
            let has_enough = found >= count.min(settled.len() + open.len());
            if settled.iter().filter(|witness| is_own(witness)).count() >= count || (has_enough && visited > PATIENCE) {
                break;
            }
            radius += STEP;
        }
        settled.extend(open.into_iter().filter_map(|(_, _, best)| best));
        effort.fetch_add(visited, Ordering::Relaxed);
        self.best(settled, count)
    }

    /// The best witness of each signal, from the search that all questions share.
    fn remembered_witnesses(&self, node: NodeId, signals: &SignalSet) -> Vec<Witness> {
        let sources = self.sources(node, signals).into_iter();
        let mut all: Vec<Witness> = sources.flat_map(|(source, share)| self.witnesses_at(source, &share)).collect();
        all.extend(self.idle_witnesses(node).filter(|idle| signals.contains(idle.signal)));
        all.sort_by(|a, b| (a.signal, a.merit()).cmp(&(b.signal, b.merit())));
        all.dedup_by_key(|witness| witness.signal);
        all
    }

    fn best(&self, witnesses: Vec<Witness>, count: usize) -> Vec<Witness> {
        let mut named: Vec<_> =
            witnesses.into_iter().map(|witness| (self.engine.escape_name(&witness), witness)).collect();
        named.sort_by(|(a_name, a), (b_name, b)| (a.merit(), a_name).cmp(&(b.merit(), b_name)));
        named.into_iter().take(count).map(|(_, witness)| witness).collect()
    }

    /// The `count` nearest origins from which a signal leaves a node at any level, the shown levels first.
    pub(crate) fn nearest_origins(&self, node: NodeId, signal: Signal, count: usize) -> Vec<Witness> {
        let mut origins = Vec::new();
        let levels = self.outcome(node).signals.levels_of(signal).iter().copied().collect();
        for (signal, mut search) in self.searches(node, &levels) {
            origins.extend(std::iter::from_fn(|| self.next_witness(signal, &mut search, u64::MAX)).take(count));
        }
        origins.sort_by_key(|it| (!it.signal.is_shown(), it.found.distance, it.found.site.clone()));
        let mut seen = rustc_hash::FxHashSet::default();
        origins.retain(|it| seen.insert(it.origin().anchor()));
        origins.truncate(count);
        origins
    }

    /// The same without the ways to them.
    pub(crate) fn origins(&self, node: NodeId, signal: Signal, count: usize) -> Vec<Span> {
        let mut origins = Vec::new();
        for (_, mut search) in self.searches(node, &SignalSet::one(signal)) {
            let found = std::iter::from_fn(|| search.next(self.engine, u64::MAX));
            origins.extend(found.take(count).map(|found| found.site.origin()));
        }
        origins
    }

    fn searches(&self, node: NodeId, signals: &SignalSet) -> Vec<(Signal, Search<Hop>)> {
        let mut starts = std::collections::BTreeMap::<Signal, Vec<_>>::new();
        for (source, share) in self.sources(node, signals) {
            let source = self.source(source);
            for &signal in share.iter() {
                self.engine.links_of(&source, signal, starts.entry(signal).or_default());
            }
        }
        starts.into_iter().map(|(signal, links)| (signal, Search::new(links, 0))).collect()
    }

    fn next_witness(&self, signal: Signal, search: &mut Search<Hop>, radius: u64) -> Option<Witness> {
        let last = search.next(self.engine, radius)?;
        let hops = search.hops(last.hop);
        let found = super::search::Found { site: last.site, distance: last.distance, hop: hops.first()?.clone() };
        Some(Witness { signal, found, hops: Some(hops.into()) })
    }
}
