//! What can raise among the built-in operations and the prelude, for the rewrites that must leave no exception.

use jumpscope_analysis::lambda::{ConId, Primitive};
use rustc_hash::FxHashMap;

use crate::lambda::name::Name;
use crate::lambda::pattern::is_exhaustive;
use crate::lambda::primitives::{LONGEST_ARRAY, operand_count};
use crate::lambda::term::{BuiltIn, Declaration, Form, Literal, Operator, Term};

/// The exception that this use of an operator can raise.
pub(super) fn risk(operator: Operator, operands: &[Term]) -> Option<(Primitive, ConId)> {
    let Operator::Primitive(primitive) = operator else { return None };
    let is_by_constant = matches!(primitive, Primitive::Div | Primitive::Mod)
        && matches!(operands, [_, divisor] if matches!(divisor.form, Form::Literal(Literal::Int(n)) if n != 0));
    primitive.raises().filter(|_| !is_by_constant).map(|exception| (primitive, exception))
}

/// A function that tests its operands before it uses a primitive.
pub(super) struct Guard {
    pub(super) name: Name,
    pub(super) parameters: Vec<Name>,
    pub(super) fails: Term,
    pub(super) exception: Term,
    pub(super) operation: Term,
}

impl Guard {
    pub(super) fn new(primitive: Primitive, exception: ConId, built_in: &BuiltIn) -> Guard {
        use Primitive::*;
        let (hint, parameters) = match primitive {
            Div => ("checkedDiv", ["m", "n", ""]),
            Mod => ("checkedMod", ["m", "n", ""]),
            Chr => ("checkedChr", ["code", "", ""]),
            ArrayMake => ("checkedArray", ["count", "x", ""]),
            StringSub => ("checkedStringSub", ["s", "i", ""]),
            ArrayUpdate => ("checkedUpdate", ["a", "i", "x"]),
            _ => ("checkedSub", ["a", "i", ""]),
        };
        let parameters: Vec<Name> =
            parameters[..operand_count(primitive)].iter().map(|hint| Name::fresh(hint)).collect();
        let operands: Vec<Term> = parameters.iter().map(Term::variable).collect();
        let operate = |primitive, operands: &[Term]| Form::Operate(Operator::Primitive(primitive)).of(operands);
        let number = |n| Form::Literal(Literal::Int(n)).leaf();
        let outside = |index: &Term, end: Term| {
            let yes = Form::Constructor(built_in.name(ConId::TRUE)).leaf();
            Form::If(yes, operate(GreaterEqual, &[index.clone(), end])).of([operate(Less, &[index.clone(), number(0)])])
        };
        let fails = match primitive {
            Div | Mod => operate(Equal, &[operands[1].clone(), number(0)]),
            Chr => outside(&operands[0], number(256)),
            ArrayMake => outside(&operands[0], number(LONGEST_ARRAY + 1)),
            StringSub => outside(&operands[1], operate(StringSize, &operands[..1])),
            _ => outside(&operands[1], operate(ArrayLength, &operands[..1])),
        };
        let exception = Form::Constructor(built_in.name(exception)).leaf();
        Guard { name: Name::fresh(hint), parameters, fails, exception, operation: operate(primitive, &operands) }
    }
}

/// The prelude's functions that can be called as they are, with their arities: those that never raise, and neither
/// call nor make a function value.
pub(super) fn harmless_functions(prelude: &[Declaration]) -> FxHashMap<Name, usize> {
    let mut harmless = FxHashMap::default();
    for declaration in prelude {
        if !is_harmless(&declaration.clone().around(Term::unit()), &mut harmless) {
            declaration.variables().iter().for_each(|name| _ = harmless.remove(name));
        }
    }
    let outermost = prelude.iter().flat_map(Declaration::variables);
    outermost.filter_map(|name| harmless.get(&name).map(|&arity| (name, arity))).collect()
}

fn is_harmless(term: &Term, harmless: &mut FxHashMap<Name, usize>) -> bool {
    let mut holds = match &term.form {
        Form::Apply => {
            let (head, arguments) = term.spine();
            return matches!(&head.form, Form::Variable(name) if harmless.get(name) == Some(&arguments.len()))
                && arguments.into_iter().all(|argument| is_harmless(argument, harmless));
        }
        Form::Let(Declaration::Fun(group), _) => {
            harmless.extend(group.iter().filter_map(|function| Some((function.name.clone()?, function.arity()))));
            group.iter().all(|function| function.is_total())
        }
        Form::Variable(name) => !harmless.contains_key(name),
        Form::Constructor(name) => !name.takes_argument(),
        Form::Operate(operator) => risk(*operator, &term.operands).is_none(),
        Form::Case(rules) => is_exhaustive(rules.iter().map(|rule| std::slice::from_ref(&rule.pattern))),
        Form::Fn(_) | Form::Operator(_) | Form::Raise | Form::Letcc(..) | Form::Throw => false,
        _ => true,
    };
    term.each_part(|part| holds = holds && is_harmless(part, harmless));
    holds
}
