//! The audit for scripts.

use std::io::{self, Write};

use jumpscope_analysis::{EntryKind, EntryPoint, Workspace};
use serde::Serialize;

use crate::cli::console::Console;
use crate::cli::json::{self, Escape, Locator, Place, Position};

#[derive(Serialize)]
struct Entry<'a> {
    kind: &'static str,
    framework: &'static str,
    function: &'a str,
    path: &'a str,
    anchor: Position,
    #[serde(flatten)]
    name: Name<'a>,
    crashes: Vec<Escape<'a>>,
    handled: Vec<Handled<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Name<'a> {
    Route { methods: &'a [String], route: &'a str },
    Other { name: &'a str },
}

#[derive(Serialize)]
struct Handled<'a> {
    #[serde(flatten)]
    escape: Escape<'a>,
    by: By,
    effect: &'a str,
}

#[derive(Serialize)]
#[serde(untagged)]
enum By {
    Handler(Place),
    Framework(&'static str),
}

pub(super) fn write(workspace: &Workspace, entries: &[EntryPoint], console: &mut Console) -> io::Result<()> {
    let locator = Locator::new(workspace);
    write!(console, "{{\"version\":{},\"entries\":[", json::VERSION)?;
    for (index, entry) in entries.iter().enumerate() {
        let extent = locator.extent(entry.anchor);
        let crashes = entry.crashes.iter().map(|it| &it.escape).chain(&entry.unresolved);
        let handled = entry.handled.iter().map(|it| Handled {
            escape: locator.escape(&it.escape),
            by: it.ending.handler.map_or(By::Framework(it.ending.framework), |span| By::Handler(locator.place(span))),
            effect: &it.ending.effect,
        });
        let entry = Entry {
            kind: entry.kind.name(),
            framework: entry.framework,
            function: &entry.function,
            path: &extent.path,
            anchor: extent.start,
            name: match entry.kind {
                EntryKind::Route => Name::Route { methods: &entry.methods, route: &entry.name },
                _ => Name::Other { name: &entry.name },
            },
            crashes: crashes.map(|it| locator.escape(it)).collect(),
            handled: handled.collect(),
        };
        console.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(console.json(), &entry)?;
    }
    writeln!(console, "]}}")
}
