//! A chart with all that the page shows around it.

use super::chart::{Chart, Grid, Key, Panel, Scale};
use super::draw;
use super::pen::Theme;
use serde::{Serialize, Serializer};

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Figure {
    /// Stays the same while the data change. Names exported files.
    pub name: String,
    pub title: String,
    /// How to read it.
    pub caption: String,
    pub notes: Vec<String>,
    pub warning: Option<String>,
    pub legend: Vec<LegendEntry>,
    /// The chart's numbers. Its rows are also the read-outs.
    pub table: Table,
    /// Absent where the table is all there is. The page only hands it back to be drawn.
    #[serde(serialize_with = "packed")]
    #[cfg_attr(feature = "web", tsify(type = "Uint8Array | undefined"))]
    pub chart: Option<Chart>,
    /// For each row, what choosing it chooses. Empty where nothing can be chosen.
    pub picks: Vec<Vec<String>>,
    /// Invites the user to choose a row.
    pub prompt: &'static str,
    pub picked_row: Option<usize>,
    /// Whether it shows fits that differ from station to station.
    pub is_by_station: bool,
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct Table {
    pub columns: Vec<String>,
    /// How many of the first columns name a row.
    pub heads: usize,
    pub rows: Vec<Vec<String>>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct LegendEntry {
    /// Present if the entry can be switched off.
    pub id: Option<String>,
    pub label: String,
    /// SVG for light and for dark paper.
    pub swatches: [String; 2],
}

fn packed<S: Serializer>(chart: &Option<Chart>, serializer: S) -> Result<S::Ok, S::Error> {
    match chart {
        Some(chart) => serializer.serialize_bytes(&postcard::to_allocvec(chart).map_err(serde::ser::Error::custom)?),
        None => serializer.serialize_none(),
    }
}

impl LegendEntry {
    fn new(key: &Key) -> Self {
        let swatches = [Theme::Light, Theme::Dark].map(|theme| draw::swatch(key, theme));
        Self { id: key.id.clone(), label: key.label.clone(), swatches }
    }

    pub fn of_method(id: &str) -> Self {
        Self::new(&Key::method(id))
    }
}

impl Table {
    pub(super) fn new(heads: &[&str], others: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let columns = heads.iter().map(|&head| head.into()).chain(others.into_iter().map(Into::into)).collect();
        Self { columns, heads: heads.len(), rows: Vec::new() }
    }

    /// Adds a row and returns its number.
    pub(super) fn push(&mut self, cells: impl IntoIterator<Item = String>) -> usize {
        self.rows.push(cells.into_iter().collect());
        self.rows.len() - 1
    }
}

impl Figure {
    pub(super) fn new(name: &str, title: impl Into<String>, caption: impl Into<String>, table: Table) -> Self {
        Self { name: name.into(), title: title.into(), caption: caption.into(), table, ..Self::default() }
    }

    /// The page's legend keeps the `hidden` keys, to switch them on again. An exported one has neither those nor
    /// the keys of methods that the chart names itself.
    pub(super) fn drawn(self, panels: Vec<Panel>, grid: Grid, mut keys: Vec<Key>, hidden: &[String]) -> Self {
        let legend = keys.iter().map(LegendEntry::new).collect();
        let is_named = |key: &Key| {
            let lists = |scale: &Scale| matches!(scale, Scale::Names(names) if names.contains(&key.label));
            panels.iter().any(|panel| panel.title == key.label || lists(&panel.y.scale))
        };
        keys.retain(|key| key.id.as_ref().is_none_or(|id| !hidden.contains(id) && !is_named(key)));
        Self { legend, chart: Some(Chart { title: self.title.clone(), keys, panels, grid }), ..self }
    }
}
