//! The types of the primitives.

use super::Checker;
use super::unify::Demand;
use crate::lambda::{Origin, Primitive, TyConId, TypeId};

impl Checker<'_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, origin: Origin) -> TypeId {
        use Primitive::*;
        let is_ordered = matches!(primitive, Less | LessEqual | Greater | GreaterEqual);
        let demand = if is_ordered { Demand::Ordered } else { Demand::Any };
        let any = self.unifier.variable(matches!(primitive, Equal | NotEqual), demand);
        self.undecided.extend(is_ordered.then_some((any, origin)));
        let (int, string, char) = (TyConId::INT, TyConId::STRING, TyConId::CHAR);
        let unifier = &mut *self.unifier;
        let (arguments, result) = match primitive {
            Add | Subtract | Multiply | Div | Mod => (vec![unifier.named(int, &[]); 2], unifier.named(int, &[])),
            Negate => (vec![unifier.named(int, &[])], unifier.named(int, &[])),
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => {
                (vec![any, any], unifier.named(TyConId::BOOL, &[]))
            }
            Concat => (vec![unifier.named(string, &[]); 2], unifier.named(string, &[])),
            Ref => (vec![any], unifier.named(TyConId::REF, &[any])),
            Deref => (vec![unifier.named(TyConId::REF, &[any])], any),
            Assign => (vec![unifier.named(TyConId::REF, &[any]), any], unifier.tuple(&[])),
            Print => (vec![unifier.named(string, &[])], unifier.tuple(&[])),
            IntToString => (vec![unifier.named(int, &[])], unifier.named(string, &[])),
            StringSize => (vec![unifier.named(string, &[])], unifier.named(int, &[])),
            StringSub => (vec![unifier.named(string, &[]), unifier.named(int, &[])], unifier.named(char, &[])),
            Implode | Explode => {
                let (char, string) = (unifier.named(char, &[]), unifier.named(string, &[]));
                let list = unifier.named(TyConId::LIST, &[char]);
                if primitive == Implode { (vec![list], string) } else { (vec![string], list) }
            }
            Ord => (vec![unifier.named(char, &[])], unifier.named(int, &[])),
            Chr => (vec![unifier.named(int, &[])], unifier.named(char, &[])),
            ExnName => (vec![unifier.named(TyConId::EXN, &[])], unifier.named(string, &[])),
            ArrayMake => (vec![unifier.named(int, &[]), any], unifier.named(TyConId::ARRAY, &[any])),
            ArrayFromList => (vec![unifier.named(TyConId::LIST, &[any])], unifier.named(TyConId::ARRAY, &[any])),
            ArrayLength => (vec![unifier.named(TyConId::ARRAY, &[any])], unifier.named(int, &[])),
            ArraySub => (vec![unifier.named(TyConId::ARRAY, &[any]), unifier.named(int, &[])], any),
            ArrayUpdate => {
                (vec![unifier.named(TyConId::ARRAY, &[any]), unifier.named(int, &[]), any], unifier.tuple(&[]))
            }
        };
        let argument = if let [only] = arguments[..] { only } else { unifier.tuple(&arguments) };
        unifier.function(argument, result)
    }
}
