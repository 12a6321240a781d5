//! The roles that a column can have, and their names in the option `role`.

use serde::Serialize;

/// What a column holds. The serialised names are those that the option `role` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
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
    /// In a table with one row per member, the name of the row's member.
    MemberName,
    /// In a table with one row per member, that member's forecast.
    Value,
    /// In a table with one row per variable, the name of the row's variable.
    VariableName,
    /// The ensemble's mean, where there are no members. A layout stores this role and `Spread` as a member with a
    /// `Summary`.
    Mean,
    /// The ensemble's standard deviation.
    Spread,
    /// A further forecast quantity.
    Predictor,
    Ignore,
    /// The name of the model whose forecast a row is.
    Model,
    /// A quantile, a chance, a moment or a parameter of a forecast that is given as a distribution.
    Given,
    /// In a table with one row for each of those, which of them the row holds.
    Property,
    /// The family of the distribution whose parameters a row holds.
    Family,
}

/// The statistic that a column gives of an ensemble whose members are not in the file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Summary {
    Mean,
    Spread,
    Variance,
    Quantile(f64),
}

/// Each role with its name in the options.
pub(super) const ROLES: [(&str, ColumnRole); 21] = [
    ("date", ColumnRole::Date),
    ("issue-date", ColumnRole::IssueDate),
    ("year", ColumnRole::Year),
    ("month", ColumnRole::Month),
    ("day", ColumnRole::Day),
    ("hour", ColumnRole::Hour),
    ("lead", ColumnRole::Lead),
    ("station", ColumnRole::Station),
    ("observation", ColumnRole::Observation),
    ("member", ColumnRole::Member),
    ("member-name", ColumnRole::MemberName),
    ("value", ColumnRole::Value),
    ("variable-name", ColumnRole::VariableName),
    ("mean", ColumnRole::Mean),
    ("spread", ColumnRole::Spread),
    ("predictor", ColumnRole::Predictor),
    ("ignore", ColumnRole::Ignore),
    ("model", ColumnRole::Model),
    ("given", ColumnRole::Given),
    ("property", ColumnRole::Property),
    ("family", ColumnRole::Family),
];

impl ColumnRole {
    pub(super) fn summary(self) -> Option<Summary> {
        match self {
            Self::Mean => Some(Summary::Mean),
            Self::Spread => Some(Summary::Spread),
            _ => None,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        ROLES.iter().find(|(_, role)| *role == self).map_or("", |(name, _)| name)
    }
}
