//! Writes types as Standard ML does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Tree, Type, TypeId};

/// A type is cut short after this many parts.
const MAX_PARTS: usize = 200;

/// How tightly the surroundings of a type bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Within {
    Nothing,
    Function,
    Tuple,
}

pub(super) struct Printer<'a, F> {
    tree: &'a Tree,
    /// A type, and its own name if it has one.
    view: F,
    names: FxHashMap<TypeId, String>,
    reserved: FxHashSet<String>,
    next_name: usize,
    parts: usize,
}

impl<'a, F: FnMut(TypeId) -> (Type, Option<String>)> Printer<'a, F> {
    pub(super) fn new(tree: &'a Tree, view: F) -> Self {
        Printer { tree, view, names: FxHashMap::default(), reserved: FxHashSet::default(), next_name: 0, parts: 0 }
    }

    /// Keeps the names that variables in these types have from being given to others.
    pub(super) fn reserve_names(&mut self, types: &[TypeId]) {
        types.iter().for_each(|&id| _ = self.show(id));
        self.names.clear();
        self.next_name = 0;
    }

    pub(super) fn show(&mut self, id: TypeId) -> String {
        self.parts = 0;
        self.within(id, Within::Nothing)
    }

    fn within(&mut self, id: TypeId, around: Within) -> String {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return "…".into();
        }
        let (text, own) = match (self.view)(id) {
            (_, Some(name)) => {
                self.reserved.insert(name.trim_start_matches('\'').to_owned());
                return name;
            }
            (Type::Variable { id, equality, .. }, _) => return self.name(id, equality),
            (Type::Tuple(parts), _) if parts.is_empty() => return "unit".into(),
            (Type::Tuple(parts), _) => (self.list(&parts, Within::Tuple, " * "), Within::Function),
            (Type::Function(argument, result), _) => {
                let argument = self.within(argument, Within::Function);
                (format!("{argument} -> {}", self.within(result, Within::Nothing)), Within::Nothing)
            }
            (Type::Constructor(name, parts), _) if let Some(labels) = self.tree[name].labels() => {
                let field = |(label, &part)| format!("{label} : {}", self.within(part, Within::Nothing));
                return format!(
                    "{{{}}}",
                    labels.iter().zip(&parts).take(MAX_PARTS).map(field).collect::<Vec<_>>().join(", ")
                );
            }
            (Type::Constructor(name, arguments), _) => {
                let arguments = match arguments[..] {
                    [] => String::new(),
                    [only] => self.within(only, Within::Tuple) + " ",
                    _ => format!("({}) ", self.list(&arguments, Within::Nothing, ", ")),
                };
                let structure = self.tree[name].structure.as_ref().map(|path| format!("{path}.")).unwrap_or_default();
                return arguments + &structure + &self.tree[name].name;
            }
        };
        if around > own { format!("({text})") } else { text }
    }

    fn list(&mut self, parts: &[TypeId], around: Within, between: &str) -> String {
        let mut texts: Vec<String> = parts.iter().take(MAX_PARTS).map(|&part| self.within(part, around)).collect();
        texts.dedup_by(|next, last| next == "…" && last == "…");
        texts.join(between)
    }

    fn name(&mut self, id: TypeId, equality: bool) -> String {
        while !self.names.contains_key(&id) {
            let name = letter(self.next_name);
            self.next_name += 1;
            if !self.reserved.contains(&name) {
                self.names.insert(id, name);
            }
        }
        format!("{}{}", if equality { "''" } else { "'" }, self.names[&id])
    }
}

/// The name of a type variable by its number, without quotes.
pub(super) fn letter(number: usize) -> String {
    let (round, letter) = (number / 26, char::from(b'a' + (number % 26) as u8));
    if round == 0 { letter.to_string() } else { format!("{letter}{round}") }
}
