//! Completion of the names in scope, and of keywords.
//!
//! Half-typed text has a gap at the cursor, and its scopes end before it. So a word is put there first.

use std::cmp::Reverse;

use jumpscope_syntax::{Parse, TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::NameKind;
use super::table::{Declaration, Grammar, Table};
use crate::source::FileId;
use crate::workspace::Workspace;

const PLACEHOLDER: &str = "jumpscopeCursor";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NameCompletion {
    /// The text that replaces `range`.
    pub label: String,
    /// The word that is being typed.
    pub range: TextRange,
    /// `None` for a keyword.
    pub kind: Option<NameKind>,
    /// Its type or parameters.
    pub detail: Option<String>,
}

/// What may be typed at a place.
pub(crate) struct Expected {
    pub(crate) names: &'static [NameKind],
    /// With blanks between them.
    pub(crate) keywords: &'static str,
    /// Whether the choice is so small that it is worth showing before a letter is typed.
    pub(crate) is_short: bool,
}

impl Workspace {
    /// The user's names, the nearest first, then keywords, then the built-in names. If `is_unasked`, because a blank
    /// was typed, there are some only where few are possible.
    pub fn name_completions(&self, file: FileId, offset: TextSize, is_unasked: bool) -> Vec<NameCompletion> {
        let source = self.file(file);
        let Some((before, after)) = source.text.split_at_checked(offset.into()) else { return Vec::new() };
        let text = || [before, PLACEHOLDER, after].concat();
        let support = source.language.support();
        let place = support.expected_at(&text(), offset);
        let Some((word, expected)) = place.filter(|(_, expected)| expected.is_short || !is_unasked) else {
            return Vec::new();
        };
        let Some(table) = support.table(self, file, text().into()) else { return Vec::new() };
        let range = TextRange::new(word.start(), word.end() - TextSize::of(PLACEHOLDER));
        let completion = |label: &str, kind, detail| NameCompletion { label: label.to_owned(), range, kind, detail };
        let name = |it: &Declaration| completion(&it.name, Some(it.kind), it.detail.clone());
        let keywords = expected.keywords.split_whitespace().map(|keyword| completion(keyword, None, None));
        let offered = visible(&table, word).into_iter().filter(|it| expected.names.contains(&it.kind));
        let (own, mut built_in): (Vec<_>, Vec<_>) = offered.partition(|it| it.written.is_some());
        built_in.sort_by_key(|it| (it.name.contains('.'), &it.name));
        own.into_iter().map(name).chain(keywords).chain(built_in.into_iter().map(name)).collect()
    }
}

/// The word that starts or goes on at `offset`. There is none in a comment, a string or a number.
pub(crate) fn expected_at<K: Grammar>(parse: &Parse<K>, offset: TextSize) -> Option<(TextRange, Expected)> {
    let mut previous = None;
    for token in parse.tokens() {
        if token.text_range().contains(offset) {
            let is_word = token.kind() == K::NAME && token.text().contains(PLACEHOLDER) && !parse.exceeds_limit();
            return is_word.then(|| (token.text_range(), K::expected(&token, previous.as_ref())));
        } else if !token.kind().is_trivia() {
            previous = Some(token);
        }
    }
    None
}

/// The innermost first, without operators.
fn visible(table: &Table, word: TextRange) -> Vec<&Declaration> {
    let mut in_scope: Vec<_> = table.declarations.iter().rev().filter(|it| it.scope.contains_range(word)).collect();
    in_scope.sort_by_key(|it| Reverse(it.scope.start()));
    let wall = table.walls.iter().filter(|wall| wall.contains_range(word)).map(|wall| wall.start()).max();
    let is_walled_off = |it: &Declaration| {
        matches!(it.kind, NameKind::Variable | NameKind::Parameter) && wall.is_some_and(|wall| it.scope.start() <= wall)
    };
    let is_word = |name: &str| name.ends_with(|last: char| last.is_alphanumeric() || "_'".contains(last));
    let mut seen = FxHashSet::default();
    in_scope.retain(|&it| seen.insert((&it.name, it.kind == NameKind::Type, it.kind == NameKind::Module)));
    in_scope.retain(|it| !is_walled_off(it) && is_word(&it.name) && !it.name.contains(PLACEHOLDER));
    in_scope
}
