//! What each escape crosses on the way to its block, and so which dialects allow a program.

use jumpscope_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dialect::{Dialect, Variant};
use super::tree::{BindingId, BindingKind, Form, StmtId, Tree};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

/// The innermost construct of each sort around a point of the text.
#[derive(Debug, Clone, Copy, Default)]
struct Around {
    esc_block: Option<StmtId>,
    other_block: Option<StmtId>,
    proc_body: Option<StmtId>,
    repetition: Option<StmtId>,
}

/// An escape statement, or a call through which one leaves a loop.
#[derive(Debug, Clone, Copy)]
struct Crossing {
    statement: StmtId,
    origin: StmtId,
    /// The block that declares the escape.
    target: StmtId,
    needs: Dialect,
    /// What makes it need more than `single`.
    crosses: Option<StmtId>,
    leaves_loop: Option<StmtId>,
}

pub(super) struct Legality {
    crossings: Vec<Crossing>,
    /// The esc-blocks that no escape statement names.
    idle_blocks: Vec<StmtId>,
}

impl Legality {
    pub(super) fn new(tree: &Tree) -> Legality {
        let mut around = vec![Around::default(); tree.statements.len()];
        let mut blocks = FxHashMap::default();
        let mut crossings = Vec::new();
        for id in (0..=tree.root().0).rev().map(StmtId) {
            let (form, outside) = (&tree[id].form, around[id.0 as usize]);
            let mut inside = outside;
            match form {
                Form::EscBlock { name, .. } => {
                    inside.esc_block = Some(id);
                    blocks.extend(name.binding.map(|binding| (binding, id)));
                }
                Form::VarBlock { .. } | Form::ProcBlock { .. } => inside.other_block = Some(id),
                Form::ProcBody { .. } => inside.proc_body = Some(id),
                Form::Loop { .. } => inside.repetition = Some(id),
                Form::Escape(name) => {
                    let target = name.binding.and_then(|binding| blocks.get(&binding));
                    crossings.extend(target.map(|&target| outside.crossing(id, target)));
                }
                _ => {}
            }
            form.parts().into_iter().for_each(|part| around[part.0 as usize] = inside);
        }
        let named: FxHashSet<StmtId> = crossings.iter().map(|crossing| crossing.target).collect();
        let idle_blocks = blocks.into_values().filter(|block| !named.contains(block)).collect();
        crossings.extend(calls_out_of_loops(tree, &around, &crossings));
        Legality { crossings, idle_blocks }
    }

    /// The strictest language that has the program.
    pub(super) fn least(&self) -> Variant {
        let floor = if self.idle_blocks.is_empty() { Dialect::None } else { Dialect::Single };
        Variant {
            dialect: self.crossings.iter().map(|crossing| crossing.needs).fold(floor, Dialect::max),
            sealed_loops: self.crossings.iter().all(|crossing| crossing.leaves_loop.is_none()),
        }
    }

    pub(super) fn diagnostics(
        &self,
        tree: &Tree,
        file: FileId,
        variant: Variant,
        header: TextRange,
    ) -> Vec<Diagnostic> {
        let span = |range| Span { file, range };
        let name = |id: StmtId| tree[id].form.name().map_or("", |name| &tree[name.symbol]);
        let dialect = variant.dialect;
        let mut diagnostics = Vec::new();
        for crossing in &self.crossings {
            let Crossing { statement, origin, target, needs, .. } = *crossing;
            let too_far = statement == origin && needs > dialect;
            let sealed = crossing.leaves_loop.filter(|_| variant.sealed_loops);
            let crosses = crossing.crosses.filter(|_| too_far && dialect != Dialect::None);
            let escape = name(origin);
            let without = if sealed.is_some() { " without `sealed-loops`" } else { "" };
            let message = match crosses.and_then(|id| Some((tree[id].form.kind()?, name(id)))) {
                Some((kind, of)) => format!(
                    "`esc {escape}` leaves the {kind} `{of}`, which dialect `{dialect}` forbids; \
                     `{needs}`{without} would allow it"
                ),
                None if too_far => format!("dialect `none` has no escapes; `{needs}`{without} would allow this one"),
                None if sealed.is_none() => continue,
                None => format!(
                    "`esc {escape}` leaves a loop{}, which `sealed-loops` forbids; `{}`{without} would allow it",
                    if statement == origin { "" } else { " through this call" },
                    needs.max(dialect),
                ),
            };
            let mut diagnostic = Diagnostic::new(Code::IllegalEscape, tree[statement].range, message);
            let related = [
                ((statement != origin).then_some(origin), "the escape starts here"),
                (crosses, "it leaves this"),
                (sealed, "it leaves this loop"),
                (Some(target), "it lands here"),
            ];
            for (id, message) in related.into_iter().filter_map(|(id, message)| Some((id?, message))) {
                diagnostic = diagnostic.with_related(span(tree[id].anchor), message);
            }
            diagnostics.push(diagnostic);
        }
        for &block in self.idle_blocks.iter().filter(|_| dialect == Dialect::None) {
            let message = "dialect `none` has no escapes; `single` would allow this declaration";
            diagnostics.push(Diagnostic::new(Code::IllegalEscape, tree[block].anchor, message));
        }
        diagnostics.into_iter().map(|found| found.with_related(span(header), "the dialect is set here")).collect()
    }
}

impl Around {
    /// Of two constructs around one point, the inner has the lower number.
    fn crossing(self, statement: StmtId, target: StmtId) -> Crossing {
        let crossed = |construct: Option<StmtId>| construct.filter(|&construct| construct < target);
        let by_need = [
            (Dialect::Unrestricted, crossed(self.proc_body)),
            (Dialect::Any, crossed(self.other_block)),
            (Dialect::Multiple, crossed(self.esc_block)),
        ];
        let (needs, crosses) = by_need.into_iter().find(|need| need.1.is_some()).unwrap_or((Dialect::Single, None));
        Crossing { statement, origin: statement, target, needs, crosses, leaves_loop: crossed(self.repetition) }
    }
}

/// The calls in loops whose procedure, by its text or that of its callees, can escape to a block outside the loop.
///
/// Only a procedure's outermost target matters, so those spread first and each procedure is visited once.
fn calls_out_of_loops(tree: &Tree, around: &[Around], escapes: &[Crossing]) -> Vec<Crossing> {
    let mut calls: FxHashMap<BindingId, Vec<StmtId>> = FxHashMap::default();
    for id in tree.ids() {
        if let Form::Call { callee, .. } = tree[id].form
            && let Some(procedure) = tree.bound_as(callee, BindingKind::Procedure)
        {
            calls.entry(procedure).or_default().push(id);
        }
    }
    let mut escapes: Vec<&Crossing> = escapes.iter().filter(|escape| escape.leaves_loop.is_none()).collect();
    escapes.sort_by_key(|escape| (std::cmp::Reverse(escape.target), escape.statement));
    let mut found = Vec::new();
    for escape in escapes {
        let mut sites = vec![escape.statement];
        while let Some(statement) = sites.pop() {
            let Around { proc_body, repetition, .. } = around[statement.0 as usize];
            if let Some(repetition) = repetition.filter(|&repetition| repetition < escape.target) {
                found.push(Crossing { statement, leaves_loop: Some(repetition), ..*escape });
            } else if let Some(body) = proc_body.filter(|&body| body < escape.target) {
                let procedure = tree[body].form.name().and_then(|name| name.binding);
                sites.extend(procedure.and_then(|procedure| calls.remove(&procedure)).into_iter().flatten());
            }
        }
    }
    found
}
