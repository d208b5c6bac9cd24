//! The engine on hand-built and generated bodies, against a naive solver.

mod naive;

use std::sync::Arc;

use jumpscope_syntax::TextRange;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::Engine;
use crate::cursor::Subject;
use crate::flow::{
    Body, BodyId, Call, Catch, Fading, Flow, Handler, NodeId, Place, Prominence, ScopeId, Signal, Test, Try,
};
use crate::program::{Mark, Match, Program, Role, Stale};
use crate::report::{Classification, ConstructKind, Detail, EscapeKind};
use crate::source::{FileId, Language, SourceFile, Sources};
use crate::{CancellationToken, Cancelled, ClassifyOptions, Diagnostic, classify, explain};

/// Body `b` is scope `b / 2` of file `b % 2`; file 1 is a library's. Node `n` stands at offset `1000 b + n`.
#[derive(Clone, Default)]
struct Toy {
    bodies: Vec<Body>,
    /// Cancelled by the next question to `catches`.
    trap: Option<CancellationToken>,
    /// What callers get of body 0.
    decorated: Option<BodyId>,
}

fn scope_of(body: usize) -> ScopeId {
    ScopeId { file: FileId(body as u32 % 2), index: body as u32 / 2 }
}

impl Program for Toy {
    fn own_files(&self) -> Vec<FileId> {
        vec![FileId(0)]
    }
    fn scopes(&self, file: FileId) -> Vec<ScopeId> {
        (0..self.bodies.len()).map(scope_of).filter(|scope| scope.file == file).collect()
    }
    fn mark_count(&self, scope: ScopeId) -> u32 {
        let body = &self.bodies[self.general_body(scope).0 as usize];
        body.scope.map_or(0, |_| body.nodes.len() as u32)
    }
    fn mark(&self, place: Place) -> Mark {
        let range = TextRange::at((self.general_body(place.scope).0 * 1000 + place.mark).into(), 1.into());
        Mark { kind: Some(ConstructKind::Call), range, anchor: range, keyword: None, name: None, role: Role::Quiet }
    }
    fn general_body(&self, scope: ScopeId) -> BodyId {
        BodyId(scope.index * 2 + scope.file.0)
    }
    fn lower(&self, body: BodyId) -> Body {
        self.bodies[body.0 as usize].clone()
    }
    fn catches(&self, pattern: u32, signal: Signal) -> Match {
        self.trap.iter().for_each(CancellationToken::cancel);
        match signal.kind {
            EscapeKind::Raise if signal.id == pattern || pattern == 0 => Match::Always,
            EscapeKind::Raise if signal.id + 1 != pattern => Match::Never,
            _ => Match::Maybe,
        }
    }
    fn convert(&self, conversion: u32, signal: Signal) -> Signal {
        if signal.kind == EscapeKind::Raise { Signal { id: conversion, ..signal } } else { signal }
    }
    fn decorated_body(&self, scope: ScopeId) -> Option<BodyId> {
        self.decorated.filter(|_| scope == scope_of(0))
    }
    fn possible_callers(&self, scope: ScopeId) -> Option<Vec<ScopeId>> {
        let (mut pending, mut found) = (vec![self.general_body(scope)], Vec::new());
        while let Some(callee) = pending.pop() {
            let calls =
                |body: &Body| body.nodes.iter().any(|it| matches!(&it.flow, Flow::Call(it) if it.target == callee));
            let callers = (0..self.bodies.len()).filter(|&it| calls(&self.bodies[it]) && !found.contains(&it));
            for caller in callers.collect::<Vec<_>>() {
                found.push(caller);
                pending.extend((caller % 2 == 1).then_some(BodyId(caller as u32)));
            }
        }
        Some(found.into_iter().filter(|caller| caller % 2 == 0).map(scope_of).collect())
    }
    fn can_reach(&self, body: BodyId, wanted: &dyn Fn(ScopeId) -> bool) -> bool {
        body.0 % 2 == 1 || wanted(scope_of(body.0 as usize))
    }
    fn signal_name(&self, signal: Signal) -> String {
        signal.id.to_string()
    }
    fn is_named(&self, _: ScopeId, signal: Signal, name: &str) -> bool {
        self.signal_name(signal) == name
    }
    fn comments(&self, _: FileId) -> Vec<TextRange> {
        Vec::new()
    }
    fn static_diagnostics(&self, _: FileId) -> Vec<Diagnostic> {
        Vec::new()
    }
}

fn engine(bodies: Vec<Body>) -> Engine<Toy> {
    let sources = Sources::default();
    for (path, own) in [("own", true), ("library", false)] {
        sources.set(SourceFile { path: path.into(), text: "".into(), language: Language::Lambda, own });
    }
    Engine::new(Arc::new(sources), Toy { bodies, ..Toy::default() })
}

fn report(engine: &Engine) -> Classification {
    classify::classify(engine, FileId(0), ClassifyOptions::default())
}

fn raise(id: u32) -> Signal {
    Signal::new(EscapeKind::Raise, id)
}

fn call(target: usize) -> Flow {
    Flow::Call(Call::to(BodyId(target as u32)))
}

/// A body in which every node has a place, unless it has no text.
fn body(number: usize, has_text: bool, flows: impl IntoIterator<Item = Flow>) -> Body {
    let mut body = Body { scope: has_text.then(|| scope_of(number)), ..Body::default() };
    for flow in flows {
        body.push(flow, body.scope.map(|scope| Place { scope, mark: body.nodes.len() as u32 }));
    }
    body
}

fn sequence(nodes: impl IntoIterator<Item = u32>) -> Flow {
    Flow::Sequence(nodes.into_iter().map(NodeId).collect())
}

/// Origin, calls and landing places of each escape of a body, as offsets.
fn escapes_of(engine: &Engine, number: usize, node: u32) -> Vec<(u32, Vec<u32>, Vec<u32>)> {
    let subject = engine.subject(Place { scope: scope_of(number), mark: node }).unwrap();
    let start = |span: &crate::Span| u32::from(span.range.start());
    let escapes = explain::explain(&subject, Detail::All).construct.escapes;
    let offsets = |it: &crate::Escape| {
        (start(&it.origin), it.via.iter().map(|step| start(&step.span)).collect(), it.lands.iter().map(start).collect())
    };
    escapes.iter().map(offsets).collect()
}

#[test]
fn own_origins_come_first_and_bodies_without_text_are_skipped() {
    let engine = engine(vec![
        body(0, true, [call(1), call(3), sequence([0, 1])]),
        body(1, true, [Flow::MayEscape(raise(1))]),
        body(2, true, [Flow::MayEscape(raise(1))]),
        body(3, false, [call(2), Flow::MayEscape(raise(2)), sequence([0, 1])]),
    ]);
    assert_eq!(escapes_of(&engine, 0, 2), [(2000, vec![1], vec![]), (1, vec![], vec![]), (1000, vec![0], vec![])]);
}

#[test]
fn a_reraise_keeps_the_origin_and_lands_again() {
    let guarded = |number, inner, handler| {
        let catch = Flow::Catch(Catch { from: NodeId(0), test: Test::Pattern(1), assumed: false });
        let handlers = [Handler { catch: NodeId(1), body: NodeId(2) }].into();
        let attempt = Try { body: NodeId(0), success: None, handlers, reentrant: false };
        body(number, true, [inner, catch, handler, Flow::Try(attempt.into())])
    };
    let reraise = Flow::Reraise { catch: NodeId(1), otherwise: raise(9) };
    let engine = engine(vec![
        guarded(0, call(1), sequence([])),
        guarded(1, Flow::Escape(raise(1)), reraise.clone()),
        guarded(2, sequence([]), reraise),
    ]);
    assert_eq!(escapes_of(&engine, 1, 0), [(1000, vec![], vec![1001, 1])]);
    assert_eq!(escapes_of(&engine, 0, 0), [(1000, vec![0], vec![1])]);
    assert_eq!(escapes_of(&engine, 0, 3), []);
    // Nothing arrives in body 2: the re-raise is shown inside its handler, and no further.
    assert_eq!(escapes_of(&engine, 2, 2), [(2002, vec![], vec![])]);
    assert_eq!(escapes_of(&engine, 2, 3), []);
}

#[test]
fn each_caller_fills_in_a_parameter() {
    let arguments = [(0, raise(1)), (0, raise(2))].into();
    let engine = engine(vec![
        body(0, true, [Flow::Call(Call { arguments, ..Call::to(BodyId(1)) }), call(1)]),
        body(1, true, [Flow::MayEscape(Signal::new(EscapeKind::Parameter, 0))]),
    ]);
    let solved = (&engine as &Engine).body(BodyId(0));
    assert_eq!(*solved.outcome(NodeId(0)).signals, [raise(1), raise(2)]);
    assert_eq!(*solved.outcome(NodeId(1)).signals, [Signal::UNKNOWN]);
    assert_eq!(escapes_of(&engine, 0, 0), [(0, vec![], vec![]), (0, vec![], vec![])]);
}

#[test]
fn inlined_code_adds_the_place_that_inlines_it() {
    let mut host = body(0, true, [Flow::Escape(raise(1)), sequence([0])]);
    host.nodes[0].place = Some(Place { scope: scope_of(1), mark: 0 });
    let engine = engine(vec![host, body(1, true, [Flow::Escape(raise(1))])]);
    assert_eq!(escapes_of(&engine, 0, 1), [(1000, vec![1], vec![])]);
}

#[test]
fn long_chains_cycles_and_bodies_need_no_stack() {
    const LENGTH: usize = 20_000;
    for last in [Flow::Escape(raise(1)), Flow::Branch([NodeId(0), NodeId(1)].into())] {
        let mut bodies: Vec<Body> = (0..LENGTH).map(|at| body(at, true, [call(at + 1)])).collect();
        bodies.push(body(LENGTH, true, [call(0), Flow::Escape(raise(1)), last.clone()]));
        if let Flow::Escape(_) = last {
            bodies[LENGTH].nodes[0].flow = sequence([]);
        }
        assert_eq!(escapes_of(&engine(bodies), 0, 0)[0].1.len(), LENGTH);
    }
    let nested = (0..LENGTH as u32).map(|inner| sequence([inner]));
    let engine = engine(vec![body(0, true, std::iter::once(Flow::Escape(raise(1))).chain(nested))]);
    assert_eq!(report(&engine).constructs.iter().filter(|it| it.escapes.len() == 1).count(), LENGTH + 1);
}

const HALVING: Fading = Fading([0, 0, 0, 0, 0, 0, 0, 3]);

fn fading_call(target: u32) -> Flow {
    Flow::Call(Call { fading: HALVING, ..Call::to(BodyId(target)) })
}

#[test]
fn a_name_is_incidental_only_if_it_has_faded_on_every_way() {
    let engine = engine(vec![
        body(0, true, [fading_call(1), fading_call(3), sequence([0, 1])]),
        body(1, true, [Flow::MayEscape(raise(1).at(Prominence(3))), fading_call(2), sequence([0, 1])]),
        body(2, true, [Flow::MayEscape(raise(2))]),
        body(3, true, [call(5)]),
        body(4, true, []),
        body(5, true, [Flow::MayEscape(raise(1))]),
    ]);
    let subject = (&engine as &Engine).subject(Place { scope: scope_of(0), mark: 2 }).unwrap();
    let escapes = explain::explain(&subject, Detail::All).construct.escapes;
    let found: Vec<_> =
        escapes.iter().map(|it| (&*it.name, it.incidental, u32::from(it.origin.range.start()))).collect();
    assert_eq!(found, [("1", false, 5000), ("2", true, 2000), ("1", false, 1000)]);
}

#[test]
fn a_conversion_is_a_new_origin_and_what_it_received_has_landed() {
    let catch = Flow::Catch(Catch { from: NodeId(0), test: Test::Pattern(1), assumed: false });
    let handlers = [Handler { catch: NodeId(1), body: NodeId(2) }].into();
    let attempt = Flow::Try(Try { body: NodeId(0), success: None, handlers, reentrant: false }.into());
    let convert = Flow::Convert { catch: NodeId(1), conversion: 5 };
    let engine = engine(vec![body(0, true, [Flow::Escape(raise(1)), catch, convert, attempt])]);
    assert_eq!(escapes_of(&engine, 0, 0), [(0, vec![], vec![1])]);
    assert_eq!(escapes_of(&engine, 0, 3), [(2, vec![], vec![])]);
    assert_eq!(*(&engine as &Engine).summary(BodyId(0)).1, [raise(5)]);
}

#[test]
fn only_reached_calls_rest_on_an_assumption() {
    let engine = engine(vec![
        body(0, true, [call(1), Flow::Escape(raise(1)), sequence([1, 0]), sequence([0, 1])]),
        body(1, true, [call(2)]),
        Body { assumes: true, ..body(2, true, [sequence([])]) },
    ]);
    let solved = (&engine as &Engine).body(BodyId(0));
    assert_eq!([2, 3].map(|node| solved.rests_on_assumption(NodeId(node))), [false, true]);
}

#[test]
fn decorators_are_reported_where_they_change_the_answer() {
    let decorated = |flow| {
        let mut engine = engine(vec![body(0, true, [Flow::Escape(raise(1))]), body(0, true, [flow])]);
        engine.program.decorated = Some(BodyId(1));
        (&engine as &Engine).body(BodyId(0)).decorated(NodeId(0)).map(|(outer, root)| outer.leaving(root).len())
    };
    assert_eq!([decorated(call(0)), decorated(sequence([]))], [None, Some(0)]);
}

#[test]
fn one_explanation_lowers_only_the_callers_that_matter() {
    let catch = Flow::Catch(Catch { from: NodeId(2), test: Test::Pattern(1), assumed: false });
    let handlers = [Handler { catch: NodeId(3), body: NodeId(4) }].into();
    let attempt = Flow::Try(Try { body: NodeId(2), success: None, handlers, reentrant: false }.into());
    let mut bodies: Vec<Body> = (0..7).map(|number| body(number, true, [sequence([])])).collect();
    bodies[0] = body(0, true, [Flow::Escape(raise(1))]);
    bodies[2] = body(2, true, [call(4), call(0), sequence([0, 1]), catch, sequence([]), attempt]);
    let engine = engine(bodies);
    assert_eq!(escapes_of(&engine, 0, 0), [(0, vec![], vec![2003])]);
    assert_eq!(engine.lowered_count(), 2);
}

#[test]
fn an_edit_affects_a_caller_only_if_the_summary_changes() {
    let mut engine = engine(vec![body(0, true, [call(1)]), body(1, true, [Flow::Escape(raise(1))])]);
    let mut affected_by = |flows: Vec<Flow>| {
        engine.program.bodies[1] = body(1, true, flows);
        engine.invalidate(&Stale::Bodies(vec![BodyId(1)]));
        (&engine as &Engine).solve(&[BodyId(0)]);
        engine.take_affected().map(|files| files.contains(&FileId(0)))
    };
    assert_eq!(affected_by(vec![Flow::Escape(raise(1))]), None);
    assert_eq!(affected_by(vec![Flow::Escape(raise(1)), sequence([0])]), Some(false));
    assert_eq!(affected_by(vec![Flow::Escape(raise(2))]), Some(true));
}

const BODIES: usize = 7;

/// A body from a string of choices, as a program for a stack of nodes.
fn generate(number: usize, choices: &[(u8, u8)]) -> Body {
    let mut flows: Vec<Flow> = Vec::new();
    let (mut stack, mut catches) = (Vec::new(), Vec::new());
    let push = |flows: &mut Vec<Flow>, flow| (NodeId(flows.len() as u32), flows.push(flow)).0;
    for &(choice, detail) in choices {
        let signal = match detail % 8 {
            0 => Signal::UNKNOWN,
            1 | 2 => Signal::new(EscapeKind::Parameter, u32::from(detail % 2)),
            other => raise(u32::from(other) - 2),
        };
        let flow = match (choice % 16, stack.len()) {
            (0, _) => Flow::Escape(signal),
            (1 | 2, _) => Flow::MayEscape(signal),
            (3, _) => sequence([]),
            (4 | 5, 2..) => Flow::Sequence(stack.split_off(stack.len() - 2).into()),
            (6..=8, 2..) => Flow::Branch(stack.split_off(stack.len() - 2).into()),
            (9, 1..) if detail % 4 == 0 => Flow::Loop(stack.remove(0)),
            (9, 2..) => Flow::Finally { body: stack.remove(0), cleanup: stack.remove(0) },
            (10, 1..) => {
                let (from, test) = (stack.remove(stack.len() - 1), Test::Pattern(u32::from(detail % 6)));
                catches.push((from, push(&mut flows, Flow::Catch(Catch { from, test, assumed: detail > 220 }))));
                continue;
            }
            (11 | 12, _) if !catches.is_empty() => {
                let (body, catch) = catches.remove(0);
                let reentrant = detail % 4 == 0;
                let mut steps: Vec<NodeId> = stack.pop().into_iter().collect();
                steps.extend((detail % 2 == 1).then(|| push(&mut flows, Flow::Reraise { catch, otherwise: raise(9) })));
                steps.extend((detail % 8 == 2).then(|| push(&mut flows, Flow::Convert { catch, conversion: 2 })));
                let handlers = [Handler { catch, body: push(&mut flows, Flow::Sequence(steps.into())) }].into();
                Flow::Try(Try { body, success: stack.pop_if(|_| detail > 128), handlers, reentrant }.into())
            }
            _ => {
                let arguments = (detail > 128).then_some((0, signal)).into_iter().collect();
                Flow::Call(Call {
                    target: BodyId(u32::from(detail) % BODIES as u32),
                    arguments,
                    keeps_parameters: choice > 128,
                    fading: if choice % 3 == 0 { HALVING } else { Fading::NONE },
                    may_complete: choice % 7 == 0,
                })
            }
        };
        stack.push(push(&mut flows, flow));
    }
    flows.push(Flow::Branch(stack.into()));
    body(number, number != 3, flows)
}

fn choices() -> impl Strategy<Value = Vec<(u8, u8)>> {
    prop::collection::vec(any::<(u8, u8)>(), 0..14)
}

fn programs() -> impl Strategy<Value = Vec<Vec<(u8, u8)>>> {
    prop::collection::vec(choices(), BODIES)
}

fn generate_all(program: &[Vec<(u8, u8)>]) -> Vec<Body> {
    program.iter().enumerate().map(|(number, choices)| generate(number, choices)).collect()
}

fn assert_agrees_with_naive(engine: &Engine<Toy>, numbers: impl Iterator<Item = usize>) {
    let expected = naive::solve(&engine.program, &engine.program.bodies);
    for number in numbers {
        let solved = (engine as &Engine).body(BodyId(number as u32));
        for node in solved.nodes().filter(|&node| !matches!(solved.flow(node), Flow::Catch(_))) {
            let outcome = solved.outcome(node);
            let found = (outcome.completes, outcome.signals.iter().copied().collect());
            assert_eq!(found, expected[number][node.index()], "body {number}, {node:?}");
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_escape_has_a_witness_and_the_hover_agrees(program in programs()) {
        let whole = report(&engine(generate_all(&program)));
        let engine = engine(generate_all(&program));
        assert_agrees_with_naive(&engine, 0..BODIES);
        let engine: &Engine = &engine;
        for (place, _) in engine.file_marks(FileId(0)) {
            let is_head = |it: &Subject<'_>| matches!(it.solved.flow(it.node), Flow::Catch(_));
            let Some(subject) = engine.subject(place).filter(|it| !is_head(it)) else { continue };
            let witnesses = subject.solved.witnesses_of_each(&[subject.node; 2]).concat();
            let witnessed: super::SignalSet = witnesses.iter().map(|witness| witness.signal).collect();
            prop_assert_eq!(witnessed, subject.solved.leaving(subject.node));
            let full = explain::explain(&subject, Detail::All);
            // Another engine, so that it has searched in another order and for all constructs at once.
            prop_assert_eq!(Some(&full.construct), whole.constructs.iter().find(|it| it.range == subject.mark.range));
            for near in explain::explain(&subject, Detail::Hover).reaches.into_iter().map(|reach| reach.escape) {
                let mut reaches = full.reaches.iter().map(|reach| &reach.escape);
                let best = reaches.find(|it| (it.kind, &it.name) == (near.kind, &near.name)).unwrap();
                prop_assert_eq!((best.origin, &best.via, best.via_omitted), (near.origin, &near.via, 0));
                prop_assert_eq!(&near.lands, &best.lands[..best.lands.len().min(3)]);
            }
        }
    }

    #[test]
    fn edits_give_the_answers_of_a_fresh_start(
        mut program in programs(),
        edits in prop::collection::vec((0..BODIES, any::<(usize, (u8, u8))>(), 0..BODIES + 3), 1..25),
    ) {
        let mut edited = engine(generate_all(&program));
        for (number, (at, choice), question) in edits {
            let choices = &mut program[number];
            match at % (2 * choices.len() + 1) {
                at if at < choices.len() => drop(choices.remove(at)),
                at => choices.insert(at - choices.len(), choice),
            }
            edited.program.bodies[number] = generate(number, choices);
            edited.invalidate(&Stale::Bodies(vec![BodyId(number as u32), BodyId((at % BODIES) as u32)]));
            if question < BODIES {
                assert_agrees_with_naive(&edited, [question].into_iter());
                // This fills the indexes that outlive edits.
                (question % 2 == 0).then(|| report(&edited));
            } else if question == BODIES {
                let token = CancellationToken::new();
                edited.program.trap = Some(token.clone());
                let answer = token.run(|| report(&edited));
                prop_assert!(answer != Err(Cancelled) || token.is_cancelled());
                edited.program.trap = None;
            }
        }
        prop_assert_eq!(report(&edited), report(&engine(generate_all(&program))));
        assert_agrees_with_naive(&edited, 0..BODIES);
    }
}
