//! Splits lambda text into tokens.

use super::SyntaxKind::{self, *};
use super::{literal, notation};
use crate::kind::Kind;
use crate::parser::Lexed;

pub(super) fn lex(text: &str) -> Lexed<SyntaxKind> {
    let mut lexed = split(text, |_| None);
    if let Some(names) = notation::names_like_lambdas(text, &lexed) {
        lexed = split(text, |rest| notation::lambda_head(rest).filter(|_| !names.contains(notation::first_word(rest))));
    }
    notation::settle_keywords(text, &mut lexed);
    lexed
}

/// `lambda_head` gives the length of the `λx : t` that a text starts with, before its dot.
fn split(text: &str, lambda_head: impl Fn(&str) -> Option<usize>) -> Lexed<SyntaxKind> {
    let mut lexed = Lexed::new();
    let (mut rest, mut dot) = (text, 0);
    while let Some(first) = rest.chars().next() {
        let offset = text.len() - rest.len();
        let (kind, length, closed) = match first {
            '(' if rest.starts_with("(*") => {
                let length = comment_length(rest);
                (Comment, length.unwrap_or(rest.len()), length.is_some())
            }
            _ if offset >= dot
                && let Some(length) = lambda_head(rest) =>
            {
                dot = offset + length;
                (LambdaSign, first.len_utf8(), true)
            }
            _ => {
                let (kind, length) = token(first, if offset < dot { &text[offset..dot] } else { rest });
                (kind, length, true)
            }
        };
        let (token, after) = rest.split_at(length);
        lexed.push(kind, length);
        let error = match kind {
            Comment if !closed => Some("expected `*)` to end this comment"),
            Integer if literal::integer(token).is_none() => Some("expected an integer that fits in 64 bits"),
            Word if literal::word(token).is_none() => Some("expected a word that fits in 64 bits"),
            Text => literal::string(token).err(),
            Character => literal::character(token).err(),
            _ => None,
        };
        if let Some(message) = error {
            lexed.error(message);
        }
        rest = after;
    }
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
        '.' if rest.starts_with("...") => (Dots, 3),
        _ if let Some(kind) = notation::sign(first) => (kind, first.len_utf8()),
        _ if first.is_alphabetic() => fixed_or(Ident, name_length(rest)),
        _ if is_symbol(first) => fixed_or(Ident, run(rest, is_symbol)),
        _ => fixed_or(Error, first.len_utf8()),
    }
}

pub(super) fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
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
    for (prefix, radix, kind) in [("0x", 16, Integer), ("0wx", 16, Word), ("0w", 10, Word)] {
        let from = if kind == Word { 0 } else { start };
        let count = text[from..].strip_prefix(prefix).map_or(0, |after| run(after, |next| next.is_digit(radix)));
        if count > 0 {
            return (kind, from + prefix.len() + count);
        }
    }
    let end = digits(start);
    let mut length = end;
    for marker in [".", "e", "E", "e~", "E~"] {
        if text[length..].strip_prefix(marker).is_some_and(starts_with_digit) {
            length = digits(length + marker.len());
        }
    }
    (if length == end { Integer } else { Real }, length)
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

fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

pub(super) fn is_symbol(character: char) -> bool {
    "!%&$#+-/:<=>?@\\~`^|*".contains(character)
}

pub(super) fn continues_name(character: char) -> bool {
    unicode_ident::is_xid_continue(character) || character.is_alphabetic() || character == '\''
}
