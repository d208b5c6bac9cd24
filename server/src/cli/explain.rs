//! `jumpscope explain`: the hover on the command line, with witnesses.

use std::io::Write;
use std::path::{Path, PathBuf};

use jumpscope_analysis::{Detail, Explanation, LineColumn, Query, Workspace};
use serde::Serialize;

use super::console::{Console, Outcome, Status};
use super::input;
use super::json::{self, Locator};
use super::project::{Project, ProjectFlags, Selection};
use crate::environment;
use crate::files::paths::is_vast;
use crate::files::{self, notebook, paths};
use crate::problem::Problem;
use crate::render::explanation::describe;
use crate::render::{counted, map, prose};

const EXAMPLES: &str = "\
Examples:
  jumpscope explain shop/cart.py:12
  jumpscope explain loop.esc:4:9
  jumpscope explain shop.cart.Cart.add --all
  jumpscope explain shop/cart.py:12 --format svg > map.svg";

/// Say what can leave one construct, by which calls, and where it lands
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// FILE:LINE, FILE:LINE:COLUMN, or the DOTTED.NAME of a Python function, class or module
    #[arg(value_parser = parse_target, allow_hyphen_values = true)]
    target: Target,
    /// How to print the answer
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// List the incidental escapes too, every origin, and the place of each call on the way
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    project: ProjectFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// The escape map
    Svg,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Target {
    Place { file: PathBuf, cell: Option<u32>, line: u32, column: Option<u32> },
    Name(String),
}

fn parse_target(text: &str) -> Result<Target, String> {
    fn split_number(text: &str) -> Option<(&str, u32)> {
        text.rsplit_once(':').and_then(|(rest, number)| Some((rest, number.parse().ok()?)))
    }
    let Some((rest, last)) = split_number(text.strip_suffix(':').unwrap_or(text)) else {
        let is_name = text
            .split('.')
            .all(|part| !part.is_empty() && !part.contains(|c: char| c.is_ascii_punctuation() && c != '_'));
        return match files::language_of_named(text.as_ref()) {
            Some(_) if !is_name || Path::new(text).exists() => Err(format!("name a line too, as in {text}:1")),
            _ if is_name => Ok(Target::Name(text.to_owned())),
            _ => Err("expected FILE:LINE, FILE:LINE:COLUMN or a dotted name".into()),
        };
    };
    let (file, line, column) = split_number(rest).map_or((rest, last, None), |(file, line)| (file, line, Some(last)));
    if line == 0 || column == Some(0) {
        return Err("lines and columns count from 1".into());
    }
    let in_cell = file.rsplit_once(":cell").and_then(|(file, cell)| Some((file, Some(cell.trim().parse().ok()?))));
    let (file, cell) = in_cell.unwrap_or((file, None));
    if notebook::is_notebook(file.as_ref()) != cell.is_some() {
        return Err("a place in a notebook, and only there, is given as in 'NAME.ipynb:cell 3:1'".into());
    }
    Ok(Target::Place { file: file.into(), cell, line, column })
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let named = match &arguments.target {
        Target::Place { file, .. } if file.is_dir() => return Err(Problem::error("is a folder").in_file(file).into()),
        Target::Place { file, .. } => vec![file.clone()],
        Target::Name(_) => Vec::new(),
    };
    let mut selection = Selection::new(&named, arguments.project);
    if selection.may_hold_python() {
        for folder in surroundings(&selection) {
            selection.add_context(&folder);
        }
    }
    let mut project = selection.load();
    if project.files.len() < named.len() {
        // The file could not be read, which this reports.
        return Ok(project.analyse(console, |_, _| Status::Trouble).map_err(Problem::error)?);
    }
    let detail = match arguments.format {
        Format::Text if arguments.all => Detail::All,
        Format::Text | Format::Svg => Detail::Shown,
        Format::Json => Detail::All,
    };
    let explanation = project.analyse(console, |project, _| explain(project, &arguments.target, detail));
    project.warn_of_syntax_errors(console);
    let (workspace, explanation) = (project.workspace, explanation.map_err(Problem::error)??);
    match arguments.format {
        Format::Text => {
            let lines = describe(workspace, &explanation, detail);
            let text = if console.colour { prose::styled(&lines) } else { prose::plain(&lines) };
            console.write_all(text.as_bytes())?;
        }
        Format::Json => write_json(workspace, &explanation, console)?,
        Format::Svg => console.write_all(map::draw(workspace, &explanation).svg.as_bytes())?,
    }
    Ok(Status::Clean)
}

/// The folders whose handlers count as landing places. Never all of a home folder, or of the disk.
fn surroundings(selection: &Selection) -> Vec<PathBuf> {
    const MARKERS: [&str; 5] = ["jumpscope.toml", "pyproject.toml", "setup.py", "setup.cfg", ".git"];
    let Selection { folder, settings, .. } = selection;
    let is_installed = folder.iter().any(|name| name == "site-packages" || name == "dist-packages");
    let marked = folder.ancestors().find(|folder| MARKERS.iter().any(|marker| folder.join(marker).exists()));
    let marked = marked.map(|project| environment::workspace_around(project).unwrap_or(project));
    let root = Some(settings.root.as_path()).filter(|root| folder.starts_with(root));
    let project = marked.into_iter().chain(root).find(|folder| !is_installed && !is_vast(folder));
    // The file's own package counts even where the project's walk would skip it.
    let above = files::above_packages(folder);
    let package = folder.ancestors().find(|folder| folder.parent() == Some(above)).unwrap_or(folder);
    project.into_iter().chain(Some(package).filter(|folder| !is_vast(folder))).map(Path::to_owned).collect()
}

fn explain(project: &Project, target: &Target, detail: Detail) -> Result<Explanation, Problem> {
    let workspace = project.workspace;
    match *target {
        Target::Name(ref name) => workspace.explain_query(Query::Name(name), detail).ok_or_else(|| {
            Problem::error(format!(
                "found no Python function, class or module `{name}` in the project or its environment"
            ))
        }),
        Target::Place { file: ref path, cell, line, column } => {
            let (file, path) = (project.files[0], input::path_of(path));
            let in_cell = |cell| {
                let missing = || Problem::error(format!("has no Python in line {line} of cell {cell}")).in_file(&path);
                notebook::line_in_text(workspace, file, cell, line).ok_or_else(missing)
            };
            let line = cell.map_or(Ok(line), in_cell)?;
            let (lines, position) = (workspace.line_index(file), LineColumn { line, column: column.unwrap_or(1) });
            let count = lines.line(jumpscope_analysis::TextSize::of(
                lines.text().strip_suffix(['\n', '\r']).unwrap_or(lines.text()),
            ));
            let offset = lines.offset(position).filter(|_| line <= count).ok_or_else(|| {
                Problem::error(format!("has no line {line}, only {}", counted(count as usize, "line"))).in_file(&path)
            })?;
            let query = if column.is_some() { Query::Offset(file, offset) } else { Query::Line(file, line) };
            workspace
                .explain_query(query, detail)
                .ok_or_else(|| Problem::error("there is no construct here").in_file(&path).at(position))
        }
    }
}

#[derive(Serialize)]
struct Answer<'a> {
    version: u32,
    path: String,
    language: &'static str,
    construct: json::Construct<'a>,
    reach: Vec<Reach<'a>>,
    receives: Vec<json::Escape<'a>>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Reach<'a> {
    #[serde(flatten)]
    escape: json::Escape<'a>,
    aborts: Vec<Aborted<'a>>,
    leaves: bool,
}

#[derive(Serialize)]
struct Aborted<'a> {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(flatten)]
    place: json::Place,
}

fn write_json(workspace: &Workspace, explanation: &Explanation, console: &mut Console) -> std::io::Result<()> {
    let (file, locator) = (workspace.file(explanation.span.file), Locator::new(workspace));
    let reach = explanation.reaches.iter().map(|reach| {
        let aborts = reach.aborts.iter().map(|aborted| Aborted {
            kind: aborted.kind.name(),
            name: aborted.name.as_deref(),
            place: locator.place(aborted.span),
        });
        Reach { escape: locator.escape(&reach.escape), aborts: aborts.collect(), leaves: reach.leaves }
    });
    let notes =
        explanation.notes.iter().map(|note| note.code.iter().fold(note.text.clone(), |text, code| text + " " + code));
    let answer = Answer {
        version: json::VERSION,
        path: paths::display(&file.path),
        language: files::language_name(file.language),
        construct: locator.construct(explanation.span.file, &explanation.construct),
        reach: reach.collect(),
        receives: explanation.receives.iter().map(|escape| locator.escape(escape)).collect(),
        notes: notes.collect(),
    };
    serde_json::to_writer(console.json(), &answer)?;
    writeln!(console)
}
