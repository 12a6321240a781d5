//! Paints panels and legends.

use super::layout::Frame;
use super::surface::{Surface, TEXT_SIZE, Type, fitted, text_width};
use crate::figures::chart::{Key, Mark, Point, Scale, Style};
use crate::figures::pen::Pen;
use plotters::style::text_anchor::HPos;
use plotters_backend::DrawingBackend;

pub(super) const SWATCH: Point = [26.0, 14.0];
const MARKER_RADIUS: f64 = 3.6;
/// Pixels between the markers of a line.
const MARKER_SPACING: f64 = 130.0;

impl<B: DrawingBackend> Surface<B> {
    pub fn panel(&mut self, frame: &Frame) {
        self.axes(frame);
        for (index, mark) in frame.panel.marks.iter().enumerate() {
            self.mark(frame, mark, index);
        }
    }

    fn axes(&mut self, frame: &Frame) {
        let &Frame { panel, left, right, top, bottom, .. } = frame;
        let has_names = |scale: &Scale| matches!(scale, Scale::Names(_));
        let is_matrix = has_names(&panel.x.scale) && has_names(&panel.y.scale);
        let tick_type = |scale: &Scale| if has_names(scale) { Type::PLAIN } else { Type::QUIET };
        for (value, label) in &frame.y_ticks {
            let [_, y] = frame.place([0.0, *value]);
            if !is_matrix {
                self.hairline(Pen::GRID, [[left, y], [right, y]]);
            }
            if frame.y_label_at.is_some() {
                self.text(label, Type { align: HPos::Right, ..tick_type(&panel.y.scale) }, [left - 7.0, y]);
            }
        }
        for (value, label) in &frame.x_ticks {
            let [x, _] = frame.place([*value, 0.0]);
            if panel.x.scale != Scale::Weekdays && !is_matrix {
                self.hairline(Pen::GUIDE, [[x, bottom], [x, bottom + 4.0]]);
            }
            if matches!(panel.x.scale, Scale::Degrees(_)) {
                self.hairline(Pen::GRID, [[x, top], [x, bottom]]);
            }
            let kind = tick_type(&panel.x.scale);
            if frame.has_turned_names {
                self.text(label, Type { align: HPos::Right, is_turned: true, ..kind }, [x, bottom + 8.0]);
            } else {
                // The last label may not run off the picture.
                self.text(label, kind, [x.min(right + 14.0 - text_width(label) / 2.0), bottom + 15.0]);
            }
        }
        if !is_matrix {
            self.hairline(Pen::GUIDE, [[left, bottom], [right, bottom]]);
        }
        self.text(&fitted(&panel.title, right - left), Type::TITLE, [left, top - 15.0]);
        self.text(&panel.x.label, Type::PLAIN, [(left + right) / 2.0, frame.x_label_at]);
        if let Some(x) = frame.y_label_at {
            self.text(&panel.y.label, Type { is_turned: true, ..Type::PLAIN }, [x, (top + bottom) / 2.0]);
        }
    }

    fn mark(&mut self, frame: &Frame, mark: &Mark, index: usize) {
        if let Style::Cell(opacity, text) = &mark.style {
            return mark.points.iter().for_each(|&centre| self.cell(frame, mark.pen, *opacity, text, centre));
        }
        let points: Vec<_> = mark.points.iter().map(|&point| frame.place(point)).collect();
        if let (Style::Note(text) | Style::Label(text), &[[x, y]]) = (&mark.style, &points[..]) {
            let [gap, drop] = if matches!(mark.style, Style::Note(_)) { [3.0, 7.0] } else { [14.0, 0.0] };
            let (align, gap) = if 2.0 * x < frame.left + frame.right { (HPos::Left, gap) } else { (HPos::Right, -gap) };
            self.text(text, Type { size: 11.0, align, ..Type::PLAIN }, [x + gap, y + drop]);
        }
        for piece in points.split(|[x, y]| x.is_nan() || y.is_nan()).filter(|piece| !piece.is_empty()) {
            self.styled(mark.pen, &mark.style, piece);
        }
        if matches!(mark.style, Style::Line | Style::Bold) {
            // Staggered by the golden ratio, so that lines that coincide still show every marker.
            let mut next = frame.left + MARKER_SPACING * (0.2 + 0.618 * index as f64).fract();
            for &[x, y] in points.iter().filter(|[x, y]| !x.is_nan() && !y.is_nan()) {
                if x >= next {
                    self.marker(mark.pen, MARKER_RADIUS, [x, y]);
                    next += MARKER_SPACING * ((x - next) / MARKER_SPACING + 1.0).floor();
                }
            }
        }
    }

    fn styled(&mut self, pen: Pen, style: &Style, points: &[Point]) {
        match *style {
            Style::Line | Style::Bold | Style::Thick | Style::Thin if points.len() == 1 => {
                self.marker(pen, 1.5, points[0])
            }
            Style::Line => self.line(pen, 1.5, points),
            Style::Bold | Style::Thick => self.line(pen, 2.4, points),
            Style::Thin => self.line(pen, 1.25, points),
            Style::Faint(opacity) => self.faint_line(pen, opacity, points),
            Style::Dashed => self.dashes(pen, points),
            Style::Dots(radius) => points.iter().for_each(|&point| self.marker(pen, radius, point)),
            Style::Area(opacity) => self.fill(pen, opacity, points),
            Style::Cell(..) | Style::Note(_) | Style::Label(_) => {}
        }
    }

    fn cell(&mut self, frame: &Frame, pen: Pen, opacity: f64, text: &str, [x, y]: Point) {
        let ([left, top], [right, bottom]) = (frame.place([x - 0.5, y - 0.5]), frame.place([x + 0.5, y + 0.5]));
        self.rectangle(pen, opacity, [[left + 0.75, top + 0.75], [right - 0.75, bottom - 0.75]]);
        let size = (TEXT_SIZE * (right - left - 3.0) / text_width("−0.0")).min(11.0);
        self.text(text, Type { size, ..Type::PLAIN }, frame.place([x, y]));
    }

    /// The sample of a legend's key, from its top left corner.
    pub fn swatch(&mut self, key: &Key, [left, top]: Point) {
        let (right, middle) = (left + SWATCH[0], top + SWATCH[1] / 2.0);
        let centre = [(left + right) / 2.0, middle];
        match key.style {
            Style::Area(opacity) => {
                self.rectangle(key.pen, opacity, [[left + 3.0, middle - 5.0], [right - 3.0, middle + 5.0]]);
            }
            Style::Dots(radius) => self.marker(key.pen, radius.max(3.0), centre),
            Style::Line | Style::Bold => {
                self.styled(key.pen, &key.style, &[[left, middle], [right, middle]]);
                self.marker(key.pen, 4.0, centre);
            }
            _ => self.styled(key.pen, &key.style, &[[left, middle], [right, middle]]),
        }
    }
}
