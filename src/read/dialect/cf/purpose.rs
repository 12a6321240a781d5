//! Decides the purpose of one NetCDF array or dimension: from the user's options, its standard name, its units, or else
//! its name.

use super::time_units::{has_origin, seconds_in};
use crate::data::Unit;
use crate::read::format::arrays::{Array, Kind};
use crate::read::layout::ColumnRole;
use crate::read::naming::Name;
use crate::read::naming::vocabulary::{
    BOOKKEEPING, FORECAST, HEIGHT, ISSUE, LABEL, LATITUDE, LONGITUDE, MEMBER_NAME, PERHAPS_LEAD, PERHAPS_STATION,
    PLACE, STATION, TIME, VALID, VARIABLE_NAME, YEAR,
};

/// The last word in the name of a variable that rates another.
const QUALITY_SUFFIXES: [&str; 7] = ["qual", "quality", "qc", "qf", "flag", "flags", "status"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    IssueTime,
    ValidTime,
    /// An issue time or a valid time. The file's other arrays decide which.
    Time,
    Lead,
    /// The year of a reforecast.
    Year,
    Station,
    Latitude,
    Longitude,
    Height,
    Member,
    Quantile,
    /// The thresholds of a probability forecast.
    Threshold,
    /// A dimension along which each index is a variable of its own.
    Level,
    /// A dimension along which each index holds a part of one series, as the final and the preliminary ERA5 do.
    Version,
    Values,
    /// The array is not read, for the given reason.
    Unused(&'static str),
}

impl Purpose {
    pub fn is_time(self) -> bool {
        matches!(self, Self::IssueTime | Self::ValidTime | Self::Time)
    }

    pub fn is_place(self) -> bool {
        matches!(self, Self::Station | Self::Latitude | Self::Longitude)
    }

    /// Whether each index along a dimension with this purpose gives a row of its own.
    pub fn makes_rows(self) -> bool {
        self.is_time() || self.is_place() || matches!(self, Self::Lead | Self::Year)
    }

    /// The purpose that follows from a role that the user set. `is_coordinate` is whether the array is a dimension or
    /// labels one.
    pub fn given(role: ColumnRole, is_coordinate: bool) -> Option<Self> {
        Some(match role {
            ColumnRole::Date => Self::ValidTime,
            ColumnRole::IssueDate => Self::IssueTime,
            ColumnRole::Lead => Self::Lead,
            ColumnRole::Year => Self::Year,
            ColumnRole::Station => Self::Station,
            ColumnRole::MemberName => Self::Member,
            ColumnRole::Member if is_coordinate => Self::Member,
            ColumnRole::VariableName => Self::Level,
            ColumnRole::Ignore => Self::Unused("as you set"),
            ColumnRole::Month | ColumnRole::Day | ColumnRole::Hour => return None,
            _ => Self::Values,
        })
    }

    pub fn of(array: &Array, is_coordinate: bool) -> Self {
        let name = Name::new(array.own_name());
        let may_be_key = is_coordinate || array.dimensions.len() <= 1 && !has_physical_unit(array);
        let known = by_standard_name(array).or_else(|| by_units(array, &name, is_coordinate));
        match known.or_else(|| by_name(array, &name, is_coordinate, may_be_key)) {
            Some(purpose) => purpose,
            None if is_coordinate => Self::Unused("another coordinate"),
            None if array.kind == Kind::Text => Self::Unused("text"),
            None => Self::Values,
        }
    }

    /// The purpose that a dimension's name alone suggests.
    pub fn of_dimension(name: &Name) -> Option<Self> {
        if names_station(name) {
            Some(Self::Station)
        } else if name.text == "expver" {
            Some(Self::Version)
        } else if name.has_word("quantile") || name.has_word("percentile") || name.has_word("quantiles") {
            Some(Self::Quantile)
        } else if name.has_word("threshold") {
            Some(Self::Threshold)
        } else if names_member(name) {
            Some(Self::Member)
        } else {
            let is_vertical =
                ["lev", "plev", "pressure", "depth", "isobaric", "layer"].iter().any(|w| name.has_word(w));
            let is_level = is_vertical || name.has(PLACE) && name.words.concat().len() > 1;
            (is_level || name.is(VARIABLE_NAME)).then_some(Self::Level)
        }
    }
}

fn has_physical_unit(array: &Array) -> bool {
    array.units().is_some_and(|units| units != "1" && seconds_in(units).is_none())
}

fn by_standard_name(array: &Array) -> Option<Purpose> {
    if array.attributes.text("cf_role") == Some("timeseries_id") {
        return Some(Purpose::Station);
    }
    Some(match array.standard_name()? {
        "forecast_reference_time" => Purpose::IssueTime,
        "forecast_period" => Purpose::Lead,
        "realization" => Purpose::Member,
        "latitude" => Purpose::Latitude,
        "longitude" => Purpose::Longitude,
        // The coordinates of a grid with a rotated pole are not positions on the globe.
        "grid_latitude" | "grid_longitude" => Purpose::Unused("another coordinate"),
        "altitude" | "surface_altitude" | "height_above_mean_sea_level" => Purpose::Height,
        "height" => Purpose::Level,
        "platform_name" | "platform_id" => Purpose::Station,
        _ => return None,
    })
}

fn by_units(array: &Array, name: &Name, is_coordinate: bool) -> Option<Purpose> {
    let units = array.units()?;
    if has_origin(units) {
        let purpose = time_by_name(name);
        return Some(if purpose == Purpose::Time && is_described_as_issue(array) {
            Purpose::IssueTime
        } else {
            purpose
        });
    }
    match units.to_lowercase().replace("degrees", "degree").replace('_', "").as_str() {
        "degreenorth" | "degreen" => Some(Purpose::Latitude),
        "degreeeast" | "degreee" => Some(Purpose::Longitude),
        // Unix time is often given in plain seconds, which must not pass for a lead time.
        _ if name.is_of_time() && !name.is_of_lead() && seconds_in(units) == Some(1.0) => None,
        _ => (is_coordinate && seconds_in(units).is_some()).then_some(Purpose::Lead),
    }
}

fn time_by_name(name: &Name) -> Purpose {
    match (name.has(VALID), name.has(ISSUE)) {
        _ if name.has(BOOKKEEPING) => Purpose::Unused("another date"),
        (true, _) => Purpose::ValidTime,
        (false, true) => Purpose::IssueTime,
        (false, false) => Purpose::Time,
    }
}

/// Whether a time's long name is no more than a name for the issue time, such as grib_to_netcdf's "Base_date".
fn is_described_as_issue(array: &Array) -> bool {
    let Some(name) = array.attributes.text("long_name").map(Name::new) else { return false };
    // A start may also be that of the period which a value holds for.
    let names_issue = name.has(ISSUE) && name.is_of_time() && !name.has_word("start");
    let is_plain = name.words.iter().all(|word| [ISSUE, TIME, FORECAST].iter().any(|words| words.contains(word)));
    names_issue && is_plain && array.standard_name().is_none()
}

/// Whether an array holds codes for the quality of another, by CF's attributes for flags, its units, or its name.
pub(super) fn holds_quality_codes(array: &Array, all: &[Array]) -> bool {
    let has_flags = array.attributes.text("flag_meanings").is_some() && !has_physical_unit(array);
    let is_standard = array.standard_name().is_some_and(|name| name.ends_with("status_flag") || name == "quality_flag");
    let is_in_codes = array.units().is_some_and(|units| units.to_lowercase().contains("quality"));
    let rates_another = array.name.rsplit_once('_').is_some_and(|(rated, suffix)| {
        QUALITY_SUFFIXES.contains(&&*suffix.to_lowercase()) && all.iter().any(|other| other.name == rated)
    });
    has_flags
        || is_standard
        || is_in_codes
        || rates_another && array.units().and_then(Unit::parse).is_none_or(|unit| !unit.tells_variable())
}

fn by_name(array: &Array, name: &Name, is_coordinate: bool, may_be_key: bool) -> Option<Purpose> {
    let is_flat = array.dimensions.len() <= 2 && array.kind != Kind::Text;
    let is_label = is_coordinate || matches!(array.kind, Kind::Text | Kind::Integer(..));
    let is_of_ground = !array.dimensions.is_empty() && array.dimensions.len() < 2 || !name.has_word("height");
    let is_measured = ["geopotential", "wave", "cloud", "snow", "layer"].iter().any(|word| name.has_word(word));
    if is_flat && name.has(LATITUDE) {
        Some(Purpose::Latitude)
    } else if is_flat && name.has(LONGITUDE) {
        Some(Purpose::Longitude)
    } else if is_flat && (name.has(HEIGHT) || name.has_word("orography")) && is_of_ground && !is_measured {
        Some(Purpose::Height)
    } else if !may_be_key {
        None
    } else if name.is_of_lead() || name.is(PERHAPS_LEAD) {
        Some(Purpose::Lead)
    } else if name.is(YEAR) {
        Some(Purpose::Year)
    } else if name.is_of_time() || name.is(ISSUE) && !names_member(name) {
        Some(time_by_name(name))
    } else {
        Purpose::of_dimension(name).filter(|&purpose| is_label || purpose == Purpose::Station && name.has(STATION))
    }
}

fn names_station(name: &Name) -> bool {
    let is_plain = |word: &String| {
        STATION.contains(word) || PERHAPS_STATION.contains(word) || ["index", "number", "no", "spot"].contains(&&**word)
    };
    let is_named = name.has(STATION) || name.has_word("spot") || name.has_word("points") || name.is(PERHAPS_STATION);
    is_named && (name.words.len() == 1 || name.words.iter().all(is_plain) || name.words.ends_with(&["id".into()]))
}

fn names_member(name: &Name) -> bool {
    name.has(MEMBER_NAME) && name.words.iter().all(|word| MEMBER_NAME.contains(word) || LABEL.contains(word))
}
