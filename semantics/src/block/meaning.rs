//! The values of the metalanguage: the paper's semantic domains.

use std::rc::Rc;

use jumpscope_analysis::block::clauses::Tag;
use jumpscope_analysis::block::tree::{StmtId, Symbol, Value};

use super::code::Lambda;
use super::phrase::Phrase;
use super::state::State;

#[derive(Clone, Default)]
pub(super) enum Meaning {
    #[default]
    Undefined,
    Value(Value),
    /// What a list of names or expressions stands for, unless it has exactly one.
    Values(Rc<[Option<Value>]>),
    State(State),
    Environment(Environment),
    Function(Function),
    /// An entry of an environment.
    Tagged(Tag, Function),
}

/// A continuation or a procedure.
#[derive(Clone)]
pub(super) enum Function {
    Nullc,
    Made(Rc<Made>),
}

pub(super) struct Made(pub(super) Closure);

pub(super) enum Closure {
    /// `Ms phrase c e`.
    Ms(Phrase, Function, Environment),
    /// `rest id s c`, made by a block. Of `s` it needs only `s id`.
    Rest {
        block: StmtId,
        name: Symbol,
        old: Option<Value>,
        next: Function,
    },
    Lambda(Lambda, Rc<Scope>),
    /// What is left while one is dropped.
    Spent,
}

/// The arguments of a clause, or of a λ in it.
pub(super) struct Scope {
    pub(super) phrase: Phrase,
    pub(super) level: u8,
    pub(super) slots: Slots,
    pub(super) outer: Option<Rc<Scope>>,
}

pub(super) type Slots = [Meaning; 4];

/// The changes made to the empty environment, latest first. There are as many as the text is deep, whatever the run.
#[derive(Clone, Default)]
pub(super) struct Environment(pub(super) Option<Rc<(Change, Environment)>>);

pub(super) enum Change {
    Substitute(Key, Meaning),
    Hide,
    Wrap(Lambda, Rc<Scope>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    pub(super) name: Symbol,
    /// `name′`.
    pub(super) is_way_back: bool,
}

impl Environment {
    pub(super) fn changed(self, change: Change) -> Environment {
        match (&change, self.0.as_deref()) {
            // A sealed loop hides the escapes anew in each round.
            (Change::Hide, None | Some((Change::Hide, _))) => self,
            _ => Environment(Some(Rc::new((change, self)))),
        }
    }
}

impl Scope {
    pub(super) fn at_level(self: &Rc<Scope>, level: u8) -> &Rc<Scope> {
        match &self.outer {
            Some(outer) if self.level > level => outer.at_level(level),
            _ => self,
        }
    }
}

impl From<Closure> for Function {
    fn from(closure: Closure) -> Function {
        Function::Made(Rc::new(Made(closure)))
    }
}

impl Drop for Made {
    /// A continuation is a chain as long as the recursion was deep, and is dropped by recursion.
    fn drop(&mut self) {
        stacker::maybe_grow(256 << 10, 4 << 20, || self.0 = Closure::Spent);
    }
}
