//! Rewrites a program into another that type-checks and behaves the same.

mod anf;
mod cps;
mod desugar;
mod eliminations;
mod guards;
mod idle;
mod log;
mod monadic;
mod normal;
mod sharing;
mod sums;

use jumpscope_analysis::Diagnostic;
use jumpscope_analysis::lambda::{Compiled, compile};

pub use self::log::Conversion;
use self::log::Log;
use super::import::{Purpose, import};
use super::print;
use super::term::Program;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rewrite {
    CcNormal,
    Optimised,
    Cps,
    Sums,
    Anf,
}

impl Rewrite {
    pub const ALL: &[Rewrite] = &[Rewrite::CcNormal, Rewrite::Optimised, Rewrite::Cps, Rewrite::Sums, Rewrite::Anf];

    pub fn name(self) -> &'static str {
        match self {
            Rewrite::CcNormal => "cc-normal",
            Rewrite::Optimised => "optimised",
            Rewrite::Cps => "cps",
            Rewrite::Sums => "sums",
            Rewrite::Anf => "anf",
        }
    }

    /// The text of the new program, or the first error in it: it may be nested too deeply to be read back.
    /// The program must be free of errors. Needs a large stack, as `compile` does.
    pub fn apply(self, compiled: &Compiled) -> Result<String, Diagnostic> {
        self.rewrite(compiled, false).map(|(text, _)| text)
    }

    /// Like [`apply`](Self::apply), with each step that it takes.
    pub fn trace(self, compiled: &Compiled) -> Result<(String, Vec<Conversion>), Diagnostic> {
        self.rewrite(compiled, true)
    }

    fn rewrite(self, compiled: &Compiled, is_traced: bool) -> Result<(String, Vec<Conversion>), Diagnostic> {
        let attempt = |purpose| {
            let log = Log::new(is_traced);
            self.attempt(compiled, purpose, &log).map(|text| (text, log.finish()))
        };
        // Moving or dropping code can part a `#1` or a `<` from what decided its type. Hence the second attempt.
        attempt(Purpose::Rewrite).or_else(|_| attempt(Purpose::RewriteBare))
    }

    fn attempt(self, compiled: &Compiled, purpose: Purpose, log: &Log) -> Result<String, Diagnostic> {
        let written = import(compiled, purpose);
        let desugared = || desugar::program(&written, &compiled.types, log);
        let translated = |translate: fn(&Program) -> Program| {
            let before = desugared();
            let after = translate(&before);
            log.note(self.name(), || [before.term(), after.term()]);
            after
        };
        let rewritten = match self {
            Rewrite::CcNormal => normal::program(&desugared(), log),
            Rewrite::Optimised => {
                let normal =
                    normal::program(&idle::with_named_arguments(&normal::program(&desugared(), log), log), log);
                normal::program(&idle::without_idle_handlers(&normal, &checked(&normal)?.1, log), log)
            }
            Rewrite::Cps => translated(cps::program),
            Rewrite::Sums => translated(sums::program),
            Rewrite::Anf => anf::program(&written, log),
        };
        checked(&rewritten).map(|(text, _)| text)
    }
}

fn checked(program: &Program) -> Result<(String, Compiled), Diagnostic> {
    let text = print::program(program);
    let compiled = compile(&text);
    compiled.diagnostics.first().cloned().map_or(Ok((text, compiled)), Err)
}
