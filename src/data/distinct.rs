//! The distinct values among many.

use std::collections::BTreeSet;

/// Collects the distinct items. Unlike `collect`, it neither holds nor sorts them all, which matters where millions of
/// items have only a few values.
pub(crate) fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> BTreeSet<T> {
    let (mut set, mut items) = (BTreeSet::new(), items.into_iter().peekable());
    while let Some(item) = items.next() {
        // Equal items mostly stand together, and comparing is quicker than inserting.
        if items.peek() != Some(&item) {
            set.insert(item);
        }
    }
    set
}
