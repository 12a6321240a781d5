//! Finds the columns of an ensemble's mean and spread, or of its quantiles. They are read if the members are not given.

use super::fields::{self, FEWEST_MEMBERS, SummaryColumns};
use super::member_columns::ROWS_TO_JUDGE;
use crate::math::CompactSort;
use crate::read::layout::ColumnRole::{Ignore, Member, Observation};
use crate::read::layout::{Layout, LayoutColumn, Summary};
use crate::read::naming::vocabulary::{MEAN, MEDIAN, OBSERVATION, PROBABILITY, SPREAD, VARIANCE, Words};
use crate::read::naming::{LevelScale, Name, find_label, pieces, split_level, without};
use crate::read::remark::Remark;
use std::collections::{BTreeMap, HashSet};

/// A spread may be negative once in this many values, so that a few markers do not disqualify it.
const VALUES_PER_NEGATIVE: usize = 20;
/// Percentiles are multiples of five up to here, and beyond it may be any, such as p98.
const TAIL_PERCENTILE: f64 = 89.0;

pub(super) fn assign(layout: &mut Layout) -> Option<Remark> {
    let quantiles = quantile_sets(layout);
    for &(_, column) in quantiles.iter().flatten() {
        layout.columns[column].ignore("a quantile, not a member");
    }
    if layout.columns.iter().any(|column| column.is(Member) && (column.is_set_by_user || column.summary.is_some())) {
        return None;
    }
    let inner = quantiles.into_iter().map(without_extremes).filter(|set| set.len() >= 2);
    let quantiles = inner.map(|set| with_median(layout, set));
    let sets: Vec<SummaryColumns> = quantiles.chain(means_and_spreads(layout)).collect();
    let warning = fields::ignore_beside(layout, &sets);
    let shared_labels = shared_labels(layout);
    let mut done = Vec::new();
    for set in &sets {
        let label = label_of(layout, set);
        let is_summary = |index: &usize| sets.iter().flatten().any(|(_, column)| column == index);
        let is_alike = |column: &LayoutColumn| {
            column.label.is_none() || column.label == label || label.is_none() && shared_labels.contains(&column.label)
        };
        let members = layout.find(|column| column.is(Member) && is_alike(column));
        let others: Vec<usize> = members.into_iter().filter(|member| !is_summary(member)).collect();
        let has_ensemble =
            others.len() >= FEWEST_MEMBERS || others.iter().any(|&other| layout.columns[other].set_size > 1);
        if !has_ensemble && !done.contains(&label) {
            set.iter().for_each(|&(summary, column)| take(&mut layout.columns[column], summary, &label));
            done.push(label);
        }
    }
    take_lone_mean(layout);
    warning
}

/// The labels that several members bear. A column with a label of its own is another quantity, and no ensemble.
fn shared_labels(layout: &Layout) -> HashSet<Option<String>> {
    let mut seen = HashSet::new();
    let labels = layout.columns.iter().filter(|column| column.is(Member)).map(|column| &column.label);
    labels.filter(|&label| !seen.insert(label)).cloned().collect()
}

fn without_extremes(mut set: SummaryColumns) -> SummaryColumns {
    set.retain(|own| own.0 != Summary::Quantile(0.0) && own.0 != Summary::Quantile(1.0));
    set
}

/// Takes the mean as the only member if nothing else can be used, as beside bounds of an unknown level such as "lower"
/// and "upper".
fn take_lone_mean(layout: &mut Layout) {
    if let &[(_, mean)] = named(layout, MEAN).as_slice()
        && layout.has(Observation)
        && !layout.has_forecasts()
    {
        (layout.columns[mean].role, layout.columns[mean].remark) = (Some(Member), Some("the mean alone".into()));
    }
}

fn take(column: &mut LayoutColumn, summary: Summary, label: &Option<String>) {
    let (name, remark) = match summary {
        Summary::Mean => ("mean".into(), None),
        Summary::Spread => ("spread".into(), None),
        Summary::Variance => ("variance".into(), Some("the variance")),
        Summary::Quantile(level) => (format!("quantile {level}"), Some("a quantile")),
    };
    (column.role, column.summary, column.remark) = (Some(Member), Some(summary), remark.map(String::from));
    (column.label, column.bare_member) = (label.clone(), name);
}

/// The variable's label of a set of summaries. It is taken from the last column, since "mean" may be part of a
/// variable's name.
fn label_of(layout: &Layout, set: &SummaryColumns) -> Option<String> {
    let column = &layout.columns[set[set.len() - 1].1];
    let in_name = || find_label(&column.name.text, &[]).map(|label| column.name.text[label].to_owned());
    column.label.clone().or_else(in_name)
}

fn is_candidate(column: &LayoutColumn) -> bool {
    let is_free = column.is_guessed(Member) || column.is_guessed(Ignore);
    let has_numbers = column.profile.is_numeric() && column.profile.numbers().next().is_some();
    is_free && has_numbers && !column.name.has(OBSERVATION) && !column.name.has(PROBABILITY)
}

/// The candidates whose name has a word of the vocabulary, each as the rest of its name and its index.
fn named(layout: &Layout, words: Words) -> Vec<(String, usize)> {
    let rest = |index: usize| {
        let text = &layout.columns[index].name.text;
        let word = pieces(text).filter(|piece| Name::new(&text[piece.clone()]).is(words)).last()?;
        Some((without(text, word).to_lowercase(), index))
    };
    layout.find(|column| is_candidate(column) && !column.is_numbered()).into_iter().filter_map(rest).collect()
}

/// Pairs the columns of means and spreads, such as t2m_mean and t2m_sd.
fn means_and_spreads(layout: &Layout) -> Vec<SummaryColumns> {
    let means: BTreeMap<String, usize> = named(layout, MEAN).into_iter().collect();
    let spreads = [(SPREAD, Summary::Spread), (VARIANCE, Summary::Variance)]
        .into_iter()
        .flat_map(|(words, summary)| named(layout, words).into_iter().map(move |(rest, at)| (rest, summary, at)));
    let spreads = spreads.filter(|&(.., column)| could_be_spread(&layout.columns[column]));
    let pair = |(rest, summary, column): (String, Summary, usize)| {
        let mean = means.get(&rest).copied().or_else(|| only_forecast_beside(layout, column))?;
        Some(vec![(Summary::Mean, mean), (summary, column)])
    };
    spreads.filter_map(pair).collect()
}

/// Whether the column is almost never negative. A few negative values only spoil their own rows.
fn could_be_spread(column: &LayoutColumn) -> bool {
    let numbers = column.profile.numbers();
    VALUES_PER_NEGATIVE * numbers.clone().filter(|&value| value < 0.0).count() <= numbers.count()
}

/// The only forecast column beside a spread, which is then its mean, as in mu and sigma, or forecast and spread.
fn only_forecast_beside(layout: &Layout, spread: usize) -> Option<usize> {
    let is_forecast = |column: &LayoutColumn| is_candidate(column) && (column.is(Member) || column.name.has(MEAN));
    let &[only] = layout.find(is_forecast).as_slice() else { return None };
    let (own, other) = (&layout.columns[spread], &layout.columns[only]);
    (only != spread && own.name.is_of_statistic() && (own.label.is_none() || own.label == other.label)).then_some(only)
}

/// Parses the levels in the columns' names, and sorts them. Beside q975, q025 means 2.5 and q50 means 50.
fn numbers(set: &[(&str, usize)]) -> Vec<(f64, usize)> {
    let scale = LevelScale::of(set.iter().map(|(digits, _)| *digits));
    let number = |&(digits, column): &(&str, usize)| Some((scale.number(digits)?, column));
    let mut numbers: Vec<(f64, usize)> = set.iter().filter_map(number).collect();
    numbers.compact_sort_by(|a, b| a.0.total_cmp(&b.0));
    numbers
}

fn quantile_sets(layout: &Layout) -> Vec<SummaryColumns> {
    let mut numbered: BTreeMap<_, Vec<(&str, usize)>> = BTreeMap::new();
    for index in layout.find(is_candidate) {
        let column = &layout.columns[index];
        let (stem, digits) = split_level(&column.bare_member);
        numbered.entry((column.label.clone(), stem)).or_default().push((digits, index));
    }
    let levels = |((_, stem), set): ((_, String), Vec<(&str, usize)>)| {
        let set = numbers(&set);
        let whole = if set.last()?.0 <= 1.0 { 1.0 } else { 100.0 };
        let level = |&(number, column): &(f64, usize)| (Summary::Quantile(number / whole), column);
        are_quantiles(layout, &Name::new(&stem), &set).then(|| set.iter().map(level).collect())
    };
    numbered.into_iter().filter_map(levels).collect()
}

/// Whether the columns are quantiles: they are numbered with gaps or by fractions, and their values rise in every row.
fn are_quantiles(layout: &Layout, stem: &Name, set: &[(f64, usize)]) -> bool {
    let values = |index: usize| layout.columns[index].profile.values.iter();
    let rises = set.windows(2).all(|pair| !values(pair[0].1).zip(values(pair[1].1)).any(|(low, high)| low > high));
    let numbers: Vec<f64> = set.iter().map(|(number, _)| *number).collect();
    let is_plain_to_see = set.len() >= 3 && layout.batch.sample.len() >= ROWS_TO_JUDGE && layout.producer.is_none();
    // In a known producer's format p is no percentile: Verif's p0.5 is a probability.
    let is_named = names_quantiles(stem, &numbers, layout.producer.is_none());
    rises && (is_named || is_plain_to_see && (are_spaced_percentages(&numbers) || are_fractions(&numbers)))
}

/// Whether a stem and its rising numbers name quantiles, and not members.
pub(super) fn names_quantiles(stem: &Name, numbers: &[f64], p_is_percentile: bool) -> bool {
    let is_percent =
        stem.words == ["p"] && numbers.iter().all(|number| number % 5.0 == 0.0 || *number > TAIL_PERCENTILE);
    let is_named = stem.has_word("q") || stem.is_of_statistic() || is_percent && p_is_percentile;
    is_named && (are_fractions(numbers) || are_spaced_percentages(numbers) && numbers[0] > 1.0)
}

pub(super) fn are_spaced_percentages(numbers: &[f64]) -> bool {
    let (Some(&first), Some(&last)) = (numbers.first(), numbers.last()) else { return false };
    let are_percentages = first > 0.0 && last < 100.0 || first == 0.0 && last == 100.0;
    are_percentages && numbers.windows(2).all(|pair| pair[1] - pair[0] > 1.0)
}

pub(super) fn are_fractions(numbers: &[f64]) -> bool {
    numbers.iter().all(|&number| 0.0 < number && number < 1.0)
}

fn with_median(layout: &Layout, mut set: SummaryColumns) -> SummaryColumns {
    let label = label_of(layout, &set);
    let median = named(layout, MEDIAN).into_iter().find(|&(_, column)| layout.columns[column].label == label);
    if let Some((_, column)) = median.filter(|_| set.iter().all(|own| own.0 != Summary::Quantile(0.5))) {
        set.insert(0, (Summary::Quantile(0.5), column));
    }
    set
}
