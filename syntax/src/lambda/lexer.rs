//! Splits lambda text into tokens.

use super::SyntaxKind::{self, *};
use super::literal;
use crate::kind::Kind;
use crate::parser::Lexed;

/// Standard ML does not reserve these, so they are names in a file that declares them.
const ADDED_KEYWORDS: [SyntaxKind; 5] = [TryKw, UnlessKw, FinallyKw, LetccKw, OwKw];

pub(super) fn lex(text: &str) -> Lexed<SyntaxKind> {
    let mut lexed = Lexed::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let (kind, length, closed) = match first {
            '(' if rest.starts_with("(*") => {
                let length = comment_length(rest);
                (Comment, length.unwrap_or(rest.len()), length.is_some())
            }
            _ => {
                let (kind, length) = token(first, rest);
                (kind, length, true)
            }
        };
        let (token, after) = rest.split_at(length);
        lexed.push(kind, length);
        let error = match kind {
            Comment if !closed => Some("expected `*)` to end this comment"),
            Integer if literal::integer(token).is_none() => Some("expected an integer that fits in 64 bits"),
            Text => literal::string(token).err(),
            Character => literal::character(token).err(),
            _ => None,
        };
        if let Some(message) = error {
            lexed.error(message);
        }
        rest = after;
    }
    release_declared_keywords(&mut lexed);
    lexed
}

fn token(first: char, rest: &str) -> (SyntaxKind, usize) {
    let fixed_or = |other, length: usize| (SyntaxKind::from_text(&rest[..length]).unwrap_or(other), length);
    match first {
        _ if is_space(first) => (Whitespace, run(rest, is_space)),
        '"' => (Text, literal::string_length(rest)),
        '#' if rest.starts_with("#\"") => (Character, 1 + literal::string_length(&rest[1..])),
        '0'..='9' => number(rest),
        '~' if starts_with_digit(&rest[1..]) => number(rest),
        '\'' => (TypeVariable, run(rest, continues_name)),
        _ if first.is_alphabetic() => fixed_or(Ident, name_length(rest)),
        _ if is_symbol(first) => fixed_or(Ident, run(rest, is_symbol)),
        _ => fixed_or(Error, first.len_utf8()),
    }
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|next| !belongs(next)).unwrap_or(text.len())
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit())
}

/// Comments nest.
fn comment_length(text: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 2, 1_usize);
    while depth > 0 {
        (at, depth) = match bytes.get(at..at + 2)? {
            b"(*" => (at + 2, depth + 1),
            b"*)" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

fn number(text: &str) -> (SyntaxKind, usize) {
    let digits = |from: usize| from + run(&text[from..], |next| next.is_ascii_digit());
    let start = usize::from(text.starts_with('~'));
    let hex = text[start..].strip_prefix("0x").map_or(0, |after| run(after, |next| next.is_ascii_hexdigit()));
    if hex > 0 {
        return (Integer, start + 2 + hex);
    }
    let end = digits(start);
    let mut length = end;
    for marker in [".", "w", "e", "E", "e~", "E~"] {
        if text[length..].strip_prefix(marker).is_some_and(starts_with_digit) {
            length = digits(length + marker.len());
        }
    }
    (if length == end { Integer } else { OtherNumber }, length)
}

fn name_length(text: &str) -> usize {
    let mut length = run(text, continues_name);
    while let Some(after) = text[length..].strip_prefix('.') {
        match after.chars().next() {
            Some(first) if first.is_alphabetic() => length += 1 + run(after, continues_name),
            Some(first) if is_symbol(first) => return length + 1 + run(after, is_symbol),
            _ => break,
        }
    }
    length
}

fn release_declared_keywords(lexed: &mut Lexed<SyntaxKind>) {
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
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

fn is_symbol(character: char) -> bool {
    "!%&$#+-/:<=>?@\\~`^|*".contains(character)
}

fn continues_name(character: char) -> bool {
    unicode_ident::is_xid_continue(character) || character.is_alphabetic() || character == '\''
}
