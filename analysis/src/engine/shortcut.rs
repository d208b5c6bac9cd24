//! The first landing places of one escape, without solving every caller on the way up.
//!
//! A caller with no handler for a signal is presumed to let it out. That only adds ways, so if those that lead to the
//! first sites turn out to be real, these are the first sites of the real graph too.

use std::sync::Arc;

use smallvec::SmallVec;

use super::graph::Status;
use super::landing::{HIDDEN_STEP, Landings, step_into};
use super::search::{Link, Links, Search, Target, Vertex};
use crate::flow::{Body, BodyId, Call, Flow, Prominence, Test};
use crate::program::Match;
use crate::source::Span;

/// A caller of some body, as far as it is known unsolved.
pub(super) struct Caller {
    id: BodyId,
    /// `None` if it is not lowered from the present text.
    outline: Option<Outline>,
}

struct Outline {
    weight: u64,
    calls: SmallVec<[Call; 1]>,
    tests: Vec<Test>,
}

impl Outline {
    fn new(body: &Body, callee: BodyId) -> Outline {
        let mut outline = Outline { weight: step_into(body), calls: SmallVec::new(), tests: Vec::new() };
        for node in &body.nodes {
            match &node.flow {
                Flow::Call(call) if call.target == callee => outline.calls.push(call.clone()),
                Flow::Catch(catch) => outline.tests.push(catch.test),
                _ => {}
            }
        }
        outline.calls.dedup();
        outline
    }
}

/// For a link that is only presumed, its two ends.
type Presumption = Option<(Vertex, Vertex)>;

pub(super) struct Shortcut<'a>(pub(super) &'a Landings<'a>);

impl Shortcut<'_> {
    /// `None` if the way to one of them is not real.
    pub(super) fn first(&self, starts: &[Link<()>], count: usize) -> Option<Vec<Span>> {
        let mut search = Search::new(starts.iter().cloned().map(certain).collect(), HIDDEN_STEP);
        let found = search.take(self, count);
        let mut presumed = found.iter().flat_map(|found| search.hops(found.hop)).flatten();
        presumed.all(|(from, to)| self.is_real(from, to)).then(|| found.iter().map(|it| it.site.anchor()).collect())
    }

    fn is_real(&self, from: Vertex, to: Vertex) -> bool {
        self.0.links_into(to.0, from).iter().any(|link| matches!(link.target, Target::Vertex(it) if it == to))
    }

    fn callers(&self, callee: BodyId) -> Arc<[Caller]> {
        self.0.region.callers.get_or(callee, || {
            let (callers, graph) = (self.0.callers(callee), self.0.engine.graph.read());
            let caller = |id: BodyId| {
                let body = graph[id].body.as_ref().filter(|_| graph[id].status != Status::Unlowered);
                Caller { id, outline: body.map(|body| Outline::new(body, callee)) }
            };
            callers.into_iter().map(caller).collect()
        })
    }

    /// `None` if a handler of the caller may take the signal.
    fn presume(&self, caller: &Caller, from: Vertex) -> Option<SmallVec<[Link<Presumption>; 1]>> {
        let Outline { weight, calls, tests } = caller.outline.as_ref()?;
        let link = |signal| {
            let is_idle = |test: &Test| test.matches(&self.0.engine.program, signal) == Match::Never;
            let to = (caller.id, signal);
            tests.iter().all(is_idle).then_some(Link {
                weight: *weight,
                target: Target::Vertex(to),
                hop: Some((from, to)),
            })
        };
        calls.iter().flat_map(|call| call.rename(from.1)).map(|it| link(it.at(Prominence::FULL))).collect()
    }
}

impl Links for Shortcut<'_> {
    type Hop = Presumption;
    const OWN_FIRST: bool = false;

    fn links(&self, from: Vertex, links: &mut Vec<Link<Presumption>>) {
        for caller in self.callers(from.0).iter() {
            match self.presume(caller, from) {
                Some(presumed) => links.extend(presumed),
                None => links.extend(self.0.links_into(caller.id, from).into_iter().map(certain)),
            }
        }
    }
}

fn certain(Link { weight, target, .. }: Link<()>) -> Link<Presumption> {
    Link { weight, target, hop: None }
}
