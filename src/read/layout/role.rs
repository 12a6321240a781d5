//! What a column can hold.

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
    /// With one row per member: which member the row is for.
    MemberName,
    /// With one row per member: its forecast.
    Value,
    /// With one row per variable: which variable the row is for.
    VariableName,
    /// The ensemble's mean, where there are no members. In a layout it is a member with a `Summary`, as is `Spread`.
    Mean,
    /// The ensemble's standard deviation.
    Spread,
    /// A further forecast quantity.
    Predictor,
    Ignore,
}

/// What a column says of an ensemble whose members are not given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Summary {
    Mean,
    Spread,
    Variance,
    Quantile(f64),
}

/// Each role with its name in the options.
pub(super) const ROLES: [(&str, ColumnRole); 17] = [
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
