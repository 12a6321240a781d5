//! What a study will do: its methods, its dates, and what to tell the user about both.

use super::calendar::{Calendar, overlap};
use super::compared::Compared;
use super::components::given_with_rows;
use super::defaults;
use super::fold::Fold;
use super::notes::{account_of_cases, assumed_lead, long_wait, unit_warning, unobserved_sites};
use super::specification::Specification;
use super::specifier::Specifier;
use crate::data::{Day, Models, lag_in_days};
use crate::math::CompactSort;
use crate::math::sample::{round_upper_decile, smallest_positive};
use crate::methods::{Method, Role};
use crate::settings::Component;
use crate::verify::Scorer;
use crate::{Dataset, Error, Settings};
use std::ops::Range;
use std::sync::Arc;

/// One method of a backtest.
pub(crate) struct Entry {
    pub id: String,
    pub method: Method,
    /// A reference has no fit to specify.
    pub specification: Option<Arc<Specification>>,
}

impl Entry {
    fn reference(method: Method) -> Self {
        Self { id: method.id(), method, specification: None }
    }

    /// Its fits with each fold hidden in turn. A method that learns nothing from the members has none.
    fn hiding_each(&self, folds: &[Fold]) -> Vec<Self> {
        let learns = !matches!(self.method.role(), Role::Reference | Role::Given);
        let Some(own) = self.specification.as_ref().filter(|_| learns) else { return Vec::new() };
        let entry =
            |&fold: &Fold| Self { id: self.id.clone(), method: self.method, specification: Some(own.hiding(fold)) };
        folds.iter().map(entry).collect()
    }
}

pub(crate) struct Plan {
    /// The settings, with every default filled in.
    pub settings: Settings,
    /// The methods with a row in the results. If climatology has none it follows them, since skill is measured by it.
    /// Last come the fits with a fold of the stations hidden.
    pub entries: Vec<Entry>,
    /// The number of entries that have a row.
    pub rows: usize,
    /// The number of entries before those that hide stations.
    pub unhidden: usize,
    pub folds: Vec<Fold>,
    /// The days from the last observation that is known to a forecast.
    pub lag: i32,
    /// The dates within the settings' `from` and `to`.
    pub wanted: Range<usize>,
    /// The wanted dates that every method forecasts.
    pub dates: Range<usize>,
    pub scorer: Scorer,
    /// The rising levels of the quantile score. The list is empty if they are the usual five.
    pub score_levels: Vec<f64>,
    pub compared: Compared,
    /// The names of the models in the files.
    pub models: Vec<String>,
    pub threshold: f64,
    pub lead_is_assumed: bool,
    pub largest_window: usize,
    /// The row whose scenarios are wanted.
    pub scenarios: Option<usize>,
    /// An offer to begin the pools early, if many cases pass while they wait for their second window.
    pub long_wait: Option<String>,
    pub notes: Vec<String>,
}

impl Plan {
    pub fn new(dataset: &Dataset, models: &Models, calendar: &Calendar, given: &Settings) -> Result<Self, Error> {
        given.check()?;
        let mut settings = defaults::resolve(given, dataset);
        let lead_hours = settings.read.lead_hours.unwrap_or_default();
        let lag = lag_in_days(lead_hours);
        let wanted = wanted_dates(&settings, calendar)?;
        let entries_for = |window: usize| entries(&Specifier { dataset, models, settings: &settings, window, lag });
        let start_of = |window: usize| {
            let specifications = entries_for(window).into_iter().flatten().filter_map(|entry| entry.specification);
            specifications.map(|specification| specification.first_date(calendar)).max().unwrap_or(0)
        };
        let (window, reason) = match settings.window {
            Some(window) => (window as usize, None),
            None => {
                let (window, reason) = defaults::window(dataset, calendar, wanted.end, start_of);
                (window, Some(reason))
            }
        };
        let mut entries = entries_for(window)?;
        let windows: Vec<usize> = (1..=calendar.usable.len().min(3650)).collect();
        let largest_window = windows.partition_point(|&window| start_of(window) < wanted.end);
        let dates = overlap(wanted.clone(), start_of(window)..calendar.days.len());
        if dates.is_empty() {
            return Err(too_few_dates(calendar, &entries, wanted.end, window, lag, largest_window));
        }

        let lead_is_assumed = given.read.lead_hours.or(dataset.lead_hours).is_none();
        let mut notes = Vec::new();
        notes.extend(lead_is_assumed.then(|| assumed_lead(lead_hours)));
        notes.extend(reason.map(|reason| format!("The window is {window} dates, {reason}.")));
        notes.extend(dataset.member_origin.note());
        notes.extend(unit_warning(dataset));
        let fits: Vec<_> = entries.iter().map(|entry| entry.specification.as_deref()).collect();
        let compared = Compared::new(dataset, calendar.cases(dates.clone()), &fits);
        notes.push(account_of_cases(dataset, calendar, &wanted, &dates, compared.incomplete_cases()));
        notes.extend(unobserved_sites(dataset, calendar.cases(dates.clone()), lag));
        let folds = Fold::all(settings.hide_stations, dataset);
        if settings.hide_stations.is_some() && folds.is_empty() {
            notes.push("There is only one station, so none can be hidden.".into());
        }
        let absent = (0..entries.len()).filter(|row| !compared.rows.contains(row));
        notes.extend(absent.map(|row| format!("{} forecasts none of these cases, and has no row.", entries[row].id)));
        let long_wait =
            long_wait(calendar, entries.iter().filter_map(|entry| entry.specification.as_deref()), &wanted, &dates);
        let scenarios = settings.scenarios.as_deref().map(|id| row_of_scenarios(&entries, id)).transpose()?;
        settings.window = Some(window as u32);
        // Where calms play no part, new data must not change their value, or every score would be computed anew.
        let calm = if dataset.bounds.low.is_finite() { 0.5 * smallest_positive(&dataset.observations) } else { 0.0 };
        let scorer = Scorer { coverage: settings.coverage.unwrap_or_default(), calm, bounds: dataset.bounds };
        let threshold = settings.threshold.unwrap_or_else(|| round_upper_decile(&dataset.observations));
        let rows = entries.len();
        if entries.iter().all(|entry| entry.method != Method::Climatology) {
            entries.push(Entry::reference(Method::Climatology));
        }
        let unhidden = entries.len();
        let hiding: Vec<Entry> = compared.rows.iter().flat_map(|&row| entries[row].hiding_each(&folds)).collect();
        entries.extend(hiding);
        Ok(Self {
            unhidden,
            folds,
            score_levels: defaults::score_levels(&settings, dataset),
            compared,
            models: models.names(),
            settings,
            entries,
            rows,
            lag,
            wanted,
            dates,
            scorer,
            threshold,
            lead_is_assumed,
            largest_window,
            scenarios,
            long_wait,
            notes,
        })
    }

    pub fn lead_hours(&self) -> f64 {
        self.settings.read.lead_hours.unwrap_or_default()
    }

    /// The fit of the row with this id.
    pub fn specification_of(&self, id: &str) -> Option<&Arc<Specification>> {
        self.entries.iter().find(|entry| entry.id == id)?.specification.as_ref()
    }

    /// The entries that fit a row's method with stations hidden, each with the fold that it hides.
    pub fn folds_of(&self, row: usize) -> impl Iterator<Item = (usize, Fold)> {
        let is_own = move |entry: &usize| row < self.rows && self.entries[*entry].id == self.entries[row].id;
        let own = (self.unhidden..self.entries.len()).filter(is_own);
        own.filter_map(|entry| Some((entry, self.entries[entry].specification.as_ref()?.hidden?)))
    }

    /// Of a climatology without a row, only the CRPS is wanted.
    pub fn is_scored_in_full(&self, entry: usize) -> bool {
        !(self.rows..self.unhidden).contains(&entry)
    }

    /// The row of the linear pool of the models, if the study compares them.
    pub fn pool_of_models(&self) -> Option<usize> {
        self.entries.iter().position(|entry| entry.method == Method::Lp && self.settings.compares_models())
    }

    /// The climatology's index among the entries.
    pub fn climatology(&self) -> usize {
        self.entries.iter().position(|entry| entry.method == Method::Climatology).unwrap_or_default()
    }
}

/// The methods asked for, with `raw` and the pools' components, in the order of the paper's tables.
fn entries(specifier: &Specifier) -> Result<Vec<Entry>, Error> {
    let methods = specifier.settings.methods.as_deref().unwrap_or_default();
    let raw = Entry { specification: specifier.method(Method::Raw)?.map(Arc::new), ..Entry::reference(Method::Raw) };
    let mut entries = vec![raw];
    entries.extend(methods.contains(&Method::Climatology).then(|| Entry::reference(Method::Climatology)));
    let mut add = |id: String, method, specification| {
        if entries.iter().all(|entry| entry.id != id) {
            entries.push(Entry { id, method, specification: Some(Arc::new(specification)) });
        }
    };
    for &method in methods {
        if let Some(specification) = specifier.method(method)? {
            add(method.id(), method, specification);
        }
    }
    let (settings, models) = (specifier.settings, specifier.models);
    let has_given = methods.contains(&Method::Given) || !settings.given.is_empty();
    let given = if has_given { given_with_rows(settings, models)? } else { Vec::new() };
    for forecast in &given {
        add(forecast.id(settings), Method::Given, specifier.component(forecast)?);
    }
    let has_pool = methods.iter().any(|method| method.role() == Role::Pool);
    let components: Vec<Component> = specifier.components()?;
    // Naming the given forecasts that get a row lets a pool use a patchy one at no cost in cases.
    let has_row =
        |own: &&Component| own.method != Method::Given || settings.given.is_empty() || settings.compares_models();
    for component in components.iter().filter(|_| has_pool || !settings.components.is_empty()).filter(has_row) {
        add(component.id(settings), component.method, specifier.component(component)?);
    }
    entries.compact_sort_by_key(|entry| entry.method);
    Ok(entries)
}

fn row_of_scenarios(entries: &[Entry], id: &str) -> Result<usize, Error> {
    entries.iter().position(|entry| entry.id == id).ok_or_else(|| {
        let ids: Vec<&str> = entries.iter().map(|entry| entry.id.as_str()).collect();
        Error::settings(format!(
            "The setting scenarios must be a method, such as one of {}, not \"{id}\".",
            ids.join(", ")
        ))
    })
}

/// The date of the setting with this name, if it is set.
pub(super) fn date_setting(name: &str, text: Option<&str>) -> Result<Option<Day>, Error> {
    let refusal =
        |text| Error::settings(format!("The setting {name} must be a date such as 2024-03-31, not \"{text}\"."));
    text.map(|text| Day::parse_iso(text.trim()).ok_or_else(|| refusal(text))).transpose()
}

fn wanted_dates(settings: &Settings, calendar: &Calendar) -> Result<Range<usize>, Error> {
    let from = date_setting("from", settings.from.as_deref())?;
    let to = date_setting("to", settings.to.as_deref())?;
    let days = &calendar.days;
    let wanted =
        days.partition_point(|&day| Some(day) < from)..days.partition_point(|&day| to.is_none_or(|to| day <= to));
    match (days.first(), days.last()) {
        _ if !wanted.is_empty() => Ok(wanted),
        (Some(first), Some(last)) => Err(Error::settings(format!(
            "No date lies between the settings from and to. The data run from {first} to {last}."
        ))),
        _ => Err(Error::too_few("The data hold no cases.")),
    }
}

fn too_few_dates(calendar: &Calendar, entries: &[Entry], end: usize, window: usize, lag: i32, largest: usize) -> Error {
    let available = calendar.usable.partition_point(|&date| date < end);
    let follows_fits = |pool: &Arc<Specification>| pool.waits() && pool.components().any(|own| !own.rules.is_early);
    let has_second_window = entries.iter().filter_map(|entry| entry.specification.as_ref()).any(follows_fits);
    let needed = (window + lag as usize - 1) * (1 + usize::from(has_second_window)) + 1;
    let why = if has_second_window { ", since pools train on a second window" } else { "" };
    let remedy = match (largest, has_second_window) {
        (2.., _) => format!("The largest window that would work is {largest}."),
        (_, true) => "No window would work with pools; begin them early (--early-pools), or add more dates.".to_owned(),
        _ => "No window would work; add more dates.".to_owned(),
    };
    Error::too_few(format!(
        "There are {available} dates with an observation up to {}, but a window of {window} at this lead time needs \
         {needed}{why}. {remedy}",
        calendar.days[end - 1]
    ))
}
