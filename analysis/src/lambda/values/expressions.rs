//! The abstract value of each kind of expression and declaration.

use super::store::Address;
use super::survey::{Binder, Content};
use super::token::{Age, Class, Made, Opaque, Site, Token};
use super::value::{Entry, Head, Role, Value};
use super::{Activation, Effect, Letcc, thrown_to};
use crate::lambda::layout::head;
use crate::lambda::{ConId, DeclId, DeclKind, ExprId, ExprKind, Rule, TypeId, VarId};

impl Activation<'_, '_> {
    pub(super) fn evaluate(&mut self, id: ExprId) -> Value {
        self.values().spend(1);
        self.solver.depth += 1;
        let value = if self.values().fuel > 0 { self.unfiltered(id) } else { Value::EMPTY };
        self.solver.depth -= 1;
        self.within_type(value, self.solver.program.types.of_expr(id))
    }

    pub(super) fn within_type(&mut self, value: Value, ty: TypeId) -> Value {
        match if value.is_empty() { Content::Nothing } else { self.solver.survey.content(ty) } {
            Content::Nothing => Value::EMPTY,
            Content::Itself => self.values().without_data(value),
            Content::Anything => value,
        }
    }

    fn each(&mut self, exprs: &[ExprId]) -> Vec<Value> {
        exprs.iter().map(|&expr| self.evaluate(expr)).collect()
    }

    fn unfiltered(&mut self, id: ExprId) -> Value {
        match &self.tree[id].kind {
            ExprKind::Literal(_) => Value::EMPTY,
            &ExprKind::Variable(variable) => match self.solver.survey.declared.get(&variable) {
                Some(&function) => self.closure(function),
                None => self.look_up(Binder::Variable(variable)),
            },
            &ExprKind::Constructor(name) => self.constructor(name),
            &ExprKind::Primitive(primitive) => self.values().one(Head::Primitive(primitive), &[]),
            &ExprKind::Select(position) => self.values().one(Head::Select(position), &[]),
            ExprKind::Tuple(parts) => {
                let parts = self.each(parts);
                self.values().tuple(&parts)
            }
            ExprKind::List(elements) => {
                let (elements, values) = (self.each(elements), self.values());
                let element = values.union(elements);
                let pair = values.tuple(&[element, Value::EMPTY]);
                values.construct(ConId::CONS, pair)
            }
            &ExprKind::Fn(function) => {
                self.declare(&[function]);
                self.closure(function)
            }
            &ExprKind::Apply(function, argument) => {
                let (function, argument) = (self.evaluate(function), self.evaluate(argument));
                self.apply(id, function, argument)
            }
            &ExprKind::If(condition, then, otherwise) => {
                let all = self.each(&[condition, then, otherwise]);
                self.values().union(all)
            }
            &(ExprKind::AndAlso(left, right) | ExprKind::OrElse(left, right)) => self.each(&[left, right])[1],
            ExprKind::Sequence(steps) => self.each(steps).pop().unwrap_or_default(),
            &ExprKind::While(condition, body) => {
                self.loops += 1;
                self.each(&[condition, body]);
                self.loops -= 1;
                Value::EMPTY
            }
            ExprKind::Case(subject, rules) => self.case(*subject, rules),
            ExprKind::Let { decls, body, handlers } => {
                let declare = |this: &mut Self| decls.iter().for_each(|&decl| this.declaration(decl));
                self.attempt(id, declare, |this, ()| this.evaluate(*body), handlers)
            }
            &ExprKind::Typed(inner, _) => self.evaluate(inner),
            &ExprKind::Raise(exception) => self.raise(id, exception),
            ExprKind::Handle(body, handlers) => self.attempt(id, |this| this.evaluate(*body), |_, it| it, handlers),
            ExprKind::Try { pattern, bound, body, handlers } => {
                let go_on = |this: &mut Self, value| {
                    this.bind_or_fail(*pattern, value);
                    this.evaluate(*body)
                };
                self.attempt(id, |this| this.evaluate(*bound), go_on, handlers)
            }
            &ExprKind::Finally(body, cleanup) => {
                let (value, escapes) = self.guarded(id, |this| this.evaluate(body));
                self.escapes.push(escapes);
                self.evaluate(cleanup);
                value
            }
            &ExprKind::Letcc(variable, body) => self.letcc(id, variable, body),
            &ExprKind::Throw(target, value) => self.throw(id, target, value),
            ExprKind::Error => {
                let unknown = self.unknown();
                self.escapes.push(unknown);
                unknown
            }
        }
    }

    pub(super) fn unknown(&mut self) -> Value {
        self.values().named(Role::Opaque, Token::Opaque(Opaque::Unknown))
    }

    pub(super) fn declaration(&mut self, id: DeclId) {
        match &self.tree[id].kind {
            DeclKind::Val(bindings) => {
                for &(pattern, value) in bindings {
                    let value = self.evaluate(value);
                    self.bind_or_fail(pattern, value);
                }
            }
            DeclKind::Fun(functions) => self.declare(functions),
            DeclKind::Exception(exceptions) => {
                for &exception in exceptions {
                    let (binder, mut made) = (Binder::Exception(exception), self.make(Site::Exception(exception)));
                    if made.age != Age::Only && self.solver.survey.globals.contains(&binder) {
                        made.age = Age::Only;
                        self.doubtful.push(exception);
                    }
                    let tag = self.values().named(Role::Tag, Token::Made(made));
                    self.define(binder, tag);
                }
            }
            DeclKind::Local(hidden, shown) => hidden.iter().chain(shown).for_each(|&decl| self.declaration(decl)),
            DeclKind::Datatype(_) | DeclKind::Type(_) => {}
        }
    }

    pub(super) fn define(&mut self, binder: Binder, value: Value) {
        // A functor's text stands for all its applications, whose callers may store anything in its cells.
        if self.class.function.is_some_and(|function| self.solver.survey.functors.contains(&function)) {
            let unknown = self.unknown();
            self.expose(value, unknown);
        }
        if self.class == Class::TOP && self.solver.survey.globals.contains(&binder) {
            let aged = self.values().substitute(value, &|token| [token.aged(|_| false)].into());
            self.solver.write(Address::Global(binder), aged);
        } else if !value.is_empty() {
            self.env.insert(binder, value);
        }
    }

    pub(super) fn look_up(&mut self, binder: Binder) -> Value {
        match self.solver.survey.globals.contains(&binder) {
            true => self.read(Address::Global(binder)),
            false => self.env.get(&binder).copied().unwrap_or_default(),
        }
    }

    /// What the name of an exception may stand for here.
    pub(super) fn tags(&mut self, exception: ConId) -> Vec<Made> {
        let tags = self.look_up(Binder::Exception(exception));
        let tag = |entry: &Entry| match entry.head {
            Head::Named(Role::Tag, Token::Made(made)) if made.site == Site::Exception(exception) => Some(made),
            _ => None,
        };
        self.values().entries(tags).iter().filter_map(tag).collect()
    }

    fn constructor(&mut self, name: ConId) -> Value {
        let entry = match (self.tree[name].is_exception(), self.tree[name].argument) {
            (true, Some(_)) => |tag| Entry::new(Head::Named(Role::Tag, Token::Made(tag)), &[]),
            (true, None) => |tag| Entry::new(Head::Named(Role::Packet, Token::Made(tag)), &[Value::EMPTY]),
            (false, Some(_)) => return self.values().one(Head::Constructor(name), &[]),
            (false, None) => return Value::EMPTY,
        };
        let entries = self.tags(name).into_iter().map(entry).collect();
        self.values().of(entries)
    }

    /// Raises a built-in exception.
    pub(super) fn fail(&mut self, exception: ConId) {
        let packet = self.constructor(exception);
        self.escapes.push(packet);
    }

    fn raise(&mut self, id: ExprId, exception: ExprId) -> Value {
        let value = self.evaluate(exception);
        // One that a handler was given may be an `Overflow`.
        self.overflows += usize::from(!matches!(self.tree.bare(head(self.tree, exception)), ExprKind::Constructor(_)));
        let (mut raised, mut effects) = (Vec::new(), Vec::new());
        for entry in self.values().entries(value).iter() {
            effects.push(match entry.head {
                Head::Named(Role::Packet, Token::Made(Made { site: Site::Exception(name), .. })) => {
                    Effect::Raises(name)
                }
                Head::Named(Role::Opaque, Token::Opaque(opaque)) => Effect::RaisesOpaque(opaque),
                _ => continue,
            });
            raised.push(entry.clone());
        }
        effects.dedup();
        if let ExprKind::Variable(variable) = self.tree.bare(exception)
            && let Some(&(handler, _)) = self.received.get(variable).filter(|(_, all)| *all == value && !all.is_empty())
        {
            let example = effects.iter().find_map(|it| if let Effect::Raises(name) = it { Some(*name) } else { None });
            effects = vec![Effect::Reraises(handler, example)];
        }
        self.facts.effects.insert(id, effects);
        let raised = self.values().of(raised);
        self.escapes.push(raised);
        Value::EMPTY
    }

    fn throw(&mut self, id: ExprId, target: ExprId, value: ExprId) -> Value {
        let (target, value) = (self.evaluate(target), self.evaluate(value));
        let (mut thrown, mut effects) = (Vec::new(), Vec::new());
        for entry in self.values().entries(target).iter() {
            if let Some((variable, made)) = thrown_to(entry) {
                self.put(made, value);
                if made.age == Age::Old {
                    self.raise_flag(Address::Reentered(variable));
                    self.raise_flag(Address::Outlives(variable));
                }
                thrown.push(entry.clone());
                effects.push(Effect::Throws(variable));
            } else if let Head::Named(Role::Opaque, token @ Token::Opaque(opaque)) = entry.head {
                self.hand_over(value, token);
                thrown.push(Entry::new(Head::Named(Role::Continuation, token), &[]));
                effects.push(Effect::ThrowsOpaque(opaque));
            }
        }
        effects.dedup();
        self.facts.effects.insert(id, effects);
        let thrown = self.values().of(thrown);
        self.escapes.push(thrown);
        Value::EMPTY
    }

    fn letcc(&mut self, id: ExprId, variable: VarId, body: ExprId) -> Value {
        let own = self.make(Site::Letcc(variable));
        let continuation = self.values().named(Role::Continuation, Token::Made(own));
        self.define(Binder::Variable(variable), continuation);
        let (value, escapes) = self.guarded(id, |this| this.evaluate(body));
        let mut passing = self.values().entries(escapes).to_vec();
        passing.retain(|entry| thrown_to(entry) != Some((variable, own)));
        let takes_all = passing.iter().filter_map(thrown_to).all(|(other, _)| other != variable);
        let passing = self.values().of(passing);
        self.escapes.push(passing);
        let is_reentered = self.flag(Address::Reentered(variable)) | self.flag(Address::Exposed(own.home()));
        self.facts.letccs.insert(variable, Letcc { takes_all, is_reentered });
        self.repeats |= self.flag(Address::Reentered(variable));
        self.is_resumed |= self.flag(Address::Outlives(variable));
        let thrown = self.contents(own);
        self.values().union([value, thrown])
    }

    /// Runs `first`, and returns what leaves it as well.
    pub(super) fn guarded<T>(&mut self, id: ExprId, first: impl FnOnce(&mut Self) -> T) -> (T, Value) {
        let outer = std::mem::take(&mut self.escapes);
        let (result, escapes) = (first(self), self.take_escapes());
        self.escapes = outer;
        if self.values().entries(escapes).iter().any(|entry| matches!(entry.head, Head::Named(Role::Continuation, _))) {
            self.solver.thrown_through.insert(id);
        }
        (result, escapes)
    }

    /// Try-in-unless.
    fn attempt<T>(
        &mut self,
        id: ExprId,
        first: impl FnOnce(&mut Self) -> T,
        then: impl FnOnce(&mut Self, T) -> Value,
        handlers: &[Rule],
    ) -> Value {
        let before = self.overflows;
        let (bound, escapes) = if handlers.is_empty() { (first(self), Value::EMPTY) } else { self.guarded(id, first) };
        let overflows = self.overflows > before;
        let mut results = vec![then(self, bound)];
        results.extend(self.handle(escapes, overflows, handlers));
        self.values().union(results)
    }
}
