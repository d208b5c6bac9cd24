//! Expresses `handle`, `finally`, `let … unless` and each `val` of a non-value by `try`. After this, no pattern of a
//! local `val` or a `try` can fail.

use jumpscope_analysis::lambda::{self as tree, ConId, Types};
use rustc_hash::{FxHashMap, FxHashSet};

use super::log::Log;
use super::sharing::Blocks;
use crate::lambda::name::{Name, Sort};
use crate::lambda::shared::deeper;
use crate::lambda::term::{Binding, BuiltIn, Declaration, Form, Pattern, Program, Rule, Rules, Term, map_rules};

pub(super) fn program(program: &Program, types: &Types, log: &Log) -> Program {
    let unread = &Log::new(false);
    let mut desugarer = Desugarer { types, built_in: &program.built_in, shared: FxHashMap::default(), log: unread };
    let prelude = program.prelude.iter().map(|declaration| declaration.map(&mut |term| desugarer.term(term))).collect();
    desugarer.log = log;
    Program { prelude, ..program.map(|term| desugarer.term(term)) }
}

struct Desugarer<'a> {
    types: &'a Types,
    built_in: &'a BuiltIn,
    log: &'a Log,
    /// The handlers of a `let`, which each of its `val`s has, by address.
    shared: FxHashMap<usize, Rules>,
}

/// `try x <= body in x unless handlers end`.
fn handle(body: Term, handlers: Rules) -> Term {
    if handlers.is_empty() {
        return body;
    }
    let x = Name::fresh("x");
    Form::Try(Binding { pattern: Pattern::of(&x), body: Term::variable(&x), handlers }).of([body])
}

fn without_variables(pattern: &Pattern) -> Pattern {
    match pattern.shape() {
        Pattern::Variable(_) => Pattern::Wildcard,
        shape => shape.map(without_variables),
    }
}

impl Desugarer<'_> {
    fn term(&mut self, term: &Term) -> Term {
        let mut blocks = Blocks::default();
        let plain = deeper(|| match &term.form {
            Form::Handle(rules) => handle(self.term(&term.operands[0]), self.rules(rules)),
            // Benton and Kennedy 5.
            Form::Finally(cleanup) => {
                let (cleanup, x, e) = (blocks.term("cleanup", &self.term(cleanup)), Name::fresh("x"), Name::fresh("e"));
                let reraise = Form::Then(Form::Raise.of([Term::variable(&e)])).of([cleanup.clone()]);
                let body = Form::Then(Term::variable(&x)).of([cleanup]);
                let handlers = [Rule { pattern: Pattern::of(&e), body: reraise }].into();
                Form::Try(Binding { pattern: Pattern::of(&x), body, handlers }).of([self.term(&term.operands[0])])
            }
            Form::Try(binding) => {
                let handlers = self.rules(&binding.handlers);
                self.attempt(&term.operands[0], binding, handlers, self.built_in.raise(ConId::BIND))
            }
            // Benton and Kennedy 4.
            Form::Val(binding) => {
                let handlers = self.handlers_of_let(&binding.handlers, &mut blocks);
                let failure = handle(self.built_in.raise(ConId::BIND), handlers.clone());
                match &term.operands[0] {
                    bound if bound.is_value => self.declare(bound, binding, failure),
                    bound => self.attempt(bound, binding, handlers, failure),
                }
            }
            _ => term.map(|part| self.term(part)),
        });
        let rule = match &term.form {
            Form::Handle(_) => "handle-as-try",
            Form::Finally(_) => "finally-as-try",
            Form::Val(_) if !term.operands[0].is_value => "let-as-try",
            _ => return blocks.around(plain),
        };
        self.log.step(rule, term, blocks.around(plain))
    }

    fn rules(&mut self, rules: &[Rule]) -> Rules {
        map_rules(rules, |body| self.term(body))
    }

    fn handlers_of_let(&mut self, handlers: &Rules, blocks: &mut Blocks) -> Rules {
        let address = handlers.as_ptr().addr();
        if !self.shared.contains_key(&address) {
            let rules = blocks.rules("recover", &self.rules(handlers));
            self.shared.insert(address, rules);
        }
        self.shared[&address].clone()
    }

    fn attempt(&mut self, bound: &Term, binding: &Binding, handlers: Rules, failure: Term) -> Term {
        let (mut pattern, mut body) = (binding.pattern.clone(), self.term(&binding.body));
        if !pattern.is_irrefutable() {
            let v = Name::fresh("v");
            body = choose(Term::variable(&v), std::mem::replace(&mut pattern, Pattern::of(&v)), body, failure);
        }
        Form::Try(Binding { pattern, body, handlers }).of([self.term(bound)])
    }

    fn declare(&mut self, value: &Term, binding: &Binding, failure: Term) -> Term {
        let (pattern, value, body) = (binding.pattern.clone(), self.term(value), self.term(&binding.body));
        if pattern.is_irrefutable() {
            return Declaration::Val(pattern, value, None).around(body);
        }
        if !pattern.variables().iter().any(|variable| self.may_be_polymorphic(variable)) {
            return choose(value, pattern, body, failure);
        }
        // A `case` binds nothing polymorphic, so it only tests.
        let (v, test) = (Name::fresh("v"), without_variables(&pattern));
        let body = Declaration::Val(pattern, Term::variable(&v), None).around(body);
        Declaration::Val(Pattern::of(&v), value, None).around(choose(Term::variable(&v), test, body, failure))
    }

    fn may_be_polymorphic(&self, variable: &Name) -> bool {
        let Sort::Variable(Some(id)) = variable.sort else { return false };
        let (mut pending, mut seen) = (vec![self.types.of_variable(id)], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            match self.types.get(ty) {
                _ if !seen.insert(ty) => {}
                tree::Type::Variable { generic: true, .. } => return true,
                tree::Type::Variable { .. } => {}
                tree::Type::Constructor(_, parts) | tree::Type::Tuple(parts) => pending.extend(parts),
                tree::Type::Function(from, to) => pending.extend([from, to]),
            }
        }
        false
    }
}

fn choose(subject: Term, pattern: Pattern, body: Term, otherwise: Term) -> Term {
    Form::Case([Rule { pattern, body }, Rule { pattern: Pattern::Wildcard, body: otherwise }].into()).of([subject])
}
