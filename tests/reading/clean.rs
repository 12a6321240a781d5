//! The clean table and its notes, parsed for checking.

use crate::*;

pub struct Row {
    pub date: String,
    pub station: String,
    /// A missing observation is NaN, as is a missing member.
    pub observation: f64,
    pub members: Vec<f64>,
}

pub struct Clean {
    pub member_names: Vec<String>,
    pub rows: Vec<Row>,
    pub notes: String,
}

/// Whether the values start with the expected ones, to two decimals. NaN expects a missing value.
pub fn starts_near(values: impl IntoIterator<Item = f64>, expected: &[f64]) -> bool {
    let values: Vec<f64> = values.into_iter().collect();
    let is_near =
        |(value, expected): (&f64, &f64)| (value - expected).abs() < 0.006 || value.is_nan() && expected.is_nan();
    values.len() >= expected.len() && values.iter().zip(expected).all(is_near)
}

impl Clean {
    pub fn of(dataset: &Dataset) -> Self {
        let text = csv(dataset);
        let mut reader = ::csv::Reader::from_reader(text.as_bytes());
        let member_names = reader.headers().unwrap().iter().skip(3).map(String::from).collect();
        let row = |cells: ::csv::StringRecord| {
            let mut values =
                cells.iter().skip(2).map(|cell| if cell.is_empty() { f64::NAN } else { cell.parse().unwrap() });
            let observation = values.next().unwrap();
            Row { date: cells[0].into(), station: cells[1].into(), observation, members: values.collect() }
        };
        Self {
            member_names,
            rows: reader.records().map(Result::unwrap).map(row).collect(),
            notes: dataset.notes().join("\n"),
        }
    }

    pub fn observations(&self) -> Vec<f64> {
        self.rows.iter().map(|row| row.observation).collect()
    }

    #[track_caller]
    pub fn has_members(&self, count: usize) -> &Self {
        assert_eq!(self.member_names.len(), count, "{:?}\n{}", self.member_names, self.notes);
        self
    }

    #[track_caller]
    pub fn has_cases(&self, count: usize) -> &Self {
        assert_eq!(self.rows.len(), count, "{}", self.notes);
        self
    }

    #[track_caller]
    pub fn starts_on(&self, date: &str) -> &Self {
        assert_eq!(self.rows[0].date, date, "{}", self.notes);
        self
    }

    #[track_caller]
    pub fn observes(&self, first: &[f64]) -> &Self {
        assert!(starts_near(self.observations(), first), "{:?} for {first:?}\n{}", self.observations(), self.notes);
        self
    }

    #[track_caller]
    pub fn starts_with_members(&self, first: &[f64]) -> &Self {
        let members = &self.rows[0].members;
        assert!(starts_near(members.iter().copied(), first), "{members:?} for {first:?}\n{}", self.notes);
        self
    }

    #[track_caller]
    pub fn observes_its_first_member(&self) -> &Self {
        let observed: Vec<&Row> = self.rows.iter().filter(|row| !row.observation.is_nan()).collect();
        assert!(!observed.is_empty());
        for row in observed {
            assert!(starts_near([row.members[0]], &[row.observation]), "{} at {}", row.date, row.station);
        }
        self
    }

    #[track_caller]
    pub fn says(&self, phrase: &str) -> &Self {
        assert_says(&self.notes, &[phrase]);
        self
    }

    #[track_caller]
    pub fn does_not_say(&self, phrase: &str) -> &Self {
        assert!(!self.notes.contains(phrase), "{phrase:?} is in:\n{}", self.notes);
        self
    }
}
