//! Generates the expressions that make values and take them apart.

use super::{Entry, Generator, Type};

impl Generator {
    pub(super) fn introduction(&mut self, result: &Type, size: usize) -> String {
        let half = size / 2;
        match result {
            Type::Int if size == 0 => self.word(&["0", "1", "2", "3", "5", "7", "~1", "~4"]).to_owned(),
            Type::Bool if size == 0 => self.word(&["true", "false"]).to_owned(),
            Type::String if size == 0 => self.word(&["\"\"", "\"p\"", "\"qr\"", "\"\\\"s\""]).to_owned(),
            Type::Unit if size == 0 || !self.features.effects => "()".to_owned(),
            Type::Int => {
                let (left, right) = (self.expression(result, half), self.expression(result, half));
                // Results stay small: SML/NJ's integers have 31 bits.
                match self.below(6) {
                    0 if self.features.effects => format!("{left} {} {right}", self.word(&["div", "mod"])),
                    1 if self.features.effects => format!("Array.sub (Array.fromList [{left}, 4, 6], {right})"),
                    2 if self.features.effects && self.one_in(12) => {
                        format!("floor (real {left} * 0.75 - real {right})")
                    }
                    2 if self.features.effects && self.one_in(6) => {
                        format!("Word.toIntX (Word.andb (Word.fromInt {left} - Word.fromInt {right}, 0w63))")
                    }
                    2 => format!("{left} * {right} mod 97"),
                    3 => format!("({left} - {right}) mod 89"),
                    _ => format!("({left} + {right}) mod 101"),
                }
            }
            Type::Bool => {
                let (compared, operator) = match self.below(4) {
                    0 => (Type::Bool, self.word(&["andalso", "orelse"])),
                    1 => (Type::Int.list(), self.word(&["=", "<>"])),
                    _ => {
                        (if self.one_in(3) { Type::String } else { Type::Int }, self.word(&["<", "<=", ">", ">=", "="]))
                    }
                };
                format!(
                    "({} : {compared}) {operator} {}",
                    self.expression(&compared, half),
                    self.expression(&compared, half)
                )
            }
            Type::String => match self.below(3) {
                0 if self.features.effects => format!("exnName {}", self.expression(&Type::Exn, size - 1)),
                1 => format!("{} ^ {}", self.expression(result, size - 1), self.introduction(result, 0)),
                _ => format!("Int.toString {}", self.expression(&Type::Int, size - 1)),
            },
            Type::Unit => format!("print ({} ^ \" \")", self.expression(&Type::String, size - 1)),
            Type::Exn => self.exception_value(size),
            Type::Action => match self.below(if size == 0 { 1 } else { 4 }) {
                0 => "Stop".to_owned(),
                1 => format!("Both ({}, {})", self.expression(result, half), self.expression(result, half)),
                2 if self.features.continuations => {
                    format!("Jump {}", self.expression(&Type::Cont(Type::Int.into()), half))
                }
                _ => format!("Step {}", self.expression(&Type::Int.to(&Type::Int), size - 1)),
            },
            Type::List(element) => match self.below(if size == 0 { 1 } else { 6 }) {
                1 => format!("{} :: {}", self.expression(element, half), self.expression(result, half)),
                2 => format!("[{}] @ rev {}", self.expression(element, half), self.expression(result, half)),
                3 => {
                    let from = self.any_type(0);
                    format!("map {} {}", self.expression(&from.to(element), half), self.expression(&from.list(), half))
                }
                4 => format!(
                    "List.filter {} {}",
                    self.expression(&element.to(&Type::Bool), half),
                    self.expression(result, half)
                ),
                _ => {
                    let elements: Vec<String> =
                        (0..self.below(4)).map(|_| self.expression(element, size / 3)).collect();
                    format!("([{}] : {result})", elements.join(", "))
                }
            },
            Type::Option(_) if self.one_in(3) => format!("(NONE : {result})"),
            Type::Option(inner) => format!("(SOME {})", self.expression(inner, size.saturating_sub(1))),
            Type::Ref(inner) => format!("(ref {})", self.expression(inner, size.saturating_sub(1))),
            Type::Pair(left, right) => format!("({}, {})", self.expression(left, half), self.expression(right, half)),
            Type::Record(q, p) => format!("{{q = {}, p = {}}}", self.expression(q, half), self.expression(p, half)),
            Type::Cont(inner) => {
                format!("(callcc (fn give => (callcc (fn c : {inner} cont => throw give c); raise Size)))")
            }
            Type::Function(from, to) => self.function(from, to, size),
        }
    }

    fn function(&mut self, from: &Type, to: &Type, size: usize) -> String {
        match (from, to) {
            (Type::Int, Type::String) if self.one_in(2) => return "Int.toString".to_owned(),
            (_, Type::Option(inner)) if **inner == *from && self.one_in(2) => return "SOME".to_owned(),
            (Type::List(element), _) if **element == *to && self.features.effects && self.one_in(2) => {
                return "hd".to_owned();
            }
            _ if size > 3 && self.one_in(6) => {
                let middle = self.any_type(0);
                return format!(
                    "{} o {}",
                    self.expression(&middle.to(to), size / 2),
                    self.expression(&from.to(&middle), size / 2)
                );
            }
            _ => {}
        }
        if size > 3 && self.one_in(4) {
            return format!("(fn {})", self.rules(from, to, size - 1));
        }
        let name = self.name();
        format!("(fn {name} : {from} => {})", self.under(&[(name, from)], to, size.saturating_sub(1)))
    }

    /// A pattern, whose variables are added to the scope. Those from `first` on are its own.
    pub(super) fn pattern(&mut self, subject: &Type, may_fail: bool, first: usize) -> String {
        let is_open = may_fail && !self.one_in(4);
        match subject {
            Type::Pair(left, right) if !self.one_in(3) => {
                format!("({}, {})", self.pattern(left, may_fail, first), self.pattern(right, may_fail, first))
            }
            Type::Record(q, _) if self.one_in(3) => {
                format!("({{q = {}, ...}} : {subject})", self.pattern(q, may_fail, first))
            }
            Type::Record(q, p) if self.one_in(2) => {
                format!("{{q = {}, p = {}}}", self.pattern(q, may_fail, first), self.pattern(p, may_fail, first))
            }
            Type::Ref(inner) if **inner == Type::Int && self.one_in(2) => {
                format!("(ref {})", self.pattern(inner, may_fail, first))
            }
            Type::Int | Type::Bool | Type::String if is_open => self.introduction(subject, 0),
            Type::List(element) if is_open => match self.below(3) {
                0 => "[]".to_owned(),
                1 => format!("[{}]", self.pattern(element, false, first)),
                _ => format!("({} :: {})", self.pattern(element, false, first), self.pattern(subject, false, first)),
            },
            Type::Option(_) if is_open && self.one_in(3) => "NONE".to_owned(),
            Type::Option(inner) if is_open => format!("(SOME {})", self.pattern(inner, false, first)),
            Type::Exn if is_open => match self.exception() {
                (name, None) => name,
                (name, Some(argument)) => {
                    let may_fail = self.one_in(4);
                    format!("({name} {})", self.pattern(&argument, may_fail, first))
                }
            },
            _ => {
                let name = self.name();
                if self.one_in(6) || self.scope[first..].iter().any(|(taken, _)| taken == name) {
                    return "_".to_owned();
                }
                self.scope.push((name.to_owned(), Entry::Variable(subject.clone())));
                format!("({name} : {subject})")
            }
        }
    }

    /// A match, which is exhaustive in a pure program and mostly so otherwise.
    pub(super) fn rules(&mut self, subject: &Type, result: &Type, size: usize) -> String {
        let (count, is_total) =
            (1 + self.below(3), !self.features.effects || !self.one_in(if *subject == Type::Exn { 2 } else { 5 }));
        let rule = |index: usize| {
            self.scoped(|this| {
                let pattern = this.pattern(subject, index + 1 < count || !is_total, this.scope.len());
                format!("{pattern} => {}", this.expression(result, size / count))
            })
        };
        (0..count).map(rule).collect::<Vec<_>>().join(" | ")
    }

    /// Calls, reads, writes or throws to something in scope.
    pub(super) fn use_of_variable(&mut self, result: &Type, size: usize) -> Option<String> {
        let (name, own) = self.variable(|own| match own {
            Type::Function(..) | Type::Ref(_) | Type::Cont(_) | Type::Action => Some(own.clone()),
            _ => None,
        })?;
        let (text, found) = match &own {
            Type::Function(from, to) => {
                let call = format!("{name} {}", self.expression(from, size / 3));
                match &**to {
                    Type::Function(second, last) if **to != *result => {
                        (format!("{call} {}", self.expression(second, size / 3)), (**last).clone())
                    }
                    _ => (call, (**to).clone()),
                }
            }
            Type::Ref(inner) if self.one_in(2) => {
                (format!("{name} := {}", self.expression(inner, size / 2)), Type::Unit)
            }
            Type::Ref(inner) => (self.fuelled(&format!("!{name}"), inner), (**inner).clone()),
            Type::Cont(inner) => {
                let throw = format!("throw {name} {}", self.expression(inner, size / 2));
                return Some(self.fuelled(&throw, result));
            }
            _ => (format!("perform {name} {}", self.expression(&Type::Int, size / 3)), Type::Int),
        };
        if found == *result && !self.one_in(4) {
            return Some(text);
        }
        let name = self.name();
        Some(format!("let val {name} : {found} = {text} in {} end", self.under(&[(name, &found)], result, size / 2)))
    }

    pub(super) fn elimination(&mut self, result: &Type, size: usize) -> Option<String> {
        let (other, half, third) = (self.any_type(1), size / 2, size / 3);
        Some(match self.below(12) {
            0 | 1 => {
                let test = self.expression(&Type::Bool, third);
                format!("if {test} then {} else {}", self.expression(result, third), self.expression(result, third))
            }
            2 | 3 => format!("case {} of {}", self.expression(&other, third), self.rules(&other, result, 2 * third)),
            4 => format!("{} {}", self.expression(&other.to(result), half), self.expression(&other, half)),
            5 => format!("{}; {}", self.expression(&Type::Unit, half), self.expression(result, half)),
            6 if self.one_in(2) => {
                let record = Type::Record(result.clone().into(), other.into());
                format!("#q ({} : {record})", self.expression(&record, size - 1))
            }
            6 => {
                let pair = Type::Pair(other.into(), result.clone().into());
                format!("#2 ({} : {pair})", self.expression(&pair, size - 1))
            }
            7 => {
                let step = Type::Pair(other.clone().into(), result.clone().into()).to(result);
                let (fold, step) = (self.word(&["foldl", "foldr"]), self.expression(&step, third));
                format!("{fold} {step} {} {}", self.expression(result, third), self.expression(&other.list(), third))
            }
            8 => {
                let is_identity = |(name, entry)| matches!(entry, Entry::Identity).then_some(name);
                let identities: Vec<String> = self.visible().into_iter().filter_map(is_identity).collect();
                let identity = self.pick(&identities)?;
                format!("{identity} {identity} {}", self.expression(result, size - 1))
            }
            9 if self.one_in(2) => {
                format!("twice {} {}", self.expression(&result.to(result), half), self.expression(result, half))
            }
            _ => self.scoped(|this| {
                let declarations: Vec<String> = (0..=this.below(2)).map(|_| this.declaration(third)).collect();
                format!("let {} in {} end", declarations.join(" "), this.expression(result, half))
            }),
        })
    }
}
