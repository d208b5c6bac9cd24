//! Continuation-passing style: a function takes `h`, for an exception, and then `k`, for its result.

use std::cell::Cell;

use jumpscope_analysis::lambda::{ConId, Primitive, TyConId};

use super::monadic::{Target, Translator, at_end, built_in_type, plain_result};
use crate::lambda::name::{Author, Name, Sort};
use crate::lambda::run::first_continuation;
use crate::lambda::shared::deeper;
use crate::lambda::term::*;

struct Cps {
    ok: Name,
    computation: Helper,
    uncaught: Helper,
    run: Helper,
}

/// A name that is declared only if it is used.
struct Helper(Name, Cell<bool>);

impl Helper {
    fn name(&self) -> &Name {
        self.1.set(true);
        &self.0
    }
}

pub(super) fn program(program: &Program) -> Program {
    let helper = |text, sort| Helper(Name::new(text, None, sort, Author::Rewrite), Cell::new(false));
    let cps = Cps {
        ok: Name::fresh("ok"),
        computation: helper("computation", Sort::Type(None)),
        uncaught: helper("uncaught", Sort::Variable(None)),
        run: helper("run", Sort::Variable(None)),
    };
    let (mut translator, has_continuations) = (Translator::new(&cps, program), first_continuation(program).is_some());
    let (mut own, mut rest) = (Vec::new(), &program.declarations[..]);
    while let [declaration, later @ ..] = rest {
        own.push(match translator.declaration(declaration) {
            Declaration::Val(_, bound, _) if has_continuations && plain_result(&bound, &cps.ok).is_none() => break,
            Declaration::Val(pattern, bound, origin) => {
                Declaration::Val(pattern.clone(), cps.outermost(&pattern, &bound), origin)
            }
            other => other,
        });
        rest = later;
    }
    // A continuation may be thrown to from a later declaration, so it must hold all that follow. Only types stay
    // outside, for the result may have one of them. A pattern that fails there raises a `Bind` that nothing could catch.
    let is_type =
        |declaration: &&Declaration| matches!(declaration, Declaration::Datatype(_) | Declaration::Abbreviation(..));
    let (types, rest): (Vec<&Declaration>, Vec<&Declaration>) = rest.iter().partition(is_type);
    own.extend(types.into_iter().map(|declaration| translator.declaration(declaration)));
    let unit = Pattern::Tuple([].into());
    let tail = within(rest.iter().copied().cloned(), program.result.clone().unwrap_or_else(Term::unit));
    let tail = translator.computation(&tail);
    let result = program.result.is_some().then(|| cps.outermost(&Pattern::of(&Name::fresh("result")), &tail));
    if result.is_none() && !rest.is_empty() {
        own.push(Declaration::Val(unit.clone(), cps.outermost(&unit, &tail), None));
    }
    let support = translator.support();
    Program { declarations: [cps.preamble(&program.built_in), support, own].concat(), result, ..program.clone() }
}

impl Cps {
    fn preamble(&self, built_in: &BuiltIn) -> Vec<Declaration> {
        let [e, m, answer, v] = ["e", "m", "answer", "v"].map(Name::fresh);
        let operate = |primitive, operands: &[Term]| Form::Operate(Operator::Primitive(primitive)).of(operands);
        let run = self.run.1.get().then(|| {
            let some = Form::Construct(built_in.name(ConId::SOME)).of([Term::variable(&v)]);
            let keep = Term::lambda(Pattern::of(&v), operate(Primitive::Assign, &[Term::variable(&answer), some]));
            let val_of = Name::new("Option.valOf", Some("valOf"), Sort::Variable(None), Author::Prelude);
            let fetch = Term::variable(&val_of).apply([operate(Primitive::Deref, &[Term::variable(&answer)])]);
            let body = Form::Then(fetch).of([Term::variable(&m).apply([Term::variable(self.uncaught.name()), keep])]);
            let empty = operate(Primitive::Ref, &[Form::Constructor(built_in.name(ConId::NONE)).leaf()]);
            Declaration::function(
                &self.run.0,
                vec![Pattern::of(&m)],
                Declaration::Val(Pattern::of(&answer), empty, None).around(body),
            )
        });
        let uncaught =
            Declaration::function(&self.uncaught.0, vec![Pattern::of(&e)], Form::Raise.of([Term::variable(&e)]));
        let normal = Type::Function(to_unit(Type::Variable("'a".into())).into(), Type::Tuple([].into()).into());
        let meaning = Type::Function(to_unit(built_in_type("exn", TyConId::EXN)).into(), normal.into());
        let computation = Declaration::Abbreviation(self.computation.0.clone(), ["'a".to_owned()].into(), meaning);
        [self.computation.1.get().then_some(computation), self.uncaught.1.get().then_some(uncaught), run]
            .into_iter()
            .flatten()
            .collect()
    }

    /// The plain term that runs a computation for a top-level `val`.
    fn outermost(&self, pattern: &Pattern, computation: &Term) -> Term {
        if let Some(plain) = plain_result(computation, &self.ok) {
            return plain.clone();
        }
        let v = Name::fresh("v");
        let k = match pattern {
            Pattern::Wildcard => Term::lambda(Pattern::Wildcard, Term::unit()),
            Pattern::Tuple(parts) if parts.is_empty() => Term::lambda(Pattern::of(&v), Term::variable(&v)),
            _ if matches!(computation.form, Form::Apply) => {
                return Term::variable(self.run.name()).apply([computation.clone()]);
            }
            _ => {
                let (parameters, body) = self.body(computation);
                let whole = parameters.into_iter().rfold(body, |body, parameter| Term::lambda(parameter, body));
                return Term::variable(self.run.name()).apply([whole]);
            }
        };
        self.term(computation, self.uncaught.name(), k)
    }

    /// `k` is a variable, or a `fn` of one rule that may be written only once.
    fn term(&self, computation: &Term, h: &Name, k: Term) -> Term {
        let operands = &computation.operands;
        deeper(|| match &computation.form {
            Form::Construct(_) => at_end(&operands[0], |plain| deliver(k, plain)),
            Form::Apply => computation.clone().apply([Term::variable(h), k]),
            Form::Raise => Term::variable(h).apply(operands.clone()),
            Form::Throw => Form::Apply.of(operands.clone()),
            Form::Let(declaration, body) => declaration.clone().around(self.term(body, h, k)),
            Form::Val(_) | Form::Then(_) => {
                computation.form.map(&mut |rest| self.term(rest, h, k.clone())).of(operands.clone())
            }
            Form::Letcc(name, body) => match &k.form {
                Form::Fn(group) => {
                    let function = Function { name: Some(name.clone()), ..group[0].clone() };
                    Declaration::Fun([function].into()).around(self.term(body, h, Term::variable(name)))
                }
                _ => Declaration::Val(Pattern::of(name), k.clone(), None).around(self.term(body, h, k)),
            },
            Form::Try(binding) if binding.handlers.is_empty() => self.term(&operands[0], h, self.next(binding, h, k)),
            Form::Try(binding) => named(k, |k| {
                let (inner, e) = (Name::fresh("h"), Name::fresh("e"));
                let mut rules = map_rules(&binding.handlers, |body| self.term(body, h, k.clone())).to_vec();
                if !rules.iter().any(|rule| rule.pattern.is_irrefutable()) {
                    rules.push(Rule { pattern: Pattern::of(&e), body: Term::variable(h).apply([Term::variable(&e)]) });
                }
                let handler = Declaration::Fun([Function::of_rules(Some(inner.clone()), &rules)].into());
                handler.around(self.term(&operands[0], &inner, self.next(binding, h, k)))
            }),
            form => named(k, |k| form.map(&mut |branch| self.term(branch, h, k.clone())).of(operands.clone())),
        })
    }

    /// The continuation that goes on with the body of a `try`.
    fn next(&self, binding: &Binding, h: &Name, k: Term) -> Term {
        match (&binding.pattern, plain_result(&binding.body, &self.ok)) {
            (Pattern::Variable(x), Some(plain)) if plain.is_variable(x) => k,
            (pattern, _) if pattern.is_irrefutable() => Term::lambda(pattern.clone(), self.term(&binding.body, h, k)),
            // The pattern of a top-level `val`, which must raise `Bind` where a `fn` would raise `Match`.
            (pattern, _) => {
                let v = Name::fresh("v");
                let rest =
                    Declaration::Val(pattern.clone(), Term::variable(&v), None).around(self.term(&binding.body, h, k));
                Term::lambda(Pattern::of(&v), rest)
            }
        }
    }
}

/// Gives a continuation a name, so that several branches can go on to it.
fn named(k: Term, rest: impl FnOnce(Term) -> Term) -> Term {
    let Form::Fn(group) = &k.form else { return rest(k) };
    let name = Name::fresh("k");
    Declaration::Fun([Function { name: Some(name.clone()), ..group[0].clone() }].into())
        .around(rest(Term::variable(&name)))
}

/// `k plain`, without a redex.
fn deliver(k: Term, plain: &Term) -> Term {
    let Form::Fn(group) = &k.form else { return k.apply([plain.clone()]) };
    let Clause { patterns, body } = &group[0].clauses[0];
    match &patterns[0] {
        Pattern::Variable(x) if body.is_variable(x) => plain.clone(),
        Pattern::Wildcard => Form::Then(body.clone()).of([plain.clone()]),
        pattern => Declaration::Val(pattern.clone(), plain.clone(), None).around(body.clone()),
    }
}

fn to_unit(accepted: Type) -> Type {
    Type::Function(accepted.into(), Type::Tuple([].into()).into())
}

impl Target for Cps {
    fn ok(&self) -> &Name {
        &self.ok
    }

    fn body(&self, computation: &Term) -> (Vec<Pattern>, Term) {
        let (h, k) = (Name::fresh("h"), Name::fresh("k"));
        (vec![Pattern::of(&h), Pattern::of(&k)], self.term(computation, &h, Term::variable(&k)))
    }

    fn computation_type(&self, result: Type) -> Type {
        Type::Named(self.computation.name().clone(), [result].into())
    }

    fn continuation_type(&self, _: &Name, accepted: Type) -> Type {
        to_unit(accepted)
    }
}
