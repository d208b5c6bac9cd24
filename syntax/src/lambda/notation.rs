//! What lambda adds to Standard ML's tokens. Each addition stays a name in a file that uses it as one.

use std::collections::HashSet;

use super::SyntaxKind::{self, *};
use super::lexer::{continues_name, is_symbol, run};
use crate::Parse;
use crate::kind::Kind;
use crate::parser::Lexed;

/// Standard ML does not reserve these.
const ADDED_KEYWORDS: [SyntaxKind; 5] = [TryKw, UnlessKw, FinallyKw, LetccKw, OwKw];
const LONGEST_LAMBDA_HEAD: usize = 200;

/// The token that a mathematical sign stands for.
pub(super) fn sign(character: char) -> Option<SyntaxKind> {
    Some(match character {
        '⇒' => FatArrow,
        '→' => Arrow,
        '⇐' | '←' => Binds,
        '⟨' => LeftParen,
        '⟩' => RightParen,
        '×' | '∘' | '≤' | '≥' | '≠' => Ident,
        _ => return None,
    })
}

/// The name that a mathematical operator stands for. Any other name stands for itself.
pub fn plain_spelling(name: &str) -> &str {
    match name {
        "×" => "*",
        "∘" => "o",
        "≤" => "<=",
        "≥" => ">=",
        "≠" => "<>",
        _ => name,
    }
}

/// If the text starts with `\x.`, `λx : t.` or `λ(x, y).`, the offset of that dot.
pub(super) fn lambda_head(text: &str) -> Option<usize> {
    let after = text.strip_prefix(['\\', 'λ'])?;
    let fits = |next: char| continues_name(next) || " :,()*->→×⟨⟩".contains(next);
    let (length, _) = after.char_indices().take(LONGEST_LAMBDA_HEAD).find(|&(_, next)| !fits(next))?;
    let head = after[..length].trim();
    let binder = head.split(':').next()?.trim_end();
    let is_name = binder.starts_with(|first: char| first.is_alphabetic() || first == '_') && !binder.contains(' ');
    let is_tuple = head.starts_with(['(', '⟨']) && (head.ends_with([')', '⟩']) || head.contains(':'));
    let is_balanced = head.matches('(').count() == head.matches(')').count();
    let has_keyword = head
        .split(|next| !continues_name(next))
        .any(|word| SyntaxKind::from_text(word).is_some_and(|it| it != Underscore));
    (after[length..].starts_with('.') && (is_name || is_tuple) && is_balanced && !has_keyword)
        .then_some(text.len() - after.len() + length)
}

/// The unqualified name that the text starts with.
pub(super) fn first_word(text: &str) -> &str {
    &text[..run(text, if text.starts_with(is_symbol) { is_symbol } else { continues_name })]
}

/// The names that start like a `λ`, and stand somewhere as none. `None` if the text cannot have a `λ` at all.
pub(super) fn names_like_lambdas<'t>(text: &'t str, lexed: &Lexed<SyntaxKind>) -> Option<HashSet<&'t str>> {
    let starts =
        lexed.tokens.iter().filter(|token| token.kind == Ident).map(|token| &text[token.range.start().into()..]);
    let (heads, names): (Vec<&str>, Vec<&str>) =
        starts.filter(|rest| rest.starts_with(['\\', 'λ'])).partition(|rest| lambda_head(rest).is_some());
    (!heads.is_empty()).then(|| names.into_iter().map(first_word).collect())
}

/// Decides which of the added words are keywords in this file.
pub(super) fn settle_keywords(text: &str, lexed: &mut Lexed<SyntaxKind>) {
    let kinds: Vec<SyntaxKind> = lexed.tokens.iter().map(|token| token.kind).filter(|kind| !kind.is_trivia()).collect();
    for keyword in ADDED_KEYWORDS {
        let declares = |around: &[SyntaxKind]| {
            around[1] == keyword
                && matches!(
                    (around[0], around[2]),
                    (FunKw | ValKw | RecKw | AndKw | FnKw | OpKw, _)
                        | (_, Equal)
                        | (LeftParen | Comma, RightParen | Comma)
                )
        };
        if kinds.windows(3).any(declares) {
            lexed.tokens.iter_mut().filter(|token| token.kind == keyword).for_each(|token| token.kind = Ident);
        }
    }
    for (throw, to) in throws_to(text, lexed).unwrap_or_default() {
        (lexed.tokens[throw].kind, lexed.tokens[to].kind) = (ThrowKw, ToKw);
    }
}

/// Each `throw` with its `to`, unless some `to` answers none, and so is a name.
fn throws_to(text: &str, lexed: &Lexed<SyntaxKind>) -> Option<Vec<(usize, usize)>> {
    // For each open bracket, the `throw`s directly in it.
    let (mut pairs, mut open, mut previous) = (Vec::new(), vec![Vec::new()], Eof);
    for (at, token) in lexed.tokens.iter().enumerate().filter(|(_, token)| !token.kind.is_trivia()) {
        match (token.kind, &text[token.range]) {
            (Ident, "throw") if !matches!(previous, FunKw | AndKw | ValKw | Bar | OpKw) => open.last_mut()?.push(at),
            (Ident, "to") => pairs.push((open.last_mut()?.pop()?, at)),
            (LeftParen | LeftBracket | LeftBrace, _) => open.push(Vec::new()),
            (RightParen | RightBracket | RightBrace, _) => _ = open.pop(),
            (FunKw | ValKw | AndKw | FnKw | Bar | OfKw | HandleKw | UnlessKw | Comma | Semicolon | OwKw | TryKw, _) => {
                open.last_mut()?.clear();
            }
            (LetccKw, _) if text[token.range.end().into()..].split_whitespace().next() == Some("to") => return None,
            _ => {}
        }
        previous = token.kind;
    }
    Some(pairs)
}

/// Makes names of all the added keywords, and returns those that there were.
pub(super) fn release_added_keywords<'t>(text: &'t str, lexed: &mut Lexed<SyntaxKind>) -> HashSet<&'t str> {
    let keywords = lexed.tokens.iter_mut().filter(|token| ADDED_KEYWORDS.contains(&token.kind));
    keywords.map(|token| (token.kind = Ident, &text[token.range]).1).collect()
}

/// Whether each of the names is declared somewhere.
pub(super) fn binds_all(parse: &Parse<SyntaxKind>, mut names: HashSet<&str>) -> bool {
    for token in parse.tokens() {
        let owner = token.parent_ancestors().nth(1).map(|owner| owner.kind());
        if matches!(owner, Some(NamePat | ConstructorBinding | ExceptionBinding | Clause | StructureBinding)) {
            names.remove(token.text());
        }
    }
    names.is_empty()
}
