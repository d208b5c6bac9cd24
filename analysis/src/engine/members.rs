//! Which bodies some files reach. Other bodies were lowered for other questions, and do not count as callers.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use rustc_hash::FxHashSet;

use super::Engine;
use crate::flow::BodyId;

const UNSEEN: u8 = 0;
const INSIDE: u8 = 1;
const OUTSIDE: u8 = 2;

pub(super) struct Members(Vec<AtomicU8>);

impl Members {
    /// Lowers all that `roots` reach, and lists it.
    pub(super) fn reached_from(engine: &Engine, mut roots: Vec<BodyId>) -> Members {
        engine.lower(&roots);
        let graph = engine.graph.read();
        let mut states = vec![OUTSIDE; graph.len()];
        while let Some(body) = roots.pop() {
            if std::mem::replace(&mut states[body.0 as usize], INSIDE) == OUTSIDE {
                roots.extend(graph[body].callees.iter().filter(|callee| states[callee.0 as usize] == OUTSIDE));
            }
        }
        Members(states.into_iter().map(AtomicU8::new).collect())
    }

    pub(super) fn listed(engine: &Engine, bodies: impl Iterator<Item = BodyId>) -> Members {
        let mut states = vec![OUTSIDE; engine.graph.read().len()];
        bodies.for_each(|body| states[body.0 as usize] = INSIDE);
        Members(states.into_iter().map(AtomicU8::new).collect())
    }

    /// What the user's own files reach, when all of that is lowered but for `outdated`. Each body is looked at only
    /// when it is asked about, so a hover after an edit does not pay for the whole project.
    pub(super) fn after_edits(engine: &Engine, outdated: &[BodyId]) -> Members {
        let unseen = || Members((0..engine.graph.read().len()).map(|_| AtomicU8::new(UNSEEN)).collect());
        let before = unseen();
        let is_new = |body: BodyId| {
            let graph = engine.graph.read();
            body.0 as usize >= graph.len() || graph[body].body.is_none()
        };
        let wanted = outdated.iter().copied().filter(|&body| is_new(body) || before.contains(engine, body));
        engine.lower(&wanted.collect::<Vec<_>>());
        unseen()
    }

    pub(super) fn all(&self, engine: &Engine) -> Vec<BodyId> {
        (0..self.0.len() as u32).map(BodyId).filter(|&body| self.contains(engine, body)).collect()
    }

    /// The graph must not be locked.
    pub(super) fn contains(&self, engine: &Engine, body: BodyId) -> bool {
        match self.state(body) {
            UNSEEN => self.search(engine, body),
            known => known == INSIDE,
        }
    }

    fn state(&self, body: BodyId) -> u8 {
        self.0.get(body.0 as usize).map_or(OUTSIDE, |state| state.load(Relaxed))
    }

    /// Looks among the callers, nearest first, for a general body of the user's own.
    fn search(&self, engine: &Engine, start: BodyId) -> bool {
        let graph = engine.graph.read();
        // Each with the position of the callee from which it was found.
        let (mut found, mut seen, mut next) = (vec![(start, None)], FxHashSet::from_iter([start]), 0);
        while let Some(&(body, _)) = found.get(next) {
            if self.state(body) == INSIDE || engine.is_own_general(&graph, body) {
                let way = std::iter::successors(Some(next), |&at| found[at].1);
                way.for_each(|at| self.0[found[at].0.0 as usize].store(INSIDE, Relaxed));
                return true;
            }
            let callers = graph[body].callers.iter().filter(|&&it| self.state(it) != OUTSIDE && seen.insert(it));
            found.extend(callers.map(|&caller| (caller, Some(next))));
            next += 1;
        }
        found.iter().for_each(|(body, _)| self.0[body.0 as usize].store(OUTSIDE, Relaxed));
        false
    }
}
