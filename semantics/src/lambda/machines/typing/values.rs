//! The types of run-time values, with the store and the stacks that they hold.

use jumpscope_analysis::lambda::{Primitive, TyConId};

use super::{Checker, Typed};
use crate::lambda::env::Env;
use crate::lambda::machines::unify::{Head, Ty};
use crate::lambda::term::Operator;
use crate::lambda::value::{Closure, Value};

impl Checker<'_> {
    pub(super) fn value(&mut self, value: &Value) -> Typed {
        let address = match value {
            Value::Cells(cells) => Some(cells.address()),
            Value::Continuation(continuation) => Some(continuation.address()),
            _ => None,
        };
        if let Some(&known) = address.and_then(|address| self.known.store.get(&address)) {
            return Ok(known);
        }
        // Store typing comes first, so that a cycle ends.
        let stored = |this: &mut Self, name| {
            let content = this.types.global();
            let whole = this.types.make(Head::Named(name), &[content]);
            this.known.store.extend(address.map(|address| (address, whole)));
            (content, whole)
        };
        self.closed(|this| match value {
            Value::Unit => Ok(this.tuple(&[])),
            Value::Literal(literal) => Ok(this.literal(literal)),
            Value::Tag(tag) => this.tag(tag),
            Value::Data(data) => {
                let (function, argument) = (this.tag(&data.0)?, this.value(&data.1)?);
                this.applied(function, argument)
            }
            Value::Tuple(parts) => {
                let parts = parts.iter().map(|part| this.value(part)).collect::<Typed<Vec<Ty>>>()?;
                Ok(this.tuple(&parts))
            }
            Value::Operator(operator) => Ok(this.operator(*operator)),
            Value::Suspended(term) => this.term(term, &Env::default()),
            Value::Closure(closure) => this.closure(closure),
            Value::Cells(cells) => {
                let (content, whole) = stored(this, if cells.is_array { TyConId::ARRAY } else { TyConId::REF });
                for value in cells.contents.borrow().iter() {
                    this.value(value).and_then(|found| this.same(content, found))?;
                }
                Ok(whole)
            }
            // Harper 29.2.
            Value::Continuation(continuation) => {
                let (content, whole) = stored(this, TyConId::CONT);
                this.stack(&continuation.control).and_then(|expected| this.same(content, expected)).and(Ok(whole))
            }
        })
    }

    fn closure(&mut self, closure: &Closure) -> Typed {
        let key = (closure.group.as_ptr().addr(), closure.env.address());
        if !self.known.functions.contains_key(&key) {
            self.functions(&closure.group, &closure.env)?;
            self.known.functions.insert(key, self.scope.iter().map(|(_, scheme)| *scheme).collect());
        }
        let function = self.types.instance(self.known.functions[&key][closure.index]);
        closure
            .arguments
            .iter()
            .try_fold(function, |ty, argument| self.value(argument).and_then(|found| self.applied(ty, found)))
    }

    pub(super) fn operator(&mut self, operator: Operator) -> Ty {
        use Primitive::*;
        let [int, string, char, bool] =
            [TyConId::INT, TyConId::STRING, TyConId::CHAR, TyConId::BOOL].map(|name| self.base(name));
        let (unit, any) = (self.tuple(&[]), self.types.fresh());
        let [cell, array, list, chars] =
            [(TyConId::REF, any), (TyConId::ARRAY, any), (TyConId::LIST, any), (TyConId::LIST, char)]
                .map(|(name, content)| self.types.make(Head::Named(name), &[content]));
        let (from, to) = match operator {
            Operator::Select { index, width } => {
                ((0..width).map(|at| if at == index { any } else { self.types.fresh() }).collect(), any)
            }
            Operator::Primitive(primitive) => match primitive {
                _ if let Some((operands, result)) = primitive.signature() => {
                    (operands.iter().map(|&name| self.base(name)).collect(), self.base(result))
                }
                Ref => (vec![any], cell),
                Deref => (vec![cell], any),
                Assign => (vec![cell, any], unit),
                Print => (vec![string], unit),
                Show => (vec![any], string),
                Implode => (vec![chars], string),
                Explode => (vec![string], chars),
                ArrayMake => (vec![int, any], array),
                ArrayFromList => (vec![list], array),
                ArrayLength => (vec![array], int),
                ArraySub => (vec![array, int], any),
                ArrayUpdate => (vec![array, int, any], unit),
                // The comparisons.
                _ => (vec![any, any], bool),
            },
        };
        let from = self.tuple(&from);
        self.types.make(Head::Function, &[from, to])
    }
}
