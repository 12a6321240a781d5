//! GRIB files that are cut short or have bytes changed. A panic fails these tests, as a hang does.

use crate::grib_messages::*;
use crate::*;

/// A file is known as GRIB by this many bytes.
const SIGNATURE: usize = 8;

fn samples() -> Vec<Vec<u8>> {
    let bitmap = Message { bitmap: Some(vec![0, 0xff, 0xf0]), period: Some((MAXIMUM, 6)), ..Message::numbered() };
    let of_edition_2 = compressed().into_iter().chain([complex(), bitmap]).map(|message| message.bytes());
    of_edition_2.chain([edition_1(167, 24, 1, 0)]).collect()
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for message in samples() {
        let file = message.repeat(2);
        for end in (SIGNATURE..file.len()).filter(|&end| end != message.len()) {
            let number = format!("(message {}: ", end.div_ceil(message.len()));
            assert_refused(
                &[&file[..end], FRANKFURT.as_bytes()],
                json!({}),
                &["a.csv: the GRIB file is damaged", &number],
            );
        }
    }
}

#[test]
fn any_changed_byte_gives_a_message_or_a_table_of_numbers() {
    for message in samples() {
        for place in SIGNATURE..message.len() {
            for byte in [0xff, message[place] ^ 0x10] {
                let mut file = message.clone();
                file[place] = byte;
                let Ok(dataset) = try_read(&[file, FRANKFURT.into()], json!({})) else { continue };
                let table = csv(&dataset);
                assert!(!table.contains("inf") && !table.contains("NaN"), "byte {place} as {byte}: {table}");
            }
        }
    }
}

#[test]
fn sizes_are_checked_before_anything_is_unpacked() {
    let with_size = |message: &Message, side: u32| {
        let mut representation = message.representation.clone();
        representation[..4].copy_from_slice(&(side * side).to_be_bytes());
        let grid = [grid_start(0, side * side, [side, side]), corners([52.0, 6.0], [48.0, 12.0], 0, 0)].concat();
        [Message { grid, representation, ..message.clone() }.bytes(), FRANKFURT.into()]
    };
    for message in compressed().into_iter().chain([complex(), Message::numbered()]) {
        assert_refused(&with_size(&message, 60_000), json!({}), &["more than 25,000,000 points"]);
        assert_refused(&with_size(&message, 1000), json!({}), &["damaged"]);
    }
}
