//! Abstract values: what a value may hold of functions, exceptions, continuations and cells. All else is left out.
//!
//! A value is a set of heads, each with values as its parts. Equal values have one number. A value is finite and of
//! bounded depth: a datatype keeps one part for each constructor however long it is, and what is nested too deeply
//! becomes a soup, in which any head may be a part of any other.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::token::{Age, Token};
use crate::lambda::{ConId, FunId, Primitive};

const MAX_DEPTH: u8 = 12;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Value(u32);

impl Value {
    pub(super) const EMPTY: Value = Value(0);

    pub(super) fn is_empty(self) -> bool {
        self == Value::EMPTY
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Head {
    Tuple,
    /// What this constructor holds anywhere within the value, other than further constructors.
    Field(ConId),
    /// With this many of its curried arguments. The parts are what it captured, then those.
    Closure(FunId, u32),
    /// The function that a datatype's constructor is.
    Constructor(ConId),
    Primitive(Primitive),
    Select(usize),
    Named(Role, Token),
    /// Its one part lists the heads.
    Soup,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Role {
    /// The constructor of an exception.
    Tag,
    /// An exception. Its one part is its argument.
    Packet,
    Cell,
    Continuation,
    /// A parameter or an unknown: any value at all, and so is all that comes of it.
    Opaque,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Entry {
    pub(super) head: Head,
    pub(super) parts: SmallVec<[Value; 4]>,
}

impl Entry {
    pub(super) fn new(head: Head, parts: &[Value]) -> Entry {
        Entry { head, parts: parts.into() }
    }

    pub(super) fn is_opaque(&self) -> bool {
        matches!(self.head, Head::Named(Role::Opaque, _))
    }

    fn part(&self, position: usize) -> Value {
        self.parts.get(position).copied().unwrap_or_default()
    }
}

struct Node {
    /// Sorted by head, one for each.
    entries: Rc<[Entry]>,
    depth: u8,
    /// Whether it holds a token that does not mean the same in every activation.
    is_relative: bool,
}

pub(super) struct Values {
    nodes: Vec<Node>,
    ids: FxHashMap<Rc<[Entry]>, Value>,
    unions: FxHashMap<(Value, Value), Value>,
    flattened: FxHashMap<Value, Value>,
    stirred: FxHashMap<Value, Value>,
    /// The steps that the analysis may still take. Every entry that is built or read costs one.
    pub(super) fuel: usize,
}

impl Values {
    pub(super) fn new(fuel: usize) -> Values {
        let (ids, unions, flattened, stirred) = Default::default();
        let mut values = Values { nodes: Vec::new(), ids, unions, flattened, stirred, fuel: fuel + 1 };
        values.intern(Vec::new());
        values
    }

    pub(super) fn spend(&mut self, steps: usize) {
        self.fuel = self.fuel.saturating_sub(steps);
    }

    fn node(&self, value: Value) -> &Node {
        &self.nodes[value.0 as usize]
    }

    fn raw(&mut self, value: Value) -> Rc<[Entry]> {
        let entries = self.node(if self.fuel == 0 { Value::EMPTY } else { value }).entries.clone();
        self.spend(entries.len());
        entries
    }

    pub(super) fn depth(&self, value: Value) -> u8 {
        self.node(value).depth
    }

    fn intern(&mut self, entries: Vec<Entry>) -> Value {
        if let Some(&value) = self.ids.get(&entries[..]) {
            return value;
        }
        let parts = || entries.iter().flat_map(|entry| &entry.parts).map(|&part| self.node(part));
        let is_relative = |entry: &Entry| match entry.head {
            Head::Named(_, Token::Made(made)) => made.age != Age::Only,
            Head::Named(..) => true,
            _ => false,
        };
        let depth = parts().map(|part| part.depth).max().unwrap_or(0) + u8::from(!entries.is_empty());
        let is_relative = parts().any(|part| part.is_relative) || entries.iter().any(is_relative);
        self.spend(parts().count());
        let (value, entries) = (Value(self.nodes.len() as u32), Rc::<[Entry]>::from(entries));
        self.nodes.push(Node { entries: entries.clone(), depth, is_relative });
        self.ids.insert(entries, value);
        value
    }

    /// The value of some entries, in any order.
    pub(super) fn of(&mut self, mut entries: Vec<Entry>) -> Value {
        if entries.is_empty() {
            return Value::EMPTY;
        }
        entries.sort_by_key(|entry| entry.head);
        let merged = entries.chunk_by(|a, b| a.head == b.head).map(|same| {
            let width = same.iter().map(|entry| entry.parts.len()).max().unwrap_or(0);
            let parts = (0..width).map(|at| self.union(same.iter().map(|entry| entry.part(at))));
            Entry { head: same[0].head, parts: parts.collect() }
        });
        let merged = merged.collect();
        self.intern(merged)
    }

    pub(super) fn one(&mut self, head: Head, parts: &[Value]) -> Value {
        let parts = parts.iter().map(|&part| if self.depth(part) < MAX_DEPTH { part } else { self.soup(part) });
        let entry = Entry { head, parts: parts.collect() };
        self.intern(vec![entry])
    }

    pub(super) fn named(&mut self, role: Role, token: Token) -> Value {
        self.one(Head::Named(role, token), &[])
    }

    pub(super) fn tuple(&mut self, parts: &[Value]) -> Value {
        if parts.iter().all(|part| part.is_empty()) { Value::EMPTY } else { self.one(Head::Tuple, parts) }
    }

    pub(super) fn union(&mut self, values: impl IntoIterator<Item = Value>) -> Value {
        let mut values: SmallVec<[Value; 4]> = values.into_iter().filter(|value| !value.is_empty()).collect();
        values.sort_unstable();
        values.dedup();
        let pair = match values[..] {
            [] => return Value::EMPTY,
            [only] => return only,
            [first, second] => Some((first, second)),
            _ => None,
        };
        if let Some(&known) = pair.and_then(|pair| self.unions.get(&pair)) {
            return known;
        }
        let entries = values.iter().flat_map(|&value| self.raw(value).to_vec()).collect();
        let all = self.of(entries);
        self.unions.extend(pair.map(|pair| (pair, all)));
        all
    }

    /// What a value may be. No entry is a soup.
    pub(super) fn entries(&mut self, value: Value) -> Rc<[Entry]> {
        let entries = self.raw(value);
        let Some((soup, others)) = entries.split_last().filter(|(last, _)| last.head == Head::Soup) else {
            return entries;
        };
        if !self.stirred.contains_key(&value) {
            let (again, heads) = (self.intern(vec![soup.clone()]), self.raw(soup.part(0)));
            let filled = heads.iter().map(|it| Entry { head: it.head, parts: vec![again; it.parts.len()].into() });
            let stirred = self.of(filled.chain(others.iter().cloned()).collect());
            self.stirred.insert(value, stirred);
        }
        self.raw(self.stirred[&value])
    }

    /// Every head at any depth, with empty parts.
    fn flatten(&mut self, value: Value) -> Value {
        if let Some(&flat) = self.flattened.get(&value) {
            return flat;
        }
        let entries = self.raw(value);
        let blank = |entry: &Entry| Entry { head: entry.head, parts: vec![Value::EMPTY; entry.parts.len()].into() };
        let mut all = vec![self.of(entries.iter().filter(|entry| entry.head != Head::Soup).map(blank).collect())];
        all.extend(entries.iter().flat_map(|entry| &entry.parts).map(|&part| self.flatten(part)));
        let flat = self.union(all);
        self.flattened.insert(value, flat);
        flat
    }

    pub(super) fn soup(&mut self, value: Value) -> Value {
        let heads = self.flatten(value);
        self.intern(vec![Entry::new(Head::Soup, &[heads])])
    }

    /// Whether a head occurs at any depth.
    pub(super) fn holds(&mut self, value: Value, head: Head) -> bool {
        let flat = self.flatten(value);
        self.node(flat).entries.binary_search_by_key(&head, |entry| entry.head).is_ok()
    }

    /// The tokens at any depth, if any of them does not mean the same in every activation.
    pub(super) fn relative_tokens(&mut self, value: Value) -> Vec<(Role, Token)> {
        let flat = if self.node(value).is_relative { self.flatten(value) } else { return Vec::new() };
        let named = |entry: &Entry| if let Head::Named(role, token) = entry.head { Some((role, token)) } else { None };
        self.raw(flat).iter().filter_map(named).collect()
    }

    /// Replaces each token that does not mean the same in every activation by any number of others.
    pub(super) fn substitute(&mut self, value: Value, by: &impl Fn(Token) -> SmallVec<[Token; 1]>) -> Value {
        self.substitute_once(value, by, &mut FxHashMap::default())
    }

    fn substitute_once(
        &mut self,
        value: Value,
        by: &impl Fn(Token) -> SmallVec<[Token; 1]>,
        done: &mut FxHashMap<Value, Value>,
    ) -> Value {
        if let Some(known) = done.get(&value).copied().or((!self.node(value).is_relative).then_some(value)) {
            return known;
        }
        let mut entries = Vec::new();
        for entry in self.raw(value).iter() {
            let parts: Vec<Value> = entry.parts.iter().map(|&part| self.substitute_once(part, by, done)).collect();
            match entry.head {
                Head::Named(role, token) => {
                    entries.extend(by(token).into_iter().map(|token| Entry::new(Head::Named(role, token), &parts)));
                }
                head => entries.push(Entry::new(head, &parts)),
            }
        }
        let replaced = self.of(entries);
        done.insert(value, replaced);
        replaced
    }

    /// One part of one head, with all that stands for any part: the fields, and what is opaque.
    fn project(&mut self, value: Value, head: Head, position: usize) -> Value {
        let entries = self.entries(value);
        let carried = entries.iter().filter(|entry| entry.is_opaque() || matches!(entry.head, Head::Field(_)));
        let carried = self.of(carried.cloned().collect());
        self.union(entries.iter().filter(|entry| entry.head == head).map(|entry| entry.part(position)).chain([carried]))
    }

    pub(super) fn part(&mut self, tuple: Value, position: usize) -> Value {
        self.project(tuple, Head::Tuple, position)
    }

    pub(super) fn field(&mut self, data: Value, constructor: ConId) -> Value {
        self.project(data, Head::Field(constructor), 0)
    }

    pub(super) fn element(&mut self, list: Value) -> Value {
        let pair = self.field(list, ConId::CONS);
        self.part(pair, 0)
    }

    pub(super) fn construct(&mut self, constructor: ConId, argument: Value) -> Value {
        let mut fields = Vec::new();
        let own = self.lift_fields(argument, &mut fields, &mut FxHashMap::default());
        let own = if own.is_empty() { own } else { self.one(Head::Field(constructor), &[own]) };
        let fields = self.of(fields);
        self.union([own, fields])
    }

    /// Takes the fields out of a value and out of the tuples in it.
    fn lift_fields(&mut self, value: Value, fields: &mut Vec<Entry>, done: &mut FxHashMap<Value, Value>) -> Value {
        if let Some(&rest) = done.get(&value) {
            return rest;
        }
        let mut rest = Vec::new();
        for entry in self.raw(value).iter() {
            match entry.head {
                Head::Field(_) => fields.push(entry.clone()),
                Head::Tuple => {
                    let parts: Vec<_> = entry.parts.iter().map(|&part| self.lift_fields(part, fields, done)).collect();
                    rest.extend(parts.iter().any(|part| !part.is_empty()).then(|| Entry::new(Head::Tuple, &parts)));
                }
                _ => rest.push(entry.clone()),
            }
        }
        let rest = self.of(rest);
        done.insert(value, rest);
        rest
    }

    /// For a value whose type is no datatype and no tuple.
    pub(super) fn without_data(&mut self, value: Value) -> Value {
        let is_data = |entry: &Entry| matches!(entry.head, Head::Tuple | Head::Field(_));
        if !self.node(value).entries.first().is_some_and(is_data) {
            return value;
        }
        let rest = self.raw(value).iter().filter(|entry| !is_data(entry)).cloned().collect();
        self.intern(rest)
    }
}
