//! One method's fit, described by exactly the settings that it depends on, and the dates that it trains on.

use super::calendar::{Calendar, overlap};
use super::fold::Fold;
use crate::Dataset;
use crate::methods::emos::Emos;
use crate::methods::features::FeatureSet;
use crate::methods::training::{Requirement, TrainingRules};
use crate::methods::{AnyEstimator, Evidence};
use serde::Serialize;
use std::ops::Range;
use std::sync::Arc;

/// The outputs of a fit are kept under the digest of its specification.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Specification {
    pub estimator: AnyEstimator,
    /// A pool has no features.
    pub features: Option<FeatureSet>,
    /// What corrects its forecasts at sites with few observations, if anything does.
    pub sites: Option<FeatureSet>,
    /// The stations whose observations it never sees.
    pub hidden: Option<Fold>,
    pub rules: TrainingRules,
    pub requirement: Requirement,
    /// What it learns from, if it is a pool.
    pub evidence: Option<Evidence>,
    /// A pool's components, or the separate fits that a joint fit starts from, each with its id.
    pub sources: Vec<(String, Arc<Specification>)>,
}

impl Specification {
    /// The fits whose distributions it blends.
    pub fn components(&self) -> impl Iterator<Item = &Arc<Self>> {
        self.sources.iter().map(|(_, source)| source).filter(|_| self.evidence.is_some())
    }

    /// The same fit, with a fold's observations hidden from it and from all that it builds on.
    pub fn hiding(&self, fold: Fold) -> Arc<Self> {
        let sources = self.sources.iter().map(|(id, source)| (id.clone(), source.hiding(fold))).collect();
        Arc::new(Self { hidden: Some(fold), sources, ..self.clone() })
    }

    pub fn may_have_gaps(&self) -> bool {
        !matches!(self.requirement, Requirement::Nothing) || self.components().any(|own| own.may_have_gaps())
    }

    /// Whether it can forecast a case. A pool can if any of its components can.
    pub fn forecasts(&self, dataset: &Dataset, case: usize) -> bool {
        match self.evidence {
            Some(_) => self.components().any(|component| component.forecasts(dataset, case)),
            None => self.requirement.is_met(dataset, case),
        }
    }

    /// Whether a fit to one model's members learns from a date's gaps, in which the other members stand in. It does once the
    /// model has been missing for a whole window, so that it has something to start from when the model comes.
    pub fn learns_from_stand_ins(&self, dataset: &Dataset, calendar: &Calendar, date: usize) -> bool {
        let known = calendar.known(date, 0, 0);
        let first = known[known.len().saturating_sub(self.rules.window)..].first().copied().unwrap_or(date);
        let teaches = |case: usize| !dataset.observations[case].is_nan() && self.requirement.is_met(dataset, case);
        matches!(self.requirement, Requirement::Members(_)) && !calendar.cases(first..date + 1).rev().any(teaches)
    }

    /// The estimator, if it is EMOS with one distribution.
    pub fn as_emos(&self) -> Option<&Emos> {
        if let AnyEstimator::Emos(emos) = &self.estimator { Some(emos) } else { None }
    }

    /// Whether it applies its components' coefficients to their own training cases.
    pub fn is_in_sample(&self) -> bool {
        self.evidence == Some(Evidence::Coefficients)
    }

    /// Whether it learns from the terms of its components' linear pool.
    pub fn takes_terms(&self) -> bool {
        matches!(self.evidence, Some(Evidence::Terms | Evidence::TermsAndForecasts))
    }

    /// Whether its jobs read the fits of its sources, and not only their terms.
    pub fn reads_sources(&self) -> bool {
        self.evidence != Some(Evidence::Terms)
    }

    /// The features that its jobs carry: its own, or those of the components that it applies in sample.
    pub fn feature_sets(&self) -> impl Iterator<Item = &FeatureSet> {
        let applied = self.components().filter(|component| self.is_in_sample() && component.as_emos().is_some());
        self.features.iter().chain(&self.sites).chain(applied.flat_map(|component| &component.features))
    }

    /// Whether it begins only after a window of its components' forecasts.
    pub fn waits(&self) -> bool {
        self.evidence.is_some() && !self.is_in_sample() && !self.rules.is_early
    }

    /// The first date that all components forecast.
    pub fn components_ready(&self, calendar: &Calendar) -> usize {
        self.components().map(|component| component.first_date(calendar)).max().unwrap_or(0)
    }

    /// The earliest date to train on. Most pools need their components' out-of-sample forecasts.
    fn earliest(&self, calendar: &Calendar) -> usize {
        if self.is_in_sample() { 0 } else { self.components_ready(calendar) }
    }

    /// The first date that it forecasts.
    pub fn first_date(&self, calendar: &Calendar) -> usize {
        match self.rules.is_early {
            true => self.components_ready(calendar),
            false => calendar.first_knowing(self.rules.window, self.rules.lag, self.earliest(calendar)),
        }
    }

    /// The dates of a block that it forecasts.
    pub fn dates(&self, calendar: &Calendar, block: usize) -> Range<usize> {
        overlap(calendar.block_dates(block), self.first_date(calendar)..calendar.days.len())
    }

    /// The dates that the forecast for `date` trains on.
    pub fn window(&self, calendar: &Calendar, date: usize) -> Range<usize> {
        let earliest = self.earliest(calendar);
        let known = calendar.known(date, self.rules.lag, earliest);
        let taken = &known[known.len().saturating_sub(self.rules.longest)..];
        taken.first().zip(taken.last()).map_or(earliest..earliest, |(first, last)| *first..last + 1)
    }

    /// The dates whose rows a block's job needs: from its first window to its last forecast.
    pub fn span(&self, calendar: &Calendar, block: usize) -> Range<usize> {
        let dates = self.dates(calendar, block);
        self.window(calendar, dates.start).start..dates.end
    }

    /// The dates for which a block's job needs the fits of its sources, or their terms.
    pub fn source_dates(&self, calendar: &Calendar, block: usize) -> Range<usize> {
        let needs_only_coefficients = self.is_in_sample() && self.components().all(|own| own.as_emos().is_some());
        if self.evidence.is_none() || needs_only_coefficients {
            return self.dates(calendar, block);
        }
        overlap(self.span(calendar, block), self.components_ready(calendar)..calendar.days.len())
    }
}
