//! From rows with known roles to cases: reads the keys, picks variable, lead time and hour, then merges the values.

mod choose;
mod groups;
mod keys;
mod left_out;
mod merge;
mod plan;
mod stations;
mod times;
mod values;
mod variable;
mod variable_name;

use super::columns::{Layout, RoleRules};
use super::report::{ColumnRole, ImportReport};
use super::text::{listed, quoted};
use super::{Dataset, ReadOptions, summary};
use crate::Error;
use left_out::LeftOut;

pub(super) fn assemble(
    layouts: &[Layout],
    rules: &RoleRules,
    options: &ReadOptions,
    report: &mut ImportReport,
) -> Result<Dataset, Error> {
    // A rule may also mean a member that is named in a cell, which only reading shows.
    if !layouts.iter().any(|layout| layout.has(ColumnRole::MemberName)) {
        rules.check_all_used()?;
    }
    check_roles(layouts)?;
    let mut left_out = LeftOut::default();
    let mut tables = Vec::new();
    for layout in layouts {
        tables.push(keys::read(layout, rules, options, report, &mut left_out)?);
    }
    rules.check_all_used()?;
    let label = variable_name::choose(&mut tables, options, report, &mut left_out)?;
    check_observations(&tables)?;
    times::align_zones(&mut tables, &mut report.warnings);
    report.lead_hours = choose::lead(&mut tables, options, report, &mut left_out)?;
    choose::hour(&mut tables, options, report, &mut left_out)?;
    let station_names = stations::unify(&mut tables, &mut report.warnings)?;
    let plan = plan::Plan::new(&tables, report)?;
    let groups = groups::form(&plan.member_names, &options.group, report)?;
    let merged = merge::Merged::read(&tables, &plan, &station_names, report, &mut left_out)?;
    let variable = variable::decide(&merged, label.as_deref(), &tables, options, report);
    let mut dataset = merged.into_dataset(variable, &mut left_out)?;
    dataset.groups = groups;
    dataset.lead_hours = report.lead_hours;
    dataset.unit.clone_from(&report.unit);
    report.summary = Some(summary::summarise(&dataset, left_out.into_report()));
    summary::warn_of_odd_values(&dataset, &mut report.warnings);
    Ok(dataset)
}

fn headings(layout: &Layout) -> String {
    listed(layout.columns.iter().map(|column| quoted(column.heading)))
}

fn check_roles(layouts: &[Layout]) -> Result<(), Error> {
    use ColumnRole::{Date, Day, IssueDate, Lead, MemberName, Month, Observation, Value, VariableName, Year};
    for layout in layouts {
        let fault = |cause: &str| {
            Err(Error::new(format!("{}: {cause} Its columns are {}.", layout.table.name, headings(layout))))
        };
        if !layout.has(Date) && !layout.has(IssueDate) && ![Year, Month, Day].iter().all(|&part| layout.has(part)) {
            return fault("no column of dates was found. Name it with --role 'NAME=date'.");
        }
        for role in [Date, IssueDate, Year, Month, Day, Lead, VariableName] {
            if layout.with_role(role).len() > 1 {
                return fault(&format!("only one column can have the role {}.", role.name()));
            }
        }
        if layout.has(MemberName) != layout.has(Value) {
            return fault("with one row per member, --role must give one column member-name and another value.");
        }
        if !layout.has_forecasts() && !layout.has(Observation) {
            return fault("neither members nor observations were found. Name them with --role 'NAMES=member'.");
        }
    }
    match layouts.first().filter(|_| !layouts.iter().any(Layout::has_forecasts)) {
        Some(layout) => Err(Error::new(format!(
            "{}: there are observations but no forecasts. Add the file with the ensemble, or name the members with \
             --role 'NAMES=member'. Its columns are {}.",
            layout.table.name,
            headings(layout)
        ))),
        None if layouts.is_empty() => Err(Error::new("There is no table with rows to read.")),
        None if layouts.iter().any(|layout| layout.has(Observation) || layout.has(MemberName)) => Ok(()),
        None => Err(no_observations(&layouts[0])),
    }
}

fn check_observations(tables: &[keys::KeyedTable]) -> Result<(), Error> {
    match tables.iter().find(|table| table.has_forecasts()) {
        Some(_) if tables.iter().any(keys::KeyedTable::has_observations) => Ok(()),
        Some(table) => Err(no_observations(table.layout)),
        None => Err(Error::new("None of the files holds forecasts of this variable.")),
    }
}

fn no_observations(layout: &Layout) -> Error {
    let likeliest =
        layout.columns.iter().find(|column| column.is_side_variable()).map_or("NAME", |column| column.heading);
    Error::new(format!(
        "{}: there are forecasts but no observations of them, and observations are needed for calibration. Add a file \
         with the columns date, station and obs, or name their column, as in --role '{likeliest}=observation'. Its \
         columns are {}.",
        layout.table.name,
        headings(layout)
    ))
}
