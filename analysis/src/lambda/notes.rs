//! The types that a hover shows, on constructs and on names.

use jumpscope_syntax::lambda::SyntaxKind;
use jumpscope_syntax::{TextRange, TextSize};

use super::layout::{Item, head};
use super::program::LambdaProgram;
use super::{Expr, ExprId, ExprKind, Symbol, SymbolKind, Target, TypeId};
use crate::program::Topic;
use crate::report::Note;

/// No types are shown for text with an error, where they would be guesses.
fn typed(program: &LambdaProgram, name: Option<&str>, ty: TypeId, range: Option<TextRange>) -> Vec<Note> {
    let compiled = &program.compiled;
    if range.is_some_and(|range| compiled.has_error_in(range) || compiled.is_damaged(range)) {
        return Vec::new();
    }
    let code = name.map_or_else(|| compiled.show(ty), |name| format!("{name} : {}", compiled.show(ty)));
    vec![Note { text: "Type".to_owned(), code: Some(code) }]
}

pub(super) fn construct(program: &LambdaProgram, item: Item) -> Vec<Note> {
    let (tree, types) = (&program.compiled.tree, &program.compiled.types);
    match item {
        Item::Function(function) => match program.layout.name(tree, function) {
            // A functor.
            Some(name) if types.of_variable(name) == types.any() => Vec::new(),
            Some(name) => typed(program, Some(&tree[name].name), types.of_variable(name), tree[function].origin),
            None => {
                let written = tree.exprs.iter().position(|it| matches!(it.kind, ExprKind::Fn(id) if id == function));
                written.map_or_else(Vec::new, |at| typed(program, None, types.exprs[at], tree[function].origin))
            }
        },
        // These have whatever type is wanted.
        Item::Expr(id) if matches!(tree[id].kind, ExprKind::Raise(_) | ExprKind::Throw(..)) => Vec::new(),
        // The word that stands for a call is the function's name, so the type is that function's, as it is used here.
        Item::Expr(id) => match (head(tree, id), tree[head(tree, id)].origin) {
            (named, Some(range))
                if let ExprKind::Variable(_) | ExprKind::Constructor(_) | ExprKind::Primitive(_) = tree[named].kind =>
            {
                typed(program, Some(&program.text[range]), types.of_expr(named), tree[id].origin)
            }
            _ => typed(program, None, types.of_expr(id), tree[id].origin),
        },
        Item::Binding(pattern) => typed(program, None, types.of_pat(pattern), tree[pattern].origin),
        Item::Program | Item::Declaration(_) | Item::Handler(_) | Item::Landing(_) => Vec::new(),
    }
}

/// The `try` or `let` whose `unless` is at an offset.
pub(super) fn unless_at(program: &LambdaProgram, offset: TextSize) -> Option<Topic> {
    let root = program.compiled.parse.syntax();
    let token = root.text_range().contains(offset).then(|| root.token_at_offset(offset).right_biased())??;
    let whole = token.parent().filter(|_| token.kind() == SyntaxKind::UnlessKw)?.parent()?.text_range();
    let is_meant =
        |it: &Expr| it.origin == Some(whole) && matches!(it.kind, ExprKind::Let { .. } | ExprKind::Try { .. });
    let item = Item::Expr(ExprId(program.compiled.tree.exprs.iter().position(is_meant)? as u32));
    Some(Topic { range: token.text_range(), place: program.layout.place(item)?, notes: construct(program, item) })
}

/// A name where it is declared, with the construct that declares it; or a function that is passed on, with its body.
pub(super) fn name_at(program: &LambdaProgram, offset: TextSize) -> Option<Topic> {
    let (compiled, layout) = (&program.compiled, &program.layout);
    let (tree, types) = (&compiled.tree, &compiled.types);
    let word = |symbol: &Symbol| symbol.origin.iter().chain(&symbol.uses).copied().find(|word| word.contains(offset));
    let (symbol, range) = compiled.symbols.iter().find_map(|symbol| Some((symbol, word(symbol)?)))?;
    let mut functions = (0..layout.scopes.len() as u32).filter_map(|scope| layout.function(scope));
    let (ty, function) = match symbol.target {
        Target::Variable(name) => (types.of_variable(name), functions.find(|&it| layout.name(tree, it) == Some(name))),
        Target::Constructor(name) => (types.of_constructor(name), None),
        _ => return None,
    };
    let is_called = || {
        let is_here = |callee: &Expr| matches!(callee.kind, ExprKind::Variable(_)) && callee.origin == Some(range);
        tree.exprs.iter().any(|expr| matches!(expr.kind, ExprKind::Apply(callee, _) if is_here(&tree[callee])))
    };
    let item = match function {
        Some(_) if is_called() => return None,
        Some(function) => Item::Function(function),
        None if symbol.origin != Some(range) => return None,
        None => {
            let declares = |item: &&Item| match **item {
                Item::Expr(_) | Item::Function(_) | Item::Handler(_) => symbol.kind != SymbolKind::Exception,
                Item::Binding(_) | Item::Declaration(_) => true,
                Item::Program | Item::Landing(_) => false,
            };
            let extent = |&item: &Item| (layout.mark(compiled, &program.text, item).range, item);
            let around = layout.scopes.iter().flatten().filter(declares).map(extent);
            around.filter(|(extent, _)| extent.contains_range(range)).min_by_key(|(extent, _)| extent.len())?.1
        }
    };
    Some(Topic { range, place: layout.place(item)?, notes: typed(program, Some(&symbol.name), ty, symbol.extent) })
}
