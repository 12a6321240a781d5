//! Proposes to leave out a member that a check objects to.

use crate::read::join::MemberSelectors;
use crate::read::layout::{ColumnRole, role_flag};
use crate::read::remark::{Answer, Remark};

/// Adds the advice and the answer to a remark. `condition` begins the advice, as in "If it is a copy".
pub(super) fn leave_out(remark: Remark, condition: &str, member: &str, selectors: &MemberSelectors) -> Remark {
    let Some(rule) = selectors.rule(member, ColumnRole::Ignore) else {
        return remark.offer(format!("{condition}, leave it out of the input."), []);
    };
    let advice = format!("{condition}, set {}.", role_flag(&rule));
    remark.offer(advice, [Answer::new(format!("Leave {member} out"), "role", rule)])
}
