//! What the paper prints beside the clauses: each definition's domain equations, and section 8's own procedure.

use super::Definition;
use crate::block::dialect::Dialect;
use crate::report::ConstructKind;

/// A clause as the paper prints it, where ours has to differ.
pub struct Printed {
    pub text: &'static str,
    /// What is wrong with it.
    pub faults: &'static [&'static str],
}

const SECTION_8_PROCEDURE: Printed = Printed {
    text: "\
f = λa, b, cc, sc. Ms body procc proce procs
  where procc = λs. cc sc[a ← s[y ← udef!] x]
        proce = (λid. if (e id):esc then esc (rest id sc (esc (e id))) else (e id))[x, y ← udef!, udef!]
        procs = udef[x, y ← val a, val b]",
    faults: &[
        "proce is built from e, so a procedure cannot call itself. Ours is built from newe.",
        "An escape restores only its own name: it does not copy out a, nor unwind the caller's blocks. Ours does, by back.",
    ],
};

impl Definition {
    pub fn domains(&self) -> Vec<String> {
        let dialect = self.language.dialect;
        let answer = match dialect {
            Dialect::None => "the terminal state of the statement",
            Dialect::Single => "the terminal state of the nearest block",
            Dialect::Multiple => "the terminal state of the multiple escape block",
            Dialect::Any => "the terminal state of the procedure body",
            Dialect::Unrestricted => "the final state of the program",
        };
        let procedure = match dialect {
            Dialect::Unrestricted => "Val* → Cont → Cont → State  {printed: Val* → Cont → State → State}",
            _ => "Val* → State",
        };
        let has_jumps = dialect != Dialect::None;
        let (continuation, escape) = if has_jumps { ("Cont → ", " + esc: Cont") } else { ("", "") };
        let equations = [
            Some(format!("Ms    : Stmnt → {continuation}Env → State → State  {{{answer}}}")),
            Some("Me    : Expr → State → Val".to_owned()),
            Some("State = Id → (udef: Null + val: Val)".to_owned()),
            has_jumps.then(|| format!("Cont  = State → State  {{{answer}}}")),
            Some(format!("Env   = Id → (udef: Null{escape} + proc: Proc)")),
            Some(format!("Proc  = {procedure}")),
        ];
        equations.into_iter().flatten().collect()
    }

    pub fn as_printed(&self, construct: ConstructKind) -> Option<&'static Printed> {
        (self.language.dialect == Dialect::Unrestricted && construct == ConstructKind::ProcBlock)
            .then_some(&SECTION_8_PROCEDURE)
    }
}
