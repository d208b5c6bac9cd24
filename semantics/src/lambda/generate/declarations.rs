//! Generates declarations and whole programs.

use super::{Entry, Generator, Type};

const EFFECTS: &str = "\
val fuel = ref 12
fun spend () = !fuel > 0 andalso (fuel := !fuel - 1; true)
fun channel () =
  let exception Mine in (fn () => (raise Mine) : unit, fn (body, other) => body () handle Mine => other) end
";

const CONTINUATIONS: &str = "\
val saved : unit cont option ref = ref NONE
fun rewind () = case !saved of SOME k => if spend () then throw k () else () | NONE => ()
";

impl Generator {
    pub(super) fn program(&mut self) -> String {
        let (effects, continuations) = (self.features.effects, self.features.continuations);
        let mut lines =
            vec![format!("{}{}", if effects { EFFECTS } else { "" }, if continuations { CONTINUATIONS } else { "" })];
        let (jump, jumps) = match continuations {
            true => (" | Jump of int cont", "\n  | perform (Jump k) n = if spend () then throw k n else n"),
            false => ("", ""),
        };
        lines.push(format!(
            "datatype action = Stop | Step of int -> int | Both of action * action{jump}\n\
             fun perform Stop n = n\n  | perform (Step f) n = {}\n  | perform (Both (a, b)) n = perform b (perform a n){jumps}\n\
             fun twice f x = f (f x)",
            if effects { "if spend () then f n else n" } else { "f n" }
        ));
        if effects {
            let built_in = ["Match", "Bind", "Div", "Subscript", "Empty", "Option"];
            self.scope.extend(built_in.map(|name| (name.to_owned(), Entry::Exception(None))));
            lines.extend([self.exception_declaration(), self.exception_declaration()]);
        }
        for _ in 0..2 + self.below(4) {
            lines.push(match self.below(5) {
                4 => self.module(),
                0 if effects => self.guarded_value(),
                1 | 2 => self.function_declaration(14),
                _ => self.declaration(8),
            });
            if effects && !self.one_in(3) {
                let shown = self.expression(&Type::Int, 20);
                lines.push(format!("val () = print ((Int.toString {shown} handle e => exnName e) ^ \"\\n\")"));
            }
        }
        if self.features.added_forms && (!effects || self.one_in(2)) {
            let result = self.any_type(1);
            lines.push(format!("; {}", self.expression(&result, 20)));
        }
        lines.join("\n") + "\n"
    }

    /// Adds what it declares to the scope.
    pub(super) fn declaration(&mut self, size: usize) -> String {
        match self.below(12) {
            0 | 1 if self.features.effects => self.exception_declaration(),
            2..=4 => self.function_declaration(size),
            5 => {
                let name = self.name();
                self.scope.push((name.to_owned(), Entry::Identity));
                match self.below(3) {
                    0 => format!("fun {name} it = it"),
                    1 => format!("val {name} = fn it => it"),
                    _ => {
                        let number = if self.features.effects && self.one_in(6) { 2 } else { 1 };
                        match self.features.added_forms {
                            true => format!("val ({name} :: _, 1) = ([fn it => it], {number})"),
                            // SML/NJ 110.79 miscompiles a polymorphic `val` that takes its value apart.
                            false => format!("val {name} = fn it => it"),
                        }
                    }
                }
            }
            6 if size > 2 => {
                let outer = self.scope.len();
                let hidden = self.declaration(size / 2);
                let inner = self.scope.len();
                let shown = self.declaration(size / 2);
                self.scope.drain(outer..inner);
                format!("local {hidden} in {shown} end")
            }
            _ => {
                let (own, may_fail) = (self.any_type(2), self.features.effects && self.one_in(8));
                let bound = self.expression(&own, size);
                format!("val {} : {own} = {bound}", self.pattern(&own, may_fail, self.scope.len()))
            }
        }
    }

    /// A `val` that does not end the program.
    pub(super) fn guarded_value(&mut self) -> String {
        let (name, own) =
            (self.name(), if self.one_in(2) { Type::Ref(Type::Int.to(&Type::Int).into()) } else { self.any_type(2) });
        let text =
            format!("val {name} : {own} = {} handle _ => {}", self.expression(&own, 12), self.expression(&own, 0));
        self.scope.push((name.to_owned(), Entry::Variable(own)));
        text
    }

    pub(super) fn exception_declaration(&mut self) -> String {
        let name = self.word(&["A", "B", "C", "Err", "Empty", "Match"]);
        let argument = match self.below(6) {
            0 | 1 => Some(Type::Int),
            2 => Some(Type::Int.to(&Type::Int)),
            _ => None,
        };
        let text =
            argument.as_ref().map_or(format!("exception {name}"), |argument| format!("exception {name} of {argument}"));
        self.scope.push((name.to_owned(), Entry::Exception(argument)));
        text
    }

    pub(super) fn function_declaration(&mut self, size: usize) -> String {
        let (name, from, to) = (self.name(), self.any_type(1), self.any_type(1));
        // Its only recursive calls are the ones written here.
        self.scope.push((name.to_owned(), Entry::Hidden));
        let (text, own) = match self.below(4) {
            0 => {
                let base = self.expression(&to, size / 3);
                let step = self.under(&[("first", &from), ("later", &to)], &to, size / 2);
                let step = format!("let val later = {name} rest in {step} end");
                (format!("{name} [] = {base} | {name} ((first : {from}) :: rest) = {step}"), from.list().to(&to))
            }
            1 => {
                let step = self.under(&[("sum", &to)], &to, size / 2);
                let even = format!("{name} (count, sum : {to}) = if count mod 4 = 0 then sum else other count {step}");
                let pair = Type::Pair(Type::Int.into(), to.clone().into());
                (format!("{even} and other count sum = {name} (count - 1, sum)"), pair.to(&to))
            }
            _ => {
                let second = self.one_in(2).then(|| self.any_type(1));
                let (count, is_total) = (1 + self.below(2), !self.features.effects || !self.one_in(6));
                let clause = |index: usize| {
                    self.scoped(|this| {
                        let (first, may_fail) = (this.scope.len(), index + 1 < count || !is_total);
                        let mut parameter = |own: &Type| format!("({} : {own})", this.pattern(own, may_fail, first));
                        let parameters: Vec<String> = [&from].into_iter().chain(&second).map(&mut parameter).collect();
                        format!("{name} {} = {}", parameters.join(" "), this.expression(&to, size / count))
                    })
                };
                let clauses: Vec<String> = (0..count).map(clause).collect();
                (clauses.join(" | "), from.to(&second.map_or(to.clone(), |second| second.to(&to))))
            }
        };
        self.scope.push((name.to_owned(), Entry::Variable(own)));
        format!("fun {text}")
    }
}
