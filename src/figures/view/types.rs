//! What the page is told about a backtest. Every number is finite; `None` stands for "there is none".
//!
//! Dates are ISO text. Lists of methods follow the order of [`Overview::methods`] and hold only finished methods.

use crate::Variable;
use crate::methods::Method;
use crate::settings::Settings;
use crate::study::results::shown;

pub(crate) use crate::study::results::table::Scores;

shown! {
    /// What a backtest will do, which is known as soon as it starts.
    pub(crate) struct Overview {
        /// The settings with every default filled in (window, methods, lead time and so on).
        pub settings: Settings,
        pub variable: Variable,
        /// The variable that decides the methods.
        pub treated_as: Variable,
        /// The lower and the upper bound of the variable.
        pub bounds: [Option<f64>; 2],
        pub unit: Option<String>,
        pub lead_is_assumed: bool,
        /// Sentences on what was chosen for the user, and on the cases left out and why.
        pub notes: Vec<String>,
        /// An offer to begin the pools early.
        pub long_wait: Option<String>,
        pub methods: Vec<MethodInfo>,
        pub stations: Vec<String>,
        /// The station that views start on.
        pub usual_station: usize,
        /// Whether there are stations to draw a map of.
        pub has_map: bool,
        pub members: usize,
        /// Whether the files give distributions alone, so that `raw` is their equal pool.
        pub has_only_given: bool,
        /// The names of the models in the files, and of those among them that are given as distributions.
        pub models: Vec<String>,
        pub given: Vec<String>,
        pub compares_models: bool,
        /// Whether the files or the settings name the levels of the quantile score.
        pub has_score_levels: bool,
        /// Cases that every method forecasts and that have an observation.
        pub scored_cases: usize,
        /// Cases that every method forecasts and that have no observation.
        pub unobserved_cases: usize,
        /// The dates that every method forecasts.
        pub dates: Vec<String>,
        /// The threshold in use: the setting, or a round number that about a tenth of the observations exceed.
        pub threshold: f64,
        /// The longest window that the data allow with these methods.
        pub largest_window: usize,
    }

    pub(crate) struct MethodInfo {
        /// The id as in the files: `tn`, `lp-pi`, or a component such as `tn:expanding:local`.
        pub id: String,
        pub method: Method,
        /// Its place among the hues of components and given forecasts, if it is one of those.
        pub hue: Option<usize>,
    }

    pub(crate) struct Progress {
        /// The share of the work that is done, from 0 to 1.
        pub share: f64,
        /// The ids of the methods whose results can be shown.
        pub finished: Vec<String>,
        /// Whether the threshold scores, spreads and tails have been asked for and are ready.
        pub has_calibration: bool,
        pub is_done: bool,
    }

    /// Mean CRPS by station, or by month (`2019-07`).
    pub(crate) struct Breakdown {
        pub labels: Vec<String>,
        pub cases: Vec<usize>,
        /// One value per label.
        pub series: Vec<Series>,
    }

    pub(crate) struct Series {
        pub id: String,
        pub values: Vec<f64>,
    }

    pub(crate) struct Histogram {
        pub id: String,
        /// A raw ensemble has the rank histogram, with members + 1 bins. The others have PIT histograms.
        pub is_of_ranks: bool,
        /// Each bin's share of the cases times the number of bins, so that a flat histogram is 1 everywhere.
        pub heights: Vec<f64>,
        /// Where 95% of the bins of a calibrated forecast would lie.
        pub consistency_band: [f64; 2],
        /// The share of cases whose rank or PIT was drawn at random among ties.
        pub tied_share: f64,
        /// A note that ranks were rescaled, where rows have different numbers of members.
        pub note: Option<String>,
    }

    /// CRPS of one method minus that of another.
    pub(crate) struct Differences {
        pub dates: Vec<String>,
        /// The mean over each date's cases.
        pub daily: Vec<f64>,
        /// The mean over all cases up to each date.
        pub running: Vec<f64>,
        pub interval: Option<[f64; 2]>,
        /// The p-value of the test that agrees with the interval.
        pub p_value: Option<f64>,
    }

    /// A method's coefficients over time.
    pub(crate) struct Traces {
        pub id: String,
        pub dates: Vec<String>,
        /// `id` is the name in `parameters.csv`: `training_score`, `a0`, `a_<group>`, `b0`, `b1`, `weight`,
        /// `weight_<component>`, `c`, `alpha`, `beta` and so on. One value per date.
        pub parameters: Vec<Series>,
        /// The dates on which a fallback stood in, as indices into `dates`.
        pub fallbacks: Vec<usize>,
        pub unconverged: Vec<usize>,
        /// Whether fits differ between stations, so that the choice of station matters.
        pub is_by_station: bool,
    }

    /// BMC's posterior on one date.
    pub(crate) struct Chain {
        pub date: String,
        /// The calibration curve at the probabilities `u`, with its 90% credible band.
        pub u: Vec<f64>,
        pub mean: Vec<f64>,
        pub lower: Vec<f64>,
        pub upper: Vec<f64>,
        /// The first component's weight, and the number of occupied betas, at each kept draw.
        pub weight: Vec<f64>,
        pub occupied: Vec<f64>,
        pub component_acceptance: f64,
        pub weight_acceptance: Option<f64>,
        /// The smallest effective sample size among the weight and the curve's quartiles.
        pub effective_size: f64,
        pub warning: Option<String>,
    }

    /// One method's forecasts for one station over time.
    pub(crate) struct Fan {
        pub id: String,
        /// The numbers by which to ask for a [`CaseForecasts`].
        pub cases: Vec<usize>,
        pub dates: Vec<String>,
        pub observations: Vec<Option<f64>>,
        /// The number of cases, all at the start, that know no observation of the station.
        pub unobserved: usize,
        /// Per case, the quantiles at 5, 25, 50, 75 and 95%.
        pub quantiles: Vec<[f64; 5]>,
    }

    /// What every method said for one case.
    pub(crate) struct CaseForecasts {
        pub case: usize,
        pub date: String,
        pub station: String,
        pub observation: Option<f64>,
        /// The members, sorted. Their step function is the raw ensemble's CDF. There are none without an ensemble.
        pub members: Vec<f64>,
        /// The points at which the curves are evaluated. The observation is among them.
        pub x: Vec<f64>,
        pub methods: Vec<CaseForecast>,
    }

    pub(crate) struct CaseForecast {
        pub id: String,
        pub cdf: Vec<f64>,
        /// The density of the continuous part. The raw ensemble and climatology have none.
        pub density: Vec<f64>,
        /// The masses on the lower and on the upper bound.
        pub masses: [f64; 2],
        /// The quantiles at 5, 25, 50, 75 and 95%.
        pub quantiles: [f64; 5],
        /// The chance of exceeding the threshold.
        pub exceedance: f64,
        pub crps: Option<f64>,
        pub is_fallback: bool,
    }

    /// One method's forecast for a row without an observation.
    pub(crate) struct Outlook {
        pub case: usize,
        pub date: String,
        pub station: String,
        /// The quantiles at 5, 25, 50, 75 and 95%.
        pub quantiles: [f64; 5],
        pub exceedance: f64,
    }

    /// Mean CRPS of several backtests on the cases that they all score.
    pub(crate) struct BacktestComparison {
        pub cases: usize,
        /// Per method that every backtest has finished, one value per backtest. Empty where they share no case.
        pub series: Vec<Series>,
    }
}
