//! A stable sort that adds little code. The standard one is compiled anew for each comparison, at some 10 kB each, and
//! the page must download them all. Use that one only where a profile shows the sorting.

use std::cmp::Ordering;

pub(crate) trait CompactSort<T> {
    fn compact_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn compact_sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.compact_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    fn compact_sort(&mut self)
    where
        T: Ord,
    {
        self.compact_sort_by(T::cmp);
    }
}

impl<T> CompactSort<T> for [T] {
    fn compact_sort_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        for (place, other) in swaps(self.len(), &mut |a, b| compare(&self[a], &self[b])).into_iter().enumerate() {
            self.swap(place, other);
        }
    }
}

/// For each place in turn, the place to swap it with.
#[inline(never)]
fn swaps(length: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..length).collect();
    order.sort_by(|&a, &b| compare(a, b));
    for place in 0..length {
        // An item that stood before this place has since been swapped away, to where `order` now says.
        while order[place] < place {
            order[place] = order[order[place]];
        }
    }
    order
}

#[test]
fn it_sorts_as_the_standard_library_does() {
    for length in 0..200_u32 {
        let mut items = Vec::from_iter((0..length).map(|item| (item.wrapping_mul(2_654_435_761 ^ length) % 17, item)));
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        items.compact_sort_by_key(|item| item.0);
        assert_eq!(items, expected);
    }
}
