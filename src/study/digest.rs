//! Hashes of what goes into a job: its settings, its data and the engine.

use super::calendar::{Calendar, blocks};
use crate::Dataset;
use crate::data::Field;
use serde::Serialize;
use twox_hash::XxHash3_128;

pub(crate) type Digest = u128;

const ENGINE: &str = env!("POOLCAST_ENGINE");

pub(super) fn digest(description: &impl Serialize) -> Digest {
    XxHash3_128::oneshot(&bytes_of(description))
}

pub(super) fn bytes_of(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data can be written to memory")
}

fn of_numbers(numbers: impl Iterator<Item = f64>) -> Digest {
    XxHash3_128::oneshot(numbers.map(f64::to_le_bytes).collect::<Vec<_>>().as_flattened())
}

/// The digest of the engine, of whatever `earlier` describes, and of a file's contents.
pub(crate) fn of_file(earlier: &str, contents: &[u8]) -> Digest {
    digest(&(ENGINE, earlier, XxHash3_128::oneshot(contents)))
}

/// For each block of dates, one digest of the engine and of all data up to the block's end. No job looks further, so
/// adding a date leaves those of the earlier blocks as they are.
pub(super) fn of_blocks(dataset: &Dataset, calendar: &Calendar) -> Vec<Digest> {
    // Every field is named, so that a new one cannot be forgotten here.
    let Dataset {
        variable,
        bounds,
        unit,
        station_names,
        station_positions,
        member_names,
        groups,
        days,
        stations,
        observations,
        forecasts: _,
        given,
        predictors,
        neighbours,
        // A job knows the lead time only by the lag, which is among its settings.
        lead_hours: _,
        time_of_day: _,
        member_origin: _,
        notes: _,
        warnings: _,
        inputs: _,
    } = dataset;
    let groups: Vec<_> = groups.iter().map(|group| (&group.name, &group.members)).collect();
    let names = [predictors, neighbours].map(|fields| fields.iter().map(|field| &field.name).collect::<Vec<_>>());
    let forms: Vec<_> = given.iter().map(|own| (&own.name, &own.form)).collect();
    let sites = (station_names, station_positions);
    let mut so_far = digest(&(ENGINE, variable, bounds, unit, sites, member_names, groups, names, forms));
    let of_block = |block: usize| {
        let cases = calendar.cases(calendar.block_dates(block));
        let members = of_numbers(cases.clone().flat_map(|case| dataset.members_as_read(case).into_owned()));
        let fields = predictors.iter().chain(neighbours).map(|Field { values, .. }| &values[..]);
        let columns = fields.chain([&observations[..]]).map(|values| of_numbers(values[cases.clone()].iter().copied()));
        let of_given = given.iter().map(|own| of_numbers(own.slice(cases.clone()).values.iter().copied()));
        let columns: Vec<Digest> = columns.chain(of_given).collect();
        so_far = digest(&(so_far, &days[cases.clone()], &stations[cases], members, columns));
        so_far
    };
    blocks(0..calendar.days.len()).map(of_block).collect()
}
