//! Asks a workspace all that the command line and an editor can ask.

use jumpscope_analysis::{
    ClassifyOptions, CodeAction, Detail, FileId, Query, Settings, Span, TextRange, TextSize, Verdict, Workspace,
};

use crate::{check_range, every_diagnostic};

/// The cursor is put at this many places in each text.
const PLACES: usize = 3;

/// The diagnostics and the verdicts, in a form that two workspaces can compare.
pub(crate) fn about_file(workspace: &Workspace, file: FileId) -> Vec<String> {
    let place = |span: Span| {
        let source = workspace.file(span.file);
        check_range(&source.text, span.range);
        (source.path.clone(), span.range)
    };
    let here = |range| place(Span { file, range }).1;
    let mut answers = Vec::new();
    for settings in [Settings::default(), every_diagnostic()] {
        for diagnostic in workspace.diagnostics(file, &settings) {
            let related: Vec<_> = diagnostic.related.iter().map(|related| place(related.span)).collect();
            answers.push(format!("{:?} {} {related:?}", here(diagnostic.range), diagnostic.message));
        }
    }
    for construct in workspace.classify(file, ClassifyOptions::default()).constructs {
        assert_eq!(construct.verdict == Verdict::AbortionFree, construct.escapes.is_empty(), "{construct:?}");
        answers.push(format!("{:?} {:?} {}", here(construct.range), here(construct.anchor), construct.completes));
        for escape in construct.escapes {
            let way = escape.via.iter().map(|step| step.span).chain([escape.origin]).chain(escape.lands);
            answers.push(format!("{} {:?}", escape.name, way.map(place).collect::<Vec<_>>()));
        }
    }
    answers
}

/// Puts the cursor at a few places that depend on `seed`, and returns the actions offered there and on diagnostics.
pub(crate) fn about_places(workspace: &Workspace, file: FileId, seed: usize) -> Vec<CodeAction> {
    let text = workspace.file(file).text.clone();
    let (whole, settings) = (TextRange::up_to(TextSize::of(&*text)), every_diagnostic());
    workspace.linked_inlay_hints(file, whole);
    workspace.code_lenses(file);
    let mut actions = workspace.code_actions(file, whole, &settings);
    for turn in 0..PLACES {
        let offset = TextSize::new(text.floor_char_boundary((seed >> (16 * turn)) % (text.len() + 1)) as u32);
        let line = workspace.line_index(file).line(offset);
        let explanations =
            [workspace.explain(file, offset), workspace.explain_query(Query::Line(file, line), Detail::Shown)];
        let mut cursors = vec![offset];
        for explanation in explanations.into_iter().flatten() {
            cursors.extend((explanation.span.file == file).then(|| explanation.construct.anchor.start()));
        }
        cursors.dedup();
        for cursor in cursors {
            workspace.hover(file, cursor);
            workspace.highlights(file, cursor);
            workspace.reach(file, cursor);
            workspace.landing_places(file, cursor);
            workspace.origins(file, cursor);
            workspace.callables(file, cursor);
            workspace.incoming_calls(file, cursor);
            workspace.outgoing_calls(file, cursor);
            workspace.handler_completions(file, cursor);
            actions.extend(workspace.code_actions(file, TextRange::empty(cursor), &settings));
        }
    }
    actions.iter().flat_map(|action| &action.edits).for_each(|edit| check_range(&text, edit.range));
    actions
}
