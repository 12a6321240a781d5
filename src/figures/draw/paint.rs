//! Paints panels and legends.

use super::layout::{Frame, RIGHT_MARGIN};
use super::outlines;
use super::surface::{Surface, TEXT_SIZE, Type, fitted, text_width};
use crate::figures::chart::{GOLDEN_SECTION, Key, Mark, Point, Scale, Style};
use crate::figures::pen::Pen;
use plotters::style::text_anchor::HPos;
use plotters_backend::DrawingBackend;

/// The width and the height of a legend's sample.
pub(super) const SWATCH: Point = [26.0, 14.0];
const MARKER_RADIUS: f64 = 3.6;
/// The distance between the markers of a line, in CSS pixels.
const MARKER_SPACING: f64 = 130.0;

/// Points of a coast that are closer than this many CSS pixels would only lengthen an exported file.
const FINEST_OUTLINE: f64 = 1.5;
const COAST_OPACITY: f64 = 0.75;
const BORDER_OPACITY: f64 = 0.35;

/// Smaller text could not be read, and would only muddy the colour of its cell.
const SMALLEST_CELL_TEXT: f64 = 6.5;

fn is_break([x, y]: &Point) -> bool {
    x.is_nan() || y.is_nan()
}

impl<B: DrawingBackend> Surface<B> {
    pub fn panel(&mut self, frame: &Frame) {
        self.axes(frame);
        if matches!(frame.panel.x.scale, Scale::Degrees(_)) {
            self.outlines(frame);
        }
        for (index, mark) in frame.panel.marks.iter().enumerate() {
            self.mark(frame, mark, index);
        }
    }

    /// Draws the coasts and borders of a map.
    fn outlines(&mut self, frame: &Frame) {
        for outline in outlines::within([frame.x_range, frame.y_range]) {
            let mut points: Vec<Point> = outline.points.iter().map(|&point| frame.place(point)).collect();
            let last = points.pop();
            points.dedup_by(|[x, y], [kept_x, kept_y]| (*x - *kept_x).abs() + (*y - *kept_y).abs() < FINEST_OUTLINE);
            points.extend(last);
            self.faint_line(Pen::GUIDE, if outline.is_coast { COAST_OPACITY } else { BORDER_OPACITY }, &points);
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
                // The last label must stay within the picture.
                let rightmost = right + RIGHT_MARGIN - text_width(label) / 2.0;
                self.text(label, kind, [x.min(rightmost), bottom + 15.0]);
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

    /// `index` is the mark's position in its panel.
    fn mark(&mut self, frame: &Frame, mark: &Mark, index: usize) {
        if let Style::Cell(opacity, text) = &mark.style {
            for &centre in &mark.points {
                self.cell(frame, mark.pen, *opacity, text, centre);
            }
            return;
        }
        let points: Vec<_> = mark.points.iter().map(|&point| frame.place(point)).collect();
        match (&mark.style, &points[..]) {
            (Style::Note(text), &[[x, y]]) => self.annotation(frame, text, 3.0, [x, y + 7.0]),
            (Style::Label(text), &[point]) => self.annotation(frame, text, 14.0, point),
            _ => {}
        }
        for piece in points.split(is_break).filter(|piece| !piece.is_empty()) {
            self.styled(mark.pen, &mark.style, piece);
        }
        if matches!(mark.style, Style::Line | Style::Bold) {
            self.markers_along(frame, mark.pen, &points, index);
        }
    }

    /// Writes text from `gap` pixels beside the point toward the middle of the frame.
    fn annotation(&mut self, frame: &Frame, text: &str, gap: f64, [x, y]: Point) {
        let is_in_left_half = 2.0 * x < frame.left + frame.right;
        let (align, x) = if is_in_left_half { (HPos::Left, x + gap) } else { (HPos::Right, x - gap) };
        self.text(text, Type { size: 11.0, align, ..Type::PLAIN }, [x, y]);
    }

    /// Each line's first marker has another offset, so that lines that coincide still show every marker.
    fn markers_along(&mut self, frame: &Frame, pen: Pen, points: &[Point], index: usize) {
        let mut next = frame.left + MARKER_SPACING * (0.2 + GOLDEN_SECTION * index as f64).fract();
        for &[x, y] in points.iter().filter(|point| !is_break(point)) {
            if x >= next {
                self.marker(pen, MARKER_RADIUS, [x, y]);
                next += MARKER_SPACING * ((x - next) / MARKER_SPACING + 1.0).floor();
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
        if size >= SMALLEST_CELL_TEXT {
            self.text(text, Type { size, ..Type::PLAIN }, frame.place([x, y]));
        }
    }

    /// Paints the sample of a legend's key, whose top left corner is given.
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
