//! The Diebold-Mariano and bootstrap matrices.

use super::Context;
use crate::plot::chart::{Axis, Grid, Key, Panel, Style};
use crate::plot::figure::{Figure, Table};
use crate::plot::{format, pen::Pen};
use crate::settings::DmBasis;
use crate::study::results::comparison::Pair;
use crate::view::types::Significance;

const STRONG: f64 = 0.62;

/// A cell's text, and how much it favours the row, from −1 to 1.
type Cell = (String, f64);

pub(super) fn figures(context: &Context, significance: &Significance, picked: [&String; 2]) -> Vec<Figure> {
    let by_dates = significance.basis == DmBasis::Dates;
    let test = |pair: &Pair| {
        let (statistic, p_value) =
            if by_dates { (pair.dm?, pair.p_value?) } else { (pair.dm_cases?, pair.p_value_cases?) };
        let strength =
            [(0.01, 1.0), (0.05, 0.5)].into_iter().find(|(level, _)| p_value < *level).map_or(0.0, |step| step.1);
        Some((format::fixed(statistic, usize::from(statistic.abs() < 9.95)), -statistic.signum() * strength))
    };
    let share = |pair: &Pair| pair.bootstrap_share.map(|share| (format!("{:.0}", 100.0 * share), 2.0 * share - 1.0));
    let test_caption = format!(
        "A negative statistic favours the row's method. Cells are pale where p < 0.05 and strong where p < 0.01, for \
         each pair by itself. {}",
        if by_dates { "Each date counts once." } else { "Each case counts, as if stations were independent." }
    );
    let share_caption = format!(
        "The percentage of all blocks of {} consecutive dates in which the row's method had the lower mean CRPS. \
         Near 50, the winner depends on the period.",
        significance.block_length
    );
    let tests = Figure::new("diebold-mariano", "Diebold-Mariano tests", test_caption, Table::default());
    let shares = Figure::new("bootstrap", "Block bootstrap", share_caption, Table::default());
    vec![
        matrix(Figure { notes: significance.notes.clone(), ..tests }, context, significance, picked, &test),
        matrix(shares, context, significance, picked, &share),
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
    let columns = ["DM by dates", "p by dates", "DM by cases", "p by cases", "Blocks won by the row"];
    figure.table = Table::new(&["Row", "Column"], columns);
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

fn numbers(pair: &Pair) -> [String; 5] {
    let statistic = |value| format::optional(value, |value| format::fixed(value, 2));
    let p_value = |value| format::optional(value, |p| if p < 1e-4 { "< 0.0001".into() } else { format::fixed(p, 4) });
    let share = format::optional(pair.bootstrap_share, format::percent);
    [statistic(pair.dm), p_value(pair.p_value), statistic(pair.dm_cases), p_value(pair.p_value_cases), share]
}
