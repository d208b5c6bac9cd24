//! The semantics. Each keeps its frames and names its rules as its own text does.

pub(super) mod control_stack;
pub(super) mod handler_stack;
pub(super) mod natural;
mod redex;
pub(super) mod stack_free;
pub(super) mod structural;
pub(super) mod typing;
mod unify;

use jumpscope_analysis::lambda::Compiled;

use super::excerpt::Extent;
use super::moves::Frame;
use super::run::Step;
use super::shared::Stack;
use super::term::Term;

/// A state, as a trace and the stepper need it.
pub(super) trait Describe {
    /// In the notation of the machine's text.
    fn row(&self, extent: Extent) -> Step;

    /// Adds what only JSON shows.
    fn annotate(&self, _step: &mut Step, _program: &Compiled, _extent: Extent) {}

    fn snapshot(&self) -> Snapshot<'_>;
}

/// What the states of all machines have in common.
pub(super) struct Snapshot<'a> {
    pub(super) stack: Option<&'a Stack<Frame>>,
    /// A closed term, or the value that is returned or raised.
    pub(super) focus: Term,
    pub(super) phase: Phase,
    /// For a judgement about the focus: its depth in the derivation, its arrow and its result.
    pub(super) conclusion: Option<(usize, char, Term)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Evaluates,
    Reduces,
    Returns,
    Raises,
}

impl Phase {
    pub(super) fn verb(self) -> &'static str {
        match self {
            Phase::Evaluates => "evaluates",
            Phase::Reduces => "next redex",
            Phase::Returns => "returns",
            Phase::Raises => "raises",
        }
    }
}
