//! The outline and the folds of a block or lambda file, and the symbols of all such files.

use jumpscope_analysis::{DeclaredSymbol, NameKind, Span};
use tower_lsp::lsp_types::*;

use crate::lsp::session::Session;
use crate::lsp::view::View;

pub(in crate::lsp) fn document_symbols(view: &View) -> Option<DocumentSymbolResponse> {
    let outline = Some(view.workspace.outline(view.file)).filter(|outline| !outline.is_empty())?;
    Some(if view.session.abilities.own_languages.nested_symbols {
        outline.into_iter().map(|symbol| nested(view, symbol)).collect::<Vec<_>>().into()
    } else {
        // A client nests these by their ranges, so each spans its declaration.
        let whole = |symbol: &DeclaredSymbol| view.location(Span { file: view.file, range: symbol.extent });
        DeclaredSymbol::flatten(outline).into_iter().map(|it| flat(whole(&it.0), it)).collect::<Vec<_>>().into()
    })
}

pub(in crate::lsp) fn workspace_symbols(session: &Session, query: &str) -> Option<Vec<SymbolInformation>> {
    let found = session.workspace.find_symbols(query);
    let view = View::new(session, found.first()?.0.span.file);
    Some(found.into_iter().map(|it| flat(view.location(it.0.span), it)).collect())
}

pub(in crate::lsp) fn folding_ranges(view: &View) -> Option<Vec<FoldingRange>> {
    let folds = view.workspace.folds(view.file);
    let ranges = folds.iter().map(|fold| FoldingRange {
        start_line: fold.first_line - 1,
        end_line: fold.last_line - 1,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    });
    // An empty list would turn off an editor's own folding by indentation.
    (!folds.is_empty()).then(|| ranges.collect())
}

#[expect(deprecated, reason = "the field must be given")]
fn nested(view: &View, symbol: DeclaredSymbol) -> DocumentSymbol {
    let children: Vec<DocumentSymbol> = symbol.children.into_iter().map(|child| nested(view, child)).collect();
    DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: kind(symbol.kind),
        tags: None,
        deprecated: None,
        range: view.range(symbol.extent),
        selection_range: view.range(symbol.span.range),
        children: (!children.is_empty()).then_some(children),
    }
}

#[expect(deprecated, reason = "the field must be given")]
fn flat(location: Location, (symbol, container_name): (DeclaredSymbol, Option<String>)) -> SymbolInformation {
    let kind = kind(symbol.kind);
    SymbolInformation { name: symbol.name, kind, tags: None, deprecated: None, location, container_name }
}

fn kind(kind: NameKind) -> SymbolKind {
    match kind {
        NameKind::Variable | NameKind::Parameter => SymbolKind::VARIABLE,
        NameKind::Function => SymbolKind::FUNCTION,
        NameKind::Escape | NameKind::Exception | NameKind::Continuation => SymbolKind::EVENT,
        NameKind::Constructor => SymbolKind::ENUM_MEMBER,
        NameKind::Type => SymbolKind::ENUM,
        NameKind::Module => SymbolKind::MODULE,
        NameKind::Signature => SymbolKind::INTERFACE,
    }
}
