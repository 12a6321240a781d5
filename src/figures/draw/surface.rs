//! Lines, shapes and text in CSS pixels, on any plotters backend.

use crate::figures::chart::Point;
use crate::figures::pen::{Pen, Theme};
use crate::methods::Marker;
use plotters::element::{DashedPathElement, Drawable};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, FontDesc, FontFamily, FontStyle, FontTransform, ShapeStyle};
use plotters_backend::{BackendCoord, DrawingBackend};
use std::f64::consts::TAU;

/// Backend units per CSS pixel. Plotters takes whole numbers only, which at one per pixel makes curves wobble.
pub(crate) const UNITS: f64 = 12.0;
pub(super) const TEXT_SIZE: f64 = 12.0;
const ELLIPSIS_WIDTH: f64 = 8.0;
/// A marker of at most this radius has no room for a hole.
const LARGEST_SOLID_RADIUS: f64 = 2.5;
const FONT: &str = "Inter, system-ui, Helvetica, Arial, sans-serif";

pub(super) struct Surface<B> {
    pub backend: B,
    pub theme: Theme,
    /// Device pixels per CSS pixel.
    pub density: f64,
    /// The factor that undoes the backend's own scaling of fonts.
    pub font_factor: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Type {
    pub size: f64,
    pub pen: Pen,
    pub align: HPos,
    pub is_bold: bool,
    /// Whether the text reads upward.
    pub is_turned: bool,
}

impl Type {
    pub const QUIET: Self =
        Self { size: TEXT_SIZE, pen: Pen::GUIDE, align: HPos::Center, is_bold: false, is_turned: false };
    pub const PLAIN: Self = Self { pen: Pen::INK, ..Self::QUIET };
    pub const TITLE: Self = Self { size: 12.5, align: HPos::Left, is_bold: true, ..Self::PLAIN };
}

/// An estimate of a text's width, on the wide side. It is not measured, since layout must not depend on the backend.
pub(super) fn text_width(text: &str) -> f64 {
    let width = |letter: char| match letter {
        ' ' | '.' | ',' | ':' | 'i' | 'l' | 'I' | 'j' | 't' | 'f' | 'r' | '(' | ')' | '/' => 0.35,
        'm' | 'w' | 'M' | 'W' | '%' | '\u{2e80}'.. => 0.95,
        'A'..='Z' => 0.68,
        _ => 0.61,
    };
    TEXT_SIZE * text.chars().map(width).sum::<f64>()
}

/// The text, cut short with an ellipsis if it is wider than `width`.
pub(super) fn fitted(text: &str, width: f64) -> String {
    if text_width(text) <= width {
        return text.into();
    }
    let ends =
        text.char_indices().map(|(end, _)| end).take_while(|&end| text_width(&text[..end]) <= width - ELLIPSIS_WIDTH);
    format!("{}…", &text[..ends.last().unwrap_or(0)])
}

fn units([x, y]: Point) -> BackendCoord {
    ((x * UNITS).round() as i32, (y * UNITS).round() as i32)
}

// Drawing to a string or to a canvas fails only if the canvas is gone, so the backends' results are dropped.
impl<B: DrawingBackend> Surface<B> {
    fn stroke(&self, pen: Pen, width: f64) -> ShapeStyle {
        pen.colour(self.theme).stroke_width((width * UNITS).round() as u32)
    }

    pub fn line(&mut self, pen: Pen, width: f64, points: &[Point]) {
        let style = self.stroke(pen, width);
        self.backend.draw_path(points.iter().copied().map(units), &style).ok();
    }

    pub fn faint_line(&mut self, pen: Pen, opacity: f64, points: &[Point]) {
        let style = pen.colour(self.theme).mix(opacity).stroke_width(UNITS as u32);
        self.backend.draw_path(points.iter().copied().map(units), &style).ok();
    }

    /// Draws a horizontal or vertical line on whole device pixels, so that it is sharp.
    pub fn hairline(&mut self, pen: Pen, ends: [Point; 2]) {
        let pixels = self.density.floor().max(1.0);
        let snap = |value: f64| ((value * self.density - pixels / 2.0).round() + pixels / 2.0) / self.density;
        let ends = ends.map(|end| end.map(snap));
        self.line(pen, pixels / self.density, &ends);
    }

    pub fn dashes(&mut self, pen: Pen, points: &[Point]) {
        let points = points.iter().copied().map(units);
        let path = DashedPathElement::new(points.clone(), 4 * UNITS as i32, 4 * UNITS as i32, self.stroke(pen, 1.0));
        path.draw(points, &mut self.backend, (0, 0)).ok();
    }

    pub fn fill(&mut self, pen: Pen, opacity: f64, outline: &[Point]) {
        let colour = pen.colour(self.theme).mix(opacity);
        self.backend.fill_polygon(outline.iter().copied().map(units), &colour).ok();
    }

    pub fn rectangle(&mut self, pen: Pen, opacity: f64, [[left, top], [right, bottom]]: [Point; 2]) {
        self.fill(pen, opacity, &[[left, top], [right, top], [right, bottom], [left, bottom]]);
    }

    pub fn marker(&mut self, pen: Pen, radius: f64, centre: Point) {
        self.shape(pen.marker, pen, radius, centre);
        if pen.is_hollow && radius > LARGEST_SOLID_RADIUS {
            self.shape(pen.marker, Pen::PAPER, radius - 1.6, centre);
        }
    }

    fn shape(&mut self, marker: Marker, pen: Pen, radius: f64, [x, y]: Point) {
        // The distances of the corners repeat in turn; they give all shapes a similar weight.
        let (corners, first_turn, distances): (usize, f64, &[f64]) = match marker {
            Marker::Circle => {
                let colour = pen.colour(self.theme);
                self.backend.draw_circle(units([x, y]), (radius * UNITS) as u32, &colour, true).ok();
                return;
            }
            Marker::Square => (4, 0.125, &[1.27]),
            Marker::Diamond => (4, 0.0, &[1.3]),
            Marker::Up => (3, 0.0, &[1.4]),
            Marker::Down => (3, 0.5, &[1.4]),
            Marker::Left => (3, 0.75, &[1.4]),
            Marker::Right => (3, 0.25, &[1.4]),
            Marker::Pentagon => (5, 0.0, &[1.18]),
            Marker::Hexagon => (6, 0.0, &[1.12]),
            Marker::Sparkle => (8, 0.0, &[1.65, 0.7]),
            Marker::Star => (10, 0.0, &[1.55, 0.72]),
            Marker::Cross => (12, 0.0, &[0.42, 1.25, 1.25]),
        };
        let corner = |index: usize| {
            let (sine, cosine) = (TAU * (first_turn + index as f64 / corners as f64)).sin_cos();
            let distance = radius * distances[index % distances.len()];
            [x + distance * sine, y - distance * cosine]
        };
        self.fill(pen, 1.0, &(0..corners).map(corner).collect::<Vec<_>>());
    }

    /// Writes text that is centred vertically on the point.
    pub fn text(&mut self, text: &str, kind: Type, at: Point) {
        if text.is_empty() {
            return;
        }
        let weight = if kind.is_bold { FontStyle::Bold } else { FontStyle::Normal };
        let turn = if kind.is_turned { FontTransform::Rotate270 } else { FontTransform::None };
        let font = FontDesc::new(FontFamily::Name(FONT), kind.size * UNITS * self.font_factor, weight).transform(turn);
        let style = font.color(&kind.pen.colour(self.theme)).pos(Pos::new(kind.align, VPos::Center));
        // XML has no way to write most control characters.
        let text = text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ");
        self.backend.draw_text(&text, &style, units(at)).ok();
    }
}
