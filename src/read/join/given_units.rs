//! Parses the units that the user gave for forecasts and observations.

use crate::data::Unit;
use crate::read::options::ReadOptions;
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::{listed, quoted};

#[derive(Clone, Copy)]
pub(crate) struct GivenUnits {
    pub forecasts: Option<&'static Unit>,
    pub observations: Option<&'static Unit>,
}

impl GivenUnits {
    pub fn parse(options: &ReadOptions) -> ReadResult<Self> {
        let parse = |flag: &str, text: &Option<String>| {
            let all = listed(Unit::all().map(|unit| unit.label));
            let unknown = |text: &str| Refusal::new(format!("{flag}: {} is not one of {all}.", quoted(text)));
            text.as_deref().map(|text| Unit::named(text).ok_or_else(|| unknown(text))).transpose()
        };
        Ok(Self {
            forecasts: parse("--forecast-unit", &options.forecast_unit)?,
            observations: parse("--observation-unit", &options.observation_unit)?,
        })
    }
}
