//! Decides whether a table that was tried as an ensemble gives forecasts as distributions, or names its models.

use super::rows::{self, PropertyRows};
use super::sets::{self, PERCENTILES, Set};
use super::{assign, beside, models};
use crate::data::{distinct, plain_name};
use crate::distribution::Family::Normal;
use crate::read::layout::ColumnRole::{Family, Given, Member, Model, Property};
use crate::read::layout::{Layout, Summary};
use crate::read::naming::NamedFamily;

/// What a trial shows of given forecasts.
struct Evidence<'t, 'a> {
    trial: &'t Layout<'a>,
    family: Option<usize>,
    /// The column that tells the models of one case apart.
    model: Option<usize>,
    rows: Option<PropertyRows>,
    all_sets: Vec<Set>,
    /// Those of the sets that are forecasts in their own right.
    sets: Vec<Set>,
    members: Vec<usize>,
}

/// A fresh layout in which the given forecasts and the model's column have their roles, or `None` if the trial stands.
/// A lone set of summaries stands, as a stand-in for an ensemble, unless `has_rivals` says that other files hold
/// forecasts too.
pub(in crate::read::describe) fn recognise<'a>(trial: &Layout<'a>, has_rivals: bool) -> Option<Layout<'a>> {
    if trial.producer.is_some() || !trial.file_members.is_empty() {
        return None;
    }
    let evidence = Evidence::of(trial);
    if !evidence.shows_distributions() {
        let guessed = evidence.model.filter(|_| !trial.has(Model) && !evidence.members.is_empty());
        return guessed.map(|model| assign::keys(trial, [(Some(model), Model)]));
    }
    (has_rivals || !evidence.shows_lone_summaries()).then(|| evidence.layout())
}

impl<'t, 'a> Evidence<'t, 'a> {
    fn of(trial: &'t Layout<'a>) -> Self {
        let family = models::family_column(trial);
        let rows = rows::find(trial, family.is_some());
        let all_sets = if rows.is_some() { Vec::new() } else { sets::find(trial, family.is_some()) };
        let property = rows.as_ref().map(|rows| rows.names);
        let has_forecasts = trial.has(Member) || rows.is_some() || !all_sets.is_empty();
        let is_model = |&at: &usize| trial.has(Model) || has_forecasts && models::tells_rows_apart(trial, at, property);
        let model = models::named_column(trial).filter(is_model);
        let mut members = beside::members(trial, &all_sets);
        members.retain(|&member| Some(member) != model);
        let sets = beside::forecasts_among(trial, all_sets.clone(), &members, model.is_some());
        let mut evidence = Self { trial, family, model, rows, all_sets, sets, members };
        if evidence.shows_distributions() {
            evidence.model = model.or_else(|| models::unnamed_column(trial, property));
        }
        evidence
    }

    fn shows_distributions(&self) -> bool {
        self.rows.is_some() || !self.sets.is_empty()
    }

    fn shows_lone_summaries(&self) -> bool {
        let are_summaries = match &self.rows {
            Some(rows) => self.trial.summary_rows.is_some() && !rows.name_several_models,
            None => self.trial_reads_sets() && self.has_one_model_per_variable() && self.names_no_other_family(),
        };
        are_summaries && self.model.is_none() && !self.trial.has(Given)
    }

    /// Whether the trial has taken a set as summaries. All 99 percentiles are as good as members, and it takes them so.
    fn trial_reads_sets(&self) -> bool {
        let Self { trial, sets, .. } = self;
        if !trial.has_summaries() {
            return self.members.is_empty() && sets.iter().all(|set| set.columns.len() == PERCENTILES);
        }
        sets.iter().any(Set::is_summary)
    }

    fn has_one_model_per_variable(&self) -> bool {
        let model = |set: &Set| if set.is_nameless() { String::new() } else { set.name.to_lowercase() };
        let label = |set: &Set| set.label.as_ref().map(|label| label.to_lowercase());
        distinct(self.sets.iter().map(|set| (label(set), model(set)))).len()
            == distinct(self.sets.iter().map(label)).len()
    }

    /// Whether no column makes a mean and a spread the parameters of another family than the normal.
    fn names_no_other_family(&self) -> bool {
        let columns = &self.trial.columns;
        let is_normal = |cell: &&str| cell.is_empty() || NamedFamily::parse(cell) == Some(NamedFamily::Fitted(Normal));
        let has_quantiles = columns.iter().any(|column| matches!(column.summary, Some(Summary::Quantile(_))));
        has_quantiles || self.family.is_none_or(|family| columns[family].profile.cells.iter().all(is_normal))
    }

    fn layout(&self) -> Layout<'a> {
        let Self { trial, family, rows, sets, .. } = self;
        // A column that names one model in every row still says what to call it, unless the headings name several.
        let has_prefixes = distinct(sets.iter().map(|set| &set.name)).len() > 1;
        let model = self.model.or_else(|| models::constant_column(trial).filter(|_| !has_prefixes));
        let property = rows.as_ref().map(|rows| rows.names);
        let mut layout = assign::keys(trial, [(model, Model), (*family, Family), (property, Property)]);
        layout.given.family_column = *family;
        match rows {
            Some(rows) => assign::rows(&mut layout, trial, rows),
            None => assign::sets(&mut layout, trial, sets, &self.all_sets),
        }
        layout
    }
}

/// The model of a lone set of summaries, as its headings or its rows name it.
pub(in crate::read::describe) fn summarised_model(layout: &Layout) -> Option<String> {
    let is_taken = |set: &Set| set.columns.iter().any(|&(_, column)| layout.columns[column].summary.is_some());
    let by_heading = sets::find(layout, false).into_iter().find(is_taken).filter(|set| !set.is_nameless());
    let by_rows = || {
        let cells = &layout.columns[models::constant_column(layout)?].profile.cells;
        cells.iter().find(|cell| !cell.is_empty()).map(|cell| plain_name(cell))
    };
    by_heading.map(|set| set.name).or_else(by_rows)
}
