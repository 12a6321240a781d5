//! Picks the lead times and hours of the day that are studied.

use super::join::{daily_offers, minutes_of};
use super::limits;
use super::options::ReadOptions;
use super::remark::{Answer, ReadResult, Refusal};
use super::words::{listed, quoted};
use crate::ErrorKind;
use crate::data::{Archive, Series, distinct};
use std::collections::BTreeSet;

/// The lead times that the user asks for.
#[derive(Clone, PartialEq)]
pub(super) enum LeadRequest {
    /// The lead time that the option `lead_hours` names, or the only one in the files.
    One,
    /// Acts as `One` if the files hold one lead time, and as `All` if they hold several.
    AllOfSeveral,
    All,
    /// These lead times, in minutes.
    These(BTreeSet<u32>),
}

impl LeadRequest {
    pub fn of(options: &ReadOptions) -> ReadResult<Self> {
        let minutes = |hours: &str| {
            hours.trim().parse().ok().filter(|hours| (0.0..=limits::LEAD_HOURS).contains(hours)).map(minutes_of)
        };
        match options.leads.as_deref().map(str::trim) {
            None if options.lead_hours.is_some() => Ok(Self::One),
            None => Ok(Self::AllOfSeveral),
            Some(word) if word.eq_ignore_ascii_case("all") => Ok(Self::All),
            Some(list) => list.split(',').map(minutes).collect::<Option<_>>().map(Self::These).ok_or_else(|| {
                Refusal::new(format!("--leads: {} is neither all nor a list of hours such as 24,48.", quoted(list)))
            }),
        }
    }

    /// The lead times that the user named, in minutes.
    pub fn picked(&self, options: &ReadOptions) -> BTreeSet<u32> {
        match self {
            Self::These(minutes) => minutes.clone(),
            _ => distinct(options.lead_hours.map(minutes_of)),
        }
    }
}

/// The pairs of lead time and hour of the day that the files hold.
pub(super) struct AvailableSeries {
    series: BTreeSet<Series>,
    has_hours: bool,
}

impl AvailableSeries {
    pub fn new(archive: &Archive) -> Self {
        Self { series: archive.series(), has_hours: archive.has_hours }
    }

    /// Lists lead times without their hours, as for large files that are not read until a lead time is picked.
    pub fn of_leads(minutes: &BTreeSet<u32>) -> Self {
        Self {
            series: distinct(minutes.iter().map(|&lead| Series { lead_minutes: Some(lead), hour: 0 })),
            has_hours: false,
        }
    }

    /// Fails if large files were left unread because the user has not picked a lead time that they hold.
    pub fn check_unread(
        &self,
        files: &str,
        request: &LeadRequest,
        is_too_much: bool,
        options: &ReadOptions,
    ) -> ReadResult {
        let answer = |hours: f64| match request {
            LeadRequest::All | LeadRequest::These(_) => Answer::new(format!("{hours} h"), "leads", hours.to_string()),
            _ => Answer::new(format!("{hours} h"), "lead_hours", hours),
        };
        match request {
            LeadRequest::One => self.lead(files, options).map(drop),
            LeadRequest::These(_) if !is_too_much => self.several(files, request, options).map(drop),
            _ if self.leads().len() < 2 => Ok(()),
            _ => {
                let advice =
                    format!("Pick one of {} with --lead-hours, or a few with --leads.", listed(self.lead_hours()));
                let refusal = Refusal::at(files, "all lead times together are more than can be read at once.");
                Err(refusal.offer(advice, self.lead_hours().into_iter().map(answer)))
            }
        }
    }

    pub fn ask_before_passes(&self, files: &str) -> Refusal {
        let advice =
            format!("Pick one of {} with --lead-hours, or take all with --leads all.", listed(self.lead_hours()));
        let single = self.lead_hours().into_iter().map(|hours| Answer::new(format!("{hours} h"), "lead_hours", hours));
        Refusal::at(files, "all lead times together will take minutes.")
            .offer(advice, single.chain([Answer::new("All of them", "leads", "all")]))
    }

    fn leads(&self) -> BTreeSet<u32> {
        distinct(self.series.iter().filter_map(|series| series.lead_minutes))
    }

    pub fn lead_hours(&self) -> Vec<f64> {
        self.leads().into_iter().map(|minutes| f64::from(minutes) / 60.0).collect()
    }

    /// The hours of the day that occur at the lead times that pass the test.
    pub fn hours(&self, test: impl Fn(Option<u32>) -> bool) -> Vec<u8> {
        let at_leads = self.series.iter().filter(|series| self.has_hours && test(series.lead_minutes));
        Vec::from_iter(distinct(at_leads.map(|series| series.hour)))
    }

    /// Whether the request leads to a study that is split by lead time.
    pub fn is_by_lead(&self, request: &LeadRequest) -> bool {
        match request {
            LeadRequest::One => false,
            LeadRequest::AllOfSeveral => self.leads().len() > 1,
            LeadRequest::All | LeadRequest::These(_) => true,
        }
    }

    /// Picks the series of a study that is split by lead time.
    pub fn several(&self, files: &str, request: &LeadRequest, options: &ReadOptions) -> ReadResult<Vec<Series>> {
        let mut series = Vec::from_iter(self.series.iter().copied());
        if let LeadRequest::These(wanted) = request {
            if let Some(minutes) = wanted.difference(&self.leads()).next() {
                let (hours, offered) = (f64::from(*minutes) / 60.0, self.lead_hours());
                let advice = match offered.is_empty() {
                    true => "The files state none: set it with --lead-hours.".into(),
                    false => format!("Give --leads some of {}.", listed(offered)),
                };
                return Err(Refusal::at(files, format!("no forecast has a lead time of {hours} hours. {advice}")));
            }
            series.retain(|own| own.lead_minutes.is_some_and(|minutes| wanted.contains(&minutes)));
        }
        if let Some(hour) = options.valid_hour.filter(|_| self.has_hours) {
            series.retain(|own| own.hour == hour);
            if series.is_empty() {
                return Err(Refusal::at(
                    files,
                    format!("no row is for hour {hour}. Change or leave out --valid-hour."),
                ));
            }
        }
        if series.len() > limits::SERIES {
            return Err(limits::exceeded(files, limits::SERIES, "pairs of lead time and hour"));
        }
        Ok(series)
    }

    /// Picks the one lead time to study, in minutes. Returns `None` if the files state no lead time.
    pub fn lead(&self, files: &str, options: &ReadOptions) -> ReadResult<Option<u32>> {
        let (offered, wanted) = (self.leads(), options.lead_hours.map(minutes_of));
        let cause = match (options.lead_hours, offered.len()) {
            (_, 0) | (None, 1) => return Ok(offered.first().copied()),
            _ if wanted.is_some_and(|wanted| offered.contains(&wanted)) => return Ok(wanted),
            (Some(hours), _) => format!("no forecast has a lead time of {hours} hours"),
            (None, _) => "there are several lead times".into(),
        };
        let could_be_days = wanted.is_some_and(|wanted| offered.contains(&(wanted / 24)));
        let of_days = if could_be_days { " If these are days, set --lead-unit days." } else { "" };
        let text = format!(
            "{cause}. Pick one of {} with --lead-hours, or take several with --leads.{of_days}",
            listed(self.lead_hours())
        );
        let answers = self.lead_hours().into_iter().map(|hours| Answer::new(format!("{hours} h"), "lead_hours", hours));
        let as_days = could_be_days.then(|| Answer::new("They are days", "lead_unit", "days"));
        Err(Refusal::at(files, text).with_answers(answers.chain(as_days)))
    }

    pub fn hour(&self, files: &str, lead_minutes: Option<u32>, options: &ReadOptions) -> ReadResult<u8> {
        let offered = self.hours(|lead| lead == lead_minutes);
        let cause = match (options.valid_hour, offered.as_slice()) {
            (_, []) => return Ok(0),
            (None, &[only]) => return Ok(only),
            (Some(wanted), _) if offered.contains(&wanted) => return Ok(wanted),
            (Some(wanted), _) => format!("no row is for hour {wanted}."),
            (None, _) => "there are several hours of the day.".into(),
        };
        let advice = format!(
            "Pick one of {} with --valid-hour, or make daily values with --daily max, min, mean or sum.",
            listed(&offered)
        );
        let answers = offered.iter().map(|&hour| Answer::new(format!("{hour} UTC"), "valid_hour", hour));
        Err(Refusal::at(files, cause).offer(advice, answers.chain(daily_offers())))
    }
}

/// Applies the options' choice of lead times to data that came from no file, such as a simulated example. Data with a
/// single series are returned unchanged.
pub(crate) fn narrow(name: &str, mut runs: crate::Leads, options: &ReadOptions) -> Result<crate::Leads, crate::Error> {
    if !runs.is_by_lead {
        return Ok(runs);
    }
    let lead_of = |series: &crate::Dataset| series.lead_hours.map(minutes_of);
    let available = AvailableSeries::of_leads(&distinct(runs.series.iter().filter_map(lead_of)));
    let wanted = LeadRequest::of(options).and_then(|request| {
        runs.is_by_lead = available.is_by_lead(&request);
        match request {
            LeadRequest::One => Ok(vec![available.lead(name, options)?]),
            _ => Ok(available.several(name, &request, options)?.iter().map(|series| series.lead_minutes).collect()),
        }
    });
    let wanted = wanted.map_err(|refusal| crate::Error::new(ErrorKind::Unreadable, refusal.to_string()))?;
    runs.series.retain(|series| wanted.contains(&lead_of(series)));
    Ok(runs)
}
