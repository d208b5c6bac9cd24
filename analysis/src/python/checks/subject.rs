//! The scope that a rule looks at, and the questions that several rules ask of it.

use jumpscope_syntax::{TextRange, TextSize};

use super::walk;
use crate::diagnostic::Diagnostic;
use crate::engine::{Engine, SignalSet, Solved, Witness};
use crate::flow::{NodeId, Prominence, ScopeId, Signal};
use crate::program::Match;
use crate::python::Project;
use crate::python::index::*;
use crate::python::lower::{Mode, Pattern, Piece, Reach};
use crate::python::values::{Atom, ClassId, ContextId, Eval, Value};
use crate::report::EscapeKind;
use crate::source::Span;

/// How many calls of a chain are shown.
const CHAIN: usize = 4;
/// With this many unknown operations, they are not looked at one by one.
const MOST_UNKNOWNS: usize = 12;

/// Functions and methods that write a message, whatever object they belong to.
const REPORTING: &[&str] = &[
    "print",
    "debug",
    "info",
    "warn",
    "warning",
    "error",
    "exception",
    "critical",
    "log",
    "print_exc",
    "echo",
    "secho",
    "write",
];
/// Methods of strings and containers.
const OF_DATA: &[&str] = &[
    "add",
    "append",
    "decode",
    "encode",
    "endswith",
    "extend",
    "format",
    "items",
    "join",
    "keys",
    "lower",
    "lstrip",
    "replace",
    "rstrip",
    "split",
    "splitlines",
    "startswith",
    "strip",
    "upper",
];

pub(super) struct Subject<'a> {
    pub(super) project: &'a Project,
    pub(super) engine: &'a Engine,
    pub(super) scope: ScopeId,
    pub(super) context: ContextId,
    pub(super) code: &'a Code,
    /// That of the whole file.
    pub(super) text: &'a str,
}

/// A `try` statement that has handlers.
pub(super) struct Attempt<'a> {
    pub(super) site: SiteId,
    pub(super) statement: &'a TryStatement,
    pub(super) handlers: Vec<(&'a ExceptClause, Pattern)>,
}

/// What leaves a piece of code.
pub(super) struct Probe<'a> {
    pub(super) solved: Solved<'a>,
    pub(super) node: NodeId,
}

impl<'a> Subject<'a> {
    pub(super) fn new(project: &'a Project, engine: &'a Engine, scope: ScopeId) -> Subject<'a> {
        let (code, text) = (&project.scope(scope).code, &*project.module(scope.file).text);
        Subject { project, engine, scope, context: project.general_context(scope), code, text }
    }

    pub(super) fn site(&self, site: SiteId) -> Site {
        self.project.scope(self.scope).sites[site as usize]
    }

    pub(super) fn source(&self, site: SiteId) -> &'a str {
        &self.text[self.site(site).range]
    }

    pub(super) fn block_source(&self, block: &[Statement]) -> &'a str {
        let range = block.iter().map(|it| self.site(it.site).range).reduce(TextRange::cover);
        &self.text[range.unwrap_or_default()]
    }

    pub(super) fn span(&self, range: TextRange) -> Span {
        Span { file: self.scope.file, range }
    }

    pub(super) fn value(&self, expr: ExprId) -> Value {
        Eval::new(self.project).value(self.context, expr)
    }

    /// The one class that an expression names.
    pub(super) fn class(&self, expr: ExprId) -> Option<ClassId> {
        let [Atom::Class { class, exact: true }] = self.value(expr)[..] else { return None };
        Some(class)
    }

    /// The last name of what a call calls, as it is written.
    pub(super) fn called_name(&self, call: ExprId) -> Option<&'a str> {
        let Expr::Call { site, .. } = *self.code.expr(call) else { return None };
        Some(&self.text[self.site(site).anchor])
    }

    /// The first place in a range where a variable is written.
    pub(super) fn variable_in(&self, range: TextRange, name: Symbol) -> Option<TextRange> {
        let (text, mut start) = (&self.text[range], 0);
        text.split_inclusive(|it: char| !is_in_name(it)).find_map(|piece| {
            let (at, word) = (start, piece.trim_end_matches(|it: char| !is_in_name(it)));
            start += piece.len();
            (Symbol::of(word) == name && !text[..at].ends_with('.'))
                .then(|| TextRange::at(range.start() + TextSize::of(&text[..at]), TextSize::of(word)))
        })
    }

    /// The calls in a block, without those that only log, or work on strings and lists.
    pub(super) fn working_calls(&self, block: &[Statement]) -> Vec<&'a str> {
        let names = walk::in_block(self.code, block).into_iter().filter_map(|id| self.called_name(id));
        names.filter(|name| !is_reporting(name) && !OF_DATA.contains(name) && *name != "iter").collect()
    }

    pub(super) fn attempt(&self, site: SiteId, statement: &'a TryStatement) -> Attempt<'a> {
        let mode = if statement.is_star { Mode::ExceptStar } else { Mode::Except };
        let mut eval = Eval::new(self.project);
        let handlers = statement.handlers.iter();
        let handlers = handlers.map(|it| (it, Pattern::written(&mut eval, self.context, it.class, mode))).collect();
        Attempt { site, statement, handlers }
    }

    pub(super) fn probe(&self, context: ContextId, piece: Piece, reach: Reach) -> Option<Probe<'a>> {
        let solved = self.engine.body(self.project.probe(context, piece, reach));
        Some(Probe { node: solved.root()?, solved })
    }

    pub(super) fn covered(&self, attempt: &Attempt<'_>, reach: Reach) -> Option<Probe<'a>> {
        self.probe(self.context, Piece::Covered(attempt.site), reach)
    }

    /// The classes that are shown as leaving a probe, in the order of their names.
    pub(super) fn shown(&self, probe: &Probe<'_>) -> Vec<(Signal, ClassId)> {
        let shown = probe.signals().iter().filter(|it| it.is_shown());
        let mut raised: Vec<_> = shown.filter_map(|&it| Some((it, self.project.raised(it)?))).collect();
        let name = |class: ClassId| &self.project.class(class).name;
        raised.sort_by_key(|(it, raised)| {
            (name(raised.class), raised.leaf.map(name), it.implicit, std::cmp::Reverse(it.prominence), raised.exact)
        });
        raised.into_iter().map(|(signal, raised)| (signal, raised.class)).collect()
    }

    pub(super) fn takes(&self, pattern: &Pattern, signal: Signal) -> bool {
        signal.kind == EscapeKind::Raise && self.project.matches(pattern, signal) == Match::Always
    }

    pub(super) fn may_take(&self, pattern: &Pattern, signal: Signal) -> bool {
        signal.kind == EscapeKind::Raise && self.project.matches(pattern, signal) != Match::Never
    }

    pub(super) fn is_catch_all(&self, pattern: &Pattern) -> bool {
        pattern.classes.iter().any(|(class, _)| self.is_root(*class))
    }

    pub(super) fn is_root(&self, class: ClassId) -> bool {
        [self.project.builtins().exception, self.project.builtins().base_exception].contains(&class)
    }

    pub(super) fn is_built_in(&self, class: ClassId) -> bool {
        self.project.class(class).scope.file == self.project.builtins_scope().file
    }

    pub(super) fn full_name(&self, class: ClassId) -> &'a str {
        &self.project.class(class).name
    }

    pub(super) fn last_name(&self, class: ClassId) -> &'a str {
        self.full_name(class).rsplit('.').next().unwrap_or_default()
    }

    /// Empty for a built-in class.
    pub(super) fn package(&self, class: ClassId) -> &'a str {
        self.full_name(class).split_once('.').map_or("", |(package, _)| package)
    }

    pub(super) fn ancestors(&self, class: ClassId) -> impl DoubleEndedIterator<Item = ClassId> + use<'a> {
        self.project.class(class).order.iter().copied()
    }

    /// The name of a class in a message.
    pub(super) fn public_name(&self, class: ClassId) -> String {
        self.engine.program.public_name(self.project.implicit(class, Prominence::FULL))
    }

    /// Whether the user's code under a probe calls something unknown that may do real work.
    ///
    /// `log.info(line.strip())` does none, whatever `log` and `line` are. `self.backend.run()` may.
    pub(super) fn has_unknown_work(&self, probe: &Probe<'_>) -> bool {
        let unknown = probe.signals().filter(|it| it.kind >= EscapeKind::Parameter && it.is_shown());
        let witnesses = probe.solved.witnesses(probe.node, &unknown, |_| MOST_UNKNOWNS);
        witnesses.len() >= MOST_UNKNOWNS
            || witnesses.iter().any(|witness| {
                let place = witness.origin().place;
                let there = Subject::new(self.project, self.engine, place.scope);
                let name = &there.text[there.site(place.mark).anchor];
                there.code.exprs.iter().any(|expr| match *expr {
                    Expr::Call { callee, site, .. } if site == place.mark => {
                        !is_reporting(name)
                            && !OF_DATA.contains(&name)
                            && there.value(callee).operands().iter().any(Atom::is_opaque)
                    }
                    Expr::Await(_, site) => site == place.mark,
                    _ => false,
                })
            })
    }

    /// Adds the calls through which a signal comes, and the place where it starts.
    pub(super) fn with_chain(&self, diagnostic: Diagnostic, probe: &Probe<'_>, signal: Signal) -> Diagnostic {
        let witnesses = probe.solved.witnesses(probe.node, &SignalSet::one(signal), |_| 1);
        witnesses.iter().fold(diagnostic, |diagnostic, witness| self.with_witness(diagnostic, witness))
    }

    pub(super) fn with_witness(&self, mut diagnostic: Diagnostic, witness: &Witness) -> Diagnostic {
        let escape = self.engine.escape(witness, CHAIN);
        // What a probe of a value does itself has no text, and stands at the scope's heading.
        let heading = self.span(self.site(0).anchor);
        for step in escape.via.iter().filter(|it| it.span != heading) {
            diagnostic = diagnostic.with_related(step.span, format!("through `{}`", step.name));
        }
        if witness.origin().anchor() == heading {
            return diagnostic;
        }
        let name = self.engine.program.public_name(witness.signal);
        diagnostic.with_related(escape.origin, format!("`{name}` starts here"))
    }
}

impl Probe<'_> {
    pub(super) fn signals(&self) -> &SignalSet {
        &self.solved.outcome(self.node).signals
    }
}

/// Whether it is plain which classes a handler names.
pub(super) fn is_plain(pattern: &Pattern) -> bool {
    !pattern.has_unknown && !pattern.may_differ && !pattern.classes.is_empty() && pattern.classes.iter().all(|it| it.1)
}

pub(super) fn is_reporting(name: &str) -> bool {
    REPORTING.contains(&name)
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word)
        .any(|(at, _)| !text[..at].ends_with(is_in_name) && !text[at + word.len()..].starts_with(is_in_name))
}
