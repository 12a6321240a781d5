//! Presents the variables of GRIB files as labelled arrays. A field is unpacked only when a window asks for it.

use super::columns::{FORMAT, MEAN, SPREAD};
use super::points::Points;
use super::variables::{FieldIndex, Slot, Variable};
use crate::data::{Day, Position, distinct};
use crate::read::format::arrays::{Array, ArrayFile, ArrayStore, Attributes, Dimension, Kind, Window};
use crate::read::format::grib::{GribFile, GridPoint, Member};
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::quoted;
use std::ops::Range;

/// The indices of the dimensions.
const RUN: usize = 0;
const LEAD: usize = 1;
const MEMBER: usize = 2;
const STATION: usize = 3;

const TIME: &str = "time";
const STEP: &str = "step";
const NUMBER: &str = "number";
const STATION_NAME: &str = "station";
const LATITUDE: &str = "latitude";
const LONGITUDE: &str = "longitude";
const ALTITUDE: &str = "altitude";
const OBSERVATION: &str = "obs";

/// Two fields are the same if their values differ by no more than this share, which their packing may explain.
const PACKING_TOLERANCE: f64 = 1e-4;

struct Store {
    files: Vec<GribFile>,
    /// The variables, sorted by name.
    variables: Vec<Variable>,
    points: Points,
    runs: Vec<i32>,
    leads: Vec<u32>,
    members: Vec<Member>,
}

/// If no other file can hold observations, the arrays include empty ones, so that the forecasts can still be converted.
pub(super) fn assemble(
    name: String,
    files: Vec<GribFile>,
    variables: Vec<Variable>,
    points: Points,
    lacks_observations: bool,
) -> ArrayFile {
    let slots = || variables.iter().flat_map(|variable| variable.slots.keys());
    let runs = Vec::from_iter(distinct(slots().map(|slot| slot.run)));
    let leads = Vec::from_iter(distinct(slots().map(|slot| slot.lead)));
    let members = Vec::from_iter(distinct(slots().map(|slot| slot.member)));
    let lengths =
        [(TIME, runs.len()), (STEP, leads.len()), (NUMBER, members.len()), (STATION_NAME, points.stations.len())];
    let dimensions = lengths.map(|(name, length)| Dimension { name: name.into(), length }).into();
    let mut arrays = coordinates(&points);
    arrays.extend(variables.iter().map(forecasts));
    arrays.extend(lacks_observations.then(|| array(OBSERVATION, &[RUN, LEAD, STATION], Kind::Float, &[])));
    let store = Box::new(Store { files, variables, points, runs, leads, members });
    ArrayFile { name, format: FORMAT, dimensions, arrays, attributes: Attributes::default(), store }
}

fn array(name: &str, dimensions: &[usize], kind: Kind, attributes: &[(&str, &str)]) -> Array {
    let texts = attributes.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect();
    Array {
        name: name.into(),
        dimensions: dimensions.into(),
        kind,
        attributes: Attributes { texts, ..Attributes::default() },
    }
}

fn coordinates(points: &Points) -> Vec<Array> {
    let number = |name, dimension, standard_name, units| {
        array(name, &[dimension], Kind::Double, &[("standard_name", standard_name), ("units", units)])
    };
    let mut arrays = vec![
        number(TIME, RUN, "forecast_reference_time", "minutes since 1970-01-01 00:00:00"),
        number(STEP, LEAD, "forecast_period", "minutes"),
        array(NUMBER, &[MEMBER], Kind::Text, &[("standard_name", "realization")]),
        array(STATION_NAME, &[STATION], Kind::Text, &[("cf_role", "timeseries_id")]),
        number(LATITUDE, STATION, "latitude", "degrees_north"),
        number(LONGITUDE, STATION, "longitude", "degrees_east"),
    ];
    if points.stations.iter().any(|station| station.position.height.is_some()) {
        arrays.push(number(ALTITUDE, STATION, "altitude", "m"));
    }
    arrays
}

fn forecasts(variable: &Variable) -> Array {
    let description = variable.product.description().unwrap_or_default();
    let attributes =
        [("long_name", &*description), ("units", variable.product.unit().unwrap_or_default()), ("GRIB_dataType", "fc")];
    // A field's reference value has single precision, so any further digits would be noise.
    array(&variable.name, &[RUN, LEAD, MEMBER, STATION], Kind::Float, &attributes)
}

fn label(member: Member) -> String {
    match member {
        Member::Deterministic => "det".into(),
        Member::Number(number) => number.to_string(),
        Member::Mean => MEAN.into(),
        Member::Spread => SPREAD.into(),
    }
}

impl ArrayStore for Store {
    fn numbers(&self, array: &Array, window: &Window) -> ReadResult<Vec<f64>> {
        let of_stations = |part: fn(&Position) -> Option<f64>| {
            let stations = &self.points.stations[window[STATION].clone()];
            stations.iter().map(|station| part(&station.position).unwrap_or(f64::NAN)).collect()
        };
        Ok(match array.name.as_str() {
            TIME => self.runs[window[RUN].clone()].iter().map(|&run| run.into()).collect(),
            STEP => self.leads[window[LEAD].clone()].iter().map(|&lead| lead.into()).collect(),
            LATITUDE => of_stations(|position| position.coordinates.map(|[north, _]| north)),
            LONGITUDE => of_stations(|position| position.coordinates.map(|[_, east]| east)),
            ALTITUDE => of_stations(|position| position.height),
            name => match self.variables.binary_search_by_key(&name, |variable| &variable.name) {
                Ok(variable) => self.window_of(&self.variables[variable], window)?,
                Err(_) => vec![f64::NAN; array.dimensions.iter().map(|&dimension| window[dimension].len()).product()],
            },
        })
    }

    fn texts(&self, array: &Array) -> ReadResult<Vec<String>> {
        Ok(match array.name.as_str() {
            NUMBER => self.members.iter().copied().map(label).collect(),
            _ => self.points.stations.iter().map(|station| station.name.clone()).collect(),
        })
    }

    /// A field is unpacked for all stations at once.
    fn chunk_length(&self, _array: &Array, dimension: usize) -> Option<usize> {
        (dimension == STATION).then_some(self.points.stations.len())
    }
}

impl Store {
    fn window_of(&self, variable: &Variable, window: &Window) -> ReadResult<Vec<f64>> {
        let mut values = Vec::new();
        for &run in &self.runs[window[RUN].clone()] {
            for &lead in &self.leads[window[LEAD].clone()] {
                for &member in &self.members[window[MEMBER].clone()] {
                    values.extend(self.slot_of(variable, Slot { run, lead, member }, &window[STATION])?);
                }
            }
        }
        Ok(values)
    }

    /// The values of one slot at some stations. Fields that share the slot must agree wherever both have a value.
    fn slot_of(&self, variable: &Variable, slot: Slot, stations: &Range<usize>) -> ReadResult<Vec<f64>> {
        let mut values = vec![f64::NAN; stations.len()];
        let fields = variable.slots.get(&slot).map_or(&[][..], Vec::as_slice);
        for &index in fields {
            for (known, value) in values.iter_mut().zip(self.field_at(index, stations)?) {
                if known.is_nan() {
                    *known = value;
                } else if (value - *known).abs() > PACKING_TOLERANCE * known.abs() {
                    return Err(self.conflict(variable, slot, fields[0], index));
                }
            }
        }
        Ok(values)
    }

    fn field_at(&self, index: FieldIndex, stations: &Range<usize>) -> ReadResult<Vec<f64>> {
        let (file, field) = (&self.files[index.file], index.of(&self.files));
        let points = &self.points.in_grid(file.grid(field)?)[stations.clone()];
        let inside: Vec<GridPoint> = points.iter().flatten().copied().collect();
        let mut values = file.values(field, &inside)?.into_iter();
        Ok(points.iter().map(|point| point.and_then(|_| values.next()).unwrap_or(f64::NAN)).collect())
    }

    fn conflict(&self, variable: &Variable, slot: Slot, first: FieldIndex, second: FieldIndex) -> Refusal {
        let text = format!(
            "message {} and message {} of {} give different values for {}, with the same run ({}), lead time and \
             member ({}). Are they from different models? Convert each model's files on their own.",
            second.of(&self.files).message,
            first.of(&self.files).message,
            self.files[first.file].name,
            quoted(&variable.name),
            Day::of_minute(slot.run),
            label(slot.member)
        );
        Refusal::at(&self.files[second.file].name, text)
    }
}
