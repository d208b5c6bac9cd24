//! Run-time values, their equality, and how `run` prints them.

use std::cell::RefCell;
use std::rc::Rc;

use jumpscope_analysis::lambda::{ConId, Origin, record_labels};
use rustc_hash::FxHashSet;

use super::env::Env;
use super::moves::Frame;
use super::name::Name;
use super::numbers;
use super::shared::{Shared, Stack};
use super::term::{Function, Functions, Literal, Operator, Term};

#[derive(Clone)]
pub(super) enum Value {
    Unit,
    Literal(Literal),
    /// A constructor alone: a constant or a function.
    Tag(Tag),
    Data(Shared<(Tag, Value)>),
    Tuple(Shared<Vec<Value>>),
    Operator(Operator),
    Closure(Shared<Closure>),
    Cells(Shared<Cells>),
    Continuation(Shared<Continuation>),
    /// A closed term that was passed by name. Only parameters and partial applications hold one.
    Suspended(Term),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Tag {
    pub(super) name: Name,
    /// Which evaluation of an `exception` declaration made it, from 1. Otherwise 0.
    pub(super) generation: u64,
}

pub(super) struct Closure {
    pub(super) group: Functions,
    pub(super) index: usize,
    /// Binds the group too, if its functions have names.
    pub(super) env: Env,
    /// Fewer than the function takes.
    pub(super) arguments: Vec<Value>,
}

/// A reference or an array.
pub(super) struct Cells {
    pub(super) number: u64,
    pub(super) is_array: bool,
    pub(super) contents: RefCell<Vec<Value>>,
}

/// A reified stack, which is a value (Harper 29.4).
pub(super) struct Continuation {
    /// Counts those of one run, from 1.
    pub(super) number: u64,
    /// The variable of the `letcc` that seized it.
    pub(super) binder: Name,
    pub(super) control: Stack<Frame>,
    /// Empty except on the handler-stack machine.
    pub(super) handlers: Stack<Handler>,
}

/// An entry of the notes' handler stack: a frame that receives exceptions, and the control stack beneath it.
#[derive(Clone)]
pub(super) struct Handler {
    pub(super) frame: Frame,
    pub(super) control: Stack<Frame>,
}

/// An exception on its way to a handler.
#[derive(Clone)]
pub(super) struct Packet {
    pub(super) exception: Value,
    pub(super) raised_at: Origin,
}

impl Continuation {
    pub(super) fn name(&self) -> String {
        format!("k{}", self.number)
    }
}

impl Closure {
    pub(super) fn function(&self) -> &Function {
        &self.group[self.index]
    }
}

impl Value {
    pub(super) fn int(integer: i64) -> Value {
        Value::Literal(Literal::Int(integer))
    }

    pub(super) fn string(bytes: impl Into<Rc<[u8]>>) -> Value {
        Value::Literal(Literal::String(bytes.into()))
    }

    /// A single part stands for itself.
    pub(super) fn tuple(mut parts: Vec<Value>) -> Value {
        match parts.len() {
            0 => Value::Unit,
            1 => parts.remove(0),
            _ => Value::Tuple(Shared::new(parts)),
        }
    }

    pub(super) fn closure(group: &Functions, index: usize, env: &Env, arguments: Vec<Value>) -> Value {
        Value::Closure(Shared::new(Closure { group: group.clone(), index, env: env.clone(), arguments }))
    }

    pub(super) fn tag(&self) -> Option<&Tag> {
        match self {
            Value::Tag(tag) => Some(tag),
            Value::Data(data) => Some(&data.0),
            _ => None,
        }
    }

    pub(super) fn is(&self, constructor: ConId) -> bool {
        self.tag().is_some_and(|tag| tag.name.is(constructor))
    }

    /// A tuple's parts; any other value is its own only part.
    pub(super) fn parts(&self) -> &[Value] {
        if let Value::Tuple(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// A list's elements.
    pub(super) fn elements(&self) -> impl Iterator<Item = &Value> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Value::Data(cons) = rest else { return None };
            let [head, tail] = cons.1.parts() else { return None };
            rest = tail;
            Some(head)
        })
    }

    pub(super) fn equals(&self, other: &Value) -> bool {
        let (mut pair, mut pending) = ((self, other), Vec::new());
        loop {
            match pair {
                (Value::Unit, Value::Unit) => {}
                (Value::Literal(a), Value::Literal(b)) if a == b => {}
                (Value::Tag(a), Value::Tag(b)) if a == b => {}
                (Value::Cells(a), Value::Cells(b)) if a.number == b.number => {}
                (Value::Data(a), Value::Data(b)) if a.address() == b.address() => {}
                (Value::Data(a), Value::Data(b)) if a.0 == b.0 => pending.push((&a.1, &b.1)),
                (Value::Tuple(a), Value::Tuple(b)) => pending.extend(a.iter().zip(b.iter()).rev()),
                _ => return false,
            }
            let Some(next) = pending.pop() else { return true };
            pair = next;
        }
    }

    /// In full, as a program would write it. A function or a continuation is `fn`, and a cycle ends in `...`.
    pub(super) fn show(&self) -> String {
        let (mut text, mut open, mut pending) = (String::new(), FxHashSet::default(), vec![Piece::Whole(self.clone())]);
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Label(label) => text.push_str(&label),
                Piece::Close(number) => drop(open.remove(&number)),
                Piece::Argument(value) if value.is_application() => enclose("(", [value], ")", &mut pending),
                Piece::Whole(value) | Piece::Argument(value) => match &value {
                    Value::Unit => text.push_str("()"),
                    Value::Literal(literal) => text.push_str(&literal.to_string()),
                    _ if value.is(ConId::NIL) => text.push_str("[]"),
                    Value::Tag(tag) if !tag.name.takes_argument() => text.push_str(&tag.name.text),
                    Value::Data(_) if value.is(ConId::CONS) => {
                        enclose("[", value.elements().cloned(), "]", &mut pending)
                    }
                    Value::Data(data) if &*data.0.name.text == VECTOR => {
                        enclose("#[", leaves(&value), "]", &mut pending)
                    }
                    Value::Data(data) if let Some(labels) = record_labels(&data.0.name.text) => {
                        let fields = if labels.len() == 1 { std::slice::from_ref(&data.1) } else { data.1.parts() };
                        pending.push(Piece::Text("}"));
                        for (at, (label, field)) in labels.iter().zip(fields).enumerate().rev() {
                            let label = format!("{}{label} = ", if at == 0 { "{" } else { ", " });
                            pending.extend([Piece::Whole(field.clone()), Piece::Label(label)]);
                        }
                    }
                    Value::Data(data) => {
                        text.push_str(&data.0.name.text);
                        pending.extend([Piece::Argument(data.1.clone()), Piece::Text(" ")]);
                    }
                    Value::Tuple(parts) => enclose("(", parts.iter().cloned(), ")", &mut pending),
                    Value::Cells(cells) if !open.insert(cells.number) => text.push_str("..."),
                    Value::Cells(cells) => {
                        pending.push(Piece::Close(cells.number));
                        let contents = cells.contents.borrow();
                        match cells.is_array {
                            true => enclose("[|", contents.iter().cloned(), "|]", &mut pending),
                            false => pending.extend([Piece::Argument(contents[0].clone()), Piece::Text("ref ")]),
                        }
                    }
                    Value::Tag(_)
                    | Value::Operator(_)
                    | Value::Closure(_)
                    | Value::Continuation(_)
                    | Value::Suspended(_) => {
                        text.push_str("fn");
                    }
                },
            }
        }
        text
    }

    fn is_application(&self) -> bool {
        match self {
            Value::Data(data) => {
                let name = &*data.0.name.text;
                !self.is(ConId::CONS) && name != VECTOR && record_labels(name).is_none()
            }
            Value::Cells(cells) => !cells.is_array,
            _ => false,
        }
    }
}

/// The constructor with which the Basis makes a vector, of a length and a tree.
const VECTOR: &str = "Basis.Vector.Of";

fn leaves(vector: &Value) -> Vec<Value> {
    let (mut leaves, mut pending) = (Vec::new(), vec![vector]);
    while let Some(tree) = pending.pop() {
        match tree {
            Value::Data(data) if data.0.name.text.ends_with("Leaf") => leaves.push(data.1.clone()),
            Value::Data(data) => pending.extend(data.1.parts().iter().rev()),
            _ => {}
        }
    }
    leaves
}

/// What is left to print, the next last.
enum Piece {
    Text(&'static str),
    Label(String),
    Whole(Value),
    Argument(Value),
    /// The end of the contents of these cells.
    Close(u64),
}

fn enclose(open: &'static str, parts: impl IntoIterator<Item = Value>, close: &'static str, pending: &mut Vec<Piece>) {
    let start = pending.len();
    pending.push(Piece::Text(open));
    pending.extend(parts.into_iter().flat_map(|part| [Piece::Text(", "), Piece::Whole(part)]).skip(1));
    pending.push(Piece::Text(close));
    pending[start..].reverse();
}

impl std::fmt::Display for Literal {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (prefix, bytes) = match self {
            Literal::Int(integer) => return formatter.write_str(&integer.to_string().replace('-', "~")),
            Literal::Real(real) => return formatter.write_str(&numbers::general(real.get(), numbers::DIGITS)),
            Literal::Word(word) => return write!(formatter, "0wx{word:X}"),
            Literal::String(bytes) => ("", &**bytes),
            Literal::Char(byte) => ("#", std::slice::from_ref(byte)),
        };
        write!(formatter, "{prefix}\"")?;
        for &byte in bytes {
            match byte {
                b'\n' => formatter.write_str("\\n"),
                b'\t' => formatter.write_str("\\t"),
                b'"' | b'\\' => write!(formatter, "\\{}", byte as char),
                b' '..=b'~' => write!(formatter, "{}", byte as char),
                _ => write!(formatter, "\\{byte:03}"),
            }?;
        }
        formatter.write_str("\"")
    }
}
