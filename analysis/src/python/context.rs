//! Contexts: a scope together with what is known about its arguments and the scopes around it.
//!
//! A callback is a parameter of a function's summary in this sense: each caller that knows its arguments gets the
//! body lowered for them, and callers that pass the same share one.

use super::Project;
use super::flags::Flags;
use super::interner::remember;
use super::value::{Slot, ValueId};
use crate::flow::ScopeId;

/// Inside more functions than this, a closure forgets their arguments. It would else get a body for each of them.
const DEEPEST_CLOSURE: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ContextId(u32);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Context {
    pub(super) scope: ScopeId,
    /// The context of the nearest function around the scope.
    pub(super) outer: Option<ContextId>,
    /// By parameter index, ascending.
    pub(super) arguments: Box<[(u32, ValueId)]>,
    /// A bit for each parameter that a model tests for, and that the caller left out.
    pub(super) omitted: u32,
    pub(super) flags: Flags,
    pub(super) others: Others,
    /// The number of calls in a row that told their callee about its arguments.
    pub(super) depth: u8,
}

/// What a context assumes about the parameters for which it has no argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Others {
    /// Each caller fills them in.
    Parameters,
    /// Only what their annotations say.
    Declared,
    /// Anything that the call sites in the project pass, and more.
    Callers,
    /// Each caller fills them in, and those in the project count already.
    Captured,
}

impl Project {
    pub(super) fn context(&self, context: ContextId) -> &Context {
        self.tables.contexts.get(context.0)
    }

    pub(super) fn context_nesting(&self, context: ContextId) -> u8 {
        *self.tables.contexts.extra(context.0)
    }

    pub(super) fn context_id(&self, context: Context) -> ContextId {
        ContextId(self.tables.contexts.intern_with(context, |context| {
            let arguments = context.arguments.iter().map(|(_, value)| 1 + self.value_nesting(*value));
            arguments.chain(context.outer.map(|outer| self.context_nesting(outer))).max().unwrap_or(0)
        }))
    }

    /// The context of a scope inside `outer`, without arguments.
    fn inner_context(&self, scope: ScopeId, outer: Option<ContextId>, others: Others) -> ContextId {
        let others = if self.scope(scope).is_function() { others } else { Others::Parameters };
        let (arguments, flags) = Default::default();
        self.context_id(Context { scope, outer, arguments, omitted: 0, flags, others, depth: 0 })
    }

    /// The context of the function or class with this index, as the code of `context` defines it.
    pub(super) fn defined_in(&self, context: ContextId, index: u32) -> ContextId {
        let Context { scope, outer, .. } = *self.context(context);
        let outer = if self.scope(scope).is_function() { Some(context) } else { outer };
        match std::iter::successors(outer, |it| self.context(*it).outer).nth(DEEPEST_CLOSURE) {
            Some(_) => self.function_context(ScopeId { index, ..scope }),
            None => self.inner_context(ScopeId { index, ..scope }, outer, Others::Parameters),
        }
    }

    /// The context that assumes the same of the scope and of every function around it.
    pub(super) fn uniform_context(&self, scope: ScopeId, others: Others) -> ContextId {
        let Some(function) = self.enclosing_function(scope) else { return self.inner_context(scope, None, others) };
        remember(&self.tables.nested_contexts, (scope, others), || {
            self.inner_context(scope, Some(self.uniform_context(function, others)), others)
        })
    }

    /// The context of the body that is shown. A closure's own callers have no say in what it has captured, so that
    /// is whatever the project passes to the functions around it.
    pub(super) fn general_context(&self, scope: ScopeId) -> ContextId {
        let outer = self.enclosing_function(scope).map(|it| self.uniform_context(it, Others::Captured));
        self.inner_context(scope, outer, Others::Parameters)
    }

    /// A function as a value, when nothing is known about what it has captured.
    pub(super) fn function_context(&self, scope: ScopeId) -> ContextId {
        let outer = self.enclosing_function(scope).map(|it| self.uniform_context(it, Others::Declared));
        self.inner_context(scope, outer, Others::Parameters)
    }

    fn enclosing_function(&self, scope: ScopeId) -> Option<ScopeId> {
        std::iter::successors(self.parent(scope), |it| self.parent(*it)).find(|it| self.scope(*it).is_function())
    }

    /// The context in which a function's defaults and annotations are evaluated.
    pub(super) fn parent_context(&self, context: ContextId) -> ContextId {
        let Context { scope, outer, .. } = *self.context(context);
        match (self.parent(scope), outer) {
            (Some(parent), Some(outer)) if self.context(outer).scope == parent => outer,
            (Some(parent), _) => self.inner_context(parent, outer, Others::Parameters),
            (None, _) => context,
        }
    }

    pub(super) fn slot(&self, scope: ScopeId, index: u32) -> Slot {
        Slot(self.tables.slots.intern((scope, index)))
    }
}
