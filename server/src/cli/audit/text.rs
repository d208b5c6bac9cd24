//! The audit for people: each cause once, with the entry points that it crashes.

use std::io::{self, Write};

use clap::builder::styling::Style;
use jumpscope_analysis::{EntryKind, EntryPoint, Severity, Span, Workspace};

use super::causes::{self, Cause};
use crate::cli::console::{Console, severity_style};
use crate::render::audit::title;
use crate::render::{counted, full_place, printable};

const PLACES: usize = 3;
const ENTRIES: usize = 3;
const NAMES: usize = 6;
const SOURCE_WIDTH: usize = 72;

const NOTHING_FOUND: &str = "Found no entry points. Jumpscope knows Flask, FastAPI, Starlette, Django, click, typer, argparse, \
Celery, [project.scripts] and __main__.\nName other functions with --entry-point.";

pub(super) fn write(workspace: &Workspace, entries: &[EntryPoint], all: bool, console: &mut Console) -> io::Result<()> {
    if entries.is_empty() {
        return writeln!(console, "{NOTHING_FOUND}");
    }
    let causes = causes::causes(workspace, entries);
    for cause in &causes {
        write_cause(workspace, cause, all, console)?;
    }
    let unsure: Vec<&EntryPoint> =
        entries.iter().filter(|it| it.crashes.is_empty() && !it.unresolved.is_empty()).collect();
    let bold = if console.colour { Style::new().bold() } else { Style::new() };
    if all {
        entries.iter().try_for_each(|entry| write_entry(workspace, entry, bold, console))?;
    } else if !unsure.is_empty() {
        writeln!(console, "{bold}No known crash, but a call that is not resolved:{bold:#}")?;
        for entry in unsure.iter().take(NAMES) {
            let (title, call) = (title(entry), &entry.unresolved[0]);
            writeln!(
                console,
                "  {}: {} at {}",
                printable(&title),
                printable(&call.name),
                full_place(workspace, call.origin)
            )?;
        }
        write_rest(unsure.len().saturating_sub(NAMES), "entry point", console)?;
        writeln!(console)?;
    }
    let count = |kind: &EntryKind| entries.iter().filter(|it| it.kind == *kind).count();
    let noun = |kind: &EntryKind| if *kind == EntryKind::Main { "program" } else { kind.name() };
    let kinds: Vec<String> =
        EntryKind::ALL.iter().filter(|it| count(it) > 0).map(|it| counted(count(it), noun(it))).collect();
    let crashing = entries.iter().filter(|it| !it.crashes.is_empty()).count();
    let routine = crashing - entries.iter().filter(|it| it.crashes.iter().any(|it| it.is_specific)).count();
    let routine = if routine == 0 { String::new() } else { format!(" ({routine} only in routine ways)") };
    writeln!(
        console,
        "Audited {}: {crashing} can crash{routine}, from {}; {} not fully resolved; {} with no crash found.",
        kinds.join(", "),
        counted(causes.len(), "cause"),
        unsure.len(),
        entries.len() - crashing - unsure.len()
    )
}

fn write_cause(workspace: &Workspace, cause: &Cause<'_>, all: bool, console: &mut Console) -> io::Result<()> {
    let style = if console.colour { severity_style(Severity::Error) } else { Style::new() };
    let room = |few: usize| if all { usize::MAX } else { few };
    let (classes, verb) =
        (listed(cause.classes.iter(), room(NAMES)), if cause.classes.len() == 1 { "crashes" } else { "crash" });
    writeln!(console, "{style}{classes}{style:#} {verb} {}", counted(cause.entries, "entry point"))?;
    for source in cause.places.iter().take(room(PLACES)) {
        writeln!(console, "  {}: {}", full_place(workspace, source.span), source_line(workspace, source.span))?;
        writeln!(console, "    {}", listed(source.entries.iter().map(|it| title(it)), room(ENTRIES)))?;
    }
    write_rest(cause.places.len().saturating_sub(room(PLACES)), "place", console)?;
    writeln!(console)
}

fn write_entry(workspace: &Workspace, entry: &EntryPoint, bold: Style, console: &mut Console) -> io::Result<()> {
    writeln!(console, "{bold}{}{bold:#} at {}", printable(&title(entry)), full_place(workspace, entry.anchor))?;
    for (incidental, heading) in [(false, "crashes"), (true, "incidental")] {
        let names: Vec<_> =
            entry.crashes.iter().filter(|it| it.escape.incidental == incidental).map(|it| &it.public_name).collect();
        if !names.is_empty() {
            writeln!(console, "  {heading}: {}", listed(names.iter(), usize::MAX))?;
        }
    }
    for handled in entry.handled.iter().filter(|it| !it.escape.incidental) {
        let ending = &handled.ending;
        let by = ending
            .handler
            .map_or_else(|| format!("in {}", ending.framework), |it| format!("at {}", full_place(workspace, it)));
        writeln!(console, "  handled: {} {} {by}", printable(&handled.escape.name), ending.effect)?;
    }
    for call in &entry.unresolved {
        writeln!(console, "  not resolved: {} at {}", printable(&call.name), full_place(workspace, call.origin))?;
    }
    writeln!(console)
}

fn write_rest(count: usize, noun: &str, console: &mut Console) -> io::Result<()> {
    if count == 0 {
        Ok(())
    } else {
        writeln!(console, "  and {} (--all lists them)", counted(count, &format!("more {noun}")))
    }
}

fn listed(names: impl ExactSizeIterator<Item = impl AsRef<str>>, room: usize) -> String {
    let more = names.len().saturating_sub(room);
    let names: Vec<String> = names.take(room).map(|it| printable(it.as_ref()).into_owned()).collect();
    names.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() }
}

fn source_line(workspace: &Workspace, span: Span) -> String {
    let lines = workspace.line_index(span.file);
    let line = lines.line_range(lines.line(span.range.start())).map_or("", |range| lines.text()[range].trim());
    let start: String = line.chars().take(SOURCE_WIDTH).collect();
    printable(&start).into_owned() + if start.len() < line.len() { "…" } else { "" }
}
