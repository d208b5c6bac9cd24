//! How lambda's escapes and handler tests are numbered for the engine.
//!
//! A `raise` is numbered by its constructor, and a `throw` or a parameter by its variable. The engine does not tell
//! two evaluations of one declaration apart: each handler comes with the answer that the value analysis found.

use super::{ConId, VarId};
use crate::flow::{Signal, Test};
use crate::program::Match;
use crate::report::EscapeKind;

/// Calling or raising some parameter of the caller, and throwing to one. Each call says which.
pub(super) const ANY_CALL: Signal = Signal::new(EscapeKind::Parameter, u32::MAX);
pub(super) const ANY_THROW: Signal = Signal::new(EscapeKind::Parameter, u32::MAX - 1);

pub(super) fn raise(exception: ConId, implicit: bool) -> Signal {
    Signal { implicit, ..Signal::new(EscapeKind::Raise, exception.0) }
}

pub(super) fn throw(continuation: VarId) -> Signal {
    Signal::new(EscapeKind::Throw, continuation.0)
}

/// What a handler takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Takes {
    Exception(ConId, Match),
    /// Every exception. The answer is for parameters and unknowns, which might throw.
    Anything(Match),
    /// Some of the throws by this name.
    SomeThrows(VarId),
    /// The parameters that mean nothing in this scope.
    ForeignTo(u32),
}

const ANSWERS: [Match; 3] = [Match::Never, Match::Maybe, Match::Always];

impl Takes {
    pub(super) fn test(self) -> Test {
        let number = |answer| ANSWERS.iter().position(|&it| it == answer).unwrap_or_default() as u32;
        Test::Pattern(match self {
            Takes::Exception(exception, answer) => exception.0 << 3 | number(answer),
            Takes::Anything(answer) => number(answer) << 3 | 3,
            Takes::SomeThrows(variable) => variable.0 << 3 | 4,
            Takes::ForeignTo(scope) => scope << 3 | 5,
        })
    }

    pub(super) fn from_pattern(pattern: u32) -> Takes {
        match (pattern >> 3, pattern & 7) {
            (exception, answer @ 0..3) => Takes::Exception(ConId(exception), ANSWERS[answer as usize]),
            (answer, 3) => Takes::Anything(ANSWERS[answer as usize]),
            (variable, 4) => Takes::SomeThrows(VarId(variable)),
            (scope, _) => Takes::ForeignTo(scope),
        }
    }

    pub(super) fn answer(self, signal: Signal, is_foreign: impl Fn(u32) -> bool) -> Match {
        let may_be_anything = signal.kind >= EscapeKind::Parameter && signal != ANY_THROW;
        match self {
            Takes::Exception(exception, answer) if signal == raise(exception, signal.implicit) => answer,
            Takes::Exception(..) if may_be_anything => Match::Maybe,
            Takes::Anything(_) if signal.kind == EscapeKind::Raise => Match::Always,
            Takes::Anything(answer) if may_be_anything => answer,
            Takes::SomeThrows(variable) if signal == throw(variable) => Match::Maybe,
            Takes::ForeignTo(scope) if is_foreign(scope) => Match::Always,
            _ => Match::Never,
        }
    }
}
