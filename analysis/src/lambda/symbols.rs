//! The table of a program's declared names and their uses, and the scopes that fill it.

use jumpscope_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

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
    /// In the user's text. A function's name in its later clauses is a use.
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
}

/// The symbols so far, and which of them are visible.
#[derive(Debug, Clone, Default)]
pub(super) struct Scopes {
    pub(super) symbols: Vec<Symbol>,
    /// For values, then for types: the visible symbols of each name, innermost last.
    visible: [FxHashMap<String, Vec<usize>>; 2],
    order: Vec<usize>,
}

impl Scopes {
    pub(super) fn declare(&mut self, symbol: Symbol) {
        self.symbols.push(symbol);
        self.show(self.symbols.len() - 1);
    }

    fn show(&mut self, index: usize) {
        let Symbol { name, kind, .. } = &self.symbols[index];
        self.visible[usize::from(*kind == SymbolKind::Type)].entry(name.clone()).or_default().push(index);
        self.order.push(index);
    }

    pub(super) fn find(&mut self, name: &str, is_type: bool) -> Option<&mut Symbol> {
        Some(&mut self.symbols[*self.visible[usize::from(is_type)].get(name)?.last()?])
    }

    pub(super) fn depth(&self) -> usize {
        self.order.len()
    }

    /// Ends, at `end`, the scope of what was declared since `depth`.
    pub(super) fn leave(&mut self, depth: usize, end: TextSize) {
        self.hide(depth..self.depth(), end);
    }

    /// Ends the scope of what was declared between two depths. Later symbols stay.
    pub(super) fn hide(&mut self, depths: std::ops::Range<usize>, end: TextSize) {
        let all = self.order.split_off(depths.start);
        for &index in &all {
            let Symbol { name, kind, .. } = &self.symbols[index];
            self.visible[usize::from(*kind == SymbolKind::Type)].get_mut(name).map(Vec::pop);
        }
        let (hidden, shown) = all.split_at(depths.len());
        for &index in hidden {
            let scope = &mut self.symbols[index].scope;
            *scope = TextRange::new(scope.start().min(end), end);
        }
        shown.iter().for_each(|&index| self.show(index));
    }
}
