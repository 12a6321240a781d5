//! What every figure of a backtest needs to know: its variable, its unit, and which series are switched off.

use crate::data::Variable;
use crate::figures::chart::Key;
use crate::figures::view::{self, types::Overview};
use crate::figures::{Pen, format};
use crate::study::Backtest;
use crate::study::results::words::raw_name;

/// The headings of the five quantiles that tables show.
pub(super) const QUANTILES: [&str; 5] = ["5%", "25%", "Median", "75%", "95%"];

pub(super) struct Context<'a> {
    pub overview: Overview,
    /// The ids of the series that are switched off.
    pub hidden: &'a [String],
    /// What `raw` is called within a sentence.
    pub raw: &'static str,
}

impl<'a> Context<'a> {
    pub fn new(backtest: &Backtest, hidden: &'a [String]) -> Self {
        Self { overview: view::overview(backtest), hidden, raw: raw_name(backtest) }
    }

    pub fn shows(&self, id: &str) -> bool {
        !self.hidden.iter().any(|hidden| hidden == id)
    }

    pub fn pen(&self, id: &str) -> Pen {
        Pen::of_row(id, self.overview.methods.iter().find(|method| method.id == id).and_then(|method| method.hue))
    }

    pub fn key(&self, id: &str) -> Key {
        Key::method(id, self.pen(id))
    }

    /// The legend's keys for all the items, and the items whose methods are switched on.
    pub fn select<'b, T>(&self, items: &'b [T], id: fn(&T) -> &str) -> (Vec<Key>, Vec<&'b T>) {
        let keys = items.iter().map(|item| self.key(id(item))).collect();
        let shown = items.iter().filter(|item| self.shows(id(item))).collect();
        (keys, shown)
    }

    /// A label with the unit, as in "CRPS (m/s)".
    pub fn in_unit(&self, label: &str) -> String {
        self.overview.unit.as_ref().map_or(label.into(), |unit| format!("{label} ({unit})"))
    }

    /// A value with the unit, as in "10 m/s".
    pub fn amount(&self, value: f64) -> String {
        format!("{} {}", format::short(value), self.overview.unit.as_deref().unwrap_or_default()).trim().into()
    }

    /// The event that the threshold defines, in words.
    pub fn event(&self) -> String {
        format!("values above {}", self.amount(self.overview.threshold))
    }

    /// Two decimals suit the usual units. The threshold tells the scale of others, such as metres of rain.
    pub fn decimals(&self) -> usize {
        let scale = self.overview.threshold.abs();
        if scale > 0.0 { (1.0 - scale.log10().floor()).clamp(2.0, 9.0) as usize } else { 2 }
    }

    /// A value of the weather variable, as tables write it.
    pub fn value(&self, value: f64) -> String {
        format::fixed(value, self.decimals())
    }

    /// The label of an axis of the weather variable.
    pub fn quantity(&self) -> String {
        self.in_unit(match self.overview.variable {
            Variable::Wind => "Wind speed",
            Variable::Precipitation => "Precipitation",
            Variable::Temperature => "Temperature",
            Variable::Humidity => "Humidity",
            Variable::Cloud => "Cloud cover",
            Variable::Radiation => "Radiation",
            Variable::Flow => "River flow",
            Variable::Other => "Value",
        })
    }
}
