//! The steps of a rewrite, for its trace.

use std::cell::{Cell, RefCell};

use crate::lambda::excerpt::{self, Extent, HARPER};
use crate::lambda::term::Term;

/// One use of a rule, on the smallest term that it concerns. Large terms are shortened.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Conversion {
    pub rule: &'static str,
    pub before: String,
    pub after: String,
}

pub(super) struct Log {
    /// `None` if they are only counted.
    conversions: Option<RefCell<Vec<Conversion>>>,
    count: Cell<usize>,
}

impl Log {
    pub(super) fn new(is_kept: bool) -> Log {
        Log { conversions: is_kept.then(RefCell::default), count: Cell::new(0) }
    }

    pub(super) fn note(&self, rule: &'static str, terms: impl FnOnce() -> [Term; 2]) {
        self.count.set(self.count.get() + 1);
        if let Some(conversions) = &self.conversions {
            let [before, after] = terms().map(|term| HARPER.at(Extent::Wide).term(&term, excerpt::FOCUS));
            conversions.borrow_mut().push(Conversion { rule, before, after });
        }
    }

    /// Notes a step, and returns its result.
    pub(super) fn step(&self, rule: &'static str, before: &Term, after: Term) -> Term {
        self.note(rule, || [before.clone(), after.clone()]);
        after
    }

    pub(super) fn count(&self) -> usize {
        self.count.get()
    }

    pub(super) fn finish(self) -> Vec<Conversion> {
        self.conversions.map(RefCell::into_inner).unwrap_or_default()
    }
}
