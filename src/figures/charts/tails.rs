//! How often the outermost quantiles were passed.

use super::Context;
use super::histograms::BAND;
use crate::figures::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, Table};
use crate::figures::view::Tail;
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "Warnings rest on the tails. A marker to the right of its grey range means that the tail is too \
    short. The range allows for what each forecast itself expects: a quantile of zero cannot be undercut, and the raw \
    ensemble reaches no further than its outermost member.";
const TITLES: [&str; 3] = ["Below the 1% quantile", "Above the 99% quantile", "Above the 99.9% quantile"];

pub(super) fn figure(context: &Context, tails: &[Tail]) -> Figure {
    let (mut keys, shown) = context.select(tails, |tail| &tail.id);
    keys.push(Key::fixed("Range of chance", Pen::GUIDE, Style::Area(BAND)));
    let mut table = Table::new(&["Method", "Tail"], ["Passed", "Expected", "Range of chance"]);
    let panels = (0..TITLES.len()).map(|level| panel(&shown, level, &mut table)).collect();
    Figure::new("tails", "The tails", CAPTION, table).drawn(panels, Grid::Multiples, keys, context.hidden)
}

fn panel(tails: &[&Tail], level: usize, table: &mut Table) -> Panel {
    // The references are passed so often that all other markers would lie on top of each other.
    let furthest = |tail: &&Tail| tail.passed[level].max(tail.ranges[level][1]);
    let is_reference = |tail: &&Tail| ["raw", "climatology"].contains(&&tail.id[..]);
    let is_scaled_by = |tail: &&&Tail| !is_reference(tail) || tails.iter().all(is_reference);
    let end = 1.15 * tails.iter().filter(is_scaled_by).map(furthest).fold(0.002, f64::max);
    let methods = Axis::names("", tails.iter().map(|tail| format::method(&tail.id)).collect());
    let mut panel = Panel::new(TITLES[level], Axis::new("Share of cases", Scale::Percent).between(0.0, end), methods);
    let percent = |share: f64| format::fixed(100.0 * share, 2) + "%";
    for (index, tail) in tails.iter().enumerate() {
        let (pen, y, passed, range) = (Pen::of_method(&tail.id), index as f64, tail.passed[level], tail.ranges[level]);
        panel.range_in_row(BAND, range.map(|share| share.min(end)), y);
        if passed <= end {
            panel.add(pen, Style::Dots(4.8), [[passed, y]]);
        } else {
            panel.add(Pen::INK, Style::Note(format!("{} →", format::percent(passed))), [[end, y - 0.45]]);
        }
        let cells = [percent(passed), percent(tail.expected[level]), format::interval(Some(range), percent)];
        panel.spot_across(table.push([format::method(&tail.id), TITLES[level].into()].into_iter().chain(cells)), y);
    }
    panel
}
