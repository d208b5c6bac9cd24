//! Exceptions as a sum type (Benton and Kennedy 6): a function returns `Ok v` or `Err e`, and a `try` is a `case`.

use jumpscope_analysis::lambda::TyConId;

use super::monadic::{Target, Translator, at_end, built_in_type, plain_result};
use crate::lambda::name::{Author, Name, Sort};
use crate::lambda::shared::deeper;
use crate::lambda::term::*;

struct Sums {
    result: Name,
    ok: Name,
    err: Name,
    report: Name,
}

pub(super) fn program(program: &Program) -> Program {
    let sort = Sort::Constructor { id: None, family: Some(2), takes_argument: true };
    let [ok, err] = ["Ok", "Err"].map(|text| Name::new(text, None, sort, Author::Rewrite));
    let sums = Sums {
        result: Name::new("result", None, Sort::Type(None), Author::Rewrite),
        ok,
        err,
        report: Name::fresh("report"),
    };
    let mut translator = Translator::new(&sums, program);
    let own: Vec<Declaration> = (program.declarations.iter())
        .map(|declaration| match translator.declaration(declaration) {
            Declaration::Val(pattern, computation, origin) => {
                Declaration::Val(pattern, sums.outermost(&computation), origin)
            }
            other => other,
        })
        .collect();
    let result = program.result.as_ref().map(|result| sums.outermost(&translator.computation(result)));
    let declarations = [sums.preamble(), translator.support(), own].concat();
    Program { declarations, result, ..program.clone() }
}

impl Sums {
    fn preamble(&self) -> Vec<Declaration> {
        let (a, exn) = (Type::Variable("'a".into()), built_in_type("exn", TyConId::EXN));
        let constructors = vec![(self.ok.clone(), Some(a)), (self.err.clone(), Some(exn))];
        let datatype = Datatype { name: self.result.clone(), parameters: ["'a".to_owned()].into(), constructors };
        let (v, e) = (Name::fresh("v"), Name::fresh("e"));
        let rules = [
            Rule { pattern: tagged(&self.ok, &Pattern::of(&v)), body: Term::variable(&v) },
            Rule { pattern: tagged(&self.err, &Pattern::of(&e)), body: Form::Raise.of([Term::variable(&e)]) },
        ];
        let report = Function::of_rules(Some(self.report.clone()), &rules);
        vec![Declaration::Datatype([datatype].into()), Declaration::Fun([report].into())]
    }

    fn outermost(&self, computation: &Term) -> Term {
        plain_result(computation, &self.ok)
            .cloned()
            .unwrap_or_else(|| Term::variable(&self.report).apply([self.term(computation)]))
    }

    fn term(&self, computation: &Term) -> Term {
        let (operands, ok) =
            (&computation.operands, |plain: &Term| Form::Construct(self.ok.clone()).of([plain.clone()]));
        deeper(|| match &computation.form {
            Form::Construct(_) => at_end(&operands[0], ok),
            Form::Raise => Form::Construct(self.err.clone()).of(operands.clone()),
            Form::Throw => Form::Throw.of([operands[0].clone(), ok(&operands[1])]),
            Form::Let(declaration, body) => declaration.clone().around(self.term(body)),
            Form::Try(Binding { pattern, body, handlers }) => {
                let rule = |tag, pattern, body| Rule { pattern: tagged(tag, pattern), body: self.term(body) };
                let mut rules: Vec<Rule> =
                    handlers.iter().map(|own| rule(&self.err, &own.pattern, &own.body)).collect();
                let is_handle = matches!((pattern, plain_result(body, &self.ok)), (Pattern::Variable(x), Some(plain)) if plain.is_variable(x));
                if is_handle {
                    let other = Name::fresh("other");
                    rules.push(Rule { pattern: Pattern::of(&other), body: Term::variable(&other) });
                    return Form::Case(rules.into()).of([self.term(&operands[0])]);
                }
                if !handlers.iter().any(|own| own.pattern.is_irrefutable()) {
                    let e = Name::fresh("e");
                    let body = Form::Construct(self.err.clone()).of([Term::variable(&e)]);
                    rules.push(Rule { pattern: tagged(&self.err, &Pattern::of(&e)), body });
                }
                rules.push(rule(&self.ok, pattern, body));
                Form::Case(rules.into()).of([self.term(&operands[0])])
            }
            form => form.map(&mut |part| self.term(part)).of(operands.clone()),
        })
    }
}

fn tagged(tag: &Name, pattern: &Pattern) -> Pattern {
    Pattern::Constructor(tag.clone(), Some(pattern.clone().into()))
}

impl Target for Sums {
    fn ok(&self) -> &Name {
        &self.ok
    }

    fn body(&self, computation: &Term) -> (Vec<Pattern>, Term) {
        (Vec::new(), self.term(computation))
    }

    fn computation_type(&self, result: Type) -> Type {
        Type::Named(self.result.clone(), [result].into())
    }

    fn continuation_type(&self, cont: &Name, accepted: Type) -> Type {
        Type::Named(cont.clone(), [self.computation_type(accepted)].into())
    }
}
