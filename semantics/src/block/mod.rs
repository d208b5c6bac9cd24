//! Runs block programs by evaluating the clauses of a definition, so that the text shown is the text that runs.

mod code;
mod context;
mod expression;
mod machine;
mod meaning;
mod phrase;
mod recorder;
mod state;
#[cfg(test)]
mod tests;
mod trace;

use std::ops::ControlFlow;

use jumpscope_analysis::TextRange;
use jumpscope_analysis::block::clauses::Definition;
use jumpscope_analysis::block::tree::{StmtId, Symbol, Tree, Value};

use self::code::Code;
use self::context::Describer;
pub use self::context::{heading, list};
use self::machine::{Machine, Observer};
use self::meaning::{Environment, Function};
use self::phrase::Text;
use self::recorder::Recorder;
use self::state::State;
use self::trace::Tracer;
use crate::recording::Recording;

/// Variables and their values.
pub type Variables = Vec<(Symbol, Value)>;

/// One run of a program that has no errors.
pub struct Run<'a> {
    pub tree: &'a Tree,
    pub definition: &'a Definition,
    /// The initial state.
    pub state: Variables,
    /// How many steps it may take. Each statement but a sequence is one, and so is each further test of a loop.
    pub steps: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Event {
    /// A statement begins, with these variables visible.
    Step { number: u64, statement: StmtId, variables: Variables, context: Option<Context> },
    /// An escape leaves a block, which restores the variable that it hid, or a call, which copies out its variables.
    Abort { construct: StmtId, restored: Variables },
    /// An escape arrives, and this body begins.
    Land { body: StmtId },
}

/// What the clause of a statement is given, beside the state.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Context {
    /// `None` in the dialect that has no continuations.
    pub continuation: Option<String>,
    pub environment: Vec<(Symbol, String)>,
    /// How many calls are under way.
    pub calls: usize,
}

/// Why a run has no final state.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stop {
    /// The paper's error value.
    Error { range: TextRange, message: String },
    /// The bound on steps was reached before this statement.
    OutOfSteps(StmtId),
    /// The reader of the trace has had enough.
    Interrupted,
}

impl Run<'_> {
    /// The final values of the initial state's variables, in the same order.
    pub fn finish(&self) -> Result<Variables, Stop> {
        self.observed(&mut ())
    }

    /// Like [`finish`](Self::finish), telling `read` of each event as it happens.
    pub fn trace(&self, read: &mut dyn FnMut(Event) -> ControlFlow<()>) -> Result<Variables, Stop> {
        self.observed(&mut Tracer::new(self.tree, None, read))
    }

    /// Like [`trace`](Self::trace), with the context of each step. `source` is the program's text.
    pub fn trace_contexts(
        &self,
        source: &str,
        is_full: bool,
        read: &mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Variables, Stop> {
        self.observed(&mut Tracer::new(self.tree, Some(Describer { tree: self.tree, source, is_full }), read))
    }

    /// Keeps every step, so give it a bound.
    pub fn record(&self, source: &str) -> (Recording, Result<Variables, Stop>) {
        let mut recorder = Recorder::new(self.tree, source, self.definition);
        let ending = self.trace_contexts(source, false, &mut |event| {
            recorder.add(event);
            ControlFlow::Continue(())
        });
        (recorder.finish(ending.as_ref().ok()), ending)
    }

    fn observed(&self, observer: &mut dyn Observer) -> Result<Variables, Stop> {
        let (code, text) = (Code::new(self.definition), Text::new(self.tree));
        let initial = self.state.iter().fold(State::default(), |state, &(name, value)| state.with(name, Some(value)));
        let mut machine = Machine::new(&code, &text, self.steps, observer);
        let last = machine.ms(self.tree.root(), Function::Nullc, Environment::default(), initial)?;
        Ok(self.state.iter().filter_map(|&(name, _)| Some((name, last.get(name)?))).collect())
    }
}
