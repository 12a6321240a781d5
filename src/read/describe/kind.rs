//! Tells files of forecasts from stations' files, by how much of an ensemble shows when each is tried as forecasts.

use super::member_columns::{ROWS_TO_JUDGE, largest_alike, numbered_sets};
use crate::read::format::Content;
use crate::read::layout::ColumnRole::{Date, Given, IssueDate, Lead, Member, MemberName, Observation, Value};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::Meaning;
use crate::read::naming::vocabulary::{CONTROL, FORECAST, MEMBER_NAME, MODEL, VALUE};
use std::collections::HashSet;

/// The share of a file's numeric columns that must be alike for the file to be an ensemble beside a larger one.
const ENSEMBLE_SHARE: f64 = 0.6;
/// The names speak of forecasts if more than one column in this many does, since members are often only numbered.
const COLUMNS_PER_FORECAST_NAME: usize = 4;
/// A lone file with this many named quantities looks like a station's record.
const STATION_QUANTITIES: usize = 3;
/// This many similar columns are an ensemble, since a station has at most two or three sensors of a kind.
const MORE_THAN_SENSORS: usize = 4;
/// Rows that are neither called members nor numbered get this low credit, since they may be a station's variables.
const UNNAMED_MEMBERS_SHARE: f64 = 0.3;
/// This many columns of a numbered set are enough to show whether it is an ensemble.
const JUDGED_COLUMNS: usize = 8;

struct Evidence {
    /// Whether the user or the producer says that the file holds forecasts.
    is_declared: bool,
    /// Whether the user named an observation in the file, and nothing that only forecasts have.
    is_declared_observed: bool,
    members: usize,
    /// The number of members that are numbered alike or look alike. `share` is their share of all possible members.
    alike: usize,
    share: f64,
    has_forecast_names: bool,
    has_leads: bool,
    names_observation: bool,
}

impl Evidence {
    fn of(trial: &Layout) -> Self {
        let is_forecast = |column: &LayoutColumn| column.is(Member) || column.is(Value) || column.is(Given);
        let is_given = |role| trial.columns.iter().any(|column| column.is_set_by_user && column.is(role));
        let is_declared = [Member, MemberName, Value, Given, Lead, IssueDate].into_iter().any(is_given)
            || trial.columns.iter().any(|column| column.is(Member) && column.lead_minutes.is_some())
            || trial.columns.iter().any(|column| column.summary.is_some()) && trial.has_leads()
            || trial.has_forecasts() && trial.producer.is_some() && trial.has_leads()
            || trial.has(Given) && (trial.has_leads() || !trial.has_members() && !is_given(Observation))
            || !trial.file_members.is_empty()
            || trial.batch.declares(|content| matches!(content, Content::Member { .. }));
        let (alike, share) = match trial.first_with(MemberName) {
            Some(names) => in_rows(trial, names),
            None => side_by_side(trial),
        };
        let says_forecast = |column: &&LayoutColumn| {
            column.summary.is_some()
                || column.is(Given)
                || [FORECAST, CONTROL, MODEL].into_iter().any(|w| column.name.has(w))
        };
        let forecasts = || trial.columns.iter().filter(|column| is_forecast(column));
        Self {
            is_declared,
            is_declared_observed: is_given(Observation) && !is_declared,
            members: forecasts().count(),
            alike,
            share,
            has_forecast_names: COLUMNS_PER_FORECAST_NAME * forecasts().filter(says_forecast).count()
                > forecasts().count(),
            names_observation: trial.columns.iter().any(|c| c.is(Observation) && c.name.is_of_observation()),
            has_leads: trial.has_leads() || trial.file_key.is_run,
        }
    }

    fn shows_ensemble(&self) -> bool {
        self.alike >= 2 && self.share >= ENSEMBLE_SHARE
    }

    /// Whether the file holds several quantities, but neither an ensemble nor a column that is called the observation.
    fn is_lone_station_file(&self, trial: &Layout) -> bool {
        let is_measured = |column: &LayoutColumn| Meaning::of(column.heading, column.legend) != Meaning::Unknown;
        let is_observed = self.names_observation || self.is_declared_observed;
        let has_ensemble = self.is_declared || self.has_forecast_names || self.share >= ENSEMBLE_SHARE;
        !is_observed
            && !has_ensemble
            && trial.find(is_measured).len() >= STATION_QUANTITIES
            && self.alike < MORE_THAN_SENSORS
    }

    /// A key that is higher the more plainly the file is an ensemble.
    fn rank(&self) -> (bool, bool, u64, usize) {
        let hints = u8::from(self.has_forecast_names) + u8::from(self.has_leads);
        let strength = self.alike as f64 * self.share + f64::from(hints);
        (self.is_declared, !self.is_declared_observed && self.members > 0, (1000.0 * strength) as u64, self.members)
    }
}

/// The number of members and how credible they are, in a table with one row per member. A station's file in long form
/// looks the same, except for the names of its "members".
fn in_rows(trial: &Layout, names: usize) -> (usize, f64) {
    let column = &trial.columns[names];
    let is_numbered = column.profile.mostly(|cell| cell.ends_with(|c: char| c.is_ascii_digit()));
    let is_named = column.name.has(MEMBER_NAME) && !column.name.has_word("source") || trial.summary_rows.is_some();
    (column.profile.distinct(), if is_named || is_numbered { 1.0 } else { UNNAMED_MEMBERS_SHARE })
}

fn side_by_side(trial: &Layout) -> (usize, f64) {
    let members = trial.with_role(Member);
    let is_ensemble = |set: &Vec<usize>| {
        let judged = &set[..set.len().min(JUDGED_COLUMNS)];
        let is_too_short = trial.batch.sample.len() < ROWS_TO_JUDGE;
        let are_flags = judged.iter().all(|&column| trial.columns[column].profile.distinct() <= 2);
        set.len() >= 2 && (is_too_short || set.len() >= 3 && !are_flags || !largest_alike(trial, judged).is_empty())
    };
    let sets = numbered_sets(trial, &members).into_values().map(|set| set.into_iter().map(|(_, c)| c).collect());
    let numbered: usize = sets.filter(is_ensemble).map(|set| set.len()).sum();
    let alike =
        if 2 * numbered > members.len() { numbered } else { largest_alike(trial, &members).len().max(numbered) };
    let was_quantity = |column: &LayoutColumn| column.label.is_some() && !column.is(Observation);
    let quantities = trial.find(|column| column.is(Member) || was_quantity(column)).len();
    (alike, alike as f64 / quantities.max(1) as f64)
}

/// For each layout, whether it holds forecasts.
pub(super) fn decide(trials: &[Layout]) -> Vec<bool> {
    let evidence: Vec<Evidence> = trials.iter().map(Evidence::of).collect();
    let Some(main) = (0..trials.len()).rev().max_by_key(|&index| evidence[index].rank()) else { return Vec::new() };
    if trials.len() == 1 && evidence[main].is_lone_station_file(&trials[main]) {
        return vec![false];
    }
    let overall = OverallEvidence {
        main_members: member_names(&trials[main]).collect(),
        main_observes: evidence[main].names_observation,
        observing: evidence.iter().filter(|own| own.names_observation).count(),
        lacks_observations: trials.len() == 2 && trials.iter().all(|trial| !trial.has(Observation)),
    };
    let holds_forecasts = |index: usize| {
        let (trial, own) = (&trials[index], &evidence[index]);
        let may_be_the_observations = !overall.main_observes && !own.shows_ensemble() && !own.has_forecast_names;
        let is_dated_by_mistake = may_be_the_observations && shares_given_issue_date(trial, &trials[main]);
        index == main || !is_dated_by_mistake && overall.takes_as_forecasts(trial, own)
    };
    (0..trials.len()).map(holds_forecasts).collect()
}

/// Whether the file's only date is an issue date merely because the user's entry for the main file selects it too.
fn shares_given_issue_date(trial: &Layout, main: &Layout) -> bool {
    let given = |layout: &Layout| {
        let column = &layout.columns[layout.first_with(IssueDate)?];
        column.is_set_by_user.then(|| column.heading.to_lowercase())
    };
    let has_other_given_role = trial.columns.iter().any(|c| c.is_set_by_user && (c.is(Member) || c.is(Value)));
    let is_lone_date = !trial.has(Date) && !trial.has(Lead);
    is_lone_date && !has_other_given_role && given(trial).is_some() && given(trial) == given(main)
}

/// Whether the columns of a file hold an ensemble, or its summaries.
pub(super) fn holds_ensemble(trial: &Layout) -> bool {
    trial.columns.iter().any(|column| column.summary.is_some() || column.is(Given))
        || Evidence::of(trial).shows_ensemble()
}

/// Whether anything speaks for forecasts in a file.
pub(super) fn suggests_forecasts(trial: &Layout) -> bool {
    let evidence = Evidence::of(trial);
    evidence.is_declared || evidence.has_forecast_names || evidence.has_leads || evidence.shows_ensemble()
}

/// What is known of all files together, above all of the main one, which is most plainly an ensemble.
struct OverallEvidence {
    main_members: HashSet<String>,
    main_observes: bool,
    /// The number of layouts that have a column called the observation.
    observing: usize,
    /// Whether there are exactly two layouts, and neither has a column of observations.
    lacks_observations: bool,
}

impl OverallEvidence {
    fn takes_as_forecasts(&self, trial: &Layout, own: &Evidence) -> bool {
        if own.is_declared || own.members == 0 {
            return own.is_declared;
        }
        let continues_main =
            !self.lacks_observations && member_names(trial).any(|name| self.main_members.contains(&name));
        let has_evidence = own.has_forecast_names || self.is_ensemble(own) || self.adds_models(trial, own);
        continues_main || has_evidence && !own.is_declared_observed
    }

    /// Whether enough columns are alike. More are needed if the file may be the station's, since two or three sensors
    /// of one station are alike too.
    fn is_ensemble(&self, own: &Evidence) -> bool {
        let fewest = if self.lacks_observations && !own.has_leads { MORE_THAN_SENSORS } else { 2 };
        own.share >= ENSEMBLE_SHARE && own.alike >= fewest
    }

    /// Whether a file of one or two columns holds further members, which is assumed if the observations are known to be
    /// elsewhere.
    fn adds_models(&self, trial: &Layout, own: &Evidence) -> bool {
        let is_observed_elsewhere = if own.names_observation { self.main_observes } else { self.observing > 0 };
        let is_measured = |column: &LayoutColumn| column.label.is_some() || column.name.is(VALUE);
        is_observed_elsewhere && own.members <= 2 && !trial.columns.iter().any(is_measured)
    }
}

fn member_names(trial: &Layout) -> impl Iterator<Item = String> {
    let members = trial.columns.iter().filter(|column| column.is(Member) && !column.bare_member.is_empty());
    members.map(|column| column.bare_member.to_lowercase())
}
