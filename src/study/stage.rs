//! A stage is one method's fit, described by exactly the settings that it depends on. Its outputs are kept under that.

use super::calendar::{Calendar, overlap};
use crate::Variable;
use crate::distribution::{Bounds, Family};
use crate::methods::emos::Options;
use crate::methods::pool::bayesian::Sampling;
use crate::settings::{Method, Space};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Stage {
    pub training: Training,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Training {
    /// Days from the last observation that is known to the forecast.
    pub lag: i32,
    /// Training starts once this many dates are known, and never takes more than `longest`.
    pub window: usize,
    pub longest: usize,
    pub space: Space,
    pub clusters: Option<u32>,
    /// If a fit serves later dates too: until one in so many of the training cases is new.
    pub renewal: Option<usize>,
    /// Of a longer record, it learns from about this many cases, drawn evenly.
    pub most_cases: Option<usize>,
    /// Whether wild observations are drawn in first. The paper's methods take them as they are.
    pub is_tamed: bool,
    /// Whether a pool begins with its components, before it has a window of their forecasts.
    pub is_early: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Kind {
    /// A form with two distributions starts from their `separate` fits.
    Regression {
        form: Form,
        inputs: Inputs,
        options: Options,
        separate: Vec<Arc<Stage>>,
    },
    Model(Learning),
    Pool {
        pooling: Pooling,
        components: Vec<(String, Arc<Stage>)>,
        bounds: Bounds,
    },
}

/// For a method that learns from covariates.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Learning {
    pub method: Method,
    pub members: Vec<usize>,
    pub variable: Variable,
    pub bounds: Bounds,
    pub seed: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) enum Form {
    Single(Family),
    Mixture([Family; 2]),
    Switching { threshold: Option<f64> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Inputs {
    pub members: Vec<usize>,
    pub is_adaptive: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) enum Pooling {
    Linear,
    PlugIn,
    Spread {
        shrinkage: f64,
    },
    Beta {
        shrinkage: f64,
    },
    BetaMixture {
        betas: usize,
    },
    Bayesian {
        sampling: Sampling,
        seed: u32,
    },
    /// A linear pool that learns from all it has seen with a fading memory.
    Fading,
}

impl Stage {
    pub fn components(&self) -> &[(String, Arc<Stage>)] {
        if let Kind::Pool { components, .. } = &self.kind { components } else { &[] }
    }

    pub fn bounds(&self) -> Bounds {
        match &self.kind {
            Kind::Regression { options: Options { bounds, .. }, .. }
            | Kind::Model(Learning { bounds, .. })
            | Kind::Pool { bounds, .. } => *bounds,
        }
    }

    pub fn is_plug_in(&self) -> bool {
        matches!(self.kind, Kind::Pool { pooling: Pooling::PlugIn, .. })
    }

    /// Whether it learns from the terms of its components' linear pool.
    pub fn takes_terms(&self) -> bool {
        matches!(self.kind, Kind::Pool { pooling: Pooling::Linear | Pooling::Fading | Pooling::Spread { .. }, .. })
    }

    /// The stages whose fits its own jobs read.
    pub fn sources(&self) -> Vec<&Arc<Stage>> {
        match &self.kind {
            Kind::Regression { separate, .. } => separate.iter().collect(),
            Kind::Model(_) | Kind::Pool { pooling: Pooling::Linear | Pooling::Fading, .. } => Vec::new(),
            Kind::Pool { components, .. } => components.iter().map(|(_, component)| component).collect(),
        }
    }

    /// Its own; for the plug-in pool, those of each component that is a distribution.
    pub fn inputs(&self) -> impl Iterator<Item = &Inputs> {
        let plugged_in = self.components().iter().filter(|_| self.is_plug_in()).map(|(_, component)| &**component);
        [self].into_iter().chain(plugged_in).filter_map(|stage| match &stage.kind {
            Kind::Regression { inputs, .. } => Some(inputs),
            _ => None,
        })
    }

    /// Whether it begins only after a window of its components' forecasts.
    pub fn waits(&self) -> bool {
        !self.components().is_empty() && !self.is_plug_in() && !self.training.is_early
    }

    /// The first date that all components forecast.
    pub fn components_ready(&self, calendar: &Calendar) -> usize {
        self.components().iter().map(|(_, component)| component.first_date(calendar)).max().unwrap_or(0)
    }

    /// The earliest date to train on. Pools need their components' out-of-sample forecasts.
    fn earliest(&self, calendar: &Calendar) -> usize {
        if self.is_plug_in() { 0 } else { self.components_ready(calendar) }
    }

    pub fn first_date(&self, calendar: &Calendar) -> usize {
        match self.training.is_early {
            true => self.components_ready(calendar),
            false => calendar.first_knowing(self.training.window, self.training.lag, self.earliest(calendar)),
        }
    }

    /// The dates of a block that it forecasts.
    pub fn dates(&self, calendar: &Calendar, block: usize) -> Range<usize> {
        overlap(calendar.block_dates(block), self.first_date(calendar)..calendar.days.len())
    }

    /// The dates that the forecast for `date` trains on.
    pub fn window(&self, calendar: &Calendar, date: usize) -> Range<usize> {
        let earliest = self.earliest(calendar);
        let known = calendar.known(date, self.training.lag, earliest);
        let taken = &known[known.len().saturating_sub(self.training.longest)..];
        taken.first().zip(taken.last()).map_or(earliest..earliest, |(first, last)| *first..last + 1)
    }

    /// The dates whose rows a block's job needs: from its first window to its last forecast.
    pub fn span(&self, calendar: &Calendar, block: usize) -> Range<usize> {
        let dates = self.dates(calendar, block);
        self.window(calendar, dates.start).start..dates.end
    }

    /// The dates for which a block's job needs the fits of its sources, or their terms.
    pub fn source_dates(&self, calendar: &Calendar, block: usize) -> Range<usize> {
        let has_coefficients =
            |(_, component): &(String, Arc<Stage>)| matches!(component.kind, Kind::Regression { .. });
        if self.components().is_empty() || (self.is_plug_in() && self.components().iter().all(has_coefficients)) {
            return self.dates(calendar, block);
        }
        overlap(self.span(calendar, block), self.components_ready(calendar)..calendar.days.len())
    }
}
