//! Reads CF's bounds of a time or a lead time, which give the stretch of time that each value holds for.

use super::structure::FileStructure;
use crate::data::MINUTES_PER_DAY;
use crate::read::format::arrays::{Array, Block, Kind, advance};
use crate::read::limits;

const DAY: i64 = MINUTES_PER_DAY as i64;

/// How the stretches of all times relate to each other.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Equal {
        minutes: u32,
        /// Whether each stretch is a day, and its time is the midnight that ends it.
        ends_days: bool,
    },
    /// Every stretch begins with its run.
    SinceStart,
    /// The stretches begin anew at each multiple of so many minutes of lead time.
    Bucket(u32),
    Uneven,
}

/// The bounds of each time of a coordinate, as their seconds after that time. They are NaN where they are missing.
pub(super) struct TimeBounds {
    offsets: Block<[f64; 2]>,
    dimensions: Vec<usize>,
}

/// One stretch in minutes. `start_lead` is the lead time at which it begins, if there is one.
struct Stretch {
    length: i64,
    start_lead: Option<i64>,
    ends_day: bool,
}

/// The array that a coordinate names as its bounds, if it has a pair of numbers for each of the coordinate's.
pub(super) fn array_of<'a>(structure: &FileStructure<'a>, key: &Array) -> Option<&'a Array> {
    let name = key.attributes.text("bounds").filter(|_| key.kind != Kind::Text)?;
    let mut arrays = structure.file.arrays.iter();
    let array = arrays.find(|array| array.group() == key.group() && array.own_name() == name)?;
    let (&ends, others) = array.dimensions.split_last()?;
    (others == key.dimensions && structure.length(ends) == 2 && array.kind != Kind::Text).then_some(array)
}

impl TimeBounds {
    /// `times` are the seconds of the coordinate `key`, and `bounds` those of the array that `array_of` found.
    pub fn new(key: &Array, times: &Block<f64>, bounds: &Block<f64>) -> Self {
        let mut pairs = bounds.values().as_chunks::<2>().0.iter();
        let offsets = times.map(|time| match pairs.next() {
            // A coordinate that counts down has its bounds in that order too.
            Some(&[first, second]) if (second - first).is_finite() => {
                [first.min(second) - time, first.max(second) - time]
            }
            _ => [f64::NAN; 2],
        });
        Self { offsets, dimensions: key.dimensions.clone() }
    }

    /// The seconds from the time at `place` to the end of its bounds.
    pub fn to_end(&self, place: &[usize]) -> f64 {
        let [_, end] = *self.offsets.at(place);
        if end.is_nan() { 0.0 } else { end }
    }

    /// Whether any time stands elsewhere than at the end of its bounds.
    pub fn move_times(&self) -> bool {
        self.offsets.values().iter().any(|&[_, end]| minutes(end).is_some_and(|end| end != 0))
    }

    /// Compares the stretches of all times. `time_and_lead` gives the seconds of both at a place. Returns `None` if no
    /// stretch has a length.
    pub fn extent(&self, structure: &FileStructure, time_and_lead: impl Fn(&[usize]) -> [f64; 2]) -> Option<Extent> {
        let window = structure.file.whole_window();
        let mut place = vec![0; window.len()];
        let mut stretches = Vec::new();
        let mut has_more = !self.offsets.values().is_empty();
        while has_more {
            stretches.extend(Stretch::new(*self.offsets.at(&place), time_and_lead(&place)));
            has_more = advance(&mut place, &self.dimensions, &window);
        }
        let longest = stretches.iter().map(|stretch| stretch.length).max()?;
        let start_in = |stretch: &Stretch| stretch.start_lead.map(|lead| lead % longest);
        Some(if stretches.iter().all(|stretch| stretch.length == longest) {
            let minutes = self.length_by_cdo(structure, longest, &time_and_lead).unwrap_or(longest) as u32;
            Extent::Equal { minutes, ends_days: stretches.iter().all(|stretch| stretch.ends_day) }
        } else if stretches.iter().all(|stretch| stretch.start_lead == Some(0)) {
            Extent::SinceStart
        } else if stretches.iter().all(|stretch| start_in(stretch) == Some(0)) && share_starts(&stretches) {
            Extent::Bucket(longest as u32)
        } else {
            Extent::Uneven
        })
    }

    /// CDO bounds a statistic by the first and the last time that went into it, so 24 hourly amounts get bounds of 23
    /// hours. Their true length is then the step from one time to the next.
    fn length_by_cdo(
        &self,
        structure: &FileStructure,
        length: i64,
        time_and_lead: impl Fn(&[usize]) -> [f64; 2],
    ) -> Option<i64> {
        structure.file.attributes.text("CDO")?;
        let &[dimension] = &self.dimensions[..] else { return None };
        let mut place = vec![0; structure.file.dimensions.len()];
        let [first, _] = time_and_lead(&place);
        place[dimension] = Some(1).filter(|_| structure.length(dimension) > 1)?;
        let step = minutes(time_and_lead(&place)[0] - first)?;
        let gap = step - length;
        (gap > 0 && gap < length && length % gap == 0).then_some(step)
    }
}

impl Stretch {
    fn new([start, end]: [f64; 2], [time, lead]: [f64; 2]) -> Option<Self> {
        let length = minutes(end - start).filter(|&length| length > 0)?;
        let is_at_midnight = (time / 60.0).round() % DAY as f64 == 0.0;
        let ends_day = length == DAY && minutes(end) == Some(0) && is_at_midnight;
        Some(Self { length, start_lead: minutes(lead + start), ends_day })
    }
}

/// Rounds seconds to minutes. Returns `None` if they are missing or longer than any lead time.
fn minutes(seconds: f64) -> Option<i64> {
    (seconds.abs() <= 3600.0 * limits::LEAD_HOURS).then(|| (seconds / 60.0).round() as i64)
}

fn share_starts(stretches: &[Stretch]) -> bool {
    stretches.windows(2).any(|pair| pair[0].start_lead == pair[1].start_lead && pair[0].length != pair[1].length)
}
