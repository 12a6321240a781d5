//! A dataset from the caller's own arrays. Nothing is guessed: whatever is not valid is refused.

use super::dataset::{Dataset, Field, Group, LONE_STATION};
use super::day::Day;
use super::distinct::distinct;
use super::members::Members;
use super::position::Position;
use super::unit::Unit;
use super::variable::Variable;
use crate::Error;
use crate::distribution::{Bounds, LARGEST_VALUE};

/// The longest lead time is a leap year.
const MOST_LEAD_HOURS: f64 = 8784.0;

/// Gathers the arrays of a [`Dataset`]. Each array has one entry for each case, which is one date at one station. The
/// cases may come in any order, and NaN stands for a missing value.
///
/// ```
/// use poolcast::{Dataset, Day, Variable};
///
/// let dataset = Dataset::builder(Variable::Temperature, 24.0)
///     .dates([Day::new(2024, 3, 1)?, Day::new(2024, 3, 2)?])
///     .members([[4.1, 5.0, 3.8], [6.2, f64::NAN, 7.0]])
///     .observations([4.6, f64::NAN])
///     .build()?;
/// assert_eq!(dataset.cases(), 2);
/// # Ok::<(), poolcast::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct DatasetBuilder {
    variable: Variable,
    lead_hours: f64,
    bounds: Bounds,
    unit: Option<String>,
    dates: Vec<Day>,
    members: Vec<Vec<f64>>,
    observations: Option<Vec<f64>>,
    stations: Option<Vec<String>>,
    member_names: Option<Vec<String>>,
    groups: Option<Vec<String>>,
    predictors: Vec<(String, Vec<f64>)>,
}

impl Dataset {
    /// Starts a dataset of forecasts that were issued `lead_hours` before the time that they are for. The lead time
    /// decides which observations each forecast may learn from.
    pub fn builder(variable: Variable, lead_hours: f64) -> DatasetBuilder {
        DatasetBuilder {
            variable,
            lead_hours,
            bounds: variable.bounds(),
            unit: None,
            dates: Vec::new(),
            members: Vec::new(),
            observations: None,
            stations: None,
            member_names: None,
            groups: None,
            predictors: Vec::new(),
        }
    }
}

fn texts(texts: impl IntoIterator<Item = impl Into<String>>) -> Option<Vec<String>> {
    Some(texts.into_iter().map(Into::into).collect())
}

impl DatasetBuilder {
    /// Gives the date that each case's forecast is for.
    pub fn dates(self, dates: impl IntoIterator<Item = Day>) -> Self {
        Self { dates: dates.into_iter().collect(), ..self }
    }

    /// Gives each case's row of members. For one flat array, pass `values.chunks(members)`.
    pub fn members(self, rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Self {
        Self { members: rows.into_iter().map(|row| row.as_ref().to_vec()).collect(), ..self }
    }

    /// Gives each case's observation. Cases that are only to be forecast need none.
    pub fn observations(self, values: impl IntoIterator<Item = f64>) -> Self {
        Self { observations: Some(values.into_iter().collect()), ..self }
    }

    /// Gives each case's station. Without them, all cases are of one station, which is called `station`.
    pub fn stations(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { stations: texts(names), ..self }
    }

    /// Names each member. A model finds its members by these names, which are otherwise `m1`, `m2` and so on.
    pub fn member_names(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { member_names: texts(names), ..self }
    }

    /// Names each member's group. The members of a group are exchangeable and share their coefficients. Without
    /// groups, all members form one, which is called `members`.
    pub fn groups(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { groups: texts(names), ..self }
    }

    /// Adds a further forecast quantity for `seasonal`, `forest` and `auto`. It must have been known at issue time.
    pub fn predictor(mut self, name: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        self.predictors.push((name.into(), values.into_iter().collect()));
        self
    }

    /// Names the unit of the members and the observations, such as `m/s`. Nothing is converted.
    pub fn unit(self, unit: impl Into<String>) -> Self {
        Self { unit: Some(unit.into()), ..self }
    }

    /// Replaces the variable's own bounds. An infinite end stands for no bound.
    pub fn bounds(self, low: f64, high: f64) -> Self {
        Self { bounds: Bounds { low, high }, ..self }
    }

    /// Checks the arrays, and sorts the cases by date and station.
    ///
    /// # Errors
    /// If the arrays differ in length, a date occurs twice at one station, a case has no member, an observation lies
    /// beyond the bounds, or a value is infinite. The error names the first such case by its index.
    pub fn build(self) -> Result<Dataset, Error> {
        check_lead_hours(self.lead_hours)?;
        self.check_bounds()?;
        let width = self.check_lengths()?;
        self.check_values()?;

        let cases = self.dates.len();
        let stations = self.stations.unwrap_or_else(|| vec![LONE_STATION.to_owned(); cases]);
        let station_names = Vec::from_iter(distinct(stations.iter().cloned()));
        let numbered = |member: usize| format!("m{}", member + 1);
        let unsorted = Dataset {
            bounds: self.bounds,
            unit: self.unit.map(|given| Unit::named(&given).map_or(given, |unit| unit.label.to_owned())),
            lead_hours: Some(self.lead_hours),
            stations: stations.iter().map(|own| station_names.partition_point(|name| name < own) as u32).collect(),
            station_positions: vec![Position::default(); station_names.len()],
            station_names,
            member_names: self.member_names.unwrap_or_else(|| (0..width).map(numbered).collect()),
            groups: groups_of(&self.groups.unwrap_or_else(|| vec!["members".to_owned(); width])),
            days: self.dates,
            observations: self.observations.unwrap_or_else(|| vec![f64::NAN; cases]),
            forecasts: Members::Plain(self.members.concat()),
            predictors: self
                .predictors
                .into_iter()
                .map(|(name, values)| Field { name, values: values.into() })
                .collect(),
            ..Dataset::empty(self.variable)
        };
        let notes = note_on_bounds(&unsorted).into_iter().collect();
        Ok(Dataset { notes, ..sorted(&unsorted)? })
    }

    fn check_bounds(&self) -> Result<(), Error> {
        let Bounds { low, high } = self.bounds;
        if low < high && self.bounds.ends().into_iter().flatten().all(|end| end.abs() < LARGEST_VALUE) {
            return Ok(());
        }
        Err(Error::input(format!("The bounds must be a lower and a higher number, not {low} and {high}.")))
    }

    /// Returns the number of members.
    fn check_lengths(&self) -> Result<usize, Error> {
        if self.dates.is_empty() {
            return Err(Error::input("A dataset needs the date of each case, and none is given."));
        }
        let per_case = |what: &str, length: Option<usize>| same_length(what, length, "dates", self.dates.len());
        per_case("rows of members", Some(self.members.len()))?;
        per_case("observations", self.observations.as_ref().map(Vec::len))?;
        per_case("stations", self.stations.as_ref().map(Vec::len))?;
        for (name, values) in &self.predictors {
            per_case(&format!("values of the predictor \"{name}\""), Some(values.len()))?;
        }
        let width = self.members[0].len();
        if let Some(case) = self.members.iter().position(|row| row.len() != width) {
            let own = self.members[case].len();
            return Err(Error::input(format!(
                "Case {case} has {own} members, but case 0 has {width}. Give a missing member as NaN."
            )));
        }
        same_length("member names", self.member_names.as_ref().map(Vec::len), "members", width)?;
        same_length("group names", self.groups.as_ref().map(Vec::len), "members", width)?;
        each_once("member", self.member_names.iter().flatten())?;
        each_once("predictor", self.predictors.iter().map(|(name, _)| name))?;
        Ok(width)
    }

    fn check_values(&self) -> Result<(), Error> {
        for (case, row) in self.members.iter().enumerate() {
            if row.iter().all(|member| member.is_nan()) {
                return Err(Error::input(format!("Case {case} has no member. Leave it out.")));
            }
            let observation = self.observations.as_ref().map_or(f64::NAN, |values| values[case]);
            let predictors = self.predictors.iter().map(|(_, values)| values[case]);
            let mut values = row.iter().copied().chain([observation]).chain(predictors);
            if let Some(value) = values.find(|value| value.abs() >= LARGEST_VALUE) {
                return Err(Error::input(format!("Case {case} holds {value:e}. Give a missing value as NaN.")));
            }
            let Bounds { low, high } = self.bounds;
            if observation < low || observation > high {
                return Err(Error::input(format!(
                    "The observation of case {case} is {observation}, but {} lies between {low} and {high}. Give a \
                     missing value as NaN.",
                    self.variable.spoken()
                )));
            }
        }
        Ok(())
    }
}

pub(crate) fn check_lead_hours(hours: f64) -> Result<(), Error> {
    if (0.0..=MOST_LEAD_HOURS).contains(&hours) {
        return Ok(());
    }
    Err(Error::input(format!("The lead time must be from 0 to {MOST_LEAD_HOURS} hours, not {hours}.")))
}

fn same_length(what: &str, length: Option<usize>, reference: &str, wanted: usize) -> Result<(), Error> {
    match length {
        Some(length) if length != wanted => {
            Err(Error::input(format!("There are {wanted} {reference}, but {length} {what}.")))
        }
        _ => Ok(()),
    }
}

fn each_once<'a>(what: &str, names: impl Iterator<Item = &'a String>) -> Result<(), Error> {
    let mut seen = std::collections::HashSet::new();
    for name in names {
        if !seen.insert(name) {
            return Err(Error::input(format!("The {what} name \"{name}\" is given twice.")));
        }
    }
    Ok(())
}

/// The groups in the order of their first members.
fn groups_of(group_of_member: &[String]) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for (member, name) in group_of_member.iter().enumerate() {
        match groups.iter_mut().find(|group| group.name == *name) {
            Some(group) => group.members.push(member),
            None => groups.push(Group { name: name.clone(), members: vec![member] }),
        }
    }
    groups
}

fn note_on_bounds(dataset: &Dataset) -> Option<String> {
    let Bounds { low, high } = dataset.bounds;
    let beyond = dataset.all_members_as_read().iter().filter(|&&member| member < low || member > high).count();
    (beyond > 0)
        .then(|| format!("{beyond} members lie beyond the bounds {low} and {high}, and count as lying on them."))
}

fn sorted(dataset: &Dataset) -> Result<Dataset, Error> {
    let key = |case: usize| (dataset.days[case], dataset.stations[case]);
    let mut order: Vec<usize> = (0..dataset.cases()).collect();
    order.sort_by_key(|&case| key(case));
    if let Some(&[first, second]) = order.windows(2).find(|pair| key(pair[0]) == key(pair[1])) {
        let (day, station) = (dataset.days[first], dataset.station(first));
        return Err(Error::input(format!("Cases {first} and {second} are both for {day} at \"{station}\".")));
    }
    Ok(dataset.select(&order))
}
