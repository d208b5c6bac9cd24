//! Python: a project with its libraries, as a [`Program`] for the engine.
//!
//! | Folder | From, to |
//! | --- | --- |
//! | `index` | One file to its IR |
//! | `modules` | An import or a name to the file that defines it |
//! | `values` | An expression to what it can be |
//! | `lower` | One function in one context to the flow form |
//! | `frameworks` | The project's set-up to its entry points, and the handlers around them |
//! | `checks`, `fixes` | A solved body to diagnostics, and those to edits |
//!
//! Each reads only those above it. Facts about libraries are data, in the crate's `models` folder.

#[macro_use]
mod index;

mod bounds;
mod callers;
mod checks;
mod completion;
mod dependencies;
mod fixes;
mod frameworks;
mod interner;
mod lower;
mod marks;
mod modules;
mod public;
mod support;
#[cfg(test)]
mod tests;
mod values;

use std::sync::Arc;

use jumpscope_syntax::TextRange;

use self::index::SiteKind;
use self::lower::Bodies;
use self::modules::Modules;
pub(crate) use self::support::PythonSupport;
use self::values::{Slot, Values};
use crate::audit::Frameworks;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Engine, Solved};
use crate::flow::{Body, BodyId, Place, Prominence, ScopeId, Signal};
use crate::program::{Incremental, Mark, Match, Program, Stale};
use crate::report::{ConstructKind, EscapeKind, Note};
use crate::source::{FileId, Host, PythonEnvironment, Sources};

pub(crate) struct Project(Bodies, frameworks::Discovered, callers::Mentions);

impl std::ops::Deref for Project {
    type Target = Bodies;

    fn deref(&self) -> &Bodies {
        &self.0
    }
}

impl Project {
    /// Without `expects_edits`, nothing records what it was computed from, and an edit starts over.
    pub(crate) fn new(
        sources: Arc<Sources>,
        host: Arc<dyn Host>,
        environment: PythonEnvironment,
        expects_edits: bool,
    ) -> Project {
        let bodies = Bodies::new(Values::new(Modules::new(sources, host, environment, expects_edits)));
        Project(bodies, Default::default(), Default::default())
    }
}

impl Program for Project {
    fn own_files(&self) -> Vec<FileId> {
        self.0.own_files().to_vec()
    }

    fn scopes(&self, file: FileId) -> Vec<ScopeId> {
        self.0.scopes(file).collect()
    }

    fn mark_count(&self, scope: ScopeId) -> u32 {
        self.scope(scope).sites.len() as u32
    }

    fn mark(&self, place: Place) -> Mark {
        self.mark_at(place)
    }

    fn kind(&self, place: Place) -> Option<ConstructKind> {
        match self.scope(place.scope).sites.get(place.mark as usize)?.kind {
            SiteKind::Statement(kind) | SiteKind::Part(kind) => Some(kind),
            SiteKind::Operation(_) => None,
        }
    }

    fn general_body(&self, scope: ScopeId) -> BodyId {
        self.0.general_body(scope)
    }

    fn decorated_body(&self, scope: ScopeId) -> Option<BodyId> {
        self.0.decorated_body(scope)
    }

    fn lower(&self, body: BodyId) -> Body {
        self.0.lower(body)
    }

    fn catches(&self, pattern: u32, signal: Signal) -> Match {
        self.matches(self.pattern(pattern), signal)
    }

    fn convert(&self, conversion: u32, signal: Signal) -> Signal {
        self.0.convert(conversion, signal)
    }

    fn signal_name(&self, signal: Signal) -> String {
        match self.raised(signal) {
            Some(raised) => self.class(raised.class).name.to_string(),
            None if signal.kind == EscapeKind::Parameter => {
                let (scope, index) = self.slot_parts(Slot(signal.id));
                self.scope(scope)
                    .signature
                    .parameters
                    .get(index as usize)
                    .map(|it| it.text.to_string())
                    .unwrap_or_default()
            }
            None => signal.kind.name().to_owned(),
        }
    }

    fn public_name(&self, signal: Signal) -> String {
        self.raised(signal).map_or_else(|| self.signal_name(signal), |raised| self.0.public_name(raised.class))
    }

    fn bases(&self, signal: Signal) -> Vec<Signal> {
        let bases = self.raised(signal).into_iter().flat_map(|raised| self.family_bases(raised.class));
        bases.map(|class| self.implicit(class, Prominence::FULL)).collect()
    }

    fn is_named(&self, scope: ScopeId, signal: Signal, name: &str) -> bool {
        self.raised(signal).is_some_and(|raised| self.derives_from_named(raised.class, scope, name))
    }

    fn exception_named(&self, scope: ScopeId, module: Option<&str>, name: &str) -> Option<Signal> {
        self.class_spelled(scope, module, name).map(|class| self.implicit(class, Prominence::FULL))
    }

    fn is_own_exception(&self, signal: Signal) -> bool {
        self.raised(signal).is_some_and(|raised| self.is_own(self.class(raised.class).scope.file))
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

    fn possible_callers(&self, scope: ScopeId) -> Option<Vec<ScopeId>> {
        self.2.possible_callers(self, scope)
    }

    fn can_reach(&self, body: BodyId, wanted: &dyn Fn(ScopeId) -> bool) -> bool {
        let context = self.context_of(body);
        let is_handed_code = context.arguments.iter().any(|(_, value)| !self.is_plain(self.stored(*value)));
        wanted(context.scope) || context.outer.is_some() || is_handed_code
    }

    fn frameworks(&self) -> Option<&dyn Frameworks> {
        Some(self)
    }

    fn warning_body(&self, engine: &Engine, scope: ScopeId) -> Option<BodyId> {
        self.0.warning_body(scope, &|probe| engine.reaches_assumption(vec![probe], scope))
    }

    fn is_dead_on_purpose(&self, engine: &Engine, scope: ScopeId, dead: TextRange) -> bool {
        checks::is_dead_on_purpose(self, engine, scope, dead)
    }

    fn probed_diagnostics(&self, engine: &Engine, file: FileId, wanted: &dyn Fn(Code) -> bool) -> Vec<Diagnostic> {
        checks::with_probes(self, engine, file, wanted)
    }

    fn solved_diagnostics(&self, solved: &Solved<'_>, wanted: &dyn Fn(Code) -> bool) -> Vec<Diagnostic> {
        checks::with_solver(self, solved, wanted)
    }
}

impl Incremental for Project {
    fn update(&mut self, changed: &[FileId], removed: &[FileId]) -> Stale {
        (self.1, self.2) = Default::default();
        self.0.update(changed, removed)
    }

    fn expect_edits(&mut self) {
        self.0.expect_edits();
    }

    fn missing_imports(&self, file: FileId) -> Vec<String> {
        self.0.missing_imports(file)
    }

    fn resolve_name(&self, dotted: &str) -> Option<Place> {
        self.scope_named(dotted).map(|scope| Place { scope, mark: 0 })
    }
}
