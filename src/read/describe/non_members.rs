//! Finds columns that were taken for members but whose values show that they are not, whatever they are called.

use super::member_columns::{MemberColumns, ROWS_TO_JUDGE, sampled_values};
use crate::math::sample::{covariance, mean};
use crate::read::layout::ColumnRole::{Member, Station};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::{CONTROL, FORECAST, MODEL};
use crate::read::similarity::{Correlation, Pairs, Size};
use std::collections::{BTreeMap, HashMap};
use std::ops::{Range, RangeInclusive};

/// The number of doubtful columns that are examined. Each costs a pass over all members, and no real table has more
/// beside its ensemble.
const MOST_SUSPECTS: usize = 40;
/// This many members are enough to show whether a trait is common to the ensemble.
const TESTED_MEMBERS: usize = 9;
/// More columns are tested for bookkeeping, since that needs no pass over all members.
const MOST_BOOKKEEPING_SUSPECTS: usize = 5 * MOST_SUSPECTS;
/// Only the first sampled rows follow one another in the file, so only those can be seen to count up.
const COUNTED_ROWS: usize = 100;
/// No model's bias puts its mean this many times the variation away from the members' mean.
const DISTANT_VARIATIONS: f64 = 5.0;
/// Beside members that commonly reach this size, a column that stays between 0 and 1 is no member.
const PLAINLY_ABOVE_ONE: f64 = 2.5;
/// A column with less than this share of the usual correlation does not follow the same weather.
const UNRELATED_SHARE: f64 = 0.5;
/// The correlation must also fall short by this many standard errors, since many columns are tested.
const UNRELATED_STANDARD_ERRORS: f64 = 4.5;
/// A member's variation lies within these ratios to another's, whichever model it is from.
const VARIATION_RATIOS: Range<f64> = 0.25..4.0;
/// Variations are compared only if the members correlate by this many standard errors, and so vary with the weather.
const RELATED_STANDARD_ERRORS: f64 = 4.0;
/// Rounding keeps a statistic within this share of the ensemble's spread, and no member stays so close to one.
const ROUNDING_SHARE: f64 = 0.1;
/// A control may keep to these relative ranks, in the middle of its ensemble.
const MIDDLE_RANKS: RangeInclusive<f64> = 0.4..=0.6;
/// A relative rank that varies less than this is steady, since a member's varies by about 0.25.
const STEADY_RANK_VARIATION: f64 = 0.04;

/// The index of a column, with the reason why it is no member.
pub(super) type NonMember = (usize, &'static str);

/// Finds columns that count the rows or are fixed for each station, such as row numbers and heights.
pub(super) fn find_bookkeeping(layout: &Layout, members: &[usize]) -> Vec<NonMember> {
    let is_rare = |test: &dyn Fn(&LayoutColumn) -> bool| {
        let tested = members.iter().take(TESTED_MEMBERS);
        members.len() > 1 && 2 * tested.clone().filter(|&&member| test(&layout.columns[member])).count() <= tested.len()
    };
    let is_fixed = |column: &LayoutColumn| is_fixed_per_station(layout, column);
    let reason = |index: usize| match &layout.columns[index] {
        column if column.is_numbered() || column.profile.numbers().count() < ROWS_TO_JUDGE => None,
        column if counts_rows(column) && is_rare(&counts_rows) => Some((index, "it counts the rows")),
        column if is_fixed(column) && is_rare(&is_fixed) => Some((index, "fixed for each station")),
        _ => None,
    };
    suspects(layout, members).take(MOST_BOOKKEEPING_SUSPECTS).filter_map(reason).collect()
}

fn suspects(layout: &Layout, members: &[usize]) -> impl Iterator<Item = usize> {
    let is_judged = |column: &LayoutColumn| column.is_guessed(Member) && !column.name.has(CONTROL);
    members.iter().copied().filter(move |&member| is_judged(&layout.columns[member]))
}

pub(super) fn counts_rows(column: &LayoutColumn) -> bool {
    let values = &column.profile.values;
    let rises_by_one = values.windows(2).take(COUNTED_ROWS).all(|pair| pair[1] == pair[0] + 1.0);
    values.len() >= ROWS_TO_JUDGE && rises_by_one && column.profile.is_whole()
}

/// The number of stations, if the column has a single value at each.
pub(super) fn stations_if_fixed(layout: &Layout, column: &LayoutColumn) -> Option<usize> {
    let stations = layout.with_role(Station);
    let mut seen = HashMap::new();
    let mut rows = column.profile.values.iter().enumerate().filter(|(_, value)| !value.is_nan());
    rows.all(|(row, &value)| *seen.entry(layout.sampled(row, &stations)).or_insert(value) == value)
        .then_some(seen.len())
}

pub(super) fn is_fixed_per_station(layout: &Layout, column: &LayoutColumn) -> bool {
    // Zeros do not count, because a member can stay at zero through a dry spell.
    let rows = column.profile.numbers().filter(|&number| number != 0.0).count();
    stations_if_fixed(layout, column).is_some_and(|stations| rows >= (2 * stations).max(ROWS_TO_JUDGE))
}

/// Finds other quantities, and statistics of the ensemble, among the supposed members of one variable.
pub(super) fn find_by_comparison(layout: &Layout, members: &[usize]) -> Vec<NonMember> {
    let Some(ensemble) = MemberColumns::among(layout, members) else { return Vec::new() };
    let unit = layout.columns[ensemble.columns[0]].unit;
    let is_doubtful = |member: &usize| {
        let column = &layout.columns[*member];
        let is_comparable =
            column.unit.zip(unit).is_none_or(|(own, theirs)| own == theirs || own.variable != theirs.variable);
        // Two columns of a numbered set can be alike by chance, so two are too few to judge the rest of the set.
        let may_judge = ensemble.columns.len() >= 3 || !column.is_numbered();
        !ensemble.columns.contains(member) && is_comparable && may_judge
    };
    let doubtful: Vec<usize> = suspects(layout, members).filter(is_doubtful).take(MOST_SUSPECTS).collect();
    let usual = usual_correlation(layout, &ensemble);
    let unlike: BTreeMap<usize, &str> = doubtful
        .iter()
        .filter_map(|&column| Some((column, reason_if_unlike(layout, column, &ensemble, usual)?)))
        .collect();
    let plain: Vec<usize> = members.iter().copied().filter(|member| !unlike.contains_key(member)).collect();
    // Of a numbered set only the last column is examined. The set may end in its own mean, but it may also start with a
    // control that is close to the mean.
    let is_appended = |column: &usize| !ensemble.is_numbered || ensemble.columns.last() == Some(column);
    let accepted = suspects(layout, &ensemble.columns).filter(is_appended).take(MOST_SUSPECTS);
    let reason = |column: usize| {
        let others = ensemble.without(layout, column);
        let reason = matching_statistic(layout, column, &others, &plain).or(unlike.get(&column).copied());
        Some((column, reason.or_else(|| reason_if_fixed_rank(layout, column, &others))?))
    };
    doubtful.iter().copied().chain(accepted).filter_map(reason).collect()
}

/// The correlation of a typical member with the mean of the others.
fn usual_correlation(layout: &Layout, ensemble: &MemberColumns) -> Correlation {
    let member = ensemble.columns[ensemble.columns.len() / 2];
    Pairs::new(&sampled_values(layout, member), &ensemble.without(layout, member).means).correlation()
}

fn reason_if_unlike(
    layout: &Layout,
    column: usize,
    ensemble: &MemberColumns,
    usual: Correlation,
) -> Option<&'static str> {
    let member = sampled_values(layout, ensemble.columns[ensemble.columns.len() / 2]);
    let values = sampled_values(layout, column);
    let pairs = Pairs::new(&values, &member);
    let (own, theirs) = (Size::of(&pairs.first), Size::of(&pairs.second));
    // A member can stay at zero through a dry spell.
    if pairs.len() < ROWS_TO_JUDGE || theirs.variation == 0.0 || own.level == 0.0 && own.variation == 0.0 {
        return None;
    }
    let is_share = |values: &[f64]| values.iter().all(|value| (0.0..=1.0).contains(value));
    let correlation = Pairs::new(&values, &ensemble.means).correlation().value;
    if (own.level - theirs.level).abs() > DISTANT_VARIATIONS * theirs.variation.max(own.variation) {
        Some("far outside the members' range")
    } else if is_share(&pairs.first) && theirs.level.abs() + theirs.variation > PLAINLY_ABOVE_ONE {
        Some("between 0 and 1, like a probability")
    } else if correlation < UNRELATED_SHARE * usual.value
        && usual.standard_errors_above(correlation) > UNRELATED_STANDARD_ERRORS
    {
        Some("it does not follow the members")
    } else if !VARIATION_RATIOS.contains(&(own.variation / theirs.variation))
        && usual.standard_errors_above(0.0) > RELATED_STANDARD_ERRORS
    {
        Some("of another size than the members")
    } else {
        None
    }
}

type Statistic = fn(&[f64]) -> f64;

/// Statistics that a column may be of the members, each with its description. They take a row's sorted values.
const STATISTICS: [(&str, Statistic); 6] = [
    ("the members' mean", |row| mean(row.iter().copied())),
    ("the members' median", |row| f64::midpoint(row[(row.len() - 1) / 2], row[row.len() / 2])),
    ("the members' spread", |row| covariance(row, row).sqrt()),
    ("the members' spread", |row| (covariance(row, row) * row.len() as f64 / (row.len() - 1) as f64).sqrt()),
    ("the lowest member", |row| row[0]),
    ("the highest member", |row| row[row.len() - 1]),
];

/// Names the statistic that the column equals, if any. It is tried on the plain ensemble, on that with its control, and
/// on all `plain` members.
fn matching_statistic(
    layout: &Layout,
    column: usize,
    ensemble: &MemberColumns,
    plain: &[usize],
) -> Option<&'static str> {
    let values = sampled_values(layout, column);
    let is_beside = |other: &usize| ensemble.columns.contains(other) || layout.columns[*other].name.has(CONTROL);
    let others = plain.iter().copied().filter(|&other| other != column);
    let (with_control, all) = (others.clone().filter(is_beside).collect(), others.collect());
    [ensemble, &MemberColumns::of(layout, with_control), &MemberColumns::of(layout, all)]
        .into_iter()
        .filter(|members| members.columns.len() >= 3 && !is_in_fixed_order(layout, members))
        .find_map(|members| STATISTICS.iter().find(|(_, statistic)| equals(&values, members, *statistic, ensemble)))
        .map(|(reason, _)| *reason)
}

/// Objects to a column that always has the same rank among the members. A biased model stays on one side too, so a
/// column that is named as a model or a forecast is spared.
fn reason_if_fixed_rank(layout: &Layout, column: usize, ensemble: &MemberColumns) -> Option<&'static str> {
    let own = &layout.columns[column];
    let is_judged = ensemble.is_numbered && !own.name.has(MODEL) && !own.name.has(FORECAST) && !own.is_numbered();
    (is_judged && keeps_one_rank(&sampled_values(layout, column), ensemble) && !is_in_fixed_order(layout, ensemble))
        .then_some("always in one place among the members")
}

/// Whether the values equal a statistic of `members` up to rounding, which is small beside the ensemble's spread.
fn equals(values: &[f64], members: &MemberColumns, statistic: Statistic, ensemble: &MemberColumns) -> bool {
    let is_informative = |&row: &usize| !values[row].is_nan() && members.rows[row].len() >= 3;
    let spreads = (0..values.len()).filter(is_informative).map(|row| (row, Size::of(&ensemble.rows[row]).variation));
    let rows: Vec<(usize, f64)> = spreads.filter(|&(_, spread)| spread > 0.0).collect();
    let distance: f64 = rows.iter().map(|&(row, _)| (values[row] - statistic(&members.rows[row])).abs()).sum();
    let spread: f64 = rows.iter().map(|(_, spread)| spread).sum();
    rows.len() >= ROWS_TO_JUDGE - 2 && distance < ROUNDING_SHARE * spread
}

/// Whether the values keep one rank among the members. A member takes any rank, but a quantile keeps one, and a dew
/// point or a gust stays on one side.
fn keeps_one_rank(values: &[f64], ensemble: &MemberColumns) -> bool {
    // Rows with a dry member are left out, because a quantile is tied with such members.
    let is_informative = |(value, row): &(&f64, &Vec<f64>)| !value.is_nan() && row.len() >= 2 && !row.contains(&0.0);
    let place = |(value, row): (&f64, &Vec<f64>)| {
        let twice_below = row.partition_point(|other| other < value) + row.partition_point(|other| other <= value);
        twice_below as f64 / (2 * row.len()) as f64
    };
    let places: Vec<f64> = values.iter().zip(&ensemble.rows).filter(is_informative).map(place).collect();
    let is_extreme = |place: f64| !MIDDLE_RANKS.contains(&place);
    let size = Size::of(&places);
    places.len() >= 2 * ROWS_TO_JUDGE && size.variation < STEADY_RANK_VARIATION && is_extreme(size.level)
}

/// Whether the members are sorted in every row, which makes each of them a quantile of the others.
fn is_in_fixed_order(layout: &Layout, ensemble: &MemberColumns) -> bool {
    let [first, .., last] = ensemble.columns[..] else { return true };
    let other = if ensemble.columns.len() > 2 { ensemble.columns[1] } else { last };
    Pairs::new(&sampled_values(layout, first), &sampled_values(layout, other)).one_sidedness() == 1.0
}
