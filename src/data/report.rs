//! How the files were read, for the page to show and the user to correct.

use super::{Dataset, DateOrder, DecimalMark, Delimiter, InputFile, ReadOptions, Variable};
use crate::Error;
use serde::Serialize;

/// Reads like [`read`](super::read). The report is filled as far as reading got, even when it fails.
pub(crate) fn inspect(files: &[InputFile], options: &ReadOptions) -> (ImportReport, Result<Dataset, Error>) {
    let mut report = ImportReport::default();
    let dataset = super::import::import(files, options, &mut report);
    (report, dataset)
}

/// Every guess that the reader made. To correct one, change `ReadOptions` as the field says and read again.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct ImportReport {
    /// One entry per file that could be opened, or per sheet that was read.
    pub files: Vec<FileReport>,
    pub groups: Vec<GroupReport>,
    /// Corrected by `variable`.
    pub variable: Option<Variable>,
    /// Whether `variable` was taken from names or values, not from the options.
    pub variable_guessed: bool,
    pub unit: Option<String>,
    /// The lead time that was read or chosen; absent where nothing states one.
    pub lead_hours: Option<f64>,
    pub choices: ImportChoices,
    /// The option that must be set before reading can go on. The error says the same in words.
    pub question: Option<ImportQuestion>,
    /// Present once the cases are put together.
    pub summary: Option<ImportSummary>,
    /// Assumptions and oddities that deserve a look, as sentences.
    pub warnings: Vec<String>,
}

/// One table. `encoding`, `delimiter`, `decimal_mark`, `header_row` and `sheet` are corrected by the options so named.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct FileReport {
    pub name: String,
    /// Absent for a workbook, as is `delimiter`.
    pub encoding: Option<String>,
    pub delimiter: Option<Delimiter>,
    pub decimal_mark: Option<DecimalMark>,
    pub sheet: Option<String>,
    /// All sheets of the workbook.
    pub sheets: Vec<String>,
    /// Counting from 1; absent where no row of names was found.
    pub header_row: Option<u32>,
    pub columns: Vec<ColumnReport>,
    /// The first rows below the header, one cell per column. Without a header, the file's first rows.
    pub first_rows: Vec<Vec<String>>,
    /// Rows below the header; 0 until the file has been read through.
    pub rows: usize,
}

/// To correct a role, append `"{selector}={role}"` to `role`. Later entries override earlier ones.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct ColumnReport {
    pub name: String,
    /// Addresses this column, and its namesakes of the same role in other files, whatever its name holds.
    pub selector: String,
    pub role: ColumnRole,
    /// Why it is ignored, or how it is read, in a few words.
    pub remark: Option<String>,
}

/// What a column holds. The serialised names are those that the option `role` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ColumnRole {
    /// The valid date, with or without a time.
    Date,
    IssueDate,
    Year,
    Month,
    Day,
    /// The time of day, where the date's column lacks it.
    Hour,
    Lead,
    Station,
    Observation,
    Member,
    /// With one row per member: which member the row is for.
    MemberName,
    /// With one row per member: its forecast.
    Value,
    /// With one row per variable: which variable the row is for.
    VariableName,
    Ignore,
}

/// To regroup, append `"{member}={name}"` to `group` for each member; with an empty name it stands alone.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct GroupReport {
    pub name: String,
    pub members: Vec<String>,
}

/// What the files offer, whether or not one has been picked. Each list is empty until reading gets that far.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct ImportChoices {
    /// Values for `lead_hours`.
    pub lead_hours: Vec<f64>,
    /// Values for `valid_hour`, at the chosen lead time.
    pub valid_hours: Vec<u8>,
    /// Values for `variable_name`.
    pub variable_names: Vec<String>,
    /// Values for `date_order` that fit every date; empty where dates have only one reading, as in ISO.
    pub date_orders: Vec<DateOrder>,
}

/// Serialised as the name of the field of `ReadOptions` that answers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub(crate) enum ImportQuestion {
    LeadHours,
    ValidHour,
    VariableName,
    DateOrder,
    DecimalMark,
    Sheet,
}

/// The table that came out. Dates are ISO.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct ImportSummary {
    pub cases: usize,
    pub stations: usize,
    pub dates: usize,
    pub first_date: String,
    pub last_date: String,
    /// Days between the first and the last date that have no case.
    pub missing_dates: usize,
    /// The longest runs of such days, longest first.
    pub gaps: Vec<DateGap>,
    /// Cases that are forecast but not scored.
    pub without_observation: usize,
    /// Cases that lack some member.
    pub incomplete_cases: usize,
    /// Those of them that lack a whole group, for which the mean of the other members stands in.
    pub filled_in_cases: usize,
    /// Empty or marked cells among the cases' members.
    pub missing_values: usize,
    pub left_out: Vec<LeftOutRows>,
}

/// A run of days without a case, both ends included.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct DateGap {
    pub first: String,
    pub last: String,
    pub days: usize,
}

/// Rows that were left out for one reason.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct LeftOutRows {
    /// Such as "exact duplicates, which count once".
    pub reason: String,
    pub rows: usize,
    /// The first of them, such as "wind.csv row 7 (2020-01-03, Oslo)".
    pub examples: Vec<String>,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(name: &str, text: &str) -> InputFile {
        InputFile::new(name, text.into())
    }

    #[test]
    fn a_failed_reading_still_shows_the_file_and_asks() {
        let files = [file("a.csv", "Title\nDatum;obs;m1\n01.02.2021;1,5;2\n")];
        let (report, dataset) = inspect(&files, &ReadOptions::default());
        assert!(dataset.is_err());
        assert_eq!(report.question, Some(ImportQuestion::DateOrder));
        assert_eq!(report.choices.date_orders, [DateOrder::DayFirst, DateOrder::MonthFirst]);
        let file = &report.files[0];
        assert_eq!(file.first_rows, [["01.02.2021", "1,5", "2"]]);
        assert_eq!((file.header_row, file.decimal_mark), (Some(2), Some(DecimalMark::Comma)));
        let roles: Vec<ColumnRole> = file.columns.iter().map(|column| column.role).collect();
        assert_eq!(roles, [ColumnRole::Date, ColumnRole::Observation, ColumnRole::Member]);
    }

    #[test]
    fn a_selector_addresses_its_column_and_no_other() {
        let files = [
            file("a.csv", "date,value,m*,m1,m1,,x=y,m2..m3\n2021-03-12,1,2,3,4,5,6,7\n"),
            file("b.csv", "date,value\n2021-03-12,1\n"),
        ];
        let given = ReadOptions { role: vec!["b.csv:value=observation".into()], ..ReadOptions::default() };
        let roles = |report: &ImportReport| -> Vec<ColumnRole> {
            report.files.iter().flat_map(|file| &file.columns).map(|column| column.role).collect()
        };
        let (before, _) = inspect(&files, &given);
        for (index, column) in before.files[0].columns.iter().enumerate().skip(1) {
            let mut options = given.clone();
            options.role.push(format!("{}=station", column.selector));
            let mut expected = roles(&before);
            expected[index] = ColumnRole::Station;
            assert_eq!(roles(&inspect(&files, &options).0), expected, "{}", column.selector);
        }
    }

    #[test]
    fn roles_are_serialised_as_the_option_names_them() {
        for role in [ColumnRole::IssueDate, ColumnRole::MemberName, ColumnRole::VariableName, ColumnRole::Observation] {
            assert_eq!(serde_json::json!(role), role.name());
        }
    }
}
