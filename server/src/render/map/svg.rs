//! Draws an escape map as SVG.

use std::fmt::{self, Write};

use jumpscope_analysis::{Span, Workspace};

use super::route::{Role, Routes, Stop, Stroke};
use crate::render::{printable, short_path};

const MARGIN: usize = 16;
const HEADER: usize = 44;
const ROW: usize = 42;
const LANE: usize = 18;
/// The text beside the lines is this many characters wide, in a monospaced font.
const COLUMNS: usize = 72;
const TEXT_WIDTH: usize = COLUMNS * 79 / 10;

/// One of VS Code's theme colours, and the value that stands in for it elsewhere.
#[derive(Clone, Copy)]
struct Colour(&'static str, &'static str);

const BACKGROUND: Colour = Colour("editor-background", "#fff");
const TEXT: Colour = Colour("editor-foreground", "#222");
const MUTED: Colour = Colour("descriptionForeground", "#6a6a6a");
const LINK: Colour = Colour("textLink-foreground", "#0b62b0");
const ALARM: Colour = Colour("errorForeground", "#c42b1c");
const PALETTE: [Colour; 6] = [
    Colour("charts-blue", "#1a6fd4"),
    Colour("terminal-ansiMagenta", "#b4259b"),
    Colour("charts-green", "#2a7d2e"),
    Colour("charts-yellow", "#a86a00"),
    Colour("terminal-ansiCyan", "#08808f"),
    Colour("charts-red", "#d13425"),
];

/// The attributes for a fill and a stroke. The plain values are for viewers that know no CSS variables.
fn paint(fill: Option<Colour>, stroke: Option<Colour>) -> String {
    let (mut attributes, mut style) = (String::new(), String::new());
    for (property, colour) in [("fill", fill), ("stroke", stroke)] {
        if let Some(Colour(name, plain)) = colour {
            attributes += &format!(r#"{property}="{plain}" "#);
            style += &format!("{property}:var(--vscode-{name}, {plain});");
        }
    }
    format!(r#"{attributes}style="{style}""#)
}

fn fill(colour: Colour) -> String {
    paint(Some(colour), None)
}

/// At most `room` columns of users' text, as XML.
fn text(text: &str, room: usize) -> String {
    let mut used = 0;
    let text = printable(text);
    let fits = |character: &char| {
        used += if *character < '\u{2E80}' { 1 } else { 2 };
        used <= room
    };
    let mut kept: String = text.chars().take_while(fits).collect();
    if kept.len() < text.len() {
        kept.pop();
        kept.push('…');
    }
    kept.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn draw(workspace: &Workspace, routes: &Routes) -> (String, Vec<Span>) {
    let mut canvas = Canvas { workspace, routes, out: String::new(), targets: Vec::new() };
    canvas.picture().expect("writing to a string cannot fail");
    (canvas.out, canvas.targets)
}

struct Canvas<'a> {
    workspace: &'a Workspace,
    routes: &'a Routes,
    out: String,
    targets: Vec<Span>,
}

fn x_of(line: usize) -> usize {
    MARGIN + LANE / 2 + line * LANE
}

fn y_of(row: usize) -> usize {
    HEADER + ROW / 2 + row * ROW
}

impl Canvas<'_> {
    fn text_left(&self) -> usize {
        x_of(self.routes.lines.len())
    }

    fn width(&self) -> usize {
        self.text_left() + TEXT_WIDTH + MARGIN
    }

    fn colour(&self, line: usize) -> Colour {
        if self.routes.lines[line] == Stroke::Unknown { MUTED } else { PALETTE[line % PALETTE.len()] }
    }

    fn picture(&mut self) -> fmt::Result {
        let Routes { title, lines, stops, footnote } = self.routes;
        let bottom = HEADER + ROW * stops.len();
        let (width, height) = (self.width(), bottom + MARGIN + footnote.as_ref().map_or(0, |_| ROW / 2));
        let size = format!(r#"width="{width}" height="{height}""#);
        let font = r#"font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13""#;
        writeln!(self.out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}" {font}>"#)?;
        writeln!(self.out, "<title>{}</title>\n<rect {size} {}/>", text(title, 200), fill(BACKGROUND))?;
        writeln!(
            self.out,
            r#"<text x="{MARGIN}" y="27" font-weight="bold" {}>{}</text>"#,
            fill(TEXT),
            text(title, COLUMNS)
        )?;
        (0..lines.len()).try_for_each(|line| self.line(line))?;
        stops.iter().enumerate().try_for_each(|(row, stop)| self.stop(row, stop))?;
        if let Some(footnote) = footnote {
            let (y, footnote) = (bottom + ROW / 2, text(footnote, COLUMNS + lines.len() * 2));
            writeln!(self.out, r#"<text x="{MARGIN}" y="{y}" {}>{footnote}</text>"#, fill(MUTED))?;
        }
        writeln!(self.out, "</svg>")
    }

    fn line(&mut self, line: usize) -> fmt::Result {
        let stops_here = |stop: &Stop| stop.lines.contains(&line);
        let stops = &self.routes.stops;
        let (first, last) =
            (stops.iter().position(stops_here).unwrap_or(0), stops.iter().rposition(stops_here).unwrap_or(0));
        let dashes = match self.routes.lines[line] {
            Stroke::Explicit => "none",
            Stroke::Implicit => "7 4",
            Stroke::Unknown => "2 4",
        };
        let (x, top, bottom, paint) = (x_of(line), y_of(first), y_of(last), paint(None, Some(self.colour(line))));
        writeln!(self.out, r#"<path d="M{x} {top}V{bottom}" stroke-width="2.5" stroke-dasharray="{dashes}" {paint}/>"#)
    }

    fn stop(&mut self, row: usize, stop: &Stop) -> fmt::Result {
        let (y, width) = (y_of(row), self.width());
        match stop.span {
            Some(span) => {
                writeln!(
                    self.out,
                    r#"<g data-target="{}" role="link" tabindex="0" cursor="pointer">"#,
                    self.targets.len()
                )?;
                self.targets.push(span);
            }
            None => writeln!(self.out, "<g>")?,
        }
        // The whole row takes clicks, and the subject's is shaded.
        let (top, shade) = (y - ROW / 2 + 1, if stop.role == Role::Subject { "0.09" } else { "0" });
        let size = format!(r#"width="{}" height="{}""#, width - MARGIN, ROW - 2);
        writeln!(
            self.out,
            r#"<rect x="{}" y="{top}" {size} rx="6" fill-opacity="{shade}" {}/>"#,
            MARGIN / 2,
            fill(TEXT)
        )?;
        stop.lines.iter().try_for_each(|&line| self.marker(stop.role, line, y))?;
        self.caption(stop, y)?;
        writeln!(self.out, "</g>")
    }

    fn marker(&mut self, role: Role, line: usize, y: usize) -> fmt::Result {
        let (x, colour) = (x_of(line), self.colour(line));
        let (solid, hollow) = (paint(Some(colour), Some(colour)), paint(Some(BACKGROUND), Some(colour)));
        let paint = if matches!(role, Role::Origin | Role::Landing) { solid } else { hollow };
        let shape = match role {
            Role::Origin | Role::Subject => format!(r#"circle cx="{x}" cy="{y}" r="5.5""#),
            Role::Passed => format!(r#"circle cx="{x}" cy="{y}" r="3.5""#),
            Role::Landing | Role::Uncaught => format!(r#"path d="M{} {}h12l-6 11z""#, x - 6, y - 5),
        };
        writeln!(self.out, r#"<{shape} stroke-width="2" stroke-linejoin="round" {paint}/>"#)
    }

    fn caption(&mut self, stop: &Stop, y: usize) -> fmt::Result {
        let (left, right) = (self.text_left(), self.width() - MARGIN);
        let colour = match stop.role {
            Role::Origin => self.colour(stop.lines[0]),
            Role::Uncaught => ALARM,
            Role::Passed | Role::Subject | Role::Landing => TEXT,
        };
        let style =
            format!(r#"font-weight="{}" {}"#, if stop.role == Role::Passed { "normal" } else { "bold" }, fill(colour));
        let Some(span) = stop.span else {
            return writeln!(
                self.out,
                r#"<text x="{left}" y="{}" {style}>{}</text>"#,
                y + 4,
                text(&stop.title, COLUMNS)
            );
        };
        let lines = self.workspace.line_index(span.file);
        let number = lines.line(span.range.start());
        let source = lines.line_range(number).map_or("", |line| lines.text()[line].trim());
        let place = format!("{}:{number}", short_path(&self.workspace.file(span.file).path));
        let room = place.chars().count().min(COLUMNS / 2);
        let (title, source, place) =
            (text(&stop.title, COLUMNS), text(source, COLUMNS - room + 8), text(&place, COLUMNS / 2));
        writeln!(self.out, r#"<text x="{left}" y="{}" {style}>{title}</text>"#, y - 3)?;
        let small = format!(r#"y="{}" font-size="11""#, y + 12);
        writeln!(self.out, r#"<text x="{left}" {small} {}>{source}</text>"#, fill(MUTED))?;
        writeln!(self.out, r#"<text x="{right}" {small} text-anchor="end" {}>{place}</text>"#, fill(LINK))
    }
}
