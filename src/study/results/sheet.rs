//! The way that result files are written.

use crate::data::export::into_io_error;
use crate::data::{Day, spreadsheet_text};
use crate::study::{Backtest, StudyResults};
use std::io::{Result, Write};

pub(crate) fn text_of(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).ok().and_then(|()| String::from_utf8(bytes).ok()).unwrap_or_default()
}

/// Writes rows cell by cell. A missing number is an empty cell, and text stays text in a spreadsheet.
pub(crate) struct Sheet<'a> {
    writer: csv::Writer<&'a mut dyn Write>,
    digits: ryu::Buffer,
    /// The last date with its text, since many rows in a row share it.
    date: Option<(Day, String)>,
    /// The cells that name the series of each row.
    series: Vec<Option<f64>>,
}

impl<'a> Sheet<'a> {
    /// Writes the `rows` of each backtest. In a study by lead time, the columns of the `header` are followed by the series.
    /// The `later` columns come last, since released columns keep their places.
    pub fn write(
        out: &'a mut dyn Write,
        header: &str,
        later: &[String],
        study: &StudyResults,
        rows: impl Fn(&Backtest, &mut Self) -> Result<()>,
    ) -> Result<()> {
        let of_series = if study.outline.is_by_lead { &["lead_hours", "valid_hour"][..] } else { &[] };
        let released = header.split(',').chain(of_series.iter().copied());
        let mut sheet = Self::new(out, &Vec::from_iter(released.map(String::from).chain(later.iter().cloned())))?;
        for backtest in &study.backtests {
            sheet.series = vec![Some(backtest.lead_hours()), backtest.dataset().valid_hour().map(f64::from)];
            sheet.series.truncate(of_series.len());
            rows(backtest, &mut sheet)?;
        }
        sheet.finish()
    }

    pub fn new(out: &'a mut dyn Write, header: &[String]) -> Result<Self> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(header).map_err(into_io_error)?;
        Ok(Self { writer, digits: ryu::Buffer::new(), date: None, series: Vec::new() })
    }

    pub fn finish(mut self) -> Result<()> {
        self.writer.flush()
    }

    pub fn date(&mut self, day: Day) -> Result<&mut Self> {
        self.date.take_if(|(last, _)| *last != day);
        let (_, text) = self.date.get_or_insert_with(|| (day, day.to_string()));
        self.writer.write_field(text).map_err(into_io_error)?;
        Ok(self)
    }

    pub fn text(&mut self, cells: &[&str]) -> Result<&mut Self> {
        cells
            .iter()
            .try_for_each(|cell| self.writer.write_field(spreadsheet_text(cell).as_bytes()))
            .map_err(into_io_error)?;
        Ok(self)
    }

    pub fn numbers<T: Into<Option<f64>>>(&mut self, cells: impl IntoIterator<Item = T>) -> Result<&mut Self> {
        for cell in cells {
            let number = cell.into().filter(|number| number.is_finite());
            // Adding zero takes the sign off a zero.
            let text = number.map_or("", |number| self.digits.format_finite(number + 0.0));
            self.writer.write_field(text.strip_suffix(".0").unwrap_or(text)).map_err(into_io_error)?;
        }
        Ok(self)
    }

    pub fn end_row(&mut self) -> Result<()> {
        self.end_row_with(None::<f64>)
    }

    /// Ends a row with its series, and then the cells of the later columns.
    pub fn end_row_with<T: Into<Option<f64>>>(&mut self, later: impl IntoIterator<Item = T>) -> Result<()> {
        self.numbers(self.series.clone())?.numbers(later)?;
        self.writer.write_record(None::<&[u8]>).map_err(into_io_error)
    }
}
