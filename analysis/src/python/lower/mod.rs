//! One function in one context, to the flow form.

mod calls;
mod expressions;
mod handlers;
mod managers;
mod sketch;
mod statements;

use rustc_hash::FxHashMap;

use super::Project;
use super::context::{ContextId, Others};
use super::eval::Eval;
use super::exceptions::{Mode, Pattern};
use super::incremental::Dependency;
use super::ir::{Code, Expr, ExprId, SiteId};
use super::value::{Atom, Value};
use crate::flow::{Body, BodyId, Catch, Flow, Handler, NodeId, Place, ScopeId, Signal, Test, Try};
use crate::report::EscapeKind;

/// What a [`BodyId`] stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Unit {
    pub(super) context: ContextId,
    pub(super) detail: Detail,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Detail {
    Whole,
    /// One generator expression of the scope.
    Part(ExprId),
    /// An `__exit__` method, when the exception is none of those that it translates.
    Untranslated,
    Sketch,
}

impl Project {
    pub(super) fn body_id(&self, unit: Unit) -> BodyId {
        BodyId(self.tables.units.intern(unit))
    }
}

/// The body, and whether it rests on an assumption. If it is wanted `as_proof`, it is left unfinished when it does.
pub(super) fn lower_unit(project: &Project, id: BodyId, as_proof: bool) -> (Body, bool) {
    let unit = *project.tables.units.get(id.0);
    let scope = project.context(unit.context).scope;
    let mut eval = if as_proof { Eval::limited(project, sketch::PROOF_FUEL) } else { Eval::new(project) };
    let mut lowering = Lowering {
        frame: Frame::new(&mut eval, unit.context, 0),
        project,
        eval,
        body: Body { scope: Some(scope).filter(|scope| !project.is_model(*scope)), ..Body::default() },
        is_shown: match unit.detail {
            Detail::Whole => unit.context == project.general_context(scope),
            Detail::Sketch => unit.context == project.uniform_context(scope, Others::Parameters),
            Detail::Part(_) | Detail::Untranslated => false,
        },
        is_sketch: unit.detail == Detail::Sketch,
        tolerance: if as_proof && !project.is_model(scope) { 0 } else { u32::MAX },
        labels: 0,
        assumptions: 0,
        inlining: Vec::new(),
    };
    let root = match unit.detail {
        Detail::Part(part) => match lowering.frame.code.expr(part) {
            Expr::Comprehension(comprehension) => lowering.comprehension(comprehension),
            _ => None,
        },
        Detail::Untranslated => {
            lowering.frame.failing_tests = lowering.read_exit(unit.context).translating_tests;
            lowering.scope_body()
        }
        Detail::Whole | Detail::Sketch => lowering.scope_body(),
    };
    lowering.place_always(root.into_iter().collect(), 0);

    lowering.eval.finish(Dependency::Body(id));
    lowering.body.nodes.shrink_to_fit();
    (lowering.body, lowering.assumptions > 0)
}

/// Nodes that run in turn. Whatever can only complete adds none.
type Steps = Vec<NodeId>;

struct Lowering<'p> {
    project: &'p Project,
    eval: Eval<'p>,
    body: Body,
    frame: Frame<'p>,
    /// Whether this is the scope's general body, which has a node for every construct.
    is_shown: bool,
    is_sketch: bool,
    labels: u32,
    /// Counts the uses of values that are unknown, or only assumed to run no other code than is in sight.
    assumptions: u32,
    /// With more assumptions than this the result will be thrown away, so expressions are skipped.
    tolerance: u32,
    /// The context managers whose generators are being inlined.
    inlining: Vec<ScopeId>,
}

/// The function whose statements are being lowered: the body's own, or an inlined one.
struct Frame<'p> {
    context: ContextId,
    scope: ScopeId,
    code: &'p Code,
    is_model: bool,
    exit: Label,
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
    fn new(eval: &mut Eval<'p>, context: ContextId, label: u32) -> Frame<'p> {
        let scope = eval.project.context(context).scope;
        eval.signature(scope);
        Frame {
            context,
            scope,
            code: eval.code(scope),
            is_model: eval.project.is_model(scope),
            exit: Label { signal: Signal::new(EscapeKind::Return, label), is_used: false },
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
        let (project, builtins) = (self.project, self.project.builtins());
        let (code, signature) = (self.frame.code, &project.scope(self.frame.scope).signature);
        let mut body = self.block(&code.body);
        if project.scope(self.frame.scope).is_function() {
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
        // PEP 479: a `StopIteration` does not leave a generator as such.
        let stops = [builtins.stop_iteration]
            .into_iter()
            .chain((signature.is_generator && signature.is_async).then_some(builtins.stop_async_iteration));
        let replacement = self.push(Flow::Escape(project.implicit(builtins.runtime_error)));
        Some(self.intercept(body?, Pattern::of(stops, Mode::KnownOnly), Some(replacement)))
    }

    fn value(&mut self, expr: ExprId) -> Value {
        self.eval.value(self.frame.context, expr)
    }

    fn push(&mut self, flow: Flow) -> NodeId {
        self.body.push(flow, None)
    }

    fn place_of(&self, site: SiteId) -> Option<Place> {
        (!self.frame.is_model).then_some(Place { scope: self.frame.scope, mark: site })
    }

    /// `node`, or one that just completes.
    fn or_skip(&mut self, node: Option<NodeId>) -> NodeId {
        node.unwrap_or_else(|| self.push(Flow::Sequence(Box::default())))
    }

    fn sequence(&mut self, steps: Steps) -> Option<NodeId> {
        if steps.len() > 1 { Some(self.push(Flow::Sequence(steps.into()))) } else { steps.first().copied() }
    }

    /// Any one of `arms`, where `None` just completes. No arms at all complete too.
    fn branch(&mut self, arms: impl IntoIterator<Item = Option<NodeId>>) -> Option<NodeId> {
        let mut may_skip = false;
        let mut nodes: Vec<_> = arms.into_iter().inspect(|arm| may_skip |= arm.is_none()).flatten().collect();
        let completes = |node: &NodeId| matches!(self.body.nodes[node.0 as usize].flow, Flow::MayEscape(_));
        if may_skip && !nodes.is_empty() && !nodes.iter().any(completes) {
            nodes.push(self.or_skip(None));
        }
        if nodes.len() > 1 { Some(self.push(Flow::Branch(nodes.into()))) } else { nodes.first().copied() }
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
            _ => self.body.push(Flow::Sequence(steps.into()), place),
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
        let catch = self.push(Flow::Catch(Catch { from: body, test: self.project.test(pattern), assumed: false }));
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
