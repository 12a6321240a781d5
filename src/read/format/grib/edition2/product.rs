//! Parses edition 2's identification and product definition sections.

use crate::data::Statistic;
use crate::read::format::grib::fault::{Decoded, Fault};
use crate::read::format::grib::field::{self, Level, Member, Product, Step};
use crate::read::format::grib::octets::Octets;
use crate::read::format::grib::parameters::Parameter;

const FORECAST: u16 = 0;
const MEMBER: u16 = 1;
const DERIVED: u16 = 2;
const PROBABILITY: u16 = 5;
const PERCENTILE: u16 = 6;
const FORECAST_OF_PERIOD: u16 = 8;
const PROBABILITY_OF_PERIOD: u16 = 9;
const PERCENTILE_OF_PERIOD: u16 = 10;
const MEMBER_OF_PERIOD: u16 = 11;
const DERIVED_OF_PERIOD: u16 = 12;
const REFORECAST: u16 = 60;
const REFORECAST_OF_PERIOD: u16 = 61;

/// A date and a time to the second take this many octets.
const TIME_OCTETS: usize = 7;

pub(super) struct Identification {
    discipline: u8,
    centre: u16,
    run: Decoded<i32>,
}

impl Identification {
    pub fn parse(contents: &[u8], discipline: u8) -> Decoded<Self> {
        const VERIFYING_TIME: u8 = 2;
        let mut octets = Octets::new(contents);
        let centre = octets.u16()?;
        let _subcentre = octets.u16()?;
        let _master_table = octets.u8()?;
        let _local_table = octets.u8()?;
        let significance = octets.u8()?;
        let year = octets.u16()?;
        let (month, day, hour, minute) = (octets.u8()?, octets.u8()?, octets.u8()?, octets.u8()?);
        let run = match significance {
            VERIFYING_TIME => Err(Fault::unsupported("a valid time in place of the time of its run")),
            _ => field::minutes_of(year.into(), month, day, hour, minute),
        };
        Ok(Self { discipline, centre, run })
    }
}

pub(super) fn parse(contents: &[u8], identification: &Identification) -> Decoded<Product> {
    let mut octets = Octets::new(contents);
    let _vertical_coordinates = octets.u16()?;
    let template = octets.u16()?;
    let is_of_period = match template {
        FORECAST | MEMBER | DERIVED | REFORECAST => false,
        FORECAST_OF_PERIOD | MEMBER_OF_PERIOD | DERIVED_OF_PERIOD | REFORECAST_OF_PERIOD => true,
        PROBABILITY | PROBABILITY_OF_PERIOD => return Err(Fault::unsupported("probabilities")),
        PERCENTILE | PERCENTILE_OF_PERIOD => return Err(Fault::unsupported("percentiles")),
        _ => return Err(Fault::unsupported(format!("a rare kind of product (template 4.{template})"))),
    };
    let (category, number) = (octets.u8()?, octets.u8()?);
    let _kind_of_process = octets.u8()?;
    let _background_process = octets.u8()?;
    let _process = octets.u8()?;
    let _cutoff_hours = octets.u16()?;
    let _cutoff_minutes = octets.u8()?;
    let start = duration(&mut octets)?;
    let level = level(&mut octets)?;
    let member = match template {
        FORECAST | FORECAST_OF_PERIOD => Member::Deterministic,
        DERIVED | DERIVED_OF_PERIOD => derived(&mut octets)?,
        _ => member(&mut octets)?,
    };
    if matches!(template, REFORECAST | REFORECAST_OF_PERIOD) {
        let _model_version_date = octets.take(TIME_OCTETS)?;
    }
    let step = if is_of_period { period(&mut octets, start)? } else { Step::new(start, start, None)? };
    let parameter = Parameter::of_edition_2(identification.centre, identification.discipline, category, number);
    Ok(Product { parameter, level, run: identification.run.clone()?, step, member })
}

/// Reads a unit of time and a count of it, and returns seconds.
fn duration(octets: &mut Octets) -> Decoded<i64> {
    const SECOND: u8 = 13;
    let unit = octets.u8()?;
    let count = i64::from(octets.i32()?);
    Ok(if unit == SECOND || count == 0 { count } else { count * field::seconds_in_unit(unit)? })
}

fn level(octets: &mut Octets) -> Decoded<Level> {
    const SURFACE: u8 = 1;
    const TOP_OF_ATMOSPHERE: u8 = 8;
    const ATMOSPHERE: u8 = 10;
    const PRESSURE: u8 = 100;
    const SEA_LEVEL: u8 = 101;
    const HEIGHT: u8 = 103;
    const NCEP_ATMOSPHERE: u8 = 200;
    const NONE: u8 = 255;
    const PASCALS_PER_HECTOPASCAL: f64 = 100.0;
    let (kind, value) = (octets.u8()?, octets.scaled()?);
    let (second_kind, second_value) = (octets.u8()?, octets.scaled()?);
    Ok(match (kind, value, second_kind) {
        (SURFACE | ATMOSPHERE | NCEP_ATMOSPHERE, _, NONE | TOP_OF_ATMOSPHERE) => Level::Single,
        (SEA_LEVEL, _, NONE) => Level::Sea,
        (HEIGHT, Some(metres), NONE) => Level::Metres(metres),
        (PRESSURE, Some(pascals), NONE) => Level::Hectopascals(pascals / PASCALS_PER_HECTOPASCAL),
        _ => Level::Other(kind, [value, second_value.filter(|_| second_kind != NONE)]),
    })
}

fn member(octets: &mut Octets) -> Decoded<Member> {
    let _kind_of_member = octets.u8()?;
    let number = octets.u8()?;
    let _ensemble_size = octets.u8()?;
    Ok(Member::Number(number.into()))
}

fn derived(octets: &mut Octets) -> Decoded<Member> {
    const MEAN: u8 = 0;
    const WEIGHTED_MEAN: u8 = 1;
    const STANDARD_DEVIATION: u8 = 2;
    const SPREAD: u8 = 4;
    let kind = octets.u8()?;
    let _ensemble_size = octets.u8()?;
    match kind {
        MEAN | WEIGHTED_MEAN => Ok(Member::Mean),
        STANDARD_DEVIATION | SPREAD => Ok(Member::Spread),
        _ => Err(Fault::unsupported("a statistic of the members other than their mean and spread")),
    }
}

fn period(octets: &mut Octets, start: i64) -> Decoded<Step> {
    const AVERAGE: u8 = 0;
    const ACCUMULATION: u8 = 1;
    const MAXIMUM: u8 = 2;
    const MINIMUM: u8 = 3;
    const UNSTATED: u8 = 255;
    let _end = octets.take(TIME_OCTETS)?;
    let nested_periods = octets.u8()?;
    let _number_missing = octets.u32()?;
    let process = octets.u8()?;
    let _kind_of_increment = octets.u8()?;
    let length = duration(octets)?;
    if nested_periods != 1 {
        return Err(Fault::unsupported("a statistic of several periods"));
    }
    let statistic = match process {
        AVERAGE => Some(Statistic::Mean),
        ACCUMULATION => Some(Statistic::Total),
        MAXIMUM => Some(Statistic::Highest),
        MINIMUM => Some(Statistic::Lowest),
        UNSTATED => None,
        _ => return Err(Fault::unsupported(format!("a rare statistic of a period (code {process})"))),
    };
    Step::new(start, start + length, statistic)
}
