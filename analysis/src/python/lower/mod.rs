//! One function in one context, to the flow form. [`Bodies`] is the way in.

mod calls;
mod decorated;
mod exceptions;
mod expressions;
mod fragments;
mod handlers;
mod invoked;
mod iteration;
mod managers;
mod operators;
mod outline;
mod probe;
mod prominence;
mod statements;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub(super) use self::exceptions::{Mode, Pattern, Raised};
pub(super) use self::invoked::Invocation;
use self::outline::ExactParts;
pub(super) use self::probe::{Piece, Reach};
use super::dependencies::{Cache, Dependents, Fingerprint, Input};
use super::index::{Code, Expr, ExprId, SiteId};
use super::interner::Interner;
use super::values::{Atom, Context, ContextId, Eval, Operation, Value, Values};
use crate::flow::{Body, BodyId, Catch, Fading, Flow, Handler, NodeId, Place, ScopeId, Signal, Test, Try};
use crate::program::Stale;
use crate::report::EscapeKind;
use crate::source::FileId;

pub(crate) struct Bodies {
    values: Values,
    units: Interner<Unit>,
    raised: Interner<Raised>,
    patterns: Interner<Pattern>,
    invocations: Interner<Invocation>,
    fragments: Cache<Operation, Arc<fragments::Fragment>>,
    readers: Dependents<BodyId>,
    /// How much had been computed at the first edit since the last fresh start.
    size_before_edits: Option<usize>,
}

/// What a [`BodyId`] stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Unit {
    context: ContextId,
    detail: Detail,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Detail {
    Whole,
    /// A model with its text, for whoever asks about it by name. No call leads here.
    Written,
    /// One generator expression of the scope.
    Part(ExprId),
    /// An `__exit__` method, when the exception is none of those that it translates.
    Untranslated,
    /// A call of the function through its decorators.
    Decorated,
    /// What a framework does with the function, by its number.
    Invoked(u32),
    /// The body on which warnings are proven.
    Outline(ExactParts),
    /// What an outline calls in place of a function that never returns.
    Stop,
    /// One piece of the scope, for a rule.
    Probe(Piece, Reach),
    /// The whole, under a near probe that follows this many more calls.
    Near(u8),
    /// What a near probe calls in place of what it does not follow.
    Beyond,
}

impl std::ops::Deref for Bodies {
    type Target = Values;

    fn deref(&self) -> &Values {
        &self.values
    }
}

/// Edits leave numbered things behind that nothing uses. Once there may be this many, and as many as there are live
/// ones, everything is computed afresh.
const LEAST_GARBAGE: usize = 20_000;

/// Most bodies have no more nodes than this.
const USUAL_NODES: usize = 32;

impl Bodies {
    pub(super) fn new(values: Values) -> Bodies {
        let ((units, raised, patterns, invocations, fragments), readers) =
            (Default::default(), Dependents::new(values.expects_edits));
        Bodies { values, units, raised, patterns, invocations, fragments, readers, size_before_edits: None }
    }

    pub(super) fn update(&mut self, changed: &[FileId], removed: &[FileId]) -> Stale {
        self.fragments.clear();
        let size = self.values.size();
        let is_wasteful = self.size_before_edits.is_some_and(|before| size > before + before.max(LEAST_GARBAGE));
        match self.values.update(changed, removed) {
            Some(inputs) if !is_wasteful => {
                let mut stale = self.readers.take(&inputs);
                let inputs: FxHashSet<_> = inputs.into_iter().collect();
                let scopes = changed.iter().flat_map(|file| self.scopes(*file));
                let written = scopes.filter(|scope| inputs.contains(&Fingerprint::of(&Input::Code(*scope))));
                stale.extend(written.map(|scope| self.general_body(scope)));
                return Stale::Bodies(stale);
            }
            Some(_) => self.values.forget(),
            None => {}
        }
        (self.units, self.raised, self.patterns, self.invocations, self.size_before_edits) = Default::default();
        self.readers = Dependents::new(self.values.expects_edits);
        Stale::All
    }

    /// Does now what the next edit would have to do first. All of the project has been solved by now.
    pub(super) fn expect_edits(&mut self) {
        self.size_before_edits.get_or_insert(self.values.size());
        self.readers.index();
        self.values.index_readers();
    }

    fn body_id(&self, unit: Unit) -> BodyId {
        BodyId(self.units.intern(&unit))
    }

    pub(super) fn context_of(&self, body: BodyId) -> &Context {
        self.context(self.units.get(body.0).context)
    }

    pub(super) fn general_body(&self, scope: ScopeId) -> BodyId {
        let detail = if self.is_model(scope) { Detail::Written } else { Detail::Whole };
        self.body_id(Unit { context: self.general_context(scope), detail })
    }

    pub(super) fn lower(&self, id: BodyId) -> Body {
        self.readers.compute(id, || self.lower_unit(*self.units.get(id.0))).0
    }

    fn lower_unit(&self, Unit { context, detail }: Unit) -> Body {
        // Any argument may be left out there.
        let any_call = || self.context_id(Context { perhaps_omitted: u32::MAX, ..self.context(context).clone() });
        let context = if detail == Detail::Written { any_call() } else { context };
        let scope = self.context(context).scope;
        let is_shown = matches!(detail, Detail::Whole | Detail::Outline(_))
            && context == self.general_context(scope)
            && !self.is_model(scope);
        let is_only_called = matches!(detail, Detail::Whole | Detail::Near(_)) && !is_shown;
        let mut lowering = Lowering {
            db: self,
            eval: Eval::new(self),
            body: Body {
                scope: Some(scope).filter(|it| detail == Detail::Written || !self.is_model(*it)),
                nodes: Vec::with_capacity(USUAL_NODES),
                assumes: false,
            },
            frame: Frame { is_at_end: is_only_called, ..Frame::new(self, context, 0) },
            is_shown,
            proves_warnings: matches!(detail, Detail::Outline(_) | Detail::Probe(..)),
            calls_left: detail.calls_left(),
            is_outline: matches!(detail, Detail::Outline(_)),
            exact_parts: if let Detail::Outline(parts) = detail { parts } else { ExactParts::default() },
            is_fragment: false,
            empty_arm: None,
            labels: 0,
            assumptions: 0,
            inlining: Vec::new(),
        };
        let root = match detail {
            Detail::Part(part) => match lowering.frame.code.expr(part) {
                Expr::Comprehension(comprehension) => {
                    let body = lowering.comprehension(comprehension);
                    lowering.in_generator(body, false)
                }
                _ => None,
            },
            Detail::Untranslated => {
                lowering.frame.failing_tests = lowering.read_exit(context).translating_tests;
                lowering.scope_body()
            }
            Detail::Decorated => lowering.decorated(),
            Detail::Invoked(number) => lowering.invoked(self.invocations.get(number)),
            Detail::Stop => Some(lowering.stop()),
            Detail::Probe(piece, _) => lowering.piece(piece),
            Detail::Beyond => Some(lowering.push(Flow::MayEscape(Signal::UNKNOWN))),
            Detail::Whole | Detail::Written | Detail::Near(_) | Detail::Outline(_) => lowering.scope_body(),
        };
        lowering.place_always(root.into_iter().collect(), 0);
        // A model states a contract, and its callers know what they hand it.
        Body { assumes: lowering.assumptions > 0 && !self.is_model(scope), ..lowering.body }
    }
}

/// Nodes that run in turn. Whatever can only complete adds none.
type Steps = SmallVec<[NodeId; 4]>;

struct Lowering<'p> {
    db: &'p Bodies,
    eval: Eval<'p>,
    body: Body,
    frame: Frame<'p>,
    /// Whether this is the scope's general body, which has a node for every construct.
    is_shown: bool,
    /// Whether this is an outline, and whether the statement at hand is in one of its inexact parts.
    proves_warnings: bool,
    is_outline: bool,
    exact_parts: ExactParts,
    /// Under a near probe: how many more calls are followed.
    calls_left: Option<u8>,
    /// Whether the nodes at hand are for any body that has the same operation.
    is_fragment: bool,
    /// The one node for all the arms of branches that just complete.
    empty_arm: Option<NodeId>,
    labels: u32,
    /// Counts the uses of values that are unknown, or only assumed to run no other code than is in sight.
    assumptions: u32,
    /// The context managers whose generators are being inlined.
    inlining: Vec<ScopeId>,
}

/// The function whose statements are being lowered: the body's own, or an inlined one.
struct Frame<'p> {
    context: ContextId,
    scope: ScopeId,
    code: &'p Code,
    is_model: bool,
    /// What becomes of its escapes in the body, if it is inlined or being set up.
    fading: Fading,
    exit: Label,
    /// Whether the function ends where the statement at hand does, and nobody asks about its `return` statements.
    is_at_end: bool,
    /// For `break` and `continue`.
    loops: Vec<[Label; 2]>,
    /// The head of each handler so far, with what it takes.
    catches: FxHashMap<SiteId, (NodeId, Pattern)>,
    /// What runs at a `yield`: the body of the `with` statement for which the generator is inlined.
    at_yield: Option<NodeId>,
    yields: u32,
    /// The tests that are known not to hold.
    failing_tests: Vec<ExprId>,
}

#[derive(Clone, Copy)]
struct Label {
    signal: Signal,
    is_used: bool,
}

impl<'p> Frame<'p> {
    fn new(db: &'p Bodies, context: ContextId, label: u32) -> Frame<'p> {
        let scope = db.context(context).scope;
        Frame {
            context,
            scope,
            code: db.code(scope),
            is_model: db.is_model(scope),
            fading: Fading::NONE,
            exit: Label { signal: Signal::new(EscapeKind::Return, label), is_used: false },
            is_at_end: false,
            loops: Vec::new(),
            catches: FxHashMap::default(),
            at_yield: None,
            yields: 0,
            failing_tests: Vec::new(),
        }
    }
}

impl Lowering<'_> {
    fn scope_body(&mut self) -> Option<NodeId> {
        let db = self.db;
        let (code, signature) = (self.frame.code, db.signature(self.frame.scope));
        let mut body = self.block(&code.body);
        if db.scope(self.frame.scope).is_function() {
            body = self.receive(body, self.frame.exit, None);
        }
        if let Some(site) = code.damage {
            let unknown = self.opaque(Atom::UNKNOWN);
            let unknown = self.place(unknown.into_iter().collect(), site);
            body = self.branch([body, unknown]);
        }
        if !(signature.is_generator || signature.is_async) || self.frame.is_model || self.frame.at_yield.is_some() {
            return body;
        }
        self.in_generator(body, signature.is_generator && signature.is_async)
    }

    /// PEP 479: a `StopIteration` does not leave a generator as such.
    fn in_generator(&mut self, body: Option<NodeId>, is_async: bool) -> Option<NodeId> {
        let (body, builtins) = (body?, self.db.builtins());
        let stops = [builtins.stop_iteration].into_iter().chain(is_async.then_some(builtins.stop_async_iteration));
        let level = prominence::of_operation(self.db, self.frame.scope, builtins.runtime_error);
        let replacement = self.db.implicit(builtins.runtime_error, level);
        let replacement = self.push(Flow::Escape(replacement));
        Some(self.intercept(body, Pattern::of(stops, Mode::KnownOnly), Some(replacement)))
    }

    fn value(&mut self, expr: ExprId) -> Value {
        self.eval.value(self.frame.context, expr)
    }

    fn push(&mut self, flow: Flow) -> NodeId {
        self.body.push(flow, None)
    }

    fn place_of(&self, site: SiteId) -> Option<Place> {
        (!self.frame.is_model || self.body.scope == Some(self.frame.scope))
            .then_some(Place { scope: self.frame.scope, mark: site })
    }

    /// `node`, or one that just completes.
    fn or_skip(&mut self, node: Option<NodeId>) -> NodeId {
        node.unwrap_or_else(|| self.push(Flow::Sequence(Box::default())))
    }

    fn sequence(&mut self, steps: Steps) -> Option<NodeId> {
        if steps.len() > 1 { Some(self.push(Flow::Sequence(steps[..].into()))) } else { steps.first().copied() }
    }

    /// Any one of `arms`, where `None` just completes. No arms at all complete too.
    fn branch(&mut self, arms: impl IntoIterator<Item = Option<NodeId>>) -> Option<NodeId> {
        let mut may_skip = false;
        let mut nodes: Steps = arms.into_iter().inspect(|arm| may_skip |= arm.is_none()).flatten().collect();
        let completes = |node: &NodeId| matches!(self.body.nodes[node.0 as usize].flow, Flow::MayEscape(_));
        if may_skip && !nodes.is_empty() && !nodes.iter().any(completes) {
            let skip = self.or_skip(self.empty_arm);
            self.empty_arm = Some(skip);
            nodes.push(skip);
        }
        if nodes.len() > 1 { Some(self.push(Flow::Branch(nodes[..].into()))) } else { nodes.first().copied() }
    }

    /// `steps` as the operation at `site`.
    fn place(&mut self, steps: Steps, site: SiteId) -> Option<NodeId> {
        (!steps.is_empty()).then(|| self.place_always(steps, site))
    }

    /// `steps` as the construct at `site`, which is reported even if it does nothing.
    fn construct(&mut self, steps: Steps, site: SiteId) -> Option<NodeId> {
        (!steps.is_empty() || (self.is_shown && self.inlining.is_empty())).then(|| self.place_always(steps, site))
    }

    fn place_always(&mut self, steps: Steps, site: SiteId) -> NodeId {
        let place = self.place_of(site);
        let last = self.body.nodes.len().wrapping_sub(1);
        match steps[..] {
            [only]
                if only.0 as usize == last
                    && self.body.nodes[last].place.is_none()
                    && self.frame.at_yield != Some(only) =>
            {
                self.body.nodes[last].place = place;
                only
            }
            _ => self.body.push(Flow::Sequence(steps[..].into()), place),
        }
    }

    fn label(&mut self, kind: EscapeKind) -> Label {
        self.labels += 1;
        Label { signal: Signal::new(kind, self.labels), is_used: false }
    }

    /// `body`, which completes when it jumps to `label`.
    fn receive(&mut self, body: Option<NodeId>, label: Label, site: Option<SiteId>) -> Option<NodeId> {
        let Some(body) = body.filter(|_| label.is_used) else { return body };
        let catch = Flow::Catch(Catch { from: body, test: Test::Exactly(label.signal), assumed: false });
        let handler = Handler {
            catch: self.body.push(catch, site.and_then(|site| self.place_of(site))),
            body: self.or_skip(None),
        };
        Some(self.attempt(body, None, vec![handler]))
    }

    /// `body`, with `handler` run in place of what `pattern` takes.
    fn intercept(&mut self, body: NodeId, pattern: Pattern, handler: Option<NodeId>) -> NodeId {
        let catch = self.push(Flow::Catch(Catch { from: body, test: self.db.test(pattern), assumed: false }));
        let handler = Handler { catch, body: self.or_skip(handler) };
        self.attempt(body, None, vec![handler])
    }

    fn attempt(&mut self, body: NodeId, success: Option<NodeId>, handlers: Vec<Handler>) -> NodeId {
        self.push(Flow::Try(Box::new(Try { body, success, handlers: handlers.into(), reentrant: false })))
    }

    fn stop(&mut self) -> NodeId {
        self.push(Flow::Branch(Box::default()))
    }
}
