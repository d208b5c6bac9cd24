//! The lines that can be folded away.

use std::cmp::Reverse;

use jumpscope_syntax::TextRange;

use super::TokenKind;
use crate::source::FileId;
use crate::workspace::Workspace;

/// Lines count from 1. The first stays visible.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub is_comment: bool,
}

impl Workspace {
    /// In order. At most one starts on a line, and two that share a line are nested.
    pub fn folds(&self, file: FileId) -> Vec<Fold> {
        let Some(table) = self.table(file) else { return Vec::new() };
        let lines = self.line_index(file);
        let fold = |range: TextRange, is_comment| Fold {
            first_line: lines.line(range.start()),
            last_line: lines.line(range.end()),
            is_comment,
        };
        let mut folds: Vec<Fold> = Vec::new();
        for &(comment, _) in table.tokens.iter().filter(|(_, kind)| *kind == TokenKind::Comment) {
            let before = table.text[..comment.start().into()].trim_end_matches([' ', '\t']);
            if before.is_empty() || before.ends_with(['\n', '\r']) {
                let next = fold(comment, true);
                match folds.last_mut().filter(|run| run.last_line + 1 == next.first_line) {
                    Some(run) => run.last_line = next.last_line,
                    None => folds.push(next),
                }
            }
        }
        folds.extend(table.folds.iter().map(|&range| fold(range, false)));
        folds.retain(|fold| fold.first_line < fold.last_line);
        folds.sort_by_key(|fold| (fold.first_line, Reverse(fold.last_line)));
        folds.dedup_by_key(|fold| fold.first_line);
        untangle(&mut folds);
        folds.retain(|fold| fold.first_line < fold.last_line);
        folds
    }
}

/// A fold that ends on the line where a later one starts gives that line up.
fn untangle(folds: &mut [Fold]) {
    let mut open: Vec<usize> = Vec::new();
    for index in 0..folds.len() {
        let next = folds[index];
        while let Some(earlier) = open.pop_if(|earlier| folds[*earlier].last_line < next.last_line) {
            folds[earlier].last_line = folds[earlier].last_line.min(next.first_line - 1);
        }
        open.push(index);
    }
}
