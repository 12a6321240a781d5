//! One model run at one station: the calibrated forecast over the raw members, and the chance of passing a threshold.

use super::context::{Context, QUANTILES, unobserved_site};
use super::quantity::Quantity;
use crate::data::{MINUTES_PER_DAY, Variable};
use crate::figures::chart::{Axis, EDGE, Grid, Key, LARGE_DOT, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::{Meteogram, Step};
use crate::figures::{format, pen::Pen};
use crate::math::sample::{quantile, sorted};

const CAPTION: &str = "If the forecast is calibrated, half of the observations fall in the dark band and nine in ten in \
    the light one.";
const RAW: &str = " Where the grey members keep to one side of it, calibration has taken out a bias.";
const SCENARIOS: &str =
    " The scenarios are the calibrated values in the raw members' order, so each could be the weather.";
const HEIGHT: f64 = 290.0;
/// At this height the preview and the verdict above it fit a small laptop's screen.
const PREVIEW_HEIGHT: f64 = 230.0;
/// The opacities of the outer and the inner band.
const OPACITIES: [f64; 2] = [0.17, 0.3];
/// Indices into a step's quantiles: the ends of the outer and the inner band, and the median.
const BANDS: [[usize; 2]; 2] = [[0, 4], [1, 3]];
const MEDIAN: usize = 2;
/// The threshold is drawn if it lies at most this share of the forecast's range outside that range.
const THRESHOLD_MARGIN: f64 = 0.25;
/// The axis of rain includes this share of the members.
const SHOWN_MEMBERS: f64 = 0.99;

/// What a meteogram needs to know beside its steps, which a study and a kept model can both tell.
pub(super) struct Look<'a> {
    pub quantity: &'a Quantity,
    /// The pen of the method.
    pub pen: Pen,
    pub has_only_given: bool,
}

impl<'a> Look<'a> {
    pub fn of(context: &'a Context, run: &Meteogram) -> Self {
        Self { quantity: &context.quantity, pen: context.pen(&run.id), has_only_given: context.overview.has_only_given }
    }
}

/// Where the steps stand on the axis of days.
struct Places {
    x: Vec<f64>,
    /// Half the width of a step's bar.
    half_width: f64,
    axis: Axis,
}

impl Places {
    fn new(run: &Meteogram) -> Self {
        let noon = if run.has_hours { 0.0 } else { 0.5 };
        let day = |step: &Step| f64::from(step.minutes) / f64::from(MINUTES_PER_DAY) + noon;
        let x: Vec<f64> = run.steps.iter().map(day).collect();
        let gap = x.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0).fold(1.0, f64::min);
        let axis = Axis::new("", Scale::Weekdays).between(x[0] - 0.5 * gap, x[x.len() - 1] + 0.5 * gap);
        Self { x, half_width: 0.36 * gap, axis }
    }

    fn sides(&self, step: usize) -> [f64; 2] {
        [self.x[step] - self.half_width, self.x[step] + self.half_width]
    }

    /// An empty panel in which every other day is shaded.
    fn panel(&self, y: Axis) -> Panel {
        let mut panel = Panel::new("", self.axis.clone(), y);
        for day in (self.x[0] as i32..=self.x[self.x.len() - 1] as i32 + 1).step_by(2) {
            panel.block(Pen::GUIDE, 0.055, [day, day + 1].map(f64::from), [-EDGE, EDGE]);
        }
        panel.spots_along(&self.x, 0);
        panel
    }
}

/// What the upper panel shows of the members, and how.
#[derive(Clone, Copy)]
struct Members {
    values: fn(&Step) -> &[f64],
    pen: Pen,
    label: &'static str,
}

impl Members {
    fn raw(look: &Look) -> Self {
        let label = if look.has_only_given { "Quantiles of Raw" } else { "Raw members" };
        Self { values: |step| &step.members, pen: Pen::of_method("raw"), label }
    }

    fn scenarios(pen: Pen) -> Self {
        Self { values: |step| &step.scenarios, pen, label: "Scenarios" }
    }
}

fn is_rain(look: &Look) -> bool {
    look.quantity.variable == Variable::Precipitation
}

/// The bands over the members, and the observations. Only steps that `are_joined` get lines.
fn values(look: &Look, run: &Meteogram, members: Members, are_joined: bool) -> (Panel, Vec<Key>) {
    let (places, pen) = (Places::new(run), look.pen);
    let mut panel = places.panel(value_axis(look, run, members.values, is_rain(look)));
    let member_style = match are_joined {
        true => draw_curves(pen, &mut panel, &places, run, members),
        false => draw_boxes(pen, &mut panel, &places, run, members, is_rain(look)),
    };
    let mut keys = vec![
        Key::fixed(members.label, members.pen.round(), member_style),
        Key::fixed("Median", pen, Style::Thick),
        Key::fixed("25 to 75%", pen, Style::Area(OPACITIES[0] + OPACITIES[1])),
        Key::fixed("5 to 95%", pen, Style::Area(OPACITIES[0])),
    ];
    let observed = || places.x.iter().zip(&run.steps).map(|(&x, step)| [x, step.observation]);
    if observed().any(|[_, y]| !y.is_nan()) {
        panel.add(Pen::PAPER, Style::Dots(LARGE_DOT), observed());
        panel.add(Pen::INK, Style::Dots(3.4), observed());
        keys.push(Key::fixed("Observed", Pen::INK, Style::Dots(3.4)));
    }
    (panel, keys)
}

/// The upper panel alone, which shows what calibration does. If no model run is named, the steps are separate forecasts.
pub(super) fn preview(look: &Look, run: &Meteogram, name_of_run: Option<&str>) -> Figure {
    let (panel, keys) = values(look, run, Members::raw(look), name_of_run.is_some() && !is_rain(look));
    let when = name_of_run.map_or("the last three weeks".into(), |name| format!("run {name}"));
    let title = format!("Raw members, {} and what happened: {}, {when}", format::method(&run.id), run.station);
    let figure = Figure::new("preview", title, CAPTION.to_owned() + RAW, table(look, run, is_rain(look)));
    figure.with_chart(vec![panel], Grid::Stacked(PREVIEW_HEIGHT), keys, &[])
}

pub(super) fn figure(look: &Look, run: &Meteogram, name_of_run: &str, shows_scenarios: bool) -> Figure {
    let is_rain = is_rain(look);
    let members = if shows_scenarios { Members::scenarios(look.pen) } else { Members::raw(look) };
    let (mut values, mut keys) = values(look, run, members, !is_rain);
    if shows_threshold(run) {
        values.level(run.threshold);
        keys.push(Key::fixed(
            &format!("Threshold: {}", look.quantity.amount(run.threshold)),
            Pen::GUIDE,
            Style::Dashed,
        ));
    }
    let panels = vec![values, chances(look, &Places::new(run), run, is_rain)];
    let title = format!("{} forecast for {}, run {name_of_run}", format::method(&run.id), run.station);
    let caption = CAPTION.to_owned() + if shows_scenarios { SCENARIOS } else { RAW };
    let mut figure = Figure::new("meteogram", title, caption, table(look, run, is_rain));
    let unfinished = run.steps.iter().filter(|step| !is_computed(step)).count();
    if unfinished > 0 {
        figure.notes.push(format!("{unfinished} of its steps are not computed yet."));
    }
    if run.steps.iter().any(|step| step.is_unobserved_site) {
        figure.notes.push(unobserved_site("this run was issued"));
    }
    figure.with_chart(panels, Grid::Stacked(HEIGHT), keys, &[])
}

fn is_computed(step: &Step) -> bool {
    !step.quantiles[MEDIAN].is_nan()
}

/// A threshold far from the forecast is left out, since it would squeeze the forecast.
fn shows_threshold(run: &Meteogram) -> bool {
    let [lowest, highest] = BANDS[0];
    let low = run.steps.iter().map(|step| step.quantiles[lowest]).fold(f64::INFINITY, f64::min);
    let high = run.steps.iter().map(|step| step.quantiles[highest]).fold(f64::NEG_INFINITY, f64::max);
    let margin = THRESHOLD_MARGIN * (high - low);
    (low - margin..=high + margin).contains(&run.threshold)
}

/// The axis of rain leaves the wettest members at its top edge, since one of them could flatten all else.
fn value_axis(look: &Look, run: &Meteogram, members: fn(&Step) -> &[f64], is_rain: bool) -> Axis {
    let axis = Axis::linear(look.quantity.label());
    if !is_rain {
        let is_non_negative = look.quantity.bounds == [Some(0.0), None];
        return if is_non_negative { axis.reaching(0.0) } else { axis };
    }
    let all = sorted(run.steps.iter().flat_map(members).copied().filter(|member| !member.is_nan()));
    let most_members = if all.is_empty() { 0.0 } else { quantile(&all, SHOWN_MEMBERS) };
    let top = run.steps.iter().flat_map(|step| [step.quantiles[4], step.observation]).fold(most_members, f64::max);
    axis.between(0.0, 1.15 * top.max(0.2 * run.threshold).max(format::NEGLIGIBLE))
}

/// Draws the forecast as bands and lines, and returns the style of the members for the legend.
fn draw_curves(pen: Pen, panel: &mut Panel, places: &Places, run: &Meteogram, members: Members) -> Style {
    let count = run.steps[0].members.len();
    let opacity = (1.9 / (count as f64).sqrt()).min(0.7);
    for member in 0..count {
        let values: Vec<f64> = run.steps.iter().map(|step| (members.values)(step)[member]).collect();
        panel.curve(members.pen, Style::Faint(opacity), &places.x, &values);
    }
    let level = |level: usize| Vec::from_iter(run.steps.iter().map(|step| step.quantiles[level]));
    let done = run.steps.iter().take_while(|step| is_computed(step)).count();
    for ([lower, upper], opacity) in BANDS.into_iter().zip(OPACITIES) {
        match done {
            1 => panel.block(pen, opacity, places.sides(0), [level(lower)[0], level(upper)[0]]),
            _ => panel.band(pen, opacity, &places.x[..done], &level(lower)[..done], &level(upper)[..done]),
        }
    }
    panel.curve(pen, Style::Thick, &places.x, &level(MEDIAN));
    Style::Faint(0.8)
}

/// Draws values that belong to their step alone as boxes, and returns the style of the members for the legend.
fn draw_boxes(
    pen: Pen,
    panel: &mut Panel,
    places: &Places,
    run: &Meteogram,
    members: Members,
    hides_dry: bool,
) -> Style {
    let member_pen = members.pen.round();
    for (at, step) in run.steps.iter().enumerate() {
        let [left, right] = places.sides(at);
        for ([lower, upper], opacity) in BANDS.into_iter().zip(OPACITIES).filter(|_| is_computed(step)) {
            panel.block(pen, opacity, [left, right], [step.quantiles[lower], step.quantiles[upper]]);
        }
        let across = |member: usize| left + (right - left) * (member as f64 + 0.5) / step.members.len() as f64;
        let shown = (members.values)(step).iter().enumerate().filter(|(_, amount)| !hides_dry || **amount > 0.0);
        panel.add(member_pen, Style::Dots(1.7), shown.map(|(member, &amount)| [across(member), amount]));
        panel.add(pen, Style::Thick, [left, right].map(|x| [x, step.quantiles[MEDIAN]]));
    }
    Style::Dots(1.7)
}

fn chances(look: &Look, places: &Places, run: &Meteogram, is_rain: bool) -> Panel {
    let (pen, amount) = (look.pen, look.quantity.amount(run.threshold));
    let title = match is_rain {
        true => format!("Chance of any rain (light), and of more than {amount} (dark)"),
        false => format!("Chance of more than {amount}"),
    };
    let mut panel = Panel { title, height_share: 0.3, ..places.panel(Axis::new("", Scale::Percent).between(0.0, 1.0)) };
    for (at, step) in run.steps.iter().enumerate().filter(|(_, step)| !step.chances[0].is_nan()) {
        if is_rain {
            panel.block(pen, 0.28, places.sides(at), [0.0, step.chances[1]]);
        }
        panel.block(pen, 0.8, places.sides(at), [0.0, step.chances[0]]);
    }
    panel
}

fn table(look: &Look, run: &Meteogram, is_rain: bool) -> FigureTable {
    let above = format!("Above {}", look.quantity.amount(run.threshold));
    let chances = [above.as_str(), "Any rain"].into_iter().take(1 + usize::from(is_rain));
    let mut table = FigureTable::new(&["Time", "Lead"], ["Observed"].into_iter().chain(QUANTILES).chain(chances));
    for step in &run.steps {
        let heads = [format::time(step.minutes, run.has_hours), format!("{} h", format::short(step.lead_hours))];
        let values = [step.observation].into_iter().chain(step.quantiles).map(|value| look.quantity.value(value));
        let chances = step.chances.into_iter().take(1 + usize::from(is_rain)).map(format::percent);
        table.push(heads.into_iter().chain(values).chain(chances));
    }
    table
}
