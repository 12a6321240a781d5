//! Notices a predictor that follows the observations so closely that it was probably measured and not forecast.

use crate::data::{Dataset, Field};
use crate::read::layout::role_flag;
use crate::read::remark::{Answer, Remark};
use crate::read::similarity::{Pairs, mean_of_present};
use crate::read::words::quoted;

/// With fewer pairs than this, a predictor can beat the ensemble by chance.
const PAIRS_TO_JUDGE: usize = 30;
/// A predictor is suspect if it leaves less than this share of the variance that the ensemble's mean leaves
/// unexplained. No forecast of another quantity leaves so little.
const SUSPECT_SHARE: f64 = 0.25;

pub(super) fn leaks(dataset: &Dataset) -> Vec<Remark> {
    let rows =
        (0..dataset.cases()).filter(|_| !dataset.predictors.is_empty()).map(|case| dataset.members_as_read(case));
    let means: Vec<f64> = rows.map(|row| mean_of_present(&row)).collect();
    let fit = |values: &[f64]| Pairs::new(values, &dataset.observations).correlation();
    let is_suspect = |predictor: &&Field| {
        let own = fit(&predictor.values);
        own.pairs >= PAIRS_TO_JUDGE && own.unexplained() < SUSPECT_SHARE * fit(&means).unexplained()
    };
    let warn = |Field { name, .. }: &Field| {
        let text = format!(
            "The predictor {} follows the observations far better than the ensemble does. If it was measured and not \
             forecast, the scores are too good to be true.",
            quoted(name)
        );
        let rule = format!("{name}=ignore");
        let advice = format!("Leave it out with {}.", role_flag(&rule));
        Remark::new(text).offer(advice, [Answer::new(format!("Leave {name} out"), "role", rule)]).warning()
    };
    dataset.predictors.iter().filter(is_suspect).map(warn).collect()
}
