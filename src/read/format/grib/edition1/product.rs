//! Parses edition 1's product definition section, with the extensions in which ECMWF and NCEP number their members.

use crate::data::Statistic;
use crate::read::format::grib::fault::{Decoded, Fault};
use crate::read::format::grib::field::{self, Level, Member, Product, Step};
use crate::read::format::grib::octets::Octets;
use crate::read::format::grib::parameters::{ECMWF, NCEP, Parameter};

const HAS_GRID: u8 = 0x80;
const HAS_BITMAP: u8 = 0x40;
/// This many octets are reserved between the standard part and a centre's extension.
const RESERVED_OCTETS: usize = 12;

pub(super) struct ProductSection {
    pub has_grid: bool,
    pub has_bitmap: bool,
    pub decimal_scale: i32,
    pub product: Decoded<Product>,
}

impl ProductSection {
    pub fn parse(section: &[u8]) -> Decoded<Self> {
        let mut octets = Octets::new(section);
        let _length = octets.u24()?;
        let table = octets.u8()?;
        let centre = u16::from(octets.u8()?);
        let _process = octets.u8()?;
        let _grid_number = octets.u8()?;
        let flags = octets.u8()?;
        let number = octets.u8()?;
        let level = level(octets.u8()?, octets.u16()?);
        let year_of_century = i32::from(octets.u8()?);
        let (month, day, hour, minute) = (octets.u8()?, octets.u8()?, octets.u8()?, octets.u8()?);
        let time_unit = octets.u8()?;
        let times = [octets.u8()?, octets.u8()?];
        let time_range = octets.u8()?;
        let _number_averaged = octets.u16()?;
        let _number_missing = octets.u8()?;
        let century = i32::from(octets.u8()?);
        let subcentre = u16::from(octets.u8()?);
        let decimal_scale = octets.i16()?;
        let extension = octets.rest().get(RESERVED_OCTETS..).unwrap_or_default();

        // Other centres name ECMWF as their subcentre when they use its tables and extensions.
        let centre = if subcentre == ECMWF { ECMWF } else { centre };
        let run = field::minutes_of((century - 1) * 100 + year_of_century, month, day, hour, minute)?;
        let parameter = Parameter::of_edition_1(centre, table, number);
        let product = step(time_unit, times, time_range)
            .and_then(|step| Ok(Product { parameter, level, run, step, member: member(centre, extension)? }));
        Ok(Self { has_grid: flags & HAS_GRID != 0, has_bitmap: flags & HAS_BITMAP != 0, decimal_scale, product })
    }
}

fn level(kind: u8, value: u16) -> Level {
    const SURFACE: u8 = 1;
    const PRESSURE: u8 = 100;
    const SEA_LEVEL: u8 = 102;
    const HEIGHT: u8 = 105;
    const ATMOSPHERE: u8 = 200;
    match kind {
        SURFACE | ATMOSPHERE => Level::Single,
        SEA_LEVEL => Level::Sea,
        HEIGHT if value == 0 => Level::Single,
        HEIGHT => Level::Metres(value.into()),
        PRESSURE => Level::Hectopascals(value.into()),
        _ => Level::Other(kind, [Some(value.into()), None]),
    }
}

fn step(unit: u8, times: [u8; 2], time_range: u8) -> Decoded<Step> {
    const FORECAST: u8 = 0;
    const ANALYSIS: u8 = 1;
    const BETWEEN: u8 = 2;
    const AVERAGE: u8 = 3;
    const ACCUMULATION: u8 = 4;
    const LONG_FORECAST: u8 = 10;
    let unit = seconds_in_unit(unit)?;
    let [first, second] = times.map(|time| i64::from(time) * unit);
    let both_as_one = i64::from(u16::from_be_bytes(times)) * unit;
    match time_range {
        FORECAST | ANALYSIS => Step::new(first, first, None),
        LONG_FORECAST => Step::new(both_as_one, both_as_one, None),
        BETWEEN => Step::new(first, second, None),
        AVERAGE => Step::new(first, second, Some(Statistic::Mean)),
        ACCUMULATION => Step::new(first, second, Some(Statistic::Total)),
        _ => Err(Fault::unsupported(format!("a rare kind of period (time range indicator {time_range})"))),
    }
}

fn seconds_in_unit(unit: u8) -> Decoded<i64> {
    const QUARTER_HOUR: u8 = 13;
    const HALF_HOUR: u8 = 14;
    const SECOND: u8 = 254;
    match unit {
        QUARTER_HOUR => Ok(900),
        HALF_HOUR => Ok(1800),
        SECOND => Ok(1),
        _ => field::seconds_in_unit(unit),
    }
}

fn member(centre: u16, extension: &[u8]) -> Decoded<Member> {
    const NCEP_ENSEMBLE: u8 = 1;
    match (centre, extension) {
        (ECMWF, [definition, rest @ ..]) => ecmwf_member(*definition, Octets::new(rest)),
        (NCEP, [NCEP_ENSEMBLE, rest @ ..]) => ncep_member(Octets::new(rest)),
        _ => Ok(Member::Deterministic),
    }
}

fn ecmwf_member(definition: u8, mut octets: Octets) -> Decoded<Member> {
    const ANALYSIS: u8 = 2;
    const FORECAST: u8 = 9;
    const CONTROL: u8 = 10;
    const PERTURBED: u8 = 11;
    const MEAN: u8 = 17;
    const SPREAD: u8 = 18;
    const DEFINITIONS_WITH_SHORT_NUMBER: [u8; 5] = [1, 18, 26, 30, 36];
    const SEASONAL_DEFINITIONS: [u8; 2] = [15, 16];
    let _class = octets.u8()?;
    let kind = octets.u8()?;
    let _stream = octets.u16()?;
    let _experiment = octets.u32()?;
    match kind {
        MEAN => Ok(Member::Mean),
        SPREAD => Ok(Member::Spread),
        CONTROL => Ok(Member::Number(0)),
        FORECAST | PERTURBED if SEASONAL_DEFINITIONS.contains(&definition) => Ok(Member::Number(octets.u16()?)),
        ANALYSIS | FORECAST | PERTURBED if DEFINITIONS_WITH_SHORT_NUMBER.contains(&definition) => {
            let (number, ensemble_size) = (octets.u8()?, octets.u8()?);
            let is_member = kind == PERTURBED || number > 0 || ensemble_size > 0;
            Ok(if is_member { Member::Number(number.into()) } else { Member::Deterministic })
        }
        _ => {
            Err(Fault::unsupported(format!("a derived product (ECMWF's type {kind} in local definition {definition})")))
        }
    }
}

fn ncep_member(mut octets: Octets) -> Decoded<Member> {
    const CONTROL: u8 = 1;
    const NEGATIVE: u8 = 2;
    const POSITIVE: u8 = 3;
    const WHOLE_ENSEMBLE: u8 = 5;
    const HIGH_RESOLUTION: u16 = 1;
    /// For the whole ensemble, the plain field is its mean.
    const PLAIN_FIELD: u8 = 1;
    const STANDARD_DEVIATION: u8 = 11;
    let kind = octets.u8()?;
    let number = u16::from(octets.u8()?);
    let product = octets.u8()?;
    match (kind, product) {
        (CONTROL, PLAIN_FIELD) if number == HIGH_RESOLUTION => Ok(Member::Deterministic),
        (CONTROL, PLAIN_FIELD) => Ok(Member::Number(0)),
        // The two members of a pair share a number.
        (NEGATIVE, PLAIN_FIELD) if number > 0 => Ok(Member::Number(2 * number - 1)),
        (POSITIVE, PLAIN_FIELD) => Ok(Member::Number(2 * number)),
        (WHOLE_ENSEMBLE, PLAIN_FIELD) => Ok(Member::Mean),
        (WHOLE_ENSEMBLE, STANDARD_DEVIATION) => Ok(Member::Spread),
        _ => Err(Fault::unsupported("a cluster or another derived product")),
    }
}
