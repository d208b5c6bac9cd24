//! What can raise among the built-in operations and the prelude, for the rewrites that must leave no exception.

use jumpscope_analysis::lambda::{ConId, Primitive};
use rustc_hash::FxHashMap;

use crate::lambda::name::Name;
use crate::lambda::pattern::is_exhaustive;
use crate::lambda::primitives::{LONGEST_ARRAY, operand_count};
use crate::lambda::term::{BuiltIn, Declaration, Form, Literal, Operator, Pattern, Program, Rule, Term};

/// Whether this use of an operator can raise. `Overflow` counts only if `overflow_matters`.
pub(super) fn risk(operator: Operator, operands: &[Term], overflow_matters: bool) -> Option<Primitive> {
    let Operator::Primitive(primitive) = operator else { return None };
    let divisor = match (primitive, operands) {
        (Primitive::Div | Primitive::Mod, [_, divisor]) if let Form::Literal(Literal::Int(n)) = divisor.form => Some(n),
        _ => None,
    };
    let can_fail = primitive.raises().is_some() && divisor.is_none_or(|divisor| divisor == 0);
    let can_overflow = overflow_matters && primitive.overflows() && divisor.is_none_or(|divisor| divisor == -1);
    (can_fail || can_overflow).then_some(primitive)
}

pub(super) fn takes_overflow(handlers: &[Rule]) -> bool {
    handlers.iter().any(|rule| match rule.pattern.shape() {
        Pattern::Constructor(name, _) => name.is(ConId::OVERFLOW),
        _ => true,
    })
}

/// Whether a handler of the user's may get an `Overflow`. If none does, it ends the program wherever it happens.
pub(super) fn handles_overflow(program: &Program) -> bool {
    let computes = |term: &Term| match term.form {
        Form::Operate(Operator::Primitive(primitive)) => primitive.overflows(),
        Form::Apply => true,
        _ => false,
    };
    let handles = |term: &Term| takes_overflow(term.form.handlers()) && term.operands[0].descendants().any(computes);
    program.term().descendants().any(handles)
}

/// A function that tests its operands before it uses a primitive.
pub(super) struct Guard {
    pub(super) name: Name,
    pub(super) parameters: Vec<Name>,
    /// Each test, with the exception for it.
    pub(super) failures: Vec<(Term, Term)>,
    pub(super) operation: Term,
}

fn operate<const N: usize>(primitive: Primitive, operands: [&Term; N]) -> Term {
    Form::Operate(Operator::Primitive(primitive)).of(operands.map(Term::clone))
}

fn number(n: i64) -> Term {
    Form::Literal(Literal::Int(n)).leaf()
}

impl Guard {
    pub(super) fn new(primitive: Primitive, overflow_matters: bool, built_in: &BuiltIn) -> Guard {
        use Primitive::*;
        let (hint, parameters) = match primitive {
            Add => ("checkedAdd", ["m", "n", ""]),
            Subtract => ("checkedSubtract", ["m", "n", ""]),
            Multiply => ("checkedMultiply", ["m", "n", ""]),
            Negate => ("checkedNegate", ["n", "", ""]),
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
        let constant = |id| Form::Constructor(built_in.name(id)).leaf();
        let outside = |index: &Term, end: Term| {
            Form::If(constant(ConId::TRUE), operate(GreaterEqual, [index, &end]))
                .of([operate(Less, [index, &number(0)])])
        };
        let failure = primitive.raises().map(|exception| {
            let fails = match primitive {
                Div | Mod => operate(Equal, [&operands[1], &number(0)]),
                Chr => outside(&operands[0], number(256)),
                ArrayMake => outside(&operands[0], number(LONGEST_ARRAY + 1)),
                StringSub => outside(&operands[1], operate(StringSize, [&operands[0]])),
                _ => outside(&operands[1], operate(ArrayLength, [&operands[0]])),
            };
            (fails, constant(exception))
        });
        let overflow = (overflow_matters && primitive.overflows())
            .then(|| (overflows(primitive, &operands, built_in), constant(ConId::OVERFLOW)));
        let operation = Form::Operate(Operator::Primitive(primitive)).of(operands);
        Guard {
            name: Name::fresh(hint),
            parameters,
            failures: failure.into_iter().chain(overflow).collect(),
            operation,
        }
    }
}

/// A test for overflow that cannot itself overflow.
fn overflows(primitive: Primitive, operands: &[Term], built_in: &BuiltIn) -> Term {
    use Primitive::*;
    let (m, n) = (&operands[0], &operands[operands.len() - 1]);
    let [least, greatest, zero, one, minus_one] = &[i64::MIN, i64::MAX, 0, 1, -1].map(number);
    let [yes, no] = [ConId::TRUE, ConId::FALSE].map(|id| Form::Constructor(built_in.name(id)).leaf());
    let choose = |test, yes, no| Form::If(yes, no).of([test]);
    let (above, below) = (|bound: Term| operate(Greater, [m, &bound]), |bound: Term| operate(Less, [m, &bound]));
    let (is_positive, is_least) = (operate(Greater, [n, zero]), operate(Equal, [m, least]));
    match primitive {
        Add => choose(is_positive, above(operate(Subtract, [greatest, n])), below(operate(Subtract, [least, n]))),
        Subtract => choose(is_positive, below(operate(Add, [least, n])), above(operate(Add, [greatest, n]))),
        Multiply => {
            // `m` must lie between the two quotients, of which the lower is rounded up.
            let outside = |upper: &Term, lower: &Term, rounding| {
                let lower = operate(Add, [lower, &operate(rounding, [n, one])]);
                choose(above(operate(Div, [upper, n])), yes.clone(), below(operate(Div, [&lower, n])))
            };
            let small = choose(operate(Equal, [n, minus_one]), is_least, no);
            let other = choose(operate(Less, [n, minus_one]), outside(least, greatest, Add), small);
            choose(is_positive, outside(greatest, least, Subtract), other)
        }
        Div => choose(is_least, operate(Equal, [n, minus_one]), no),
        _ => is_least,
    }
}

/// The prelude's functions that can be called as they are, with their arities: those that never raise, and neither
/// call nor make a function value.
pub(super) fn harmless_functions(prelude: &[Declaration], overflow_matters: bool) -> FxHashMap<Name, usize> {
    let mut harmless = FxHashMap::default();
    for declaration in prelude {
        if !is_harmless(&declaration.clone().around(Term::unit()), overflow_matters, &mut harmless) {
            declaration.variables().iter().for_each(|name| _ = harmless.remove(name));
        }
    }
    let outermost = prelude.iter().flat_map(Declaration::variables);
    outermost.filter_map(|name| harmless.get(&name).map(|&arity| (name, arity))).collect()
}

fn is_harmless(term: &Term, overflow_matters: bool, harmless: &mut FxHashMap<Name, usize>) -> bool {
    let mut holds = match &term.form {
        Form::Apply => {
            let (head, arguments) = term.spine();
            return matches!(&head.form, Form::Variable(name) if harmless.get(name) == Some(&arguments.len()))
                && arguments.into_iter().all(|argument| is_harmless(argument, overflow_matters, harmless));
        }
        Form::Let(Declaration::Fun(group), _) => {
            harmless.extend(group.iter().filter_map(|function| Some((function.name.clone()?, function.arity()))));
            group.iter().all(|function| function.is_total())
        }
        Form::Variable(name) => !harmless.contains_key(name),
        Form::Constructor(name) => !name.takes_argument(),
        Form::Operate(operator) => risk(*operator, &term.operands, overflow_matters).is_none(),
        Form::Case(rules) => is_exhaustive(rules.iter().map(|rule| std::slice::from_ref(&rule.pattern))),
        Form::Fn(_) | Form::Operator(_) | Form::Raise | Form::Letcc(..) | Form::Throw => false,
        _ => true,
    };
    term.each_part(|part| holds = holds && is_harmless(part, overflow_matters, harmless));
    holds
}
