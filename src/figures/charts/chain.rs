//! BMC's calibration curve and its chain, on one date.

use crate::figures::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::types::Chain;
use crate::figures::{format, pen::Pen};

const CURVE_CAPTION: &str = "How BMC bends the linear pool's probabilities; the second panel magnifies the bend. Where \
    the band holds the dashed line, the window gives no reason to correct the pool.";
const CHAIN_CAPTION: &str = "The sampler's kept draws. A chain that mixes well looks like noise about a level; long \
    flat or drifting stretches call for more thinning or burn-in.";

pub(super) fn figures(chain: &Chain) -> Vec<Figure> {
    vec![curve(chain), draws(chain)]
}

/// The calibration curve minus a line of this slope through the origin.
fn curve_panel(chain: &Chain, y: Axis, slope: f64) -> Panel {
    let pen = Pen::of_method("bmc");
    let minus_line = |values: &[f64]| Vec::from_iter(values.iter().zip(&chain.u).map(|(value, u)| value - slope * u));
    let mut panel = Panel::new("", Axis::linear("Probability of the linear pool").between(0.0, 1.0), y);
    panel.band(pen, 0.2, &chain.u, &minus_line(&chain.lower), &minus_line(&chain.upper));
    panel.add(Pen::GUIDE, Style::Dashed, [[0.0, 0.0], [1.0, 1.0 - slope]]);
    panel.curve(pen, Style::Line, &chain.u, &minus_line(&chain.mean));
    panel.spots_along(&chain.u, 0);
    panel
}

fn curve(chain: &Chain) -> Figure {
    let pen = Pen::of_method("bmc");
    let panels = vec![
        curve_panel(chain, Axis::linear("Probability of BMC").between(0.0, 1.0), 0.0),
        curve_panel(chain, Axis::linear("BMC minus the pool"), 1.0),
    ];
    let mut table = FigureTable::new(&["Linear pool"], ["Posterior mean", "5%", "95%"]);
    for at in 0..chain.u.len() {
        table.push([&chain.u, &chain.mean, &chain.lower, &chain.upper].map(|values| format::fixed(values[at], 3)));
    }
    let keys = vec![
        Key::fixed("Posterior mean", pen, Style::Line),
        Key::fixed("90% credible band", pen, Style::Area(0.2)),
        Key::fixed("No correction", Pen::GUIDE, Style::Dashed),
    ];
    let figure = Figure::new("bmc-curve", format!("BMC's calibration curve, {}", chain.date), CURVE_CAPTION, table);
    figure.with_chart(panels, Grid::Columns(290.0), keys, &[])
}

fn draws(chain: &Chain) -> Figure {
    let x: Vec<_> = (1..=chain.occupied.len()).map(|draw| draw as f64).collect();
    let mut traces = vec![("Occupied beta components", Axis::new("", Scale::Whole).reaching(0.0), &chain.occupied)];
    if chain.weight.len() == x.len() {
        traces.insert(0, ("Weight ω of the first component", Axis::linear("").between(0.0, 1.0), &chain.weight));
    }
    let mut table = FigureTable::new(&["Draw"], traces.iter().map(|(title, ..)| *title));
    for (at, &draw) in x.iter().enumerate() {
        table.push([draw].into_iter().chain(traces.iter().map(|(.., values)| values[at])).map(format::short));
    }
    let panel = |(title, y, values): (&str, Axis, &Vec<f64>)| {
        let mut panel = Panel::new(title, Axis::new("Draw", Scale::Whole).between(0.0, x.len() as f64), y);
        panel.curve(Pen::of_method("bmc"), Style::Thin, &x, values);
        panel.spots_along(&x, 0);
        panel
    };
    let for_weight = chain.weight_acceptance.map(|rate| format!(" and {} for ω", format::percent(rate)));
    let note = format!(
        "Effective sample size: {:.0} from {} draws. Acceptance rate: {} for the beta components{}.",
        chain.effective_size,
        x.len(),
        format::percent(chain.component_acceptance),
        for_weight.unwrap_or_default()
    );
    let figure = Figure::new("bmc-chain", format!("BMC's chain, {}", chain.date), CHAIN_CAPTION, table);
    let figure = Figure { notes: vec![note], warning: chain.warning.clone(), ..figure };
    figure.with_chart(traces.into_iter().map(panel).collect(), Grid::Columns(140.0), Vec::new(), &[])
}
