//! The columns that a distribution's coefficients multiply.

use super::guard::guarded;
use crate::data::Shared;
use crate::distribution::link::Spread;
use crate::distribution::{Family, Parametric};
use crate::methods::features::{Effect, Predictors};
use crate::methods::training::Regression;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Intercept,
    /// The slope of a group with this many members.
    Slope(f64),
    DryShare,
    Adaptive(Effect),
    SpreadBase,
    SpreadSlope,
    Constant,
}

impl Role {
    /// The linked quantity that it adds to: the centre, the spread or the constant.
    pub fn channel(self) -> usize {
        match self {
            Self::SpreadBase | Self::SpreadSlope | Self::Adaptive(Effect::Spread) => 1,
            Self::Constant => 2,
            _ => 0,
        }
    }
}

pub(super) struct Column {
    pub name: String,
    pub role: Role,
    pub values: Shared,
}

pub(crate) struct Design {
    pub(super) columns: Vec<Column>,
}

/// The distribution for a case's linked quantities.
fn distribution_of(model: &Regression, linked: [f64; 3]) -> Parametric {
    model.family.distribution(guarded(model.family, linked, model.centre_floor), model.bounds)
}

impl Design {
    pub fn new(family: Family, predictors: &Predictors) -> Self {
        let (link, ones) = (family.link(), Shared::from(vec![1.0; predictors.mean.len()]));
        let mut columns = Vec::new();
        let mut add = |name: &str, role, values: &Shared| {
            columns.push(Column { name: name.into(), role, values: values.clone() })
        };
        add("a0", Role::Intercept, &ones);
        predictors
            .groups
            .iter()
            .for_each(|group| add(&format!("a_{}", group.name), Role::Slope(group.size), &group.sums));
        if link.largest_nu.is_some() {
            add("nu", Role::DryShare, &predictors.dry_share);
        }
        add("b0", Role::SpreadBase, &ones);
        let statistic = match link.spread {
            Spread::Variance => &predictors.variance,
            Spread::Mean => &predictors.mean,
            Spread::MeanDifference => &predictors.mean_difference,
        };
        add("b1", Role::SpreadSlope, statistic);
        if let Some(constant) = link.constant {
            add(constant.name, Role::Constant, &ones);
        }
        for column in &predictors.adaptive {
            let takes_root = column.effect == Effect::Spread && link.spread == Spread::MeanDifference;
            let values = if takes_root {
                column.values.iter().map(|value| value.sqrt()).collect()
            } else {
                column.values.clone()
            };
            add(column.effect.name(), Role::Adaptive(column.effect), &values);
        }
        Self { columns }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    /// Gives the same as [`Self::distribution`], and is quicker for many rows.
    pub fn distributions(&self, model: &Regression, rows: &[usize]) -> Vec<Parametric> {
        let mut linked = vec![[0.0; 3]; rows.len()];
        for (column, coefficient) in self.columns.iter().zip(&model.coefficients) {
            let (values, channel) = (&column.values[..], column.role.channel());
            linked.iter_mut().zip(rows).for_each(|(own, &row)| own[channel] += coefficient * values[row]);
        }
        linked.into_iter().map(|own| distribution_of(model, own)).collect()
    }

    pub fn distribution(&self, model: &Regression, row: usize) -> Parametric {
        let mut linked = [0.0; 3];
        for (column, coefficient) in self.columns.iter().zip(&model.coefficients) {
            linked[column.role.channel()] += coefficient * column.values[row];
        }
        distribution_of(model, linked)
    }
}
