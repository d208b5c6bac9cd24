//! The least fixed point of the summaries, one strongly connected component at a time, callees first.
//!
//! A cycle is not solved from nothing after each edit. Its members remember their ascent, in which every value follows
//! from earlier values alone. After an edit, the ascent still holds up to the first value that no longer follows; it
//! is cut off there and resumed. An edit that only adds escapes cuts off nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::evaluate::{Evaluation, Outcome};
use super::graph::{Graph, Impact, Status};
use super::set::SignalSet;
use crate::cancel;
use crate::flow::BodyId;
use crate::program::Program;

/// Solves `roots` and all that they call, which must be lowered. It may be cancelled between any two evaluations.
pub(super) fn solve(graph: &mut Graph, program: &dyn Program, roots: &[BodyId]) {
    let mut solver = Solver { graph, program, evaluation: Evaluation::default(), shared: FxHashSet::default() };
    let visit = solver.graph.tick();
    for &root in roots {
        solver.components_from(root, visit);
    }
}

struct Solver<'a> {
    graph: &'a mut Graph,
    program: &'a dyn Program,
    evaluation: Evaluation,
    /// Equal summaries share their storage, which makes most unions a comparison of addresses.
    shared: FxHashSet<SignalSet>,
}

struct Frame {
    body: BodyId,
    next_callee: usize,
    /// The least position of an unsolved body that it reaches.
    low: u32,
    /// How many bodies were finished but unsolved when it was entered.
    base: usize,
}

impl Solver<'_> {
    /// Tarjan's algorithm. A component's members come in the order in which they were finished.
    fn components_from(&mut self, root: BodyId, visit: u64) {
        let (mut frames, mut finished) = (Vec::<Frame>::new(), Vec::new());
        let (mut entering, mut count) = (Some(root), 0);
        loop {
            if let Some(body) = entering.take().filter(|&body| self.graph[body].status != Status::Solved) {
                let entry = &mut self.graph[body];
                if entry.visit != visit {
                    (entry.visit, entry.position) = (visit, count);
                    frames.push(Frame { body, next_callee: 0, low: count, base: finished.len() });
                    count += 1;
                } else if let Some(caller) = frames.last_mut() {
                    caller.low = caller.low.min(entry.position);
                }
            }
            let Some(frame) = frames.last_mut() else { return };
            entering = self.graph[frame.body].callees.get(frame.next_callee).copied();
            frame.next_callee += 1;
            if entering.is_none() {
                let Frame { body, low, base, .. } = *frame;
                frames.pop();
                finished.push(body);
                if low == self.graph[body].position {
                    self.component(&finished[base..]);
                    finished.truncate(base);
                } else if let Some(caller) = frames.last_mut() {
                    caller.low = caller.low.min(low);
                }
            }
        }
    }

    fn component(&mut self, members: &[BodyId]) {
        match *members {
            [body] if !self.graph[body].callees.contains(&body) => {
                let summary =
                    if self.is_affected(body) { self.evaluate(body, 0, 0) } else { self.graph[body].summary.clone() };
                (self.graph[body].cycle, self.graph[body].ascent) = (0, Vec::new());
                let now = self.graph.tick();
                self.publish(body, summary, now);
            }
            _ => self.cycle(members),
        }
    }

    fn is_affected(&self, body: BodyId) -> bool {
        let entry = &self.graph[body];
        entry.status == Status::Unsolved
            || entry.callees.iter().any(|&callee| self.graph[callee].changed > entry.verified)
    }

    fn cycle(&mut self, members: &[BodyId]) {
        // Times can be compared only among bodies that ascended together: the others start from nothing.
        let kept = self.prevailing_cycle(members);
        let is_new = |body: BodyId| kept == 0 || self.graph[body].cycle != kept;
        let any_new = members.iter().any(|&body| is_new(body));
        let mut queued: Vec<bool> = members.iter().map(|&body| is_new(body) || self.is_affected(body)).collect();
        let newcomers: Vec<BodyId> = members.iter().copied().filter(|&body| any_new && is_new(body)).collect();
        let cycle = self.graph.tick();
        for (position, &body) in members.iter().enumerate() {
            let entry = &mut self.graph[body];
            // Should this be cancelled, the next attempt checks every member.
            (entry.status, entry.evaluated) = (Status::Unsolved, false);
            (entry.cycle, entry.position) = (cycle, position as u32);
        }
        for body in newcomers {
            self.graph[body].ascent.clear();
            for caller in self.callers_in(cycle, body) {
                queued[caller] = true;
            }
        }

        let mut cut = u64::MAX;
        for (&body, _) in members.iter().zip(&queued).filter(|(_, queued)| **queued) {
            cut = self.first_unfounded(body, cycle, cut).unwrap_or(cut);
        }
        for (&body, queued) in members.iter().zip(&mut queued) {
            let ascent = &mut self.graph[body].ascent;
            let founded = ascent.partition_point(|(time, _)| *time < cut);
            *queued |= founded < ascent.len();
            ascent.truncate(founded);
        }

        self.ascend(members, cycle, queued);
        let now = self.graph.tick();
        for &body in members {
            let summary = self.graph[body].ascent.last().map(|(_, summary)| summary.clone()).unwrap_or_default();
            self.publish(body, summary, now);
        }
    }

    /// The cycle that most members were last solved in, if there is such a majority (Boyer and Moore's vote).
    fn prevailing_cycle(&self, members: &[BodyId]) -> u64 {
        let vote = |(leader, lead), cycle| match lead {
            0 => (cycle, 1),
            _ if cycle == leader => (leader, lead + 1),
            _ => (leader, lead - 1),
        };
        members.iter().map(|&body| self.graph[body].cycle).fold((0, 0usize), vote).0
    }

    fn callers_in(&self, cycle: u64, body: BodyId) -> impl Iterator<Item = usize> {
        let callers = self.graph[body].callers.iter().map(|&caller| &self.graph[caller]);
        callers.filter(move |caller| caller.cycle == cycle).map(|caller| caller.position as usize)
    }

    /// The time of the first value in a body's ascent, before `limit`, that no longer follows from earlier ones.
    fn first_unfounded(&mut self, body: BodyId, cycle: u64, limit: u64) -> Option<u64> {
        let ascent = self.graph[body].ascent.clone();
        let mut steps = ascent.into_iter().take_while(|(time, _)| *time < limit);
        steps.find(|(time, value)| !value.is_within(&self.evaluate(body, cycle, *time))).map(|(time, _)| time)
    }

    /// Evaluates in rounds, callees first within each, until nothing grows.
    fn ascend(&mut self, members: &[BodyId], cycle: u64, mut queued: Vec<bool>) {
        let mut worklist: BinaryHeap<_> =
            (0..members.len()).filter(|&at| queued[at]).map(|at| Reverse((0, at))).collect();
        while let Some(Reverse((round, at))) = worklist.pop() {
            queued[at] = false;
            let body = members[at];
            let summary = self.evaluate(body, cycle, u64::MAX);
            if self.graph[body].ascent.last().map_or(!summary.ends(), |(_, last)| summary.is_within(last)) {
                continue;
            }
            let now = self.graph.tick();
            self.graph[body].ascent.push((now, summary));
            for caller in self.callers_in(cycle, body) {
                if !std::mem::replace(&mut queued[caller], true) {
                    worklist.push(Reverse((round + u32::from(caller <= at), caller)));
                }
            }
        }
    }

    /// Callees in `cycle` count as they were before `time`.
    fn evaluate(&mut self, body: BodyId, cycle: u64, time: u64) -> Outcome {
        cancel::check();
        let graph = &*self.graph;
        let Some(nodes) = &graph[body].body else { unreachable!("bodies are lowered before they are solved") };
        let mut summary = self.evaluation.run(self.program, nodes, |callee| {
            let entry = &graph[callee];
            if cycle == 0 || entry.cycle != cycle {
                return entry.summary.clone();
            }
            entry.ascent.iter().rfind(|(when, _)| *when < time).map(|(_, value)| value.clone()).unwrap_or_default()
        });
        if summary.signals.len() > 1 {
            match self.shared.get(&summary.signals) {
                Some(equal) => summary.signals = equal.clone(),
                None => drop(self.shared.insert(summary.signals.clone())),
            }
        }
        summary
    }

    fn publish(&mut self, body: BodyId, summary: Outcome, now: u64) {
        if self.graph[body].summary != summary {
            (self.graph[body].summary, self.graph[body].changed) = (summary, now);
            for at in 0..self.graph[body].callers.len() {
                let caller = self.graph[body].callers[at];
                if self.graph[caller].impact == Impact::Possible {
                    self.graph[caller].impact = Impact::Certain;
                }
            }
        }
        let entry = &mut self.graph[body];
        (entry.status, entry.evaluated, entry.verified) = (Status::Solved, true, now);
    }
}
