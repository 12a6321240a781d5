//! Groups tables with the same columns into batches, and records the role of each column. `dialect/` and `describe/`
//! fill in the roles.

mod batch;
mod column;
mod given;
mod position_columns;
mod preamble;
mod profile;
mod remedy;
mod role;
mod roles;
mod selector;
mod summary_rows;

pub(crate) use batch::{Batch, Part};
pub(crate) use column::LayoutColumn;
pub(crate) use given::GivenColumn;
pub(crate) use position_columns::PositionColumns;
pub(crate) use remedy::role_flag;
pub(crate) use role::{ColumnRole, Summary};
pub(crate) use roles::{FileMember, FileMembers, Layout};
pub(crate) use selector::{RoleRules, select, split_entry};
pub(crate) use summary_rows::SummaryRows;
