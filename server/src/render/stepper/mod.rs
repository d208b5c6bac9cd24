//! The stepper: one page that holds a recorded run, its style and its script, and fetches nothing.

use std::io::{self, Write};

use jumpscope_semantics::recording::Recording;
use serde::Serialize;

/// What the script reads.
#[derive(Serialize)]
pub(crate) struct Page<'a> {
    pub(crate) file: String,
    /// The machine or the dialect.
    pub(crate) semantics: String,
    pub(crate) source: &'a str,
    pub(crate) ending: Ending,
    #[serde(flatten)]
    pub(crate) recording: Recording,
}

/// What is said at the last moment.
#[derive(Serialize)]
#[serde(tag = "kind", content = "text", rename_all = "lowercase")]
pub(crate) enum Ending {
    Returned(String),
    Failed(String),
    /// The run goes on beyond the page.
    Cut(String),
}

impl Page<'_> {
    /// The program's text is only ever in the data, where no `<` can end its element.
    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let data = serde_json::to_string(self)?.replace('<', "\\u003c");
        let (style, script) = (include_str!("style.css"), include_str!("script.js"));
        write!(out, include_str!("page.html"), style = style, data = data, script = script)
    }
}
