//! What every figure of a backtest needs to know: its variable, its unit, and which series are switched off.

use super::quantity::Quantity;
use crate::figures::Pen;
use crate::figures::chart::Key;
use crate::figures::view::{self, types::Overview};
use crate::study::Backtest;
use crate::study::results::words::raw_name;

/// The headings of the five quantiles that tables show.
pub(super) const QUANTILES: [&str; 5] = ["5%", "25%", "Median", "75%", "95%"];

pub(super) struct Context<'a> {
    pub overview: Overview,
    pub quantity: Quantity,
    /// The ids of the series that are switched off.
    pub hidden: &'a [String],
    /// What `raw` is called within a sentence.
    pub raw: &'static str,
}

impl<'a> Context<'a> {
    pub fn new(backtest: &Backtest, hidden: &'a [String]) -> Self {
        let overview = view::overview(backtest);
        let Overview { variable, bounds, threshold, .. } = overview;
        Self {
            quantity: Quantity { variable, unit: overview.unit.clone(), bounds, threshold },
            overview,
            hidden,
            raw: raw_name(backtest),
        }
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
}

/// The note on forecasts that knew no observation of their station.
pub(super) fn unobserved_site(when: &str) -> String {
    format!(
        "Unobserved site: no observation from here was known when {when}. Only Auto, Seasonal and Forest allow for that."
    )
}
