//! Accounts for what the files held. A reading that drops most of it deserves a warning, whatever the reason.

use super::parts::ImportReport;
use crate::read::remark::Remark;
use crate::read::words::{counted, grouped};

/// The warnings that a finished reading has dropped most of what it was given.
pub(crate) fn losses(report: &ImportReport) -> Vec<Remark> {
    let Some(summary) = &report.summary else { return Vec::new() };
    let faulty = summary.left_out.iter().filter(|entry| !entry.examples.is_empty() && entry.rows > summary.cases);
    let warn = |entry: &crate::read::join::LeftOutRows| {
        let (rows, cases) = (grouped(entry.rows), counted(summary.cases, "case"));
        Remark::new(format!("{rows} rows are left out ({}), and only {cases} remain.", entry.reason))
    };
    faulty.map(warn).collect()
}
