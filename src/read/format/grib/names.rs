//! Names a field's variable after its parameter, level and statistic. The usual variables have cfgrib's names.

use super::field::{Level, Product};
use super::parameters::{
    DEW_POINT, EASTWARD_WIND, GUST, NORTHWARD_WIND, PRESSURE, Parameter, Quantity, RELATIVE_HUMIDITY,
    SEA_LEVEL_PRESSURE, TEMPERATURE, WIND_SPEED,
};
use crate::data::Statistic::{self, Highest, Lowest, Mean, Total};

/// The names that include a level and a statistic.
const NAMES_AT_LEVELS: &[(Quantity, Level, Option<Statistic>, &str)] = &[
    (PRESSURE, Level::Single, None, "sp"),
    (PRESSURE, Level::Sea, None, "msl"),
    (SEA_LEVEL_PRESSURE, Level::Sea, None, "msl"),
    (TEMPERATURE, Level::Metres(2.0), None, "t2m"),
    (TEMPERATURE, Level::Metres(2.0), Some(Highest), "mx2t"),
    (TEMPERATURE, Level::Metres(2.0), Some(Lowest), "mn2t"),
    (DEW_POINT, Level::Metres(2.0), None, "d2m"),
    (RELATIVE_HUMIDITY, Level::Metres(2.0), None, "r2"),
    (WIND_SPEED, Level::Metres(10.0), None, "si10"),
    (WIND_SPEED, Level::Metres(100.0), None, "si100"),
    (EASTWARD_WIND, Level::Metres(10.0), None, "u10"),
    (EASTWARD_WIND, Level::Metres(100.0), None, "u100"),
    (NORTHWARD_WIND, Level::Metres(10.0), None, "v10"),
    (NORTHWARD_WIND, Level::Metres(100.0), None, "v100"),
    (GUST, Level::Metres(10.0), Some(Highest), "fg10"),
];

impl Product {
    /// The name by which the variable is picked. It tells the level and the statistic, as in `t_850hPa` or `tcc_mean`.
    pub fn name(&self) -> String {
        let stem = match self.parameter {
            Parameter::Known(quantity) => quantity.name.to_owned(),
            Parameter::OfEdition1 { table, number } => format!("param{table}_{number}"),
            Parameter::OfEdition2 { discipline, category, number } => format!("param{discipline}_{category}_{number}"),
        };
        let is_own = |&&(quantity, level, statistic, _): &&(Quantity, Level, Option<Statistic>, &str)| {
            quantity.name == stem && self.level == level && self.step.statistic == statistic
        };
        match NAMES_AT_LEVELS.iter().find(is_own) {
            Some(&(.., name)) => name.to_owned(),
            None => format!("{stem}{}{}", self.level_suffix(), self.statistic_suffix()),
        }
    }

    fn level_suffix(&self) -> String {
        match self.level {
            Level::Single => String::new(),
            Level::Sea => "_msl".into(),
            Level::Metres(metres) => format!("_{metres}m"),
            Level::Hectopascals(pressure) => format!("_{pressure}hPa"),
            Level::Other(kind, surfaces) => {
                let values: String = surfaces.iter().flatten().map(|value| format!("_{value}")).collect();
                format!("_level{kind}{values}")
            }
        }
    }

    fn statistic_suffix(&self) -> &'static str {
        let is_amount = self.parameter.quantity().is_some_and(|quantity| quantity.statistic == Some(Total));
        match self.step.statistic {
            None => "",
            Some(Total) if is_amount => "",
            Some(Total) => "_sum",
            Some(Mean) => "_mean",
            Some(Highest) => "_max",
            Some(Lowest) => "_min",
        }
    }

    /// The variable in words, with its level and statistic.
    pub fn description(&self) -> Option<String> {
        let statistic = match self.step.statistic {
            Some(Highest) => "maximum ",
            Some(Lowest) => "minimum ",
            Some(Mean) => "mean ",
            Some(Total) | None => "",
        };
        let level = match self.level {
            Level::Single => String::new(),
            Level::Metres(metres) => format!(" at {metres} m"),
            Level::Hectopascals(pressure) => format!(" at {pressure} hPa"),
            Level::Sea | Level::Other(..) => return None,
        };
        Some(format!("{statistic}{}{level}", self.parameter.quantity()?.description))
    }

    pub fn unit(&self) -> Option<&'static str> {
        self.parameter.quantity().map(|quantity| quantity.unit)
    }
}
