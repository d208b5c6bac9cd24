//! Seeded block programs without errors, in any dialect. They have few names, and so a lot of shadowing.

use fastrand::Rng;
use jumpscope_analysis::block::{Dialect, Variant};

const NAMES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Variable,
    /// Its numbers of variable and value parameters, beside `n`, which counts the recursion down.
    Procedure(usize, usize),
    Escape,
    /// An escape within its own body, where a use is apt to loop forever and so is rare.
    OwnEscape,
}

/// What lies around the point reached, outermost first.
#[derive(Clone, Copy, PartialEq)]
enum Around {
    Block(&'static str, Meaning),
    Parameter(&'static str),
    ProcBody,
    Loop,
}

struct Generator {
    random: Rng,
    variant: Variant,
    around: Vec<Around>,
}

pub(crate) fn program(variant: Variant, seed: u64) -> String {
    let around = ["a", "b", "c"].map(Around::Parameter).into();
    let mut generator = Generator { random: Rng::with_seed(seed), variant, around };
    format!("dialect {variant};\nstate a = 1, b = 2, c = 3;\n{}", generator.block(6))
}

impl Generator {
    /// The usable names, with their meanings.
    fn visible(&self) -> Vec<(&'static str, Meaning)> {
        let (mut hidden, mut visible) = (Vec::new(), Vec::new());
        let (mut needs, mut in_loop) = (Dialect::Single, false);
        for &around in self.around.iter().rev() {
            let (name, meaning) = match around {
                Around::Block(name, meaning) => (name, meaning),
                Around::Parameter(name) => (name, Meaning::Variable),
                Around::ProcBody | Around::Loop => {
                    needs = if around == Around::ProcBody { Dialect::Unrestricted } else { needs };
                    in_loop |= around == Around::Loop && self.variant.sealed_loops;
                    continue;
                }
            };
            let is_usable = match meaning {
                Meaning::Variable => needs < Dialect::Unrestricted,
                Meaning::Escape => needs <= self.variant.dialect && !in_loop,
                Meaning::OwnEscape => false,
                Meaning::Procedure(..) => !in_loop || self.variant.dialect < Dialect::Unrestricted,
            };
            visible.extend((is_usable && !hidden.contains(&name)).then_some((name, meaning)));
            hidden.push(name);
            needs = needs.max(if matches!(meaning, Meaning::Escape | Meaning::OwnEscape) {
                Dialect::Multiple
            } else {
                Dialect::Any
            });
        }
        visible
    }

    fn named(&mut self, wanted: Meaning) -> Vec<&'static str> {
        let mut names: Vec<_> = self.visible().iter().filter(|found| found.1 == wanted).map(|found| found.0).collect();
        self.random.shuffle(&mut names);
        names
    }

    fn within(&mut self, around: &[Around], depth: u32) -> String {
        self.around.extend(around);
        let text = self.statements(depth);
        self.around.truncate(self.around.len() - around.len());
        text
    }

    fn expression(&mut self) -> String {
        let variables = self.named(Meaning::Variable);
        let (left, right) = (variables.first().unwrap_or(&"1"), variables.get(1).unwrap_or(&"2"));
        format!("({left} * {} + {right} + {}) mod 97", self.random.u8(1..4), self.random.u8(..9))
    }

    fn condition(&mut self) -> String {
        match self.random.u8(..12) {
            0 => self.random.bool().to_string(),
            _ => format!("{} mod 2 = 0", self.expression()),
        }
    }

    fn statements(&mut self, depth: u32) -> String {
        let count = self.random.usize(1..4);
        (0..count).map(|_| self.statement(depth)).collect::<Vec<_>>().join(";\n")
    }

    fn statement(&mut self, depth: u32) -> String {
        let compound = if depth > 0 { 7 } else { 0 };
        let text = match self.random.u8(..7 + compound) {
            0 | 1 => None,
            2 | 3 => self.named(Meaning::Escape).pop().map(|name| match self.random.u8(..4) {
                0 => format!("esc {name}"),
                _ => format!("if {} then esc {name} fi", self.condition()),
            }),
            4..=6 => self.call(),
            7 => Some(format!(
                "if {} then {} else {} fi",
                self.condition(),
                self.statements(depth / 2),
                self.statements(depth / 2)
            )),
            8 => self.named(Meaning::Variable).pop().map(|name| {
                format!(
                    "while {name} mod 3 <> 0 do {name} := {name} + 1; {} od",
                    self.within(&[Around::Loop], depth / 2)
                )
            }),
            _ => Some(self.block(depth)),
        };
        text.or_else(|| self.named(Meaning::Variable).pop().map(|name| format!("{name} := {}", self.expression())))
            .unwrap_or("skip".to_owned())
    }

    fn call(&mut self) -> Option<String> {
        let variables = self.named(Meaning::Variable);
        let callable = |&(name, meaning): &(&'static str, Meaning)| match meaning {
            Meaning::Procedure(taken, values) if taken <= variables.len() => Some((name, taken, values)),
            _ => None,
        };
        let candidates: Vec<_> = self.visible().iter().filter_map(callable).collect();
        let (name, taken, values) = self.random.choice(candidates)?;
        let values: String = (0..values).map(|_| format!(", {}", self.expression())).collect();
        let variables = variables[..taken].join(", ");
        Some(match self.around.contains(&Around::ProcBody) {
            true => format!("if n > 0 then {name}({variables} : n - 1{values}) fi"),
            false => format!("{name}({variables} : 3{values})"),
        })
    }

    /// Its last statement is a call, so that recursion is common, and at the bottom of that it often escapes.
    fn procedure(&mut self, around: &[Around], depth: u32) -> String {
        self.around.extend(around);
        let escape = self.named(Meaning::Escape).pop().filter(|_| self.random.bool());
        let bottom = escape.map(|name| format!("if n = 0 then esc {name} fi"));
        let parts = [bottom, Some(self.statements(depth)), self.call()];
        self.around.truncate(self.around.len() - around.len());
        parts.into_iter().flatten().collect::<Vec<_>>().join(";\n")
    }

    fn block(&mut self, depth: u32) -> String {
        let name = NAMES[self.random.usize(..NAMES.len())];
        let has_escapes = self.variant.dialect > Dialect::None;
        let (meaning, declaration) = match self.random.u8(..if has_escapes { 7 } else { 4 }) {
            0 | 1 => (Meaning::Variable, format!("var {name} := {}", self.expression())),
            2 | 3 => {
                let mut formals = NAMES;
                self.random.shuffle(&mut formals);
                let (variables, values) = formals[..self.random.usize(2..4)].split_at(self.random.usize(..3));
                let meaning = Meaning::Procedure(variables.len(), values.len());
                let mut around = vec![Around::Block(name, meaning), Around::ProcBody];
                around.extend(variables.iter().chain(values).copied().map(Around::Parameter));
                let (variables, values) = (variables.join(", "), [&["n"], values].concat().join(", "));
                (meaning, format!("proc {name}({variables} : {values}) = {}", self.procedure(&around, depth / 2)))
            }
            _ => {
                let own = if self.random.u8(..5) == 0 { Meaning::Escape } else { Meaning::OwnEscape };
                let body = self.within(&[Around::Block(name, own)], depth / 4);
                (Meaning::Escape, format!("esc {name} = {body}"))
            }
        };
        // The outermost blocks nest directly, so that there are names to use, and a procedure is always called.
        self.around.push(Around::Block(name, meaning));
        let first = if depth > 3 { self.block(depth - 1) } else { self.statements(depth - 1) };
        let call = if let Meaning::Procedure(..) = meaning { self.call() } else { None };
        let last = call.unwrap_or_else(|| self.statement(0));
        self.around.pop();
        format!("new {declaration} in\n{first};\n{last}\nni")
    }
}
