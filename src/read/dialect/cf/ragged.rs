//! Reads CF's ragged arrays, which store stations' series of different lengths end to end along one dimension.

use crate::read::format::arrays::{Array, ArrayFile};
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::quoted;

/// The mapping from each index along the dimension of reports to an index along the dimension of stations.
pub(super) struct Link {
    /// The index of the array that states the mapping.
    pub array: usize,
    pub reports: usize,
    pub stations: usize,
    station_of_report: Vec<usize>,
}

impl Link {
    /// Sets the station's index in `place` to that of the report at `place`.
    pub fn follow(&self, place: &mut [usize]) {
        place[self.stations] = self.station_of_report.get(place[self.reports]).copied().unwrap_or(0);
    }
}

/// Finds the file's ragged mapping, if it has one. Its array either gives the station of each report, or counts the
/// reports of each station.
pub(super) fn link(file: &ArrayFile) -> ReadResult<Option<Link>> {
    for (index, array) in file.arrays.iter().enumerate() {
        let named = |attribute: &str| {
            let name = array.attributes.text(attribute)?;
            file.dimensions.iter().position(|dimension| dimension.name == name)
        };
        let (reports, stations) = match (&array.dimensions[..], named("instance_dimension"), named("sample_dimension"))
        {
            (&[reports], Some(stations), _) | (&[stations], _, Some(reports)) if reports != stations => {
                (reports, stations)
            }
            _ => continue,
        };
        let station_of_report = stations_of_reports(file, array, reports)?;
        let fits = station_of_report.len() == file.dimensions[reports].length
            && station_of_report.iter().all(|&station| station < file.dimensions[stations].length);
        if !fits {
            return Err(Refusal::at(
                &file.name,
                format!("{} does not give each report a station.", quoted(&array.name)),
            ));
        }
        return Ok(Some(Link { array: index, reports, stations, station_of_report }));
    }
    Ok(None)
}

fn stations_of_reports(file: &ArrayFile, array: &Array, reports: usize) -> ReadResult<Vec<usize>> {
    let numbers = file.all_numbers(array)?;
    if array.dimensions == [reports] {
        return Ok(numbers
            .values()
            .iter()
            .map(|&index| if index >= 0.0 { index as usize } else { usize::MAX })
            .collect());
    }
    array.check_as_coordinate(&file.name, file.size(&[reports]))?;
    let repeated = |(station, &count): (usize, &f64)| std::iter::repeat_n(station, count as usize);
    Ok(numbers.values().iter().enumerate().flat_map(repeated).take(file.dimensions[reports].length + 1).collect())
}
