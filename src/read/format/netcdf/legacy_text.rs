//! Recovers the attributes of a NetCDF-4 file whose text is not UTF-8, which the library can only leave out.

use crate::read::format::arrays::Attributes;
use crate::read::words::printable;
use hdf5_reader::Attribute;
use hdf5_reader::messages::datatype::Datatype;
use netcdf_reader::Error;

/// Values cannot be read rightly without these attributes, so a file that has lost one is refused.
const NEEDED: [&str; 6] = ["units", "calendar", "scale_factor", "add_offset", "_FillValue", "missing_value"];

/// Whether opening a file failed on the value of an attribute.
pub(super) fn is_cause_of(error: &Error) -> bool {
    matches!(error, Error::InvalidData(cause) if cause.starts_with("attribute ") && cause.contains("could not be decoded"))
}

/// Adds the stored texts that are not UTF-8, read as Windows-1252, which contains Latin-1. Returns whether all needed
/// attributes are then there.
pub(super) fn recover(attributes: &mut Attributes, stored: &[Attribute]) -> bool {
    for attribute in stored {
        if matches!(attribute.datatype, Datatype::String { .. }) && str::from_utf8(&attribute.raw_data).is_err() {
            let (text, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&attribute.raw_data);
            attributes.texts.push((attribute.name.clone(), printable(text.trim_end_matches('\0'))));
        }
    }
    let is_there = |name: &String| {
        attributes.texts.iter().any(|own| own.0 == *name) || attributes.numbers.iter().any(|own| own.0 == *name)
    };
    stored.iter().map(|attribute| &attribute.name).filter(|name| NEEDED.contains(&name.as_str())).all(is_there)
}
