//! Notices a given forecast that is in another unit than the rest, or whose family cannot reach the observations.

use super::scale;
use crate::data::{Archive, Given, MemberOrigin};
use crate::math::sample::mean;
use crate::read::join::offer_to_leave_out;
use crate::read::remark::Remark;
use crate::read::similarity::{Pairs, Size, mean_of_present};
use crate::read::words::{counted, quoted};

/// About this many cases are compared, which is enough for a mean and keeps the check quick.
const EXAMINED_CASES: usize = 2000;
/// With fewer pairs than this, a forecast can stand apart by chance.
const PAIRS_TO_JUDGE: usize = 10;
/// Another unit puts a forecast on one side of the others in at least this share of the cases.
const LEAST_ONE_SIDEDNESS: f64 = 0.9;
/// No model's bias reaches this many times the observations' variation.
const DISTANT_VARIATIONS: f64 = 3.0;

pub(super) fn notice(archive: &Archive) -> Vec<Remark> {
    let observed = (0..archive.cases.len()).filter(|&case| !archive.observations[case].is_nan());
    let cases: Vec<usize> = observed.clone().step_by(observed.count() / EXAMINED_CASES + 1).collect();
    let below_zero = archive.given.iter().filter_map(|given| cannot_be_negative(archive, given));
    below_zero.chain(in_other_units(archive, &cases)).map(Remark::warning).collect()
}

fn cannot_be_negative(archive: &Archive, given: &Given) -> Option<Remark> {
    let is_missed =
        |&case: &usize| given.form.starts_at_zero() && archive.observations[case] < 0.0 && given.forecasts(case);
    let missed = (0..archive.cases.len()).filter(is_missed).count();
    let text = format!(
        "The family of the forecast {} starts at zero, but the observation is negative in {}. Give its quantiles instead.",
        quoted(&given.name),
        counted(missed, "case")
    );
    (missed > 0).then(|| offer_to_leave_out(Remark::new(text), &given.name))
}

/// Compares each given forecast with one that fits the observations. If none does, the check of all units speaks.
fn in_other_units(archive: &Archive, cases: &[usize]) -> Vec<Remark> {
    let observations: Vec<f64> = cases.iter().map(|&case| archive.observations[case]).collect();
    let middle = |given: &Given, case: usize| mean(given.rough_quantiles(case, archive.variable, archive.bounds));
    let mut forecasts: Vec<Vec<f64>> =
        archive.given.iter().map(|given| cases.iter().map(|&case| middle(given, case)).collect()).collect();
    if archive.member_origin == MemberOrigin::Ensemble && !archive.given.is_empty() {
        forecasts.push(cases.iter().map(|&case| mean_of_present(archive.members(case))).collect());
    }
    let pairs: Vec<Pairs> = forecasts.iter().map(|own| Pairs::new(own, &observations)).collect();
    let is_apart = |pairs: &Pairs| {
        let sizes = [Size::of(&pairs.first), Size::of(&pairs.second)];
        let is_distant = (sizes[0].level - sizes[1].level).abs() > DISTANT_VARIATIONS * sizes[1].variation;
        is_distant || scale::is_beyond_bias(archive.variable, sizes)
    };
    let fitting = (0..pairs.len()).filter(|&at| pairs[at].len() >= PAIRS_TO_JUDGE && !is_apart(&pairs[at]));
    let Some(sound) = fitting.max_by_key(|&at| pairs[at].len()) else { return Vec::new() };
    let warning = |(index, given): (usize, &Given)| {
        let beside_sound = Pairs::new(&forecasts[index], &forecasts[sound]);
        let is_one_sided = beside_sound.len() >= PAIRS_TO_JUDGE && beside_sound.one_sidedness() >= LEAST_ONE_SIDEDNESS;
        let [own, observed] = [&pairs[index].first, &pairs[index].second].map(|values| Size::of(values).level);
        let text = format!(
            "The forecast {} averages {own:.3} and the observations {observed:.3}, which other forecasts fit. If it is \
             in another unit, state each model's in its headings, as in \"q0.5 (K)\", or in a column \"unit\".",
            quoted(&given.name)
        );
        (is_one_sided && is_apart(&pairs[index])).then(|| offer_to_leave_out(Remark::new(text), &given.name))
    };
    archive.given.iter().enumerate().filter_map(warning).collect()
}
