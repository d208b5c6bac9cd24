//! The types of the primitives.

use super::Checker;
use super::unify::Demand;
use crate::lambda::overloads::{ORDERED, Overload};
use crate::lambda::{Origin, Primitive, TyConId, TypeId};

impl Checker<'_> {
    pub(super) fn overloaded(&mut self, overload: &Overload, origin: Origin) -> TypeId {
        let number = self.unifier.variable(false, Demand::Among(overload.types));
        self.undecided.push((number, origin));
        let argument = if overload.is_binary { self.unifier.tuple(&[number, number]) } else { number };
        self.unifier.function(argument, number)
    }

    pub(super) fn primitive(&mut self, primitive: Primitive, origin: Origin) -> TypeId {
        use Primitive::*;
        let is_ordered = matches!(primitive, Less | LessEqual | Greater | GreaterEqual);
        let demand = if is_ordered { Demand::Among(ORDERED) } else { Demand::Any };
        let any = self.unifier.variable(matches!(primitive, Equal | NotEqual), demand);
        self.undecided.extend(is_ordered.then_some((any, origin)));
        let (int, string, char) = (TyConId::INT, TyConId::STRING, TyConId::CHAR);
        let unifier = &mut *self.unifier;
        let (arguments, result) = match primitive {
            _ if let Some((operands, result)) = primitive.signature() => {
                (operands.iter().map(|&name| unifier.named(name, &[])).collect(), unifier.named(result, &[]))
            }
            Ref => (vec![any], unifier.named(TyConId::REF, &[any])),
            Deref => (vec![unifier.named(TyConId::REF, &[any])], any),
            Assign => (vec![unifier.named(TyConId::REF, &[any]), any], unifier.tuple(&[])),
            Print => (vec![unifier.named(string, &[])], unifier.tuple(&[])),
            Show => (vec![any], unifier.named(string, &[])),
            Implode | Explode => {
                let (char, string) = (unifier.named(char, &[]), unifier.named(string, &[]));
                let list = unifier.named(TyConId::LIST, &[char]);
                if primitive == Implode { (vec![list], string) } else { (vec![string], list) }
            }
            ArrayMake => (vec![unifier.named(int, &[]), any], unifier.named(TyConId::ARRAY, &[any])),
            ArrayFromList => (vec![unifier.named(TyConId::LIST, &[any])], unifier.named(TyConId::ARRAY, &[any])),
            ArrayLength => (vec![unifier.named(TyConId::ARRAY, &[any])], unifier.named(int, &[])),
            ArraySub => (vec![unifier.named(TyConId::ARRAY, &[any]), unifier.named(int, &[])], any),
            ArrayUpdate => {
                (vec![unifier.named(TyConId::ARRAY, &[any]), unifier.named(int, &[]), any], unifier.tuple(&[]))
            }
            // The comparisons.
            _ => (vec![any, any], unifier.named(TyConId::BOOL, &[])),
        };
        let argument = if let [only] = arguments[..] { only } else { unifier.tuple(&arguments) };
        unifier.function(argument, result)
    }
}
