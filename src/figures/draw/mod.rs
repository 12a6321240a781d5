//! Draws a chart: on the page's canvas, or with its title and legend for export.

mod layout;
mod outlines;
mod paint;
mod surface;
mod ticks;

pub(crate) use super::pen::Theme;
pub(crate) use layout::Target;
pub(crate) use surface::UNITS;

use super::chart::{Chart, Key, Point};
use super::pen::Pen;
use layout::{Frame, Layout};
use paint::SWATCH;
use plotters::prelude::SVGBackend;
use plotters::style::text_anchor::HPos;
use plotters_backend::DrawingBackend;
use surface::{Surface, Type, fitted, text_width};

const EXPORT_WIDTH: f64 = 860.0;
const LEFT_MARGIN: f64 = 2.0;
const TITLE_HEIGHT: f64 = 32.0;
const LEGEND_LINE_HEIGHT: f64 = 20.0;
/// The SVG backend of plotters divides font sizes by this.
const SVG_FONT_FACTOR: f64 = 1.24;

/// A chart laid out at one width.
pub(crate) struct Picture<'a> {
    layout: Layout<'a>,
    width: f64,
    /// The title and the keys are empty on the page, which shows them as HTML.
    title: &'a str,
    keys: Vec<(&'a Key, Point)>,
}

impl<'a> Picture<'a> {
    pub fn for_page(chart: &'a Chart, width: f64) -> Self {
        Self { layout: Layout::new(chart, width, 0.0), width, title: "", keys: Vec::new() }
    }

    pub fn for_export(chart: &'a Chart) -> Self {
        let mut left = LEFT_MARGIN;
        let mut top = TITLE_HEIGHT;
        let mut keys = Vec::new();
        for key in &chart.keys {
            let width = SWATCH[0] + text_width(&key.label) + 20.0;
            if left > LEFT_MARGIN && left + width > EXPORT_WIDTH {
                left = LEFT_MARGIN;
                top += LEGEND_LINE_HEIGHT;
            }
            keys.push((key, [left, top]));
            left += width;
        }
        let layout = Layout::new(chart, EXPORT_WIDTH, if keys.is_empty() { top } else { top + 22.0 });
        Self { layout, width: EXPORT_WIDTH, title: &chart.title, keys }
    }

    pub fn targets(&self) -> Vec<Target> {
        self.layout.targets()
    }

    pub fn first_frame(&self) -> Option<Target> {
        let &Frame { left, right, top, bottom, .. } = self.layout.frames.first()?;
        Some(Target { row: 0, left, right, top, bottom })
    }

    pub fn to_svg(&self) -> String {
        svg(self.size(), Theme::Light, |surface| self.paint(surface))
    }

    /// Paints on a backend whose unit of length is [`UNITS`] times smaller than a CSS pixel.
    pub fn paint_on(&self, backend: impl DrawingBackend, density: f64, theme: Theme) {
        self.paint(&mut Surface { backend, theme, density, font_factor: 1.0 });
    }

    /// The width and the height, in CSS pixels.
    pub fn size(&self) -> Point {
        [self.width, self.layout.height.ceil().max(1.0)]
    }

    fn paint(&self, surface: &mut Surface<impl DrawingBackend>) {
        surface.rectangle(Pen::PAPER, 1.0, [[0.0, 0.0], self.size()]);
        surface.text(&fitted(self.title, 0.75 * self.width), Type { size: 15.0, ..Type::TITLE }, [LEFT_MARGIN, 14.0]);
        for &(key, [left, top]) in &self.keys {
            surface.swatch(key, [left, top]);
            let at = [left + SWATCH[0] + 5.0, top + SWATCH[1] / 2.0];
            surface.text(&key.label, Type { align: HPos::Left, ..Type::PLAIN }, at);
        }
        self.layout.frames.iter().for_each(|frame| surface.panel(frame));
    }
}

pub(super) fn swatch(key: &Key, theme: Theme) -> String {
    svg(SWATCH, theme, |surface| surface.swatch(key, [0.0, 0.0]))
}

fn svg([width, height]: Point, theme: Theme, paint: impl FnOnce(&mut Surface<SVGBackend>)) -> String {
    let (across, down) = ((width * UNITS) as u32, (height * UNITS) as u32);
    let mut text = String::new();
    // The backend closes the document when it is dropped.
    let backend = SVGBackend::with_string(&mut text, (across, down));
    paint(&mut Surface { backend, theme, density: 1.0, font_factor: SVG_FONT_FACTOR });
    let size = format!(r#"width="{width}" height="{height}" stroke-linejoin="round""#);
    text.replacen(&format!(r#"width="{across}" height="{down}""#), &size, 1)
}
