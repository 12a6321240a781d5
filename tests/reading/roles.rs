//! Guessing roles, groups and the variable.

use crate::*;
use poolcast::Variable;

#[test]
fn headings_in_many_spellings() {
    for heading in [
        "DATE,STATION,OBS",
        "Valid Date,Station ID,Observation (m/s)",
        "validTime,siteId,observedValue",
        "Datum,Stationsname,Messwert",
        "fecha,estación,observado",
        "date,poste,mesure",
        "data,stazione,osservato",
        "datum,locatie,waarneming",
        "Дата,Станция,Наблюдение",
        "日期,站点,观测",
        "obs_date,obs_station,obs_value",
        "when,where,truth",
        "day,id,y",
    ] {
        let file = CLEAN.replace("date,station,obs", heading) + "2021-03-13,Rome,1,2,3\n";
        assert_eq!(table(file), format!("{CLEAN}2021-03-13,Rome,1,2,3\n"), "{heading}");
    }
}

#[test]
fn columns_that_are_not_members() {
    let names = "lat|Longitude|station_lat|elevation|Höhe|height (m)|altitude_m|id|wmo_id|ens_mean|ensmean|EnsMean|mean|sd|ens.sd\
        |spread|median|ens_max|Mittelwert|obs_flag|n_members|month|doy|humidity|wind_direction|pressure_hPa";
    for name in names.split('|') {
        let file =
            format!("date,station,{name},obs,m1,m2\n2021-03-12,Oslo,7,1.5,2.25,3\n2021-03-13,Oslo,7,4,5.5,6.75\n");
        let dataset = read(&[file], json!({}));
        assert_eq!(csv(&dataset), CLEAN, "{name}");
        assert_notes(&dataset, &[&format!("): {name}")]);
    }
    assert_eq!(
        table("date,station,obs,q10,q90,m1,m2\n2021-03-12,Oslo,1.5,2,3,2.25,3\n2021-03-13,Oslo,4,5,7,5.5,6.75\n"),
        CLEAN
    );
}

#[test]
fn members_whose_names_look_like_something_else() {
    for names in [
        "run1,run2,run3",
        "X1,X2,X3",
        "T1,T2,T3",
        "p10,p11,p12",
        "ens_1,ens_2,ens_3",
        "wind_01,wind_02,ctrl",
        "h1,h2,h3",
        "a,b,c",
        "model_a,model_b,model_c",
        "fc,fc1,fc2",
        "ecmwf,gfs,icon",
        "y1,y2,y3",
        "x,y,z",
        "ctrl,p05,p06",
    ] {
        let file = format!("date,station,obs,{names}\n2021-03-12,Oslo,1,2,3,4\n2021-03-13,Oslo,5,6,7,9\n");
        assert_eq!(table(&file), file);
    }
}

#[test]
fn values_give_away_what_names_do_not() {
    let row = |day: u32| {
        let members = [3, 5, 7, 11, 13].map(|step| f64::from(day * step % 17) / 2.0);
        let cells = members.map(|member| member.to_string()).join(",");
        let mean = members.iter().sum::<f64>() / 5.0;
        format!("2021-03-{day:02},1.5,{day},4.5,{},{mean:.2},{},{cells}\n", 1000 + day % 7, day * 2 % 9)
    };
    let file = format!("date,obs,aa,bb,cc,dd,ee,m1,m2,m3,m4,m5\n{}", (1..=28).map(row).collect::<String>());
    let dataset = read(&[file], json!({}));
    assert!(csv(&dataset).starts_with("date,station,obs,ee,m1,"));
    assert_notes(&dataset, &["rows): aa", "station): bb", "range): cc", "mean): dd"]);
}

#[test]
fn members_at_several_lead_times_are_pointed_out() {
    assert_notes(
        &read(&["date,obs,a_24h,b_24h,a_48h,b_48h\n2021-03-12,1,2,3,4,5\n"], json!({})),
        &["lead times (24h, 48h)"],
    );
}

#[test]
fn positions_stand_in_for_stations() {
    let file = "date,lat,lon,obs,m1\n2021-03-12,59.9,10.7,1,2\n2021-03-12,60.4,5.3,3,4\n";
    assert_eq!(table(file), "date,station,obs,m1\n2021-03-12,59.9 10.7,1,2\n2021-03-12,60.4 5.3,3,4\n");
}

#[test]
fn groups_follow_trailing_numbers() {
    let file = "date,obs,hres,gec00,gep01,gep02,icon_1,icon_2\n2021-03-12,1,2,3,4,5,6,7\n";
    assert_notes(&read(&[file], json!({})), &["4 groups: hres, gec00, gep (gep01, gep02), icon (icon_1, icon_2)."]);
    assert_notes(&read(&["date,obs,fc,fc1,fc2\n2021-03-12,1,2,3,4\n"], json!({})), &["2 groups: fc, fc* (fc1, fc2)."]);
}

#[test]
fn the_variable_is_guessed_from_names_units_and_values() {
    for (names, values, expected) in [
        ("obs,m1,m2", "281,280.5,282", Variable::Temperature),
        ("obs,m1,m2", "-3,-2.5,1", Variable::Temperature),
        ("obs,m1,m2", "0,0,0.4", Variable::Precipitation),
        ("obs,m1,m2", "4,5.5,3", Variable::Wind),
        ("obs (°C),m1,m2", "4,5.5,3", Variable::Temperature),
        ("obs,rain_1,rain_2", "4,5.5,3", Variable::Precipitation),
        ("wind_obs,m1,m2", "0,0,0.4", Variable::Wind),
    ] {
        assert_eq!(
            read(&[format!("date,{names}\n2021-03-12,{values}\n")], json!({})).variable(),
            expected,
            "{names} {values}"
        );
    }
}

#[test]
fn the_positions_of_many_stations_are_not_offered_as_predictors() {
    let row = |station: i32| {
        let (place, value) = (f64::from(station) / 7.0, f64::from(station * station % 23) / 2.0);
        let pressure = 1000.5 + f64::from(station * 5 % 17);
        format!("2024-03-01,s{station},{place:.2},{place:.3},{pressure},{value},{},{}", value + 0.3, value - 0.4)
    };
    let file = crate::weather::lines("date,station,latitude,longitude,pressure,obs,m1,m2", 0..60, row);
    assert_notes(&read(&[file], json!({})), &["a.csv: \"pressure\" could make the forecasts better"]);
}
