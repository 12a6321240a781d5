//! Night temperatures that are calibrated one by one, and then put in the raw members' order or in none.

use crate::learn::knob::Knob;
use crate::math::normal;
use crate::math::random::{Stream, tag};
use crate::verify::scenarios::{in_order_of, shuffled};

pub(crate) const KNOBS: [Knob; 4] = [
    Knob::new("persistence", "Persistence", [0.0, 0.98], 0.02, 0.9),
    Knob::new("nights", "Nights", [2.0, 10.0], 1.0, 7.0),
    Knob::new("mean", "Expected temperature (°C)", [0.0, 5.0], 0.1, 2.0),
    Knob::new("members", "Members", [10.0, 50.0], 1.0, 20.0),
];

/// The standard deviation of each night, in °C.
const UNCERTAINTY: f64 = 2.0;
/// The chances are means over this many forecasts.
const FORECASTS: u64 = 120;
/// The number of true paths that are drawn for each forecast.
const TRUTHS: usize = 40;

/// One path for each member.
pub(crate) type Paths = Vec<Vec<f64>>;

pub(crate) struct Order {
    /// The members of the first forecast, once in the raw members' order and once shuffled.
    pub paths: [Paths; 2],
    /// The chance of a frost up to each night: in truth, by the ordered members, and by the shuffled ones.
    pub chances: [Vec<f64>; 3],
}

impl Order {
    pub fn new(seed: u32, [persistence, nights, mean, members]: [f64; 4]) -> Self {
        let (nights, members) = (nights as usize, members as usize);
        let quantile =
            |member: usize| (mean + UNCERTAINTY * normal::quantile((member as f64 + 0.5) / members as f64)) as f32;
        let quantiles: Vec<f32> = (0..members).map(quantile).collect();
        let mut order = Self { paths: Default::default(), chances: std::array::from_fn(|_| vec![0.0; nights]) };
        for forecast in (0..FORECASTS).rev() {
            let mut stream = Stream::new(seed, &[tag("order"), forecast]);
            let mut draw =
                |count: usize| Paths::from_iter((0..count).map(|_| draw_path(mean, persistence, nights, &mut stream)));
            let (truths, raw) = (draw(TRUTHS), draw(members));
            let ordered: Paths =
                transposed(&raw).iter().map(|night| in_order_of(night, &quantiles, &mut stream)).collect();
            let in_no_order: Paths = ordered.iter().map(|night| shuffled(night, &mut stream)).collect();
            order.paths = [transposed(&ordered), transposed(&in_no_order)];
            for (chances, paths) in order.chances.iter_mut().zip([&truths, &order.paths[0], &order.paths[1]]) {
                for first_frost in paths.iter().filter_map(|path| path.iter().position(|&value| value < 0.0)) {
                    chances[first_frost..]
                        .iter_mut()
                        .for_each(|chance| *chance += 1.0 / (FORECASTS as usize * paths.len()) as f64);
                }
            }
        }
        order
    }
}

fn draw_path(mean: f64, persistence: f64, nights: usize, stream: &mut Stream) -> Vec<f64> {
    let mut state = stream.normal();
    let night = |_| {
        state = persistence * state + (1.0 - persistence * persistence).sqrt() * stream.normal();
        mean + UNCERTAINTY * state
    };
    (0..nights).map(night).collect()
}

/// Turns one row per member into one row per night, or back.
fn transposed(rows: &Paths) -> Paths {
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

#[test]
fn only_ordered_members_know_the_chance_of_any_frost() {
    let [truth, ordered, shuffled] = Order::new(1, [0.9, 7.0, 2.0, 50.0]).chances;
    // Shuffled nights are independent, and in each a frost lies one standard deviation below the mean.
    assert!((shuffled[6] - (1.0 - 0.84f64.powi(7))).abs() < 0.02, "{shuffled:?}");
    assert!((ordered[6] - truth[6]).abs() < 0.025 && truth[6] < 0.4, "{ordered:?} {truth:?}");
    assert!((ordered[0] - 0.16).abs() < 1e-9 && (shuffled[0] - 0.16).abs() < 1e-9);
}
