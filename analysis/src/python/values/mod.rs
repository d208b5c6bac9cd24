//! What an expression can be: classes, attributes, calls, contexts and conditions.
//!
//! [`Values`] holds what is known, and an [`Eval`] asks it. Nothing here knows of exceptions or of control flow
//! beyond the tests that a call decides.

mod annotations;
mod arguments;
mod attributes;
mod binding;
mod builtins;
mod callers;
mod calls;
mod classes;
mod conditions;
mod containers;
mod contents;
mod context;
mod cycles;
mod edits;
mod expressions;
mod fields;
mod instances;
mod intrinsics;
mod iteration;
mod lookup;
mod members;
mod names;
mod operations;
mod parameters;
mod passing;
mod query;
mod reflection;
mod storage;
mod subclasses;
mod value;

use std::sync::{Arc, OnceLock};

pub(super) use self::arguments::{Arguments, Operand};
pub(super) use self::attributes::Access;
pub(super) use self::calls::{Target, depth_of_call};
pub(super) use self::classes::ClassId;
use self::classes::{ClassCache, Heading};
pub(super) use self::context::{Context, ContextId, OpenParameters};
pub(super) use self::iteration::Protocol;
pub(super) use self::operations::{Action, Operation};
pub(super) use self::query::Eval;
use self::query::{Answers, Query};
pub(super) use self::value::{Atom, Constant, Instance, Slot, Source, State, Value, Wrapper};
use super::dependencies::{Cache, Dependents};
use super::interner::{Interner, SharedMap};
use super::modules::Modules;
use crate::flow::ScopeId;

pub(crate) struct Values {
    modules: Modules,
    builtins: OnceLock<builtins::Builtins>,
    spreads: OnceLock<[Atom; 2]>,
    outermost: OnceLock<ContextId>,
    classes: Interner<Heading, ClassCache>,
    class_ids: SharedMap<ScopeId, ClassId>,
    hierarchy: subclasses::Hierarchy,
    /// By the bases of a class. It is dropped when an edit changes some class.
    inherited: SharedMap<Vec<ClassId>, Arc<classes::Owners>>,
    /// These two keep their nesting depth beside them.
    values: Interner<Value, u8>,
    lists: Interner<value::List, u8>,
    contexts: Interner<Context, context::Derived>,
    /// The uniform context of a scope inside a function.
    nested_contexts: SharedMap<(ScopeId, ScopeId, OpenParameters), ContextId>,
    texts: Interner<Box<str>>,
    /// Those that have a [`Slot`].
    functions: Interner<ScopeId>,
    answers: SharedMap<Query, Answers>,
    operations: Cache<Operation, Value>,
    class_readers: Dependents<ScopeId>,
    query_readers: Dependents<Query>,
}

impl Values {
    pub(super) fn new(modules: Modules) -> Values {
        let (builtins, spreads, classes, class_ids, hierarchy, values, lists) = Default::default();
        let (contexts, nested_contexts, texts, functions, answers, operations) = Default::default();
        let (class_readers, query_readers) =
            (Dependents::new(modules.expects_edits), Dependents::new(modules.expects_edits));
        Values {
            modules,
            builtins,
            spreads,
            outermost: OnceLock::new(),
            classes,
            class_ids,
            hierarchy,
            inherited: SharedMap::default(),
            values,
            lists,
            contexts,
            nested_contexts,
            texts,
            functions,
            answers,
            operations,
            class_readers,
            query_readers,
        }
    }
}

impl std::ops::Deref for Values {
    type Target = Modules;

    fn deref(&self) -> &Modules {
        &self.modules
    }
}
