//! Single forecasts: one case in full, one station over time, and the rows that await their observation.

use super::find;
use super::types::{CaseForecast, CaseForecasts, Fan, Outlook};
use crate::distribution::Bounds;
use crate::distribution::{Ensemble, Prediction};
use crate::math::CompactSort;
use crate::math::sample::sorted;
use crate::study::results::sheet::{Sheet, text_of};
use crate::study::{Backtest, StudyResults};

const CURVE_STEPS: u32 = 240;

pub(crate) fn fan(backtest: &Backtest, id: &str, station: usize) -> Option<Fan> {
    let own = backtest
        .scores(find(backtest, id)?)
        .filter(|score| backtest.dataset().stations[score.case()] as usize == station && score.is_forecast());
    let (cases, quantiles): (Vec<usize>, _) = own.map(|score| (score.case(), backtest.quantiles(score))).unzip();
    Some(Fan {
        id: id.into(),
        dates: cases.iter().map(|&case| backtest.day(case).to_string()).collect(),
        observations: cases.iter().map(|&case| backtest.observation(case)).collect(),
        unobserved: cases.partition_point(|&case| backtest.is_unobserved_site(case)),
        cases,
        quantiles,
    })
}

pub(crate) fn case(backtest: &Backtest, case: usize) -> Option<CaseForecasts> {
    let (block, _) = backtest.blocks().find(|(_, cases)| cases.contains(&case))?;
    let score_of = |method: usize| Some((method, backtest.scores(method).nth(case - backtest.cases().start)?));
    let scores: Vec<_> =
        backtest.finished().into_iter().filter_map(score_of).filter(|(_, score)| score.is_forecast()).collect();
    let (ensemble, observation) = (Ensemble::new(backtest.dataset().members(case)), backtest.observation(case));
    let landmarks = scores.iter().flat_map(|&(_, score)| backtest.quantiles(score));
    let x = grid(&sorted(landmarks.chain(observation)), observation, backtest.dataset().bounds);
    let methods = scores.into_iter().map(|(method, score)| {
        let describe = |_, prediction: Prediction| {
            let mass =
                |bound: Option<f64>| bound.map(|at| prediction.jump(at)).map_or(0.0, |[below, up_to]| up_to - below);
            CaseForecast {
                id: backtest.id(method),
                cdf: x.iter().map(|&x| prediction.cdf(x)).collect(),
                density: densities(prediction, &x, backtest.dataset().bounds),
                masses: backtest.dataset().bounds.ends().map(mass),
                quantiles: backtest.quantiles(score),
                exceedance: 1.0 - prediction.cdf(backtest.threshold()),
                crps: observation.map(|_| score.crps()),
                is_fallback: score.is_fallback(),
            }
        };
        backtest.source(method, block).map(&[case], describe).remove(0)
    });
    let (methods, date) = (methods.collect(), backtest.day(case).to_string());
    Some(CaseForecasts {
        case,
        date,
        station: backtest.station(case).into(),
        observation,
        members: if backtest.dataset().has_only_given() { Vec::new() } else { ensemble.members },
        x,
        methods,
    })
}

fn densities(prediction: Prediction, x: &[f64], bounds: Bounds) -> Vec<f64> {
    let Prediction::Blended(forecast) = prediction else { return Vec::new() };
    // A density may have a pole at a bound, so there it is taken half a step further in.
    let inside = |at: f64| match at {
        _ if at == bounds.low => f64::midpoint(at, x[1]),
        _ if at == bounds.high => f64::midpoint(at, x[x.len() - 2]),
        _ => at,
    };
    x.iter().map(|&at| forecast.density(inside(at))).collect()
}

/// Even steps a little beyond the sorted landmarks, and the observation.
fn grid(landmarks: &[f64], observation: Option<f64>, bounds: Bounds) -> Vec<f64> {
    let (low, high) = (landmarks[0], landmarks[landmarks.len() - 1]);
    let margin = if high > low { 0.3 * (high - low) } else { 1.0 };
    let (start, end) = (bounds.clamp(low - margin), bounds.clamp(high + margin));
    let mut x = sorted(
        (0..=CURVE_STEPS)
            .map(|step| start + (end - start) * f64::from(step) / f64::from(CURVE_STEPS))
            .chain(observation),
    );
    x.dedup();
    x
}

pub(crate) fn outlook(backtest: &Backtest, id: &str) -> Vec<Outlook> {
    let Some(method) = find(backtest, id) else { return Vec::new() };
    let (threshold, mut exceedances) = (backtest.threshold(), Vec::new());
    for (block, cases) in backtest.blocks() {
        let mut cases: Vec<usize> = cases.filter(|&case| backtest.observation(case).is_none()).collect();
        if !cases.is_empty() {
            let source = backtest.source(method, block);
            cases.retain(|&case| source.forecasts(case));
            exceedances.extend(source.map(&cases, |_, prediction| 1.0 - prediction.cdf(threshold)));
        }
    }
    let unobserved =
        backtest.scores(method).filter(|score| backtest.observation(score.case()).is_none() && score.is_forecast());
    let rows = unobserved.zip(exceedances).map(|(score, exceedance)| {
        let case = score.case();
        let (date, station) = (backtest.day(case).to_string(), backtest.station(case).into());
        Outlook { case, date, station, quantiles: backtest.quantiles(score), exceedance }
    });
    rows.collect()
}

pub(crate) fn outlook_csv(study: &StudyResults) -> String {
    let header = "date,station,method,q05,q25,q50,q75,q95,threshold,exceedance";
    text_of(|out| Sheet::write(out, header, &[], study, write_outlook))
}

fn write_outlook(backtest: &Backtest, sheet: &mut Sheet) -> std::io::Result<()> {
    let of_method = |id: String| outlook(backtest, &id).into_iter().map(move |row| (row, id.clone()));
    let mut rows: Vec<_> =
        backtest.finished().into_iter().map(|method| backtest.id(method)).flat_map(of_method).collect();
    rows.compact_sort_by_key(|(row, _)| row.case);
    for (row, id) in &rows {
        sheet.text(&[&row.date, &row.station, id])?.numbers(row.quantiles)?;
        sheet.numbers([backtest.threshold(), row.exceedance])?.end_row()?;
    }
    Ok(())
}
