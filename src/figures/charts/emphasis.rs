//! Which of many methods stand out in a chart.

use crate::figures::chart::Style;
use crate::math::CompactSort;
use crate::study::Backtest;
use crate::study::results::verdict;

/// The raw ensemble, the best method and the chosen one are drawn strongly, and the rest faintly.
pub(super) struct Emphasis<'a> {
    pub chosen: &'a str,
    pub best: String,
}

impl<'a> Emphasis<'a> {
    pub fn new(backtest: &Backtest, chosen: &'a str) -> Self {
        Self { chosen, best: verdict::best(backtest).map(|method| backtest.id(method)).unwrap_or_default() }
    }

    pub fn is_strong(&self, id: &str) -> bool {
        id == "raw" || id == self.chosen || id == self.best
    }

    pub fn line(&self, id: &str) -> Style {
        match id {
            _ if id == self.chosen => Style::Bold,
            _ if self.is_strong(id) => Style::Line,
            _ => Style::Faint(0.4),
        }
    }

    /// Orders the items so that the strong ones are drawn last, and lie on top.
    pub fn layered<'b, T>(&self, items: &[&'b T], id: fn(&T) -> &str) -> Vec<&'b T> {
        let mut items = items.to_vec();
        items.compact_sort_by_key(|item| self.is_strong(id(item)));
        items
    }
}
