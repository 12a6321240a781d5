//! A fitted model that is kept, and forecasts new cases.

use super::arrangement::{Arranged, arrange};
use super::distribution::Distribution;
use crate::data::{Dataset, Day};
use crate::methods::Method;
use crate::study::{Digest, FittedSeries, PendingFit, complete, from_checked, of_file, with_checksum};
use crate::{Error, ErrorKind, Settings};
use std::fmt;

/// One method, fitted to one series. It owns all that it has learnt, and needs the training data no more.
///
/// On [`Model::first_date`] it gives the forecast that a [`Study`](crate::Study) with the same window would give.
/// It forecasts later dates too, but does not learn on the way.
#[derive(Clone)]
pub struct Model(FittedSeries);

/// What a [`Model`] forecasts for new cases.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forecasts {
    /// One forecast for each case, sorted by date and station.
    pub cases: Vec<Forecast>,
    /// Reasons to doubt the forecasts, such as stations that the model has not seen.
    pub warnings: Vec<String>,
}

/// The forecast of one case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forecast {
    /// The date that the forecast is for.
    pub date: Day,
    /// The station's name.
    pub station: String,
    /// The calibrated forecast.
    pub distribution: Distribution,
    /// Whether something cruder stood in for the method, because there was too little to learn from.
    pub is_fallback: bool,
}

impl Model {
    /// Fits a method on all cores, for the first date that can know all of the dataset's observations.
    ///
    /// The settings choose the window and the components as for a study. Their methods and their `from` play no part.
    ///
    /// # Errors
    /// If the settings or the method do not suit the data, or the observations are too few.
    pub fn fit(dataset: &Dataset, method: Method, settings: &Settings) -> Result<Self, Error> {
        let mut pending = PendingFit::start(dataset, method, settings)?;
        complete(&mut pending.scheduler, None, None, |_| ())?;
        Self::finish(&pending)
    }

    pub(crate) fn finish(pending: &PendingFit) -> Result<Self, Error> {
        pending.finish().map(Self)
    }

    /// Forecasts each case from its members and predictors, which are matched by name. Observations play no part.
    ///
    /// # Errors
    /// If the cases are of another variable, unit or lead time, lack a member or a predictor of the model, or come
    /// before [`Model::first_date`].
    pub fn predict(&self, dataset: &Dataset) -> Result<Forecasts, Error> {
        let Arranged { cases, mut warnings } = arrange(&self.0, dataset)?;
        let issued = self.0.forecaster.predict(&cases);
        let gaps = issued.iter().filter(|issued| issued.is_none()).count();
        warnings
            .extend((gaps > 0).then(|| format!("{gaps} cases lack every component of the pool, and get no forecast.")));
        let cases = issued.into_iter().enumerate().filter_map(|(case, issued)| Some((case, issued?)));
        let cases = cases.map(|(case, issued)| Forecast {
            date: dataset.days[case],
            station: dataset.station(case).to_owned(),
            distribution: Distribution::new(issued.prediction),
            is_fallback: issued.is_fallback,
        });
        Ok(Forecasts { cases: cases.collect(), warnings })
    }

    /// The method that was fitted.
    pub fn method(&self) -> Method {
        self.0.method
    }

    /// The first date that it forecasts: that of the last observation, plus the lead time in whole days.
    pub fn first_date(&self) -> Day {
        self.0.first_day
    }

    /// Sentences on what was assumed in fitting it.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// Serialises the model. Only the same version of Poolcast reads the bytes back, so they are no archive format.
    pub fn to_bytes(&self) -> Vec<u8> {
        with_checksum(address(), &self.0)
    }

    /// Reads back what [`Model::to_bytes`] gave.
    ///
    /// # Errors
    /// If the bytes are damaged, or come from another version of Poolcast.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let refusal = "These bytes are no model, are damaged, or come from another version of Poolcast.";
        from_checked(address(), bytes).map(Self).ok_or_else(|| Error::new(ErrorKind::InvalidModel, refusal))
    }
}

/// The checksum of a model covers this digest of the engine, whose types decide the layout of the bytes.
fn address() -> Digest {
    of_file("model", &[])
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Model");
        fields.field("method", &self.method()).field("first_date", &self.first_date()).finish_non_exhaustive()
    }
}
