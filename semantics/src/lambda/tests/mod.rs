//! Tests of the machines and the rewrites, and what they share.

mod behaviour;
mod programs;
mod properties;
mod rewrites;
mod rules;
mod structural;
mod texts;
mod traces;

use std::path::{Path, PathBuf};

use jumpscope_analysis::lambda::{Compiled, compile};

use super::{Ending, Features, Machine, Report, Run, Stop, generate};

/// Far more than any test program takes, so that a loop fails its test.
const STEPS: u64 = 5_000_000;

fn compiled(text: &str) -> Compiled {
    let program = stacker::grow(64 << 20, || compile(text));
    assert!(program.diagnostics.is_empty(), "{:?} in\n{text}", program.diagnostics[0]);
    program
}

fn on(program: &Compiled, machine: Machine) -> Run<'_> {
    Run { steps: Some(STEPS), ..Run::new(program, machine) }
}

/// What a run printed, then its value or why it has none.
fn transcript((output, report): &(Vec<u8>, Report)) -> String {
    let ending = match &report.ending {
        Ending::Returned(value) => value.iter().map(|value| format!("{value}\n")).collect(),
        Ending::Uncaught(exception) => format!("uncaught {exception}\n"),
        Ending::Stopped(stop) => format!("stopped: {stop:?}\n"),
    };
    format!("{}{ending}", String::from_utf8_lossy(output))
}

/// The transcript, on which all the machines that accept the program must agree.
fn agreed(text: &str) -> String {
    let program = compiled(text);
    let first = on(&program, Machine::ControlStack).finish();
    for &machine in &Machine::ALL[1..] {
        let run = on(&program, machine).finish();
        if matches!(run.1.ending, Ending::Stopped(Stop::Refused(_))) {
            assert!(["callcc", "letcc", "throw"].iter().any(|word| text.contains(word)), "{machine:?} refuses\n{text}");
        } else {
            assert_eq!((transcript(&run), run.1.place), (transcript(&first), first.1.place), "{machine:?} on\n{text}");
        }
    }
    transcript(&first)
}

/// `JUMPSCOPE_TEST_SCALE=N` makes N times as many.
fn generated(count: u64, features: Features) -> impl Iterator<Item = String> {
    let scale: u64 = std::env::var("JUMPSCOPE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..count * scale).map(move |seed| generate(seed, features))
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The files beneath a folder of the repository that have this extension, with their texts.
fn files(folder: &str, extension: &str) -> Vec<(PathBuf, String)> {
    let (mut found, mut pending) = (Vec::new(), vec![repository().join(folder)]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push((path.clone(), std::fs::read_to_string(path).unwrap()));
        }
    }
    assert!(!found.is_empty(), "nothing in {folder}");
    found.sort();
    found
}
