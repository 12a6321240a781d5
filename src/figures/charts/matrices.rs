//! The Diebold-Mariano and bootstrap matrices.

use super::Context;
use crate::figures::chart::{Axis, Grid, Key, Panel, Style};
use crate::figures::figure::{Figure, Table};
use crate::figures::{format, pen::Pen};
use crate::settings::DmBasis;
use crate::study::results::comparison::{Pair, Significance, Test};

const STRONG: f64 = 0.62;

const COLUMNS: [&str; 9] = [
    "Difference",
    "95% interval",
    "Robust DM",
    "Robust p",
    "DM by dates",
    "p by dates",
    "DM by cases",
    "p by cases",
    "Blocks won by the row",
];

/// A cell's text, and how much it favours the row, from −1 to 1.
type Cell = (String, f64);

pub(super) fn figures(context: &Context, significance: &Significance, picked: [&String; 2]) -> Vec<Figure> {
    let basis = context.overview.settings.dm.unwrap_or(DmBasis::Robust);
    let test = |pair: &Pair| {
        let Test { statistic, p_value, .. } = match basis {
            DmBasis::Robust => pair.robust?,
            DmBasis::Dates => pair.by_dates?,
            DmBasis::Cases => pair.by_cases?,
        };
        let strength =
            [(0.01, 1.0), (0.05, 0.5)].into_iter().find(|(level, _)| p_value < *level).map_or(0.0, |step| step.1);
        Some((format::fixed(statistic, usize::from(statistic.abs() < 9.95)), -statistic.signum() * strength))
    };
    let share = |pair: &Pair| pair.bootstrap_share.map(|share| (format!("{:.0}", 100.0 * share), 2.0 * share - 1.0));
    let test_caption = format!(
        "A negative statistic favours the row's method. Cells are pale where p < 0.05 and strong where p < 0.01, for \
         each pair by itself. {}",
        match basis {
            DmBasis::Robust => "The test allows for shared weather and persistent errors, as the intervals do.",
            DmBasis::Dates =>
                "Each date counts once, as if errors never outlasted the lead time. The intervals are more cautious.",
            DmBasis::Cases => "Each case counts, as if stations were independent. The intervals are more cautious.",
        }
    );
    let share_caption = format!(
        "The percentage of all blocks of {} consecutive dates in which the row's method had the lower mean CRPS. \
         Near 50, the winner depends on the period.",
        significance.block_length
    );
    let tests = Figure::new("diebold-mariano", "Diebold-Mariano tests", test_caption, Table::default());
    let shares = Figure::new("bootstrap", "Block bootstrap", share_caption, Table::default());
    vec![
        matrix(tests, context, significance, picked, &test),
        matrix(Figure { notes: significance.notes.clone(), ..shares }, context, significance, picked, &share),
    ]
}

fn matrix(
    mut figure: Figure,
    context: &Context,
    significance: &Significance,
    picked: [&String; 2],
    cell: &dyn Fn(&Pair) -> Option<Cell>,
) -> Figure {
    let shown: Vec<_> = significance.ids.iter().enumerate().filter(|(_, id)| context.shows(id)).collect();
    let methods = Axis::names("", shown.iter().map(|(_, id)| format::method(id)).collect());
    let mut panel = Panel::new("", methods.clone(), methods);
    figure.table = Table::new(&["Row", "Column"], COLUMNS);
    for (y, &(first, first_id)) in shown.iter().enumerate() {
        for (x, &(second, second_id)) in shown.iter().enumerate().filter(|(x, _)| *x != y) {
            let (pair, x, y) = (&significance.pairs[first][second], x as f64, y as f64);
            let (text, favour) = cell(pair).unwrap_or(("–".into(), 0.0));
            let (pen, opacity) = match favour {
                0.0 => (Pen::GRID, 0.6),
                0.0.. => (Pen::BETTER, STRONG * favour),
                _ => (Pen::WORSE, -STRONG * favour),
            };
            panel.add(pen, Style::Cell(opacity, text), [[x, y]]);
            let row =
                figure.table.push([first_id, second_id].map(|id| format::method(id)).into_iter().chain(numbers(pair)));
            panel.spot(row, [[x - 0.5, y - 0.5], [x + 0.5, y + 0.5]]);
            figure.picks.push(vec![first_id.clone(), second_id.clone()]);
            if [first_id, second_id] == picked {
                figure.picked_row = Some(row);
            }
        }
    }
    let mut keys: Vec<_> = significance.ids.iter().map(|id| Key::method(id)).collect();
    keys.push(Key::fixed("Row is better", Pen::BETTER, Style::Area(STRONG)));
    keys.push(Key::fixed("Column is better", Pen::WORSE, Style::Area(STRONG)));
    figure.prompt = "Choose a cell to see that pair over time.";
    figure.drawn(vec![panel], Grid::Wide, keys, context.hidden)
}

/// In the order of `COLUMNS`.
fn numbers(pair: &Pair) -> Vec<String> {
    let mut cells =
        vec![format::optional(pair.difference, format::number), format::interval(pair.interval, format::number)];
    for test in [pair.robust, pair.by_dates, pair.by_cases] {
        cells.push(format::optional(test.map(|test| test.statistic), |value| format::fixed(value, 2)));
        cells.push(format::optional(test.map(|test| test.p_value), format::p_value));
    }
    cells.push(format::optional(pair.bootstrap_share, format::percent));
    cells
}
