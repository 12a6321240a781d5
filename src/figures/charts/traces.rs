//! Coefficients and the pools' parameters over time.

use super::context::Context;
use super::timeline::{days, timeline};
use crate::figures::chart::{Axis, Grid, Key, Panel, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::types::{Series, Traces};
use crate::figures::{format, pen::Pen};
use crate::math::CompactSort;
use std::collections::BTreeMap;

const POOLS_CAPTION: &str = "Refitted on each date's window. With c = 1 and α = β = 1 (dashed), SLP and BLP are the \
    plain linear pool. A c above 1 stretches the forecast; α and β below 1 widen it, and above 1 sharpen it.";
const WEIGHTS_CAPTION: &str = "The share of each component in the pool, learnt from past cases only. The shares add \
    up to 1.";
const METHOD_CAPTION: &str = "Refitted for each date. Slow drift follows the seasons; large jumps from day to day \
    mean that the window holds too few cases for this many coefficients.";

/// A parameter's name in words, and its neutral value.
fn describe(name: &str) -> (&str, Option<f64>) {
    match name {
        "training_score" => ("Training score", None),
        "a0" => ("Intercept a₀", None),
        "b0" => ("Spread intercept b₀", None),
        "b1" => ("Spread slope b₁", None),
        "weight" => ("Weight ω of the first component", None),
        "c" => ("Stretch c", Some(1.0)),
        "alpha" => ("Beta shape α", Some(1.0)),
        "beta" => ("Beta shape β", Some(1.0)),
        other => (other, None),
    }
}

/// Panels over one time axis, and the table of all their lines.
#[derive(Default)]
struct Sheet {
    panels: Vec<Panel>,
    columns: Vec<(String, BTreeMap<String, f64>)>,
}

impl Sheet {
    /// The panel of the parameter with this name, which is added if it is new.
    fn panel(&mut self, name: &str) -> &mut Panel {
        let (title, neutral) = describe(name);
        let index = self.panels.iter().position(|panel| panel.title == title).unwrap_or(self.panels.len());
        if index == self.panels.len() {
            let y = if name == "weight" { Axis::linear("").between(0.0, 1.0) } else { Axis::linear("") };
            self.panels.push(Panel::new(title, Axis::dates(), y));
            if let Some(neutral) = neutral {
                self.panels[index].level(neutral);
            }
        }
        &mut self.panels[index]
    }

    fn add(&mut self, panel: &str, key: &Key, column: String, dates: &[String], series: &Series) {
        self.panel(panel).add(key.pen, key.style.clone(), timeline(&days(dates), &series.values));
        self.columns.push((column, dates.iter().cloned().zip(series.values.iter().copied()).collect()));
    }

    fn finish(mut self) -> (Vec<Panel>, FigureTable) {
        let mut dates: Vec<_> = self.columns.iter().flat_map(|(_, values)| values.keys().cloned()).collect();
        dates.compact_sort();
        dates.dedup();
        let mut table = FigureTable::new(&["Date"], self.columns.iter().map(|(name, _)| name));
        for date in &dates {
            let cells =
                self.columns.iter().map(|(_, values)| format::optional(values.get(date).copied(), format::number));
            table.push([date.clone()].into_iter().chain(cells));
        }
        let days = days(&dates);
        for panel in &mut self.panels {
            panel.spots_along(&days, 0);
            panel.x.reaches = days.first().into_iter().chain(days.last()).copied().collect();
        }
        (self.panels, table)
    }
}

/// The pools' parameters side by side, as in the paper, and a figure for each pool with more than one weight.
pub(super) fn of_pools(context: &Context, all: &[Traces]) -> Vec<Figure> {
    let (mut sheet, mut keys) = (Sheet::default(), Vec::<Key>::new());
    for name in ["weight", "c", "alpha", "beta"] {
        for traces in all.iter().filter(|traces| name != "weight" || !has_many_weights(traces)) {
            let Some(series) = traces.parameters.iter().find(|series| series.id == name) else { continue };
            let key = context.key(&traces.id);
            if context.shows(&traces.id) {
                sheet.add(name, &key, format!("{} {name}", key.label), &traces.dates, series);
            }
            if keys.iter().all(|known| known.id != key.id) {
                keys.push(key);
            }
        }
    }
    let (panels, table) = sheet.finish();
    let mut figures = Vec::new();
    if !keys.is_empty() {
        let figure = Figure::new("pool-parameters", "Parameters of the pools", POOLS_CAPTION, table);
        figures.push(figure.with_chart(panels, Grid::Stacked(150.0), keys, context.hidden));
    }
    figures.extend(all.iter().filter_map(|traces| weights(context, traces)));
    let is_by_station = all.iter().any(|traces| traces.is_by_station);
    figures.into_iter().map(|figure| Figure { is_by_station, ..figure }).collect()
}

fn has_many_weights(traces: &Traces) -> bool {
    traces.parameters.iter().any(|series| series.id.starts_with("weight_"))
}

/// A component that is not a method of the study appears only here, so it may give way to the others' colours.
fn component_key(context: &Context, id: &str, earlier: &[Key]) -> Key {
    let key = context.key(id);
    let is_method = context.overview.methods.iter().any(|method| method.id == id);
    let taken: Vec<_> = earlier.iter().map(|key| key.pen).collect();
    Key { pen: if is_method { key.pen } else { key.pen.unlike(&taken) }, ..key }
}

fn weights(context: &Context, traces: &Traces) -> Option<Figure> {
    let (mut sheet, mut keys) = (Sheet::default(), Vec::new());
    *sheet.panel("") = Panel::new("", Axis::dates(), Axis::linear("Weight").reaching(0.0));
    for series in &traces.parameters {
        let Some(component) = series.id.strip_prefix("weight_") else { continue };
        let key = component_key(context, component, &keys);
        if context.shows(component) {
            sheet.add("", &key, key.label.clone(), &traces.dates, series);
        }
        keys.push(key);
    }
    let (panels, table) = sheet.finish();
    let title = format!("Weights of {}", format::method(&traces.id));
    let figure = Figure::new(&format!("weights-{}", traces.id), title, WEIGHTS_CAPTION, table);
    (!keys.is_empty()).then(|| figure.with_chart(panels, Grid::Wide, keys, context.hidden))
}

/// Every coefficient of one method. Its slopes share a panel, as do its weights.
pub(super) fn of_method(context: &Context, traces: &Traces) -> Figure {
    let (mut sheet, mut keys) = (Sheet::default(), Vec::new());
    let own = Key::fixed("", context.pen(&traces.id), Style::Thin);
    for series in traces.parameters.iter().filter(|series| series.id != "weight" || !has_many_weights(traces)) {
        let (panel, key) = if let Some(group) = series.id.strip_prefix("a_") {
            let key = Key::fixed(&format!("Slope of {group}"), Pen::numbered(keys.len()), Style::Line);
            ("Slopes", Key { id: Some(series.id.clone()), ..key })
        } else if let Some(component) = series.id.strip_prefix("weight_") {
            ("Weights", component_key(context, component, &keys))
        } else if series.id.starts_with("a0_") || series.id.starts_with("dry") {
            // BMA has up to four of these for every group.
            continue;
        } else {
            sheet.add(&series.id, &own, describe(&series.id).0.into(), &traces.dates, series);
            continue;
        };
        if key.id.as_ref().is_some_and(|id| context.shows(id)) {
            sheet.add(panel, &key, key.label.clone(), &traces.dates, series);
        }
        keys.push(key);
    }
    if let Some(panel) = sheet.panels.first_mut() {
        mark_troubled_fits(panel, &mut keys, traces);
    }
    let (panels, table) = sheet.finish();
    let title = format!("Coefficients of {}", format::method(&traces.id));
    let figure = Figure::new("coefficients", title, METHOD_CAPTION, table);
    Figure { is_by_station: traces.is_by_station, ..figure }.with_chart(
        panels,
        Grid::Columns(120.0),
        keys,
        context.hidden,
    )
}

/// Marks the fallbacks, and the fits that did not converge, on the line of the first parameter.
fn mark_troubled_fits(panel: &mut Panel, keys: &mut Vec<Key>, traces: &Traces) {
    let Some(series) = traces.parameters.first() else { return };
    let x = days(&traces.dates);
    let kinds = [("Fallback", Pen::FLAG, &traces.fallbacks), ("Not converged", Pen::INK, &traces.unconverged)];
    for (label, pen, rows) in kinds {
        if !rows.is_empty() {
            panel.add(pen, Style::Dots(3.0), rows.iter().map(|&row| [x[row], series.values[row]]));
            keys.push(Key::fixed(label, pen, Style::Dots(3.0)));
        }
    }
}
