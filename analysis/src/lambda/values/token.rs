//! The identity of what a run makes anew each time: exceptions, continuations and cells.
//!
//! A handler takes only the exception of one evaluation of its declaration, and a `letcc` only the throws to one
//! continuation. So a token says how its maker is related to the activation that holds it, and is renamed at each call
//! and return, and when it is stored.

use super::InstanceId;
use crate::lambda::{ConId, ExprId, FunId, VarId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Token {
    Made(Made),
    Opaque(Opaque),
}

/// A value of which a function's own text says nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::lambda) enum Opaque {
    Parameter(VarId),
    /// Whichever parameters the caller passed on, so that many callers can share one instance.
    AnyParameter,
    /// The value of text with an error.
    Unknown,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Made {
    pub(super) site: Site,
    pub(super) maker: Class,
    /// Keeps apart the cells that different instances of one class make.
    pub(super) instance: Option<InstanceId>,
    pub(super) age: Age,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Site {
    Exception(ConId),
    /// The values that are thrown to a continuation are kept like the contents of a cell.
    Letcc(VarId),
    Cell(ExprId),
}

/// A set of activations.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Class {
    /// `None` for the top level.
    pub(super) function: Option<FunId>,
    pub(super) caller: Caller,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Caller {
    /// Nothing is assumed of it: the arguments are opaque.
    General,
    Any,
    At(ExprId),
    /// A call that no run makes twice.
    OnceAt(ExprId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Age {
    /// No run makes a second one.
    Only,
    /// The one that the innermost activation of its class makes.
    Fresh,
    /// The latest of those that the innermost activation makes, in a loop or after a re-entry.
    Latest,
    /// One of an outer activation of the class, which passed it in.
    Outer,
    /// Any at all.
    Old,
}

impl Class {
    pub(super) const TOP: Class = Class { function: None, caller: Caller::General };

    pub(super) fn runs_once(self) -> bool {
        self == Class::TOP || matches!(self.caller, Caller::OnceAt(_))
    }
}

impl Age {
    /// Whether two equal tokens of this age are one and the same.
    pub(super) fn is_unique(self) -> bool {
        self <= Age::Latest
    }
}

impl Made {
    /// Where its contents are kept, whatever its age.
    pub(super) fn home(self) -> Made {
        Made { age: Age::Old, ..self }
    }

    /// Whether an activation of `class` that holds this token has made it itself.
    pub(super) fn is_own(self, class: Class) -> bool {
        self.maker == class && self.age.is_unique()
    }
}

impl Token {
    /// As it is once nothing is known of its maker, unless it is to be kept.
    pub(super) fn aged(self, keep: impl Fn(Made) -> bool) -> Token {
        match self {
            Token::Made(made) if made.age != Age::Only && !keep(made) => Token::Made(Made { age: Age::Old, ..made }),
            _ => self,
        }
    }
}
