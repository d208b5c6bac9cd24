//! The `k` nearest sites in a graph of (body, signal) pairs: down the calls for witnesses, up for landing places.
//!
//! A search expands the graph breadth-first from its start, then runs Dijkstra's algorithm backwards from the sites
//! that it met. That ranks the sites for every expanded vertex at once. A ranking is final unless the unexpanded
//! frontier could hide something nearer; until that of the start is, the search doubles its budget and goes on.
//!
//! Costly final rankings are cached, and a search's first budget grows with the work done before it. So one hover
//! expands little, while a report on every construct takes linear time. Neither budget nor cache changes an answer.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Table;
use super::site::Site;
use crate::cancel;
use crate::flow::{BodyId, Signal};

/// The length of a step that the user sees. Other edges between vertices weigh a little, so that no cycle is free.
pub(super) const STEP: u64 = 1 << 24;

/// A search first expands this many vertices, and one more for every `BUDGET_GROWTH` that earlier ones expanded.
const FIRST_BUDGET: usize = if cfg!(test) { 1 } else { 8 };
const BUDGET_GROWTH: usize = 64;

/// A ranking is cached only if it would take this many edges to find it again from those that are. A large project has
/// millions of vertices, and a ranking takes about 200 bytes.
const CACHED_COST: u32 = if cfg!(test) { 3 } else { 40 };
/// The same where later searches are unlikely to come.
const UNSHARED_COST: u32 = 25 * CACHED_COST;
/// With more rankings than this, a cache may be [trimmed](Search::trim).
const LARGE_CACHE: usize = if cfg!(test) { 20 } else { 150_000 };

/// A signal, as it leaves a body.
pub(super) type Vertex = (BodyId, Signal);

#[derive(Clone)]
pub(super) enum Target {
    Site(Arc<Site>),
    Vertex(Vertex),
}

/// Of two equally short paths, that by the earlier edge is taken.
#[derive(Clone)]
pub(super) struct Edge<L> {
    pub(super) weight: u64,
    pub(super) target: Target,
    pub(super) label: L,
}

/// A site, and a shortest path to it.
#[derive(Clone)]
pub(super) struct Found<P> {
    pub(super) site: Arc<Site>,
    pub(super) distance: u64,
    pub(super) path: P,
}

pub(super) trait SearchGraph {
    type Label;
    /// What is kept of a path.
    type Path: Clone;
    /// No edge out of a vertex weighs less.
    const LEAST_WEIGHT: u64;

    fn edges(&self, vertex: Vertex, edges: &mut Vec<Edge<Self::Label>>);
    fn prepend(label: &Self::Label, rest: Option<&Self::Path>) -> Self::Path;

    /// `false` if every search that gets to it comes by the same other vertex.
    fn is_shared(&self, _: Vertex) -> bool {
        true
    }
}

pub(super) type Ranking<P> = Arc<[Found<P>]>;

/// The searches of one graph.
pub(super) struct Search<P> {
    /// By vertex and `k`.
    cache: Table<(Vertex, u32), Ranking<P>>,
    expanded: AtomicUsize,
    /// How many rankings have been cached, and how many searches made, since the cache was last emptied.
    cached: AtomicUsize,
    searches: AtomicUsize,
}

impl<P> Default for Search<P> {
    fn default() -> Self {
        let (cache, expanded, cached, searches) = Default::default();
        Search { cache, expanded, cached, searches }
    }
}

impl<P: Clone> Search<P> {
    /// Empties a large cache, and says so, unless it has served too few searches to be worth filling again.
    pub(super) fn trim(&self) -> bool {
        let cached = self.cached.load(Relaxed);
        let is_due = cached > LARGE_CACHE && self.searches.load(Relaxed) > cached;
        if is_due {
            self.cached.store(0, Relaxed);
            self.searches.store(0, Relaxed);
            self.cache.0.clear();
        }
        is_due
    }

    /// Up to `k` sites by way of the edges `start`, ordered by distance, path and offset.
    pub(super) fn nearest<G>(&self, graph: &G, start: Vec<Edge<G::Label>>, k: usize) -> Ranking<P>
    where
        G: SearchGraph<Path = P> + ?Sized,
    {
        self.searches.fetch_add(1, Relaxed);
        let look_up = |vertex| self.cache.get(&(vertex, k as u32));
        let mut subgraph = Subgraph::<G>::new(start, &look_up);
        let mut budget = FIRST_BUDGET + self.expanded.load(Relaxed) / BUDGET_GROWTH;
        let mut rankings = loop {
            subgraph.expand(graph, budget, &look_up);
            budget *= 2;
            if let Some(rankings) = (subgraph.is_whole() || subgraph.has_sites(k)).then(|| subgraph.rank(k)).flatten() {
                break rankings.into_iter();
            }
        };
        let answer = rankings.next().flatten().unwrap_or_default();
        if subgraph.expanded > 0 {
            self.expanded.fetch_add(subgraph.expanded, Relaxed);
            let worth = subgraph.worth_caching(graph);
            for ((&vertex, ranking), _) in subgraph.vertices.iter().zip(rankings).zip(worth).filter(|it| it.1) {
                if let Some(ranking) = ranking {
                    self.cache.0.insert((vertex, k as u32), ranking);
                    self.cached.fetch_add(1, Relaxed);
                }
            }
        }
        answer
    }
}

/// Every site that the edges `start` lead to, ordered by path and offset.
pub(super) fn reachable<G: SearchGraph + ?Sized>(graph: &G, start: Vec<Edge<G::Label>>) -> Vec<Arc<Site>> {
    let mut subgraph = Subgraph::<G>::new(start, &|_| None);
    subgraph.expand(graph, usize::MAX, &|_| None);
    let mut sites: Vec<Arc<Site>> = subgraph.sites().map(|(_, site)| site.clone()).collect();
    sites.sort();
    sites.dedup();
    sites
}

/// The part of a graph that one search has met. The start has the number 0, and `vertices[n]` has `n + 1`.
struct Subgraph<G: SearchGraph + ?Sized> {
    vertices: Vec<Vertex>,
    numbers: FxHashMap<Vertex, usize>,
    /// How many of `vertices` have their edges listed. The others are the frontier.
    expanded: usize,
    edges: Vec<Edge<G::Label>>,
    /// For each edge, the number of the vertex that it leaves.
    tails: Vec<usize>,
    /// For each of `vertices`, the edges that lead to it.
    incoming: Vec<SmallVec<[usize; 2]>>,
    /// The edges that lead to a cached ranking.
    cached: Vec<(usize, Ranking<G::Path>)>,
}

/// A path from the tail of an edge. Better ones sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate<'a> {
    distance: u64,
    /// `None` for a path into the frontier, whose distance is a lower bound.
    site: Option<&'a Arc<Site>>,
    edge: usize,
    rest: Rest,
}

/// The path from the head of a candidate's edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rest {
    Empty,
    /// The candidate that was accepted as this one in order.
    Accepted(u32),
    /// An index into [`Subgraph::cached`], and one into that ranking.
    Cached(u32, u32),
}

/// What the backward pass has found for one vertex.
#[derive(Clone, Default)]
struct Best {
    accepted: SmallVec<[u32; 4]>,
    /// Whether the frontier came up before `k` sites had.
    is_open: bool,
}

impl<G: SearchGraph + ?Sized> Subgraph<G> {
    fn new(edges: Vec<Edge<G::Label>>, look_up: &impl Fn(Vertex) -> Option<Ranking<G::Path>>) -> Self {
        let (vertices, numbers, tails, incoming, cached) = Default::default();
        let mut subgraph = Subgraph { vertices, numbers, expanded: 0, edges, tails, incoming, cached };
        subgraph.connect(look_up);
        subgraph
    }

    fn is_whole(&self) -> bool {
        self.expanded == self.vertices.len()
    }

    /// Until `budget` vertices are expanded in all.
    fn expand(&mut self, graph: &G, budget: usize, look_up: &impl Fn(Vertex) -> Option<Ranking<G::Path>>) {
        while self.expanded < budget.min(self.vertices.len()) {
            cancel::check();
            graph.edges(self.vertices[self.expanded], &mut self.edges);
            self.expanded += 1;
            self.connect(look_up);
        }
    }

    /// Takes in the edges of the vertex that was expanded last.
    fn connect(&mut self, look_up: &impl Fn(Vertex) -> Option<Ranking<G::Path>>) {
        self.drop_repeats();
        for (at, edge) in self.edges.iter().enumerate().skip(self.tails.len()) {
            let Target::Vertex(head) = edge.target else { continue };
            if let Some(&index) = self.numbers.get(&head) {
                self.incoming[index].push(at);
            } else if let Some(ranking) = look_up(head) {
                self.cached.push((at, ranking));
            } else {
                self.numbers.insert(head, self.vertices.len());
                self.vertices.push(head);
                self.incoming.push(SmallVec::from_slice(&[at]));
            }
        }
        self.tails.resize(self.edges.len(), self.expanded);
    }

    /// A function may make the same call a hundred times, and only the first is on a shortest path.
    fn drop_repeats(&mut self) {
        let first = self.tails.len();
        if self.edges.len() > first + 2 {
            let mut seen = FxHashSet::with_capacity_and_hasher(self.edges.len() - first, Default::default());
            let is_repeat =
                |it: &mut Edge<_>| matches!(it.target, Target::Vertex(head) if !seen.insert((head, it.weight)));
            self.edges.extract_if(first.., is_repeat).for_each(drop);
        }
    }

    /// For each expanded vertex. It goes depth first, so that what is cached further on does not count towards a cost.
    fn worth_caching(&self, graph: &G) -> Vec<bool> {
        let (mut costs, mut worth) = (vec![None; self.expanded], vec![false; self.expanded]);
        let first_edge = |index: usize| self.tails.partition_point(|&tail| tail <= index);
        // Each vertex on the way, with its next edge and its cost so far.
        let mut path: Vec<(usize, usize, u32)> = Vec::new();
        for root in 0..self.expanded {
            path.extend(costs[root].is_none().then(|| (root, first_edge(root), 0)));
            while let Some((index, edge, cost)) = path.last_mut() {
                // Whoever comes back to it closes a cycle.
                costs[*index] = Some(CACHED_COST);
                if self.tails.get(*edge) != Some(&(*index + 1)) {
                    worth[*index] =
                        *cost >= UNSHARED_COST || (*cost >= CACHED_COST && graph.is_shared(self.vertices[*index]));
                    costs[*index] = Some(if worth[*index] { 0 } else { *cost });
                    path.pop();
                    continue;
                }
                let head = match self.edges[*edge].target {
                    Target::Vertex(head) => self.numbers.get(&head).copied().filter(|&head| head < self.expanded),
                    Target::Site(_) => None,
                };
                match head.filter(|&head| costs[head].is_none()) {
                    Some(head) => path.push((head, first_edge(head), 0)),
                    None => (*edge, *cost) = (*edge + 1, *cost + 1 + head.and_then(|head| costs[head]).unwrap_or(0)),
                }
            }
        }
        worth
    }

    /// The edges that end at a site.
    fn sites(&self) -> impl Iterator<Item = (usize, &Arc<Site>)> {
        self.edges.iter().enumerate().filter_map(|(at, edge)| match &edge.target {
            Target::Site(site) => Some((at, site)),
            Target::Vertex(_) => None,
        })
    }

    fn has_sites(&self, k: usize) -> bool {
        let cached = self.cached.iter().flat_map(|(_, ranking)| ranking.iter().map(|found| &found.site));
        let mut distinct = SmallVec::<[&Arc<Site>; 8]>::new();
        self.sites().map(|(_, site)| site).chain(cached).any(|site| {
            distinct.extend((!distinct.contains(&site)).then_some(site));
            distinct.len() >= k
        })
    }

    /// By number, the rankings that are final. `None` if that of the start is not.
    fn rank(&self, k: usize) -> Option<Vec<Option<Ranking<G::Path>>>> {
        let (accepted, best) = self.propagate(k)?;
        let mut paths: Vec<G::Path> = Vec::with_capacity(accepted.len());
        for candidate in &accepted {
            let rest = match candidate.rest {
                Rest::Empty => None,
                Rest::Accepted(at) => Some(&paths[at as usize]),
                Rest::Cached(which, rank) => Some(&self.cached[which as usize].1[rank as usize].path),
            };
            paths.push(G::prepend(&self.edges[candidate.edge].label, rest));
        }
        let found = |&at: &u32| {
            let Candidate { site, distance, .. } = accepted[at as usize];
            Some(Found { site: site?.clone(), distance, path: paths[at as usize].clone() })
        };
        Some(best.iter().map(|it| (!it.is_open).then(|| it.accepted.iter().filter_map(found).collect())).collect())
    }

    /// Dijkstra's algorithm, backwards from all sites and from the frontier at once.
    fn propagate(&self, k: usize) -> Option<(Vec<Candidate<'_>>, Vec<Best>)> {
        let candidate = |edge: usize, site, beyond: u64, rest| {
            Reverse(Candidate { distance: self.edges[edge].weight + beyond, site, edge, rest })
        };
        let cached = |which: u32, rank: u32| {
            let (edge, ranking) = &self.cached[which as usize];
            let found = ranking.get(rank as usize)?;
            Some(candidate(*edge, Some(&found.site), found.distance, Rest::Cached(which, rank)))
        };
        let frontier = self.incoming[self.expanded..].iter().flatten();
        let mut queue: BinaryHeap<_> = (self.sites().map(|(edge, site)| candidate(edge, Some(site), 0, Rest::Empty)))
            .chain((0..self.cached.len() as u32).filter_map(|which| cached(which, 0)))
            .chain(frontier.map(|&edge| candidate(edge, None, G::LEAST_WEIGHT, Rest::Empty)))
            .collect();

        let (mut accepted, mut best) = (Vec::<Candidate<'_>>::new(), vec![Best::default(); self.expanded + 1]);
        let is_decided = |best: &Best| best.is_open || best.accepted.len() == k;
        let wants = |best: &Best, accepted: &[Candidate<'_>], site: Option<&Arc<Site>>| {
            !is_decided(best) && best.accepted.iter().all(|&at| accepted[at as usize].site != site)
        };
        let mut undecided = best.len();
        while undecided > 0
            && let Some(Reverse(next)) = queue.pop()
        {
            let tail = self.tails[next.edge];
            if wants(&best[tail], &accepted, next.site) {
                let rest = Rest::Accepted(accepted.len() as u32);
                match next.site {
                    None if tail == 0 => return None,
                    None => best[tail].is_open = true,
                    Some(_) => {
                        best[tail].accepted.push(accepted.len() as u32);
                        accepted.push(next);
                    }
                }
                undecided -= usize::from(is_decided(&best[tail]));
                if let Some(index) = tail.checked_sub(1) {
                    cancel::check();
                    let edges = self.incoming[index].iter();
                    let wanting = edges.filter(|&&edge| wants(&best[self.tails[edge]], &accepted, next.site));
                    queue.extend(wanting.map(|&edge| candidate(edge, next.site, next.distance, rest)));
                }
            }
            if let (Rest::Cached(which, rank), false) = (next.rest, is_decided(&best[tail])) {
                queue.extend(cached(which, rank + 1));
            }
        }
        Some((accepted, best))
    }
}
