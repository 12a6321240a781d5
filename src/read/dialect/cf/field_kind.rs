//! Decides what kind of fields a table from NetCDF holds (an ensemble, measurements, or unknown), and so what each of
//! its columns is declared to be.

use super::fields::{Field, Usage};
use crate::read::format::Content;
use crate::read::layout::ColumnRole;
use crate::read::naming::vocabulary::{CONTROL, FORECAST, MODEL, SPREAD};
use crate::read::naming::{Name, split_number};

/// Fewer fields than this are no sign of an ensemble, since names such as u10 and v10 end in numbers too.
const FEWEST_FIELDS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FieldKind {
    Ensemble,
    /// The fields are like the columns of any text table, so later steps must guess their roles.
    Unknown,
    Measurements,
}

impl FieldKind {
    /// Classifies the fields of one table. `names_members` is whether a key says which member each row is for.
    pub fn of(fields: &[Field], names_members: bool, file_has_ensemble: bool) -> Self {
        let has_members = fields.iter().any(|field| field.usage == Usage::Other && is_further_member(field));
        if fields.iter().any(Field::is_ensemble) {
            Self::Ensemble
        } else if has_members || names_members || !file_has_ensemble && stand_side_by_side(fields) {
            Self::Unknown
        } else {
            Self::Measurements
        }
    }

    pub fn content(self, field: &Field) -> Content {
        match self {
            _ if field.is_ensemble() => Content::Member { variable: field.label.clone(), member: String::new() },
            Self::Ensemble if field.usage == Usage::Observed => Content::Observation,
            Self::Ensemble if !is_further_member(field) => Content::Spare,
            Self::Ensemble | Self::Unknown => Content::Unstated,
            Self::Measurements => Content::Measurement,
        }
    }
}

/// Whether a field without a member dimension belongs with the forecasts: it is named as a control, or the user gave it
/// a role such as member, predictor or mean.
pub(super) fn is_further_member(field: &Field) -> bool {
    field.given.is_some_and(|role| role != ColumnRole::Observation) || Name::new(&field.name).has(CONTROL)
}

/// Whether variables without a dimension of members could be members all the same, as the columns of a table are.
fn stand_side_by_side(fields: &[Field]) -> bool {
    let says_forecast = |field: &Field| {
        let is_named = [FORECAST, CONTROL, MODEL, SPREAD].into_iter().any(|words| Name::new(&field.name).has(words));
        field.usage == Usage::Quantiles || field.usage == Usage::Other && (is_named || is_further_member(field))
    };
    let numbered = fields.iter().filter(|field| split_number(&field.name).is_some()).count();
    let observed = fields.iter().filter(|field| field.usage == Usage::Observed && field.given.is_none()).count();
    fields.iter().any(says_forecast) || numbered >= FEWEST_FIELDS || observed == 1 && fields.len() >= FEWEST_FIELDS
}
