//! Every figure of a real study, drawn as SVG.

use super::whole_runs::{RunRequest, across_leads, of_one_run};
use super::{FigureRequest, of_backtest};
use crate::figures::Figure;
use crate::figures::draw::Picture;
use crate::figures::view::MapMeasure;
use crate::simulate::Example;
use crate::study::Scheduler;
use crate::{Settings, Variable, data};

const ODD_NAME: &str = "<b>&\u{1}=SUM(A1)";

fn figures(variable: Variable, methods: &str, hidden: &[String]) -> Vec<Figure> {
    let mut dataset = crate::simulate::simulate(variable, 1);
    dataset.station_names[0] = ODD_NAME.into();
    let from = dataset.days[dataset.cases() - 1].0 - 35;
    let from = data::Day(from).to_string();
    let settings = format!(r#"{{"methods": {methods}, "window": 15, "from": "{from}", "bmc_burn_in": 10}}"#);
    let mut scheduler = Scheduler::new(dataset);
    let backtest = scheduler.start(0, &Settings::from_json(&settings).unwrap()).unwrap();
    scheduler.want_calibration(backtest);
    while let Some((number, job)) = scheduler.next_job() {
        scheduler.finish(number, job.run());
    }
    let requests = [
        FigureRequest::Skill,
        FigureRequest::Breakdowns { reference: "raw".into() },
        FigureRequest::Breakdowns { reference: "lp".into() },
        FigureRequest::Forecast { id: "lp".into(), station: 0, date: None, span: 90, differences: true },
        FigureRequest::Outlook { id: "lp".into() },
        FigureRequest::Histograms { bins: 10 },
        FigureRequest::Intervals,
        FigureRequest::Dispersion,
        FigureRequest::Reliability,
        FigureRequest::Pools { station: 0 },
        FigureRequest::Coefficients { id: "lp".into(), station: 0 },
        FigureRequest::Chain { date: from, station: 0 },
        FigureRequest::Significance { pair: None },
    ];
    requests.iter().flat_map(|request| of_backtest(scheduler.backtest(backtest).unwrap(), request, hidden)).collect()
}

pub(crate) fn assert_sound(figure: &Figure) {
    let (name, table) = (&figure.name, &figure.table);
    assert!(table.rows.iter().all(|row| row.len() == table.columns.len()), "{name}");
    assert!(!table.rows.iter().flatten().any(|cell| cell.contains("NaN") || cell.contains("inf")), "{name}");
    let Some(chart) = &figure.chart else { return };
    for width in [300.0, 1100.0] {
        for target in Picture::for_page(chart, width).targets() {
            assert!(target.row < table.rows.len() && target.left >= 0.0 && target.right <= width, "{name}: {target:?}");
        }
    }
    let svg = Picture::for_export(chart).to_svg();
    assert!(svg.starts_with(r#"<svg width="860""#) && svg.ends_with("</svg>\n"), "{name}");
    assert!(!svg.contains("NaN") && !svg.contains("<b>") && !svg.contains('\u{1}'), "{name}");
}

fn svg(figures: &[Figure], name: &str) -> String {
    let figure = figures.iter().find(|figure| figure.name == name).unwrap();
    Picture::for_export(figure.chart.as_ref().unwrap()).to_svg()
}

#[test]
fn every_figure_of_a_dry_study_is_drawn_with_its_numbers() {
    let figures = figures(Variable::Precipitation, r#"["climatology", "lp", "blp", "bmc"]"#, &[]);
    assert_eq!(figures.len(), 24);
    figures.iter().for_each(assert_sound);
    assert!(figures.iter().all(|figure| !figure.table.rows.is_empty() && !figure.caption.is_empty()));
    assert!(svg(&figures, "density").contains("Chance of exactly 0"));
    assert!(svg(&figures, "crps-by-station").contains("&lt;b&gt;&amp; =SUM(A1)"));
}

#[test]
fn a_method_that_is_switched_off_stays_only_in_the_legend() {
    let figures = figures(Variable::Wind, r#"["lp"]"#, &["ln".into()]);
    for name in ["skill", "histograms", "cdf", "diebold-mariano"] {
        let svg = svg(&figures, name);
        assert!(svg.contains("\nTN\n") && !svg.contains("\nLN\n"), "{name}");
    }
    assert!(figures[0].legend.iter().any(|entry| entry.label == "LN"));
}

#[test]
fn figures_survive_every_method_being_switched_off() {
    let figures = figures(Variable::Wind, r#"["lp"]"#, &["raw", "tn", "ln", "lp"].map(String::from));
    assert!(figures.len() > 10);
    figures.iter().for_each(assert_sound);
}

#[test]
fn every_figure_of_whole_runs_is_drawn_while_they_fill_in_and_afterwards() {
    let mut leads = Example::TenDays.draw(1);
    leads.series.truncate(5);
    let settings = r#"{"methods": ["normal"], "from": "2025-02-01", "scenarios": "normal"}"#;
    let mut scheduler = Scheduler::new(leads);
    let outline = scheduler.start_all(&Settings::from_json(settings).unwrap()).unwrap();
    let figures = |scheduler: &Scheduler, shows_scenarios| {
        let (runs, id) = (scheduler.results(&outline), "normal".to_owned());
        let request = RunRequest {
            id: id.clone(),
            station: "Bay".into(),
            issue: None,
            threshold: 8.0,
            shows_scenarios,
            period: Default::default(),
        };
        let (across, one) = (across_leads(&runs, &[]), of_one_run(&runs, &request).unwrap());
        let map =
            of_backtest(runs.backtests[0], &FigureRequest::Map { id, measure: MapMeasure::Bias, station: 0 }, &[]);
        let all = across.figures.into_iter().chain(across.scenarios).chain([one.meteogram, one.period]).chain(map);
        all.inspect(assert_sound).collect::<Vec<_>>()
    };
    for done in 0.. {
        if done % 7 == 0 {
            figures(&scheduler, done % 2 == 0);
        }
        let Some((number, job)) = scheduler.next_job() else { break };
        scheduler.finish(number, job.run());
    }
    let [.., meteogram, period, map] = &figures(&scheduler, true)[..] else { unreachable!() };
    assert_eq!(meteogram.title, "Normal forecast for Bay, run 2025-03-29 00:00");
    let observed: Vec<bool> = meteogram.table.rows.iter().map(|row| row[2] != "–").collect();
    assert_eq!(observed, [true, true, true, true, false]);
    assert!(period.title.contains("highest value from Sat 29 Mar 12:00 to Mon 31 Mar 12:00"), "{}", period.title);
    // The ridge is the furthest above the models' ground, and so forecast too warm by a fit to all stations.
    let bias = |row: &Vec<String>| row[1].replace('−', "-").parse::<f64>().unwrap();
    assert_eq!(map.table.rows.iter().max_by(|a, b| bias(a).total_cmp(&bias(b))).unwrap()[0], "Ridge");
}
