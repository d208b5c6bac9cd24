//! Generates structures, signatures and functors.

use super::{Entry, Generator, Type};

type Members = Vec<(String, Entry)>;

impl Generator {
    /// Adds what it declares to the scope.
    pub(super) fn module(&mut self) -> String {
        if self.one_in(2) { self.functor() } else { self.structure() }
    }

    fn structure(&mut self) -> String {
        let (name, (body, members)) = (self.word(&["S", "T"]), self.body());
        self.declare(name, &members);
        let mut text = format!("structure {name} {body}");
        if self.one_in(3) {
            text += &format!("\nopen {name}");
            self.scope.extend(members);
        }
        text
    }

    /// It is applied twice, so that the exceptions of one application meet the handlers of the other.
    fn functor(&mut self) -> String {
        let (step, effects) = (self.any_type(0).to(&Type::Int), self.features.effects);
        let specs = format!("val step : {step}{}", if effects { " exception Given" } else { "" });
        let (parameter, path) = if self.one_in(2) { (specs, "") } else { (format!("X : sig {specs} end"), "X.") };
        let (body, members) = self.scoped(|this| {
            this.scope.push((format!("{path}step"), Entry::Variable(step.clone())));
            this.scope.extend(effects.then(|| (format!("{path}Given"), Entry::Exception(None))));
            this.body()
        });
        let mut text = format!("functor F ({parameter}) {body}");
        for name in ["S", "T"] {
            let given = match effects.then(|| self.exception()) {
                Some((known, None)) => format!(" exception Given = {known}"),
                Some(_) => " exception Given".to_owned(),
                None => String::new(),
            };
            text += &format!("\nstructure {name} = F (val step = {}{given})", self.expression(&step, 4));
            self.declare(name, &members);
        }
        text
    }

    /// What follows the name of a structure, and the members that can be seen from outside.
    fn body(&mut self) -> (String, Members) {
        let (outer, effects) = (self.scope.len(), self.features.effects);
        let mut lines = Vec::from_iter((effects && !self.one_in(3)).then(|| self.exception_declaration()));
        for _ in 0..=self.below(2) {
            lines.push(match self.below(4) {
                0 if effects => self.guarded_value(),
                1 => self.declaration(4),
                _ => self.function_declaration(10),
            });
        }
        let own = self.scope.split_off(outer);
        let is_last = |&(at, (name, _)): &(usize, &(String, Entry))| own[at + 1..].iter().all(|later| later.0 != *name);
        let mut members: Members = own.iter().enumerate().filter(is_last).map(|(_, member)| member.clone()).collect();
        let mut ascription = String::new();
        if !self.one_in(3) {
            members.retain(|(_, entry)| !matches!(entry, Entry::Hidden) && !self.one_in(5));
            let specs: Vec<String> = members.iter().map(|(name, entry)| spec(name, entry)).collect();
            let colon = self.word(&[":", ":>"]);
            ascription =
                format!("{colon} sig type 'a t val hide : 'a -> 'a t val show : 'a t -> 'a {} end ", specs.join(" "));
        }
        lines.push("type 'a t = unit -> 'a fun hide it () = it fun show (it : 'a t) = it ()".to_owned());
        (format!("{ascription}= struct\n  {}\nend", lines.join("\n  ")), members)
    }

    fn declare(&mut self, structure: &str, members: &Members) {
        let path = format!("{structure}.");
        self.scope.retain(|(name, _)| !name.starts_with(&path) && !name.starts_with(&format!("(fn it => {path}")));
        self.scope.push((format!("(fn it => {path}show ({path}hide it))"), Entry::Identity));
        self.scope.extend(members.iter().map(|(name, entry)| (format!("{path}{name}"), entry.clone())));
    }
}

fn spec(name: &str, entry: &Entry) -> String {
    match entry {
        Entry::Variable(own) => format!("val {name} : {own}"),
        Entry::Exception(Some(argument)) => format!("exception {name} of {argument}"),
        Entry::Exception(None) => format!("exception {name}"),
        Entry::Identity | Entry::Hidden => format!("val {name} : 'a -> 'a"),
    }
}
