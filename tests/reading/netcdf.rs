//! NetCDF files in the layouts and encodings that producers use.

use crate::binary::{EXPECTED, assert_expected, bytes, case, first_rows, open, path, refusal, try_case, try_open};
use crate::*;
use poolcast::Variable;

fn cells(table: &str, row: usize) -> Vec<f64> {
    table.lines().nth(row).unwrap().split(',').skip(2).map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn every_encoding_and_layout_gives_the_same_table() {
    for name in ["classic", "packed", "zstd", "groups", "verif", "own-times", "records"] {
        let dataset = assert_expected(&[&format!("{name}.nc")], json!({}));
        assert_notes(&dataset, &["Variable: temperature in K.", "4 members in 1 group"]);
        assert!(!dataset.notes().join("\n").contains("is taken as"), "{name} needs no guess");
    }
}

#[test]
fn the_benchmark_s_files_are_joined_by_the_name_that_both_have() {
    let dataset = try_open(&["benchmark-observations.nc", "benchmark-forecasts.nc"], json!({})).unwrap();
    assert_eq!(csv(&dataset), EXPECTED.replace("Alta", "1049").replace("Bodø", "1152").replace("Mace Head", "3963"));
    assert_notes(
        &dataset,
        &["NetCDF-4", "issue-date: time", "member-name: number", "Coordinates: given for 3 stations"],
    );
    // The model's latitude lies 1,000 km from the station's.
    assert!(!dataset.notes().join("\n").contains("km apart"));
}

#[test]
fn observations_may_be_text_and_files_may_be_packed() {
    assert_expected(&["benchmark-forecasts.nc", "observations.csv"], json!({}));
    for packed in [gzip(&bytes("packed.nc")), zip(&[("in/packed.nc", bytes("packed.nc"))])] {
        assert_eq!(csv(&read(&[packed], json!({"lead_hours": 48}))), EXPECTED);
    }
}

#[test]
fn series_of_observations_may_lie_end_to_end() {
    assert_expected(&["benchmark-forecasts.nc", "ragged.nc"], json!({}));
}

#[test]
fn reforecasts_are_dated_by_their_year() {
    let dataset = try_open(&["reforecasts.nc"], json!({})).unwrap();
    let rows = EXPECTED.split_once('\n').unwrap().1;
    assert_eq!(csv(&dataset), EXPECTED.replace("2021-", "2020-") + rows);
    assert_notes(&dataset, &["1 is 20 years before"]);
}

#[test]
fn files_of_one_time_each_continue_one_another() {
    let dataset = try_open(&["one-per-time", "observations.csv"], json!({"lead_hours": null})).unwrap();
    assert_eq!(csv(&dataset), first_rows(9));
    assert_notes(&dataset, &["Lead time: 48 hours", "matched by position"]);
}

#[test]
fn each_station_takes_the_nearest_point_of_a_grid() {
    let dataset = assert_expected(&["grid.nc", "observations.csv"], json!({}));
    // Bodø lies 0.73° south and 0.36° east of its point: 81.2 km and 15.2 km.
    assert_notes(&dataset, &["up to 83 km away (Bodø 83 km, Mace Head 75 km, Alta 24 km)"]);
    let with_rome = [bytes("observations.csv"), b"2021-03-03,Rome,290,41.9,12.5\n".to_vec()].concat();
    let dataset = read(&[bytes("grid.nc"), with_rome], json!({}));
    assert_eq!(csv(&dataset), EXPECTED);
    assert_notes(&dataset, &["no position near a point of the forecasts: Rome."]);
}

#[test]
fn one_of_several_variables_is_picked() {
    assert_says(&refusal(&["variables.nc"], json!({})), &[r#""t2m", "u10+v10", "t_850", "t_500""#]);
    assert_expected(&["variables.nc"], json!({"variable": "temperature"}));
    let aloft = csv(&try_open(&["variables.nc"], json!({"variable_name": "t_500"})).unwrap());
    assert!((cells(&aloft, 1)[1] - (cells(EXPECTED, 1)[1] - 30.0)).abs() < 1e-9);
    let measured = b"date,station,wind (m/s)\n2021-03-03,Alta,4\n".to_vec();
    let options = json!({"lead_hours": 48, "variable": "wind", "role": ["obs=ignore"]});
    let wind = read(&[bytes("variables.nc"), measured], options);
    assert_eq!((wind.variable(), cells(&csv(&wind), 1)), (Variable::Wind, vec![4.0, 5.0, 5.0, 5.0, 5.0]));
}

#[test]
fn roles_of_dimensions_and_variables_can_be_corrected() {
    assert_notes(&assert_expected(&["unnamed.nc"], json!({})), &[r#"the dimension "j" is taken as the members"#]);
    assert!(
        !assert_expected(&["unnamed.nc"], json!({"role": ["j=member"]})).notes().join("\n").contains("is taken as")
    );
    let with = |name: &str, role: &str| csv(&try_open(&[name], json!({"role": [role]})).unwrap());
    assert!(with("classic.nc", "time=date").contains("\n2021-03-01,Alta,281.32,"));
    assert!(with("classic.nc", "classic.nc:station_id=station").contains("\n2021-03-03,1049,"));
    assert!(with("classic.nc", "t2m_0=ignore").starts_with("date,station,obs,1,2,3\n"));
    assert!(with("verif.nc", "fcst=member").starts_with("date,station,obs,0,1,2,3,fcst\n"));
    let members = &cells(EXPECTED, 1)[1..];
    let mean_as_observation = cells(&with("verif.nc", "fcst=observation"), 1)[0];
    assert!((mean_as_observation - members.iter().sum::<f64>() / 4.0).abs() < 1e-9);
    let options = json!({"variable_name": "t2m", "role": ["u10=predictor"]});
    assert_notes(&assert_expected(&["variables.nc"], options), &["predictor: u10", "and auto: u10"]);
}

#[test]
fn what_cannot_be_meant_is_refused() {
    for (name, role, cause) in [
        ("360-day.nc", "t2m=value", r#""time" has the calendar "360_day""#),
        ("classic.nc", "t2m=observation", "has members, so it cannot be the observation"),
        ("classic.nc", "obs=ignore", "no observations"),
        ("classic.nc", "nothing=lead", "no column matches"),
        ("classic.nc", "step=month", "cannot have the role month"),
    ] {
        assert_says(&refusal(&[name], json!({"role": [role]})), &[cause]);
    }
}

#[test]
fn of_a_large_file_only_the_variable_and_leads_in_use_are_read() {
    assert_says(&refusal(&["sparse.nc"], json!({})), &["several variables", r#""t2m", "tp""#]);
    assert_says(&refusal(&["sparse.nc"], json!({"variable_name": "x"})), &[r#"no variable "x""#, r#""t2m", "tp""#]);
    for (lead_hours, cause) in [(json!(null), "several lead times"), (json!(5), "no forecast has a lead time of 5")] {
        let options = json!({"variable": "temperature", "lead_hours": lead_hours});
        assert_says(&refusal(&["sparse.nc"], options), &[cause, "Pick one of 24, 48, 49,"]);
    }
    let dataset = try_open(&["sparse.nc"], json!({"variable_name": "t2m"})).unwrap();
    let of_alta: String =
        EXPECTED.split_inclusive('\n').filter(|row| row.contains("Alta") || row.contains("obs")).collect();
    assert_eq!(csv(&dataset), of_alta.replace("Alta", "0"));
    // 100 stations and 20 runs at 48 hours, and at its neighbours 24, 49 and 72, of 400 lead times.
    assert_notes(&dataset, &["NetCDF-4, 8,000 rows"]);

    let differenced = csv(&try_open(&["sparse.nc"], json!({"variable_name": "tp", "accumulated": true})).unwrap());
    let first_step = csv(&try_open(&["classic.nc"], json!({"lead_hours": 24})).unwrap());
    let row_that_rises = (0..20).find(|run| cells(&of_alta, 1 + run)[1] > cells(&first_step, 1 + 3 * run)[1]).unwrap();
    let rise = cells(&of_alta, 1 + row_that_rises)[1] - cells(&first_step, 1 + 3 * row_that_rises)[1];
    assert!((cells(&differenced, 1 + row_that_rises)[1] - rise).abs() < 1e-6);
}

#[test]
fn a_large_file_gives_all_its_leads_where_they_fit_and_else_asks() {
    let read_leads = |name: &str, options: Value| {
        poolcast::read_leads(&open(&path(name)), &serde_json::from_value(options).unwrap())
            .map(|leads| leads.notes().concat())
    };
    let of_two = read_leads("sparse.nc", json!({"variable_name": "t2m", "leads": "24,48"})).unwrap();
    // With the neighbour at 49 hours and the day-older run at 72, four lead times of 20 runs at 100 stations.
    assert_says(&of_two, &["NetCDF-4, 8,000 rows"]);
    assert_says(&read_leads("sparse.nc", json!({"variable_name": "t2m"})).unwrap(), &["NetCDF-4, 800,000 rows"]);
    let refused = read_leads("oversized.nc", json!({"variable_name": "t2m"})).unwrap_err();
    assert_says(&refused.to_string(), &["more than can be read at once", "--leads"]);
}

/// Its 10⁹ stations would take 640 GB.
#[test]
fn a_file_that_declares_too_much_is_refused_unread() {
    let refused = refusal(&["oversized.nc"], json!({"variable_name": "t2m"}));
    assert_says(&refused, &["oversized.nc", "more than 4,000,000 pairs of time and place"]);
}

const DAILY_RAIN: &str = "date,precip_1,precip_2\n2024-01-02,1,2\n2024-01-03,2,3\n2024-01-04,3,4\n";
const DAILY_KELVIN: &str = "date,t2m_1 (K),t2m_2 (K)\n2024-01-02,281,282\n2024-01-03,282,283\n2024-01-04,283,284\n";

#[test]
fn a_whole_day_is_that_date_wherever_its_time_stands() {
    case("cf-bounds", &["fc.csv", "obs.nc"]).observes(&[12.8, 4.7, 0.5]);
    for name in ["days-by-start.nc", "days-by-noon.nc"] {
        case("declared", &[DAILY_RAIN, name]).observes(&[1.0, 2.0, 3.0]);
    }
}

#[test]
fn a_timed_forecast_meets_the_end_of_the_bounds() {
    case("cf-bounds", &["fc-timed.csv", "cdo-sums.nc"]).observes(&[6.7, 7.1, 6.7]);
    let timed = "time,precip_1,precip_2\n2024-01-03T00:00Z,1,2\n2024-01-04T00:00Z,2,3\n2024-01-05T00:00Z,3,4\n";
    for name in ["days-by-start.nc", "days-by-noon.nc"] {
        case("declared", &[timed, name]).observes(&[1.0, 2.0, 3.0]);
    }
}

#[test]
fn an_instant_keeps_its_time_beside_totals() {
    let timed = DAILY_KELVIN.replace(",281,", "T00:00Z,281,").replace("03,", "03T00:00Z,").replace("04,", "04T00:00Z,");
    case("declared", &[&timed, "days-by-start.nc"]).observes(&[281.0, 282.0, 283.0]);
}

#[test]
fn a_lead_time_is_the_end_of_its_bounds() {
    let gauge = "time,precip (mm)\n2024-01-02T06:00Z,5\n2024-01-02T12:00Z,11\n2024-01-02T18:00Z,17\n";
    let dataset = try_case("declared", &["steps.nc", gauge], json!({"lead_hours": 12})).unwrap();
    Clean::of(&dataset).observes(&[11.0]).starts_with_members(&[12.0, 13.0]);
}

#[test]
fn packed_values_obey_their_range_and_their_sign() {
    let ranged = case("cf-packed-range", &["fc.csv", "obs.nc"]);
    assert_eq!(ranged.observes(&[275.6, 281.8, 276.0]).observations().iter().filter(|own| own.is_nan()).count(), 1);
    case("declared", &[DAILY_KELVIN, "unpacked-range.nc"]).observes(&[281.0, 282.0, 285.0]);
    case("cf-unsigned", &["fc.csv", "capital.nc"]).observes(&[284.4, 278.2, 281.4]);
    let marked = case("cf-unsigned", &["fc.csv", "marker.nc"]);
    assert_eq!(marked.observes(&[284.4, 278.2, 281.4]).observations().iter().filter(|own| own.is_nan()).count(), 1);
}

#[test]
fn times_are_read_as_udunits_cdo_and_eccodes_write_them() {
    case("cf-packed-clock", &["both.nc"]).starts_on("2024-01-02");
    case("netcdf-refused", &["fc.csv", "cdo-absolute.nc"]).observes(&[280.5, 274.2, 283.2]);
    let dataset = try_case("netcdf-base-date", &["fc.nc", "obs.csv"], json!({"lead_hours": 24})).unwrap();
    Clean::of(&dataset).starts_on("2024-01-02").observes(&[282.0, 278.4, 282.8]);
}

#[test]
fn reports_with_their_own_positions_are_from_several_places() {
    for name in ["apart.nc", "together.nc"] {
        case("cf-points", &["fc.csv", name]).has_cases(16).observes(&[285.2, 286.0, 280.4, 278.3]);
    }
}

#[test]
fn attributes_may_be_in_latin_1() {
    case("netcdf-refused", &["fc.csv", "latin1.nc"]).observes(&[280.5, 274.2, 283.2]);
    case("declared", &[DAILY_KELVIN, "latin1-unit.nc"]).observes(&[281.0, 282.0, 283.0]);
}

#[test]
fn quality_codes_are_no_observations() {
    case("quality-variable", &["fc.nc", "gauges.nc"]).has_cases(6).observes_its_first_member().says("quality codes");
}

#[test]
fn the_versions_of_a_reanalysis_are_one_series() {
    let all = [280.5, 274.2, 283.2, 287.2, 286.4, 279.3, 281.2, 282.5];
    case("netcdf-refused", &["fc.csv", "era5-expver.nc"]).observes(&all);
    case("reanalysis", &["fc.nc", "era5.nc"]).has_cases(6).observes_its_first_member();
    let apart = json!({"role": ["expver=variable-name", "t2m_1=observation"]});
    Clean::of(&try_case("netcdf-refused", &["fc.csv", "era5-expver.nc"], apart).unwrap()).observes(&all[..3]);
}

#[test]
fn each_forecast_meets_the_nearest_point_of_a_reanalysis() {
    case("reanalysis", &["fc.nc", "area.nc"]).has_cases(6).observes_its_first_member();
    let named = "date,station,lat,lon,t2m_1,t2m_2\n2023-06-02,Aby,47.01,9,282,283\n2023-06-02,Bo,47,9.02,282,281\n\
                 2023-06-02,Ede,47.2,9.2,285.25,286\n";
    let dataset = try_case("reanalysis", &[named, "area.nc"], json!({})).unwrap();
    Clean::of(&dataset).has_cases(3).observes(&[282.0, 282.0, 285.25]);
    assert_says(&csv(&dataset), &[",Aby,", ",Bo,", ",Ede,"]);
}

#[test]
fn the_height_that_a_mast_names_is_read() {
    let dataset = try_case("wind-height", &["fc.nc", "mast.csv"], json!({"variable": "wind"})).unwrap();
    Clean::of(&dataset).observes_its_first_member();
}
