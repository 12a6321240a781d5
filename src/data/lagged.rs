//! Time-lagged ensembles: the members of older runs for the same time become further members.

use super::archive::Archive;
use super::case::{Case, Series};
use super::dataset::Group;
use std::collections::BTreeMap;

impl Archive {
    /// For each lead time and hour of the day, the lead times at which up to `count` older runs forecast that hour.
    fn older_leads(&self, count: usize) -> BTreeMap<Series, Vec<u32>> {
        let all = self.series();
        let older = |own: &Series| {
            let longer = all.iter().filter(|other| other.hour == own.hour && other.lead_minutes > own.lead_minutes);
            longer.filter_map(|other| other.lead_minutes).take(count).collect()
        };
        all.iter().map(|own| (*own, older(own))).collect()
    }

    /// How many of `count` older runs any case has.
    pub fn older_runs(&self, count: usize) -> usize {
        self.older_leads(count).values().map(Vec::len).max().unwrap_or(0)
    }

    /// Adds the members of `count` older runs. They were issued earlier, and so were known with the case's own. An
    /// older run is less skilful, so its members form groups of their own.
    pub fn add_older_runs(&mut self, count: usize) {
        let older_leads = self.older_leads(count);
        let width = self.member_names.len();
        let mut forecasts = Vec::with_capacity(self.forecasts.len() * (count + 1));
        for (index, case) in self.cases.iter().enumerate() {
            forecasts.extend(self.members(index));
            for lag in 0..count {
                let lead = older_leads.get(&case.series()).and_then(|leads| leads.get(lag));
                let older = lead.map(|&lead| Case::new(Some(lead), case.minutes(), case.station));
                match older.and_then(|older| self.cases.binary_search(&older).ok()) {
                    Some(older) => forecasts.extend(self.members(older)),
                    None => forecasts.extend(std::iter::repeat_n(f64::NAN, width)),
                }
            }
        }
        self.forecasts = forecasts;

        let (names, groups) = (self.member_names.clone(), self.groups.clone());
        for lag in 1..=count {
            self.member_names.extend(names.iter().map(|name| format!("lag{lag}_{name}")));
            self.groups.extend(groups.iter().map(|group| Group {
                name: format!("lag{lag}_{}", group.name),
                members: group.members.iter().map(|member| member + lag * width).collect(),
            }));
        }
    }
}
