//! Runs a block program, and prints its trace and its final state.

use std::io::{self, Write};
use std::ops::ControlFlow;

use jumpscope_analysis::block::BlockProgram;
use jumpscope_analysis::block::clauses::Definition;
use jumpscope_analysis::block::tree::{Form, StmtId, Tree, Value};
use jumpscope_analysis::{FileId, LineColumn, Severity, Span, TextRange, Workspace};
use jumpscope_semantics::block::{Context, Event, Run, Stop, Variables, heading, list};
use serde::{Serialize, Serializer};
use serde_json::json;

use super::{Arguments, Format, page};
use crate::cli::console::{Console, Outcome, Status, severity_style};
use crate::cli::json::{self, Locator, Position};
use crate::problem::{Problem, suggest};
use crate::render::stepper::Ending;
use crate::render::{counted, full_place, printable, start_of};

/// The width of a statement's text in a trace.
const EXCERPT: usize = 40;

pub(super) type Setting = (String, Value);

pub(super) fn parse_setting(flag: &str) -> Result<Setting, String> {
    let (name, value) = flag.split_once('=').ok_or("expected NAME=VALUE, such as n=10")?;
    let value = value.trim().parse().map(Value::Integer).or_else(|_| value.trim().parse().map(Value::Boolean));
    Ok((name.trim().to_owned(), value.map_err(|_| "expected a 64-bit integer, true or false after the =")?))
}

pub(super) fn run(arguments: &Arguments, workspace: &Workspace, file: FileId, console: &mut Console) -> Outcome {
    let program = BlockProgram::new(file, &workspace.file(file));
    let (definition, is_json) = (&Definition::of(program.variant()), arguments.format == Format::Json);
    let printer = Printer { workspace, file, tree: program.tree(), definition, arguments, is_json };
    if let [first, ..] = program.errors() {
        console.raise_status(Status::Findings);
        super::report_errors(workspace, file, program.errors(), console);
        if printer.is_json {
            let error = printer.failure(first.code.name(), first.range, &first.message);
            writeln!(console, "{{\"version\":{},\"error\":{error}}}", json::VERSION)?;
        }
        return Ok(Status::Findings);
    }
    let state = initial_state(program.tree(), &arguments.set)?;
    let run = Run { tree: program.tree(), definition, state, steps: arguments.steps };
    if printer.is_json {
        write!(console, "{{\"version\":{},", json::VERSION)?;
    }
    let ending = match arguments.format {
        Format::Html => match printer.page(run, console)? {
            Ok(_) | Err(Stop::OutOfSteps(_)) => return Ok(Status::Clean),
            failure => failure,
        },
        _ if arguments.is_traced() => printer.trace(&run, console)?,
        _ => run.finish(),
    };
    let (code, range, message) = match ending {
        Ok(state) => {
            printer.final_state(&state, console)?;
            return Ok(Status::Clean);
        }
        Err(Stop::Interrupted) => return Ok(Status::Clean),
        Err(Stop::Error { range, message }) => ("run-time-error", range, message),
        Err(Stop::OutOfSteps(next)) => {
            let steps = counted(arguments.steps.unwrap_or_default() as usize, "step");
            (
                "out-of-steps",
                program.tree()[next].range,
                format!("stopped here after {steps}, the limit set by --steps"),
            )
        }
    };
    console.raise_status(Status::Findings);
    if printer.is_json {
        writeln!(console, "\"error\":{}}}", printer.failure(code, range, &message))?;
    }
    let style = severity_style(Severity::Error);
    console.note(&format!("{style}error{style:#}: {}: {message}\n", full_place(workspace, Span { file, range })));
    Ok(Status::Findings)
}

fn initial_state(tree: &Tree, settings: &[Setting]) -> Result<Variables, Problem> {
    let mut state: Variables = tree.state.iter().map(|&(name, value)| (name.symbol, value)).collect();
    for (name, value) in settings {
        let Some(variable) = state.iter_mut().find(|(symbol, _)| &tree[*symbol] == name) else {
            let others = suggest(name, tree.state.iter().map(|(name, _)| &tree[name.symbol]));
            return Err(Problem::error(format!("--set: the `state` header declares no variable `{name}`{others}")));
        };
        variable.1 = *value;
    }
    Ok(state)
}

struct Printer<'a> {
    workspace: &'a Workspace,
    file: FileId,
    tree: &'a Tree,
    definition: &'a Definition,
    arguments: &'a Arguments,
    is_json: bool,
}

/// A JSON object that keeps the order of the variables.
struct Object<'a>(&'a Tree, &'a Variables);

impl Serialize for Object<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.1.iter().map(|&(name, value)| match value {
            Value::Integer(integer) => (&self.0[name], json!(integer)),
            Value::Boolean(truth) => (&self.0[name], json!(truth)),
        }))
    }
}

#[derive(Serialize)]
struct JsonEvent<'a> {
    event: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<u64>,
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    start: Position,
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<Object<'a>>,
    #[serde(flatten)]
    context: Option<JsonContext>,
}

#[derive(Serialize)]
struct JsonContext {
    clause: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    continuation: Option<String>,
    environment: serde_json::Map<String, serde_json::Value>,
}

impl Printer<'_> {
    fn failure(&self, code: &str, range: TextRange, message: &str) -> serde_json::Value {
        let mut failure = json!(Locator::new(self.workspace).extent(Span { file: self.file, range }));
        (failure["code"], failure["message"]) = (code.into(), message.into());
        failure
    }

    fn final_state(&self, state: &Variables, console: &mut Console) -> io::Result<()> {
        match self.is_json {
            true => writeln!(console, "\"state\":{}}}", serde_json::to_string(&Object(self.tree, state))?),
            false => state.iter().try_for_each(|&(name, value)| writeln!(console, "{} = {value}", &self.tree[name])),
        }
    }

    fn page(&self, run: Run<'_>, console: &mut Console) -> io::Result<Result<Variables, Stop>> {
        let (recording, result) =
            Run { steps: page::bound(self.arguments), ..run }.record(&self.workspace.file(self.file).text);
        let ending = match &result {
            Err(Stop::Error { message, .. }) => Ending::Failed(format!("The run stops: {message}")),
            Err(_) => page::cut(self.arguments, console),
            Ok(_) => Ending::Returned("The program has ended.".to_owned()),
        };
        let semantics = format!("dialect {}", self.definition.language);
        page::write((self.workspace, self.file), semantics, recording, ending, console).map(|()| result)
    }

    /// Prints each event as it happens, so that an endless run can be watched.
    fn trace(&self, run: &Run<'_>, console: &mut Console) -> io::Result<Result<Variables, Stop>> {
        let (mut written, mut separator) = (Ok(()), "\"trace\":[\n");
        let mut read = |event| {
            written = match self.is_json {
                true => console.write_all(separator.as_bytes()).and_then(|()| self.json_event(&event, console)),
                false => self.text_event(&event, console),
            };
            separator = ",\n";
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let ending = match self.arguments.clauses {
            true => run.trace_contexts(&self.workspace.file(self.file).text, self.arguments.full, &mut read),
            false => run.trace(&mut read),
        };
        written?;
        if self.is_json {
            writeln!(console, "{}],", if separator == ",\n" { "" } else { separator })?;
        }
        Ok(ending)
    }

    /// Its kind, its name and where it starts.
    fn describe(&self, construct: StmtId) -> (&'static str, Option<&str>, LineColumn) {
        let statement = &self.tree[construct];
        let kind = statement.form.kind().map_or("", |kind| kind.name());
        let start = start_of(self.workspace, Span { file: self.file, range: statement.range });
        (kind, statement.form.name().map(|name| &self.tree[name.symbol]), start)
    }

    /// The clause of a step, and what it is given, if those were asked for.
    fn context<'e>(&self, event: &'e Event) -> Option<(String, &'e Context)> {
        let Event::Step { statement, context: Some(context), .. } = event else { return None };
        Some((self.definition.clause(self.tree[*statement].form.kind()?)?.to_string(), context))
    }

    fn json_event(&self, event: &Event, console: &mut Console) -> io::Result<()> {
        let context = self.context(event).map(|(clause, context)| JsonContext {
            clause,
            continuation: context.continuation.clone(),
            environment: context
                .environment
                .iter()
                .map(|(name, entry)| (self.tree[*name].to_owned(), json!(entry)))
                .collect(),
        });
        let (event, step, construct, variables) = match event {
            Event::Step { number, statement, variables, .. } => ("step", Some(*number), *statement, Some(variables)),
            Event::Abort { construct, restored } => ("abort", None, *construct, Some(restored)),
            Event::Land { body } => ("land", None, *body, None),
        };
        let (kind, name, LineColumn { line, column }) = self.describe(construct);
        let variables = variables.map(|variables| Object(self.tree, variables));
        let event =
            JsonEvent { event, step, kind, name, start: Position { cell: None, line, column }, variables, context };
        Ok(serde_json::to_writer(console.json(), &event)?)
    }

    fn text_event(&self, event: &Event, console: &mut Console) -> io::Result<()> {
        let list = |variables: &Variables| list(self.tree, variables);
        let (Event::Step { statement: construct, .. }
        | Event::Abort { construct, .. }
        | Event::Land { body: construct }) = *event;
        let (kind, name, LineColumn { line, column }) = self.describe(construct);
        let name = name.unwrap_or_default();
        let (number, what, variables) = match event {
            Event::Step { number, variables, .. } => (number.to_string(), self.excerpt(construct), list(variables)),
            Event::Abort { restored, .. } => {
                let is_call = matches!(self.tree[construct].form, Form::Call { .. });
                let verb = if restored.is_empty() {
                    ""
                } else if is_call {
                    "copies out "
                } else {
                    "restores "
                };
                (String::new(), format!("  aborts {kind} {name}"), verb.to_owned() + &list(restored))
            }
            Event::Land { .. } => (String::new(), format!("  lands at {name}"), String::new()),
        };
        let row = format!("{number:>4}  {:<6}  {what:EXCERPT$}  {variables}", format!("{line}:{column}"));
        writeln!(console, "{}", row.trim_end())?;
        let Some((clause, Context { continuation, environment, .. })) = self.context(event) else { return Ok(()) };
        let entries = environment.iter().map(|(name, entry)| format!("e {} = {entry}", &self.tree[*name]));
        let mut lines =
            clause.lines().map(String::from).chain(continuation.iter().map(|c| format!("c = {c}"))).chain(entries);
        lines.try_for_each(|line| writeln!(console, "{:16}{}", "", printable(&line)))
    }

    fn excerpt(&self, id: StmtId) -> String {
        let width = if self.arguments.full { usize::MAX } else { EXCERPT };
        printable(&heading(self.tree, &self.workspace.file(self.file).text, id, width)).into_owned()
    }
}
