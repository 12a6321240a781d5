//! GRIB's grids and packings: each station gets the value of its nearest point.

use crate::grib_messages::*;
use crate::*;

/// The value at each position, or `None` where there is none.
fn values_at(message: &Message, positions: &[[f64; 2]]) -> Vec<Option<f64>> {
    let row = |(index, [north, east]): (usize, &[f64; 2])| format!("s{index},{north},{east}\n");
    let stations = format!("name,lat,lon\n{}", positions.iter().enumerate().map(row).collect::<String>());
    let table = csv(&read(&[message.bytes(), stations.into()], json!({})));
    let value = |index: usize| {
        let row = table.lines().find(|row| row.contains(&format!(",s{index},")))?;
        row.rsplit(',').next()?.parse().ok()
    };
    (0..positions.len()).map(value).collect()
}

fn all_values(message: &Message) -> Vec<Option<f64>> {
    let positions = [52.0, 50.0, 48.0].map(|north| [6.0, 8.0, 10.0, 12.0].map(|east| [north, east]));
    values_at(message, positions.as_flattened())
}

#[track_caller]
fn assert_points(grid: Vec<u8>, expected: &[([f64; 2], Option<u8>)]) {
    let positions: Vec<[f64; 2]> = expected.iter().map(|(position, _)| *position).collect();
    let numbers: Vec<Option<f64>> = expected.iter().map(|(_, number)| number.map(f64::from)).collect();
    assert_eq!(values_at(&Message { grid, ..Message::numbered() }, &positions), numbers);
}

#[test]
fn a_grid_reaches_half_a_cell_beyond_its_points() {
    let inside = [([52.9, 5.1], Some(0)), ([47.1, 12.9], Some(11)), ([50.05, 8.6], Some(5))];
    let outside = [([53.1, 8.0], None), ([50.0, 4.9], None), ([50.0, 13.1], None), ([46.9, 8.0], None)];
    assert_points(regular_grid([52.0, 6.0], [48.0, 12.0], 0), &[&inside[..], &outside].concat());
}

#[test]
fn every_order_of_scanning_is_followed() {
    let (westward, northward, by_column, alternating) = (0x80, 0x40, 0x20, 0x10);
    assert_points(regular_grid([52.0, 12.0], [48.0, 6.0], westward), &[([52.0, 8.0], Some(2))]);
    assert_points(regular_grid([48.0, 6.0], [52.0, 12.0], northward), &[([52.0, 8.0], Some(9))]);
    assert_points(regular_grid([52.0, 6.0], [48.0, 12.0], by_column), &[([52.0, 8.0], Some(3))]);
    assert_points(regular_grid([52.0, 6.0], [48.0, 12.0], alternating), &[([50.0, 8.0], Some(6))]);
}

#[test]
fn longitudes_go_round_the_globe() {
    let across_greenwich = regular_grid([52.0, 356.0], [48.0, 2.0], 0);
    assert_points(across_greenwich, &[([52.0, -2.0], Some(1)), ([52.0, 358.0], Some(1)), ([52.0, 2.0], Some(3))]);
    let global = regular_grid([60.0, 0.0], [-60.0, 270.0], 0);
    assert_points(global, &[([0.0, -10.0], Some(4)), ([0.0, -80.0], Some(7)), ([0.0, 315.0], Some(4))]);
}

#[test]
fn a_rotated_grid_has_its_origin_opposite_its_pole() {
    let south_pole_and_angle = angles(&[-40.0, 10.0, 0.0]);
    let grid = [grid_start(1, 12, [4, 3]), corners([2.0, -2.0], [-2.0, 4.0], 0, 0), south_pole_and_angle].concat();
    // At 50 °N, two degrees of a great circle are 3.1 degrees of longitude.
    assert_points(
        grid,
        &[([50.0, 10.0], Some(5)), ([52.0, 10.0], Some(1)), ([49.8, 16.2], Some(7)), ([0.0, 0.0], None)],
    );
}

#[test]
fn a_reduced_gaussian_grid_has_rows_of_their_own_lengths() {
    // The roots of the fourth Legendre polynomial are the sines of 59.44 and 19.88 degrees.
    let grid = [grid_start(40, 12, [u32::MAX, 4]), corners([59.444, 0.0], [-59.444, 270.0], 2, 0), vec![2, 4, 4, 2]];
    let points = [([89.0, 170.0], Some(1)), ([39.8, 0.0], Some(0)), ([39.5, 0.0], Some(2)), ([-20.0, -90.0], Some(9))];
    assert_points(grid.concat(), &points);
}

#[test]
fn projected_grids_follow_their_maps() {
    let (flags, northward) = (vec![0], 0x40);
    let spacing = [100_000_000u32.to_be_bytes(); 2].concat();
    let start = |template, first: [f64; 2], true_latitude| {
        [grid_start(template, 12, [4, 3]), angles(&first), flags.clone(), angles(&[true_latitude])].concat()
    };
    // Each grid starts on its meridian where lengths are true. There, 100 km are 0.9 degrees of latitude.
    let lambert = [
        start(30, [50.0, 10.0], 50.0),
        angles(&[10.0]),
        spacing.clone(),
        vec![0, northward],
        angles(&[50.0, 50.0, 0.0, 0.0]),
    ];
    assert_points(lambert.concat(), &[([51.8, 10.0], Some(8)), ([49.9, 14.2], Some(3)), ([50.0, 9.0], None)]);
    let southern = [start(20, [-60.0, 10.0], -60.0), angles(&[10.0]), spacing.clone(), vec![0x80, northward]];
    assert_points(southern.concat(), &[([-58.2, 10.0], Some(8)), ([-59.9, 15.4], Some(3)), ([60.0, 10.0], None)]);
    let mercator = [start(10, [0.0, 179.0], 0.0), angles(&[1.8, 181.7]), vec![northward], angles(&[0.0]), spacing];
    assert_points(mercator.concat(), &[([0.9, -178.3], Some(7)), ([0.0, 178.0], None)]);
}

#[test]
fn compressed_fields_give_their_values() {
    let squares: Vec<Option<f64>> = (0..POINTS).map(|point| Some((point * point) as f64)).collect();
    for message in compressed() {
        assert_eq!(all_values(&message), squares);
    }
}

#[test]
fn complex_packing_sums_its_differences_across_missing_values() {
    let present = |values: &[f64]| values.iter().copied().map(Some).collect::<Vec<_>>();
    let expected = [present(&[0.0, 1.0, 4.0, 9.0]), vec![None], present(&[16.0, 25.0, 37.0]), vec![None; 4]];
    assert_eq!(all_values(&complex()), expected.concat());
}

#[test]
fn a_bitmap_skips_the_points_without_a_value() {
    let bitmap = Some(vec![0, 0b1010_0000, 0b0101_0000]);
    let message = Message { bitmap, representation: representation(0, 4, 0.0, 8), ..Message::numbered() };
    let mut expected = vec![None; POINTS];
    [0, 2, 9, 11].into_iter().zip(0..).for_each(|(point, value)| expected[point] = Some(f64::from(value)));
    assert_eq!(all_values(&message), expected);
}

#[test]
fn constant_fields_and_plain_floats_are_read() {
    let constant = Message { representation: representation(0, POINTS, 7.5, 0), data: vec![], ..Message::numbered() };
    assert_eq!(all_values(&constant), [Some(7.5); POINTS]);
    let floats =
        Message { representation: hex("0000000c 0004 01"), data: 2.25f32.to_be_bytes().repeat(POINTS), ..constant };
    assert_eq!(all_values(&floats), [Some(2.25); POINTS]);
}

#[test]
fn what_cannot_be_read_is_named() {
    let refused =
        |message: Message, phrases: &[&str]| assert_refused(&[message.bytes(), FRANKFURT.into()], json!({}), phrases);
    refused(Message { grid: grid_start(101, 12, [0, 0]), ..Message::numbered() }, &["a.csv", "an unstructured grid"]);
    refused(Message { grid: grid_start(50, 12, [0, 0]), ..Message::numbered() }, &["spherical harmonics"]);
    refused(
        Message { representation: representation(200, POINTS, 0.0, 8), ..Message::numbered() },
        &["5.200", "grib_set -r"],
    );
    refused(Message { kind: Kind::Probability, ..Message::numbered() }, &["1 field with probabilities"]);
}
