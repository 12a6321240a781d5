//! Reports: one HTML file each, with no script and no reference to anything outside it.

mod html;
mod of_predicted;
mod of_study;
mod score_table;

pub(crate) use html::ReportSource;
pub(crate) use of_predicted::of_predicted;
pub(crate) use of_study::of_study;
