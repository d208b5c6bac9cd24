//! `jumpscope classify`: the verdict on every construct.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::builder::styling::{AnsiColor, Style};
use jumpscope_analysis::{
    Classification, ClassifyOptions, Construct, ConstructKind, EscapeKind, FileId, Span, Verdict, Workspace,
};
use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};

use super::console::{Console, Outcome, Status};
use super::json::{self, Locator};
use super::progress::Progress;
use super::project::{ProjectFlags, Selection};
use crate::files::{self, paths};
use crate::render::{escape_title, position, printable};

const EXAMPLES: &str = "\
Examples:
  jumpscope classify loop.esc
  jumpscope classify src --kind function
  jumpscope classify src --kind function --format json --brief";

/// Files are classified and printed in batches of about this many bytes of source, so that the whole output, which can
/// be hundreds of times as long, is never in memory.
const BATCH_BYTES: usize = 256 << 10;
const PIECE_BYTES: usize = 64 << 10;

/// Give the verdict on every construct: abortion-free or potentially aborted
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Files and folders, or - for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// How to print the verdicts
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Only constructs of this kind
    #[arg(long, value_parser = super::one_of(ConstructKind::ALL, ConstructKind::name))]
    kind: Option<ConstructKind>,
    /// In JSON, one entry for each class, without calls or landing places: far quicker and shorter
    #[arg(long)]
    brief: bool,
    #[command(flatten)]
    project: ProjectFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let mut project = Selection::new(&arguments.paths, arguments.project).load();
    let (workspace, colour, is_json) = (project.workspace, console.colour, arguments.format == Format::Json);
    // Should this fail, the file at fault is named below.
    let _ = project.analyse(console, |_, progress| workspace.index(progress));
    project.warn_of_syntax_errors(console);
    let render = |file| {
        let classification = match is_json && !arguments.brief {
            true => workspace.classify(file, ClassifyOptions { kind: arguments.kind, landings: true }),
            false => workspace.classify_briefly(file, arguments.kind),
        };
        let mut out = Pieces::default();
        match arguments.format {
            Format::Text => write_text(workspace, file, &classification, colour, &mut out),
            Format::Json => write_json(workspace, file, classification, &mut out),
        }
        .map(|()| out)
    };
    if is_json {
        write!(console, "{{\"version\":{},\"files\":[", json::VERSION)?;
    }
    let mut separator = if is_json { "\n" } else { "" };
    // On a terminal, the output itself shows progress.
    let (progress, mut done) = (Progress::start(!io::stdout().is_terminal()), 0);
    while done < project.files.len() {
        progress.count("Classifying", done, project.files.len());
        let batch = first_batch(workspace, &project.files[done..]);
        done += batch.len();
        for rendered in project.each(batch, console, render).into_iter().flatten() {
            let Pieces(pieces) = rendered?;
            if !pieces.is_empty() {
                console.write_all(separator.as_bytes())?;
                separator = if is_json { ",\n" } else { "\n" };
            }
            for piece in pieces {
                if is_json { console.json().write_all(&piece) } else { console.write_all(&piece) }?;
            }
        }
    }
    if is_json {
        writeln!(console, "]}}")?;
    }
    Ok(Status::Clean)
}

fn first_batch<'a>(workspace: &Workspace, files: &'a [FileId]) -> &'a [FileId] {
    let mut bytes = 0;
    let fitting = files.iter().take_while(|&&file| {
        bytes += workspace.file(file).text.len();
        bytes <= BATCH_BYTES
    });
    &files[..fitting.count().max(rayon::current_num_threads()).min(files.len())]
}

#[derive(Serialize)]
struct File<'a> {
    path: String,
    language: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    dialect: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    least_dialect: Option<&'a str>,
    constructs: Constructs<'a>,
}

/// Each is freed as soon as it is written.
struct Constructs<'a>(Locator<'a>, FileId, Cell<Vec<Construct>>);

impl Serialize for Constructs<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(None)?;
        self.2.take().into_iter().try_for_each(|it| list.serialize_element(&self.0.construct(self.1, &it)))?;
        list.end()
    }
}

/// What is to be printed of a file. That can be hundreds of megabytes, which one growing buffer would hold twice.
#[derive(Default)]
struct Pieces(Vec<Vec<u8>>);

impl Write for Pieces {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self.0.last_mut().filter(|last| last.len() + bytes.len() <= PIECE_BYTES) {
            Some(last) => last.extend_from_slice(bytes),
            None => {
                let mut piece = Vec::with_capacity(if self.0.is_empty() { 0 } else { PIECE_BYTES });
                piece.extend_from_slice(bytes);
                self.0.push(piece);
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn write_json(workspace: &Workspace, file: FileId, classification: Classification, out: &mut Pieces) -> io::Result<()> {
    let (source, locator) = (workspace.file(file), Locator::new(workspace));
    let file = File {
        path: paths::display(&source.path),
        language: files::language_name(source.language),
        dialect: classification.dialect.as_deref(),
        least_dialect: classification.least_dialect.as_deref(),
        constructs: Constructs(locator, file, classification.constructs.into()),
    };
    Ok(serde_json::to_writer(out, &file)?)
}

/// A table, with each construct indented under the ones around it.
fn write_text(
    workspace: &Workspace,
    file: FileId,
    classification: &Classification,
    colour: bool,
    out: &mut Pieces,
) -> io::Result<()> {
    const MAX_INDENT: usize = 12;
    const MAX_WIDTH: usize = 48;
    if classification.constructs.is_empty() {
        return Ok(());
    }
    let paint = |style: Style| if colour { style } else { Style::new() };
    let bold = paint(Style::new().bold());
    write!(out, "{bold}{}{bold:#}", printable(&paths::display_first(&workspace.file(file).path)))?;
    if let (Some(dialect), Some(least)) = (&classification.dialect, &classification.least_dialect) {
        write!(out, " (dialect {dialect}; needs {least})")?;
    }
    writeln!(out)?;
    let mut around: Vec<&Construct> = Vec::new();
    let rows = classification.constructs.iter().map(|construct| {
        while around.pop_if(|outer| !outer.range.contains_range(construct.range)).is_some() {}
        let indent = "  ".repeat(around.len().min(MAX_INDENT));
        around.push(construct);
        let label = format!("{indent}{} {}", construct.kind, printable(construct.name.as_deref().unwrap_or_default()));
        (position(workspace, Span { file, range: construct.anchor }), label.trim_end().to_owned(), construct)
    });
    let rows: Vec<_> = rows.collect();
    let place_width = rows.iter().map(|(place, ..)| place.len()).max().unwrap_or(0);
    let label_width = rows.iter().map(|(_, label, _)| label.chars().count()).max().unwrap_or(0).min(MAX_WIDTH);
    for (place, label, construct) in rows {
        let style = paint(
            if construct.verdict == Verdict::AbortionFree { AnsiColor::Green } else { AnsiColor::Yellow }.on_default(),
        );
        let ending = if construct.completes { "" } else { " (never completes)" };
        let (verdict, escapes) = (construct.verdict, escape_list(construct));
        writeln!(
            out,
            "  {place:place_width$}  {label:label_width$}  {style}{verdict}{style:#}{}{ending}",
            printable(&escapes)
        )?;
    }
    Ok(())
}

fn escape_list(construct: &Construct) -> String {
    const ROOM: usize = 6;
    let (unknown, mut known): (Vec<_>, Vec<_>) =
        construct.escapes.iter().partition(|it| it.kind == EscapeKind::Unknown);
    let incidental = known.extract_if(.., |escape| escape.incidental).count();
    // `raise A, B` says as much as `raise A, raise B`.
    let title = |index: usize| match known[..index].last() {
        Some(before) if before.kind == known[index].kind => known[index].name.clone(),
        _ => escape_title(known[index]),
    };
    let mut names: Vec<String> = (0..known.len().min(ROOM)).map(title).collect();
    names.extend((known.len() > ROOM).then(|| format!("{} more", known.len() - ROOM)));
    names
        .extend(unknown.iter().map(|it| if it.incidental { "unknown inside libraries" } else { "unknown" }.to_owned()));
    names.extend((incidental > 0).then(|| format!("{incidental} incidental")));
    if names.is_empty() { String::new() } else { format!(": {}", names.join(", ")) }
}
