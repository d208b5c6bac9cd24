//! Patterns: what their variables get, and which exceptions they let pass.

use super::survey::{Binder, Content};
use super::token::{Age, Made, Opaque, Site, Token};
use super::value::{Entry, Head, Role, Value};
use super::{Activation, is_foreign};
use crate::lambda::{ConId, ExprId, ExprKind, PatId, PatKind, Rule, TyConId, Type, VarId};
use crate::program::Match;

impl Activation<'_, '_> {
    pub(super) fn bind_parameters(&mut self, pattern: PatId) {
        for variable in self.tree.variables_of(pattern) {
            if self.solver.survey.matters(variable) {
                let anything = self.values().named(Role::Opaque, Token::Opaque(Opaque::Parameter(variable)));
                self.define(Binder::Variable(variable), anything);
            }
        }
    }

    pub(super) fn bind_or_fail(&mut self, pattern: PatId, value: Value) {
        self.bind(pattern, value);
        if self.solver.coverage.can_fail(pattern) {
            self.fail(ConId::BIND);
        }
    }

    pub(super) fn bind(&mut self, id: PatId, value: Value) {
        self.values().spend(1);
        match &self.tree[id].kind {
            PatKind::Error(parts) => {
                let unknown = self.unknown();
                parts.iter().for_each(|&part| self.bind(part, unknown));
            }
            _ if value.is_empty() => {}
            PatKind::Wildcard | PatKind::Literal(_) | PatKind::Constructor(_, None) => {}
            &PatKind::Variable(variable) => self.bind_variable(variable, value),
            &PatKind::As(variable, inner) => {
                self.bind_variable(variable, value);
                self.bind(inner, value);
            }
            &PatKind::Typed(inner, _) => self.bind(inner, value),
            &PatKind::Constructor(name, Some(inner)) if self.tree[name].is_exception() => {
                let argument = |entry: &Entry, this: &mut Self| match entry.head {
                    _ if entry.is_opaque() => this.values().one(entry.head, &[]),
                    _ if packet_of(entry, name).is_some() => entry.parts[0],
                    _ => Value::EMPTY,
                };
                let arguments: Vec<Value> = self.values().entries(value).iter().map(|it| argument(it, self)).collect();
                let argument = self.values().union(arguments);
                self.bind(inner, argument);
            }
            &PatKind::Constructor(name, Some(inner)) => {
                let argument = self.values().field(value, name);
                self.bind(inner, argument);
            }
            PatKind::Tuple(parts) => {
                for (position, &inner) in parts.iter().enumerate() {
                    let part = self.values().part(value, position);
                    self.bind(inner, part);
                }
            }
            PatKind::List(elements) => {
                let element = self.values().element(value);
                elements.iter().for_each(|&inner| self.bind(inner, element));
            }
            &PatKind::Ref(inner) => {
                let contents = self.load(value);
                self.bind(inner, contents);
            }
        }
    }

    fn bind_variable(&mut self, variable: VarId, value: Value) {
        let types = &self.solver.program.types;
        let mut value = self.within_type(value, types.of_variable(variable));
        // A throw is named by its continuation's variable, not by the parameter in which that was found.
        if self.is_general()
            && matches!(types.get(types.of_variable(variable)), Type::Constructor(TyConId::CONT, _))
            && let [only] = &self.values().entries(value)[..]
            && let Head::Named(_, Token::Opaque(Opaque::Parameter(source))) = only.head
            && !is_foreign(self.tree, self.solver.survey.owners[source.index()], self.class.function)
        {
            value = self.values().named(Role::Opaque, Token::Opaque(Opaque::Parameter(variable)));
        }
        self.define(Binder::Variable(variable), value);
    }

    /// Binds a rule's pattern. Takes from `offered` the exceptions that it surely matches, and returns what it may.
    pub(super) fn narrow(&mut self, pattern: PatId, offered: &mut Value) -> Value {
        let received = match *self.tree.tested(pattern) {
            PatKind::Constructor(name, _) if self.tree[name].is_exception() => self.sift(pattern, name, offered),
            PatKind::Wildcard | PatKind::Variable(_) => std::mem::take(offered),
            _ => *offered,
        };
        self.bind(pattern, received);
        received
    }

    fn sift(&mut self, pattern: PatId, exception: ConId, offered: &mut Value) -> Value {
        let (tags, closes) = (self.tags(exception), self.solver.coverage.closes(pattern));
        let (mut received, mut passing, mut answers) = (Vec::new(), Vec::new(), Vec::new());
        for entry in self.values().entries(*offered).iter() {
            let answer = match packet_of(entry, exception) {
                Some(made) if closes && tags == [made] && made.age.is_unique() => Match::Always,
                Some(made) if made.age == Age::Only && tags.iter().all(|&it| it.age == Age::Only && it != made) => {
                    Match::Never
                }
                None if !entry.is_opaque() => Match::Never,
                _ => Match::Maybe,
            };
            answers.extend(packet_of(entry, exception).map(|_| answer));
            received.extend((answer != Match::Never).then(|| entry.clone()));
            passing.extend((answer != Match::Always).then(|| entry.clone()));
        }
        answers.dedup();
        self.facts.handlers.insert(pattern, if let [all] = answers[..] { all } else { Match::Maybe });
        *offered = self.values().of(passing);
        self.values().of(received)
    }

    pub(super) fn case(&mut self, subject: ExprId, rules: &[Rule]) -> Value {
        let (whole, mut results) = (self.evaluate(subject), Vec::new());
        // Within a rule, a local variable that is matched stands only for what gets there.
        let name = match self.tree.bare(subject) {
            &ExprKind::Variable(variable) => Some(Binder::Variable(variable)).filter(|it| self.env.contains_key(it)),
            _ => None,
        };
        let is_exception = self.solver.survey.content(self.solver.program.types.of_expr(subject)) == Content::Itself;
        let (name, mut offered) = (name.filter(|_| is_exception), whole);
        for rule in rules {
            let received = self.narrow(rule.pattern, &mut offered);
            self.env.extend(name.map(|name| (name, received)));
            results.push(self.evaluate(rule.body));
        }
        self.env.extend(name.map(|name| (name, whole)));
        self.fail_unless_exhaustive(rules.first().map(|rule| rule.pattern));
        self.values().union(results)
    }

    pub(super) fn fail_unless_exhaustive(&mut self, first: Option<PatId>) {
        if first.is_some_and(|first| self.solver.coverage.can_fail(first)) {
            self.fail(ConId::MATCH);
        }
    }

    /// Offers what left a guarded expression to its handlers, and returns the values of those that can run.
    pub(super) fn handle(&mut self, escapes: Value, mut overflows: bool, handlers: &[Rule]) -> Vec<Value> {
        let is_thrown = |entry: &Entry| matches!(entry.head, Head::Named(Role::Continuation, _));
        let (thrown, raised) = self.values().entries(escapes).iter().cloned().partition(is_thrown);
        let (thrown, mut offered) = (self.values().of(thrown), self.values().of(raised));
        let mut results = Vec::new();
        for rule in handlers {
            let (received, before) = (self.narrow(rule.pattern, &mut offered), self.escapes.len());
            self.received.extend(self.tree.name_of(rule.pattern).map(|name| (name, (rule.pattern, received))));
            let value = self.evaluate(rule.body);
            let may_overflow = match self.tree.tested(rule.pattern) {
                PatKind::Constructor(ConId::OVERFLOW, _) => {
                    overflows = false;
                    true
                }
                PatKind::Wildcard | PatKind::Variable(_) => std::mem::take(&mut overflows),
                _ => false,
            };
            self.facts.overflow_handlers.extend(may_overflow.then_some(rule.pattern));
            if received.is_empty() && !may_overflow { self.escapes.truncate(before) } else { results.push(value) }
        }
        self.escapes.extend([thrown, offered]);
        results
    }
}

fn packet_of(entry: &Entry, exception: ConId) -> Option<Made> {
    match entry.head {
        Head::Named(Role::Packet, Token::Made(made)) if made.site == Site::Exception(exception) => Some(made),
        _ => None,
    }
}
