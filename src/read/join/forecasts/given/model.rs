//! The values that the files give for one model, before it is known which form they make.

use crate::data::Unit;
use crate::read::join::keyed::Origin;
use crate::read::naming::Property;
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::quoted;
use std::collections::{BTreeMap, BTreeSet};

/// The name of a forecast that nothing in the files names.
pub(super) const UNNAMED: &str = "forecast";

pub(super) struct ModelValues {
    pub name: String,
    /// The families that its rows or headings name, in lower case.
    pub families: BTreeSet<String>,
    /// One value for each case, or NaN.
    pub columns: Vec<(Property, Vec<f64>)>,
    /// Each draw with its case.
    pub samples: Vec<(u32, f64)>,
    /// The first row of each case. It is the default where the model has none.
    pub origins: Vec<Origin>,
    /// For each case whose rows disagree, one that contradicts the first.
    pub conflicts: BTreeMap<usize, Origin>,
    /// The unit of its values and thresholds, and that of its widths.
    units: [Option<&'static Unit>; 2],
}

impl ModelValues {
    pub fn new(name: String, cases: usize) -> Self {
        let (families, columns, samples, conflicts, units) = Default::default();
        Self { name, families, columns, samples, origins: vec![Origin::default(); cases], conflicts, units }
    }

    pub fn column(&self, property: Property) -> Option<&[f64]> {
        self.columns.iter().find(|(own, _)| *own == property).map(|(_, values)| &values[..])
    }

    /// The cases for which it has a row.
    pub fn cases(&self) -> impl Iterator<Item = usize> {
        (0..self.origins.len()).filter(|&case| self.origins[case] != Origin::default())
    }

    pub fn state_family(&mut self, family: &str) {
        if !family.is_empty() && !self.families.iter().any(|known| known.eq_ignore_ascii_case(family)) {
            self.families.insert(family.to_ascii_lowercase());
        }
    }

    pub fn state_unit(&mut self, property: Property, unit: &'static Unit) -> ReadResult {
        let known = *self.units[usize::from(property.is_width())].get_or_insert(unit);
        if std::ptr::eq(known, unit) { Ok(()) } else { Err(self.mixed_units(known, unit)) }
    }

    /// The unit that its columns state. A spread in kelvin suits a mean in °C.
    pub fn unit(&self) -> ReadResult<Option<&'static Unit>> {
        match self.units {
            [Some(own), Some(width)] if own.variable != width.variable || width.factor_to(own) != 1.0 => {
                Err(self.mixed_units(own, width))
            }
            // Kelvin is the usual unit of a spread whatever the temperature's, and so says nothing of it.
            [own, width] => Ok(own.or(width.filter(|unit| unit.label != "K"))),
        }
    }

    fn mixed_units(&self, first: &Unit, second: &Unit) -> Refusal {
        let (name, first, second) = (quoted(&self.name), first.label, second.label);
        Refusal::new(format!(
            "The forecast {name} is given partly in {first} and partly in {second}. Give it in one unit."
        ))
    }
}
