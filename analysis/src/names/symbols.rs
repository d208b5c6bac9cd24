//! The outline of a file, and the search for a declaration in all files.

use jumpscope_syntax::TextRange;

use super::NameKind;
use crate::source::{FileId, Span};
use crate::workspace::Workspace;

/// Declarations that lie deeper are listed at this depth: clients read an outline by recursion.
const MAX_OUTLINE_DEPTH: usize = 24;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DeclaredSymbol {
    pub name: String,
    pub kind: NameKind,
    /// Its type or parameters.
    pub detail: Option<String>,
    /// Its name.
    pub span: Span,
    /// The whole declaration.
    pub extent: TextRange,
    /// The declarations inside it.
    pub children: Vec<DeclaredSymbol>,
}

impl Workspace {
    /// What a block or lambda file declares, apart from parameters, in order.
    pub fn outline(&self, file: FileId) -> Vec<DeclaredSymbol> {
        let Some(table) = self.table(file) else { return Vec::new() };
        let listed = table.declarations.iter().filter(|it| it.kind != NameKind::Parameter && !it.name.is_empty());
        let symbols = listed.filter_map(|it| {
            let (name, detail, written) = (it.name.clone(), it.detail.clone(), it.written?);
            let span = Span { file, range: written.name };
            Some(DeclaredSymbol { name, kind: it.kind, detail, span, extent: written.extent, children: Vec::new() })
        });
        let mut symbols: Vec<DeclaredSymbol> = symbols.collect();
        symbols.sort_by_key(|symbol| symbol.span.range.start());
        let mut outline = Vec::new();
        symbols.into_iter().for_each(|symbol| insert(&mut outline, symbol, 1));
        outline
    }

    /// The declarations of all block and lambda files whose names have the letters of `query` in order, whatever their
    /// case, by path. Each comes with the name of the declaration that it is in. Local variables are left out.
    pub fn find_symbols(&self, query: &str) -> Vec<(DeclaredSymbol, Option<String>)> {
        let query = query.to_lowercase();
        let fits = |symbol: &DeclaredSymbol| {
            let name = symbol.name.to_lowercase();
            let mut letters = name.chars();
            query.chars().filter(|letter| !letter.is_whitespace()).all(|wanted| letters.any(|letter| letter == wanted))
        };
        let is_local = |it: &DeclaredSymbol| matches!(it.kind, NameKind::Variable | NameKind::Continuation);
        let all = self.lone_files().into_iter().flat_map(|file| DeclaredSymbol::flatten(self.outline(file)));
        all.filter(|(symbol, container)| fits(symbol) && !(container.is_some() && is_local(symbol))).collect()
    }
}

/// The variables of one pattern share their extent, and none is inside another.
fn insert(siblings: &mut Vec<DeclaredSymbol>, symbol: DeclaredSymbol, depth: usize) {
    let holds = |outer: &DeclaredSymbol| outer.extent != symbol.extent && outer.extent.contains_range(symbol.extent);
    match siblings.last_mut().filter(|last| depth < MAX_OUTLINE_DEPTH && holds(last)) {
        Some(outer) => insert(&mut outer.children, symbol, depth + 1),
        None => siblings.push(symbol),
    }
}

impl DeclaredSymbol {
    /// Every symbol of an outline in order, without its children, and with the name of the one that it is in.
    pub fn flatten(outline: Vec<DeclaredSymbol>) -> Vec<(DeclaredSymbol, Option<String>)> {
        let (mut flat, mut pending) = (Vec::new(), Vec::from_iter(outline.into_iter().rev().map(|it| (it, None))));
        while let Some((mut symbol, container)) = pending.pop() {
            pending.extend(symbol.children.drain(..).rev().map(|child| (child, Some(symbol.name.clone()))));
            flat.push((symbol, container));
        }
        flat
    }
}
