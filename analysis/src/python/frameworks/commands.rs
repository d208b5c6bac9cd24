//! Commands of click and typer, and tasks of Celery.

use super::plan::{Catcher, Entry, Stage};
use super::reader::{Node, Reader};
use super::registrations::{Mount, Registration, objects_on, ways_out};
use super::stages::Passed;
use super::{flask, rules, scripts};
use crate::audit::EntryKind;
use crate::flow::ScopeId;
use crate::python::index::Expr;

const DECORATORS: &[&str] = &[
    "click.command",
    "click.group",
    "rich_click.command",
    "rich_click.group",
    "asyncclick.command",
    "asyncclick.group",
];
const GROUPS: &[&str] = &["click.Group", "flask.AppGroup"];
const TYPER: &[&str] = &["typer.Typer"];

pub(super) fn entries(reader: &Reader<'_>) -> Vec<Entry> {
    click(reader).into_iter().chain(typer(reader)).chain(celery(reader)).collect()
}

/// The name that a call gives, or else the one that is made from the function's.
fn command_name(reader: &Reader<'_>, call: &Node, function: Option<ScopeId>, drops_suffix: bool) -> Option<String> {
    reader.argument(call, 0, "name").and_then(|it| reader.text(&it)).or_else(|| {
        let name = reader.db.scope(function?).name.to_lowercase().replace('_', "-");
        let short = ["-command", "-cmd", "-group", "-grp"].iter().find_map(|it| name.strip_suffix(it));
        Some(short.filter(|_| drops_suffix).unwrap_or(&name).to_owned())
    })
}

/// The functions that the options and arguments of a command run.
fn callbacks<'r>(reader: &'r Reader<'r>, calls: Vec<Node>) -> impl Iterator<Item = Stage> + 'r {
    calls.into_iter().flat_map(|call| {
        let converter = reader.keyword(&call, "type").into_iter().flat_map(|it| reader.written(&it));
        let converter = converter
            .filter_map(|it| reader.own_hook(reader.class(&reader.callee(&it)?)?, "convert", &Passed::default()));
        let callback = ["callback", "parser"].iter().filter_map(|name| reader.hook(&reader.keyword(&call, name)?));
        converter.chain(callback).collect::<Vec<_>>()
    })
}

/// The `invoke` of the class that a call names in `cls`, or makes.
fn invocations(reader: &Reader<'_>, call: &Node) -> Vec<Stage> {
    let class = reader.keyword(call, "cls").or_else(|| reader.callee(call)).and_then(|it| reader.class(&it));
    class.map(|class| reader.overrides(class, "invoke")).unwrap_or_default()
}

fn click(reader: &Reader<'_>) -> Vec<Entry> {
    // A command is told apart by its function, and a group that has none by the call that makes it.
    let objects = |node: &Node| -> Vec<Node> {
        let is_object = |it: &Node| reader.function_at(it).is_some() || reader.is_call_of(it, GROUPS);
        let in_flask = |it: &Node| {
            reader
                .member(it)
                .filter(|it| it.1 == symbol!("cli"))
                .and_then(|it| reader.made(&it.0, flask::OBJECTS).pop())
        };
        reader
            .written(node)
            .iter()
            .filter_map(|it| if is_object(it) { Some(reader.undecorated(it).1) } else { in_flask(it) })
            .collect()
    };
    let (mut commands, mut mounts) = (Vec::new(), Vec::new());
    for (is_group, name) in [(true, "group"), (false, "command")] {
        for Registration { callee, call, function } in reader.registrations(name, true) {
            let Some(function) = function.and_then(|it| reader.function(&it)) else { continue };
            let (child, parents) =
                (reader.undecorated(&function).1, reader.member(&callee).map(|it| objects(&it.0)).unwrap_or_default());
            if !parents.is_empty() || reader.is_any(&callee, DECORATORS) {
                mounts.extend(parents.into_iter().map(|parent| Mount {
                    parent,
                    child: child.clone(),
                    call: call.clone(),
                }));
                commands.push((child, function, call, is_group));
            }
        }
    }
    if commands.is_empty() {
        return Vec::new();
    }
    for Registration { callee, call, .. } in reader.registrations("add_command", false) {
        let children = reader.argument(&call, 0, "cmd").map(|it| objects(&it)).unwrap_or_default();
        for parent in reader.member(&callee).map(|it| objects(&it.0)).unwrap_or_default() {
            mounts.extend(children.iter().map(|child| Mount {
                parent: parent.clone(),
                child: child.clone(),
                call: call.clone(),
            }));
        }
    }
    let (results, mut entries) = (reader.registrations("result_callback", true), Vec::new());
    let launches = scripts::Launches::new(reader);
    for (command, function, call, is_group) in &commands {
        let Some(scope) = reader.function_at(function) else { continue };
        if *is_group && !reader.is_true(reader.keyword(call, "invoke_without_command")) {
            continue;
        }
        for way in ways_out(&mounts, command) {
            let (all, mut track, mut names) = (objects_on(command, &way), Vec::new(), Vec::new());
            for (at, object) in all.iter().enumerate() {
                let made = commands.iter().find(|it| it.0.identity() == object.identity());
                let call = made.map_or(object, |it| &it.2);
                if let Some((_, function, ..)) = made {
                    track.extend(reader.hook(function));
                    track.extend(callbacks(reader, reader.undecorated(function).0));
                }
                let is_its = |it: &&Registration| {
                    reader
                        .member(&it.callee)
                        .is_some_and(|it| objects(&it.0).iter().any(|it| it.identity() == object.identity()))
                };
                track.extend(results.iter().filter(is_its).filter_map(|it| reader.hook(it.function.as_ref()?)));
                track.extend(invocations(reader, call));
                let given = way.get(at).and_then(|mount| reader.text(&reader.argument(&mount.call, 1, "name")?));
                names.extend(
                    given
                        .or_else(|| command_name(reader, call, reader.function_at(object), true))
                        .filter(|_| at == 0 || at < way.len()),
                );
            }
            names.reverse();
            track.push(Stage::Catch(reader.rules(rules::CLICK)));
            track.extend(launches.around(&all[all.len() - 1]));
            entries.push(Entry::new(EntryKind::Command, "click", scope, names.join(" "), track));
        }
    }
    entries
}

fn typer(reader: &Reader<'_>) -> Vec<Entry> {
    let (commands, mut entries) = (reader.registered("command", true, TYPER), Vec::new());
    let runs: Vec<_> = reader.registrations_where("run", false, |call| {
        reader.callee(call).is_some_and(|it| reader.is_any(&it, &["typer.run"]))
    });
    let hooks = reader.registered("callback", true, TYPER);
    let alone = hooks.iter().filter(|it| reader.is_true(reader.keyword(&it.call, "invoke_without_command")));
    let commands: Vec<_> = commands.iter().chain(alone).collect();
    if commands.is_empty() && runs.is_empty() {
        return entries;
    }
    let (mounts, launches) = (reader.mounts("add_typer", (0, "typer_instance"), TYPER), scripts::Launches::new(reader));
    let has_own_click = reader.library_class(rules::TYPER[0].class).is_some();
    let catch = Stage::Catch(reader.rules(if has_own_click { rules::TYPER } else { rules::CLICK }));
    let stages = |function: &Node| {
        let db = reader.db;
        let Some((scope, parent)) =
            reader.function(function).and_then(|it| Some((reader.function_at(&it)?, it.scope())))
        else {
            return Vec::new();
        };
        let written = db
            .header(scope)
            .parameters
            .iter()
            .flatten()
            .flatten()
            .flat_map(|it| reader.written(&Node::new(parent, *it)));
        let options = written.flat_map(|it| match *reader.expr(&it) {
            Expr::Subscript { index, .. } => {
                reader.items(&it.at(index)).iter().flat_map(|it| reader.written(it)).collect()
            }
            _ => vec![it],
        });
        reader.hook(function).into_iter().chain(callbacks(reader, options.collect())).collect()
    };
    for command in commands {
        let Some((function, scope)) =
            command.function.as_ref().and_then(|it| Some((it, reader.function_at(&reader.function(it)?)?)))
        else {
            continue;
        };
        for way in ways_out(&mounts, &command.object) {
            let (all, mut track) = (objects_on(&command.object, &way), stages(function));
            let mut names = Vec::from_iter(command_name(reader, &command.call, Some(scope), false));
            for (at, app) in all.iter().enumerate() {
                let own = hooks
                    .iter()
                    .filter(|it| it.object.identity() == app.identity())
                    .filter_map(|it| it.function.clone());
                let given = way.get(at).and_then(|it| reader.keyword(&it.call, "callback"));
                track.extend(own.chain(given).chain(reader.option(app, "callback")).flat_map(|it| stages(&it)));
                track.extend(invocations(reader, app));
                names.extend(way.get(at).and_then(|it| {
                    reader.text(&reader.keyword(&it.call, "name").or_else(|| reader.option(app, "name"))?)
                }));
            }
            names.reverse();
            track.push(catch.clone());
            track.extend(launches.around(&all[all.len() - 1]));
            entries.push(Entry::new(EntryKind::Command, "typer", scope, names.join(" "), track));
        }
    }
    for function in runs.iter().filter_map(|it| reader.function(&reader.argument(&it.call, 0, "function")?)) {
        let Some(scope) = reader.function_at(&function) else { continue };
        let track = [stages(&function), vec![catch.clone(), Stage::Catch(reader.rules(rules::PYTHON))]].concat();
        entries.push(Entry::new(EntryKind::Command, "typer", scope, reader.db.module_name(scope.file), track));
    }
    entries
}

fn celery(reader: &Reader<'_>) -> Vec<Entry> {
    let shared = reader
        .registrations("shared_task", true)
        .into_iter()
        .filter(|it| reader.is_any(&it.callee, &["celery.shared_task"]));
    let own = reader.registered("task", true, &["celery.Celery"]).into_iter().map(|it| (it.call, it.function));
    let task = |(call, function): (Node, Option<Node>)| {
        let (db, function) = (reader.db, reader.named_callable(&function?)?);
        let base = reader.keyword(&call, "base").and_then(|it| reader.class(&it));
        let option = |name| reader.keyword(&call, name).or_else(|| reader.own_member(base?, name));
        let task = || base.map_or_else(|| reader.library_instance("celery.Task"), |it| reader.instance(it));
        let passed = Passed { leading: Vec::from_iter(reader.is_true(option("bind")).then(task)), ..Passed::default() };
        let expected = option("throws").and_then(|it| reader.classes(&it)).unwrap_or_default();
        let expected = expected.into_iter().map(|class| Catcher::Rule(class, &rules::EXPECTED));
        let catch = Stage::Catch(reader.rules(rules::CELERY).into_iter().chain(expected).collect());
        let around = base.map(|it| reader.overrides(it, "__call__")).unwrap_or_default();
        let name = reader.keyword(&call, "name").and_then(|it| reader.text(&it));
        let name = name
            .unwrap_or_else(|| format!("{}.{}", db.module_name(function.scope.file), db.scope(function.scope).name));
        Some(Entry::new(
            EntryKind::Task,
            "celery",
            function.scope,
            name,
            [vec![reader.run(&function, &passed)], around, vec![catch]].concat(),
        ))
    };
    shared.map(|it| (it.call, it.function)).chain(own).filter_map(task).collect()
}
