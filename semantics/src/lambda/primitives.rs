//! The built-in operations.

use std::cell::RefCell;
use std::cmp::Ordering;

use jumpscope_analysis::lambda::{ConId, Primitive};

use super::moves::{Move, World};
use super::numbers;
use super::run::{Outside, Stop};
use super::shared::Shared;
use super::term::{Literal, Operator};
use super::value::{Cells, Value};

/// `Array.array` raises `Size` beyond this, as in SML/NJ.
pub(super) const LONGEST_ARRAY: i64 = (1 << 24) - 1;
const LONGEST_STRING: usize = 1 << 28;

/// How many operands a primitive has. Several come as a tuple.
pub(super) fn operand_count(primitive: Primitive) -> usize {
    use Primitive::*;
    match primitive {
        _ if let Some((operands, _)) = primitive.signature() => operands.len(),
        ArrayUpdate => 3,
        Assign | ArrayMake | ArraySub | Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => 2,
        _ => 1,
    }
}

impl World {
    pub(super) fn operate_on(&mut self, operator: Operator, argument: &Value) -> Result<Move, Stop> {
        self.operate(operator, argument.parts())
    }

    pub(super) fn operate(&mut self, operator: Operator, operands: &[Value]) -> Result<Move, Stop> {
        let primitive = match operator {
            Operator::Primitive(primitive) => primitive,
            Operator::Select { index, .. } => {
                return operands.get(index as usize).cloned().map(Move::Return).ok_or(Stop::Stuck);
            }
        };
        match (self.primitive(primitive, operands)?, primitive.raises()) {
            (Some(value), _) => Ok(Move::Return(value)),
            (None, _) if primitive.overflows() && !is_division_by_zero(primitive, operands) => {
                Ok(self.raise(ConId::OVERFLOW))
            }
            (None, Some(exception)) => Ok(self.raise(exception)),
            (None, None) => Err(Stop::Stuck),
        }
    }

    /// `None` if it raises.
    fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Result<Option<Value>, Stop> {
        use Literal::{Char, Int, String};
        use Primitive::*;
        use Value::Literal as L;
        let checked = |result: Option<i64>| result.map(Value::int);
        let at = |index: &i64| usize::try_from(*index).unwrap_or(usize::MAX);
        Ok(Some(match (primitive, operands) {
            (Add, [L(Int(a)), L(Int(b))]) => return Ok(checked(a.checked_add(*b))),
            (Subtract, [L(Int(a)), L(Int(b))]) => return Ok(checked(a.checked_sub(*b))),
            (Multiply, [L(Int(a)), L(Int(b))]) => return Ok(checked(a.checked_mul(*b))),
            (Negate, [L(Int(a))]) => return Ok(checked(a.checked_neg())),
            (Div | Mod, [_, L(Int(0))]) => return Ok(None),
            (Div | Mod, [L(Int(a)), L(Int(b))]) => {
                let remainder = a.wrapping_rem(*b);
                let rounded_up = remainder != 0 && (remainder < 0) != (*b < 0);
                match primitive {
                    Div => return Ok(checked(a.checked_div(*b).map(|quotient| quotient - i64::from(rounded_up)))),
                    _ => Value::int(if rounded_up { remainder + b } else { remainder }),
                }
            }
            (Equal, [a, b]) => self.truth(a.equals(b)),
            (NotEqual, [a, b]) => self.truth(!a.equals(b)),
            (Less, [L(a), L(b)]) => self.truth(compare(a, b)?.is_some_and(Ordering::is_lt)),
            (LessEqual, [L(a), L(b)]) => self.truth(compare(a, b)?.is_some_and(Ordering::is_le)),
            (Greater, [L(a), L(b)]) => self.truth(compare(a, b)?.is_some_and(Ordering::is_gt)),
            (GreaterEqual, [L(a), L(b)]) => self.truth(compare(a, b)?.is_some_and(Ordering::is_ge)),
            (Concat, [L(String(a)), L(String(b))]) if a.len() + b.len() > LONGEST_STRING => {
                return Err(Stop::Limit("a string would be longer than 256 MiB"));
            }
            (Concat, [L(String(a)), L(String(b))]) => Value::string([&**a, &**b].concat()),
            (Ref, parts) => self.cells(false, vec![Value::tuple(parts.to_vec())]),
            (Deref, [Value::Cells(cell)]) => cell.contents.borrow()[0].clone(),
            (Assign, [Value::Cells(cell), value]) => return Ok(store(cell, 0, value)),
            (Print, [L(String(text))]) => {
                self.printed.extend_from_slice(text);
                Value::Unit
            }
            (IntToString, [L(integer)]) => Value::string(integer.to_string().into_bytes()),
            (StringSize, [L(String(text))]) => Value::int(text.len() as i64),
            (StringSub, [L(String(text)), L(Int(index))]) => return Ok(text.get(at(index)).map(|&byte| L(Char(byte)))),
            (Implode, [list]) => {
                let byte = |element: &Value| if let L(Char(byte)) = element { Ok(*byte) } else { Err(Stop::Stuck) };
                Value::string(list.elements().map(byte).collect::<Result<Vec<u8>, Stop>>()?)
            }
            (Explode, [L(String(text))]) => self.list(text.iter().map(|&byte| L(Char(byte)))),
            (Ord, [L(Char(byte))]) => Value::int(i64::from(*byte)),
            (Chr, [L(Int(code))]) => return Ok(u8::try_from(*code).ok().map(|byte| L(Char(byte)))),
            (ExnName, [exception]) => {
                let name = &exception.tag().ok_or(Stop::Stuck)?.name.text;
                Value::string(name.rsplit('.').next().unwrap_or(name).as_bytes())
            }
            (ArrayMake, [L(Int(length)), _]) if !(0..=LONGEST_ARRAY).contains(length) => return Ok(None),
            (ArrayMake, [L(Int(length)), element]) => self.cells(true, vec![element.clone(); at(length)]),
            (ArrayFromList, [list]) => self.cells(true, list.elements().cloned().collect()),
            (ArrayLength, [Value::Cells(array)]) => Value::int(array.contents.borrow().len() as i64),
            (ArraySub, [Value::Cells(array), L(Int(index))]) => {
                return Ok(array.contents.borrow().get(at(index)).cloned());
            }
            (ArrayUpdate, [Value::Cells(array), L(Int(index)), value]) => return Ok(store(array, at(index), value)),
            (RealEqual, [L(Literal::Real(a)), L(Literal::Real(b))]) => self.truth(a.get() == b.get()),
            (Slice, [L(String(text)), L(Int(start)), L(Int(length))]) => {
                let rest = text.get(at(start)..).unwrap_or_default();
                Value::string(&rest[..rest.len().min(usize::try_from(*length).unwrap_or(0))])
            }
            (Show, parts) => Value::string(Value::tuple(parts.to_vec()).show().into_bytes()),
            (Exit, [L(Int(status))]) => return Err(Stop::Exit(*status == 0)),
            (ReadFile, [L(String(name))]) => Value::string(
                self.outside()?.read_file(name).map(|text| [b"+", &text[..]].concat()).unwrap_or_default(),
            ),
            (ReadLine, _) => Value::string(self.outside()?.read_line()),
            (WriteFile, [L(String(name)), anew, L(String(text))]) => {
                self.truth(self.outside()?.write_file(name, anew.is(ConId::TRUE), text))
            }
            (PrintError, [whole @ L(String(text))]) => {
                self.outside.inspect(|outside| outside.print_error(text));
                whole.clone()
            }
            _ => L(numbers::operate(primitive, operands).ok_or(Stop::Stuck)?),
        }))
    }

    fn outside(&self) -> Result<&'static dyn Outside, Stop> {
        self.outside.ok_or(Stop::Limit("this run cannot use files or standard input"))
    }

    fn truth(&self, holds: bool) -> Value {
        Value::Tag(self.tag(if holds { ConId::TRUE } else { ConId::FALSE }))
    }

    fn cells(&mut self, is_array: bool, contents: Vec<Value>) -> Value {
        self.cells_made += 1;
        Value::Cells(Shared::new(Cells { number: self.cells_made, is_array, contents: RefCell::new(contents) }))
    }
}

fn is_division_by_zero(primitive: Primitive, operands: &[Value]) -> bool {
    primitive == Primitive::Div && matches!(operands, [_, Value::Literal(Literal::Int(0))])
}

fn store(cells: &Cells, index: usize, value: &Value) -> Option<Value> {
    *cells.contents.borrow_mut().get_mut(index)? = value.clone();
    Some(Value::Unit)
}

/// `None` if one is NaN.
fn compare(a: &Literal, b: &Literal) -> Result<Option<Ordering>, Stop> {
    Ok(match (a, b) {
        (Literal::Int(a), Literal::Int(b)) => a.partial_cmp(b),
        (Literal::String(a), Literal::String(b)) => a.partial_cmp(b),
        (Literal::Char(a), Literal::Char(b)) => a.partial_cmp(b),
        (Literal::Real(a), Literal::Real(b)) => a.get().partial_cmp(&b.get()),
        (Literal::Word(a), Literal::Word(b)) => a.partial_cmp(b),
        _ => return Err(Stop::Stuck),
    })
}
