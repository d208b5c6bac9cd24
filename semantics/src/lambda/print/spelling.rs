//! Chooses how each name is spelt, so that no declaration captures a use of another.
//!
//! A program is printed twice. The first time only records where names are bound and used. A name then keeps its
//! spelling unless the holder of that spelling is still needed within its scope. An exception always keeps its own,
//! which a run can print; one that it hides is reached through an alias.

use std::rc::Rc;

use jumpscope_syntax::lambda::fixity;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lambda::name::{Author, Name, Sort};

/// After this many numbered spellings have been found taken, a name gets one that nothing has had.
const TRIES: usize = 30;

/// A program may declare these, and they are then no longer the keywords that a rewrite needs.
const KEYWORDS: [&str; 3] = ["try", "unless", "letcc"];

pub(super) enum Speller {
    /// Each name as it is written, for a trace.
    Verbatim,
    Recording(Record),
    Replaying(std::vec::IntoIter<Spelt>),
}

#[derive(Clone)]
pub(super) struct Spelt {
    pub(super) text: Rc<str>,
    /// A second name, to be declared right after this exception.
    pub(super) alias: Option<Rc<str>>,
}

#[derive(Default)]
pub(super) struct Record {
    /// In the order of printing.
    mentions: Vec<Mention>,
    holders: Vec<Holder>,
    /// The holders in scope, and for each name those that are its own.
    open: Vec<usize>,
    by_name: FxHashMap<Name, Vec<usize>>,
    built_in: FxHashMap<(bool, Rc<str>), usize>,
}

#[derive(Clone, Copy)]
enum Mention {
    Binds(usize),
    Uses(usize),
}

/// One declaration of a name. Times are indices of `mentions`.
struct Holder {
    name: Name,
    is_built_in: bool,
    uses: Vec<usize>,
    end: usize,
}

/// Types and values do not hide each other.
type Key = (bool, Rc<str>);

fn key(name: &Name, text: &Rc<str>) -> Key {
    (matches!(name.sort, Sort::Type(_)), text.clone())
}

impl Speller {
    pub(super) fn bind(&mut self, name: &Name) -> Spelt {
        if let Speller::Recording(record) = self {
            let holder = record.holder(name, false);
            record.open.push(holder);
            record.by_name.entry(name.clone()).or_default().push(holder);
            record.mentions.push(Mention::Binds(holder));
        }
        self.next(name)
    }

    pub(super) fn refer(&mut self, name: &Name) -> Rc<str> {
        if let Speller::Recording(record) = self {
            let own = record.by_name.get(name).and_then(|holders| holders.last()).copied();
            let holder = own.unwrap_or_else(|| record.built_in(name));
            record.holders[holder].uses.push(record.mentions.len());
            record.mentions.push(Mention::Uses(holder));
        }
        self.next(name).text
    }

    fn next(&mut self, name: &Name) -> Spelt {
        let replayed = if let Speller::Replaying(spelt) = self { spelt.next() } else { None };
        replayed.unwrap_or_else(|| Spelt { text: name.short().clone(), alias: None })
    }

    pub(super) fn scope(&self) -> usize {
        if let Speller::Recording(record) = self { record.open.len() } else { 0 }
    }

    /// The names bound since `scope` are declared together, and must differ.
    pub(super) fn keep_apart(&mut self, scope: usize) {
        if let Speller::Recording(record) = self {
            for &holder in &record.open[scope..] {
                record.holders[holder].uses.push(record.mentions.len() - 1);
            }
        }
    }

    pub(super) fn close(&mut self, scope: usize) {
        if let Speller::Recording(record) = self {
            for holder in record.open.drain(scope..) {
                record.holders[holder].end = record.mentions.len();
                record.by_name.get_mut(&record.holders[holder].name).and_then(Vec::pop);
            }
        }
    }
}

impl Record {
    fn holder(&mut self, name: &Name, is_built_in: bool) -> usize {
        self.holders.push(Holder { name: name.clone(), is_built_in, uses: Vec::new(), end: usize::MAX });
        self.holders.len() - 1
    }

    fn built_in(&mut self, name: &Name) -> usize {
        let known = self.built_in.get(&key(name, &name.text)).copied();
        let holder = known.unwrap_or_else(|| self.holder(name, true));
        self.built_in.insert(key(name, &name.text), holder);
        holder
    }

    /// The spelling of each mention, and the aliases that built-in exceptions need, with their meanings.
    pub(super) fn decide(mut self, constructors: &[Name]) -> (Vec<Spelt>, Vec<[Rc<str>; 2]>) {
        constructors.iter().for_each(|constructor| _ = self.built_in(constructor));
        let mut users: FxHashMap<Rc<str>, Vec<usize>> = FxHashMap::default();
        for (time, mention) in self.mentions.iter().enumerate() {
            if let &Mention::Binds(holder) = mention
                && self.holders[holder].name.author == Author::User
            {
                users.entry(self.holders[holder].name.text.clone()).or_default().push(time);
            }
        }
        let mut chooser = Chooser {
            holders: &self.holders,
            spelt: self.holders.iter().map(|holder| Spelt { text: holder.name.text.clone(), alias: None }).collect(),
            in_scope: self.built_in.iter().map(|(key, &holder)| (key.clone(), vec![holder])).collect(),
            reserved: self.built_in.keys().map(|(_, text)| text.clone()).chain(KEYWORDS.map(Rc::from)).collect(),
            users,
            serial: TRIES,
        };
        let uses: Vec<Option<Rc<str>>> = (self.mentions.iter().enumerate())
            .map(|(time, mention)| match *mention {
                Mention::Binds(holder) => chooser.choose(holder, time),
                Mention::Uses(holder) => Some(chooser.reach(holder, time)),
            })
            .collect();
        let spelt = self.mentions.iter().zip(uses).map(|(&(Mention::Binds(holder) | Mention::Uses(holder)), text)| {
            text.map_or_else(|| chooser.spelt[holder].clone(), |text| Spelt { text, alias: None })
        });
        let built_in = self.holders.iter().zip(&chooser.spelt).filter(|(holder, _)| holder.is_built_in);
        (spelt.collect(), built_in.filter_map(|(_, spelt)| Some([spelt.alias.clone()?, spelt.text.clone()])).collect())
    }
}

struct Chooser<'a> {
    holders: &'a [Holder],
    spelt: Vec<Spelt>,
    in_scope: FxHashMap<Key, Vec<usize>>,
    /// No invented spelling is one of these.
    reserved: FxHashSet<Rc<str>>,
    /// When the user declares each spelling.
    users: FxHashMap<Rc<str>, Vec<usize>>,
    serial: usize,
}

/// What invented spellings of a name start with.
fn stem(name: &Name) -> &str {
    match name.short().rsplit('.').next().unwrap_or_default() {
        "o" => "compose",
        "@" => "append",
        word if word.starts_with(char::is_alphabetic) && fixity(word).is_none() => word,
        _ => "operator",
    }
}

impl Chooser<'_> {
    fn innermost(&mut self, key: &Key, time: usize) -> Option<usize> {
        let holders = self.in_scope.get_mut(key)?;
        while holders.pop_if(|holder| self.holders[*holder].end <= time).is_some() {}
        holders.last().copied()
    }

    fn is_free(&mut self, holder: usize, text: &Rc<str>, time: usize) -> bool {
        let Holder { name, end, .. } = &self.holders[holder];
        let Some(other) = self.innermost(&key(name, text), time).map(|other| &self.holders[other]) else { return true };
        let is_needed = other.uses.get(other.uses.partition_point(|&at| at < time)).is_some_and(|at| at < end);
        match (name.sort, other.name.sort) {
            (Sort::Variable(_), Sort::Constructor { .. }) => false,
            (Sort::Constructor { .. }, _) if other.name.is_exception() => true,
            _ => !is_needed,
        }
    }

    /// Whether an invented spelling would hide a name of the user's, or be hidden by one.
    fn meets_user(&mut self, holder: usize, text: &Rc<str>, time: usize) -> bool {
        let Holder { name, end, .. } = &self.holders[holder];
        let times = self.users.get(text).map_or(&[][..], Vec::as_slice);
        times.get(times.partition_point(|&at| at < time)).is_some_and(|at| at < end)
            || self
                .innermost(&key(name, text), time)
                .is_some_and(|other| self.holders[other].name.author == Author::User)
    }

    fn choose(&mut self, holder: usize, time: usize) -> Option<Rc<str>> {
        let name = &self.holders[holder].name;
        let keeps =
            name.author == Author::User && !KEYWORDS.contains(&&*name.text) && self.is_free(holder, &name.text, time);
        let mut text = name.text.clone();
        for attempt in (1..).take_while(|_| !keeps) {
            self.serial += usize::from(attempt > TRIES);
            text = match attempt {
                1 => stem(name).into(),
                2..=TRIES => format!("{}{attempt}", stem(name)).into(),
                _ => format!("{}{}", stem(name), self.serial).into(),
            };
            let is_own_copy =
                name.author == Author::Prelude && name.text == text && matches!(name.sort, Sort::Variable(_));
            let is_taken = !is_own_copy && self.reserved.contains(&text) || self.meets_user(holder, &text, time);
            if !is_taken && self.is_free(holder, &text, time) {
                break;
            }
        }
        self.in_scope.entry(key(name, &text)).or_default().push(holder);
        self.spelt[holder].text = text;
        None
    }

    /// How a use at this time names its holder.
    fn reach(&mut self, holder: usize, time: usize) -> Rc<str> {
        let Holder { name, is_built_in, .. } = &self.holders[holder];
        if let (true, Some(short)) = (is_built_in, &name.alias) {
            return if self.innermost(&key(name, short), time).is_none() { short } else { &name.text }.clone();
        }
        let text = self.spelt[holder].text.clone();
        if !name.is_exception() || self.innermost(&key(name, &text), time) == Some(holder) {
            return text;
        }
        if self.spelt[holder].alias.is_none() {
            let mut alias = format!("{}'", stem(name));
            while self.users.contains_key(alias.as_str()) || !self.reserved.insert(alias.as_str().into()) {
                alias.push('\'');
            }
            self.spelt[holder].alias = Some(alias.into());
        }
        self.spelt[holder].alias.clone().unwrap_or(text)
    }
}
