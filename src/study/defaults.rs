//! What is chosen where the user has not chosen.

use super::calendar::Calendar;
use crate::data::MemberOrigin;
use crate::distribution::Form;
use crate::math::sample::sorted;
use crate::methods::{Method, Role};
use crate::settings::{DmBasis, DryDays, Preset, Slopes};
use crate::{Dataset, Settings, Variable};

const ASSUMED_LEAD_HOURS: f64 = 24.0;

/// Fills in every open choice but the window, which needs the methods' specifications.
pub(super) fn resolve(settings: &Settings, dataset: &Dataset) -> Settings {
    let (mut settings, variable) = (settings.clone(), dataset.variable);
    if let Some(preset) = settings.preset {
        let is_rain = variable == Variable::Precipitation;
        let [uwme, aladin] = if is_rain { [70, 55] } else { [30, 43] };
        settings.window.get_or_insert(if preset == Preset::Paper { uwme } else { aladin });
        settings.slopes.get_or_insert(if variable == Variable::Wind { Slopes::Free } else { Slopes::NonNegative });
        settings.dry_days.get_or_insert(if is_rain { DryDays::StopGap } else { DryDays::Exact });
        settings.dm.get_or_insert(DmBasis::Cases);
    }
    let is_papers =
        |method: &Method| *method == Method::Raw || !matches!(method.role(), Role::Reference | Role::Recipe);
    let methods = default_methods(dataset).into_iter().filter(|method| settings.preset.is_none() || is_papers(method));
    let (methods, compares_models) = (methods.collect(), settings.compares_models());
    let methods = settings.methods.get_or_insert(methods);
    methods.extend((compares_models && !methods.contains(&Method::Lp)).then_some(Method::Lp));
    let of_scenarios = settings.scenarios.as_deref().filter(|id| !id.contains(':')).and_then(Method::of_id);
    methods.extend(of_scenarios.filter(|method| *method != Method::Raw && !methods.contains(method)));
    if settings.read.leads.is_some() {
        settings.read.lead_hours = dataset.lead_hours;
    }
    settings.read.variable = Some(variable);
    settings.read.lead_hours.get_or_insert(dataset.lead_hours.unwrap_or(ASSUMED_LEAD_HOURS));
    settings.slopes.get_or_insert(Slopes::NonNegative);
    settings.dry_days.get_or_insert(DryDays::Exact);
    settings.dm.get_or_insert(DmBasis::Robust);
    settings.sort_levels();
    settings.coverage.get_or_insert(coverage(dataset));
    settings
}

fn default_methods(dataset: &Dataset) -> Vec<Method> {
    if dataset.has_only_given() {
        // One forecast alone is its own pool and its own average, and can only be recalibrated.
        let needs_several = |method: &Method| matches!(method, Method::Lp | Method::Qa);
        return Method::DEFAULTS_FOR_GIVEN
            .into_iter()
            .filter(|own| dataset.given.len() > 1 || !needs_several(own))
            .collect();
    }
    // A lone set of summaries is the raw ensemble already.
    let has_given = dataset.member_origin == MemberOrigin::Ensemble && !dataset.given.is_empty();
    Method::defaults(dataset.treated_as()).chain(has_given.then_some(Method::Given)).collect()
}

/// The probability of the ensemble's range, where that says anything.
fn coverage(dataset: &Dataset) -> f64 {
    match dataset.member_names.len() as f64 {
        _ if dataset.has_only_given() => 0.9,
        ..3.0 => 0.8,
        members => ((members - 1.0) / (members + 1.0)).min(0.999),
    }
}

/// The levels of the quantile score, unless they are the usual five.
pub(super) fn score_levels(settings: &Settings, dataset: &Dataset) -> Vec<f64> {
    let in_files = dataset
        .given
        .iter()
        .flat_map(|given| if let Form::Quantiles(levels) = &given.form { &levels[..] } else { &[] });
    if !settings.quantiles.is_empty() {
        return settings.quantiles.clone();
    }
    let mut levels = sorted(in_files.copied());
    levels.dedup();
    levels
}

/// A window, and why. `start_of` gives the first date that all methods forecast with a window, and `end` is the date
/// after the last that is wanted.
pub(super) fn window(
    dataset: &Dataset,
    calendar: &Calendar,
    end: usize,
    start_of: impl Fn(usize) -> usize,
) -> (usize, &'static str) {
    let (usual, wanted_cases) = if dataset.variable == Variable::Precipitation { (70, 140) } else { (30, 100) };
    let dates = calendar.days.len();
    let ample = (wanted_cases * dates).div_ceil(dataset.cases().max(1)).max(usual);
    let span = if start_of(ample) < end { dates } else { end };
    let window = (2..=ample).rev().find(|&window| 3 * start_of(window) <= 2 * span).unwrap_or(2);
    let reason = if window < ample {
        "shorter than usual because there are few dates"
    } else if window > usual {
        "longer than usual because there are few stations"
    } else {
        "the usual length"
    };
    (window, reason)
}
