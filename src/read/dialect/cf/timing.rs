//! Finds what a field's values mean in time, from CF's `cell_methods` and bounds, or from the attributes of converted
//! GRIB.

use super::bounds::Extent;
use super::fields::Field;
use crate::data::{Statistic, Timing, Variable};
use crate::read::naming::{Name, PeriodStatistic, says_since_start, statistic_since_start};

/// cfgrib, THREDDS and NCL keep GRIB's statistical process in these attributes.
const PROCESS_ATTRIBUTES: [&str; 3] =
    ["GRIB_stepType", "Grib2_Statistical_Process_Type", "type_of_statistical_processing"];
const DESCRIPTIONS: [&str; 3] = ["long_name", "GRIB_name", "comment"];

/// How a value is made from the weather around its time.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Point,
    Over(Statistic),
}

/// What a field's values mean in time. `extent` is what the bounds of their times say, and `has_leads` is whether they
/// belong to runs.
pub(super) fn of(field: &Field, extent: Option<Extent>, has_leads: bool) -> Option<Timing> {
    let by_grib = by_process(field);
    let stated = field.array.attributes.text("cell_methods").and_then(by_cell_methods).or(by_grib);
    let statistic = match stated {
        Some(Method::Point) => return Some(Timing::Instant),
        Some(Method::Over(statistic)) => statistic,
        None => match extent {
            Some(extent) => implied_statistic(field, extent)?,
            None => descriptions(field).find_map(statistic_since_start).filter(|_| has_leads)?,
        },
    };
    // GRIB's totals mostly run from the start, and the join tests that against the values.
    let runs_from_start = by_grib == Some(Method::Over(Statistic::Total)) || descriptions(field).any(says_since_start);
    let can_overlap = matches!(statistic, Statistic::Total | Statistic::Mean);
    Some(match extent {
        Some(Extent::Equal { minutes, .. }) => Timing::Period(statistic, Some(minutes)),
        Some(Extent::SinceStart) if can_overlap => Timing::SinceStart(statistic),
        Some(Extent::Bucket(minutes)) if can_overlap => Timing::Bucket(statistic, minutes),
        None if has_leads && can_overlap && runs_from_start => Timing::SinceStart(statistic),
        _ => Timing::Period(statistic, None),
    })
}

/// Whether `cell_methods` says that the values hold for an instant.
pub(super) fn is_said_to_be_instant(field: &Field) -> bool {
    field.array.attributes.text("cell_methods").and_then(by_cell_methods) == Some(Method::Point)
}

/// The method for time in a text such as "area: mean time: sum (interval: 1 hour)". Of several, the last was applied
/// last.
fn by_cell_methods(text: &str) -> Option<Method> {
    let outside_brackets = text.split('(').map(|part| part.rsplit(')').next().unwrap_or_default());
    let text = outside_brackets.collect::<String>().to_lowercase().replace(':', ": ");
    let (mut is_for_time, mut last) = (false, None);
    for word in text.split_whitespace() {
        match word.strip_suffix(':') {
            Some(axis) => is_for_time |= is_axis_of_time(axis),
            None if std::mem::take(&mut is_for_time) => last = Some(word),
            None => {}
        }
    }
    match last? {
        "point" => Some(Method::Point),
        "sum" => Some(Method::Over(Statistic::Total)),
        "mean" => Some(Method::Over(Statistic::Mean)),
        "maximum" => Some(Method::Over(Statistic::Highest)),
        "minimum" => Some(Method::Over(Statistic::Lowest)),
        _ => None,
    }
}

fn is_axis_of_time(axis: &str) -> bool {
    let name = Name::new(axis);
    axis != "forecast_reference_time" && (name.is_of_time() || name.is_of_lead() || axis == "forecast_period")
}

fn by_process(field: &Field) -> Option<Method> {
    let process = PROCESS_ATTRIBUTES.iter().find_map(|name| field.array.attributes.text(name))?.to_lowercase();
    // In its first edition, GRIB often marks totals as instants.
    let may_be_total = field.is_of(Variable::Precipitation) || field.is_of(Variable::Radiation);
    match process.as_str() {
        "instant" if !may_be_total => Some(Method::Point),
        "accum" | "accumulation" => Some(Method::Over(Statistic::Total)),
        "avg" | "average" => Some(Method::Over(Statistic::Mean)),
        "max" | "maximum" => Some(Method::Over(Statistic::Highest)),
        "min" | "minimum" => Some(Method::Over(Statistic::Lowest)),
        _ => None,
    }
}

/// The statistic of a field that has bounds but no method. By CF, an amount is then a sum, and other quantities hold for
/// an instant, unless their name or their time at the end of a whole day says otherwise.
fn implied_statistic(field: &Field, extent: Extent) -> Option<Statistic> {
    if field.is_of(Variable::Precipitation) {
        let is_rate = field.unit().is_some_and(|unit| unit.is_rate());
        return Some(if is_rate { Statistic::Mean } else { Statistic::Total });
    }
    match PeriodStatistic::of(&field.label).or_else(|| PeriodStatistic::of(field.legend()?)) {
        Some(PeriodStatistic::Highest | PeriodStatistic::Gust) => Some(Statistic::Highest),
        Some(PeriodStatistic::Lowest) => Some(Statistic::Lowest),
        Some(PeriodStatistic::Average) => Some(Statistic::Mean),
        None => matches!(extent, Extent::Equal { ends_days: true, .. }).then_some(Statistic::Mean),
    }
}

fn descriptions<'a>(field: &Field<'a>) -> impl Iterator<Item = &'a str> {
    DESCRIPTIONS.iter().filter_map(|name| field.array.attributes.text(name))
}

#[test]
fn cell_methods_give_the_method_for_time() {
    for (text, method) in [
        ("time: point", Some(Method::Point)),
        ("area: mean time: sum (interval: 1 hour comment: time: point)", Some(Method::Over(Statistic::Total))),
        ("time: area: mean where land", Some(Method::Over(Statistic::Mean))),
        ("time: mean within hours time:maximum over hours", Some(Method::Over(Statistic::Highest))),
        ("leadtime: minimum", Some(Method::Over(Statistic::Lowest))),
        ("realization: mean forecast_reference_time: mean", None),
        ("time: variance", None),
    ] {
        assert_eq!(by_cell_methods(text), method, "{text}");
    }
}
