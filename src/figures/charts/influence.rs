//! Which covariates mattered to a method that has many.

use crate::figures::chart::{Axis, Grid, Panel, Scale};
use crate::figures::figure::{Figure, Table};
use crate::figures::view::types::Traces;
use crate::figures::{format, pen::Pen};
use crate::math::sample::mean;

const MOST_DRAWN: usize = 15;

/// The numbers of a fit whose names start with `prefix`.
struct Family {
    prefix: &'static str,
    axis: &'static str,
    caption: &'static str,
}

const FAMILIES: [Family; 2] = [
    Family {
        prefix: "importance_",
        axis: "Share of the splits' gain",
        caption: "How much of the variation that the trees explain is due to each covariate, averaged over the fits. \
            Even a useless one gets a little by chance, and two that are alike share their credit.",
    },
    Family {
        prefix: "location_",
        axis: "Shift per standard deviation",
        caption: "How far the forecast moves from the ensemble mean when a covariate rises by one standard deviation, \
            averaged over the region's fits. For wind, precipitation and flow the shift is one of the square root.",
    },
];

/// None for a method whose numbers are few enough to follow over time.
pub(super) fn figure(traces: &Traces) -> Option<Figure> {
    let family =
        FAMILIES.iter().find(|family| traces.parameters.iter().any(|own| own.id.starts_with(family.prefix)))?;
    let named = traces.parameters.iter().filter_map(|own| Some((own.id.strip_prefix(family.prefix)?, &own.values)));
    let mut sizes: Vec<(&str, f64)> = named
        .filter(|(name, _)| *name != "intercept")
        .map(|(name, values)| (name, mean(values.iter().copied())))
        .collect();
    sizes.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));

    let is_share = family.prefix == "importance_";
    let drawn = &sizes[..MOST_DRAWN.min(sizes.len())];
    let x = Axis::new(family.axis, if is_share { Scale::Percent } else { Scale::Linear }).reaching(0.0);
    let mut panel =
        Panel::new("", x, Axis::names("", drawn.iter().map(|(name, _)| name.replace('*', " × ")).collect()));
    for (row, &(_, size)) in drawn.iter().enumerate() {
        let y = row as f64;
        panel.band(Pen::of_method(&traces.id), 0.75, &[0.0, size], &[y - 0.3; 2], &[y + 0.3; 2]);
        panel.spot_across(row, y);
    }
    let mut table = Table::new(&["Covariate"], [family.axis]);
    for &(name, size) in &sizes {
        table.push([name.replace('*', " × "), if is_share { format::percent(size) } else { format::number(size) }]);
    }
    let figure =
        Figure::new("influence", format!("What mattered to {}", format::method(&traces.id)), family.caption, table);
    Some(Figure { is_by_station: traces.is_by_station, ..figure }.drawn(vec![panel], Grid::Wide, Vec::new(), &[]))
}
