//! Rewrites a program into another that type-checks and behaves the same.

mod cps;
mod desugar;
mod guards;
mod idle;
mod monadic;
mod normal;
mod sharing;
mod sums;

use jumpscope_analysis::Diagnostic;
use jumpscope_analysis::lambda::{Compiled, compile};

use super::import::{Purpose, import};
use super::print;
use super::term::Program;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rewrite {
    CcNormal,
    Optimised,
    Cps,
    Sums,
}

impl Rewrite {
    pub const ALL: &[Rewrite] = &[Rewrite::CcNormal, Rewrite::Optimised, Rewrite::Cps, Rewrite::Sums];

    pub fn name(self) -> &'static str {
        match self {
            Rewrite::CcNormal => "cc-normal",
            Rewrite::Optimised => "optimised",
            Rewrite::Cps => "cps",
            Rewrite::Sums => "sums",
        }
    }

    /// The text of the new program, or the first error in it: it may be nested too deeply to be read back.
    /// The program must be free of errors. Needs a large stack, as `compile` does.
    pub fn apply(self, compiled: &Compiled) -> Result<String, Diagnostic> {
        // Moving or dropping code can part a `#1` or a `<` from what decided its type. Hence the second attempt.
        self.attempt(compiled, Purpose::Rewrite).or_else(|_| self.attempt(compiled, Purpose::RewriteBare))
    }

    pub(super) fn attempt(self, compiled: &Compiled, purpose: Purpose) -> Result<String, Diagnostic> {
        let program = desugar::program(&import(compiled, purpose), &compiled.types);
        let rewritten = match self {
            Rewrite::CcNormal => normal::program(&program),
            Rewrite::Optimised => {
                let normal = normal::program(&idle::with_named_arguments(&normal::program(&program)));
                normal::program(&idle::without_idle_handlers(&normal, &checked(&normal)?.1))
            }
            Rewrite::Cps => cps::program(&program),
            Rewrite::Sums => sums::program(&program),
        };
        checked(&rewritten).map(|(text, _)| text)
    }
}

fn checked(program: &Program) -> Result<(String, Compiled), Diagnostic> {
    let text = print::program(program);
    let compiled = compile(&text);
    compiled.diagnostics.first().cloned().map_or(Ok((text, compiled)), Err)
}
