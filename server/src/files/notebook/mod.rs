//! A Jupyter notebook as one Python text: its code cells in order, each under a line `# %% cell 3`.
//!
//! Those lines are all that is needed to find the way back from a place in the text to its cell.

mod magics;

use std::path::Path;

use jumpscope_analysis::{Code, Diagnostic, FileId, LineColumn, Span, TextRange, TextSize, Workspace};
use serde::Deserialize;
use serde_json::Value;

pub(crate) use self::magics::{is_masked, mask};
use crate::problem::Problem;

const HEADING: &str = "# %% cell ";
/// Stands before the heading of a cell that is indented as a whole, which IPython allows.
const INDENTED: &str = "if True:  ";

pub(crate) fn is_notebook(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ipynb"))
}

#[derive(Deserialize)]
struct Notebook {
    cells: Vec<StoredCell>,
    #[serde(default)]
    metadata: Value,
}

#[derive(Deserialize)]
struct StoredCell {
    cell_type: String,
    #[serde(default)]
    metadata: Value,
    source: Option<Source>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a cell's source is neither a string nor a list of strings")]
enum Source {
    Whole(String),
    Lines(Vec<String>),
}

/// The Python in a notebook's file. One in another language has none, and neither has an empty file.
pub(crate) fn python_in(json: &str) -> Result<String, Problem> {
    if json.trim().is_empty() {
        return Ok(String::new());
    }
    let Notebook { cells, metadata } =
        serde_json::from_str(json).map_err(|error| Problem::in_json("is no Jupyter notebook of format 4", &error))?;
    let is_python =
        |language: &Value| language.as_str().is_none_or(|name| name.to_ascii_lowercase().contains("python"));
    let has_python = is_python(&metadata["kernelspec"]["language"]) && is_python(&metadata["language_info"]["name"]);
    Ok(join(cells.into_iter().map(|cell| {
        let is_ours = has_python && cell.cell_type == "code" && is_python(&cell.metadata["vscode"]["languageId"]);
        cell.source.filter(|_| is_ours).map(|source| match source {
            Source::Whole(text) => text,
            Source::Lines(lines) => lines.concat(),
        })
    })))
}

/// Cells are numbered from 1. Those that hold no Python are `None`, and count too.
pub(crate) fn join(cells: impl Iterator<Item = Option<String>>) -> String {
    let mut text = String::new();
    for (number, source) in (1..).zip(cells).filter_map(|(number, source)| Some((number, source?))) {
        let source = mask(&source).replace(HEADING, "# %% Cell ");
        let first = source.lines().find(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'));
        let lead = if first.is_some_and(|line| line.starts_with([' ', '\t'])) { INDENTED } else { "" };
        text += &format!("{lead}{HEADING}{number}\n{source}\n");
    }
    text
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) number: u32,
    /// Its source within the text, without the line break that was added to it.
    pub(crate) range: TextRange,
}

/// Empty unless the file is a notebook.
pub(crate) fn cells(workspace: &Workspace, file: FileId) -> Vec<Cell> {
    let file = workspace.file(file);
    let text = if is_notebook(&file.path) { &*file.text } else { "" };
    let size = |offset: usize| TextSize::new(offset as u32);
    let heading = |(at, _): (usize, &str)| {
        let (number, _) = text[at + HEADING.len()..].split_once('\n')?;
        let start = text[..at].strip_suffix(INDENTED).map_or(at, str::len);
        Some((start, number.parse().ok()?, at + HEADING.len() + number.len() + 1))
    };
    let headings: Vec<(usize, u32, usize)> = text.match_indices(HEADING).filter_map(heading).collect();
    let ends = headings.iter().skip(1).map(|&(next, ..)| next).chain([text.len()]);
    let cell = |(&(_, number, start), end): (_, usize)| Cell {
        number,
        range: TextRange::new(size(start), size(end.saturating_sub(1).max(start))),
    };
    headings.iter().zip(ends).map(cell).collect()
}

/// The cell that holds an offset. A heading belongs to the cell under it.
pub(crate) fn cell_at(cells: &[Cell], offset: TextSize) -> Option<Cell> {
    cells.iter().find(|cell| offset <= cell.range.end()).or(cells.last()).copied()
}

/// The number of the cell, in a notebook, and the place within that cell or else within the file.
pub(crate) fn locate(workspace: &Workspace, file: FileId, offset: TextSize) -> (Option<u32>, LineColumn) {
    let lines = workspace.line_index(file);
    let Some(Cell { number, range }) = cell_at(&cells(workspace, file), offset) else {
        return (None, lines.line_column(offset));
    };
    let place = lines.line_column(offset.clamp(range.start(), range.end()));
    (Some(number), LineColumn { line: place.line + 1 - lines.line(range.start()), ..place })
}

/// The line of the whole text that a cell's line is.
pub(crate) fn line_in_text(workspace: &Workspace, file: FileId, cell: u32, line: u32) -> Option<u32> {
    let (lines, cell) = (workspace.line_index(file), cells(workspace, file).into_iter().find(|it| it.number == cell)?);
    (lines.line(cell.range.start()) - 1).checked_add(line).filter(|&line| line <= lines.line(cell.range.end()))
}

/// Cuts a diagnostic down to its cell, and says whether it holds. A cell can be run though the one before it failed.
pub(crate) fn confine(workspace: &Workspace, file: FileId, diagnostic: &mut Diagnostic) -> bool {
    let Some(Cell { range, .. }) = cell_at(&cells(workspace, file), diagnostic.range.start()) else { return true };
    let within = |offset: TextSize| offset.clamp(range.start(), range.end());
    let is_here = |span: Span| span.file == file && range.contains_inclusive(span.range.start());
    let holds = diagnostic.code != Code::UnreachableCode || diagnostic.related.iter().all(|it| is_here(it.span));
    diagnostic.range = TextRange::new(within(diagnostic.range.start()), within(diagnostic.range.end()));
    holds
}
