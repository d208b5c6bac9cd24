//! From one instance of a function, or the top level, to a body of the flow form.

use rustc_hash::FxHashMap;

use super::layout::Item;
use super::program::LambdaProgram;
use super::signals::{self, ANY_CALL, ANY_THROW, Takes};
use super::values::{Effect, Facts, InstanceId, Letcc, Opaque};
use super::{ConId, DeclId, DeclKind, ExprId, ExprKind, PatId, PatKind, Rule, Tree, VarId};
use crate::flow::{Body, BodyId, Call, Catch, Flow, Handler, NodeId, Signal, Test, Try};
use crate::program::Match;
use crate::report::EscapeKind;

pub(super) fn lower(program: &LambdaProgram, BodyId(id): BodyId) -> Body {
    let (tree, facts) = (&program.compiled.tree, &program.analysis.instances[id as usize]);
    let whole = facts.function.map_or(Item::Program, Item::Function);
    let scope = program.layout.place(whole).map(|place| place.scope);
    let general =
        scope.map(|scope| scope.index).filter(|&scope| InstanceId::general(program.layout.function(scope)).0 == id);
    let body = Body { scope, ..Body::default() };
    let mut lowering = Lowering { program, tree, facts, general, body, catches: FxHashMap::default() };
    let mut inner = lowering.whole();
    if !facts.inner_throws.is_empty() {
        // The `letcc` that such a throw goes to already counts as completing.
        let (never, mut from) = (lowering.never(), inner);
        let handlers = facts.inner_throws.iter().map(|&variable| {
            let test = Test::Exactly(signals::throw(variable));
            from = lowering.add(Flow::Catch(Catch { from, test, assumed: false }), Item::Landing(variable));
            Handler { catch: from, body: never }
        });
        let flow = attempt(inner, None, handlers.collect());
        inner = lowering.part(flow);
    }
    lowering.add(Flow::Sequence([inner].into()), whole);
    lowering.body
}

fn attempt(body: NodeId, success: Option<NodeId>, handlers: Box<[Handler]>) -> Flow {
    Flow::Try(Box::new(Try { body, success, handlers, reentrant: false }))
}

struct Lowering<'a> {
    program: &'a LambdaProgram,
    tree: &'a Tree,
    facts: &'a Facts,
    /// The scope whose general body this is.
    general: Option<u32>,
    body: Body,
    /// The head of each handler so far, by its pattern.
    catches: FxHashMap<PatId, NodeId>,
}

impl Lowering<'_> {
    fn add(&mut self, flow: Flow, item: Item) -> NodeId {
        self.body.push(flow, self.program.layout.place(item))
    }

    /// A node that is no construct.
    fn part(&mut self, flow: Flow) -> NodeId {
        self.body.push(flow, None)
    }

    fn nothing(&mut self) -> NodeId {
        self.part(Flow::Sequence([].into()))
    }

    fn never(&mut self) -> NodeId {
        self.part(Flow::Branch([].into()))
    }

    fn whole(&mut self) -> NodeId {
        let (tree, compiled) = (self.tree, &self.program.compiled);
        let (flow, is_damaged) = match self.facts.function {
            Some(function) => {
                let clauses = tree[function].clauses.iter().map(|clause| (clause.patterns[0], clause.body));
                (self.rules(clauses.collect()), tree[function].origin.is_some_and(|it| compiled.is_damaged(it)))
            }
            None => {
                let mut steps = self.declarations(&tree.top_level);
                steps.extend(tree.result.map(|result| self.expression(result)));
                (Flow::Sequence(steps.into()), !compiled.parse.errors().is_empty())
            }
        };
        let written = self.part(flow);
        let unread = is_damaged.then(|| self.part(Flow::MayEscape(Signal::UNKNOWN)));
        unread.map_or(written, |unread| self.part(Flow::Branch([written, unread].into())))
    }

    fn rules(&mut self, rules: Vec<(PatId, ExprId)>) -> Flow {
        let mut arms: Vec<NodeId> = rules.iter().map(|&(_, body)| self.expression(body)).collect();
        if rules.first().is_some_and(|&(first, _)| self.can_fail(first)) {
            arms.push(self.part(Flow::Escape(signals::raise(ConId::MATCH, true))));
        }
        Flow::Branch(arms.into())
    }

    /// In text with a syntax error, the rules that would complete the match may be unread.
    fn can_fail(&self, first: PatId) -> bool {
        self.program.coverage.can_fail(first)
            && !self.tree[first].origin.is_some_and(|range| self.program.compiled.is_damaged(range))
    }

    fn binding(&mut self, pattern: PatId) -> Option<NodeId> {
        self.can_fail(pattern).then(|| self.part(Flow::MayEscape(signals::raise(ConId::BIND, true))))
    }

    fn declarations(&mut self, decls: &[DeclId]) -> Vec<NodeId> {
        let mut steps = Vec::new();
        for &decl in decls {
            match &self.tree[decl].kind {
                DeclKind::Val(bindings) => {
                    for &(pattern, value) in bindings {
                        let parts = [Some(self.expression(value)), self.binding(pattern)];
                        steps.push(
                            self.add(Flow::Sequence(parts.into_iter().flatten().collect()), Item::Binding(pattern)),
                        );
                    }
                }
                DeclKind::Local(_, copies) if self.tree.applications.contains(&decl) => {
                    let inner = Flow::Sequence(self.declarations(copies).into());
                    steps.push(self.add(inner, Item::Declaration(decl)));
                }
                DeclKind::Local(hidden, shown) => {
                    steps.extend([hidden, shown].map(|it| self.declarations(it)).concat())
                }
                DeclKind::Fun(_) => {}
                _ => steps.push(self.add(Flow::Sequence([].into()), Item::Declaration(decl))),
            }
        }
        steps
    }

    fn each(&mut self, exprs: &[ExprId]) -> Vec<NodeId> {
        exprs.iter().map(|&expr| self.expression(expr)).collect()
    }

    fn expression(&mut self, id: ExprId) -> NodeId {
        let flow = match &self.tree[id].kind {
            ExprKind::Literal(_)
            | ExprKind::Variable(_)
            | ExprKind::Constructor(_)
            | ExprKind::Primitive(_)
            | ExprKind::Select(_)
            | ExprKind::Fn(_) => Flow::Sequence([].into()),
            ExprKind::Error => Flow::MayEscape(Signal::UNKNOWN),
            ExprKind::Tuple(all) | ExprKind::List(all) | ExprKind::Sequence(all) => {
                Flow::Sequence(self.each(all).into())
            }
            &ExprKind::Typed(inner, _) => Flow::Sequence(self.each(&[inner]).into()),
            &(ExprKind::Apply(first, second) | ExprKind::Throw(first, second)) => self.operation(id, &[first, second]),
            &ExprKind::Raise(exception) => self.operation(id, &[exception]),
            &ExprKind::If(condition, then, otherwise) => self.choice(condition, Some(then), Some(otherwise)),
            &ExprKind::AndAlso(left, right) => self.choice(left, Some(right), None),
            &ExprKind::OrElse(left, right) => self.choice(left, None, Some(right)),
            &ExprKind::While(condition, body) if self.truth(condition) == Some(true) => {
                let round = Flow::Sequence(self.each(&[condition, body]).into());
                Flow::Loop(self.part(round))
            }
            // Further rounds add no way out that the first does not have.
            &ExprKind::While(condition, body) => self.choice(condition, Some(body), None),
            ExprKind::Case(subject, rules) => {
                let subject = self.expression(*subject);
                let arms = self.rules(rules.iter().map(|rule| (rule.pattern, rule.body)).collect());
                Flow::Sequence([subject, self.part(arms)].into())
            }
            ExprKind::Let { decls, body, handlers } if handlers.is_empty() => {
                Flow::Sequence([self.declarations(decls), self.each(&[*body])].concat().into())
            }
            ExprKind::Let { decls, body, handlers } => {
                let decls = Flow::Sequence(self.declarations(decls).into());
                let (decls, body) = (self.part(decls), self.expression(*body));
                attempt(decls, Some(body), self.handlers(id, decls, handlers))
            }
            ExprKind::Handle(body, handlers) => {
                let body = self.expression(*body);
                attempt(body, None, self.handlers(id, body, handlers))
            }
            ExprKind::Try { pattern, bound, body, handlers } => {
                let bound = self.expression(*bound);
                let then = [self.binding(*pattern), Some(self.expression(*body))];
                let then = self.part(Flow::Sequence(then.into_iter().flatten().collect()));
                attempt(bound, Some(then), self.handlers(id, bound, handlers))
            }
            &ExprKind::Finally(body, cleanup) => self.finally(id, body, cleanup),
            &ExprKind::Letcc(variable, body) => self.letcc(variable, body),
        };
        self.add(flow, Item::Expr(id))
    }

    fn truth(&self, condition: ExprId) -> Option<bool> {
        match *self.tree.bare(condition) {
            ExprKind::Constructor(name @ (ConId::TRUE | ConId::FALSE)) => Some(name == ConId::TRUE),
            _ => None,
        }
    }

    /// An arm that a literal condition rules out stays in the graph, behind a node that never completes.
    fn choice(&mut self, condition: ExprId, then: Option<ExprId>, otherwise: Option<ExprId>) -> Flow {
        let test = self.expression(condition);
        let arms = [(then, true), (otherwise, false)].map(|(arm, when)| {
            let arm = if let Some(arm) = arm { self.expression(arm) } else { self.nothing() };
            let never = (self.truth(condition) == Some(!when)).then(|| self.never());
            never.map_or(arm, |never| self.part(Flow::Sequence([never, arm].into())))
        });
        Flow::Sequence([test, self.part(Flow::Branch(arms.into()))].into())
    }

    fn is_thrown_through(&self, id: ExprId) -> bool {
        self.program.analysis.is_exhausted || self.program.analysis.thrown_through.contains(&id)
    }

    fn handlers(&mut self, id: ExprId, mut from: NodeId, rules: &[Rule]) -> Box<[Handler]> {
        let handler = |rule: &Rule| {
            let takes = match *self.tree.tested(rule.pattern) {
                PatKind::Constructor(exception, _) => {
                    Takes::Exception(exception, self.facts.handlers.get(&rule.pattern).copied().unwrap_or(Match::Maybe))
                }
                _ => Takes::Anything(if self.is_thrown_through(id) { Match::Maybe } else { Match::Always }),
            };
            let assumed = matches!(self.tree.tested(rule.pattern), PatKind::Error(_))
                || self.facts.overflow_handlers.contains(&rule.pattern);
            let catch = self.add(Flow::Catch(Catch { from, test: takes.test(), assumed }), Item::Handler(rule.pattern));
            from = catch;
            self.catches.insert(rule.pattern, catch);
            Handler { catch, body: self.expression(rule.body) }
        };
        rules.iter().map(handler).collect()
    }

    /// A throw skips the cleanup, so where there is one, this is Benton and Kennedy's encoding (section 5).
    fn finally(&mut self, id: ExprId, body: ExprId, cleanup: ExprId) -> Flow {
        let (body, cleanup) = (self.expression(body), self.expression(cleanup));
        if !self.is_thrown_through(id) {
            return Flow::Finally { body, cleanup };
        }
        let catch =
            self.part(Flow::Catch(Catch { from: body, test: Takes::Anything(Match::Maybe).test(), assumed: false }));
        let again = self.part(Flow::Reraise { catch, otherwise: Signal::UNKNOWN });
        let handler = self.part(Flow::Sequence([cleanup, again].into()));
        attempt(body, Some(cleanup), [Handler { catch, body: handler }].into())
    }

    fn letcc(&mut self, variable: VarId, body: ExprId) -> Flow {
        let unknown = Letcc { takes_all: false, is_reentered: true };
        let Letcc { takes_all, is_reentered } = self.facts.letccs.get(&variable).copied().unwrap_or(unknown);
        let test = if takes_all { Test::Exactly(signals::throw(variable)) } else { Takes::SomeThrows(variable).test() };
        let body = self.expression(body);
        let catch = Catch { from: body, test, assumed: is_reentered || !takes_all };
        let catch = self.add(Flow::Catch(catch), Item::Landing(variable));
        attempt(body, None, [Handler { catch, body: self.nothing() }].into())
    }

    /// An application, a `raise` or a `throw`: its operands, then any one of its effects.
    fn operation(&mut self, id: ExprId, operands: &[ExprId]) -> Flow {
        let mut steps = self.each(operands);
        let is_call = matches!(self.tree[id].kind, ExprKind::Apply(..));
        let known =
            self.facts.effects.get(&id).filter(|all| !all.is_empty() || self.program.compiled.diagnostics.is_empty());
        let last = match known.map(|effects| &effects[..]) {
            None if is_call => self.part(Flow::MayEscape(Signal::UNKNOWN)),
            None => self.part(Flow::Escape(Signal::UNKNOWN)),
            // No run gets to a call without a callee, but nothing is to be concluded from that.
            Some([] | [Effect::Returns]) if is_call => return Flow::Sequence(steps.into()),
            Some([only]) => self.effect(only),
            Some(effects) => {
                let arms = effects.iter().map(|effect| self.effect(effect)).collect();
                self.part(Flow::Branch(arms))
            }
        };
        steps.push(last);
        Flow::Sequence(steps.into())
    }

    fn effect(&mut self, effect: &Effect) -> NodeId {
        let flow = match *effect {
            Effect::Returns => Flow::Sequence([].into()),
            Effect::Calls(target, ref parameters) => return self.call(target, parameters),
            Effect::MayFail(exception) => Flow::MayEscape(signals::raise(exception, true)),
            Effect::Raises(exception) => Flow::Escape(signals::raise(
                exception,
                self.body.scope.is_none() && self.tree[exception].origin.is_none(),
            )),
            Effect::Throws(continuation) => Flow::Escape(signals::throw(continuation)),
            Effect::Reraises(handler, example) => {
                let otherwise = example.map_or(Signal::UNKNOWN, |exception| signals::raise(exception, false));
                Flow::Reraise { catch: self.catches[&handler], otherwise }
            }
            Effect::CallsOpaque(it) => self.signal(it, ANY_CALL).map_or(Flow::Sequence([].into()), Flow::MayEscape),
            Effect::RaisesOpaque(it) => self.signal(it, ANY_CALL).map_or(Flow::Branch([].into()), Flow::Escape),
            Effect::ThrowsOpaque(it) => self.signal(it, ANY_THROW).map_or(Flow::Branch([].into()), Flow::Escape),
        };
        self.part(flow)
    }

    /// What a use of an opaque value lets out. `usage` is [`ANY_CALL`] or [`ANY_THROW`].
    fn signal(&self, opaque: Opaque, usage: Signal) -> Option<Signal> {
        let signal = match opaque {
            Opaque::Unknown => Signal::UNKNOWN,
            Opaque::AnyParameter if self.general.is_some_and(|scope| scope > 0) => Signal::UNKNOWN,
            Opaque::AnyParameter => usage,
            Opaque::Parameter(variable) if usage == ANY_THROW => signals::throw(variable),
            Opaque::Parameter(variable) => Signal::new(EscapeKind::Parameter, variable.0),
        };
        self.general.is_none_or(|scope| !self.program.is_foreign(signal, scope)).then_some(signal)
    }

    fn call(&mut self, InstanceId(target): InstanceId, parameters: &[Opaque]) -> NodeId {
        let parameters =
            if parameters.is_empty() && self.general.is_some() { &[Opaque::AnyParameter] } else { parameters };
        let renamed = |usage: Signal| parameters.iter().map(move |&parameter| (usage, parameter));
        let arguments = renamed(ANY_CALL).chain(renamed(ANY_THROW));
        let arguments = arguments.map(|(usage, it)| (usage.id, self.signal(it, usage).unwrap_or(usage))).collect();
        let call = self.part(Flow::Call(Call { arguments, keeps_parameters: true, ..Call::to(BodyId(target)) }));
        let Some(scope) = self.general.filter(|_| self.program.analysis.stores_parameters) else { return call };
        let catch = self.part(Flow::Catch(Catch { from: call, test: Takes::ForeignTo(scope).test(), assumed: false }));
        let handlers = [Handler { catch, body: self.never() }].into();
        self.part(attempt(call, None, handlers))
    }
}
