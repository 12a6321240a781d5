//! What the fits learnt.

use super::find;
use super::types::{Chain, Series, Traces};
use crate::data::Day;
use crate::distribution::Blend;
use crate::math::beta_table::{Place, Table};
use crate::math::sample::{mean, quantile, sorted};
use crate::methods::Method;
use crate::methods::training::Status;
use crate::methods::training::{BlockFits, Fit};
use crate::study::Backtest;

const CURVE_STEPS: u32 = 100;

/// One fit per date: the one that serves the station, or else a regional one.
fn fits_for(backtest: &Backtest, method: usize, station: usize) -> impl Iterator<Item = (&BlockFits, &Fit)> {
    let mut last = None;
    let firsts =
        backtest.fits(method, backtest.dates()).filter(move |(_, fit)| last.replace(fit.date) != Some(fit.date));
    firsts.filter_map(move |(fitted, first)| {
        let own = backtest
            .calendar()
            .cases(first.date..first.date + 1)
            .find(|&case| backtest.dataset().stations[case] as usize == station);
        Some((fitted, if fitted.is_narrow { fitted.fit(own?) } else { first }))
    })
}

pub(crate) fn traces(backtest: &Backtest, station: usize) -> Vec<Traces> {
    let of_method = |method: usize| {
        let (fitted, _) = backtest
            .fits(method, backtest.dates())
            .max_by_key(|(fitted, _)| fitted.names.len())
            .filter(|(fitted, _)| !fitted.names.is_empty())?;
        let is_whole = |(_, fit): &(&BlockFits, &Fit)| fit.values.len() == fitted.names.len();
        let fits: Vec<_> = fits_for(backtest, method, station).filter(is_whole).collect();
        let positions =
            |test: &dyn Fn(&BlockFits, &Fit) -> bool| (0..fits.len()).filter(|&k| test(fits[k].0, fits[k].1)).collect();
        let scores: Option<Vec<f64>> = fits.iter().map(|(_, fit)| fit.training_score).collect();
        let series = |(k, name): (usize, &String)| Series {
            id: name.clone(),
            values: fits.iter().map(|(_, fit)| fit.values[k]).collect(),
        };
        let scores = scores.map(|values| Series { id: "training_score".into(), values });
        Some(Traces {
            id: backtest.id(method),
            dates: fits.iter().map(|(_, fit)| backtest.calendar().days[fit.date].to_string()).collect(),
            parameters: scores.into_iter().chain(fitted.names.iter().enumerate().map(series)).collect(),
            fallbacks: positions(&|fitted, fit| fitted.is_fallback(fit)),
            unconverged: positions(&|_, fit| fit.status == Status::Unconverged),
            is_by_station: fitted.is_narrow,
        })
    };
    backtest.finished().into_iter().filter_map(of_method).collect()
}

pub(crate) fn chain(backtest: &Backtest, date: &str, station: usize) -> Option<Chain> {
    let wanted = Day::parse_iso(date).map_or(i64::from(i32::MAX), |day| day.0.into());
    let fits = fits_for(backtest, find(backtest, &Method::Bmc.id())?, station);
    let (_, fit) = fits.min_by_key(|(_, fit)| (i64::from(backtest.calendar().days[fit.date].0) - wanted).abs())?;
    let (Blend::Calibrated(draws), Some(diagnostics)) = (&fit.blend, &fit.chain) else { return None };
    let tables: Vec<Table> = draws.iter().map(|draw| Table::mixture(&draw.betas)).collect();
    let u: Vec<f64> = (0..=CURVE_STEPS).map(|step| f64::from(step) / f64::from(CURVE_STEPS)).collect();
    let curves: Vec<_> =
        u.iter().map(|&u| sorted(tables.iter().map(|table| table.value(Place::of(u)).clamp(0.0, 1.0)))).collect();
    let [lower, upper] = [0.05, 0.95].map(|p| curves.iter().map(|values| quantile(values, p)).collect());
    Some(Chain {
        date: backtest.calendar().days[fit.date].to_string(),
        u,
        mean: curves.iter().map(|values| mean(values.iter().copied())).collect(),
        lower,
        upper,
        weight: draws.iter().map(|draw| draw.weights[0]).collect(),
        occupied: diagnostics.occupied.clone(),
        component_acceptance: diagnostics.component_acceptance,
        weight_acceptance: diagnostics.weight_acceptance,
        effective_size: diagnostics.effective_size,
        warning: diagnostics.has_mixed_poorly().then(|| {
            format!(
                "This chain mixed poorly: its {} draws are worth about {:.0} independent ones, so the band is too narrow. \
                 More thinning would help.",
                draws.len(),
                diagnostics.effective_size
            )
        }),
    })
}
