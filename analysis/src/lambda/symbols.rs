//! The table of a program's declared names and their uses, and the scopes that fill it.

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexMap;
use jumpscope_syntax::{TextRange, TextSize};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{ConId, Origin, Primitive, TyConId, VarId};

/// One declaration of a name. The prelude's have no ranges of their own.
#[derive(Debug, Clone)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    pub target: Target,
    /// The name, where it is declared.
    pub origin: Origin,
    /// All of what declares it: a function with its clauses, a binding of a `val`, a parameter.
    pub extent: Origin,
    /// Where it is visible, unless a later one hides it.
    pub scope: TextRange,
    /// In the user's text. A function's name in its later clauses is a use, and so is a name in a signature.
    pub uses: Vec<TextRange>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SymbolKind {
    Function,
    /// Bound by `val` or `try`.
    Variable,
    /// Bound by a clause or a rule.
    Parameter,
    Continuation,
    Constructor,
    Exception,
    Type,
    Structure,
    Signature,
    Functor,
}

/// What a name stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Variable(VarId),
    Constructor(ConId),
    Primitive(Primitive),
    Type(TyConId),
    /// The type `unit`.
    Unit,
    /// `fail`.
    Fail,
    Structure(StructureId),
    /// A signature or a functor, by its number among those.
    Template(u32),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StructureId(u32);

impl StructureId {
    /// Stands for a structure with an error. It may have any member.
    pub(super) const BROKEN: StructureId = StructureId(u32::MAX);
}

/// Names of different spaces do not hide each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Value,
    Type,
    Structure,
    Signature,
    Functor,
}

impl Space {
    pub(super) const ALL: [Space; 5] = [Space::Value, Space::Type, Space::Structure, Space::Signature, Space::Functor];

    pub(super) fn of(kind: SymbolKind) -> Space {
        match kind {
            SymbolKind::Type => Space::Type,
            SymbolKind::Structure => Space::Structure,
            SymbolKind::Signature => Space::Signature,
            SymbolKind::Functor => Space::Functor,
            _ => Space::Value,
        }
    }
}

/// A symbol, and what it stands for here: a signature gives a structure's member another type, and so another target.
#[derive(Debug, Clone, Copy)]
pub(super) struct Meaning {
    pub(super) symbol: usize,
    pub(super) target: Target,
}

pub(super) type Key = (Space, Arc<str>);
pub(super) type Members = IndexMap<Key, Meaning, FxBuildHasher>;

#[derive(Debug, Clone)]
struct Entry {
    key: Key,
    /// `None` hides the name.
    meaning: Option<Meaning>,
    /// Whether it is the symbol's own declaration, as opposed to an `open`.
    is_declaration: bool,
}

/// The symbols so far, and which of them are visible.
#[derive(Debug, Clone, Default)]
pub(super) struct Scopes {
    pub(super) symbols: Vec<Symbol>,
    /// For each space: the meanings of each name, innermost last.
    visible: [FxHashMap<Arc<str>, Vec<Option<Meaning>>>; 5],
    order: Vec<Entry>,
    structures: Vec<Arc<Members>>,
    /// The structures that are opened, and for which text.
    pub(super) opened: Vec<(StructureId, TextRange)>,
}

impl Scopes {
    /// A qualified name, which only the prelude declares, goes into its structure.
    pub(super) fn declare(&mut self, symbol: Symbol) {
        let (meaning, name) = (Meaning { symbol: self.symbols.len(), target: symbol.target }, symbol.name.clone());
        let (space, is_built_in) = (Space::of(symbol.kind), symbol.origin.is_none());
        self.symbols.push(symbol);
        match name.rsplit_once('.').filter(|_| is_built_in) {
            Some((path, last)) => {
                let StructureId(structure) = self.built_in_structure(path);
                Arc::make_mut(&mut self.structures[structure as usize]).insert((space, last.into()), meaning);
            }
            None => self.show(Entry { key: (space, name.into()), meaning: Some(meaning), is_declaration: true }),
        }
    }

    fn built_in_structure(&mut self, path: &str) -> StructureId {
        if let Some(Meaning { target: Target::Structure(id), .. }) = self.find(path, Space::Structure) {
            return id;
        }
        let id = self.add_structure(Members::default());
        let (name, kind, target, scope) =
            (path.into(), SymbolKind::Structure, Target::Structure(id), Default::default());
        self.declare(Symbol { name, kind, target, origin: None, extent: None, scope, uses: Vec::new() });
        id
    }

    /// Gives a name a meaning that was declared elsewhere, or hides it.
    pub(super) fn borrow(&mut self, key: Key, meaning: Option<Meaning>) {
        self.show(Entry { key, meaning, is_declaration: false });
    }

    pub(super) fn open(&mut self, structure: StructureId) {
        self.members(structure).iter().for_each(|(key, &meaning)| self.borrow(key.clone(), Some(meaning)));
    }

    fn show(&mut self, entry: Entry) {
        self.visible[entry.key.0 as usize].entry(entry.key.1.clone()).or_default().push(entry.meaning);
        self.order.push(entry);
    }

    /// The name may be qualified.
    pub(super) fn find(&self, name: &str, space: Space) -> Option<Meaning> {
        let Some((path, last)) = name.rsplit_once('.') else { return *self.visible[space as usize].get(name)?.last()? };
        let mut steps = path.split('.');
        let outermost = self.find(steps.next()?, Space::Structure)?;
        let innermost = steps.try_fold(outermost, |outer, step| self.member(outer, step, Space::Structure))?;
        self.member(innermost, last, space)
    }

    pub(super) fn member(&self, structure: Meaning, name: &str, space: Space) -> Option<Meaning> {
        let Target::Structure(StructureId(id)) = structure.target else { return None };
        self.structures.get(id as usize)?.get(&(space, name.into())).copied()
    }

    /// The unqualified names that are visible, in no order.
    pub(super) fn names(&self, space: Space) -> impl Iterator<Item = &str> {
        let visible = self.visible[space as usize].iter().filter(|(_, all)| all.last().is_some_and(Option::is_some));
        visible.map(|(name, _)| &**name)
    }

    pub(super) fn members(&self, StructureId(id): StructureId) -> Arc<Members> {
        self.structures.get(id as usize).cloned().unwrap_or_default()
    }

    pub(super) fn add_structure(&mut self, members: Members) -> StructureId {
        self.structures.push(members.into());
        StructureId(self.structures.len() as u32 - 1)
    }

    pub(super) fn depth(&self) -> usize {
        self.order.len()
    }

    /// The symbols that have become visible.
    pub(super) fn declared_since(&self, depth: usize) -> Vec<Meaning> {
        self.order[depth..].iter().filter_map(|entry| entry.meaning).collect()
    }

    /// What is visible now stays so for good.
    pub(super) fn settle(&mut self) {
        self.order = Vec::new();
    }

    /// Like [`leave`](Self::leave), and makes a structure of what was declared.
    pub(super) fn enclose(&mut self, depth: usize, end: TextSize) -> StructureId {
        let members = self.order[depth..].iter().filter_map(|entry| Some((entry.key.clone(), entry.meaning?)));
        let structure = self.add_structure(members.collect());
        self.leave(depth, end);
        structure
    }

    /// Ends, at `end`, the scope of what was declared since `depth`.
    pub(super) fn leave(&mut self, depth: usize, end: TextSize) {
        self.hide(depth..self.depth(), end);
    }

    /// Ends the scope of what was declared between two depths. Later symbols stay.
    pub(super) fn hide(&mut self, depths: std::ops::Range<usize>, end: TextSize) {
        let mut hidden = self.order.split_off(depths.start);
        for Entry { key: (space, name), .. } in &hidden {
            self.visible[*space as usize].get_mut(name).map(Vec::pop);
        }
        hidden.split_off(depths.len()).into_iter().for_each(|shown| self.show(shown));
        for meaning in hidden.iter().filter(|entry| entry.is_declaration).filter_map(|entry| entry.meaning) {
            let scope = &mut self.symbols[meaning.symbol].scope;
            *scope = TextRange::new(scope.start().min(end), end);
        }
    }

    /// Adds a symbol without a place for each other name that a member can be reached by: `A.x`, or `x` after `open`.
    /// The structures before the symbol `first` have theirs.
    pub(super) fn name_members(&mut self, first: usize) {
        const MOST: usize = 50_000;
        let structures = self.symbols[first..].iter().filter_map(|symbol| match symbol.target {
            Target::Structure(id) if !symbol.scope.is_empty() => Some((format!("{}.", symbol.name), id, symbol.scope)),
            _ => None,
        });
        let opened = self.opened.iter().map(|&(id, scope)| (String::new(), id, scope));
        let (mut pending, end): (VecDeque<_>, _) = (structures.chain(opened).collect(), self.symbols.len() + MOST);
        while let Some((path, id, scope)) = pending.pop_front().filter(|_| self.symbols.len() < end) {
            for ((_, name), &Meaning { symbol, target }) in self.members(id).iter() {
                let (name, kind) = (format!("{path}{name}"), self.symbols[symbol].kind);
                if let Target::Structure(inner) = target {
                    pending.push_back((format!("{name}."), inner, scope));
                }
                if path.is_empty() || self.symbols[symbol].name != name {
                    self.symbols.push(Symbol {
                        name,
                        kind,
                        target,
                        origin: None,
                        extent: None,
                        scope,
                        uses: Vec::new(),
                    });
                }
            }
        }
    }

    /// A signature or a functor is read again for each use. Afterwards, one symbol has the uses of all its copies.
    pub(super) fn merge_copies(&mut self) {
        let (mut firsts, mut copies) = (FxHashMap::default(), Vec::new());
        for (index, symbol) in self.symbols.iter().enumerate() {
            let Some(origin) = symbol.origin.filter(|origin| !origin.is_empty()) else { continue };
            let first = *firsts.entry(origin).or_insert(index);
            copies.extend((first != index).then_some((first, index)));
        }
        for (first, copy) in copies {
            let copy = &mut self.symbols[copy];
            (copy.origin, copy.extent, copy.scope) = (None, None, TextRange::default());
            let uses = std::mem::take(&mut copy.uses);
            self.symbols[first].uses.extend(uses);
        }
        // Once a structure matches a signature, the signature's names are uses of the structure's.
        let used: FxHashSet<TextRange> = self.symbols.iter().flat_map(|symbol| symbol.uses.iter().copied()).collect();
        let described = self.symbols.iter_mut().filter(|symbol| symbol.origin.is_some_and(|it| used.contains(&it)));
        described.for_each(|symbol| symbol.uses.clear());
    }
}
