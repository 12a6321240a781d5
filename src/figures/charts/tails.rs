//! How often the outermost quantiles were passed.

use super::consistency_band;
use super::context::Context;
use crate::figures::chart::{Axis, Grid, LARGE_DOT, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::Tail;
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "Warnings rest on the tails. A marker to the right of its grey consistency band means that the \
    tail is too short. The band allows for what each forecast itself expects: a quantile of zero cannot be undercut, and a raw \
    ensemble reaches no further than its outermost member.";
/// Every axis includes this share of the cases.
const SHORTEST_AXIS: f64 = 0.002;
const TITLES: [&str; 3] = ["Below the 1% quantile", "Above the 99% quantile", "Above the 99.9% quantile"];

pub(super) fn figure(context: &Context, tails: &[Tail]) -> Figure {
    let (mut keys, shown) = context.select(tails, |tail| &tail.id);
    keys.push(consistency_band::key());
    let mut table = FigureTable::new(&["Method", "Tail"], ["Passed", "Expected", consistency_band::LABEL]);
    let panels = (0..TITLES.len()).map(|level| panel(context, &shown, level, &mut table)).collect();
    Figure::new("tails", "The tails", CAPTION, table).with_chart(panels, Grid::Multiples, keys, context.hidden)
}

/// The axis ignores the raw ensemble and climatology where it can. Their quantiles are passed so often that all other
/// markers would lie on top of each other.
fn end_of_axis(tails: &[&Tail], level: usize) -> f64 {
    let is_reference = |tail: &Tail| matches!(tail.id.as_str(), "raw" | "climatology");
    let has_only_references = tails.iter().all(|tail| is_reference(tail));
    let included = tails.iter().filter(|tail| has_only_references || !is_reference(tail));
    1.15 * included.map(|tail| tail.passed[level].max(tail.ranges[level][1])).fold(SHORTEST_AXIS, f64::max)
}

fn panel(context: &Context, tails: &[&Tail], level: usize, table: &mut FigureTable) -> Panel {
    let end = end_of_axis(tails, level);
    let methods = Axis::names("", tails.iter().map(|tail| format::method(&tail.id)).collect());
    let mut panel = Panel::new(TITLES[level], Axis::new("Share of cases", Scale::Percent).between(0.0, end), methods);
    let percent = |share: f64| format::fixed(100.0 * share, 2) + "%";
    for (index, tail) in tails.iter().enumerate() {
        let (pen, y, passed, range) = (context.pen(&tail.id), index as f64, tail.passed[level], tail.ranges[level]);
        panel.range_in_row(consistency_band::OPACITY, range.map(|share| share.min(end)), y);
        if passed <= end {
            panel.add(pen, Style::Dots(LARGE_DOT), [[passed, y]]);
        } else {
            panel.add(Pen::INK, Style::Note(format!("{} →", format::percent(passed))), [[end, y - 0.45]]);
        }
        let cells = [percent(passed), percent(tail.expected[level]), format::interval(Some(range), percent)];
        panel.spot_across(table.push([format::method(&tail.id), TITLES[level].into()].into_iter().chain(cells)), y);
    }
    panel
}
