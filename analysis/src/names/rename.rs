//! Renaming. The new text is resolved again, and refused unless every name in it means what it meant before.

use jumpscope_syntax::{Parse, TextRange, TextSize};

use super::table::{Grammar, Table};
use crate::diagnostic::Code;
use crate::ide::Edit;
use crate::line_index::LineIndex;
use crate::source::FileId;
use crate::workspace::Workspace;

impl Workspace {
    /// The name at `offset`, if there is one of block or lambda. An error says why it cannot be renamed.
    pub fn prepare_rename(&self, file: FileId, offset: TextSize) -> Result<Option<TextRange>, String> {
        let Some(table) = self.table(file) else { return Ok(None) };
        Ok(renamable(&table, &self.line_index(file), offset)?.map(|(word, _)| word))
    }

    /// The edits in order; none if there is no name. An error says what the new name would break.
    pub fn rename(&self, file: FileId, offset: TextSize, name: &str) -> Result<Vec<Edit>, String> {
        let Some(old) = self.table(file) else { return Ok(Vec::new()) };
        let (lines, name) = (self.line_index(file), name.trim());
        let Some((_, index)) = renamable(&old, &lines, offset)? else { return Ok(Vec::new()) };
        if !old.language.support().is_name(name) {
            return Err(format!("`{}` is not a name.", name.escape_debug()));
        }
        let edits: Vec<Edit> = old.occurrences_of(index).map(|range| Edit { range, text: name.to_owned() }).collect();
        let new = old.language.support().table(self, file, Edit::apply_all(&old.text, &edits).into());
        match new.and_then(|new| conflict(&old, &new, name)) {
            Some(conflict) => Err(format!("`{}` cannot become `{name}`: {conflict}.", old.declarations[index].name)),
            None => Ok(edits),
        }
    }
}

fn renamable(table: &Table, lines: &LineIndex, offset: TextSize) -> Result<Option<(TextRange, usize)>, String> {
    // Text that could not be read may use the name.
    if let Some(error) = table.errors.iter().find(|it| matches!(it.code, Code::SyntaxError | Code::LimitExceeded)) {
        return Err(format!("Fix line {} before renaming: {}.", lines.line(error.range.start()), error.message));
    }
    let Some((word, index)) = table.occurrence_at(offset) else { return Ok(None) };
    match &table.declarations[index] {
        built_in if built_in.written.is_none() => Err(format!("`{}` is built in.", built_in.name)),
        _ => Ok(Some((word, index))),
    }
}

pub(crate) fn is_one_name<K: Grammar>(parse: &Parse<K>) -> bool {
    parse.tokens().map(|token| token.kind()).eq([K::NAME])
}

/// How the new text differs in meaning. Both texts have the same lines.
fn conflict(old: &Table, new: &Table, name: &str) -> Option<String> {
    if old.shape != new.shape {
        return Some("the text around it would be read differently".to_owned());
    }
    let lines = LineIndex::new(new.text.clone());
    let line = |range: TextRange| lines.line(range.start());
    let (before, after) = (meanings(old), meanings(new));
    if let Some(changed) = before.iter().zip(&after).position(|(before, after)| before != after) {
        let word = new.words[changed];
        let meaning = match new.declaration_of(word) {
            None => "have no meaning".to_owned(),
            Some(declaration) => match declaration.written {
                Some(written) if written.name == word => "declare a new name".to_owned(),
                Some(written) => format!("mean the one declared on line {}", line(written.name)),
                None => format!("mean the built-in `{name}`"),
            },
        };
        return Some(format!("`{}` on line {} would then {meaning}", &new.text[word], line(word)));
    }
    let count = |table: &Table, code| table.errors.iter().filter(|error| error.code == code).count();
    let mut codes = Code::ALL.iter().filter(|&&code| count(new, code) > count(old, code));
    let error = codes.find_map(|&code| new.errors.iter().rfind(|error| error.code == code))?;
    Some(format!("on line {}, {}", line(error.range), error.message))
}

/// What a word stands for, in terms that renaming does not change.
#[derive(PartialEq)]
enum Meaning<'t> {
    Undeclared,
    BuiltIn(&'t str),
    /// By the word with this number.
    Declared(usize),
}

fn meanings(table: &Table) -> Vec<Meaning<'_>> {
    let meaning = |&word: &TextRange| {
        let declaration = table.declaration_of(word)?;
        Some(declaration.written.map_or(Meaning::BuiltIn(&declaration.name), |written| {
            Meaning::Declared(table.words.partition_point(|word| word.start() < written.name.start()))
        }))
    };
    table.words.iter().map(|word| meaning(word).unwrap_or(Meaning::Undeclared)).collect()
}
