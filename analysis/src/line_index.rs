//! Offsets to lines and columns and back, for LF, CRLF and CR.

use std::sync::Arc;

use jumpscope_syntax::{TextRange, TextSize};

/// Characters are counted ahead for every stretch of this many bytes, so a long line costs no more than a short one.
const STRIDE: usize = 128;

/// Both count from 1; the column is in characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug)]
pub struct LineIndex {
    text: Arc<str>,
    starts: Vec<u32>,
    /// The characters before each multiple of [`STRIDE`]. Empty for ASCII.
    characters: Vec<u32>,
}

impl LineIndex {
    pub fn new(text: Arc<str>) -> LineIndex {
        let bytes = text.as_bytes();
        let mut starts = vec![0];
        for at in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            if bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n') {
                starts.push(at as u32 + 1);
            }
        }
        let mut characters = Vec::new();
        if !text.is_ascii() {
            characters.push(0);
            for stretch in bytes.chunks(STRIDE) {
                characters.push(characters[characters.len() - 1] + count_characters(stretch));
            }
        }
        LineIndex { text, starts, characters }
    }

    pub fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// A final line break is followed by an empty line.
    pub fn line_count(&self) -> u32 {
        self.starts.len() as u32
    }

    /// The line of an offset, from 1.
    pub fn line(&self, offset: TextSize) -> u32 {
        self.starts.partition_point(|&start| start <= offset.into()) as u32
    }

    /// An offset past the end stands for the end.
    pub fn line_column(&self, offset: TextSize) -> LineColumn {
        let line = self.line(offset);
        let start = self.starts[line as usize - 1] as usize;
        let offset = usize::from(offset).min(self.text.len());
        LineColumn { line, column: self.characters_before(offset) - self.characters_before(start) + 1 }
    }

    /// A line without its line break.
    pub fn line_range(&self, line: u32) -> Option<TextRange> {
        let start = *self.starts.get(line.checked_sub(1)? as usize)?;
        let end = self.starts.get(line as usize).map_or(self.text.len(), |&next| next as usize);
        let content = self.text[start as usize..end].trim_end_matches(['\n', '\r']);
        Some(TextRange::at(start.into(), TextSize::of(content)))
    }

    /// `None` if there is no such line. A column past the end of its line stands for that end.
    pub fn offset(&self, position: LineColumn) -> Option<TextSize> {
        let line = self.line_range(position.line)?;
        let wanted = self.characters_before(line.start().into()).saturating_add(position.column.saturating_sub(1));
        if self.characters.is_empty() {
            return Some(line.end().min(wanted.into()));
        }
        let stretch = self.characters.partition_point(|&before| before <= wanted) - 1;
        let offset = (stretch * STRIDE..self.text.len())
            .filter(|&at| self.text.is_char_boundary(at))
            .nth((wanted - self.characters[stretch]) as usize);
        Some(offset.map_or(line.end(), |offset| line.end().min((offset as u32).into())))
    }

    fn characters_before(&self, offset: usize) -> u32 {
        if self.characters.is_empty() {
            return offset as u32;
        }
        self.characters[offset / STRIDE] + count_characters(&self.text.as_bytes()[offset - offset % STRIDE..offset])
    }
}

fn count_characters(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_counting_from_the_start() {
        for text in ["", "a\nb\r\nc\rd\n", &format!("{}\r\n{}x\r", "é😀a".repeat(90), "名".repeat(200))] {
            let index = LineIndex::new(text.into());
            let mut expected = LineColumn { line: 1, column: 1 };
            for (at, character) in text.char_indices().chain([(text.len(), ' ')]) {
                let offset = TextSize::new(at as u32);
                assert_eq!(index.line_column(offset), expected);
                if !(character == '\n' && text[..at].ends_with('\r')) {
                    assert_eq!(index.offset(expected), Some(offset));
                }
                expected = match character {
                    '\n' | '\r' if !text[at..].starts_with("\r\n") => LineColumn { line: expected.line + 1, column: 1 },
                    _ => LineColumn { column: expected.column + 1, ..expected },
                };
            }
        }
    }

    #[test]
    fn positions_outside_the_text() {
        for text in ["ab\ncd", "aé\ncd"] {
            let index = LineIndex::new(text.into());
            let end = index.line_range(1).unwrap().end();
            assert_eq!(index.offset(LineColumn { line: 1, column: u32::MAX }), Some(end));
            assert_eq!(index.offset(LineColumn { line: 0, column: 1 }), None);
            assert_eq!(index.offset(LineColumn { line: 3, column: 1 }), None);
            assert_eq!(index.line_column(99.into()), LineColumn { line: 2, column: 3 });
        }
    }
}
