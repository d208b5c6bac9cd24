//! Lines and indentation, for edits that keep a file's layout.

use std::ops::Index;
use std::sync::Arc;

use jumpscope_syntax::{TextRange, TextSize};

use crate::line_index::LineIndex;

pub(crate) struct Text(pub(crate) Arc<LineIndex>);

impl Index<TextRange> for Text {
    type Output = str;

    fn index(&self, range: TextRange) -> &str {
        &self.0.text()[range]
    }
}

impl Text {
    pub(crate) fn end(&self) -> TextSize {
        TextSize::of(&**self.0.text())
    }

    /// The line around an offset, without its line break.
    pub(crate) fn line(&self, offset: TextSize) -> TextRange {
        self.0.line_range(self.0.line(offset)).unwrap_or_default()
    }

    /// The start of the line after an offset's, or the end of the text.
    pub(crate) fn next_line(&self, offset: TextSize) -> TextSize {
        self.0.line_range(self.0.line(offset) + 1).map_or(self.end(), TextRange::start)
    }

    /// The space that the line around an offset starts with.
    pub(crate) fn indentation(&self, offset: TextSize) -> &str {
        let line = &self[self.line(offset)];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    pub(crate) fn starts_line(&self, offset: TextSize) -> bool {
        self.line(offset).start() + TextSize::of(self.indentation(offset)) == offset
    }

    /// The file's first line break.
    pub(crate) fn newline(&self) -> &str {
        let first = TextRange::new(self.line(0.into()).end(), self.next_line(0.into()));
        if first.is_empty() { "\n" } else { &self[first] }
    }

    /// The lines of a range, with `from` at the start of each but the first replaced by `to`. Lines that start where
    /// `is_literal` holds stay as they are.
    pub(crate) fn reindented(
        &self,
        range: TextRange,
        from: &str,
        to: &str,
        is_literal: impl Fn(TextSize) -> bool,
    ) -> String {
        let (mut result, mut start) = (String::new(), range.start());
        while start < range.end() {
            let end = self.next_line(start).min(range.end());
            let line = &self[TextRange::new(start, end)];
            let is_blank = line.trim().is_empty() && end < range.end();
            match line.strip_prefix(from).filter(|_| start != range.start() && !is_blank && !is_literal(start)) {
                Some(rest) => result.extend([to, rest]),
                None => result.push_str(line),
            }
            start = end;
        }
        result
    }
}
