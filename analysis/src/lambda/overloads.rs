//! The arithmetic operators, each of which stands for one function for each type of number.

use super::TyConId;

#[derive(Debug)]
pub(super) struct Overload {
    pub(super) name: &'static str,
    /// The first is the default, for which the name is declared.
    pub(super) types: &'static [TyConId],
    pub(super) is_binary: bool,
}

const NUMBERS: &[TyConId] = &[TyConId::INT, TyConId::REAL, TyConId::WORD];
const WHOLE: &[TyConId] = &[TyConId::INT, TyConId::WORD];
/// What `<` and its like compare. They are one primitive for all of these.
pub(super) const ORDERED: &[TyConId] = &[TyConId::INT, TyConId::REAL, TyConId::WORD, TyConId::STRING, TyConId::CHAR];

const ALL: &[Overload] = &[
    Overload { name: "+", types: NUMBERS, is_binary: true },
    Overload { name: "-", types: NUMBERS, is_binary: true },
    Overload { name: "*", types: NUMBERS, is_binary: true },
    Overload { name: "div", types: WHOLE, is_binary: true },
    Overload { name: "mod", types: WHOLE, is_binary: true },
    Overload { name: "~", types: NUMBERS, is_binary: false },
    Overload { name: "abs", types: &[TyConId::INT, TyConId::REAL], is_binary: false },
];

impl Overload {
    pub(super) fn named(name: &str) -> Option<&'static Overload> {
        ALL.iter().find(|overload| overload.name == name)
    }

    /// The prelude's name for it at a type other than the default.
    pub(super) fn at(&self, ty: TyConId) -> Option<String> {
        match ty {
            TyConId::REAL => Some(format!("Real.{}", self.name)),
            TyConId::WORD => Some(format!("Word.{}", self.name)),
            _ => None,
        }
    }
}
