//! What every method said for one case: CDFs, densities and quantiles.

use super::context::{Context, QUANTILES};
use super::emphasis::Emphasis;
use crate::figures::chart::{Axis, BREAK, EDGE, Grid, Key, LARGE_DOT, Panel, Point, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::types::{CaseForecast, CaseForecasts};
use crate::figures::{format, pen::Pen};

const CDF_CAPTION: &str = "The chance of a value at or below each point. A perfect forecast would jump from 0 to 1 at \
    the observation. The CRPS adds up the squared gap to that jump: it is the darker area, and the lighter one is the \
    gap itself. Raw, the best method and the chosen one are drawn strongly.";
const DENSITY_CAPTION: &str = "Where each method put its probability; any ticks on the axis are the members.";
const MASS_CAPTION: &str =
    " The chance of a value exactly on a bound is a mass, not a density, so it has a panel of its own.";

/// A smaller mass on a bound gets no panel beside the densities.
const LEAST_DRAWN_MASS: f64 = 5e-4;
/// A smaller mass on a bound gets no column in the table of quantiles.
const LEAST_LISTED_MASS: f64 = 1e-6;
/// Within this share of the axis from zero, a density may have a pole that would flatten the rest.
const NEAR_ZERO: f64 = 0.015;

pub(super) fn figures(
    context: &Context,
    case: &CaseForecasts,
    emphasis: &Emphasis,
    has_differences: bool,
) -> Vec<Figure> {
    vec![cdfs(context, case, emphasis, has_differences), densities(context, case, emphasis), quantiles(context, case)]
}

fn title(subject: &str, case: &CaseForecasts) -> String {
    format!("{subject}, {} at {}", case.date, case.station)
}

/// An empty panel over the weather variable, with a little room so that a jump at the end of the axis can be seen.
fn panel(context: &Context, case: &CaseForecasts, y: Axis) -> Panel {
    let (low, high) = (case.x.first().copied().unwrap_or(0.0), case.x.last().copied().unwrap_or(1.0));
    let room = 0.02 * (high - low);
    let mut panel = Panel::new("", Axis::linear(context.quantity.label()).between(low - room, high + room), y);
    panel.spots_along(&case.x, 0);
    panel
}

fn mark_observation(panel: &mut Panel, keys: &mut Vec<Key>, context: &Context, case: &CaseForecasts) {
    if let Some(observed) = case.observation {
        panel.upright(Pen::INK, Style::Dashed, observed);
        keys.push(Key::fixed(&format!("Observed: {}", context.quantity.amount(observed)), Pen::INK, Style::Dashed));
    }
}

fn table(context: &Context, x: &[f64], shown: &[&CaseForecast], values: fn(&CaseForecast) -> &[f64]) -> FigureTable {
    let mut table =
        FigureTable::new(&[&context.quantity.label()], shown.iter().map(|method| format::method(&method.id)));
    for (at, &x) in x.iter().enumerate() {
        let values = shown.iter().map(|method| format::fixed(values(method)[at], 4));
        table.push([context.quantity.value(x)].into_iter().chain(values));
    }
    table
}

/// The corners of a CDF, with its jumps vertical.
fn outline(case: &CaseForecasts, method: &CaseForecast) -> Vec<Point> {
    if method.id == "raw" && !case.members.is_empty() {
        return staircase(&case.members);
    }
    let [lower_mass, upper_mass] = method.masses;
    let mut corners = Vec::new();
    if let Some(&bound) = case.x.first().filter(|_| lower_mass > 0.0) {
        corners.extend([[-EDGE, 0.0], [bound, 0.0]]);
    }
    corners.extend(case.x.iter().zip(&method.cdf).map(|(&x, &y)| [x, y]));
    if let Some([bound, top]) = corners.pop_if(|[_, top]| upper_mass > 0.0 && *top >= 1.0) {
        corners.extend([[bound, top - upper_mass], [bound, top], [EDGE, top]]);
    }
    corners
}

/// The corners of the empirical CDF of sorted members.
fn staircase(members: &[f64]) -> Vec<Point> {
    let share = |count: usize| count as f64 / members.len() as f64;
    let mut corners = vec![[-EDGE, 0.0]];
    for (below, &member) in members.iter().enumerate() {
        corners.extend([[member, share(below)], [member, share(below + 1)]]);
    }
    corners.push([EDGE, 1.0]);
    corners
}

/// The region between the observation's step and a curve whose distance from it is raised to `power`.
pub(crate) fn gap(outline: &[Point], observed: f64, power: i32) -> Vec<Point> {
    let (before, after) = outline.split_at(outline.partition_point(|[x, _]| *x < observed));
    let (Some(&[first, _]), Some(&[last, _])) = (outline.first(), outline.last()) else { return Vec::new() };
    // A smooth curve has a point at the observation; a staircase is level there.
    let at_step = after.first().or(before.last()).map_or(0.0, |[_, y]| *y);
    let step = [[observed, at_step]];
    let below = before.iter().chain(&step).map(|&[x, y]| [x, y.powi(power)]);
    let above = step.iter().chain(after).map(|&[x, y]| [x, 1.0 - (1.0 - y).powi(power)]);
    let back = [[last.max(observed), 1.0], [observed, 1.0], [observed, 0.0], [first.min(observed), 0.0]];
    below.chain(above).chain(back).collect()
}

/// Each smooth CDF minus that of the chosen method. The steps of a sample's CDF would dwarf these differences.
fn differences(context: &Context, case: &CaseForecasts, shown: &[&CaseForecast], chosen: &CaseForecast) -> Panel {
    let mut panel = panel(context, case, Axis::linear(format!("Minus the CDF of {}", format::method(&chosen.id))));
    panel.level(0.0);
    for method in shown.iter().filter(|method| method.id != chosen.id && !method.density.is_empty()) {
        let gaps = Vec::from_iter(method.cdf.iter().zip(&chosen.cdf).map(|(own, other)| own - other));
        panel.curve(context.pen(&method.id), Style::Line, &case.x, &gaps);
    }
    panel
}

fn cdfs(context: &Context, case: &CaseForecasts, emphasis: &Emphasis, has_differences: bool) -> Figure {
    let chosen = emphasis.chosen;
    let (mut keys, shown) = context.select(&case.methods, |method| &method.id);
    let mut panel = panel(context, case, Axis::linear("Cumulative probability").between(0.0, 1.0));
    if let (Some(observed), Some(method)) = (case.observation, shown.iter().find(|method| method.id == chosen)) {
        let (pen, outline) = (context.pen(chosen), outline(case, method));
        panel.add(pen, Style::Area(0.09), gap(&outline, observed, 1));
        panel.add(pen, Style::Area(0.26), gap(&outline, observed, 2));
        let label = format!("CRPS of {}: {}", format::method(chosen), format::optional(method.crps, format::number));
        keys.push(Key::fixed(&label, pen, Style::Area(0.33)));
    }
    for method in emphasis.layered(&shown, |method| &method.id) {
        panel.add(context.pen(&method.id), emphasis.line(&method.id), outline(case, method));
    }
    mark_observation(&mut panel, &mut keys, context, case);
    let table = table(context, &case.x, &shown, |method| &method.cdf);
    let mut panels = vec![panel];
    if let Some(reference) = case.methods.iter().find(|method| has_differences && method.id == chosen) {
        panels.push(differences(context, case, &shown, reference));
    }
    let figure = Figure::new("cdf", title("Predictive CDFs", case), CDF_CAPTION, table);
    figure.with_chart(panels, Grid::Wide, keys, context.hidden)
}

/// A method's highest density, apart from a pole that it may have at zero.
fn peak_density(case: &CaseForecasts, method: &CaseForecast) -> f64 {
    let start = match case.x[..] {
        [0.0, .., end] if method.masses[0] > 0.0 => NEAR_ZERO * end,
        _ => f64::NEG_INFINITY,
    };
    let away_from_zero = case.x.iter().zip(&method.density).filter(|(x, _)| **x >= start);
    away_from_zero.map(|(_, &density)| density).fold(0.0, f64::max)
}

fn densities(context: &Context, case: &CaseForecasts, emphasis: &Emphasis) -> Figure {
    let (mut keys, shown) = context.select(&case.methods, |method| &method.id);
    let smooth: Vec<_> = shown.iter().copied().filter(|method| !method.density.is_empty()).collect();
    let top = 1.08 * smooth.iter().map(|method| peak_density(case, method)).fold(0.0, f64::max);
    let top = if top > format::NEGLIGIBLE { top } else { 1.0 };
    let label = context.overview.unit.as_ref().map_or("Density".into(), |unit| format!("Density (per {unit})"));
    let mut curves = panel(context, case, Axis::linear(label).between(0.0, top));
    for method in emphasis.layered(&smooth, |method| &method.id) {
        let is_inside = |at: usize| method.density.get(at).is_some_and(|&y| y <= top);
        let height = |at: usize| if is_inside(at) || is_inside(at + 1) { method.density[at] } else { f64::NAN };
        let points = case.x.iter().enumerate().map(|(at, &x)| [x, height(at)]);
        curves.add(context.pen(&method.id), emphasis.line(&method.id), points);
    }
    if context.shows("raw") {
        let ticks = case.members.iter().flat_map(|&x| [[x, 0.0], [x, 0.06 * top], BREAK]);
        curves.add(Pen::of_method("raw"), Style::Thin, ticks);
    }
    mark_observation(&mut curves, &mut keys, context, case);

    let mut table = table(context, &case.x, &smooth, |method| &method.density);
    let (mut panels, mut caption) = (vec![curves], DENSITY_CAPTION.to_owned());
    for (end, bound) in bounds_with_mass(context, &shown, LEAST_DRAWN_MASS) {
        let masses = smooth.iter().map(|method| format::percent(method.masses[end]));
        let row = table.push([format!("Exactly {bound}")].into_iter().chain(masses));
        // The lower bound's panel goes first, and the upper bound's last.
        panels.insert(end * panels.len(), masses_on_bound(context, &shown, end, bound, row));
    }
    if panels.len() > 1 {
        caption += MASS_CAPTION;
    }
    let figure = Figure::new("density", title("Predictive densities", case), caption, table);
    figure.with_chart(panels, Grid::Columns(240.0), keys, context.hidden)
}

/// The bounds on which a method has more than the `least` mass, each with its index in `masses`.
fn bounds_with_mass(context: &Context, methods: &[&CaseForecast], least: f64) -> Vec<(usize, f64)> {
    let has_mass = |&end: &usize| methods.iter().any(|method| method.masses[end] > least);
    (0..2).filter(has_mass).filter_map(|end| Some((end, context.overview.bounds[end]?))).collect()
}

fn masses_on_bound(context: &Context, shown: &[&CaseForecast], end: usize, bound: f64, row: usize) -> Panel {
    let names = shown.iter().map(|method| format::method(&method.id)).collect();
    let y = Axis::new(format!("Chance of exactly {bound}"), Scale::Percent).reaching(0.0).reaching(0.2);
    let mut panel = Panel::new("", Axis::names("", names), y);
    for (index, method) in shown.iter().enumerate() {
        let (pen, top) = (context.pen(&method.id), [index as f64, method.masses[end]]);
        panel.add(pen, Style::Thin, [[top[0], 0.0], top]);
        panel.add(pen, Style::Dots(LARGE_DOT), [top]);
    }
    panel.spot(row, [[-EDGE; 2], [EDGE; 2]]);
    panel
}

fn quantiles(context: &Context, case: &CaseForecasts) -> Figure {
    let bounds = bounds_with_mass(context, &Vec::from_iter(&case.methods), LEAST_LISTED_MASS);
    let exactly: Vec<String> = bounds.iter().map(|(_, bound)| format!("Exactly {bound}")).collect();
    let above = format!("Above {}", context.quantity.amount(context.overview.threshold));
    let columns = QUANTILES.into_iter().chain(exactly.iter().map(String::as_str)).chain([above.as_str(), "CRPS"]);
    let mut table = FigureTable::new(&["Method"], columns);
    for method in &case.methods {
        let name = format::method(&method.id) + if method.is_fallback { " (fallback)" } else { "" };
        let chances = bounds.iter().map(|&(end, _)| method.masses[end]).chain([method.exceedance]);
        let mut cells = vec![name];
        cells.extend(method.quantiles.map(|value| context.quantity.value(value)));
        cells.extend(chances.map(format::percent));
        cells.push(format::fixed(method.crps.unwrap_or(f64::NAN), context.quantity.decimals() + 1));
        table.push(cells);
    }
    let caption = format!("{}: quantiles, and the chance of exceeding the threshold.", context.quantity.label());
    Figure::new("quantiles", title("Quantiles", case), caption, table)
}

#[cfg(test)]
mod tests {
    use super::gap;

    fn area(outline: &[[f64; 2]]) -> f64 {
        // The two lobes wind in opposite ways, so each is measured from its own side of the step.
        let trapezoid = |pair: &[[f64; 2]]| (pair[1][0] - pair[0][0]) * (pair[0][1] + pair[1][1]) / 2.0;
        outline.windows(2).map(|pair| trapezoid(pair) * if pair[0][0].max(pair[1][0]) > 2.0 { -1.0 } else { 1.0 }).sum()
    }

    #[test]
    fn the_dark_area_is_the_crps() {
        // Members 1 and 3 against an observation of 2 score 0.5.
        let steps = [[0.0, 0.0], [1.0, 0.0], [1.0, 0.5], [3.0, 0.5], [3.0, 1.0], [4.0, 1.0]];
        assert_eq!(area(&gap(&steps, 2.0, 2)), 0.5);
        assert_eq!(area(&gap(&steps, 2.0, 1)), 1.0);
    }
}
