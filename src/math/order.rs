//! Sorting for where it is not the main cost. Each use of the standard sorts adds over a kilobyte to the page's download;
//! these share one, and are stable.

use std::cmp::Ordering;

pub(crate) trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let sources = order(self.len(), &|a, b| compare(&self[a], &self[b]));
        permute(sources, &mut |a, b| self.swap(a, b));
    }
}

#[inline(never)]
fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources = Vec::from_iter(0..count);
    sources.sort_by(|&a, &b| compare(a, b));
    sources
}

/// Brings the item at `sources[k]` to place k, one cycle after another.
#[inline(never)]
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::distribution::tests::config(200))]

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort(mut items in proptest::collection::vec((0..9, 0..99), 0..60)) {
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        items.arrange_by_key(|item| item.0);
        proptest::prop_assert_eq!(items, expected);
    }
}
