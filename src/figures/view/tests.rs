use super::*;
use crate::distribution::tests::assert_close;
use crate::math::dot;
use crate::simulate::simulate;
use crate::study::{Job, Scheduler};
use crate::{Settings, Variable};

fn start(scheduler: &mut Scheduler, settings: &str) -> u32 {
    scheduler.start(0, &Settings::from_json(settings).unwrap()).unwrap()
}

/// Runs the jobs as the page does, by way of bytes. Returns how many fitted something.
fn drain(scheduler: &mut Scheduler) -> usize {
    let mut fits = 0;
    while let Some((number, job)) = scheduler.next_job() {
        fits += usize::from(matches!(job, Job::Fit(..)));
        let job: Job = postcard::from_bytes(&postcard::to_allocvec(&job).unwrap()).unwrap();
        scheduler.finish(number, postcard::from_bytes(&postcard::to_allocvec(&job.run()).unwrap()).unwrap());
    }
    fits
}

#[test]
fn a_change_refits_only_what_it_affects() {
    let mut scheduler = Scheduler::new(simulate(Variable::Wind, 1));
    let mut fits_for = |settings| {
        let backtest = start(&mut scheduler, settings);
        let fits = drain(&mut scheduler);
        assert!(scheduler.progress(backtest).unwrap().is_done);
        scheduler.release(backtest);
        fits
    };
    let blocks = 7;
    assert_eq!(fits_for(r#"{"methods": ["tn", "ln"]}"#), 2 * blocks);
    assert_eq!(fits_for(r#"{"methods": ["blp"]}"#), blocks - 1);
    assert_eq!(fits_for(r#"{"methods": ["blp"], "block_length": 9, "seed": 4, "from": "2024-05-01"}"#), 0);
    assert_eq!(fits_for(r#"{"methods": ["tn"], "window": 20}"#), blocks);
    assert_eq!(fits_for(r#"{"methods": ["tn"]}"#), 0);
}

#[test]
fn an_abandoned_job_is_handed_out_again() {
    let mut scheduler = Scheduler::new(simulate(Variable::Temperature, 1));
    let backtest = start(&mut scheduler, r#"{"methods": ["normal"]}"#);
    let (lost, _) = scheduler.next_job().unwrap();
    drain(&mut scheduler);
    assert_eq!(
        progress(scheduler.backtest(backtest).unwrap(), scheduler.progress(backtest).unwrap()).finished,
        ["normal"]
    );
    scheduler.abandon(lost);
    drain(&mut scheduler);
    assert_eq!(
        progress(scheduler.backtest(backtest).unwrap(), scheduler.progress(backtest).unwrap()).finished,
        ["raw", "normal"]
    );
}

#[test]
fn the_views_agree_with_the_score_table() {
    let mut scheduler = Scheduler::new(simulate(Variable::Precipitation, 1));
    let settings = r#"{"methods": ["slp", "bmc"], "from": "2024-09-01", "threshold": 0}"#;
    let outline = scheduler.start_all(&Settings::from_json(settings).unwrap()).unwrap();
    let id = outline.backtests().next().unwrap();
    let other = start(&mut scheduler, r#"{"methods": ["csg"], "window": 40}"#);
    drain(&mut scheduler);
    let backtest = scheduler.backtest(id).unwrap();
    let (table, events) = (scores(backtest), event(backtest).unwrap());
    assert_eq!((overview(backtest).scored_cases, overview(backtest).unobserved_cases), (280, 20));
    for (k, row) in table.rows.iter().enumerate() {
        for parts in [by_station(backtest), by_month(backtest)] {
            let counts: Vec<f64> = parts.cases.iter().map(|&count| count as f64).collect();
            assert_close(dot(&parts.series[k].values, &counts) / 280.0, row.crps, 1e-12, &row.id);
        }
        assert_close(events.rows[k].weighted_crps, row.crps, 1e-5, "all of the CRPS lies above zero");
        let histogram = &histograms(backtest, 10)[k];
        assert_close(histogram.heights.iter().sum(), histogram.heights.len() as f64, 1e-9, &row.id);
        assert!(histogram.tied_share > 0.2);
        let gap = differences(backtest, &row.id, "raw").unwrap();
        assert_close(*gap.running.last().unwrap(), row.crps - table.rows[0].crps, 1e-12, &row.id);
        let awaited = &outlook(backtest, &row.id)[0];
        let shown = &case(backtest, awaited.case).unwrap().methods[k];
        assert_close(awaited.exceedance, 1.0 - shown.masses[0], if row.id == "bmc" { 1e-4 } else { 1e-12 }, &row.id);
        assert_eq!(fan(backtest, &row.id, 0).unwrap().quantiles[28], shown.quantiles);
    }
    let both = compare(&[backtest, scheduler.backtest(other).unwrap()]);
    assert_eq!((both.cases, both.series[1].values[0]), (280, table.rows[1].crps));
    assert_eq!(outlook_csv(&scheduler.results(&outline)).lines().count(), 1 + 20 * table.rows.len());
    let posterior = chain(backtest, "2024-09-10", 0).unwrap();
    assert!(
        posterior.mean.is_sorted()
            && posterior.lower[50] < posterior.mean[50]
            && posterior.mean[50] < posterior.upper[50]
    );
    let weights = &traces(backtest, 0)[3].parameters[1];
    assert_close(weights.values[9], posterior.weight.iter().sum::<f64>() / 50.0, 1e-12, &weights.id);
}
