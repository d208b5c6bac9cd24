//! What the `id`, `expr` and `stmnt` of a clause stand for in one piece of a program.

use std::slice;

use jumpscope_analysis::ConstructKind;
use jumpscope_analysis::block::clauses::{Names, Part};
use jumpscope_analysis::block::tree::{BindingId, ExprId, Form, Ident, StmtId, Tree};
use rustc_hash::FxHashMap;

/// A piece of text to which `Ms` applies. Not all are written out in the program.
#[derive(Clone, Copy)]
pub(super) enum Phrase {
    Written(StmtId),
    /// A sequence without this many of its first statements.
    Remainder(StmtId, u32),
    /// `stmnt; while expr do stmnt od`, for this loop.
    Unrolled(StmtId),
    /// The `else skip` of this conditional, which has no `else`.
    Omitted(StmtId),
}

impl Phrase {
    /// The construct that it is, or comes from.
    pub(super) fn construct(self) -> StmtId {
        let (Phrase::Written(id) | Phrase::Remainder(id, _) | Phrase::Unrolled(id) | Phrase::Omitted(id)) = self;
        id
    }
}

pub(super) struct Text<'a> {
    pub(super) tree: &'a Tree,
    /// The variable parameters of each procedure.
    formals: FxHashMap<Option<BindingId>, &'a [Ident]>,
}

impl<'a> Text<'a> {
    pub(super) fn new(tree: &'a Tree) -> Text<'a> {
        let formals = tree.statements.iter().filter_map(|statement| match &statement.form {
            Form::ProcBlock { name, variables, .. } => Some((name.binding, &**variables)),
            _ => None,
        });
        Text { tree, formals: formals.collect() }
    }

    pub(super) fn kind(&self, phrase: Phrase) -> Option<ConstructKind> {
        match phrase {
            Phrase::Written(id) => self.tree[id].form.kind(),
            Phrase::Remainder(..) | Phrase::Unrolled(_) => Some(ConstructKind::Sequence),
            Phrase::Omitted(_) => Some(ConstructKind::Skip),
        }
    }

    pub(super) fn part(&self, phrase: Phrase, part: Part) -> Option<Phrase> {
        let id = phrase.construct();
        let done = if let Phrase::Remainder(_, done) = phrase { done } else { 0 };
        Some(Phrase::Written(match (&self.tree[id].form, part) {
            (Form::Sequence(parts), Part::First) => *parts.get(done as usize)?,
            (Form::Sequence(parts), Part::Second) => match parts.get(done as usize + 1..)? {
                [] => return Some(Phrase::Omitted(id)),
                [last] => *last,
                _ => return Some(Phrase::Remainder(id, done + 1)),
            },
            (Form::Conditional { otherwise: None, .. }, Part::Second) => return Some(Phrase::Omitted(id)),
            (Form::Loop { .. }, Part::Again) => return Some(Phrase::Unrolled(id)),
            (Form::Loop { .. }, Part::Second) => id,
            (Form::Loop { body: inner, .. } | Form::Conditional { then: inner, .. }, Part::First)
            | (Form::Conditional { otherwise: Some(inner), .. }, Part::Second)
            | (Form::ProcBlock { body: inner, .. } | Form::EscBlock { body: inner, .. }, Part::Body)
            | (
                Form::Program(inner)
                | Form::VarBlock { inner, .. }
                | Form::ProcBlock { inner, .. }
                | Form::EscBlock { inner, .. }
                | Form::ProcBody { inner, .. }
                | Form::EscBody { inner, .. },
                Part::Inner,
            ) => *inner,
            _ => return None,
        }))
    }

    pub(super) fn names(&self, construct: StmtId, names: Names) -> &'a [Ident] {
        match (&self.tree[construct].form, names) {
            (Form::ProcBlock { variables, .. }, Names::Variables) | (Form::Call { variables, .. }, Names::Actuals) => {
                variables
            }
            (Form::ProcBlock { values, .. }, Names::Values) => values,
            (Form::Call { callee, .. }, Names::Variables) => {
                self.formals.get(&callee.binding).copied().unwrap_or_default()
            }
            (
                Form::Assignment { target: name, .. }
                | Form::Escape(name)
                | Form::Call { callee: name, .. }
                | Form::VarBlock { name, .. }
                | Form::ProcBlock { name, .. }
                | Form::EscBlock { name, .. },
                _,
            ) => slice::from_ref(name),
            _ => &[],
        }
    }

    pub(super) fn expressions(&self, construct: StmtId) -> &'a [ExprId] {
        match &self.tree[construct].form {
            Form::Assignment { value: only, .. }
            | Form::VarBlock { value: only, .. }
            | Form::Conditional { condition: only, .. }
            | Form::Loop { condition: only, .. } => slice::from_ref(only),
            Form::Call { values, .. } => values,
            _ => &[],
        }
    }
}
