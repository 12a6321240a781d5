//! A fitted model that is kept, and forecasts new cases.

use super::distribution::Distribution;
use crate::data::{Dataset, Day, Leads};
use crate::methods::Method;
use crate::model::{self, Columns, KeptModel, Predicted, PredictedCase};
use crate::study::{PendingFit, complete};
use crate::{Error, InputFile, ReadOptions, Settings};
use std::sync::Arc;
use std::{fmt, io};

/// One method, fitted to one series or to every lead time of whole runs. It owns all that it has learnt, and needs the
/// training data no more.
///
/// On [`Model::first_date`] it gives the forecast that a [`Study`](crate::Study) with the same window would give.
/// Later dates get the same coefficients.
#[derive(Clone)]
pub struct Model(pub(crate) KeptModel);

/// What a [`Model`] forecasts for new cases.
#[derive(Clone)]
#[non_exhaustive]
pub struct Forecasts {
    /// One forecast for each case, sorted by time, lead time and station.
    pub cases: Vec<Forecast>,
    /// Sentences on what was converted, learnt from or passed over.
    pub notes: Vec<String>,
    /// Reasons to doubt the forecasts, such as stations that the model has not seen.
    pub warnings: Vec<String>,
    predicted: Arc<Predicted>,
}

/// The forecast of one case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forecast {
    /// The date that the forecast is for.
    pub date: Day,
    /// The hour of the day (UTC) that it is for; `None` where the values are for whole days.
    pub valid_hour: Option<u8>,
    /// The hours from issue to valid time.
    pub lead_hours: f64,
    /// The station's name.
    pub station: String,
    /// The calibrated forecast.
    pub distribution: Distribution,
    /// Whether something cruder stood in for the method, because there was too little to learn from.
    pub is_fallback: bool,
    /// Whether the model knows no observation of the station.
    pub is_unobserved_site: bool,
}

impl Model {
    /// Fits a method on all cores, for the first date that can know all of the dataset's observations.
    ///
    /// The settings choose the window and the components as for a study. Their methods and their `from` play no part.
    ///
    /// # Errors
    /// If the settings or the method do not suit the data, or the observations are too few.
    pub fn fit(dataset: &Dataset, method: Method, settings: &Settings) -> Result<Self, Error> {
        Self::fit_series(std::slice::from_ref(dataset), false, method, settings)
    }

    /// As [`Model::fit`], for every series. One that cannot be fitted is named in the notes.
    ///
    /// # Errors
    /// If no series can be fitted.
    pub fn fit_leads(leads: &Leads, method: Method, settings: &Settings) -> Result<Self, Error> {
        Self::fit_series(&leads.series, leads.is_by_lead, method, settings)
    }

    fn fit_series(series: &[Dataset], is_by_lead: bool, method: Method, settings: &Settings) -> Result<Self, Error> {
        let (pending, mut scheduler) = PendingFit::start(series, is_by_lead, &method.id(), settings)?;
        complete(&mut scheduler, None, None, |_| ())?;
        KeptModel::new(&pending, &scheduler).map(Self)
    }

    /// Reads new files with the options for reading that the model was fitted with. Whatever is set in `overrides`
    /// takes their place.
    ///
    /// # Errors
    /// As [`read_leads`](crate::read_leads).
    pub fn read(&self, files: &[InputFile], overrides: &ReadOptions) -> Result<Leads, Error> {
        model::read(&self.0, files, overrides)
    }

    /// Forecasts each case from its members and predictors, which are matched by name and converted to the model's
    /// unit. Observations that are newer than the model update the recent errors that it uses, as far as each forecast
    /// could know them. Cases before [`Model::first_date`] are passed over.
    ///
    /// # Errors
    /// If the cases are of another variable or lead time, have none of the model's members, or all come too early.
    pub fn predict(&self, dataset: &Dataset) -> Result<Forecasts, Error> {
        model::predict(&self.0, std::slice::from_ref(dataset)).map(Forecasts::new)
    }

    /// As [`Model::predict`], for every series. One that the model does not know draws a warning.
    ///
    /// # Errors
    /// As [`Model::predict`].
    pub fn predict_leads(&self, leads: &Leads) -> Result<Forecasts, Error> {
        model::predict(&self.0, &leads.series).map(Forecasts::new)
    }

    /// The method that was fitted.
    pub fn method(&self) -> Method {
        self.0.family()
    }

    /// The first date that it forecasts at its shortest lead time: that of the last observation, plus the lead time in
    /// whole days.
    pub fn first_date(&self) -> Day {
        self.0.series[0].first_day()
    }

    /// Sentences on what was assumed in fitting it.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// The contents of a model file, which the command, the page and every later release read.
    ///
    /// # Errors
    /// If the model is too large for a file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        model::to_bytes(&self.0)
    }

    /// Reads the contents of a model file.
    ///
    /// # Errors
    /// If they are no model, are damaged or absurd, or are of a later format.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        model::from_bytes(bytes).map(Self)
    }
}

impl Forecasts {
    fn new(predicted: Predicted) -> Self {
        let forecast = |own: PredictedCase| Forecast {
            date: own.dataset.days[own.case],
            valid_hour: own.dataset.valid_hour(),
            lead_hours: own.lead_hours(),
            station: own.station().to_owned(),
            distribution: Distribution(own.issued.prediction.clone()),
            is_fallback: own.issued.is_fallback,
            is_unobserved_site: own.issued.is_unobserved_site,
        };
        let (notes, warnings) = (predicted.notes.clone(), predicted.warnings.clone());
        Self { cases: predicted.cases().map(forecast).collect(), notes, warnings, predicted: Arc::new(predicted) }
    }

    /// Writes the table that `poolcast predict` prints. The settings choose its quantiles, thresholds and scenarios.
    ///
    /// # Errors
    /// If a setting is out of bounds, or the output fails.
    pub fn write_csv(&self, mut output: impl io::Write, settings: &Settings) -> io::Result<()> {
        let columns = Columns::new(settings).map_err(|cause| io::Error::new(io::ErrorKind::InvalidInput, cause))?;
        model::write_table(&self.predicted, &columns, &mut output)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Model");
        fields.field("method", &self.method()).field("first_date", &self.first_date()).finish_non_exhaustive()
    }
}

impl fmt::Debug for Forecasts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Forecasts");
        fields.field("cases", &self.cases).field("warnings", &self.warnings).finish_non_exhaustive()
    }
}
