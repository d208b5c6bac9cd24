//! What each node of a body can do, given what its callees can: the rules of the flow form, in one pass.

use rustc_hash::FxHashMap;

use super::set::SignalSet;
use crate::flow::{Body, BodyId, Call, Catch, Fading, Flow, NodeId, Signal, Test, Try};
use crate::program::{Match, Program};
use crate::report::EscapeKind;

/// What a node can do when entered at its start. That of a body's root is the body's summary.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) completes: bool,
    pub(crate) signals: SignalSet,
}

impl Outcome {
    pub(super) fn is_within(&self, other: &Outcome) -> bool {
        (other.completes || !self.completes) && self.signals.is_subset(&other.signals)
    }

    /// Whether control can leave in any way.
    pub(super) fn ends(&self) -> bool {
        self.completes || !self.signals.is_empty()
    }
}

/// The outcomes of one body. Its buffers can be used again for the next.
#[derive(Default)]
pub(super) struct Evaluation {
    /// For a `Catch`: whether its handler counts, and the signals that go past it.
    pub(super) outcomes: Vec<Outcome>,
    /// What each `Catch` receives, unless that is nothing.
    pub(super) received: FxHashMap<NodeId, SignalSet>,
    /// Whether every handler is taken to receive something.
    pub(super) runs_all_handlers: bool,
    pending: Vec<SignalSet>,
    /// Large sets as they fade, by the address of their storage, which the first of the pair keeps alive.
    faded: FxHashMap<(usize, Fading), (SignalSet, SignalSet)>,
}

/// A set of no more signals than this fades faster than it is looked up.
const SMALL_SET: usize = 4;
/// How many faded sets are kept.
const FADED_SETS: usize = 1 << 14;

impl Evaluation {
    /// Returns the body's summary. Every rule is monotone in `summary`.
    pub(super) fn run(&mut self, program: &dyn Program, body: &Body, summary: impl Fn(BodyId) -> Outcome) -> Outcome {
        self.outcomes.clear();
        if !self.received.is_empty() {
            self.received = FxHashMap::default();
        }
        for (index, node) in body.nodes.iter().enumerate() {
            let outcome = match &node.flow {
                Flow::Sequence(steps) => {
                    let completes = steps.iter().all(|&step| self.include(step));
                    self.gathered(completes)
                }
                Flow::Branch(arms) => {
                    let completing = arms.iter().filter(|&&arm| self.include(arm)).count();
                    self.gathered(completing > 0)
                }
                Flow::Loop(inner) => Outcome { completes: false, signals: self.of(*inner).signals.clone() },
                Flow::Escape(signal) => Outcome { completes: false, signals: SignalSet::one(*signal) },
                Flow::MayEscape(signal) => Outcome { completes: true, signals: SignalSet::one(*signal) },
                Flow::Call(call) => self.call(call, summary(call.target)),
                Flow::Catch(catch) => {
                    let offered = self.of(catch.from).signals.clone();
                    let signals = self.offer(program, NodeId(index as u32), catch, &offered);
                    if self.runs_all_handlers {
                        self.received.insert(NodeId(index as u32), SignalSet::one(Signal::UNKNOWN));
                    }
                    Outcome { completes: catch.assumed || self.received.contains_key(&NodeId(index as u32)), signals }
                }
                Flow::Reraise { catch, .. } => {
                    Outcome { completes: false, signals: self.received.get(catch).cloned().unwrap_or_default() }
                }
                Flow::Convert { catch, conversion } => {
                    let received = self.received.get(catch).into_iter().flat_map(|signals| signals.iter());
                    Outcome {
                        completes: false,
                        signals: received.map(|&it| program.convert(*conversion, it)).collect(),
                    }
                }
                Flow::Try(attempt) => self.attempt(program, body, attempt),
                Flow::Finally { body, cleanup } => {
                    let completes = self.of(*body).ends() && self.include(*cleanup) && self.include(*body);
                    self.gathered(completes)
                }
            };
            self.outcomes.push(outcome);
        }
        self.outcomes.last().cloned().unwrap_or(Outcome { completes: true, signals: SignalSet::default() })
    }

    pub(super) fn of(&self, node: NodeId) -> &Outcome {
        &self.outcomes[node.index()]
    }

    /// The escapes of a `Try`'s body that no handler surely takes.
    pub(super) fn unhandled(&self, attempt: &Try) -> SignalSet {
        let all = self.of(attempt.body).signals.clone();
        attempt.handlers.iter().rev().fold(all, |left, handler| left.intersection(&self.of(handler.catch).signals))
    }

    fn call(&mut self, call: &Call, summary: Outcome) -> Outcome {
        let mut signals = self.fade(summary.signals, call.fading);
        let parameters = signals.of_kind(EscapeKind::Parameter);
        if !(parameters.is_empty() || (call.keeps_parameters && call.arguments.is_empty())) {
            let renamed: SignalSet = parameters.iter().flat_map(|&signal| call.rename(signal)).collect();
            signals = signals.without_kind(EscapeKind::Parameter).union(&renamed);
        }
        Outcome { completes: summary.completes || call.may_complete, signals }
    }

    fn fade(&mut self, signals: SignalSet, fading: Fading) -> SignalSet {
        if fading == Fading::NONE {
            return signals;
        }
        if signals.len() <= SMALL_SET {
            return signals.faded(fading);
        }
        if self.faded.len() == FADED_SETS {
            self.faded.clear();
        }
        let entry = self.faded.entry((signals.as_ptr().addr(), fading));
        entry.or_insert_with(|| (signals.clone(), signals.faded(fading))).1.clone()
    }

    /// Gathers a node's signals, and says whether it completes.
    fn include(&mut self, node: NodeId) -> bool {
        let outcome = &self.outcomes[node.index()];
        if !outcome.signals.is_empty() {
            self.pending.push(outcome.signals.clone());
        }
        outcome.completes
    }

    fn gathered(&mut self, completes: bool) -> Outcome {
        Outcome { completes, signals: SignalSet::union_of(&mut self.pending) }
    }

    /// Records what a `Catch` receives of `offered`, and returns what goes past it.
    fn offer(&mut self, program: &dyn Program, node: NodeId, catch: &Catch, offered: &SignalSet) -> SignalSet {
        let mut taken = Vec::new();
        let passed = offered.filter(|signal| {
            let answer = catch.test.matches(program, signal);
            taken.extend((answer != Match::Never).then_some(signal));
            answer != Match::Always
        });
        if !taken.is_empty() {
            let received = self.received.entry(node).or_default();
            *received = received.union(&taken.into_iter().collect());
        }
        passed
    }

    fn attempt(&mut self, program: &dyn Program, body: &Body, attempt: &Try) -> Outcome {
        self.pending.push(self.unhandled(attempt));
        let mut completes = self.of(attempt.body).completes && attempt.success.is_none_or(|next| self.include(next));
        let mut running: Vec<_> = attempt.handlers.iter().filter(|handler| self.of(handler.catch).completes).collect();
        while let Some(handler) = running.pop() {
            let Outcome { completes: handled, mut signals } = self.of(handler.body).clone();
            completes |= handled;
            for other in attempt.handlers.iter().take_while(|_| attempt.reentrant) {
                let Flow::Catch(catch) = &body.nodes[other.catch.index()].flow else { continue };
                signals = self.offer(program, other.catch, catch, &signals);
                let counts = &mut self.outcomes[other.catch.index()].completes;
                if !*counts && self.received.contains_key(&other.catch) {
                    *counts = true;
                    running.push(other);
                }
            }
            self.pending.push(signals);
        }
        self.gathered(completes)
    }
}

impl Test {
    pub(crate) fn matches(self, program: &dyn Program, signal: Signal) -> Match {
        match self {
            Test::Exactly(target) if target == signal => Match::Always,
            Test::Exactly(_) => Match::Never,
            Test::Pattern(pattern) => program.catches(pattern, signal),
        }
    }
}

impl Call {
    /// What a signal of the target is for the caller.
    pub(crate) fn rename(&self, signal: Signal) -> impl Iterator<Item = Signal> {
        let is_parameter = signal.kind == EscapeKind::Parameter;
        let arguments = if is_parameter { &self.arguments[..] } else { &[] };
        let mut listed = arguments.iter().filter(move |(id, _)| *id == signal.id).map(|&(_, to)| to).peekable();
        let unlisted = if is_parameter && !self.keeps_parameters { Signal::UNKNOWN } else { signal };
        let unlisted = self.fading.apply(unlisted);
        listed.peek().is_none().then_some(unlisted).into_iter().chain(listed)
    }
}
