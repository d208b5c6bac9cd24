//! The paper's definitions of `Ms` as data, and what can be read off their text.

mod definitions;
mod domains;
mod form;
mod print;
mod term;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use self::domains::Printed;
pub use self::form::Flaw;
pub use self::print::NOTATION;
pub use self::term::{Names, Part, Tag, Term, Var};
use super::dialect::{Dialect, KINDS, Variant};
use crate::report::{ConstructKind, Verdict};

/// `Ms⟦construct⟧ c e s = term`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Clause {
    pub construct: ConstructKind,
    /// `c e s`, or in section 3 `e s`.
    pub parameters: &'static [Var],
    pub term: Term,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Definition {
    /// The widest language that it describes.
    pub language: Variant,
    pub clauses: Vec<Clause>,
}

/// Definition 9.2's judgement of the clause for one kind of construct, against a language.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Fit {
    /// It has the form `c (…)` exactly if the construct is abortion-free, which this tells.
    Suited(Verdict),
    /// The construct is abortion-free, but the clause does not show it.
    Hides(Vec<Flaw>),
    /// The clause says that the construct is abortion-free, and it is not.
    TooNarrow,
    /// The language has the construct, and the definition has no clause for it.
    Missing,
}

/// A construct whose clause differs between two definitions.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Change {
    pub construct: ConstructKind,
    pub before: Option<String>,
    pub after: Option<String>,
    /// The fewest symbols to insert, delete or replace.
    pub size: usize,
}

impl Definition {
    pub fn of(language: Variant) -> Definition {
        Definition { language, clauses: KINDS.iter().filter_map(|&kind| definitions::clause(language, kind)).collect() }
    }

    pub fn clause(&self, construct: ConstructKind) -> Option<&Clause> {
        self.clauses.iter().find(|clause| clause.construct == construct)
    }

    /// Definition 9.2: it is precisely suited for `language` if every fit is [`Fit::Suited`].
    pub fn judge(&self, language: Variant) -> Vec<(ConstructKind, Fit)> {
        let fit = |kind| {
            let Some(clause) = self.clause(kind) else {
                return (language.dialect > Dialect::None).then_some((kind, Fit::Missing));
            };
            let (flaws, verdict) = (clause.flaws(), language.kind_verdict(kind));
            let fit = match (flaws.is_empty(), verdict) {
                (true, Verdict::PotentiallyAborted) => Fit::TooNarrow,
                (false, Verdict::AbortionFree) => Fit::Hides(flaws),
                _ => Fit::Suited(verdict),
            };
            Some((kind, fit))
        };
        KINDS.into_iter().filter_map(fit).collect()
    }

    /// Lemma 9.5: a definition that is precisely suited for `language`. `None` if this one is too narrow for it.
    pub fn repaired(&self, language: Variant) -> Option<Definition> {
        let mut clauses = Vec::new();
        for (kind, fit) in self.judge(language) {
            clauses.push(match fit {
                Fit::Suited(_) => self.clause(kind)?.clone(),
                Fit::Hides(_) => self.clause(kind)?.repaired(),
                Fit::TooNarrow | Fit::Missing => return None,
            });
        }
        Some(Definition { language, clauses })
    }

    /// The paper's measure of what a kind of jump costs.
    pub fn changes(&self, other: &Definition) -> Vec<Change> {
        let change = |construct| {
            let [before, after] = [self, other].map(|definition| definition.clause(construct).map(Clause::to_string));
            let [old, new] = [&before, &after].map(|text| print::symbols(text.as_deref().unwrap_or_default()));
            let size = strsim::generic_levenshtein(&old, &new);
            (size > 0).then_some(Change { construct, before, after, size })
        };
        KINDS.into_iter().filter_map(change).collect()
    }
}

impl Variant {
    /// The verdict on any construct of this kind: what the form of its clause guarantees, by definition 9.2.
    pub fn kind_verdict(self, kind: ConstructKind) -> Verdict {
        static FLAWED: LazyLock<FxHashMap<Variant, Vec<ConstructKind>>> = LazyLock::new(|| {
            let flawed =
                |variant| Definition::of(variant).clauses.into_iter().filter(|clause| !clause.flaws().is_empty());
            Variant::all().map(|variant| (variant, flawed(variant).map(|clause| clause.construct).collect())).collect()
        });
        if FLAWED[&self].contains(&kind) { Verdict::PotentiallyAborted } else { Verdict::AbortionFree }
    }
}
