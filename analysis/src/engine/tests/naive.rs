//! The rules of the flow form once more, with plain sets, repeated over all bodies until nothing changes.

use std::collections::BTreeSet;

use crate::flow::{Body, Flow, NodeId, Signal};
use crate::program::{Match, Program};
use crate::report::EscapeKind;

/// Whether a node completes, and its escapes.
pub(super) type Facts = (bool, BTreeSet<Signal>);

pub(super) fn solve(program: &dyn Program, bodies: &[Body]) -> Vec<Vec<Facts>> {
    let mut all: Vec<Vec<Facts>> = bodies.iter().map(|body| vec![Facts::default(); body.nodes.len()]).collect();
    loop {
        let of_body = |(number, body): (usize, &Body)| {
            (0..body.nodes.len()).map(|node| facts(program, body, &all[number], &all, node)).collect()
        };
        let next: Vec<Vec<Facts>> = bodies.iter().enumerate().map(of_body).collect();
        if next == all {
            return all;
        }
        all = next;
    }
}

fn facts(program: &dyn Program, body: &Body, own: &[Facts], all: &[Vec<Facts>], node: usize) -> Facts {
    let of = |node: NodeId| own[node.index()].clone();
    let then = |first: Facts, next: Facts| if first.0 { (next.0, &first.1 | &next.1) } else { first };
    let either = |one: Facts, other: Facts| (one.0 || other.0, &one.1 | &other.1);
    let head = |node: NodeId| match &body.nodes[node.index()].flow {
        Flow::Catch(catch) => catch,
        other => panic!("{other:?} is no catch"),
    };
    let without = |catch: NodeId, answer: Match, mut signals: BTreeSet<Signal>| {
        signals.retain(|&signal| head(catch).test.matches(program, signal) != answer);
        signals
    };
    let received = |catch: NodeId| without(catch, Match::Never, of(head(catch).from).1);
    match &body.nodes[node].flow {
        Flow::Sequence(steps) => steps.iter().map(|&step| of(step)).fold((true, [].into()), then),
        Flow::Branch(arms) => arms.iter().map(|&arm| of(arm)).fold(Facts::default(), either),
        Flow::Loop(inner) => (false, of(*inner).1),
        Flow::Escape(signal) => (false, [*signal].into()),
        Flow::MayEscape(signal) => (true, [*signal].into()),
        Flow::Catch(_) => Facts::default(),
        Flow::Reraise { catch, .. } => (false, received(*catch)),
        Flow::Convert { catch, conversion } => {
            (false, received(*catch).into_iter().map(|signal| program.convert(*conversion, signal)).collect())
        }
        Flow::Call(call) => {
            let (completes, signals) = all[call.target.0 as usize].last().cloned().unwrap_or_default();
            let rename = |signal: Signal| match call.arguments.iter().find(|(id, _)| *id == signal.id) {
                _ if signal.kind != EscapeKind::Parameter => call.fading.apply(signal),
                Some(&(_, argument)) => argument,
                None if call.keeps_parameters => signal,
                None => call.fading.apply(Signal::UNKNOWN),
            };
            (completes || call.may_complete, signals.into_iter().map(rename).collect())
        }
        Flow::Try(attempt) => {
            let [handler] = *attempt.handlers else { panic!("generated bodies have one handler") };
            let uncaught = |(completes, signals): Facts| (completes, without(handler.catch, Match::Always, signals));
            let normal = then(uncaught(of(attempt.body)), attempt.success.map_or((true, [].into()), of));
            match head(handler.catch).assumed || !received(handler.catch).is_empty() {
                true if attempt.reentrant => either(normal, uncaught(of(handler.body))),
                true => either(normal, of(handler.body)),
                false => normal,
            }
        }
        Flow::Finally { body, cleanup } if of(*body) != Facts::default() => then(of(*cleanup), of(*body)),
        Flow::Finally { .. } => Facts::default(),
    }
}
