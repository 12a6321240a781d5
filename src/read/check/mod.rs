//! Checks whether the data that were read make sense. The checks change nothing, and only remark on what looks wrong.

mod accumulation;
mod given;
mod members;
mod outliers;
mod predictors;
mod remedy;
mod scale;
mod timing;
mod unobserved;
mod whole;

use super::join::{Joined, MemberSelectors};
use super::options::ReadOptions;
use super::remark::Remark;
use crate::data::Dataset;
use crate::data::MemberOrigin;

/// Runs the checks that need all lead times and all observations at hand.
pub(super) fn archive(joined: &Joined, options: &ReadOptions, earlier: &[Remark]) -> Vec<Remark> {
    let of_given = given::notice(&joined.archive);
    // One model in another unit moves the equal pool too, and the remedies for that would convert all.
    if !of_given.is_empty() {
        return of_given;
    }
    let totals = accumulation::notice(&joined.archive).filter(|_| !options.accumulated);
    let remarks = match totals {
        // Totals are larger than the observations and follow them less, so the other checks would only repeat this
        // finding.
        Some(totals) => vec![totals],
        // An earlier warning explains what these checks would find, and their remedies would only hide it.
        None if has_warning(earlier) => Vec::new(),
        None => scale::compare(joined).into_iter().chain(timing::compare(&joined.mean_sample, options)).collect(),
    };
    remarks.into_iter().map(Remark::warning).collect()
}

/// Runs the checks of each series. With several series, a remark is placed at its lead time, so that similar remarks at
/// the others are counted and not repeated.
pub(super) fn series(all: &[Dataset], selectors: &MemberSelectors, options: &ReadOptions) -> Vec<Remark> {
    let of_series = |own: &Dataset| {
        let place = own.lead_hours.filter(|_| all.len() > 1).map(|hours| format!("At {hours} h"));
        dataset(own, selectors).into_iter().map(move |remark| Remark { place: place.clone(), ..remark })
    };
    all.iter().flat_map(of_series).chain(unobserved::notice(all).filter(|_| !options.is_for_model)).collect()
}

/// Judges the table as a whole. Its signs name no cause, so they give way to an earlier warning, which does.
pub(super) fn whole(all: &[Dataset], selectors: &MemberSelectors, earlier: &[Remark]) -> Option<Remark> {
    if has_warning(earlier) { None } else { whole::judge(all, selectors) }
}

fn has_warning(remarks: &[Remark]) -> bool {
    remarks.iter().any(|remark| remark.is_warning)
}

fn dataset(dataset: &Dataset, selectors: &MemberSelectors) -> Vec<Remark> {
    // The members that stand in for an equal pool are in no file, and so say nothing of its values.
    if dataset.member_origin == MemberOrigin::EqualPool {
        return predictors::leaks(dataset).into_iter().collect();
    }
    let mut remarks = vec![outliers::below_bound(dataset), outliers::above_bound(dataset), outliers::spikes(dataset)];
    // Members that were made from a summary are alike by design, and are not checked.
    if dataset.member_origin == MemberOrigin::Ensemble {
        remarks.push(members::identical(dataset));
        remarks.push(members::unlike_the_others(dataset, selectors));
        remarks.push(members::means(dataset, selectors));
        remarks.push(members::frozen(dataset));
    }
    remarks.into_iter().flatten().chain(predictors::leaks(dataset)).collect()
}
