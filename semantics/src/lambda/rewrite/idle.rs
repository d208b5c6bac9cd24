//! Drops the handlers that the analysis proves to receive nothing.

use jumpscope_analysis::lambda::{Compiled, ExprKind};

use super::normal::cannot_raise;
use crate::lambda::name::Name;
use crate::lambda::shared::deeper;
use crate::lambda::term::{Binding, Declaration, Form, Function, Pattern, Program, Rule, Term};

/// Gives a `try` of their own to the arguments of each recursive call that a handler covers. The handler may be needed
/// for them and idle for the call. Benton and Kennedy's intermediate language has all arguments named already.
pub(super) fn with_named_arguments(program: &Program) -> Program {
    let declarations = program.declarations.iter().map(|declaration| name_in_declaration(declaration, &mut Vec::new()));
    let result = program.result.as_ref().map(|result| name_in_term(result, &mut Vec::new()));
    Program { declarations: declarations.collect(), result, ..program.clone() }
}

/// `open` has the functions whose bodies we are in.
fn name_in_declaration(declaration: &Declaration, open: &mut Vec<Function>) -> Declaration {
    let outer = open.len();
    if let Declaration::Fun(group) = declaration {
        open.extend(group.iter().cloned());
    }
    let named = declaration.map(&mut |body| name_in_term(body, open));
    open.truncate(outer);
    named
}

fn name_in_term(term: &Term, open: &mut Vec<Function>) -> Term {
    if let Form::Let(declaration, body) = &term.form {
        return deeper(|| name_in_declaration(declaration, open).around(name_in_term(body, open)));
    }
    let term = term.map(|part| name_in_term(part, open));
    let Form::Try(Binding { pattern: Pattern::Variable(x), body, handlers }) = &term.form else { return term };
    let (head, arguments) = term.operands[0].spine();
    // Until it has all its arguments, a function does nothing.
    let is_called = |function: &Function| {
        function.name.as_ref().is_some_and(|name| head.is_variable(name)) && function.arity() == arguments.len()
    };
    if handlers.is_empty()
        || !body.is_variable(x)
        || !open.iter().any(is_called)
        || arguments.iter().all(|argument| cannot_raise(argument, handlers))
    {
        return term;
    }
    let mut named = Vec::new();
    let mut name = |part: &Term| {
        let v = Name::fresh("v");
        named.push((Pattern::of(&v), part.clone()));
        Term::variable(&v)
    };
    let call = head.clone().apply(arguments.into_iter().map(|argument| match argument.form {
        Form::Tuple => argument.map(&mut name),
        _ => name(argument),
    }));
    term.with_operands([named.into_iter().rfold(call, |body, (v, part)| Form::Try(Binding::new(v, body)).of([part]))])
}

/// `printed` is the text of `program`, compiled. Both have the same handlers in the same order, all of them in `try`s.
pub(super) fn without_idle_handlers(program: &Program, printed: &Compiled) -> Program {
    let (tree, idle) = (&printed.tree, printed.idle_handlers());
    let handlers = tree
        .exprs
        .iter()
        .flat_map(|expr| if let ExprKind::Try { handlers, .. } = &expr.kind { &handlers[..] } else { &[] });
    let mut verdicts: Vec<_> =
        handlers.filter_map(|rule| Some((tree[rule.pattern].origin?.start(), idle.contains(&rule.pattern)))).collect();
    verdicts.sort_unstable();
    let mut is_idle = verdicts.into_iter().map(|(_, is_idle)| is_idle);
    program.map(|term| prune(term, &mut is_idle))
}

fn prune(term: &Term, is_idle: &mut impl Iterator<Item = bool>) -> Term {
    let Form::Try(binding) = &term.form else { return term.map(|part| prune(part, is_idle)) };
    deeper(|| {
        let (bound, body) = (prune(&term.operands[0], is_idle), prune(&binding.body, is_idle));
        let handlers = binding.handlers.iter().filter_map(|rule| {
            let (is_dropped, body) = (is_idle.next() == Some(true), prune(&rule.body, is_idle));
            (!is_dropped).then(|| Rule { pattern: rule.pattern.clone(), body })
        });
        Form::Try(Binding { pattern: binding.pattern.clone(), body, handlers: handlers.collect() }).of([bound])
    })
}
