//! Python: a project with its libraries, as a [`Program`] for the engine.
//!
//! `build` reduces each file to an IR, `eval` says on demand what an expression can be, and `lower` turns one function
//! in one context into the flow form. Facts about libraries are data, in the crate's `models` folder.

#[macro_use]
mod symbol;

mod bounds;
mod build;
mod builtins;
mod checks;
mod classes;
mod completion;
mod context;
mod eval;
mod exceptions;
mod files;
mod fixes;
mod flags;
mod imports;
mod incremental;
mod interner;
mod intrinsic;
mod ir;
mod lookup;
mod lower;
mod marks;
mod own;
mod spelling;
mod support;
mod value;

use std::path::PathBuf;

use std::sync::{Arc, OnceLock};

use jumpscope_syntax::TextRange;

use self::classes::{ClassCache, ClassId};
use self::context::{Context, ContextId, Others};
use self::imports::{Listing, Location, ModuleFiles, ModuleId};
use self::interner::{Interner, SharedMap};
use self::lower::{Detail, Unit};
pub(crate) use self::support::PythonSupport;
use self::symbol::Symbol;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Solved;
use crate::flow::{Body, BodyId, Place, ScopeId, Signal};
use crate::program::{Incremental, Mark, Match, Program, Stale};
use crate::report::{EscapeKind, Note};
use crate::source::{FileId, Host, PythonEnvironment, Sources};

pub(crate) struct Project {
    sources: Arc<Sources>,
    host: Arc<dyn Host>,
    environment: PythonEnvironment,
    files: files::Files,
    own: own::Own,
    bounds: bounds::Bounds,
    tables: Tables,
}

/// Everything that is computed on demand from the files.
#[derive(Default)]
struct Tables {
    loaded: SharedMap<PathBuf, Option<FileId>>,
    listings: SharedMap<PathBuf, Arc<Listing>>,
    modules: Interner<Location, ModuleFiles>,
    /// By the importer's base folder, whether it is a library, and the name.
    top_modules: SharedMap<(Option<PathBuf>, bool, Symbol), Option<ModuleId>>,
    submodules: SharedMap<(ModuleId, Symbol), Option<ModuleId>>,
    imports: SharedMap<(FileId, u32, Symbol), Option<ModuleId>>,
    overlays: SharedMap<FileId, Option<FileId>>,

    builtins: OnceLock<builtins::Builtins>,
    classes: Interner<ScopeId, ClassCache>,
    classes_in: SharedMap<FileId, Arc<[ClassId]>>,

    /// These three keep their nesting depth beside them.
    values: Interner<value::Value, u8>,
    lists: Interner<value::List, u8>,
    contexts: Interner<Context, u8>,
    /// The uniform contexts of the scopes inside functions.
    nested_contexts: SharedMap<(ScopeId, Others), ContextId>,
    slots: Interner<(ScopeId, u32)>,
    answers: SharedMap<eval::Query, eval::Answers>,

    units: Interner<Unit>,
    raised: Interner<exceptions::Raised>,
    patterns: Interner<exceptions::Pattern>,
    dependencies: incremental::Dependencies,
}

impl Project {
    pub(crate) fn new(sources: Arc<Sources>, host: Arc<dyn Host>, environment: PythonEnvironment) -> Project {
        let (files, own, bounds, tables) = Default::default();
        Project { sources, host, environment, files, own, bounds, tables }
    }
}

impl Program for Project {
    fn own_files(&self) -> Vec<FileId> {
        self.own.files.clone()
    }

    fn scopes(&self, file: FileId) -> Vec<ScopeId> {
        (0..self.module(file).scopes.len() as u32).map(|index| ScopeId { file, index }).collect()
    }

    fn mark_count(&self, scope: ScopeId) -> u32 {
        self.scope(scope).sites.len() as u32
    }

    fn mark(&self, place: Place) -> Mark {
        self.mark_at(place)
    }

    fn general_body(&self, scope: ScopeId) -> BodyId {
        self.body_id(Unit { context: self.general_context(scope), detail: Detail::Whole })
    }

    fn lower(&self, body: BodyId) -> Body {
        lower::lower_unit(self, body, false).0
    }

    fn catches(&self, pattern: u32, signal: Signal) -> Match {
        self.matches(self.tables.patterns.get(pattern), signal)
    }

    fn signal_name(&self, signal: Signal) -> String {
        match self.raised(signal) {
            Some(raised) => self.class(raised.class).name.clone(),
            None if signal.kind == EscapeKind::Parameter => {
                let (scope, index) = *self.tables.slots.get(signal.id);
                self.scope(scope).signature.parameters[index as usize].text.to_string()
            }
            None => signal.kind.name().to_owned(),
        }
    }

    fn is_named(&self, scope: ScopeId, signal: Signal, name: &str) -> bool {
        self.raised(signal).is_some_and(|raised| self.derives_from_named(raised.class, scope, name))
    }

    fn exception_named(&self, scope: ScopeId, module: Option<&str>, name: &str) -> Option<Signal> {
        self.class_spelled(scope, module, name).map(|class| self.implicit(class))
    }

    fn is_own_exception(&self, signal: Signal) -> bool {
        self.raised(signal).is_some_and(|raised| self.is_own(self.class_scope(raised.class).file))
    }

    fn comments(&self, file: FileId) -> Vec<TextRange> {
        self.module(file).comments.clone()
    }

    fn static_diagnostics(&self, file: FileId) -> Vec<Diagnostic> {
        checks::without_solver(self, file)
    }

    fn notes(&self, place: Place) -> Vec<Note> {
        let is_overload = place.mark == 0 && self.scope(place.scope).signature.is_overload;
        let text = "This overload only declares types. A call runs the implementation.".to_owned();
        Vec::from_iter(is_overload.then_some(Note { text, code: None }))
    }

    fn warning_body(&self, scope: ScopeId) -> Option<BodyId> {
        self.sketch(scope)
    }

    fn solved_diagnostics(&self, solved: &Solved<'_>, wanted: &dyn Fn(Code) -> bool) -> Vec<Diagnostic> {
        checks::with_solver(self, solved, wanted)
    }
}

impl Incremental for Project {
    fn update(&mut self, changed: &[FileId], removed: &[FileId]) -> Stale {
        self.apply(changed, removed)
    }

    fn expect_edits(&mut self) {
        self.tables.dependencies.index();
    }

    fn resolve_name(&self, dotted: &str) -> Option<Place> {
        self.scope_named(dotted).map(|scope| Place { scope, mark: 0 })
    }
}
