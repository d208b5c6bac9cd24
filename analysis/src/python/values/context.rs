//! Contexts: a scope together with what is known about its arguments and the scopes around it.
//!
//! A callback is a parameter of a function's summary in this sense: each caller that knows its arguments gets the
//! body lowered for them, and callers that pass the same share one.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::Values;
use super::value::{Atom, Instance, Slot, State, ValueId};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::interner::remember;

/// The bits of a [`Slot`] that hold the parameter's index. Parameters past those count as the last one.
const INDEX_BITS: u32 = 9;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ContextId(u32);

pub(crate) type KnownArguments = SmallVec<[(u32, ValueId); 2]>;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Context {
    pub(crate) scope: ScopeId,
    /// The context of the nearest function around the scope.
    pub(crate) outer: Option<ContextId>,
    /// By parameter index, ascending.
    pub(crate) arguments: KnownArguments,
    /// A bit for each parameter that a model tests for, and that the caller left out.
    pub(crate) omitted: u32,
    /// Likewise, for each that `*` or `**` may have given.
    pub(crate) perhaps_omitted: u32,
    pub(crate) open: OpenParameters,
    /// The number of calls in a row that told their callee about an object other than its receiver.
    pub(crate) depth: u8,
}

/// What a context assumes about the parameters for which it has no argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum OpenParameters {
    /// Each caller fills them in.
    Symbolic,
    /// Only what their annotations say.
    Declared,
    /// Anything that the call sites in the project pass, and more.
    Passed,
    /// Each caller fills them in, and those in the project count already.
    Captured,
}

/// What is asked of a context so often that it is kept beside it.
pub(super) struct Derived {
    nesting: u8,
    declared: OnceLock<ContextId>,
    function: OnceLock<ValueId>,
}

impl Values {
    pub(crate) fn context(&self, context: ContextId) -> &Context {
        self.contexts.get(context.0)
    }

    pub(crate) fn context_nesting(&self, context: ContextId) -> u8 {
        self.contexts.extra(context.0).nesting
    }

    /// The same context, in which open parameters are only what their annotations say.
    pub(super) fn as_declared(&self, context: ContextId) -> ContextId {
        let find = || self.context_id(Context { open: OpenParameters::Declared, ..self.context(context).clone() });
        *self.contexts.extra(context.0).declared.get_or_init(find)
    }

    pub(super) fn stored_function(&self, function: ContextId) -> ValueId {
        *self.contexts.extra(function.0).function.get_or_init(|| self.store(Atom::Function(function).into()))
    }

    pub(crate) fn context_id(&self, context: Context) -> ContextId {
        ContextId(self.contexts.intern_with(&context, |context| {
            let arguments = context.arguments.iter().map(|(_, value)| 1 + self.value_nesting(*value));
            let nesting = arguments.chain(context.outer.map(|outer| self.context_nesting(outer))).max().unwrap_or(0);
            Derived { nesting, declared: OnceLock::new(), function: OnceLock::new() }
        }))
    }

    /// The context of a scope inside `outer`, without arguments.
    fn inner_context(&self, scope: ScopeId, outer: Option<ContextId>, open: OpenParameters) -> ContextId {
        let open = if self.scope(scope).is_function() { open } else { OpenParameters::Symbolic };
        self.context_id(Context {
            scope,
            outer,
            arguments: KnownArguments::new(),
            omitted: 0,
            perhaps_omitted: 0,
            open,
            depth: 0,
        })
    }

    /// The context of the function or class with this index, as the code of `context` defines it.
    pub(crate) fn defined_in(&self, context: ContextId, index: u32) -> ContextId {
        let Context { scope, outer, .. } = *self.context(context);
        let outer = if self.scope(scope).is_function() { Some(self.as_captured(context)) } else { outer };
        match std::iter::successors(outer, |it| self.context(*it).outer).nth(bounds::CLOSURES) {
            Some(_) => self.function_context(ScopeId { index, ..scope }),
            None => self.inner_context(ScopeId { index, ..scope }, outer, OpenParameters::Symbolic),
        }
    }

    /// What the closures and generator expressions of a function know of its call. In a long function, each of them
    /// would work out the same variables again for each caller, so they are told only of callables.
    pub(super) fn as_captured(&self, context: ContextId) -> ContextId {
        let Context { scope, outer, ref arguments, .. } = *self.context(context);
        let has_callback = |(_, value): &(u32, ValueId)| self.any_deep(self.stored(*value), &|it| self.is_callback(it));
        match arguments.is_empty() || !self.signature(scope).is_long || arguments.iter().any(has_callback) {
            true => context,
            false => self.inner_context(scope, outer, OpenParameters::Declared),
        }
    }

    /// The context that assumes the same of the scope and of every function around it.
    pub(crate) fn uniform_context(&self, scope: ScopeId, open: OpenParameters) -> ContextId {
        let Some(function) = self.enclosing_function(scope) else { return self.inner_context(scope, None, open) };
        remember(&self.nested_contexts, (scope, function, open), || {
            self.inner_context(scope, Some(self.uniform_context(function, open)), open)
        })
    }

    /// The context of the body that is shown. A closure's own callers have no say in what it has captured, so that
    /// is whatever the project passes to the functions around it.
    pub(crate) fn general_context(&self, scope: ScopeId) -> ContextId {
        let outer = self.enclosing_function(scope).map(|it| self.uniform_context(it, OpenParameters::Captured));
        self.inner_context(scope, outer, OpenParameters::Symbolic)
    }

    /// The caller of what no code in particular calls, such as a property's getter.
    pub(crate) fn outermost_context(&self) -> ContextId {
        *self.outermost.get_or_init(|| self.general_context(self.builtins_scope()))
    }

    /// A function as a value, when nothing is known about what it has captured.
    pub(crate) fn function_context(&self, scope: ScopeId) -> ContextId {
        let outer = self.enclosing_function(scope).map(|it| self.uniform_context(it, OpenParameters::Declared));
        self.inner_context(scope, outer, OpenParameters::Symbolic)
    }

    fn enclosing_function(&self, scope: ScopeId) -> Option<ScopeId> {
        std::iter::successors(self.parent(scope), |it| self.parent(*it)).find(|it| self.scope(*it).is_function())
    }

    /// The context in which a function's defaults and annotations are evaluated.
    pub(crate) fn parent_context(&self, context: ContextId) -> ContextId {
        let Context { scope, outer, .. } = *self.context(context);
        match (self.parent(scope), outer) {
            (Some(parent), Some(outer)) if self.context(outer).scope == parent => outer,
            (Some(parent), _) => self.inner_context(parent, outer, OpenParameters::Symbolic),
            (None, _) => context,
        }
    }

    /// `context`, with `receiver` as its first argument.
    pub(super) fn with_receiver(&self, context: ContextId, receiver: ValueId) -> ContextId {
        let context = self.context(context);
        let others = context.arguments.iter().copied().filter(|(index, _)| *index > 0);
        self.context_id(Context { arguments: [(0, receiver)].into_iter().chain(others).collect(), ..*context })
    }

    /// `context`, without whose parameters its objects were, so that callers share a result.
    pub(super) fn without_callers(&self, context: ContextId) -> ContextId {
        let anonymous = |atom| match atom {
            Atom::Instance(it @ Instance { state: State::Parameter(_), .. }) => {
                Atom::Instance(Instance { state: State::Any, ..it })
            }
            other => other,
        };
        let is_rooted = |atom| matches!(atom, Atom::Instance(Instance { state: State::Parameter(_), .. }));
        if !self.context(context).arguments.iter().any(|(_, value)| self.any_deep(self.stored(*value), &is_rooted)) {
            return context;
        }
        let context = self.context(context);
        let each =
            |(index, value): &(u32, ValueId)| (*index, self.store(self.map_deep(self.stored(*value), &anonymous)));
        self.context_id(Context { arguments: context.arguments.iter().map(each).collect(), ..*context })
    }

    /// The function and the index of a parameter.
    pub(crate) fn slot_parts(&self, slot: Slot) -> (ScopeId, u32) {
        (*self.functions.get(slot.0 >> INDEX_BITS), slot.0 % (1 << INDEX_BITS))
    }

    pub(crate) fn slot(&self, scope: ScopeId, index: u32) -> Slot {
        Slot(self.functions.intern(&scope) << INDEX_BITS).beside(index as usize)
    }
}

impl Slot {
    /// The parameter of the same function that has this index.
    pub(crate) fn beside(self, index: usize) -> Slot {
        Slot(self.0 >> INDEX_BITS << INDEX_BITS | index.min((1 << INDEX_BITS) - 1) as u32)
    }
}
