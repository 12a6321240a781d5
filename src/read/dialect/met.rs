//! Reads the ORANK lines of MET's Ensemble-Stat, from a `_orank.txt` file or among the other lines of a `.stat` file.

use crate::read::layout::ColumnRole::{Date, Lead, Member, Observation, Station, VariableName};
use crate::read::layout::Layout;
use crate::read::limits;
use crate::read::options::LeadUnit;

/// The columns between LINE_TYPE and the members, which a `.stat` file does not name.
const ORANK: [&str; 12] = [
    "TOTAL",
    "INDEX",
    "OBS_SID",
    "OBS_LAT",
    "OBS_LON",
    "OBS_LVL",
    "OBS_ELV",
    "OBS",
    "PIT",
    "RANK",
    "N_ENS_VLD",
    "N_ENS",
];

/// Rewrites the ORANK lines as a table. Each line states its own number of members, and the statistics that follow
/// those are cut off.
pub(super) fn as_table(text: &str) -> Option<String> {
    let header = text.lines().next().filter(|header| header.starts_with("VERSION "))?;
    let common = header.split_ascii_whitespace().position(|name| name == "LINE_TYPE")? + 1;
    let fixed = common + ORANK.len();
    let (mut rows, mut most_members) = (String::new(), 0);
    for line in text.lines().skip(1) {
        let cells: Vec<&str> = line.split_ascii_whitespace().collect();
        if cells.get(common - 1) == Some(&"ORANK") {
            let members = cells.get(fixed - 1).and_then(|count| count.parse::<usize>().ok()).unwrap_or(0);
            let end = cells.len().min(fixed + members.min(limits::COLUMNS));
            most_members = most_members.max(end.saturating_sub(fixed));
            rows += &cells[..end].join("\t");
        }
        rows.push('\n');
    }
    let names = header.split_ascii_whitespace().take(common).chain(ORANK).map(String::from);
    let names: Vec<String> = names.chain((1..=most_members).map(|member| format!("ENS_{member}"))).collect();
    (most_members > 0).then(|| format!("{}\n{rows}", names.join("\t")))
}

pub(super) fn describe(layout: &mut Layout) -> bool {
    if !layout.has_heading(&["LINE_TYPE"]) || !layout.has_heading(&["FCST_LEAD"]) {
        return false;
    }
    layout.lead_unit = Some(LeadUnit::Hhmmss);
    layout.unit_column = layout.columns.iter().position(|column| column.heading == "FCST_UNITS");
    layout.assign_heading(Date, &["FCST_VALID_END"]);
    layout.assign_heading(Lead, &["FCST_LEAD"]);
    layout.assign_heading(Station, &["OBS_SID"]);
    layout.assign_heading(Observation, &["OBS"]);
    // One variable may come at several levels, or over several periods.
    layout.assign_all(VariableName, |column| {
        column.heading == "FCST_VAR" || column.heading == "FCST_LEV" && column.profile.distinct() > 1
    });
    layout.assign_all(Member, |column| column.heading.strip_prefix("ENS_").is_some_and(|n| n.parse::<u32>().is_ok()));
    layout.ignore_unassigned("not needed from MET's format", |_| true);
    true
}
