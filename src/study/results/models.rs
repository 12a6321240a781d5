//! The comparison of the models: the best alone, whether their pool beats it, and what each adds to that pool.

use super::comparison::Scored;
use super::verdict::lowest;
use super::words::{list, name, percent};
use crate::math::CompactSort;
use crate::math::sample::mean;
use crate::settings::BY_MODEL;
use crate::study::Backtest;
use crate::verify::uncertainty::LEVEL;

/// A sentence names at most this many models.
const MOST_NAMED: usize = 5;

shown! {
    pub(crate) struct ModelComparison {
        pub text: String,
        /// The best model comes first.
        pub rows: Vec<ModelRow>,
    }

    pub(crate) struct ModelRow {
        pub id: String,
        pub crps: f64,
        /// Its mean weight in the linear pool.
        pub weight: f64,
        /// The share by which the pool's CRPS rises when it is fitted without this model.
        pub loss: Option<f64>,
        pub loss_interval: Option<[f64; 2]>,
    }
}

/// Tells of the comparison, if the files hold several models and the study does not make it yet.
pub(super) fn offer_to_compare(backtest: &Backtest) -> Option<String> {
    let models = &backtest.plan().models;
    (models.len() > 1 && !backtest.settings().compares_models()).then(|| {
        format!(
            "The files hold {} models, {}. To compare them, add --components {BY_MODEL}.",
            models.len(),
            some_of(models)
        )
    })
}

fn some_of(names: &[String]) -> String {
    let mut named: Vec<String> = names.iter().take(MOST_NAMED).cloned().collect();
    named.extend((names.len() > MOST_NAMED).then(|| format!("{} more", names.len() - MOST_NAMED)));
    list(&named, "and")
}

/// Compares the models over the cases of all these series, once the study has all that this needs.
pub(crate) fn compare_models(backtests: &[&Backtest]) -> Option<ModelComparison> {
    let first = backtests.first()?;
    let pool = first.plan().pool_of_models()?;
    let scored = if let [only] = backtests { Scored::new(only) } else { Scored::pooled(backtests) };
    if !scored.has(pool) || backtests.iter().any(|backtest| backtest.finished().len() < backtest.methods().count()) {
        return None;
    }
    let cases = in_order_of_date(backtests, pool)?;
    let sources = &first.entries()[pool].specification.as_ref()?.sources;
    let mut models = Vec::new();
    for (component, (id, _)) in sources.iter().enumerate() {
        // A model that lacks some lead time has no mean over all of them.
        let Some(method) = first.methods().find(|&method| first.entries()[method].id == *id && scored.has(method))
        else {
            continue;
        };
        let losses: Vec<f64> = cases.iter().map(|case| f64::from(case.losses[component])).collect();
        let loss = Some(mean(losses.iter().copied()) / scored.mean_crps(pool)).filter(|loss| loss.is_finite());
        let row = ModelRow {
            id: id.clone(),
            crps: scored.mean_crps(method),
            weight: mean(cases.iter().map(|case| case.weights[component])),
            loss,
            loss_interval: loss.and_then(|_| scored.relative_interval(&losses, pool)),
        };
        models.push((method, row));
    }
    models.compact_sort_by(|(_, a), (_, b)| a.crps.total_cmp(&b.crps));
    let best = lowest(&scored, &Vec::from_iter(models.iter().map(|(method, _)| *method)))?;
    let sentences = [
        format!("The best single model is {}.", name(first, best)),
        gain_of_pooling(&scored, pool, best, models.len()),
        contributions(first, &models),
    ];
    Some(ModelComparison { text: sentences.join(" "), rows: models.into_iter().map(|(_, row)| row).collect() })
}

/// What the pool did in one scored case.
struct PooledCase<'a> {
    day: i32,
    weights: Vec<f64>,
    losses: &'a [f32],
}

fn in_order_of_date<'a>(backtests: &[&'a Backtest], pool: usize) -> Option<Vec<PooledCase<'a>>> {
    let mut cases = Vec::new();
    for backtest in backtests {
        for (case, losses) in backtest.scored_cases().zip(backtest.losses()?) {
            cases.push(PooledCase { day: backtest.day(case).0, weights: backtest.weights(pool, case)?, losses });
        }
    }
    cases.compact_sort_by_key(|case| case.day);
    Some(cases)
}

fn gain_of_pooling(scored: &Scored, pool: usize, best: usize, models: usize) -> String {
    let gain = scored.skill(pool, best).unwrap_or(0.0);
    let size = match gain > 0.0 {
        true => format!("Pooling all {models} (LP) lowers its CRPS by {}", percent(gain)),
        false => format!("Pooling all {models} (LP) does not beat it: that raises its CRPS by {}", percent(gain.abs())),
    };
    let Some([low, high]) = scored.skill_interval(pool, best).filter(|_| scored.can_test()) else {
        return format!("{size}, but these data allow no test of that.");
    };
    let [low, high] = if gain > 0.0 { [low, high] } else { [-high, -low] };
    let certainty = if scored.p_value(pool, best) < LEVEL { "which is significant" } else { "which may be chance" };
    format!("{size} (95% interval {} to {}), {certainty}.", percent(low), percent(high))
}

fn contributions(backtest: &Backtest, models: &[(usize, ModelRow)]) -> String {
    let heaviest = models.iter().max_by(|(_, a), (_, b)| a.weight.total_cmp(&b.weight));
    let weight = heaviest.map(|(method, row)| {
        format!("{} gets the most weight, {} on average.", name(backtest, *method), percent(row.weight))
    });
    let with_loss = models.iter().filter_map(|(method, row)| Some((*method, row.loss?, row.loss_interval)));
    let loss = with_loss.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(method, loss, interval)| {
        let doubt = if interval.is_some_and(|[low, _]| low > 0.0) { "" } else { ", which may be chance" };
        match loss > 0.0 {
            true => format!(
                "The pool would miss {} most: without it, the CRPS rises by {}{doubt}.",
                name(backtest, method),
                percent(loss)
            ),
            false => "The pool could do without any one of them.".into(),
        }
    });
    weight.into_iter().chain(loss).collect::<Vec<_>>().join(" ")
}
