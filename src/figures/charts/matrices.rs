//! The Diebold-Mariano and bootstrap matrices.

use super::context::Context;
use crate::figures::chart::{Axis, Grid, Key, Panel, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::{format, pen::Pen};
use crate::settings::DmBasis;
use crate::study::results::comparison::{Pair, Significance, Test};

/// The opacity of a cell that favours one method fully.
const STRONG: f64 = 0.62;
/// A cell is strong below the first p-value, and pale below the second.
const STRONG_LEVEL: f64 = 0.01;
const PALE_LEVEL: f64 = 0.05;
/// From here on a statistic rounds to two digits, which leave no room for a decimal.
const TWO_DIGITS: f64 = 9.95;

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

/// With more methods than this, a cell has no room for a decimal.
const MOST_WITH_DECIMALS: usize = 24;

/// A cell's text, and how much it favours the row, from −1 to 1.
type Cell = (String, f64);

fn test_cell(pair: &Pair, basis: DmBasis, methods: usize) -> Option<Cell> {
    let Test { statistic, p_value, .. } = match basis {
        DmBasis::Robust => pair.robust?,
        DmBasis::Dates => pair.by_dates?,
        DmBasis::Cases => pair.by_cases?,
    };
    let strength = match p_value {
        ..STRONG_LEVEL => 1.0,
        STRONG_LEVEL..PALE_LEVEL => 0.5,
        _ => 0.0,
    };
    let decimals = usize::from(statistic.abs() < TWO_DIGITS && methods <= MOST_WITH_DECIMALS);
    Some((format::fixed(statistic, decimals), -statistic.signum() * strength))
}

fn bootstrap_cell(pair: &Pair) -> Option<Cell> {
    let share = pair.bootstrap_share?;
    Some((format!("{:.0}", 100.0 * share), 2.0 * share - 1.0))
}

fn test_caption(basis: DmBasis) -> String {
    let assumption = match basis {
        DmBasis::Robust => "The test allows for shared weather and persistent errors, as the intervals do.",
        DmBasis::Dates => {
            "Each date counts once, as if errors never outlasted the lead time. The intervals are more cautious."
        }
        DmBasis::Cases => "Each case counts, as if stations were independent. The intervals are more cautious.",
    };
    format!(
        "A negative statistic favours the row's method. Cells are pale where p < {PALE_LEVEL} and strong where \
         p < {STRONG_LEVEL}, for each pair by itself. {assumption}"
    )
}

pub(super) fn figures(context: &Context, significance: &Significance, picked: [&String; 2]) -> Vec<Figure> {
    let basis = context.overview.settings.dm.unwrap_or(DmBasis::Robust);
    let tests = Figure::new("diebold-mariano", "Diebold-Mariano tests", test_caption(basis), FigureTable::default());
    let bootstrap_caption = format!(
        "The percentage of all blocks of {} consecutive dates in which the row's method had the lower mean CRPS. \
         Near 50, the winner depends on the period.",
        significance.block_length
    );
    let mut bootstrap = Figure::new("bootstrap", "Block bootstrap", bootstrap_caption, FigureTable::default());
    bootstrap.notes = significance.notes.clone();
    vec![
        matrix(tests, context, significance, picked, &|pair| test_cell(pair, basis, significance.ids.len())),
        matrix(bootstrap, context, significance, picked, &bootstrap_cell),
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
    figure.table = FigureTable::new(&["Row", "Column"], COLUMNS);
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
            let names = [format::method(first_id), format::method(second_id)];
            let row = figure.table.push(names.into_iter().chain(numbers(pair)));
            panel.spot(row, [[x - 0.5, y - 0.5], [x + 0.5, y + 0.5]]);
            figure.picks.push(vec![first_id.clone(), second_id.clone()]);
            if [first_id, second_id] == picked {
                figure.picked_row = Some(row);
            }
        }
    }
    let mut keys: Vec<_> = significance.ids.iter().map(|id| context.key(id)).collect();
    keys.push(Key::fixed("Row is better", Pen::BETTER, Style::Area(STRONG)));
    keys.push(Key::fixed("Column is better", Pen::WORSE, Style::Area(STRONG)));
    figure.prompt = "Choose a cell to see that pair over time.";
    figure.with_chart(vec![panel], Grid::Wide, keys, context.hidden)
}

/// A pair's cells of the table, in the order of `COLUMNS`.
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
