//! Runs a lambda program, and prints its trace, its output and its value.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;

use jumpscope_analysis::{FileId, Span, TextRange, Workspace};
use jumpscope_semantics::lambda::{Ending, Event, Machine, Report, Run, Step, Stop, Trace};
use serde::Serialize;
use serde_json::json;

use super::{Arguments, Format, page};
use crate::cli::console::{Console, Outcome, Status, severity_style};
use crate::cli::json::{self, Locator};
use crate::problem::Problem;
use crate::render::stepper;
use crate::render::{counted, full_place, printable};

pub(super) fn run(arguments: &Arguments, workspace: &Workspace, file: FileId, console: &mut Console) -> Outcome {
    if !arguments.set.is_empty() {
        return Err(Problem::error("--set is for block programs; a lambda program has no initial state").into());
    }
    let is_json = arguments.format == Format::Json;
    let failure = |code: &str, range: Option<TextRange>, message: &str| {
        let mut failure = json!(Locator::new(workspace).extent(Span { file, range: range.unwrap_or_default() }));
        (failure["code"], failure["message"]) = (code.into(), message.into());
        failure
    };
    let program = workspace.compile(file);
    if let [first, ..] = &program.diagnostics[..] {
        console.raise_status(Status::Findings);
        super::report_errors(workspace, file, &program.diagnostics, console);
        if is_json {
            let error = failure(first.code.name(), Some(first.range), &first.message);
            writeln!(console, "{{\"version\":{},\"error\":{error}}}", json::VERSION)?;
        }
        return Ok(Status::Findings);
    }
    let program = if arguments.bindings { program.with_bindings() } else { program };
    let machine = arguments.machine.unwrap_or(Machine::ControlStack);
    let trace = match (arguments.is_traced(), is_json) {
        (false, _) => Trace::Off,
        (true, false) => Trace::States,
        (true, true) => Trace::Annotated,
    };
    let (steps, is_full, is_by_name) = (arguments.steps, arguments.full, arguments.by_name);
    // The editor makes a page with one click, and has no input to give.
    let outside = (arguments.format != Format::Html).then_some(&super::outside::Process as _);
    let hides_unit = arguments.language.language.is_none() && crate::files::is_standard_ml(&arguments.file);
    let run = Run { steps, trace, is_full, is_by_name, outside, ..Run::new(&program, machine) };
    let report = match arguments.format {
        Format::Html => match write_page(arguments, run, (workspace, file), console)? {
            Report { ending: Ending::Stopped(Stop::OutOfSteps), .. } => return Ok(Status::Clean),
            report => report,
        },
        _ => Printer {
            console,
            is_json,
            trace,
            hides_unit,
            output: Vec::new(),
            is_mid_line: false,
            is_interactive: io::stdin().is_terminal(),
        }
        .follow(run)?,
    };
    let Some((code, message, status)) = complaint(&report, machine) else {
        if is_json {
            writeln!(console, "}}")?;
        }
        return Ok(Status::Clean);
    };
    console.raise_status(status);
    if is_json {
        let mut error = failure(code, report.place, &message);
        if let Ending::Uncaught(exception) = &report.ending {
            error["exception"] = exception.as_str().into();
        }
        writeln!(console, ",\"error\":{error}}}")?;
    }
    let style = severity_style(jumpscope_analysis::Severity::Error);
    let place = full_place(workspace, Span { file, range: report.place.unwrap_or_default() });
    console.note(&format!("{style}error{style:#}: {place}: {}\n", printable(&message)));
    Ok(status)
}

/// Writes nothing if the machine refuses the program.
fn write_page(
    arguments: &Arguments,
    run: Run<'_>,
    file: (&Workspace, FileId),
    console: &mut Console,
) -> io::Result<Report> {
    let (recording, report) = Run { steps: page::bound(arguments), ..run }.record();
    let ending = match (&report.ending, complaint(&report, run.machine)) {
        (Ending::Stopped(Stop::Refused(_)), _) => return Ok(report),
        (Ending::Stopped(Stop::OutOfSteps), _) => page::cut(arguments, console),
        (_, Some((_, message, _))) => stepper::Ending::Failed(format!("The run stops: {message}")),
        (Ending::Returned(Some(value)), _) => stepper::Ending::Returned(format!("The result is {value}")),
        _ => stepper::Ending::Returned("The program has ended.".to_owned()),
    };
    let semantics = format!("{}{}", run.machine.name(), if run.is_by_name { ", by name" } else { "" });
    page::write(file, semantics, recording, ending, console).map(|()| report)
}

/// The code, message and exit status of a run that did not end well.
fn complaint(report: &Report, machine: Machine) -> Option<(&'static str, String, Status)> {
    let (code, message) = match &report.ending {
        Ending::Returned(_) | Ending::Stopped(Stop::Interrupted | Stop::Exit(true)) => return None,
        Ending::Stopped(Stop::Exit(false)) => ("run-time-error", "the program exits with failure".to_owned()),
        Ending::Uncaught(exception) => ("uncaught-exception", format!("uncaught exception {exception}")),
        Ending::Stopped(Stop::Stuck) => ("run-time-error", "internal error: no rule applies".to_owned()),
        Ending::Stopped(Stop::Limit(limit)) => ("limit-exceeded", (*limit).to_owned()),
        Ending::Stopped(Stop::OutOfSteps) => {
            let steps = counted(report.steps as usize, "step");
            ("out-of-steps", format!("stopped here after {steps}, the limit set by --steps"))
        }
        Ending::Stopped(Stop::Refused(reason)) => {
            let (name, others) =
                (machine.name(), "use --machine control-stack or handler-stack, or `rewrite --to cps`");
            let message = format!("the {name} machine cannot run a program with continuations: {reason}; {others}");
            return Some(("wrong-machine", message, Status::Trouble));
        }
    };
    Some((code, message, Status::Findings))
}

struct Printer<'a> {
    console: &'a mut Console,
    is_json: bool,
    trace: Trace,
    /// Whether a final `()` is left out, as no Standard ML program means to print it.
    hides_unit: bool,
    /// What the program printed, if it has to wait for the end.
    output: Vec<u8>,
    is_mid_line: bool,
    is_interactive: bool,
}

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
enum JsonEvent<'a> {
    Step {
        step: u64,
        rule: &'a str,
        state: &'a str,
        frames: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        expects: Option<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        unravelling: Option<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        seized: Option<serde_json::Value>,
    },
    Print {
        text: &'a str,
    },
}

impl Printer<'_> {
    /// Prints all but an error. In JSON, the object is left open.
    fn follow(&mut self, run: Run<'_>) -> io::Result<Report> {
        let has_list = self.is_json && self.trace != Trace::Off;
        if self.is_json {
            let list = if has_list { "\"trace\":[" } else { "" };
            write!(self.console, "{{\"version\":{},\"machine\":\"{}\",{list}", json::VERSION, run.machine.name())?;
        }
        let (mut written, mut separator) = (Ok(()), "\n");
        let report = run.listen(&mut |event| {
            written = self.event(&event, std::mem::replace(&mut separator, ",\n"));
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        written?;
        let value = if let Ending::Returned(value) = &report.ending { value.as_deref() } else { None };
        if self.is_json {
            let (list, output) = (if has_list { "]," } else { "" }, json!(String::from_utf8_lossy(&self.output)));
            write!(self.console, "{list}\"output\":{output},\"steps\":{},\"frames\":{}", report.steps, report.frames)?;
            value.iter().try_for_each(|value| write!(self.console, ",\"value\":{}", json!(value)))?;
            return Ok(report);
        }
        let value = value.filter(|&value| !self.hides_unit || value != "()");
        if self.trace != Trace::Off && (!self.output.is_empty() || value.is_some()) {
            writeln!(self.console)?;
        }
        self.console.write_all(&self.output)?;
        if let Some(value) = value {
            writeln!(self.console, "{}{value}", if self.is_mid_line { "\n" } else { "" })?;
        }
        Ok(report)
    }

    fn event(&mut self, event: &Event<'_>, separator: &str) -> io::Result<()> {
        if let Event::Print(text) = event {
            self.is_mid_line = !text.ends_with(b"\n");
            if self.trace == Trace::Off && !self.is_json {
                return self.pass_on(text);
            }
            self.output.extend_from_slice(text);
        }
        match event {
            _ if self.trace == Trace::Off => Ok(()),
            Event::Print(text) if self.is_json => {
                self.json(&JsonEvent::Print { text: &String::from_utf8_lossy(text) }, separator)
            }
            Event::Print(text) => writeln!(self.console, "{:22}prints {:?}", "", String::from_utf8_lossy(text)),
            Event::Step(Step { number, rule, state, frames, expects, unravelling, seized }) if self.is_json => {
                let (expects, unravelling) = (expects.as_deref(), unravelling.as_deref());
                let seized = seized.as_ref().map(|(name, stack)| json!({"name": name, "stack": stack}));
                self.json(
                    &JsonEvent::Step { step: *number, rule, state, frames: *frames, expects, unravelling, seized },
                    separator,
                )
            }
            Event::Step(step) => {
                writeln!(self.console, "{:>4}  {:14}  {}", step.number, step.rule, step.state)?;
                step.seized
                    .iter()
                    .try_for_each(|(name, stack)| writeln!(self.console, "{:22}where {name} = {stack}", ""))
            }
        }
    }

    fn json(&mut self, event: &JsonEvent<'_>, separator: &str) -> io::Result<()> {
        self.console.write_all(separator.as_bytes())?;
        Ok(serde_json::to_writer(self.console.json(), event)?)
    }

    /// Each line shows as it is made, so that a long run can be watched, and so does a prompt on a terminal.
    fn pass_on(&mut self, text: &[u8]) -> io::Result<()> {
        self.console.write_all(text)?;
        if self.is_mid_line && !self.is_interactive { Ok(()) } else { self.console.flush() }
    }
}
