//! The words of a hover and of `explain`.

use std::collections::HashSet;
use std::path::PathBuf;

use indexmap::IndexMap;
use jumpscope_analysis::{
    ConstructKind, Detail, Escape, EscapeKind, EscapeName, Explanation, Language, Overview, Reach, Span, Step, Verdict,
    Workspace,
};

use super::prose::Line;
use super::{aborted_title, counted, escape_title, full_place, is_notable, short_name, short_path, verdict_words};
use crate::files::{notebook, paths};

/// `detail` is that with which the explanation was asked for.
pub(crate) fn describe(workspace: &Workspace, explanation: &Explanation, detail: Detail) -> Vec<Line> {
    Writer { workspace, explanation, detail }.lines()
}

struct Writer<'a> {
    workspace: &'a Workspace,
    explanation: &'a Explanation,
    detail: Detail,
}

/// An escape with a witness, and what becomes of it.
struct Entry<'a> {
    escape: &'a Escape,
    name: &'a EscapeName,
    fate: Vec<Line>,
}

impl Writer<'_> {
    fn lines(&self) -> Vec<Line> {
        let explanation = self.explanation;
        let mut lines = vec![self.heading()];
        lines.extend(self.decorated());
        let escapes = explanation.reaches.iter().map(|reach| (&reach.escape, self.fate(reach)));
        let leaving = self.section(&explanation.leaving, escapes.collect(), &explanation.unknown);
        // Of a handler that raises nothing worth showing, the news is what it receives.
        let raises = explanation.leaving.shown.iter().any(|name| name.kind == EscapeKind::Raise);
        if self.is_python() && !raises && !explanation.received.shown.is_empty() {
            lines.extend(self.receives(&[]));
            lines.extend((!leaving.is_empty()).then(|| Line::default().text("Lets out:")));
            lines.extend(leaving);
        } else {
            let receives = self.receives(&leaving);
            lines.extend(leaving.into_iter().chain(receives));
        }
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
        if self.detail != Detail::Hover {
            line = line.text(format!("{}: ", full_place(self.workspace, self.explanation.span)));
        }
        line = construct.name.iter().fold(line.text(construct.kind.name()), |line, name| line.text(" ").code(name));
        line = line.text(": ").strong(verdict_words(construct.verdict));
        match construct.kind {
            ConstructKind::Class => line.text(" (the definition, not the constructor)"),
            _ if self.is_on_escape() => line,
            _ => line.text(self.gloss()).text(if construct.completes { "" } else { ", never completes" }),
        }
    }

    fn is_python(&self) -> bool {
        self.workspace.file(self.explanation.span.file).language == Language::Python
    }

    /// The verdict in a Python programmer's words.
    fn gloss(&self) -> &'static str {
        let Explanation { construct, leaving, .. } = self.explanation;
        match construct.verdict {
            _ if !self.is_python() => "",
            Verdict::AbortionFree => " (cannot raise)",
            _ if leaving.shown.iter().any(|name| name.kind == EscapeKind::Raise) => " (can raise)",
            _ if leaving.shown.iter().any(|name| name.kind < EscapeKind::Raise) => " (can jump out)",
            _ if leaving.has_unknown || !leaving.shown.is_empty() => " (may raise)",
            _ => " (only incidentally)",
        }
    }

    /// What the callers of a decorated function get, unless it differs only in what is folded away.
    fn decorated(&self) -> Vec<Line> {
        let Explanation { decorated: Some(outside), leaving: inside, construct, .. } = self.explanation else {
            return Vec::new();
        };
        let known = |overview: &'_ Overview| -> HashSet<String> {
            overview.shown.iter().filter(|it| it.kind == EscapeKind::Raise).map(|it| it.name.clone()).collect()
        };
        let is_uncertain = |it: &Overview| it.has_unknown || it.shown.iter().any(|it| it.kind == EscapeKind::Parameter);
        let (inner, outer) = (known(inside), known(outside));
        let is_alike = inner == outer
            && is_uncertain(outside) == is_uncertain(inside)
            && (*outside == Overview::default()) == (*inside == Overview::default());
        if is_alike && self.detail != Detail::All {
            return Vec::new();
        }
        let mut names: Vec<&EscapeName> = outside.shown.iter().filter(|it| it.kind == EscapeKind::Raise).collect();
        let only_adds =
            !is_alike && !inner.is_empty() && inner.is_subset(&outer) && is_uncertain(outside) >= is_uncertain(inside);
        names.retain(|it| !(only_adds && inner.contains(&it.name)));
        let line =
            Line::default().text("Through its decorators, callers ").text(if only_adds { "also get " } else { "get " });
        let adds_doubt = is_uncertain(outside) && !(only_adds && is_uncertain(inside));
        let line = self.add_names(line, &names).text(match (names.is_empty(), adds_doubt) {
            (false, false) => ".",
            (false, true) => ", and what is not known.",
            (true, true) => "what is not known.",
            (true, false) if *outside == Overview::default() => "no exception.",
            (true, false) => "only incidental exceptions.",
        });
        let mut lines = vec![line];
        lines.extend(self.incidental(outside).filter(|_| self.detail == Detail::All));
        lines.extend((construct.verdict != Verdict::AbortionFree).then(|| Line::default().text("Its body lets out:")));
        lines
    }

    fn is_on_escape(&self) -> bool {
        use ConstructKind::{Break, Continue, Escape, Raise, Return, Throw};
        matches!(self.explanation.construct.kind, Escape | Raise | Throw | Return | Break | Continue)
    }

    /// The shown escapes, then one line each for those without room, for what is uncertain, and for the incidental.
    fn section(&self, overview: &Overview, escapes: Vec<(&Escape, Vec<Line>)>, unknown: &[Step]) -> Vec<Line> {
        let all: Vec<&Escape> = escapes.iter().map(|(escape, _)| *escape).collect();
        let mut seen = HashSet::new();
        let entries = escapes.into_iter().filter_map(|(escape, fate)| {
            // A hover has several origins of one name only where a handler receives nothing else.
            let is_wanted = self.detail != Detail::Shown || seen.insert((escape.kind, &escape.name));
            Some(Entry { escape, name: overview.find(escape)?, fate }).filter(|_| is_wanted && !self.is_folded(escape))
        });
        let (shown, incidental): (Vec<_>, Vec<_>) = entries.partition(|entry| overview.shown.contains(entry.name));
        let mut families = IndexMap::<_, Vec<Entry>>::new();
        for (at, entry) in shown.into_iter().enumerate() {
            families
                .entry(entry.name.base.as_ref().filter(|_| self.detail != Detail::All).ok_or(at))
                .or_default()
                .push(entry);
        }
        let mut lines = Vec::new();
        for (base, members) in families {
            lines.extend(base.map_or_else(|_| self.entry(&members[0]), |base| self.family(base, &members)));
        }
        let others = overview.shown_without(all.iter().copied());
        lines.extend((!others.is_empty()).then(|| self.add_names(Line::at_depth(1).text("also "), &others)));
        lines.extend(self.uncertain(all.into_iter(), unknown));
        if self.detail != Detail::All {
            lines.extend(self.incidental(overview));
        } else if !incidental.is_empty() {
            lines.push(Line::default().text("Incidental:"));
            lines.extend(incidental.iter().flat_map(|entry| self.entry(entry)));
        }
        lines
    }

    fn add_names(&self, line: Line, names: &[&EscapeName]) -> Line {
        line.list(names, self.room(5, 40), ", ", |line, name| line.code(self.spelling(name)))
    }

    fn spelling<'n>(&self, name: &'n EscapeName) -> &'n str {
        if self.detail == Detail::Hover { short_name(&name.public_name) } else { &name.public_name }
    }

    fn incidental(&self, overview: &Overview) -> Option<Line> {
        let mut seen = HashSet::new();
        let names: Vec<&str> =
            overview.incidental.iter().map(|it| short_name(&it.name)).filter(|it| seen.insert(*it)).collect();
        let line =
            Line::at_depth(1).text("incidental: ").list(&names, self.room(2, 4), ", ", |line, &it| line.code(it));
        let line = match (names.is_empty(), overview.has_incidental_unknown) {
            (true, true) if !overview.has_unknown => line.text("unknown calls inside libraries"),
            (true, _) => return None,
            (false, true) if !overview.has_unknown => line.text("; unknown calls inside libraries"),
            (false, _) => line,
        };
        Some(if self.detail == Detail::Shown { line.text(" (see --all)") } else { line })
    }

    fn entry(&self, entry: &Entry) -> Vec<Line> {
        let Entry { escape, name, fate } = entry;
        let start = match escape.kind {
            EscapeKind::Parameter => Line::at_depth(1).text("whatever ").code(&escape.name).text(" lets out,"),
            EscapeKind::Raise => Line::at_depth(1).code(format!("raise {}", name.public_name)),
            _ => Line::at_depth(1).code(escape_title(escape)),
        };
        let (start, via) = (self.add_origin(start, escape), self.via(escape, self.room(3, 10)));
        if self.detail == Detail::Hover {
            let start = via.into_iter().fold(start, |line, via| line.text(" ").append(via));
            return vec![fate.iter().cloned().fold(start, joined)];
        }
        [start].into_iter().chain(via).chain(fate.iter().cloned().reduce(joined)).collect()
    }

    fn add_origin(&self, line: Line, escape: &Escape) -> Line {
        self.place(line.text(if escape.implicit { " (implicit) at " } else { " at " }), escape.origin)
    }

    /// Relatives under their common base. Those that meet different fates stand apart.
    fn family(&self, base: &str, members: &[Entry]) -> Vec<Line> {
        let mut by_fate: Vec<Vec<&Entry>> = Vec::new();
        for member in members {
            match by_fate.iter_mut().find(|alike| alike[0].fate == member.fate) {
                Some(alike) => alike.push(member),
                None => by_fate.push(vec![member]),
            }
        }
        let group = |alike: Vec<&Entry>| {
            let (heading, fate) = (Line::at_depth(1).code(format!("raise {base}")), alike[0].fate.iter().cloned());
            let link = |line: Line, it: &&Entry| line.link(self.spelling(it.name), it.escape.origin);
            let member = |it: &&Entry| {
                let start = self.add_origin(Line::at_depth(2).code(&it.name.public_name), it.escape);
                self.via(it.escape, 3).into_iter().fold(start, |line, via| line.text(" ").append(via))
            };
            match (&alike[..], self.detail) {
                ([only], _) => self.entry(only),
                (_, Detail::Hover) => {
                    vec![fate.fold(heading.text(" as ").list(&alike, 5, ", ", link), joined)]
                }
                _ => [heading.text(" as")]
                    .into_iter()
                    .chain(alike.iter().map(member))
                    .chain(fate.reduce(joined))
                    .collect(),
            }
        };
        by_fate.into_iter().flat_map(group).collect()
    }

    fn via(&self, escape: &Escape, room: usize) -> Vec<Line> {
        // On a call, its own name is no news.
        let is_subject = |step: &Step| {
            step.span.file == self.explanation.span.file && step.span.range == self.explanation.construct.anchor
        };
        let steps =
            &escape.via[usize::from(self.detail != Detail::All && escape.via.first().is_some_and(is_subject))..];
        let via = || Line::at_depth(2).text("via ");
        let call = |line: Line, step: &Step| line.link(&step.name, step.span);
        match steps {
            [] => Vec::new(),
            _ if self.detail == Detail::All => {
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
        if !aborts.is_empty() && (is_own || self.detail != Detail::Shown) {
            parts.push(
                part("aborts ").list(&aborts, self.room(3, 8), ", ", |line, (title, span)| line.link(title, *span)),
            );
        }
        let lands = &reach.escape.lands;
        if !lands.is_empty() {
            parts.push(part("lands at ").list(lands, self.room(2, 4), ", ", |line, &span| self.place(line, span)));
        } else if reach.endings.is_empty()
            && is_own
            && reach.leaves
            && reach.escape.kind == EscapeKind::Raise
            && !self.explanation.partial
        {
            parts.push(part("no handler found"));
        }
        for ending in
            reach.endings.iter().filter(|it| it.handler.is_none_or(|it| !lands.contains(&it))).take(self.room(3, 6))
        {
            parts.push(
                ending.handler.into_iter().fold(part(&ending.effect), |line, span| self.place(line.text(" at "), span)),
            );
        }
        parts
    }

    /// Innermost first. A run of one kind, such as `try ×2`, leads to the outermost.
    fn aborts(&self, reach: &Reach) -> Vec<(String, Span)> {
        let is_whole = self.detail == Detail::All || self.is_on_escape();
        let aborts = reach.aborts.iter().filter(|aborted| is_whole || is_notable(self.workspace, aborted));
        let titled: Vec<_> = aborts.map(|aborted| (aborted_title(self.workspace, aborted), aborted.span)).collect();
        let runs = titled.chunk_by(|a, b| a.0 == b.0 && self.detail != Detail::All);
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
            unknown.iter().filter(|step| seen.insert(&step.name) || self.detail == Detail::All).collect();
        let steps =
            Line::at_depth(1).text("unknown: ").list(&unknown, self.room(3, 6), ", ", |line, step| match self.detail {
                Detail::All => self.place(line.code(&step.name).text(" at "), step.span),
                _ => line.link(&step.name, step.span),
            });
        let parts = [(!parameters.is_empty()).then_some(passed_on), (!unknown.is_empty()).then_some(steps)];
        parts.into_iter().flatten().reduce(joined)
    }

    fn is_folded(&self, escape: &Escape) -> bool {
        escape.kind == EscapeKind::Parameter && self.detail != Detail::All
    }

    /// What a handler raises again has had its line, and is only named.
    fn receives(&self, above: &[Line]) -> Vec<Line> {
        let Explanation { received, receives, reaches, swallows, .. } = self.explanation;
        if *received == Overview::default() {
            return Vec::new();
        }
        let (unknown, known): (Vec<&Escape>, Vec<_>) = receives.iter().partition(|it| it.kind == EscapeKind::Unknown);
        let goes_on = |escape: &Escape| {
            let is_it = |reach: &Reach| (&reach.escape.name, reach.escape.origin) == (&escape.name, escape.origin);
            self.detail != Detail::All && !self.is_folded(escape) && reaches.iter().any(is_it)
        };
        let kept: Vec<_> = known.into_iter().filter(|escape| !goes_on(escape)).map(|it| (it, Vec::new())).collect();
        let has_lines = kept.iter().any(|(escape, _)| !self.is_folded(escape));
        let unknown: Vec<Step> = unknown.iter().map(|it| Step { span: it.origin, name: it.name.clone() }).collect();
        let mut lines = self.section(received, kept, &unknown);
        if let Some(first) = lines.first_mut().filter(|_| !has_lines) {
            first.strip_prefix("also ");
        }
        let rest = lines.split_off(lines.len().min(1));
        lines.extend(
            rest.into_iter().filter(|line| self.detail == Detail::All || line.is_detail() || !above.contains(line)),
        );
        lines.insert(0, Line::default().text(if *swallows { "Swallows:" } else { "Receives:" }));
        lines
    }

    fn room(&self, in_a_hover: usize, on_a_screen: usize) -> usize {
        match self.detail {
            Detail::Hover => in_a_hover,
            Detail::Shown => on_a_screen,
            Detail::All => usize::MAX,
        }
    }

    fn place(&self, line: Line, span: Span) -> Line {
        let file = self.workspace.file(span.file);
        let (cell, start) = notebook::locate(self.workspace, span.file, span.range.start());
        let number = start.line;
        let label = match self.detail {
            Detail::Hover if let Some(cell) = cell => format!("cell {cell}, line {number}"),
            Detail::Hover if span.file == self.explanation.span.file => format!("line {number}"),
            Detail::Hover => format!("{}:{number}", short_path(&file.path)),
            Detail::Shown if !file.own => format!("{}:{number}", within_library(&file.path)),
            Detail::Shown | Detail::All => full_place(self.workspace, span),
        };
        line.link(label, span)
    }
}

fn joined(line: Line, part: Line) -> Line {
    line.text("; ").append(part)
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
