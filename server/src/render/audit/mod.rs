//! The audit as one page that holds its data, its style and its script, and fetches nothing.
//!
//! Routes share most of what they show, so each place and each shape of a map is stored once.

use std::io::{self, Write};

use indexmap::IndexSet;
use jumpscope_analysis::{Crash, EntryKind, EntryPoint, Escape, Span, TextRange, Workspace};
use serde::Serialize;

use super::map::chain;
use super::printable;
use crate::files::paths;

/// The lines of source that are shown on each side of a place.
const CONTEXT: u32 = 2;
const LONGEST_LINE: usize = 200;

/// `GET /orders/<pk>/`, `command stock add`
pub(crate) fn title(entry: &EntryPoint) -> String {
    match entry.kind {
        EntryKind::Route if entry.methods.is_empty() => entry.name.clone(),
        EntryKind::Route => format!("{} {}", entry.methods.join("|"), entry.name),
        kind => format!("{kind} {}", entry.name),
    }
}

#[derive(Serialize)]
struct Page {
    project: String,
    entries: Vec<Entry>,
    places: Vec<Excerpt>,
    /// Lines of SVG, with `\0` in place of each coordinate.
    shapes: Vec<String>,
}

#[derive(Serialize)]
struct Entry {
    kind: &'static str,
    framework: &'static str,
    title: String,
    function: String,
    place: usize,
    crashes: Vec<Crashing>,
    /// The class, what becomes of it, and the handler's place.
    handled: Vec<(String, String, Option<usize>)>,
    unresolved: Vec<(String, usize)>,
}

#[derive(Serialize)]
struct Crashing {
    name: String,
    own: bool,
    incidental: bool,
    /// Each call and its place, and last the origin.
    chain: Vec<(String, usize)>,
    /// For each line, the index of its shape and then its coordinates.
    map: Vec<Vec<usize>>,
}

#[derive(Serialize)]
struct Excerpt {
    path: String,
    line: u32,
    own: bool,
    /// The number of the first of `lines`.
    first: u32,
    lines: Vec<String>,
}

struct Builder<'w> {
    workspace: &'w Workspace,
    places: IndexSet<Span>,
    shapes: IndexSet<String>,
}

pub(crate) fn write(
    workspace: &Workspace,
    project: &str,
    entries: &[EntryPoint],
    out: &mut impl Write,
) -> io::Result<()> {
    let mut builder = Builder { workspace, places: IndexSet::new(), shapes: IndexSet::new() };
    let entries = entries.iter().map(|entry| builder.entry(entry)).collect();
    let places = builder.places.iter().map(|span| excerpt(workspace, *span)).collect();
    let page = Page { project: plain(project), entries, places, shapes: builder.shapes.into_iter().collect() };
    // Users' text is only ever in the data, where no `<` can end its element.
    let data = serde_json::to_string(&page)?.replace('<', "\\u003c");
    let (style, script) = (include_str!("style.css"), include_str!("script.js"));
    write!(out, include_str!("page.html"), style = style, data = data, script = script)
}

fn plain(text: &str) -> String {
    printable(text).into_owned()
}

fn excerpt(workspace: &Workspace, span: Span) -> Excerpt {
    let (file, index) = (workspace.file(span.file), workspace.line_index(span.file));
    let line = index.line(span.range.start());
    let first = line.saturating_sub(CONTEXT).max(1);
    let text = |range: TextRange| {
        plain(&index.text()[range].replace('\t', "    ").trim_end().chars().take(LONGEST_LINE).collect::<String>())
    };
    let lines = (first..=line + CONTEXT).filter_map(|number| index.line_range(number)).map(text).collect();
    Excerpt { path: plain(&paths::display(&file.path)), line, own: file.own, first, lines }
}

impl Builder<'_> {
    fn place(&mut self, span: Span) -> usize {
        self.places.insert_full(span).0
    }

    fn entry(&mut self, entry: &EntryPoint) -> Entry {
        let title = plain(&title(entry));
        let handled = entry
            .handled
            .iter()
            .map(|it| (plain(&it.escape.name), it.ending.effect.clone(), it.ending.handler.map(|it| self.place(it))));
        Entry {
            handled: handled.collect(),
            kind: entry.kind.name(),
            framework: entry.framework,
            function: plain(&entry.function),
            place: self.place(entry.anchor),
            crashes: entry.crashes.iter().map(|crash| self.crash(entry, &title, crash)).collect(),
            unresolved: entry.unresolved.iter().map(|it| (plain(&it.name), self.place(it.origin))).collect(),
            title,
        }
    }

    fn crash(&mut self, entry: &EntryPoint, title: &str, crash: &Crash) -> Crashing {
        let (Escape { via, origin, incidental, .. }, name) = (&crash.escape, plain(&crash.public_name));
        let steps = via
            .iter()
            .map(|step| (format!("calls {}", plain(&step.name)), step.span))
            .chain([(format!("raises {name}"), *origin)]);
        let chain = steps.map(|(words, span)| (words, self.place(span))).collect();
        let end = if entry.kind == EntryKind::Route { "status 500" } else { "a traceback" };
        let svg = chain::draw(self.workspace, crash, (title, entry.anchor), end);
        Crashing {
            name,
            own: crash.is_own,
            incidental: *incidental,
            chain,
            map: svg.lines().map(|line| self.shape(line)).collect(),
        }
    }

    /// The numbers in a line's tag are taken out, and its text is left as it is.
    fn shape(&mut self, line: &str) -> Vec<usize> {
        let end = line.find(" fill=").or(line.find('>')).unwrap_or(0);
        let (mut shape, mut numbers, mut rest) = (String::new(), vec![0], &line[..end]);
        while let Some(start) = rest.find(|it: char| it.is_ascii_digit()) {
            let digits = &rest[start..start + rest[start..].bytes().take_while(u8::is_ascii_digit).count()];
            let number = digits.parse::<usize>().ok().filter(|_| !digits.starts_with('0'));
            shape.extend([&rest[..start], if number.is_some() { "\0" } else { digits }]);
            numbers.extend(number);
            rest = &rest[start + digits.len()..];
        }
        numbers[0] = self.shapes.insert_full(shape + rest + &line[end..]).0;
        numbers
    }
}
