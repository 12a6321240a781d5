//! Training scores against scores on new cases, and test statistics where there is nothing to find.

use super::parts::{HEIGHT, bar, drawn};
use super::scene::Scene;
use crate::figures::chart::{Axis, EDGE, Grid, Key, Panel, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::{format, pen::Pen};
use crate::learn::experiments::significance::{
    DATES, Dependence, NEW_CASES, STUDIES, WINDOWS, false_alarm_share, null_tests, overfitting,
};
use crate::learn::experiments::{counts, grid};
use crate::math::sample::mean;

const PLACES: [&str; 2] = ["In its window", "On new cases"];
const BASES: [&str; 3] = ["Counting every case", "Counting every date", "Allowing for persistence too"];
/// The number of bins on each side of zero. They are half the critical value wide, so that none is partly significant.
const HALF_BINS: usize = 12;

pub(super) fn scene(seed: u32, values: [f64; 5]) -> Scene {
    let [window, members, stations, correlation, persistence] = values;
    let fits = overfitting(seed, window as usize, members as usize);
    let means = fits.each_ref().map(|fits| [0, 1].map(|place| mean(fits.iter().map(|fit| fit[place]))));
    let tests = null_tests(seed, Dependence { stations: stations as usize, correlation, persistence }, STUDIES);
    let readings = [
        ("Gain in the window", format::percent(1.0 - means[1][0] / means[0][0])),
        ("Gain on new cases", format::percent(1.0 - means[1][1] / means[0][1])),
        ("False alarms by case", format::percent(false_alarm_share(&tests[0]))),
        ("by date", format::percent(false_alarm_share(&tests[1]))),
        ("robust", format::percent(false_alarm_share(&tests[2]))),
    ];
    Scene::new(&values, vec![scores(&fits, means), statistics(&tests)], &readings)
}

fn scores(fits: &[Vec<[f64; 2]>; 2], means: [[f64; 2]; 2]) -> Figure {
    let y = Axis::linear("Mean CRPS (°C)").reaching(0.4).reaching(1.8);
    let mut panel = Panel::new("", Axis::names("", PLACES.map(String::from).to_vec()), y);
    let models = [("One slope for all members", Pen::BETTER, -1.0), ("A slope for each", Pen::of_method("blp"), 1.0)];
    let mut table = FigureTable::new(&["Scored"], models.map(|model| model.0));
    let mut keys = Vec::new();
    for (model, (label, pen, side)) in models.into_iter().enumerate() {
        for (window, &[own, new]) in fits[model].iter().enumerate() {
            let shift = side * (0.07 + 0.012 * window as f64);
            panel.add(pen, Style::Dots(2.2), [[shift, own], [1.0 + shift, new]]);
        }
        for style in [Style::Thin, Style::Dots(6.0)] {
            panel.curve(pen, style, &[0.0, 1.0], &means[model]);
        }
        keys.push(Key::fixed(label, pen, Style::Dots(4.5)));
    }
    for (place, name) in PLACES.into_iter().enumerate() {
        let row = table.push([name.into(), format::fixed(means[0][place], 3), format::fixed(means[1][place], 3)]);
        panel.spot(row, [[place as f64 - 0.3, -EDGE], [place as f64 + 0.3, EDGE]]);
    }
    let caption = format!(
        "EMOS is fitted to {WINDOWS} windows (small marks; the large ones are their means), and each fit is tried on \
         {NEW_CASES} new cases. The members are all alike, so one slope is the truth. The gain is that of \
         a slope for each."
    );
    drawn(Figure::new("overfitting", "Overfitting", caption, table), panel, keys)
}

fn statistics(tests: &[Vec<f64>; 3]) -> Figure {
    let limit = 0.5 * HALF_BINS as f64;
    let (edges, quiet, alarm) = (grid([-limit, limit], 2 * HALF_BINS), Pen::of_method("raw"), Pen::of_method("blp"));
    let mut table = FigureTable::new(&["Test", "Statistic"], ["Studies"]);
    let panel = |basis: usize| {
        let x =
            Axis::linear(["", "", "Diebold-Mariano statistic over its critical value"][basis]).between(-limit, limit);
        let mut panel =
            Panel::new(BASES[basis], x, Axis::linear("Studies").reaching(0.0).reaching(0.4 * STUDIES as f64));
        let positions: Vec<_> = tests[basis].iter().map(|statistic| 0.5 + 0.5 * statistic / limit).collect();
        for (count, sides) in counts(&positions, 2 * HALF_BINS).into_iter().zip(edges.windows(2)) {
            let (sides, is_alarm) = ([sides[0], sides[1]], (sides[0] + sides[1]).abs() > 2.0);
            panel.add(if is_alarm { alarm } else { quiet }, Style::Area(0.8), bar(sides, [0.0, count]));
            let bin = format::interval(Some(sides), |end| format::fixed(end, 1));
            panel.spot(
                table.push([BASES[basis].into(), bin, format::short(count)]),
                [[sides[0], -EDGE], [sides[1], EDGE]],
            );
        }
        [-1.0, 1.0].into_iter().for_each(|x| panel.upright(Pen::INK, Style::Dashed, x));
        panel
    };
    let panels = (0..BASES.len()).map(panel).collect();
    let keys =
        vec![Key::fixed("p = 0.05", Pen::INK, Style::Dashed), Key::fixed("False alarm", alarm, Style::Area(0.8))];
    let caption = format!(
        "{STUDIES} studies of {DATES} dates compare two equally good methods, so a sound test cries “better” in about \
         5%. The outermost bars take all that lies beyond."
    );
    // Three panels with their titles are then about as high as one of the other figures.
    let grid = Grid::Stacked(0.13 * HEIGHT);
    Figure::new("false-alarms", "Luck that is shared, and lasts", caption, table).with_chart(panels, grid, keys, &[])
}
