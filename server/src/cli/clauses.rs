//! `jumpscope clauses`: one of Fokkinga's definitions, judged, repaired or compared with another.

use std::io::{self, Write};

use clap::builder::styling::{AnsiColor, Style};
use jumpscope_analysis::block::Variant;
use jumpscope_analysis::block::clauses::{Change, Clause, Definition, Fit, Flaw, NOTATION};
use jumpscope_analysis::{ConstructKind, Verdict};
use serde::Serialize;

use super::console::{Console, Outcome, Status};
use super::json;
use crate::render::counted;

const EXAMPLES: &str = "\
A dialect is none, single, multiple, any or unrestricted, perhaps followed by ,sealed-loops.

Examples:
  jumpscope clauses --dialect single
  jumpscope clauses --dialect unrestricted --for single
  jumpscope clauses --dialect any --for any,sealed-loops --repair
  jumpscope clauses --dialect single --diff multiple";

/// Print the definition of a block dialect, and say whether it is precisely suited
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The definition to print
    #[arg(long, value_name = "D")]
    dialect: Variant,
    /// Judge its text against this language [default: its own]
    #[arg(long = "for", value_name = "D")]
    language: Option<Variant>,
    /// Make it precisely suited for that language, by lemma 9.5
    #[arg(long)]
    repair: bool,
    /// Show only the clauses that change from it to this definition
    #[arg(long, value_name = "D")]
    diff: Option<Variant>,
    /// How to print the clauses
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Serialize)]
struct Report {
    version: u32,
    dialect: String,
    #[serde(rename = "for")]
    language: String,
    precisely_suited: bool,
    too_narrow: bool,
    domains: Vec<String>,
    clauses: Vec<Judged>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diff: Option<Diff>,
}

#[derive(Serialize)]
struct Judged {
    construct: &'static str,
    /// Empty if the definition has no such clause.
    text: String,
    suited: bool,
    kind_verdict: &'static str,
    repaired: bool,
    /// Why it is not suited.
    problems: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    as_printed: Option<AsPrinted>,
}

#[derive(Serialize)]
struct AsPrinted {
    text: &'static str,
    faults: &'static [&'static str],
}

#[derive(Serialize)]
struct Diff {
    to: String,
    count: usize,
    size: usize,
    changes: Vec<Changed>,
}

#[derive(Serialize)]
struct Changed {
    construct: &'static str,
    before: Option<String>,
    after: Option<String>,
    size: usize,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let language = arguments.language.unwrap_or(arguments.dialect);
    let printed = Definition::of(arguments.dialect);
    let repaired = printed.repaired(language);
    let shown = repaired.as_ref().filter(|_| arguments.repair).unwrap_or(&printed);
    let judge = |(kind, fit): (ConstructKind, Fit)| Judged {
        construct: kind.name(),
        text: shown.clause(kind).map(Clause::to_string).unwrap_or_default(),
        suited: matches!(fit, Fit::Suited(_)),
        kind_verdict: language.kind_verdict(kind).name(),
        repaired: shown.clause(kind) != printed.clause(kind),
        problems: problems(&fit),
        as_printed: printed.as_printed(kind).map(|it| AsPrinted { text: it.text, faults: it.faults }),
    };
    let clauses: Vec<Judged> = shown.judge(language).into_iter().map(judge).collect();
    let report = Report {
        version: json::VERSION,
        dialect: arguments.dialect.to_string(),
        language: language.to_string(),
        precisely_suited: clauses.iter().all(|clause| clause.suited),
        too_narrow: repaired.is_none(),
        domains: printed.domains(),
        clauses,
        diff: arguments.diff.map(|other| diff(shown, other)),
    };
    if arguments.repair && report.too_narrow {
        console.raise_status(Status::Findings);
    }
    match (arguments.format, &report.diff) {
        (Format::Json, _) => writeln!(console, "{}", serde_json::to_string(&report)?)?,
        (Format::Text, _) if arguments.repair && report.too_narrow => writeln!(console, "{}", conclusion(&report))?,
        (Format::Text, Some(diff)) => write_diff(&report.dialect, diff, console)?,
        (Format::Text, None) => write_definition(&report, arguments.dialect.dialect.section(), console)?,
    }
    Ok(Status::Clean)
}

fn problems(fit: &Fit) -> Vec<String> {
    match fit {
        Fit::Suited(_) => Vec::new(),
        Fit::Hides(flaws) => flaws.iter().map(Flaw::to_string).collect(),
        Fit::TooNarrow => vec!["its form lets no escape out".to_owned()],
        Fit::Missing => vec!["there is no clause for it".to_owned()],
    }
}

fn diff(definition: &Definition, other: Variant) -> Diff {
    let changed =
        |Change { construct, before, after, size }| Changed { construct: construct.name(), before, after, size };
    let changes: Vec<Changed> = definition.changes(&Definition::of(other)).into_iter().map(changed).collect();
    Diff { to: other.to_string(), count: changes.len(), size: changes.iter().map(|change| change.size).sum(), changes }
}

fn write_lines(prefix: &str, text: &str, style: Style, console: &mut Console) -> io::Result<()> {
    let style = if console.colour { style } else { Style::new() };
    text.lines().try_for_each(|line| writeln!(console, "{style}{prefix}{line}{style:#}"))
}

fn write_definition(report: &Report, section: u8, console: &mut Console) -> io::Result<()> {
    writeln!(
        console,
        "The definition of {} (section {section}), for the language {}\n",
        report.dialect, report.language
    )?;
    write_lines("", "Domains", Style::new().bold(), console)?;
    write_lines("  ", &(report.domains.join("\n")), Style::new(), console)?;
    writeln!(console)?;
    for clause in &report.clauses {
        let verdict =
            if clause.kind_verdict == Verdict::AbortionFree.name() { "abortion-free" } else { "potentially aborted" };
        let (mark, style) = match (clause.suited, clause.repaired) {
            (false, _) => ("NOT SUITED", AnsiColor::BrightRed.on_default()),
            (true, true) => ("repaired", AnsiColor::Green.on_default()),
            (true, false) => ("suited", Style::new()),
        };
        write_lines("", &format!("{}: {verdict}, {mark}", clause.construct), style.bold(), console)?;
        write_lines("  ", &clause.text, Style::new(), console)?;
        write_lines("  ! ", &clause.problems.join("\n"), style, console)?;
        if let Some(AsPrinted { text, faults }) = &clause.as_printed {
            writeln!(console, "  That corrects section {section}, which prints")?;
            write_lines("    ", text, Style::new(), console)?;
            write_lines("  * ", &faults.join("\n"), Style::new(), console)?;
        }
        writeln!(console)?;
    }
    let is_used = |sign: &str| report.clauses.iter().any(|clause| clause.text.contains(sign));
    let used: String =
        NOTATION.iter().filter(|(sign, _)| is_used(sign)).map(|(_, meaning)| format!("  {meaning}\n")).collect();
    if !used.is_empty() {
        writeln!(console, "Notation\n{used}")?;
    }
    writeln!(console, "{}", conclusion(report))
}

fn conclusion(report: &Report) -> String {
    let Report { dialect, language, .. } = report;
    let those = |keep: fn(&Judged) -> bool| {
        let names: Vec<&str> =
            report.clauses.iter().filter(|clause| keep(clause)).map(|clause| clause.construct).collect();
        (!names.is_empty()).then(|| format!("{} ({})", counted(names.len(), "clause"), names.join(", ")))
    };
    match (those(|clause| !clause.suited), those(|clause| clause.repaired)) {
        (Some(_), _) if report.too_narrow => {
            format!(
                "The definition of {dialect} is too narrow to describe {language} at all: lemma 9.5 cannot repair it."
            )
        }
        (Some(unsuited), _) => format!("Not precisely suited for {language}: --repair rewrites {unsuited}."),
        (None, Some(repaired)) => format!("Precisely suited for {language}, after repairing {repaired}."),
        (None, None) => format!("Precisely suited for {language}."),
    }
}

fn write_diff(from: &str, diff: &Diff, console: &mut Console) -> io::Result<()> {
    for change in &diff.changes {
        write_lines(
            "",
            &format!("{}: {}", change.construct, counted(change.size, "symbol")),
            Style::new().bold(),
            console,
        )?;
        write_lines("- ", change.before.as_deref().unwrap_or_default(), AnsiColor::Red.on_default(), console)?;
        write_lines("+ ", change.after.as_deref().unwrap_or_default(), AnsiColor::Green.on_default(), console)?;
        writeln!(console)?;
    }
    let (count, size) = (counted(diff.count, "clause"), counted(diff.size, "symbol"));
    writeln!(console, "From {from} to {}: {count} changed, by {size}.", diff.to)
}
