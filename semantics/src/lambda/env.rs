//! Environments, which stand in for the texts' substitutions, and pattern matching, which extends them.

use super::name::{Author, Name};
use super::shared::{Shared, deeper};
use super::term::{Functions, Pattern};
use super::value::{Tag, Value};

/// Bindings, innermost first and so by falling id. Skew-binary shortcuts make a search logarithmic.
#[derive(Clone, Default)]
pub(super) struct Env(Option<Shared<Scope>>);

struct Scope {
    /// Of the first name that it binds.
    id: u64,
    bound: Bound,
    len: usize,
    outer: Env,
    shortcut: Env,
}

enum Bound {
    Value(Value),
    /// Their closures are made on demand, so that recursion needs no cycle.
    Functions(Functions),
}

impl Env {
    fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |scope| scope.len)
    }

    fn shortcut(&self) -> &Env {
        self.0.as_ref().map_or(self, |scope| &scope.shortcut)
    }

    pub(super) fn address(&self) -> usize {
        self.0.as_ref().map_or(0, Shared::address)
    }

    fn extend(self, id: u64, bound: Bound) -> Env {
        let (near, far) = (self.shortcut(), self.shortcut().shortcut());
        let shortcut = if self.len() - near.len() == near.len() - far.len() { far } else { &self }.clone();
        Env(Some(Shared::new(Scope { id, bound, len: self.len() + 1, outer: self, shortcut })))
    }

    pub(super) fn with(self, name: &Name, value: Value) -> Env {
        self.extend(name.id, Bound::Value(value))
    }

    pub(super) fn with_functions(self, group: &Functions) -> Env {
        let id = group[0].name.as_ref().map_or(0, |name| name.id);
        self.extend(id, Bound::Functions(group.clone()))
    }

    pub(super) fn get(&self, name: &Name) -> Option<Value> {
        let mut env = self;
        loop {
            let scope = env.0.as_deref()?;
            if scope.id > name.id {
                let is_far = scope.shortcut.0.as_ref().is_some_and(|far| far.id >= name.id);
                env = if is_far { &scope.shortcut } else { &scope.outer };
                continue;
            }
            return match &scope.bound {
                Bound::Value(value) => (scope.id == name.id).then(|| value.clone()),
                Bound::Functions(group) => {
                    let id = |function: &super::term::Function| function.name.as_ref().map(|name| name.id);
                    Some(Value::closure(group, group.binary_search_by_key(&Some(name.id), id).ok()?, env, Vec::new()))
                }
            };
        }
    }

    /// What a constructor means here.
    pub(super) fn tag(&self, name: &Name) -> Tag {
        match (name.author == Author::User && name.is_exception()).then(|| self.get(name)) {
            Some(Some(Value::Tag(tag))) => tag,
            _ => Tag { name: name.clone(), generation: 0 },
        }
    }

    /// Adds the pattern's variables, if the value fits it.
    pub(super) fn bind(self, pattern: &Pattern, value: &Value) -> Option<Env> {
        match (pattern, value) {
            (Pattern::Wildcard, _) | (Pattern::Tuple(_), Value::Unit) => Some(self),
            (Pattern::Variable(name), _) => Some(self.with(name, value.clone())),
            (Pattern::Literal(expected), Value::Literal(found)) => (expected == found).then_some(self),
            (Pattern::Constructor(name, None), Value::Tag(tag)) => self.means(name, tag).then_some(self),
            (Pattern::Constructor(name, Some(inner)), Value::Data(data)) if self.means(name, &data.0) => {
                deeper(|| self.bind(inner, &data.1))
            }
            (Pattern::Tuple(patterns), Value::Tuple(parts)) => self.bind_all(patterns, parts.iter()),
            (Pattern::List(patterns), _) if value.elements().take(patterns.len() + 1).count() == patterns.len() => {
                self.bind_all(patterns, value.elements())
            }
            (Pattern::Ref(inner), Value::Cells(cell)) => self.bind(inner, &cell.contents.borrow()[0]),
            (Pattern::As(name, inner), _) => self.with(name, value.clone()).bind(inner, value),
            (Pattern::Typed(inner, _), _) => self.bind(inner, value),
            _ => None,
        }
    }

    pub(super) fn bind_all<'a>(self, patterns: &[Pattern], values: impl Iterator<Item = &'a Value>) -> Option<Env> {
        patterns.iter().zip(values).try_fold(self, |env, (pattern, value)| env.bind(pattern, value))
    }

    fn means(&self, name: &Name, tag: &Tag) -> bool {
        tag.name == *name && (tag.generation == 0 || self.tag(name) == *tag)
    }
}
