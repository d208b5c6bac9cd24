//! Lambda's table, and what may be typed where.

use std::sync::Arc;

use jumpscope_syntax::lambda::SyntaxKind::{self, *};
use jumpscope_syntax::lambda::{SyntaxNode, SyntaxToken, ast};
use jumpscope_syntax::{AstNode, TextRange};
use rustc_hash::FxHashMap;

use crate::lambda::{Compiled, Symbol, SymbolKind, Target};
use crate::names::{Declaration, Expected, Grammar, NameKind, Table, TokenKind, Written};
use crate::source::Language;

pub(super) fn table(text: Arc<str>, compiled: &Compiled) -> Table {
    let symbols = compiled.symbols.iter().enumerate();
    let uses = symbols.flat_map(|(index, symbol)| symbol.uses.iter().map(move |&range| (range, index)));
    let uses = uses.chain(names_in_fixities(compiled)).collect();
    let declarations = compiled.symbols.iter().map(|symbol| declaration(compiled, symbol)).collect();
    let mut table = Table::new((text, &compiled.parse), declarations, uses, compiled.diagnostics.clone());
    table.split_words();
    table
}

fn declaration(compiled: &Compiled, symbol: &Symbol) -> Declaration {
    let kind = match symbol.kind {
        SymbolKind::Function => NameKind::Function,
        SymbolKind::Variable => NameKind::Variable,
        SymbolKind::Parameter => NameKind::Parameter,
        SymbolKind::Continuation => NameKind::Continuation,
        SymbolKind::Constructor => NameKind::Constructor,
        SymbolKind::Exception => NameKind::Exception,
        SymbolKind::Type => NameKind::Type,
        SymbolKind::Structure | SymbolKind::Functor => NameKind::Module,
        SymbolKind::Signature => NameKind::Signature,
    };
    let detail = match symbol.target {
        Target::Variable(variable) => Some(compiled.show(compiled.types.of_variable(variable))),
        Target::Constructor(constructor) => Some(compiled.show(compiled.types.of_constructor(constructor))),
        _ => None,
    };
    let written = symbol.origin.map(|name| Written { name, extent: symbol.extent.map_or(name, |it| it.cover(name)) });
    // The prelude's own helpers are not offered.
    let is_helper = written.is_none() && symbol.name.split('.').next() == Some("Basis");
    let scope = if is_helper { TextRange::default() } else { symbol.scope };
    Declaration { name: symbol.name.clone(), kind, written, scope, detail }
}

/// `infix` speaks of a spelling. It is taken to mean the value of that name that is in scope, or else the next one.
fn names_in_fixities(compiled: &Compiled) -> Vec<(TextRange, usize)> {
    let mut values: FxHashMap<&str, Vec<(usize, TextRange)>> = FxHashMap::default();
    for (index, symbol) in compiled.symbols.iter().enumerate() {
        if symbol.origin.is_some() && symbol.kind != SymbolKind::Type {
            values.entry(&symbol.name).or_default().push((index, symbol.scope));
        }
    }
    let meant = |name: SyntaxToken| {
        let (at, candidates) = (name.text_range(), values.get(name.text())?);
        let visible = candidates.iter().rfind(|(_, scope)| scope.contains_range(at));
        Some((at, visible.or_else(|| candidates.iter().find(|(_, scope)| scope.start() >= at.end()))?.0))
    };
    let fixities = compiled.parse.syntax().descendants().filter_map(ast::FixityDecl::cast);
    fixities.flat_map(|fixity| fixity.names()).filter_map(|name| meant(name.token()?)).collect()
}

const VALUES: &[NameKind] = {
    use NameKind::*;
    &[Variable, Parameter, Function, Continuation, Constructor, Exception, Module]
};
const KEYWORDS: &str = "abstype and andalso as case datatype do else end exception finally fn fun functor handle if in \
    infix infixr let letcc local nonfix of op open orelse ow raise rec signature structure then try type unless val while";

impl Grammar for SyntaxKind {
    const LANGUAGE: Language = Language::Lambda;
    const NAME: Self = Ident;

    fn token_kind(self) -> Option<TokenKind> {
        match self {
            Integer | Real | Word => Some(TokenKind::Number),
            Text | Character => Some(TokenKind::String),
            TypeVariable => Some(TokenKind::TypeVariable),
            Equal | FatArrow | Arrow | Binds | Star | Bar | Seal => Some(TokenKind::Operator),
            LambdaSign | EqtypeKw | IncludeKw | SharingKw | ToKw | WhereKw | WithKw => Some(TokenKind::Keyword),
            _ => None,
        }
    }

    fn fold(node: &SyntaxNode) -> Option<TextRange> {
        let folds = match node.kind() {
            Function | Clause | ValBinding | DatatypeBinding | LocalDecl | Rule | Unless => true,
            LetExpr | TryExpr | CaseExpr | FnExpr | IfExpr | WhileExpr | LetccExpr => true,
            StructureBinding | SignatureBinding | FunctorBinding | AbstypeDecl => true,
            kind => matches!(kind, ParenExpr | TupleExpr | ListExpr | RecordExpr),
        };
        folds.then(|| node.text_range())
    }

    fn expected(word: &SyntaxToken, previous: Option<&SyntaxToken>) -> Expected {
        let expected = |names, keywords| Expected { names, keywords, is_short: false };
        let owner = word.parent().filter(|parent| parent.kind() == Name).and_then(|name| name.parent());
        match (previous.map(SyntaxToken::kind), owner.map(|owner| owner.kind())) {
            (Some(ValKw), _) => expected(&[], ""),
            (Some(RaiseKw), _) => expected(&[NameKind::Exception, NameKind::Variable, NameKind::Parameter], ""),
            (Some(HandleKw | UnlessKw), _) | (Some(Equal), Some(ExceptionBinding)) => {
                expected(&[NameKind::Exception], "")
            }
            // A type, a pattern or a whole expression may also have ended, and the word be the next keyword.
            (Some(Ident | RightParen), Some(NamedType)) => expected(&[NameKind::Type], "and end fun in val"),
            (_, Some(NameStr | ApplyStr)) => expected(&[NameKind::Module], "let struct"),
            (_, Some(OpenDecl)) => expected(&[NameKind::Module], ""),
            (_, Some(NameSig)) => expected(&[NameKind::Signature], "sig"),
            (_, Some(NamedType)) => expected(&[NameKind::Type], ""),
            (_, Some(NamePat | ApplyPat)) => expected(&[NameKind::Constructor, NameKind::Exception], ""),
            (_, Some(NameExpr | InfixExpr | FixityDecl) | None) => expected(VALUES, KEYWORDS),
            _ => expected(&[], ""),
        }
    }
}
