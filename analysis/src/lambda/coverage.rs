//! What a match lacks, and which rules and handlers can get nothing: Maranget's test of whether a pattern is useful.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Item;
use super::{ConId, DeclKind, Definition, ExprId, ExprKind, FunId, Literal, PatId, PatKind, Rule, Tree};

/// The steps that one match may take: this many, and some more for each of its rules. A match that takes more, which
/// needs thousands of columns or a contrived pattern, counts as one that can fail.
const FUEL: usize = 200_000;
const FUEL_PER_RULE: usize = 500;
const MAX_COLUMNS: usize = 1_000;

/// A match is named by its first pattern, and a rule by its own.
#[derive(Debug, Default)]
pub(super) struct Coverage {
    partial: FxHashSet<PatId>,
    /// The rules after which no value is left of the exception that they name.
    closing: FxHashSet<PatId>,
    /// Each handler that earlier ones leave nothing for, with the last of those that matter.
    pub(super) shadowed: Vec<(PatId, PatId)>,
    /// Likewise for the rules of the user's other matches.
    pub(super) redundant: Vec<Redundant>,
    /// Each of the user's matches that can fail, with a value that it fails on.
    pub(super) missing: Vec<(Item, String)>,
}

#[derive(Debug)]
pub(super) struct Redundant {
    pub(super) patterns: Vec<PatId>,
    /// The first pattern of its match.
    pub(super) first: PatId,
    /// An earlier rule that takes everything.
    pub(super) catch_all: Option<PatId>,
}

impl Coverage {
    pub(super) fn new(tree: &Tree) -> Coverage {
        let mut coverage = Coverage::default();
        let patterns = |rules: &[Rule]| rules.iter().map(|rule| rule.pattern).collect::<Vec<_>>();
        for (function, id) in tree.functions.iter().zip(0..) {
            coverage.check(
                tree,
                Item::Function(FunId(id)),
                function.clauses.iter().map(|clause| &clause.patterns[..]).collect(),
            );
            if function.arity() == 1 {
                let firsts: Vec<PatId> = function.clauses.iter().map(|clause| clause.patterns[0]).collect();
                coverage.exceptions(tree, &firsts);
            }
        }
        for (expr, id) in tree.exprs.iter().zip(0..) {
            match &expr.kind {
                ExprKind::Case(_, rules) => {
                    coverage.check(
                        tree,
                        Item::Expr(ExprId(id)),
                        rules.iter().map(|rule| std::slice::from_ref(&rule.pattern)).collect(),
                    );
                    coverage.exceptions(tree, &patterns(rules));
                }
                ExprKind::Try { pattern, .. } => coverage.check(tree, Item::Binding(*pattern), vec![&[*pattern]]),
                _ => {}
            }
            let shadowed = coverage.exceptions(tree, &patterns(expr.kind.handlers()));
            coverage.shadowed.extend(shadowed);
        }
        for decl in &tree.decls {
            if let DeclKind::Val(bindings) = &decl.kind {
                bindings
                    .iter()
                    .for_each(|&(pattern, _)| coverage.check(tree, Item::Binding(pattern), vec![&[pattern]]));
            }
        }
        coverage
    }

    pub(super) fn can_fail(&self, first: PatId) -> bool {
        self.partial.contains(&first)
    }

    pub(super) fn closes(&self, rule: PatId) -> bool {
        self.closing.contains(&rule)
    }

    fn check(&mut self, tree: &Tree, item: Item, rules: Vec<&[PatId]>) {
        let Some(&first) = rules.first() else { return };
        let rows: Vec<Row> =
            rules.iter().map(|patterns| patterns.iter().copied().map(Column::Pattern).collect()).collect();
        let (mut search, is_written) = (Search::new(tree, rows.len()), tree[first[0]].origin.is_some());
        if let Some(values) = search.example(rows.clone(), vec![Column::Any; first.len()], 0) {
            self.partial.insert(first[0]);
            if is_written && search.fuel > 0 {
                let shown: Vec<String> = values.iter().map(|it| it.show(tree, values.len() > 1)).collect();
                self.missing.push((item, shown.join(" ")));
            }
        }
        let (mut search, mut catch_all) = (Search::new(tree, rows.len()), None);
        for (index, &patterns) in rules.iter().enumerate().filter(|_| is_written) {
            if catch_all.is_some() || search.fuel > 0 && !search.is_useful(rows[..index].to_vec(), rows[index].clone())
            {
                self.redundant.push(Redundant { patterns: patterns.to_vec(), first: first[0], catch_all });
            } else if let (&[only], PatKind::Wildcard | PatKind::Variable(_)) = (patterns, tree.tested(patterns[0])) {
                catch_all = Some(only);
            }
        }
    }

    /// Notes which rules close an exception, and returns the shadowed ones.
    fn exceptions(&mut self, tree: &Tree, rules: &[PatId]) -> Vec<(PatId, PatId)> {
        let (mut search, mut shadowed) = (Search::new(tree, rules.len()), Vec::new());
        // For each exception: its last useful rule, and the arguments that it and those before it take.
        let mut taken: FxHashMap<ConId, (PatId, Vec<Row>)> = FxHashMap::default();
        let mut catch_all = None;
        for &rule in rules {
            match (catch_all, tree.tested(rule)) {
                (Some(earlier), _) => shadowed.push((rule, earlier)),
                (_, PatKind::Wildcard | PatKind::Variable(_)) => catch_all = Some(rule),
                (_, &PatKind::Constructor(exception, argument)) if tree[exception].is_exception() => {
                    let row = vec![argument.map_or(Column::Any, Column::Pattern)];
                    let (last, rows) = taken.entry(exception).or_insert((rule, Vec::new()));
                    if search.fuel > 0 && !search.is_useful(rows.clone(), row.clone()) {
                        shadowed.push((rule, *last));
                        continue;
                    }
                    *last = rule;
                    rows.push(row.clone());
                    let all = if search.fuel > 0 { rows.clone() } else { vec![row] };
                    if !search.is_useful(all, vec![Column::Any]) {
                        self.closing.insert(rule);
                    }
                }
                _ => {}
            }
        }
        shadowed
    }
}

/// A pattern. `[a, b]` is read as `a :: b :: nil`.
#[derive(Clone, Copy)]
enum Column<'t> {
    Any,
    Pattern(PatId),
    List(&'t [PatId]),
    /// The argument of `::`.
    Pair(PatId, &'t [PatId]),
}

/// Its last column is tested first.
type Row<'t> = Vec<Column<'t>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Test<'t> {
    /// A tuple or a reference.
    Product,
    Constructor(ConId),
    Literal(&'t Literal),
}

struct Search<'t> {
    tree: &'t Tree,
    fuel: usize,
}

impl<'t> Search<'t> {
    fn new(tree: &'t Tree, rules: usize) -> Search<'t> {
        Search { tree, fuel: FUEL + FUEL_PER_RULE * rules }
    }

    /// A column's test and its parts, unless it matches everything.
    fn split(&self, column: Column<'t>) -> Option<(Test<'t>, Row<'t>)> {
        Some(match column {
            Column::Any => return None,
            Column::List([]) => (Test::Constructor(ConId::NIL), Vec::new()),
            Column::List([first, rest @ ..]) => (Test::Constructor(ConId::CONS), vec![Column::Pair(*first, rest)]),
            Column::Pair(first, rest) => (Test::Product, vec![Column::Pattern(first), Column::List(rest)]),
            Column::Pattern(pattern) => match self.tree.tested(pattern) {
                PatKind::Literal(literal) => (Test::Literal(literal), Vec::new()),
                PatKind::Constructor(name, argument) => {
                    (Test::Constructor(*name), argument.map(Column::Pattern).into_iter().collect())
                }
                PatKind::Tuple(parts) => (Test::Product, parts.iter().copied().map(Column::Pattern).collect()),
                PatKind::Ref(inner) => (Test::Product, vec![Column::Pattern(*inner)]),
                PatKind::List(elements) => return self.split(Column::List(elements)),
                _ => return None,
            },
        })
    }

    /// How many tests there are of a test's type, if they can all be written.
    fn family(&self, test: Test<'_>) -> Option<usize> {
        match test {
            Test::Product => Some(1),
            Test::Constructor(name) => match &self.tree[self.tree[name].owner].definition {
                Definition::Datatype(all) => Some(all.len()),
                _ => None,
            },
            Test::Literal(Literal::Char(_)) => Some(256),
            Test::Literal(_) => None,
        }
    }

    fn is_useful(&mut self, rows: Vec<Row<'t>>, wanted: Row<'t>) -> bool {
        self.example(rows, wanted, 0).is_some()
    }

    /// Values that match `wanted` and none of `rows`. Without fuel there are some, but these are not they.
    fn example(&mut self, rows: Vec<Row<'t>>, mut wanted: Row<'t>, depth: usize) -> Option<Vec<Example>> {
        self.fuel = self.fuel.saturating_sub((rows.len() + 1) * (wanted.len() + 1));
        if rows.iter().any(|row| row.iter().all(|&column| self.split(column).is_none())) {
            return None;
        }
        if depth == MAX_COLUMNS {
            self.fuel = 0;
        }
        let width = wanted.len();
        let Some(column) = wanted.pop().filter(|_| !rows.is_empty() && self.fuel > 0) else {
            return Some(vec![Example::Any; width]);
        };
        // The rows by the test in this column, with the number of its parts, and the rows that have none.
        let (mut tested, mut others) = (IndexMap::<Test<'t>, (usize, Vec<Row<'t>>)>::new(), Vec::new());
        for mut row in rows {
            let Some((test, mut parts)) = row.pop().and_then(|column| self.split(column)) else {
                others.push(row);
                continue;
            };
            let (width, rows) = tested.entry(test).or_insert((parts.len(), Vec::new()));
            parts.resize(*width, Column::Any);
            rows.push([row, parts].concat());
        }
        let cases = match self.split(column) {
            Some((test, parts)) => vec![(test, parts, tested.swap_remove(&test).unwrap_or_default().1)],
            None if tested.keys().next().and_then(|&test| self.family(test)).is_none_or(|all| tested.len() < all) => {
                let mut values = self.example(others, wanted, depth + 1)?;
                values.push(self.untested(&tested));
                return Some(values);
            }
            None => tested.into_iter().map(|(test, (width, rows))| (test, vec![Column::Any; width], rows)).collect(),
        };
        cases.into_iter().find_map(|(test, parts, mut rows)| {
            rows.extend(others.iter().map(|row| [row.clone(), vec![Column::Any; parts.len()]].concat()));
            let mut values = self.example(rows, [wanted.clone(), parts].concat(), depth + 1)?;
            let parts = values.split_off(wanted.len());
            values.push(match test {
                Test::Product => Example::Product(parts),
                Test::Constructor(name) => Example::Data(name, parts.into_iter().next().map(Box::new)),
                Test::Literal(_) => Example::Any,
            });
            Some(values)
        })
    }

    /// A value that passes none of these tests.
    fn untested<T>(&self, tested: &IndexMap<Test<'t>, T>) -> Example {
        let absent = match tested.keys().next() {
            Some(&Test::Constructor(name))
                if let Definition::Datatype(all) = &self.tree[self.tree[name].owner].definition =>
            {
                let absent = all.iter().find(|&&other| !tested.contains_key(&Test::Constructor(other)));
                absent.map(|&name| Example::Data(name, self.tree[name].argument.map(|_| Example::Any.into())))
            }
            Some(Test::Literal(Literal::Int(_))) => {
                let integer =
                    |test: &Test<'_>| if let Test::Literal(Literal::Int(it)) = test { Some(*it) } else { None };
                let taken: FxHashSet<i64> = tested.keys().filter_map(integer).collect();
                (0..).find(|integer| !taken.contains(integer)).map(Example::Integer)
            }
            _ => None,
        };
        absent.unwrap_or(Example::Any)
    }
}

#[derive(Clone)]
enum Example {
    Any,
    Integer(i64),
    /// A tuple, or with one part a reference.
    Product(Vec<Example>),
    Data(ConId, Option<Box<Example>>),
}

impl Example {
    /// As a pattern, and in parentheses if it needs them to be an argument.
    fn show(&self, tree: &Tree, is_argument: bool) -> String {
        let applied = match self {
            Example::Any => return "_".to_owned(),
            Example::Integer(integer) => return integer.to_string(),
            Example::Data(ConId::NIL, _) => return "[]".to_owned(),
            Example::Data(name, Some(argument)) if let Some(labels) = super::record_labels(&tree[*name].name) => {
                let field = |(at, label): (usize, _)| match &**argument {
                    Example::Product(parts) if labels.len() > 1 => format!("{label} = {}", parts[at].show(tree, false)),
                    whole => format!("{label} = {}", whole.show(tree, false)),
                };
                return format!("{{{}}}", labels.iter().enumerate().map(field).collect::<Vec<_>>().join(", "));
            }
            Example::Data(name, None) => return tree[*name].name.clone(),
            Example::Product(parts) if let [content] = &parts[..] => format!("ref {}", content.show(tree, true)),
            Example::Product(parts) => {
                return format!("({})", parts.iter().map(|part| part.show(tree, false)).collect::<Vec<_>>().join(", "));
            }
            Example::Data(ConId::CONS, Some(pair)) => match &**pair {
                Example::Product(parts) if let [only, Example::Data(ConId::NIL, _)] = &parts[..] => {
                    return format!("[{}]", only.show(tree, false));
                }
                Example::Product(parts) if let [head, tail] = &parts[..] => {
                    format!("{} :: {}", head.show(tree, true), tail.show(tree, false))
                }
                _ => "_ :: _".to_owned(),
            },
            Example::Data(name, Some(argument)) => format!("{} {}", tree[*name].name, argument.show(tree, true)),
        };
        if is_argument { format!("({applied})") } else { applied }
    }
}
