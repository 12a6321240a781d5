//! Recognises the files of a forecast hub: model output in the hubverse's layout or in that of the COVID-19 Forecast
//! Hub, and the target data beside it.

use crate::data::distinct;
use crate::read::layout::ColumnRole::{
    Date, Given, IssueDate, Lead, Model, Observation, Property, Station, Value, VariableName,
};
use crate::read::layout::{Batch, GivenColumn, Layout, LayoutColumn};
use crate::read::naming::vocabulary::{MEMBER_NAME, STATION};
use crate::read::naming::without_run;

pub(crate) const MODEL_OUTPUT: &str = "a forecast hub";
pub(crate) const TARGET_DATA: &str = "a hub's target data";

const ISSUE_DATES: [&str; 4] = ["reference_date", "origin_date", "forecast_date", "nowcast_date"];
const VALID_DATES: [&str; 4] = ["target_end_date", "target_date", "date", "time"];
const MODELS: [&str; 2] = ["model_id", "model"];
const TARGETS: [&str; 3] = ["target", "target_variable", "signal"];
const OBSERVATIONS: [&str; 3] = ["oracle_value", "observation", "value"];
/// The further columns of numbers that target data may have. R calls a column of row numbers X.
const BESIDE_OBSERVATIONS: [&str; 8] =
    ["location", "weekly_rate", "population", "horizon", "output_type", "output_type_id", "X", ""];

/// The two columns that say what a row's value is, if the batch is model output.
fn property_columns(batch: &Batch) -> Option<[usize; 2]> {
    let headings = batch.first().table.headings();
    let find = |heading: &str| headings.iter().position(|own| own == heading);
    let has_any = |known: &[&str]| known.iter().any(|heading| find(heading).is_some());
    let of_covid_hub = || find("type").zip(find("quantile")).filter(|_| has_any(&["target_end_date"]));
    let columns = find("output_type").zip(find("output_type_id")).or_else(of_covid_hub)?;
    let has_task = has_any(&ISSUE_DATES) || has_any(&MODELS) || has_any(&["horizon"]);
    (has_task && has_any(&["value"])).then_some(columns.into())
}

pub(super) fn describe_model_output(layout: &mut Layout) -> bool {
    let Some(properties) = property_columns(layout.batch) else { return false };
    if is_one_ensemble(layout, properties[0]) || properties.iter().any(|&at| layout.columns[at].is_set_by_user) {
        return false;
    }
    properties.iter().for_each(|&column| layout.columns[column].role = Some(Property));
    layout.columns.iter_mut().filter(|column| column.is(Value)).for_each(|column| column.role = Some(Given));
    layout.assign_heading(Given, &["value"]);
    for column in layout.columns.iter_mut().filter(|column| column.is(Given)) {
        column.given = Some(GivenColumn::default());
    }
    layout.assign_heading(IssueDate, &ISSUE_DATES);
    layout.assign_heading(Lead, &["horizon"]);
    layout.assign_heading(Model, &MODELS);
    layout.assign_first(Observation, |column| column.name.is_of_observation() || column.heading == "oracle_value");
    assign_task(layout);
    layout.lone_date = Some(Date);
    if !layout.has(Model) {
        let paths = layout.batch.parts.iter().map(|part| part.table.name.as_str());
        layout.given.file_models = paths.map(|path| (path, model_in_path(path))).collect();
    }
    true
}

/// Whether all of the hub's output is one model's samples, which are then the members of an ensemble.
fn is_one_ensemble(layout: &Layout, output_type: usize) -> bool {
    let has_other_types = layout.columns[output_type].profile.cells.iter().any(|cell| *cell != "sample");
    let has_models = layout.columns.iter().any(|own| MODELS.contains(&own.heading) && own.profile.distinct() > 1);
    let has_nowcasts =
        layout.columns.iter().any(|own| own.heading == "horizon" && own.profile.numbers().any(|h| h < 1.0));
    let in_paths = distinct(layout.batch.parts.iter().map(|part| model_in_path(&part.table.name)));
    let has_other_output = layout.other_batches().any(|batch| property_columns(batch).is_some());
    !(has_other_types || has_models || has_nowcasts || in_paths.len() > 1 || has_other_output)
}

/// The model's id in a path such as model-output/team-model/2024-01-06-team-model.csv.
fn model_in_path(path: &str) -> String {
    let mut parts = path.rsplit(['/', '\\']);
    let (file, folder) = (parts.next().unwrap_or(path), parts.next().unwrap_or(""));
    let endings = [".gz", ".csv", ".parquet", ".gz", ".snappy"];
    let stem = endings.iter().fold(file, |name, ending| name.strip_suffix(ending).unwrap_or(name));
    let undated = without_run(stem);
    let name = undated.trim_matches(|letter: char| !letter.is_alphanumeric());
    let is_in_own_folder = !folder.is_empty() && stem.ends_with(folder) || parts.next() == Some("model-output");
    if is_in_own_folder || name.is_empty() { folder } else { name }.to_owned()
}

pub(super) fn describe_target_data(layout: &mut Layout) -> bool {
    let is_expected = |column: &LayoutColumn| {
        let is_known = OBSERVATIONS.contains(&column.heading) || BESIDE_OBSERVATIONS.contains(&column.heading);
        is_known || column.is(Observation) || !column.profile.is_numeric() && !column.name.has(MEMBER_NAME)
    };
    let is_beside_output = || layout.other_batches().any(|batch| property_columns(batch).is_some());
    let has_columns = layout.has_heading(&OBSERVATIONS) && layout.has_heading(&VALID_DATES);
    let is_output = property_columns(layout.batch).is_some() || layout.has_heading(&ISSUE_DATES);
    let is_plain = has_columns && !is_output && layout.columns.iter().all(is_expected) && is_beside_output();
    if !is_plain && !layout.has_heading(&["oracle_value"]) {
        return false;
    }
    layout.assign_heading(Observation, &OBSERVATIONS);
    assign_task(layout);
    true
}

/// Assigns the columns that model output and target data share, and ignores all that remain.
fn assign_task(layout: &mut Layout) {
    layout.assign_heading(Date, &VALID_DATES);
    layout.assign_heading(VariableName, &TARGETS);
    layout.assign_heading(Station, &["location"]);
    layout.assign_first(Station, |column| column.name.has(STATION));
    layout.ignore_unassigned("not needed", |_| true);
    // Hubs count cases, and 999 of them are no missing value.
    layout.has_plain_numbers = true;
}
