//! A pool's density on one day, its PIT histogram, and its CRPS over the weight and the stretch.

use super::parts::{drawn, pit_histogram, table_along};
use super::scene::{Handle, Scene};
use crate::distribution::Combiner;
use crate::figures::chart::{Axis, Key, Panel, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::{format, pen::Pen};
use crate::learn::experiments::grid;
use crate::learn::experiments::pooling::{CASES, CLIMATE, Case, KNOBS, Slice, blend, simulate, verify};

const DENSITY_CAPTION: &str = "Where A and B disagree, their pool is wider than either.";
const PIT_CAPTION: &str = "A hump means that too few observations reach the tails: the forecast is too wide.";
const SURFACE_CAPTION: &str = "Drag the ring. From the inside, the shades end 1, 3, 6, 10, 15 and 25% above the lowest \
    score.";
/// The contours of the surface, as multiples of the lowest score.
const LEVELS: [f64; 6] = [1.25, 1.15, 1.1, 1.06, 1.03, 1.01];
/// The surface is computed at this many steps of the stretch, and each step is interpolated in `PARTS` parts.
const STRETCH_STEPS: usize = 24;
const PARTS: usize = 5;

pub(super) fn scene(seed: u32, values: [f64; 5]) -> Scene {
    let ([weight, c, alpha, beta, day], cases) = (values, simulate(seed, CASES));
    let blend = blend(weight, alpha, beta);
    let combiner = Combiner::new(&blend);
    let (pits, crps) = verify(&cases, &combiner, c);
    let id = match (alpha == 1.0 && beta == 1.0, c == 1.0) {
        (true, true) => "lp",
        (true, false) => "slp",
        (false, _) => "blp",
    };
    let (surface, handle) = surface(&cases, weight, c);
    let figures = vec![
        densities(&cases[day as usize - 1], &combiner, c, id),
        pit_histogram("pool-pit", &format!("PIT histogram of {CASES} days"), PIT_CAPTION, id, &pits, 2.5),
        surface,
    ];
    let plain = Slice::new(&cases, 1.0);
    let readings = [
        ("The pool's mean CRPS", format::fixed(crps, 3)),
        ("A alone", format::fixed(plain.crps(1.0), 3)),
        ("B alone", format::fixed(plain.crps(0.0), 3)),
    ];
    Scene { handles: vec![handle], ..Scene::new(&values, figures, &readings) }
}

fn densities(case: &Case, combiner: &Combiner, c: f64, id: &str) -> Figure {
    let middle = CLIMATE + (0.5 * (case.means[0] + case.means[1]) - CLIMATE).round();
    let x = grid([middle - 9.0, middle + 9.0], 120);
    let axis = Axis::linear("Temperature (°C)").between(x[0], x[x.len() - 1]);
    let mut panel = Panel::new("", axis, Axis::linear("Density (per °C)").reaching(0.0).reaching(0.3));
    let pool = combiner.forecast(&case.distributions(c));
    let pooled: Vec<_> = x.iter().map(|&x| pool.density(x)).collect();
    let [a, b] =
        case.distributions(1.0).map(|distribution| x.iter().map(|&x| distribution.density(x)).collect::<Vec<_>>());
    let series = [
        ("A", Pen::of_method("tn"), Style::Line, &a),
        ("B", Pen::of_method("ln"), Style::Line, &b),
        ("Pool", Pen::of_method(id), Style::Bold, &pooled),
    ];
    panel.band(Pen::of_method(id), 0.15, &x, &vec![0.0; x.len()], &pooled);
    let mut keys = Vec::new();
    for (label, pen, style, density) in series {
        panel.curve(pen, style.clone(), &x, density);
        keys.push(Key::fixed(label, pen, style));
    }
    panel.upright(Pen::INK, Style::Dashed, case.observed);
    keys.push(Key::fixed("Observed", Pen::INK, Style::Dashed));
    let table = table_along(&mut panel, &x, &[("A", &a), ("B", &b), ("Pool", &pooled)]);
    drawn(Figure::new("pool-density", "One day", DENSITY_CAPTION, table), panel, keys)
}

fn surface(cases: &[Case], weight: f64, c: f64) -> (Figure, Handle) {
    let (range, pen, star) = ([KNOBS[1].min, KNOBS[1].max], Pen::BETTER, Pen::of_method("auto"));
    let computed: Vec<_> = grid(range, STRETCH_STEPS).into_iter().map(|c| Slice::new(cases, c)).collect();
    let mut slices = vec![computed[0]];
    for pair in computed.windows(2) {
        slices.extend((1..=PARTS).map(|part| pair[0].toward(&pair[1], part as f64 / PARTS as f64)));
    }
    let lowest = |slice: &Slice| slice.crps(slice.best_weight());
    let best = slices.iter().fold(&slices[0], |best, slice| if lowest(slice) < lowest(best) { slice } else { best });

    let y = Axis::linear(KNOBS[1].label).between(range[0], range[1]);
    let mut panel = Panel::new("", Axis::linear(KNOBS[0].label).between(0.0, 1.0), y);
    for level in LEVELS {
        let ends = |slice: &Slice| Some(slice.weights_within(level * lowest(best))?.map(|weight| [weight, slice.c]));
        let (left, right): (Vec<_>, Vec<_>) = slices.iter().filter_map(ends).map(|[left, right]| (left, right)).unzip();
        panel.add(pen, Style::Area(0.16), left.into_iter().chain(right.into_iter().rev()));
    }
    panel.level(1.0);
    panel.add(star, Style::Dots(5.0), [[best.best_weight(), best.c]]);
    panel.add(Pen::INK, Style::Dots(3.0), [[weight, c]]);
    let mut table = FigureTable::new(&["c, ω"], ["Mean CRPS"]);
    for slice in computed.iter().step_by(2) {
        for weight in grid([0.0, 1.0], 5) {
            let place = format!("c = {}, ω = {}", format::short(slice.c), format::short(weight));
            panel.spot(table.push([place, format::fixed(slice.crps(weight), 3)]), [[weight, slice.c]; 2]);
        }
    }
    let handle = Handle::new("pool-surface", "ω and c", &panel, [weight, c], &[(0, 0.0), (1, 0.0)]);
    let keys = vec![
        Key::fixed(&format!("Lowest: {}", format::fixed(lowest(best), 3)), star, Style::Dots(4.5)),
        Key::fixed("Linear pools", Pen::GUIDE, Style::Dashed),
    ];
    (drawn(Figure::new("pool-surface", "Mean CRPS at α = β = 1", SURFACE_CAPTION, table), panel, keys), handle)
}
