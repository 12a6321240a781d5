use super::*;
use crate::distribution::tests::assert_close;
use crate::math::dot;
use crate::simulate::simulate;
use crate::study::{Job, Session};
use crate::{Settings, Variable};

fn start(session: &mut Session, settings: &str) -> u32 {
    session.start(0, &Settings::from_json(settings).unwrap()).unwrap()
}

/// Runs the jobs as the page does, by way of bytes. Returns how many fitted something.
fn drain(session: &mut Session) -> usize {
    let mut fits = 0;
    while let Some((number, job)) = session.next_job() {
        fits += usize::from(matches!(job, Job::Fit(_)));
        let job: Job = postcard::from_bytes(&postcard::to_allocvec(&job).unwrap()).unwrap();
        session.finish(number, postcard::from_bytes(&postcard::to_allocvec(&job.run()).unwrap()).unwrap());
    }
    fits
}

#[test]
fn a_change_refits_only_what_it_affects() {
    let mut session = Session::new(simulate(Variable::Wind, 1));
    let mut fits_for = |settings| {
        let run = start(&mut session, settings);
        let fits = drain(&mut session);
        assert!(session.release(run).unwrap().is_done());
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
    let mut session = Session::new(simulate(Variable::Temperature, 1));
    let run = start(&mut session, r#"{"methods": ["normal"]}"#);
    let (lost, _) = session.next_job().unwrap();
    drain(&mut session);
    assert_eq!(progress(session.run(run).unwrap()).finished, ["normal"]);
    session.abandon(lost);
    drain(&mut session);
    assert_eq!(progress(session.run(run).unwrap()).finished, ["raw", "normal"]);
}

#[test]
fn the_views_agree_with_the_score_table() {
    let mut session = Session::new(simulate(Variable::Precipitation, 1));
    let settings = r#"{"methods": ["slp", "bmc"], "from": "2024-09-01", "threshold": 0}"#;
    let lineup = session.start_all(&Settings::from_json(settings).unwrap()).unwrap();
    let id = lineup.runs().next().unwrap();
    let other = start(&mut session, r#"{"methods": ["csg"], "window": 40}"#);
    drain(&mut session);
    let run = session.run(id).unwrap();
    let (table, events) = (scores(run), event(run).unwrap());
    assert_eq!((overview(run).scored_cases, overview(run).unobserved_cases), (280, 20));
    for (k, row) in table.rows.iter().enumerate() {
        for parts in [by_station(run), by_month(run)] {
            let counts: Vec<f64> = parts.cases.iter().map(|&count| count as f64).collect();
            assert_close(dot(&parts.series[k].values, &counts) / 280.0, row.crps, 1e-12, &row.id);
        }
        assert_close(events.rows[k].weighted_crps, row.crps, 1e-5, "all of the CRPS lies above zero");
        let histogram = &histograms(run, 10)[k];
        assert_close(histogram.heights.iter().sum(), histogram.heights.len() as f64, 1e-9, &row.id);
        assert!(histogram.tied_share > 0.2);
        let gap = differences(run, &row.id, "raw").unwrap();
        assert_close(*gap.running.last().unwrap(), row.crps - table.rows[0].crps, 1e-12, &row.id);
        let awaited = &outlook(run, &row.id)[0];
        let shown = &case(run, awaited.case).unwrap().methods[k];
        assert_close(awaited.exceedance, 1.0 - shown.masses[0], if row.id == "bmc" { 1e-4 } else { 1e-12 }, &row.id);
        assert_eq!(fan(run, &row.id, 0).unwrap().quantiles[28], shown.quantiles);
    }
    let both = compare(&[run, session.run(other).unwrap()]);
    assert_eq!((both.cases, both.series[1].values[0]), (280, table.rows[1].crps));
    assert_eq!(outlook_csv(&session.runs(&lineup)).lines().count(), 1 + 20 * table.rows.len());
    let posterior = chain(run, "2024-09-10", 0).unwrap();
    assert!(
        posterior.mean.is_sorted()
            && posterior.lower[50] < posterior.mean[50]
            && posterior.mean[50] < posterior.upper[50]
    );
    let weights = &traces(run, 0)[3].parameters[1];
    assert_close(weights.values[9], posterior.weight.iter().sum::<f64>() / 50.0, 1e-12, &weights.id);
}
