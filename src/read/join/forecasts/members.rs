//! Names the members of all tables, and matches them by name.

use crate::math::CompactSort;
use crate::read::join::keyed::{KeyedTable, names};
use crate::read::layout::{ColumnRole, Summary};
use crate::read::limits;
use crate::read::naming::split_number;
use crate::read::remark::ReadResult;
use std::collections::{BTreeMap, HashMap, HashSet};

pub(super) struct Members {
    pub names: Vec<String>,
    /// The entries of `names` that are summaries of the ensemble and not members, each with its index.
    pub summaries: Vec<(Summary, usize)>,
    /// For each table, the member's index of each forecast column, or of each name if the table has one row per member.
    pub of_tables: Vec<Vec<Option<usize>>>,
}

impl Members {
    pub fn new(tables: &[KeyedTable], without_variable: bool) -> ReadResult<Self> {
        let own_names: Vec<_> = tables.iter().map(|table| member_names(table, without_variable)).collect();
        let mut seen = HashSet::new();
        let all = own_names.iter().flatten().flatten();
        let mut distinct: Vec<String> = all.filter(|name| seen.insert(name.to_lowercase())).cloned().collect();
        if distinct.len() > limits::MEMBERS {
            return Err(limits::exceeded(&names(tables), limits::MEMBERS, "members"));
        }
        if tables.iter().any(|table| !table.members.is_empty()) {
            sort_numbered(&mut distinct);
        }
        let indices: HashMap<String, usize> = distinct.iter().map(|name| name.to_lowercase()).zip(0..).collect();
        let index = |name: &Option<String>| name.as_ref().map(|name| indices[&name.to_lowercase()]);
        let of_tables: Vec<Vec<_>> = own_names.iter().map(|own| own.iter().map(index).collect()).collect();
        let mut summaries = BTreeMap::new();
        for (table, members) in tables.iter().zip(&of_tables) {
            summaries
                .extend(members.iter().zip(summaries_of(table)).filter_map(|(member, summary)| member.zip(summary)));
        }
        let summaries = summaries.into_iter().map(|(member, summary)| (summary, member)).collect();
        Ok(Self { names: distinct, summaries, of_tables })
    }
}

/// What selects each member in the option `role`. A member's name may be only a part of its column's heading.
pub(crate) struct MemberSelectors(HashMap<String, String>);

impl MemberSelectors {
    pub(super) fn new(tables: &[KeyedTable], without_variable: bool) -> Self {
        let mut selectors = HashMap::new();
        for table in tables.iter().filter(|table| table.layout.file_members.is_empty() && table.models.is_empty()) {
            let of_column = |position: usize| {
                let column = *table.forecast_columns.get(position).filter(|_| table.members.is_empty())?;
                Some(table.layout.unambiguous(&table.layout.address(column)))
            };
            for (position, name) in member_names(table, without_variable).into_iter().enumerate() {
                let Some(name) = name else { continue };
                selectors.entry(name).or_insert_with_key(|name| of_column(position).unwrap_or_else(|| name.clone()));
            }
        }
        Self(selectors)
    }

    /// The entry that gives a member this role. There is none for a member that is a whole file, an older run, or
    /// one model's rows of a column.
    pub fn rule(&self, member: &str, role: ColumnRole) -> Option<String> {
        Some(format!("{}={}", self.0.get(member)?, role.name()))
    }
}

/// The summary that each forecast column holds, or each name in the cells. The root of a column of variances is taken
/// when it is read, so it arrives as a spread.
fn summaries_of(table: &KeyedTable) -> Vec<Option<Summary>> {
    if !table.members.is_empty() {
        return table.members.iter().map(|(name, _)| table.layout.summary_rows?.summary(name)).collect();
    }
    let of_column = |&column: &usize| match table.layout.columns[column].summary {
        Some(Summary::Variance) => Some(Summary::Spread),
        summary => summary,
    };
    table.forecast_columns.iter().map(of_column).collect()
}

/// The member's name for each forecast column, or for each name in the cells. It is `None` for a name that is no member
/// or has no rows left.
fn member_names(table: &KeyedTable, without_variable: bool) -> Vec<Option<String>> {
    if table.has_given() {
        return Vec::new();
    }
    if !table.members.is_empty() {
        let mut names = vec![None; table.members.len()];
        for member in table.rows.iter().map(|row| row.member as usize).filter(|_| table.has_forecasts()) {
            if let (None, (name, ColumnRole::Member)) = (&names[member], &table.members[member]) {
                names[member] = Some(name.clone());
            }
        }
        return names;
    }
    let mut taken = HashSet::new();
    let name = |&index: &usize| {
        let column = &table.layout.columns[index];
        let mut name = match (without_variable, column.bare_member.as_str()) {
            (_, member) if column.summary.is_some() => member.into(),
            _ if column.heading.is_empty() => format!("column{}", index + 1),
            (true, "") => "control".into(),
            (true, member) => member.into(),
            (false, _) => column.member.clone(),
        };
        while !taken.insert(name.to_lowercase()) {
            name += &format!("_{}", index + 1);
        }
        name
    };
    let names: Vec<String> = table.forecast_columns.iter().map(name).collect();
    let of_model = |model: &String| match &names[..] {
        [_] => vec![model.clone()],
        _ => names.iter().map(|name| format!("{model}_{name}")).collect(),
    };
    let names = if table.models.is_empty() { names } else { table.models.iter().flat_map(of_model).collect() };
    names.into_iter().map(Some).collect()
}

/// Sorts members by their number, with unnumbered ones first, since the rows that named them may come in any order.
fn sort_numbered(names: &mut [String]) {
    let mut stems: Vec<String> = Vec::new();
    for (stem, _) in names.iter().filter_map(|name| split_number(name)) {
        if !stems.contains(&stem) {
            stems.push(stem);
        }
    }
    names.compact_sort_by_key(|name| {
        split_number(name).map(|(own, number)| (stems.iter().position(|s| *s == own), number))
    });
}
