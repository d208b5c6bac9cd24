//! Turns what the machine does into the events of a trace.

use std::ops::ControlFlow;

use jumpscope_analysis::block::tree::{Form, Ident, StmtId, Tree};
use rustc_hash::FxHashSet;

use super::context::Describer;
use super::machine::Observer;
use super::meaning::{Environment, Function};
use super::state::State;
use super::{Context, Event, Stop, Variables};

pub(super) struct Tracer<'a> {
    tree: &'a Tree,
    read: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    /// For each construct, the innermost block whose name is in scope there, and whether it is in that block's body.
    blocks: Vec<Option<(StmtId, bool)>>,
    /// The escape that is under way.
    escape: Option<Ident>,
    describer: Option<Describer<'a>>,
    calls: usize,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(
        tree: &'a Tree,
        describer: Option<Describer<'a>>,
        read: &'a mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Tracer<'a> {
        let mut blocks = vec![None; tree.statements.len()];
        for (index, statement) in tree.statements.iter().enumerate().rev() {
            for part in statement.form.parts() {
                blocks[part.0 as usize] = match statement.form {
                    Form::VarBlock { inner, .. } | Form::ProcBlock { inner, .. } | Form::EscBlock { inner, .. } => {
                        Some((StmtId(index as u32), part != inner))
                    }
                    _ => blocks[index],
                };
            }
        }
        Tracer { tree, read, blocks, escape: None, describer, calls: 0 }
    }

    /// In order of first mention. The state alone does not tell: section 6 restores a hidden variable before the escape's body.
    fn visible(&self, mut construct: StmtId, state: &State) -> Variables {
        let mut declared = Vec::new();
        let outermost: Vec<Ident> = loop {
            let Some((block, in_body)) = self.blocks[construct.0 as usize] else {
                break self.tree.state.iter().map(|(name, _)| *name).collect();
            };
            match &self.tree[block].form {
                Form::ProcBlock { variables, values, .. } if in_body => break [&**variables, values].concat(),
                form => declared.extend(form.name().map(|name| (name, matches!(form, Form::VarBlock { .. })))),
            }
            construct = block;
        };
        declared.extend(outermost.into_iter().map(|name| (name, true)));
        let mut seen = FxHashSet::default();
        declared.retain(|&(name, is_variable)| seen.insert(name.symbol) && is_variable);
        declared.sort_by_key(|(name, _)| name.symbol);
        declared.iter().filter_map(|(name, _)| Some((name.symbol, state.get(name.symbol)?))).collect()
    }

    fn tell(&mut self, event: Event) -> Result<(), Stop> {
        (self.read)(event).continue_value().ok_or(Stop::Interrupted)
    }
}

impl Observer for Tracer<'_> {
    fn enter(
        &mut self,
        construct: StmtId,
        step: Option<u64>,
        c: Option<&Function>,
        e: &Environment,
        state: &State,
    ) -> Result<(), Stop> {
        if self.escape.take().is_some() {
            self.tell(Event::Land { body: construct })?;
        }
        if let Form::Escape(name) = self.tree[construct].form {
            self.escape = Some(name);
        }
        self.calls += usize::from(matches!(self.tree[construct].form, Form::ProcBody { .. }));
        let Some(number) = step else { return Ok(()) };
        let context = self.describer.as_ref().map(|describer| Context {
            continuation: c.map(|c| describer.continuation(c)),
            environment: describer.environment(e),
            calls: self.calls,
        });
        self.tell(Event::Step { number, statement: construct, variables: self.visible(construct, state), context })
    }

    fn store(&mut self, construct: StmtId, state: &State) -> Result<(), Stop> {
        let form = &self.tree[construct].form;
        self.calls -= usize::from(matches!(form, Form::Call { .. }));
        let (Some(escape), Some(name)) = (self.escape, form.name()) else { return Ok(()) };
        if name.binding == escape.binding {
            return Ok(());
        }
        let stored = if let Form::Call { variables, .. } = form { variables } else { &[name][..] };
        let mut restored = self.visible(construct, state);
        restored.retain(|(symbol, _)| stored.iter().any(|name| name.symbol == *symbol));
        self.tell(Event::Abort { construct, restored })
    }
}
