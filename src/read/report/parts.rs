//! The top-level type of the import report, which holds all its parts.

use super::agreement::Agreement;
use super::files::FileReport;
use super::given::GivenReport;
use super::summary::{GroupReport, ImportSummary};
use crate::data::Variable;
use crate::math::CompactSort;
use crate::read::options::DateOrder;
use crate::read::remark::Remark;
use serde::Serialize;

/// Every guess that the reader made. To correct one, change `ReadOptions` as the field says and read again.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct ImportReport {
    pub files: Vec<FileReport>,
    /// The groups of members. The list is empty if given forecasts are all that the files hold.
    pub groups: Vec<GroupReport>,
    pub given: Vec<GivenReport>,
    /// The weather variable, which the option `variable` corrects.
    pub variable: Option<Variable>,
    pub unit: Option<String>,
    /// The variable's lower and upper bound, which the option `bounds` corrects.
    pub bounds: [Option<f64>; 2],
    pub predictors: Vec<String>,
    /// The lead times that were read or chosen. The list is empty if nothing states one.
    pub lead_hours: Vec<f64>,
    pub choices: ImportChoices,
    /// What must be answered before reading can go on. The error says the same in words.
    pub question: Option<Remark>,
    /// The counts of the result. They are present once the cases are put together, as is `agreement` if any case has an
    /// observation.
    pub summary: Option<ImportSummary>,
    pub agreement: Option<Agreement>,
    pub remarks: Vec<Remark>,
}

/// What the files offer, whether or not one has been picked. Each list is empty until reading gets that far.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct ImportChoices {
    /// Values for `lead_hours`.
    pub lead_hours: Vec<f64>,
    /// Values for `valid_hour`, at the chosen lead times.
    pub valid_hours: Vec<u8>,
    /// Values for `variable_name`.
    pub variable_names: Vec<String>,
    /// Values for `date_order` that fit every date; empty where dates have only one reading, as in ISO.
    pub date_orders: Vec<DateOrder>,
    /// Values for `leave_out`: all models, given or ensembles, with those that are left out.
    pub models: Vec<String>,
}

impl ImportChoices {
    /// Adds the variables and lead times that were read to those that large files offer but were not read.
    pub(in crate::read) fn add(&mut self, variable_names: Vec<String>, lead_hours: Vec<f64>) {
        let known = self.variable_names.clone();
        self.variable_names.extend(variable_names.into_iter().filter(|name| !known.contains(name)));
        self.lead_hours.extend(lead_hours);
        self.lead_hours.compact_sort_by(f64::total_cmp);
        self.lead_hours.dedup();
    }
}
