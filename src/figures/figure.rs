//! A chart with its caption, its legend and the table of its numbers.

use super::chart::{Chart, Grid, Key, Panel, Scale};
use super::draw;
use super::pen::{Pen, Theme};
use serde::{Serialize, Serializer};

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Figure {
    /// An id that stays the same while the data change. Exported files are named after it.
    pub name: String,
    pub title: String,
    /// What the figure shows, in words that stand above it.
    pub finding: Option<String>,
    /// How to read the figure.
    pub caption: String,
    pub notes: Vec<String>,
    pub warning: Option<String>,
    pub legend: Vec<LegendEntry>,
    /// The chart's numbers. Its rows are also the read-outs.
    pub table: FigureTable,
    /// The chart, unless the table is all there is. The page receives it as bytes, and only hands them back to be drawn.
    #[serde(serialize_with = "serialize_as_bytes")]
    #[cfg_attr(feature = "web", tsify(type = "Uint8Array | undefined"))]
    pub chart: Option<Chart>,
    /// For each row of the table, the values that choosing it selects. It is empty where nothing can be chosen.
    pub picks: Vec<Vec<String>>,
    /// A sentence that invites the user to choose a row.
    pub prompt: &'static str,
    pub picked_row: Option<usize>,
    /// Whether the figure shows fits that differ from station to station.
    pub is_by_station: bool,
}

/// The numbers of a figure, as text.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct FigureTable {
    pub columns: Vec<String>,
    /// How many of the first columns name a row.
    pub heads: usize,
    pub rows: Vec<Vec<String>>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct LegendEntry {
    /// The id by which the entry is switched off, if it can be.
    pub id: Option<String>,
    pub label: String,
    /// The entry's sample as SVG, for the light and the dark theme.
    pub swatches: [String; 2],
}

fn serialize_as_bytes<S: Serializer>(chart: &Option<Chart>, serializer: S) -> Result<S::Ok, S::Error> {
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

    pub fn of_method(id: &str, hue: Option<usize>) -> Self {
        Self::new(&Key::method(id, Pen::of_row(id, hue)))
    }
}

impl FigureTable {
    pub(crate) fn new(heads: &[&str], others: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let columns = heads.iter().map(|&head| head.into()).chain(others.into_iter().map(Into::into)).collect();
        Self { columns, heads: heads.len(), rows: Vec::new() }
    }

    /// Adds a row and returns its number.
    pub(crate) fn push(&mut self, cells: impl IntoIterator<Item = String>) -> usize {
        self.rows.push(cells.into_iter().collect());
        self.rows.len() - 1
    }
}

impl Figure {
    pub(crate) fn new(name: &str, title: impl Into<String>, caption: impl Into<String>, table: FigureTable) -> Self {
        Self { name: name.into(), title: title.into(), caption: caption.into(), table, ..Self::default() }
    }

    /// Adds the chart. The page's legend keeps the `hidden` keys, so that they can be switched on again. The legend of
    /// an exported chart leaves them out, and also the methods that the chart names itself.
    pub fn with_chart(self, panels: Vec<Panel>, grid: Grid, mut keys: Vec<Key>, hidden: &[String]) -> Self {
        let legend = keys.iter().map(LegendEntry::new).collect();
        keys.retain(|key| match &key.id {
            Some(id) => !hidden.contains(id) && !panels.iter().any(|panel| names(panel, &key.label)),
            None => true,
        });
        let chart = Chart { title: self.title.clone(), keys, panels, grid };
        Self { legend, chart: Some(chart), ..self }
    }
}

/// Whether the label is the panel's title, or stands on its vertical axis.
fn names(panel: &Panel, label: &str) -> bool {
    panel.title == label || matches!(&panel.y.scale, Scale::Names(names) if names.iter().any(|name| name == label))
}
