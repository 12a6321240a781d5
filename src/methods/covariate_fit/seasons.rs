//! How much of the year a record covers. Reforecasts often hold only one season of each year.

use crate::methods::features::DAYS_PER_YEAR;
use crate::methods::training::Cases;

const PARTS_OF_YEAR: usize = 12;

#[derive(Clone, Copy)]
pub(crate) enum Seasons {
    /// The record spans less than a year.
    FirstYear,
    /// It spans more, and has cases in this share of the year's twelfths.
    Repeated { share: f64 },
}

impl Seasons {
    /// Takes at least one row.
    pub fn of(cases: &Cases, rows: &[usize]) -> Self {
        if cases.days[rows[rows.len() - 1]].0 - cases.days[rows[0]].0 < 365 {
            return Self::FirstYear;
        }
        let mut is_covered = [false; PARTS_OF_YEAR];
        for &row in rows {
            let part = (f64::from(cases.days[row].0) / DAYS_PER_YEAR * PARTS_OF_YEAR as f64).floor() as i32;
            is_covered[part.rem_euclid(PARTS_OF_YEAR as i32) as usize] = true;
        }
        let covered = is_covered.into_iter().filter(|&is_covered| is_covered).count();
        Self::Repeated { share: covered as f64 / PARTS_OF_YEAR as f64 }
    }

    /// Whether the record spans years, and yet leaves out over half of the year.
    pub fn is_one_season(self) -> bool {
        matches!(self, Self::Repeated { share } if share < 0.5)
    }
}
