//! The best few sites of every vertex that questions reach, found once and shared among them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Table;
use super::search::{Found, Link, Links, Target, Vertex};
use super::site::Site;
use crate::cancel;

/// A vertex's best sites are among the best of its successors, so the order of the questions is immaterial.
pub(super) struct Nearest<H>(Table<Vertex, Arc<[Found<H>]>>);

impl<H> Default for Nearest<H> {
    fn default() -> Self {
        Nearest(Table::default())
    }
}

/// The part of the graph that a vertex reaches and that has no answers yet. Its vertices are numbered from that one.
struct Region<H> {
    vertices: Vec<Vertex>,
    links: Vec<Link<H>>,
    /// For each link, the vertex that it starts from.
    owners: Vec<usize>,
    /// For each vertex, the links that lead to it.
    incoming: Vec<SmallVec<[usize; 2]>>,
    /// The links that leave the region, each with the answer at its end.
    known: Vec<(usize, Arc<[Found<H>]>)>,
}

/// A way from a vertex to a site. Better ones sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer<'a> {
    is_foreign: bool,
    distance: u64,
    site: &'a Arc<Site>,
    link: usize,
    /// Where the next best offer by the same link is: an index into [`Region::known`], and one into that answer.
    successor: Option<(u32, u32)>,
}

impl<H: Clone> Nearest<H> {
    /// Visits the sites at the end of a link, best first, with their distances from its start.
    pub(super) fn along<L: Links<Hop = H> + ?Sized>(
        &self,
        graph: &L,
        link: &Link<H>,
        cap: usize,
        mut visit: impl FnMut(&Arc<Site>, u64),
    ) {
        match &link.target {
            Target::Site(site) => visit(site, link.weight),
            Target::Vertex(vertex) => {
                self.of(graph, *vertex, cap).iter().for_each(|far| visit(&far.site, link.weight + far.distance));
            }
        }
    }

    pub(super) fn of<L: Links<Hop = H> + ?Sized>(&self, graph: &L, start: Vertex, cap: usize) -> Arc<[Found<H>]> {
        self.0.get(&start).unwrap_or_else(|| {
            let region = self.explore(graph, start);
            let found = |offer: &Offer<'_>| Found {
                site: offer.site.clone(),
                distance: offer.distance,
                hop: region.links[offer.link].hop.clone(),
            };
            let mut answer = None;
            for (&vertex, best) in region.vertices.iter().zip(region.best_offers(cap, L::OWN_FIRST)) {
                let best: Arc<[Found<H>]> = best.iter().map(found).collect();
                answer.get_or_insert_with(|| best.clone());
                self.0.0.insert(vertex, best);
            }
            answer.unwrap_or_default()
        })
    }

    fn explore<L: Links<Hop = H> + ?Sized>(&self, graph: &L, start: Vertex) -> Region<H> {
        let (mut vertices, mut incoming) = (vec![start], vec![SmallVec::<[usize; 2]>::new()]);
        let (mut links, mut owners, mut known) = (Vec::new(), Vec::new(), Vec::new());
        let mut numbers = FxHashMap::<Vertex, usize>::default();
        let mut explored = 0;
        while let Some(&vertex) = vertices.get(explored) {
            cancel::check();
            graph.links(vertex, &mut links);
            for (at, link) in links.iter().enumerate().skip(owners.len()) {
                let Target::Vertex(next) = link.target else { continue };
                if let Some(number) = numbers.get(&next).copied().or((next == start).then_some(0)) {
                    incoming[number].push(at);
                } else if let Some(answer) = self.0.get(&next) {
                    known.push((at, answer));
                } else {
                    numbers.insert(next, vertices.len());
                    vertices.push(next);
                    incoming.push(SmallVec::from_slice(&[at]));
                }
            }
            owners.resize(links.len(), explored);
            explored += 1;
        }
        Region { vertices, links, owners, incoming, known }
    }
}

impl<H> Region<H> {
    /// Up to `cap` for each vertex, best first: Dijkstra's algorithm, backwards from all sites at once.
    fn best_offers<'a>(&'a self, cap: usize, own_first: bool) -> Vec<Vec<Offer<'a>>> {
        let offer = |site: &'a Arc<Site>, rest: u64, link: usize, successor| {
            let is_foreign = own_first && !site.file.own;
            Reverse(Offer { is_foreign, distance: self.links[link].weight + rest, site, link, successor })
        };
        let known = |(which, rank): (u32, u32)| {
            let (link, answer) = &self.known[which as usize];
            answer.get(rank as usize).map(|far| offer(&far.site, far.distance, *link, Some((which, rank + 1))))
        };
        let direct = self.links.iter().enumerate().filter_map(|(at, link)| match &link.target {
            Target::Site(site) => Some(offer(site, 0, at, None)),
            Target::Vertex(_) => None,
        });
        let firsts = (0..self.known.len() as u32).filter_map(|which| known((which, 0)));
        let mut offers: BinaryHeap<_> = direct.chain(firsts).collect();

        let mut best: Vec<Vec<Offer<'_>>> = vec![Vec::new(); self.vertices.len()];
        let wants =
            |best: &[Offer<'_>], site: &Arc<Site>| best.len() < cap && best.iter().all(|taken| taken.site != site);
        let mut unfilled = best.len();
        while unfilled > 0
            && let Some(Reverse(next)) = offers.pop()
        {
            let owner = self.owners[next.link];
            if wants(&best[owner], next.site) {
                cancel::check();
                best[owner].push(next);
                unfilled -= usize::from(best[owner].len() == cap);
                let wanting = self.incoming[owner].iter().filter(|&&link| wants(&best[self.owners[link]], next.site));
                offers.extend(wanting.map(|&link| offer(next.site, next.distance, link, None)));
            }
            offers.extend(next.successor.filter(|_| best[owner].len() < cap).and_then(known));
        }
        best
    }
}
