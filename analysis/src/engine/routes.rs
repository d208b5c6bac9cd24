//! The handlers that an escape passes on its way from a node to the end of its body.

use rustc_hash::{FxHashMap, FxHashSet};

use super::solved::Solved;
use crate::flow::{Flow, NodeId, Place, Signal, Test};
use crate::program::{Match, Program};

/// Nodes under the same handlers share a route, so following one skips everything but handlers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct RouteId(u32);

const LOST: RouteId = RouteId(0);
const OUT: RouteId = RouteId(1);

#[derive(Clone)]
enum Route {
    /// Discarded by a cleanup that cannot complete, or in code that is no part of the body.
    Lost,
    Out,
    Catch {
        node: NodeId,
        test: Test,
        place: Option<Place>,
        next: RouteId,
    },
    /// From a node with several parents.
    Both(RouteId, RouteId),
}

#[derive(Clone)]
pub(super) struct Routes {
    routes: Vec<Route>,
    of_node: Vec<RouteId>,
    /// Where what a `Catch` received goes on to.
    reraised: FxHashMap<NodeId, Vec<RouteId>>,
}

/// Where a signal gets to within a body.
#[derive(Default)]
pub(crate) struct Journey {
    /// The handlers with a place that can receive it, innermost first.
    pub(crate) handlers: Vec<Place>,
    pub(crate) leaves: bool,
}

impl Solved<'_> {
    pub(super) fn routes(&self) -> &Routes {
        self.routes.get_or_init(|| Routes::new(self))
    }

    /// Where a signal that leaves a node gets to, re-raises included.
    pub(crate) fn journey(&self, node: NodeId, signal: Signal) -> Journey {
        self.routes().follow(&self.engine.program, node, signal)
    }
}

impl Routes {
    fn new(solved: &Solved<'_>) -> Routes {
        let of_node = vec![LOST; solved.body.nodes.len()];
        let mut this = Routes { routes: vec![Route::Lost, Route::Out], of_node, reraised: FxHashMap::default() };
        this.of_node.last_mut().into_iter().for_each(|root| *root = OUT);
        for node in solved.nodes().rev() {
            let (outer, reached) = (this.of_node[node.index()], solved.standing(node).reached);
            let mut inner = outer;
            match solved.flow(node) {
                Flow::Try(attempt) => {
                    for &node in attempt.handlers.iter().rev().map(|handler| &handler.catch) {
                        if let Flow::Catch(catch) = solved.flow(node) {
                            let place = solved.body.nodes[node.index()].place;
                            inner = this.add(Route::Catch { node, test: catch.test, place, next: inner });
                        }
                    }
                }
                Flow::Finally { cleanup, .. } if !solved.outcome(*cleanup).completes => inner = LOST,
                Flow::Reraise { catch, .. } if solved.standing(*catch).parent == Some(node) => {
                    if let Flow::Catch(head) = solved.flow(*catch) {
                        let filter = this.add(Route::Catch { node: *catch, test: head.test, place: None, next: LOST });
                        this.join(solved.guarded(*catch), filter);
                        this.reraised.entry(*catch).or_default().push(outer);
                    }
                }
                Flow::Convert { catch, .. } if solved.standing(*catch).parent == Some(node) => {
                    if let Flow::Catch(head) = solved.flow(*catch) {
                        let place = solved.body.nodes[catch.index()].place;
                        let filter = this.add(Route::Catch { node: *catch, test: head.test, place, next: LOST });
                        this.join(solved.guarded(*catch), filter);
                    }
                }
                Flow::Reraise { catch, .. } if reached || !solved.standing(*catch).reached => {
                    this.reraised.entry(*catch).or_default().push(outer);
                }
                _ => {}
            }
            solved.children(node, |child, runs| {
                let is_covered = match solved.flow(node) {
                    Flow::Try(attempt) => {
                        child == attempt.body || (attempt.reentrant && Some(child) != attempt.success)
                    }
                    Flow::Finally { body, .. } => child == *body,
                    _ => false,
                };
                // A parent that never gets to a shared node says nothing about where its escapes go.
                if (reached && runs) || !solved.standing(child).reached {
                    this.join(child, if is_covered { inner } else { outer });
                }
            });
        }
        this
    }

    fn add(&mut self, route: Route) -> RouteId {
        self.routes.push(route);
        RouteId(self.routes.len() as u32 - 1)
    }

    fn join(&mut self, node: NodeId, route: RouteId) {
        self.of_node[node.index()] = match self.of_node[node.index()] {
            LOST => route,
            old if old == route || route == LOST => old,
            old => self.add(Route::Both(old, route)),
        };
    }

    pub(super) fn of(&self, node: NodeId) -> RouteId {
        self.of_node[node.index()]
    }

    pub(super) fn follow(&self, program: &dyn Program, from: NodeId, signal: Signal) -> Journey {
        if self.of(from) == OUT {
            return Journey { handlers: Vec::new(), leaves: true };
        }
        let mut journey = Journey::default();
        let (mut next, mut forks, mut seen) = (Some(self.of(from)), Vec::new(), FxHashSet::default());
        let mut has_forked = false;
        while let Some(route) = next.take().or_else(|| forks.pop()) {
            has_forked |= !forks.is_empty();
            if has_forked && !seen.insert(route) {
                continue;
            }
            match self.routes[route.0 as usize] {
                Route::Lost => {}
                Route::Out => journey.leaves = true,
                Route::Both(first, second) => forks.extend([second, first]),
                Route::Catch { node, test, place, next: further } => {
                    let answer = test.matches(program, signal);
                    next = (answer != Match::Always).then_some(further);
                    if answer != Match::Never {
                        journey.handlers.extend(place);
                        forks.extend(self.reraised.get(&node).into_iter().flatten());
                        has_forked |= !forks.is_empty();
                    }
                }
            }
        }
        journey
    }
}
