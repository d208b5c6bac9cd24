//! The escape map. Like a transit map, it has a coloured line for each escape and a stop for each place on its way.

pub(crate) mod chain;
mod route;
mod svg;

use jumpscope_analysis::{Explanation, Span, Workspace};

pub(crate) struct Map {
    pub(crate) title: String,
    pub(crate) svg: String,
    /// Where an element with `data-target="index"` leads.
    pub(crate) targets: Vec<Span>,
}

pub(crate) fn draw(workspace: &Workspace, explanation: &Explanation) -> Map {
    let routes = route::plan(workspace, explanation);
    let (svg, targets) = svg::draw(workspace, &routes);
    Map { title: routes.title, svg, targets }
}
