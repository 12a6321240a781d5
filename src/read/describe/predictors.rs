//! Offers further forecast quantities as predictors. None is taken unasked, since it might have been observed.

use super::member_columns::ROWS_TO_JUDGE;
use super::non_members::{counts_rows, is_fixed_per_station};
use crate::read::layout::ColumnRole::{Ignore, Predictor};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::limits;
use crate::read::naming::Meaning;
use crate::read::naming::vocabulary::{HEIGHT, LABEL, LATITUDE, LONGITUDE, OBSERVATION, PROBABILITY};
use crate::read::remark::{Answer, Remark};
use crate::read::words::{listed, quoted};

pub(crate) fn offer(layout: &Layout) -> Option<Remark> {
    let likely = layout.find(|column| is_likely(layout, column));
    if likely.is_empty() || likely.len() > limits::PREDICTORS || layout.has(Predictor) {
        return None;
    }
    let text = format!(
        "{} could make the forecasts better, as predictors. They are not taken unasked: anything that was measured and \
         not forecast would leak the future, and make the scores too good.",
        listed(likely.iter().map(|&column| quoted(layout.columns[column].heading)))
    );
    let rule = |&column: &usize| ("role", layout.rule(column, Predictor).into());
    let all = Answer { label: "They are forecasts: use them".into(), changes: likely.iter().map(rule).collect() };
    let advice = format!("If they are forecasts, set {}.", layout.flag_for(&layout.addresses(&likely), Predictor));
    Some(Remark::at(layout.name(), text).offer(advice, [all]))
}

fn is_likely(layout: &Layout, column: &LayoutColumn) -> bool {
    let (name, profile) = (&column.name, column.profile);
    let is_quantity = Meaning::of(column.heading, column.legend) != Meaning::Unknown;
    // Among many stations, the sample has too few rows of each to show that a position is fixed.
    let is_position = name.has(LATITUDE) || name.has(LONGITUDE) || name.is(HEIGHT);
    let is_plain_number =
        profile.has_fractions() && !is_position && !name.is_of_statistic() && !name.is_of_key() && !name.has(LABEL);
    column.is_guessed(Ignore)
        && !column.is_numbered()
        && !column.heading.is_empty()
        && profile.numbers().count() >= ROWS_TO_JUDGE
        && (is_quantity || is_plain_number)
        && !name.has(OBSERVATION)
        && !name.has(PROBABILITY)
        && !counts_rows(column)
        && !is_fixed_per_station(layout, column)
}
