//! The words of a hover and of `explain`.

use std::collections::HashSet;
use std::path::PathBuf;

use jumpscope_analysis::{ConstructKind, Escape, EscapeKind, Explanation, Reach, Span, Step, Workspace};

use super::prose::Line;
use super::{
    aborted_title, counted, escape_title, full_place, is_notable, short_name, short_path, start_of, verdict_words,
};
use crate::files::paths;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// A hover: one line for each escape.
    Glance,
    /// One witness for each escape, and the implicit ones by name.
    Screen,
    /// Every origin, with the place of every call.
    Everything,
}

/// How many escapes get a witness on one screen.
const WITNESSES: usize = 20;

pub(crate) fn describe(workspace: &Workspace, explanation: &Explanation, detail: Detail) -> Vec<Line> {
    Writer { workspace, explanation, detail }.lines()
}

struct Writer<'a> {
    workspace: &'a Workspace,
    explanation: &'a Explanation,
    detail: Detail,
}

impl Writer<'_> {
    fn lines(&self) -> Vec<Line> {
        let explanation = self.explanation;
        let mut lines = vec![self.heading()];
        let (shown, mut others, implicit) = self.choose();
        lines.extend(shown.into_iter().flat_map(|reach| self.reach(reach)));
        others.extend(explanation.omitted.iter().map(String::as_str));
        lines.extend(self.names("also ", &others).into_iter().chain(self.names("implicit: ", &implicit)));
        lines.extend(self.uncertain(explanation.reaches.iter().map(|reach| &reach.escape), &explanation.unknown));
        lines.extend(self.receives(&lines));
        for note in &explanation.notes {
            let line = Line::default().text(&note.text);
            lines.push(note.code.iter().fold(line, |line, code| line.listing(code)));
        }
        if explanation.partial {
            lines.push(
                Line::default().text("Partial: the project is still being indexed, so landing places may be missing."),
            );
        }
        lines
    }

    fn heading(&self) -> Line {
        let construct = &self.explanation.construct;
        let mut line = Line::default();
        if self.detail != Detail::Glance {
            line = line.text(format!("{}: ", full_place(self.workspace, self.explanation.span)));
        }
        line = construct.name.iter().fold(line.text(construct.kind.name()), |line, name| line.text(" ").code(name));
        line = line.text(": ").strong(verdict_words(construct.verdict));
        match construct.kind {
            ConstructKind::Class => line.text(" (the definition, not the constructor)"),
            _ if construct.completes || self.is_on_escape() => line,
            _ => line.text(", never completes"),
        }
    }

    fn is_on_escape(&self) -> bool {
        use ConstructKind::{Break, Continue, Escape, Raise, Return, Throw};
        matches!(self.explanation.construct.kind, Escape | Raise | Throw | Return | Break | Continue)
    }

    fn names(&self, label: &str, names: &[&str]) -> Option<Line> {
        let name =
            |line: Line, name: &&str| line.code(if self.detail == Detail::Glance { short_name(name) } else { name });
        (!names.is_empty()).then(|| Line::at_depth(1).text(label).list(names, self.room(5, 40), ", ", name))
    }

    /// The escapes that get lines of their own, then the names of the other explicit and implicit ones.
    fn choose(&self) -> (Vec<&Reach>, Vec<&str>, Vec<&str>) {
        let reaches = self.explanation.reaches.iter().filter(|reach| !self.is_folded(&reach.escape));
        if self.detail != Detail::Screen {
            return (reaches.collect(), Vec::new(), Vec::new());
        }
        let mut seen = HashSet::new();
        let mut shown: Vec<&Reach> =
            reaches.filter(|reach| seen.insert((reach.escape.kind, &reach.escape.name))).collect();
        let is_crowded = shown.len() > WITNESSES / 2;
        let implicit = shown
            .extract_if(.., |reach| is_crowded && reach.escape.implicit)
            .map(|reach| &*reach.escape.name)
            .collect();
        // In a crowd, the classes that the package defines for its callers matter more than its internal checks.
        shown.sort_by_key(|reach| is_crowded && !self.is_from_home(&reach.escape));
        let from_home = shown.iter().filter(|reach| self.is_from_home(&reach.escape)).count();
        let room = if is_crowded { from_home.clamp(WITNESSES / 2, WITNESSES) } else { WITNESSES };
        let others = shown.drain(room.min(shown.len())..).map(|reach| &*reach.escape.name).collect();
        (shown, others, implicit)
    }

    /// Whether it starts in the user's own code, or its class belongs to the package that was asked about.
    fn is_from_home(&self, escape: &Escape) -> bool {
        let home = within_library(&self.workspace.file(self.explanation.span.file).path);
        let package = home.split(['/', '.']).next();
        self.workspace.file(escape.origin.file).own || escape.name.split_once('.').map(|(first, _)| first) == package
    }

    fn reach(&self, reach: &Reach) -> Vec<Line> {
        let escape = &reach.escape;
        let start = self.start(escape);
        let (via, fate) = (self.via(escape), self.fate(reach));
        if self.detail == Detail::Glance {
            let start = via.into_iter().fold(start, |line, via| line.text(" ").append(via));
            return vec![fate.into_iter().fold(start, |line, part| line.text("; ").append(part))];
        }
        let fate = fate.into_iter().reduce(|line, part| line.text("; ").append(part));
        [start].into_iter().chain(via).chain(fate).collect()
    }

    fn start(&self, escape: &Escape) -> Line {
        let line = match escape.kind {
            EscapeKind::Parameter => Line::at_depth(1).text("whatever ").code(&escape.name).text(" lets out,"),
            _ => Line::at_depth(1).code(escape_title(escape)),
        };
        self.place(line.text(if escape.implicit { " (implicit) at " } else { " at " }), escape.origin)
    }

    fn via(&self, escape: &Escape) -> Vec<Line> {
        // On a call, its own name is no news.
        let is_subject = |step: &Step| {
            step.span.file == self.explanation.span.file && step.span.range == self.explanation.construct.anchor
        };
        let steps =
            &escape.via[usize::from(self.detail != Detail::Everything && escape.via.first().is_some_and(is_subject))..];
        let via = || Line::at_depth(2).text("via ");
        let call = |line: Line, step: &Step| line.link(&step.name, step.span);
        let room = self.room(3, 10);
        match steps {
            [] => Vec::new(),
            _ if self.detail == Detail::Everything => {
                let rest = (escape.via_omitted > 0).then(|| via().text(counted(escape.via_omitted, "more call")));
                steps
                    .iter()
                    .map(|step| self.place(via().code(&step.name).text(" at "), step.span))
                    .chain(rest)
                    .collect()
            }
            _ if escape.via_omitted > 0 => {
                vec![via().list(&steps[..steps.len().min(room)], room, " → ", call).text(" → …")]
            }
            [.., last] if steps.len() > room => {
                vec![call(via().list(&steps[..room - 1], room, " → ", call).text(" → … → "), last)]
            }
            _ => vec![via().list(steps, room, " → ", call)],
        }
    }

    /// What it aborts on the way, and where it lands.
    fn fate(&self, reach: &Reach) -> Vec<Line> {
        let part = |text: &str| Line::at_depth(2).text(text);
        let mut parts = Vec::new();
        let is_own = self.workspace.file(self.explanation.span.file).own;
        // Those who ask about a library's function care what it lets out, not how it is built.
        let aborts = self.aborts(reach);
        if !aborts.is_empty() && (is_own || self.detail != Detail::Screen) {
            parts.push(
                part("aborts ").list(&aborts, self.room(3, 8), ", ", |line, (title, span)| line.link(title, *span)),
            );
        }
        let lands = &reach.escape.lands;
        if !lands.is_empty() {
            parts.push(part("lands at ").list(lands, self.room(2, 4), ", ", |line, &span| self.place(line, span)));
        } else if is_own && reach.leaves && reach.escape.kind == EscapeKind::Raise && !self.explanation.partial {
            parts.push(part("no handler found"));
        }
        parts
    }

    /// Innermost first. A run of one kind, such as `try ×2`, leads to the outermost.
    fn aborts(&self, reach: &Reach) -> Vec<(String, Span)> {
        let is_whole = self.detail == Detail::Everything || self.is_on_escape();
        let aborts = reach.aborts.iter().filter(|aborted| is_whole || is_notable(self.workspace, aborted));
        let titled: Vec<_> = aborts.map(|aborted| (aborted_title(self.workspace, aborted), aborted.span)).collect();
        let runs = titled.chunk_by(|a, b| a.0 == b.0 && self.detail != Detail::Everything);
        runs.filter_map(|run| match run.last()? {
            (title, span) if run.len() > 1 => Some((format!("{title} ×{}", run.len()), *span)),
            only => Some(only.clone()),
        })
        .collect()
    }

    /// One line for what is only passed on from a caller's arguments, and for what is not known.
    fn uncertain<'e>(&self, escapes: impl Iterator<Item = &'e Escape>, unknown: &[Step]) -> Option<Line> {
        let mut seen = HashSet::new();
        let parameters: Vec<&Escape> = escapes.filter(|it| self.is_folded(it) && seen.insert(&it.name)).collect();
        let passed_on = Line::at_depth(1)
            .text("whatever ")
            .list(&parameters, self.room(4, 12), ", ", |line, escape| line.link(&escape.name, escape.origin))
            .text(if parameters.len() == 1 { " lets out" } else { " let out" });
        let mut seen = HashSet::new();
        let unknown: Vec<&Step> =
            unknown.iter().filter(|step| seen.insert(&step.name) || self.detail == Detail::Everything).collect();
        let steps =
            Line::at_depth(1).text("unknown: ").list(&unknown, self.room(3, 6), ", ", |line, step| match self.detail {
                Detail::Everything => self.place(line.code(&step.name).text(" at "), step.span),
                _ => line.link(&step.name, step.span),
            });
        let parts = [(!parameters.is_empty()).then_some(passed_on), (!unknown.is_empty()).then_some(steps)];
        parts.into_iter().flatten().reduce(|line, part| line.text("; ").append(part))
    }

    fn is_folded(&self, escape: &Escape) -> bool {
        escape.kind == EscapeKind::Parameter && self.detail != Detail::Everything
    }

    /// What a handler raises again has had its line, and is only named.
    fn receives(&self, above: &[Line]) -> Vec<Line> {
        let Explanation { receives, receives_omitted, reaches, .. } = self.explanation;
        let (unknown, known): (Vec<&Escape>, Vec<_>) = receives.iter().partition(|it| it.kind == EscapeKind::Unknown);
        let goes_on = |escape: &&Escape| {
            self.detail != Detail::Everything
                && reaches
                    .iter()
                    .any(|reach| (&reach.escape.name, reach.escape.origin) == (&escape.name, escape.origin))
        };
        let (again, kept): (Vec<&Escape>, Vec<&Escape>) =
            known.iter().copied().filter(|escape| !self.is_folded(escape)).partition(goes_on);
        let mut lines = Vec::from_iter((!receives.is_empty()).then(|| Line::default().text("Receives:")));
        for escape in &kept {
            let (start, via) = (self.start(escape), self.via(escape));
            match self.detail {
                Detail::Glance => lines.push(via.into_iter().fold(start, |line, via| line.text(" ").append(via))),
                _ => lines.extend([start].into_iter().chain(via)),
            }
        }
        let mut seen = HashSet::new();
        let names = again.iter().map(|escape| &escape.name).chain(receives_omitted).map(String::as_str);
        let names: Vec<&str> = names.filter(|name| seen.insert(*name)).collect();
        lines.extend(self.names(if kept.is_empty() { "" } else { "also " }, &names));
        let unknown: Vec<Step> = unknown.iter().map(|it| Step { span: it.origin, name: it.name.clone() }).collect();
        let uncertain = self.uncertain(known.iter().copied(), &unknown);
        let is_alone = lines.len() == 1;
        lines.extend(uncertain.filter(|line| is_alone || !above.contains(line)));
        lines
    }

    fn room(&self, at_a_glance: usize, on_a_screen: usize) -> usize {
        match self.detail {
            Detail::Glance => at_a_glance,
            Detail::Screen => on_a_screen,
            Detail::Everything => usize::MAX,
        }
    }

    fn place(&self, line: Line, span: Span) -> Line {
        let file = self.workspace.file(span.file);
        let number = start_of(self.workspace, span).line;
        let label = match self.detail {
            Detail::Glance if span.file == self.explanation.span.file => format!("line {number}"),
            Detail::Glance => format!("{}:{number}", short_path(&file.path)),
            Detail::Screen if !file.own => format!("{}:{number}", within_library(&file.path)),
            Detail::Screen | Detail::Everything => full_place(self.workspace, span),
        };
        line.link(label, span)
    }
}

/// `requests/models.py`, without the long way to its `site-packages`.
fn within_library(path: &std::path::Path) -> String {
    let is_library = |name: &std::ffi::OsStr| {
        name.to_str().is_some_and(|name| name.ends_with("-packages") || name.starts_with("python3."))
    };
    let library = path.ancestors().skip(1).find(|folder| folder.file_name().is_some_and(is_library));
    paths::display(
        &library.and_then(|library| path.strip_prefix(library).ok()).map_or_else(|| path.to_owned(), PathBuf::from),
    )
}
