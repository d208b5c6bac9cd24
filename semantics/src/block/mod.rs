//! Runs block programs by evaluating the clauses of a definition, so that the text shown is the text that runs.

mod code;
mod expression;
mod machine;
mod meaning;
mod phrase;
mod state;
#[cfg(test)]
mod tests;
mod trace;

use std::ops::ControlFlow;

use jumpscope_analysis::TextRange;
use jumpscope_analysis::block::clauses::Definition;
use jumpscope_analysis::block::tree::{StmtId, Symbol, Tree, Value};

use self::code::Code;
use self::machine::{Machine, Observer};
use self::meaning::{Environment, Function};
use self::phrase::Text;
use self::state::State;
use self::trace::Tracer;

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
    Step { number: u64, statement: StmtId, variables: Variables },
    /// An escape leaves a block, which restores the variable that it hid, or a call, which copies out its variables.
    Abort { construct: StmtId, restored: Variables },
    /// An escape arrives, and this body begins.
    Land { body: StmtId },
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
        self.observed(&mut Tracer::new(self.tree, read))
    }

    fn observed(&self, observer: &mut dyn Observer) -> Result<Variables, Stop> {
        let (code, text) = (Code::new(self.definition), Text::new(self.tree));
        let initial = self.state.iter().fold(State::default(), |state, &(name, value)| state.with(name, Some(value)));
        let mut machine = Machine::new(&code, &text, self.steps, observer);
        let last = machine.ms(self.tree.root(), Function::Nullc, Environment::default(), initial)?;
        Ok(self.state.iter().filter_map(|&(name, _)| Some((name, last.get(name)?))).collect())
    }
}
