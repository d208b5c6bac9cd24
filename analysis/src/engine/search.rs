//! The nearest sites in a graph of (body, signal) pairs that is explored on demand.
//!
//! Witnesses search down the calls and landings up them. [`Search`] answers for one vertex, and looks no further than
//! it must; [`Nearest`](super::nearest::Nearest) answers for many in linear time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::site::Site;
use crate::cancel;
use crate::flow::{BodyId, Signal};

/// The length of a step that the user sees. Other links weigh a little, so that no cycle is free.
pub(super) const STEP: u64 = 1 << 24;

/// A signal, as it leaves a body.
pub(super) type Vertex = (BodyId, Signal);

#[derive(Clone)]
pub(super) enum Target {
    Site(Arc<Site>),
    Vertex(Vertex),
}

/// Of two equally short ways, that by the earlier link is taken.
#[derive(Clone)]
pub(super) struct Link<H> {
    pub(super) weight: u64,
    pub(super) target: Target,
    pub(super) hop: H,
}

/// A site, and the first hop of a shortest way to it.
#[derive(Clone)]
pub(super) struct Found<H> {
    pub(super) site: Arc<Site>,
    pub(super) distance: u64,
    pub(super) hop: H,
}

pub(super) trait Links {
    type Hop: Clone;
    /// Whether any site in the user's own code comes before all others.
    const OWN_FIRST: bool;
    fn links(&self, vertex: Vertex, links: &mut Vec<Link<Self::Hop>>);
}

/// The least distance of a site by way of a link, the site if the link ends at one, and the link.
type Offer = (u64, Option<Arc<Site>>, usize);

/// Dijkstra's algorithm from one start, which yields each site once, nearest first.
pub(super) struct Search<H> {
    links: Vec<Link<H>>,
    /// For each link, the one that led to its start.
    previous: Vec<Option<usize>>,
    /// What a link out of a vertex weighs at least. A vertex waits that much longer, and is often never explored.
    least_weight: u64,
    /// At one distance, vertices come before sites.
    queue: BinaryHeap<Reverse<Offer>>,
    visited: FxHashSet<Vertex>,
    yielded: FxHashSet<crate::source::Span>,
}

impl<H: Clone> Search<H> {
    pub(super) fn new(links: Vec<Link<H>>, least_weight: u64) -> Search<H> {
        let (previous, queue, visited, yielded) = Default::default();
        let mut search = Search { links, previous, least_weight, queue, visited, yielded };
        search.enqueue(None, 0);
        search
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.queue.is_empty()
    }

    pub(super) fn visited(&self) -> usize {
        self.visited.len()
    }

    /// The next site no further away than `radius`. Its hop is the last link on the way: see [`Search::hops`].
    pub(super) fn next(&mut self, graph: &(impl Links<Hop = H> + ?Sized), radius: u64) -> Option<Found<usize>> {
        while self.queue.peek()?.0.0 <= radius {
            let Reverse((distance, site, at)) = self.queue.pop()?;
            if let Some(site) = site.filter(|site| self.yielded.insert(site.anchor())) {
                return Some(Found { site, distance, hop: at });
            }
            if let Target::Vertex(vertex) = self.links[at].target
                && self.visited.insert(vertex)
            {
                cancel::check();
                graph.links(vertex, &mut self.links);
                self.enqueue(Some(at), distance - self.least_weight);
            }
        }
        None
    }

    /// The next `count` sites, however far away.
    pub(super) fn take(&mut self, graph: &impl Links<Hop = H>, count: usize) -> Vec<Found<usize>> {
        std::iter::from_fn(|| self.next(graph, u64::MAX)).take(count).collect()
    }

    /// The hops from the start up to and including a link.
    pub(super) fn hops(&self, last: usize) -> Vec<H> {
        let backwards = std::iter::successors(Some(last), |&at| self.previous[at]);
        let mut hops: Vec<H> = backwards.map(|at| self.links[at].hop.clone()).collect();
        hops.reverse();
        hops
    }

    fn enqueue(&mut self, previous: Option<usize>, distance: u64) {
        for (at, link) in self.links.iter().enumerate().skip(self.previous.len()) {
            let (site, beyond) = match &link.target {
                Target::Site(site) => (Some(site.clone()), 0),
                Target::Vertex(vertex) if self.visited.contains(vertex) => continue,
                Target::Vertex(_) => (None, self.least_weight),
            };
            self.queue.push(Reverse((distance + link.weight + beyond, site, at)));
        }
        self.previous.resize(self.links.len(), previous);
    }
}
