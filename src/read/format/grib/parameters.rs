//! The code tables of the parameters that stations measure, or that often serve as predictors.

use crate::data::Statistic::{self, Highest, Lowest, Total};

pub(super) const ECMWF: u16 = 98;
pub(super) const NCEP: u16 = 7;
/// Edition 1's tables below this version are the WMO's, and so are their parameters below this number.
const FIRST_LOCAL_CODE: u8 = 128;
const ECMWF_MAIN_TABLE: u8 = 128;
const ECMWF_SECOND_TABLE: u8 = 228;
/// Edition 2's discipline of the weather.
const METEOROLOGY: u8 = 0;
/// In this discipline of edition 2, ECMWF repeats its tables of edition 1.
const ECMWF_TABLES: u8 = 192;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Parameter {
    Known(Quantity),
    OfEdition1 { table: u8, number: u8 },
    OfEdition2 { discipline: u8, category: u8, number: u8 },
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Quantity {
    pub name: &'static str,
    pub description: &'static str,
    pub unit: &'static str,
    /// The height in metres, if it is part of the parameter and the message's own level says only "surface".
    pub height: Option<f64>,
    /// The statistic, if it is part of the parameter.
    pub statistic: Option<Statistic>,
    /// The length of that statistic's period in hours, if it is part of the parameter too.
    pub hours: Option<u8>,
}

const fn quantity(name: &'static str, description: &'static str, unit: &'static str) -> Quantity {
    Quantity { name, description, unit, height: None, statistic: None, hours: None }
}

impl Quantity {
    const fn at(self, metres: f64) -> Self {
        Self { height: Some(metres), ..self }
    }

    const fn with(self, statistic: Statistic) -> Self {
        Self { statistic: Some(statistic), ..self }
    }

    const fn over(self, hours: u8) -> Self {
        Self { hours: Some(hours), ..self }
    }

    const fn measured_in(self, unit: &'static str) -> Self {
        Self { unit, ..self }
    }
}

pub(super) const TEMPERATURE: Quantity = quantity("t", "temperature", "K");
pub(super) const DEW_POINT: Quantity = quantity("dpt", "dew point", "K");
const SPECIFIC_HUMIDITY: Quantity = quantity("q", "specific humidity", "kg kg-1");
pub(super) const RELATIVE_HUMIDITY: Quantity = quantity("r", "relative humidity", "%");
const PRECIPITATION_RATE: Quantity = quantity("prate", "precipitation rate", "kg m-2 s-1");
const PRECIPITATION: Quantity = quantity("tp", "total precipitation", "kg m-2").with(Total);
const LARGE_SCALE_RATE: Quantity = quantity("lsprate", "large-scale precipitation rate", "kg m-2 s-1");
const LARGE_SCALE: Quantity = quantity("lsp", "large-scale precipitation", "kg m-2").with(Total);
const CONVECTIVE: Quantity = quantity("cp", "convective precipitation", "kg m-2").with(Total);
pub(super) const WIND_SPEED: Quantity = quantity("ws", "wind speed", "m s-1");
pub(super) const EASTWARD_WIND: Quantity = quantity("u", "u component of wind", "m s-1");
pub(super) const NORTHWARD_WIND: Quantity = quantity("v", "v component of wind", "m s-1");
pub(super) const GUST: Quantity = quantity("gust", "wind gust", "m s-1");
pub(super) const PRESSURE: Quantity = quantity("pres", "pressure", "Pa");
pub(super) const SEA_LEVEL_PRESSURE: Quantity = quantity("msl", "mean sea level pressure", "Pa");
const GEOPOTENTIAL: Quantity = quantity("z", "geopotential", "m2 s-2");
const GEOPOTENTIAL_HEIGHT: Quantity = quantity("gh", "geopotential height", "gpm");
const SHORTWAVE_FLUX: Quantity = quantity("dswrf", "downward shortwave radiation", "W m-2");
const SHORTWAVE_ENERGY: Quantity = quantity("ssrd", "downward shortwave radiation", "J m-2").with(Total);
const CLOUD_COVER: Quantity = quantity("tcc", "total cloud cover", "%");
const CLOUD_FRACTION: Quantity = CLOUD_COVER.measured_in("(0 - 1)");
const CAPE: Quantity = quantity("cape", "convective available potential energy", "J kg-1");

/// The WMO's table 2 of edition 1.
const WMO_EDITION_1: &[(u8, Quantity)] = &[
    (1, PRESSURE),
    (2, SEA_LEVEL_PRESSURE),
    (6, GEOPOTENTIAL),
    (7, GEOPOTENTIAL_HEIGHT),
    (11, TEMPERATURE),
    (15, TEMPERATURE.with(Highest)),
    (16, TEMPERATURE.with(Lowest)),
    (17, DEW_POINT),
    (32, WIND_SPEED),
    (33, EASTWARD_WIND),
    (34, NORTHWARD_WIND),
    (51, SPECIFIC_HUMIDITY),
    (52, RELATIVE_HUMIDITY),
    (59, PRECIPITATION_RATE),
    (61, PRECIPITATION),
    (62, LARGE_SCALE),
    (63, CONVECTIVE),
    (71, CLOUD_COVER),
];

const ECMWF_MAIN: &[(u8, Quantity)] = &[
    (10, WIND_SPEED),
    (49, GUST.at(10.0).with(Highest)),
    (59, CAPE),
    (121, TEMPERATURE.at(2.0).with(Highest).over(6)),
    (122, TEMPERATURE.at(2.0).with(Lowest).over(6)),
    (123, GUST.at(10.0).with(Highest).over(6)),
    (129, GEOPOTENTIAL),
    (130, TEMPERATURE),
    (131, EASTWARD_WIND),
    (132, NORTHWARD_WIND),
    (133, SPECIFIC_HUMIDITY),
    (134, PRESSURE),
    (142, LARGE_SCALE.measured_in("m")),
    (143, CONVECTIVE.measured_in("m")),
    (151, SEA_LEVEL_PRESSURE),
    (156, GEOPOTENTIAL_HEIGHT),
    (157, RELATIVE_HUMIDITY),
    (164, CLOUD_FRACTION),
    (165, EASTWARD_WIND.at(10.0)),
    (166, NORTHWARD_WIND.at(10.0)),
    (167, TEMPERATURE.at(2.0)),
    (168, DEW_POINT.at(2.0)),
    (169, SHORTWAVE_ENERGY),
    (201, TEMPERATURE.at(2.0).with(Highest)),
    (202, TEMPERATURE.at(2.0).with(Lowest)),
    (207, WIND_SPEED.at(10.0)),
    (228, PRECIPITATION.measured_in("m")),
];

const ECMWF_SECOND: &[(u8, Quantity)] = &[
    (26, TEMPERATURE.at(2.0).with(Highest).over(3)),
    (27, TEMPERATURE.at(2.0).with(Lowest).over(3)),
    (28, GUST.at(10.0).with(Highest).over(3)),
    (29, GUST.at(10.0)),
    (164, CLOUD_COVER),
    (228, PRECIPITATION),
    (246, EASTWARD_WIND.at(100.0)),
    (247, NORTHWARD_WIND.at(100.0)),
    (249, WIND_SPEED.at(100.0)),
];

/// The WMO's table 4.2 of edition 2, by category and number.
const WMO_EDITION_2: &[((u8, u8), Quantity)] = &[
    ((0, 0), TEMPERATURE),
    ((0, 4), TEMPERATURE.with(Highest)),
    ((0, 5), TEMPERATURE.with(Lowest)),
    ((0, 6), DEW_POINT),
    ((1, 0), SPECIFIC_HUMIDITY),
    ((1, 1), RELATIVE_HUMIDITY),
    ((1, 7), PRECIPITATION_RATE),
    ((1, 8), PRECIPITATION),
    ((1, 9), LARGE_SCALE),
    ((1, 10), CONVECTIVE),
    ((1, 52), PRECIPITATION_RATE),
    ((1, 54), LARGE_SCALE_RATE),
    ((2, 1), WIND_SPEED),
    ((2, 2), EASTWARD_WIND),
    ((2, 3), NORTHWARD_WIND),
    ((2, 22), GUST),
    ((3, 0), PRESSURE),
    ((3, 1), SEA_LEVEL_PRESSURE),
    ((3, 4), GEOPOTENTIAL),
    ((3, 5), GEOPOTENTIAL_HEIGHT),
    ((4, 7), SHORTWAVE_FLUX),
    ((6, 1), CLOUD_COVER),
    ((7, 6), CAPE),
];

const ECMWF_EDITION_2: &[((u8, u8), Quantity)] = &[
    ((1, 193), PRECIPITATION.measured_in("m")),
    ((1, 195), CONVECTIVE.measured_in("m")),
    ((1, 196), LARGE_SCALE.measured_in("m")),
    ((6, 192), CLOUD_FRACTION),
];

const NCEP_EDITION_2: &[((u8, u8), Quantity)] = &[((4, 192), SHORTWAVE_FLUX)];

/// Each rate with the amount that its total over a period is.
pub(super) const TOTALS_OF_RATES: [(Quantity, Quantity); 3] =
    [(PRECIPITATION_RATE, PRECIPITATION), (LARGE_SCALE_RATE, LARGE_SCALE), (SHORTWAVE_FLUX, SHORTWAVE_ENERGY)];

fn find<K: PartialEq>(table: &[(K, Quantity)], key: K) -> Option<Parameter> {
    table.iter().find(|(own, _)| *own == key).map(|&(_, quantity)| Parameter::Known(quantity))
}

impl Parameter {
    pub(super) fn of_edition_1(centre: u16, table: u8, number: u8) -> Self {
        let known = match (centre, table) {
            (_, ..FIRST_LOCAL_CODE) => find(WMO_EDITION_1, number),
            (ECMWF, ECMWF_MAIN_TABLE) => find(ECMWF_MAIN, number),
            (ECMWF, ECMWF_SECOND_TABLE) => find(ECMWF_SECOND, number),
            _ => None,
        };
        known.unwrap_or(Self::OfEdition1 { table, number })
    }

    pub(super) fn of_edition_2(centre: u16, discipline: u8, category: u8, number: u8) -> Self {
        let key = (category, number);
        let known = match (centre, discipline) {
            (ECMWF, ECMWF_TABLES) if category >= FIRST_LOCAL_CODE => Some(Self::of_edition_1(centre, category, number)),
            (ECMWF, METEOROLOGY) => find(WMO_EDITION_2, key).or(find(ECMWF_EDITION_2, key)),
            (NCEP, METEOROLOGY) => find(WMO_EDITION_2, key).or(find(NCEP_EDITION_2, key)),
            (_, METEOROLOGY) => find(WMO_EDITION_2, key),
            _ => None,
        };
        known.unwrap_or(Self::OfEdition2 { discipline, category, number })
    }

    pub(super) fn quantity(self) -> Option<Quantity> {
        if let Self::Known(quantity) = self { Some(quantity) } else { None }
    }
}
