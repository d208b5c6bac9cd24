//! Splits block text into tokens.

use super::SyntaxKind::{self, *};
use crate::kind::Kind;
use crate::parser::Lexed;

pub(super) fn lex(text: &str) -> Lexed<SyntaxKind> {
    let mut lexed = Lexed::new();
    let mut rest = text;
    // In the dialect header a word may hold hyphens, for `sealed-loops`.
    let mut in_header = false;
    let mut at_start = true;
    while let Some(first) = rest.chars().next() {
        let run = |belongs: &dyn Fn(char) -> bool| rest.find(|next| !belongs(next)).unwrap_or(rest.len());
        let fixed = |length| Some((SyntaxKind::from_text(rest.get(..length)?)?, length));
        let (kind, length) = match first {
            _ if is_space(first) => (Whitespace, run(&is_space)),
            '/' if rest.starts_with("//") => (Comment, run(&|next| next != '\n' && next != '\r')),
            '{' => (Comment, rest.find('}').map_or(rest.len(), |end| end + 1)),
            '0'..='9' => {
                let length = run(&continues_name);
                (if rest.bytes().take(length).all(|byte| byte.is_ascii_digit()) { Integer } else { Error }, length)
            }
            _ if first.is_alphabetic() || first == '_' => {
                let length = run(&|next| continues_name(next) || in_header && next == '-');
                fixed(length).unwrap_or((Ident, length))
            }
            _ => fixed(2).or_else(|| fixed(1)).unwrap_or((Error, first.len_utf8())),
        };
        let (token, after) = rest.split_at(length);
        lexed.push(kind, length);
        if first == '{' && !token.ends_with('}') {
            lexed.error("expected `}` to end this comment");
        }
        if !kind.is_trivia() {
            in_header = if at_start { token == "dialect" } else { in_header && matches!(kind, Ident | Comma) };
            at_start = false;
        }
        rest = after;
    }
    lexed
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

fn continues_name(character: char) -> bool {
    unicode_ident::is_xid_continue(character) || character.is_alphabetic()
}
