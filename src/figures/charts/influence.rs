//! Which covariates mattered to a method that has many.

use super::context::Context;
use crate::figures::chart::{Axis, Grid, Panel, Scale};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::format;
use crate::figures::view::types::Traces;
use crate::math::CompactSort;
use crate::math::sample::mean;

const MOST_DRAWN: usize = 15;

/// A kind of coefficient that tells a covariate's influence. The names of such coefficients start with `prefix`.
struct Family {
    prefix: &'static str,
    is_share: bool,
    axis: &'static str,
    caption: &'static str,
}

const FAMILIES: [Family; 2] = [
    Family {
        prefix: "importance_",
        is_share: true,
        axis: "Share of the splits' gain",
        caption: "How much of the variation that the trees explain is due to each covariate, averaged over the fits. \
            Even a useless one gets a little by chance, and two that are alike share their credit.",
    },
    Family {
        prefix: "location_",
        is_share: false,
        axis: "Shift per standard deviation",
        caption: "How far the forecast moves from the ensemble mean when a covariate rises by one standard deviation, \
            averaged over the region's fits. For wind, precipitation and flow the shift is one of the square root.",
    },
];

/// There is no figure for a method whose coefficients are few enough to follow over time.
pub(super) fn figure(context: &Context, traces: &Traces) -> Option<Figure> {
    let is_present = |kind: &&Family| traces.parameters.iter().any(|series| series.id.starts_with(kind.prefix));
    let kind = FAMILIES.iter().find(is_present)?;
    let influences = mean_influences(traces, kind.prefix);

    let drawn = &influences[..MOST_DRAWN.min(influences.len())];
    let x = Axis::new(kind.axis, if kind.is_share { Scale::Percent } else { Scale::Linear }).reaching(0.0);
    let y = Axis::names("", drawn.iter().map(|(name, _)| name.clone()).collect());
    let mut panel = Panel::new("", x, y);
    for (row, &(_, size)) in drawn.iter().enumerate() {
        let y = row as f64;
        panel.block(context.pen(&traces.id), 0.75, [0.0, size], [y - 0.3, y + 0.3]);
        panel.spot_across(row, y);
    }
    let mut table = FigureTable::new(&["Covariate"], [kind.axis]);
    for (name, size) in influences {
        table.push([name, if kind.is_share { format::percent(size) } else { format::number(size) }]);
    }
    let title = format!("What mattered to {}", format::method(&traces.id));
    let figure = Figure { is_by_station: traces.is_by_station, ..Figure::new("influence", title, kind.caption, table) };
    Some(figure.with_chart(vec![panel], Grid::Wide, Vec::new(), &[]))
}

/// Each covariate's name and its mean coefficient, the largest in size first.
fn mean_influences(traces: &Traces, prefix: &str) -> Vec<(String, f64)> {
    let mut influences = Vec::new();
    for series in &traces.parameters {
        if let Some(name) = series.id.strip_prefix(prefix).filter(|&name| name != "intercept") {
            influences.push((name.replace('*', " × "), mean(series.values.iter().copied())));
        }
    }
    influences.compact_sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    influences
}
