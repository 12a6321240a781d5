//! Opens a NetCDF file and reads parts of its arrays, with the crate `netcdf-reader`.

use super::legacy_text;
use super::packing::Packing;
use super::storage::BlockStorage;
use crate::read::container::BinaryFile;
use crate::read::format::arrays::{Array, ArrayFile, ArrayStore, Attributes, Dimension, Kind, Window};
use crate::read::format::zstd;
use crate::read::limits;
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::{printable, quoted};
use hdf5_reader::error::Error as Hdf5Error;
use hdf5_reader::{FilterRegistry, Hdf5File};
use netcdf_reader::{
    DynStorage, Error, NcAttribute, NcDimension, NcFile, NcFormat, NcGroup, NcMetadataMode, NcOpenOptions, NcSliceInfo,
    NcSliceInfoElem, NcType, NcVariable,
};
use std::sync::Arc;

/// The cache of decompressed chunks is small, since slices are cut at the borders of chunks.
const CACHED_CHUNK_BYTES: usize = 4 << 20;
const ZSTD_FILTER: u16 = 32015;

struct NetCdf {
    name: String,
    file: NcFile,
    storage: DynStorage,
}

fn options(metadata_mode: NcMetadataMode) -> NcOpenOptions {
    let mut filters = FilterRegistry::new();
    let damaged = || Hdf5Error::DecompressionError("Zstandard".into());
    filters
        .register(ZSTD_FILTER, Box::new(move |_, packed, _| zstd::unpack(packed, limits::BYTES).ok_or_else(damaged)));
    NcOpenOptions {
        chunk_cache_bytes: CACHED_CHUNK_BYTES,
        metadata_mode,
        filter_registry: Some(filters),
        max_chunk_bytes: limits::BYTES,
        max_read_bytes: limits::BYTES,
        ..NcOpenOptions::default()
    }
}

fn explain(file: &str, error: Error) -> Refusal {
    let anew = "Save it anew: xarray.open_dataset('in.nc').drop_encoding().to_netcdf('out.nc')";
    let text = match error {
        Error::Hdf5(Hdf5Error::UnsupportedFilter(filter)) => {
            format!("the NetCDF file is compressed in a way that cannot be read ({}). {anew}", printable(&filter))
        }
        Error::Hdf5(Hdf5Error::ResourceLimit(_)) => {
            format!("the NetCDF file is damaged, or has parts of more than {} MB. {anew}", limits::BYTES / 1_000_000)
        }
        Error::Hdf5(cause) => format!("the NetCDF file is damaged or cut short ({}).", quoted(&cause.to_string())),
        cause => format!("the NetCDF file is damaged or cut short ({}).", quoted(&cause.to_string())),
    };
    Refusal::at(file, text)
}

pub(crate) fn open(given: &BinaryFile) -> ReadResult<ArrayFile> {
    let fault = |error| explain(&given.name, error);
    let storage: DynStorage = Arc::new(BlockStorage::new(given.source.clone()));
    let open_as = |mode| NcFile::from_storage_with_options(storage.clone(), options(mode));
    let (file, text_error) = match open_as(NcMetadataMode::Strict).and_then(with_metadata) {
        Err(error) if legacy_text::is_cause_of(&error) => (open_as(NcMetadataMode::Lossy).map_err(fault)?, Some(error)),
        opened => (opened.map_err(fault)?, None),
    };
    let (root, mut dimensions, mut arrays) = (file.root_group().map_err(fault)?, Vec::new(), Vec::new());
    if count_entries(root) > limits::COLUMNS {
        return Err(limits::exceeded(&given.name, limits::COLUMNS, "variables and dimensions"));
    }
    add_group(root, "", &mut dimensions, &mut arrays);
    if let Some(error) = text_error {
        recover_texts(&storage, &mut arrays).ok_or_else(|| fault(error))?;
    }
    let format = if matches!(file.format(), NcFormat::Nc4 | NcFormat::Nc4Classic) { "NetCDF-4" } else { "NetCDF-3" };
    let attributes = attributes(&root.attributes);
    let store = Box::new(NetCdf { name: given.name.clone(), file, storage });
    Ok(ArrayFile { name: given.name.clone(), format, dimensions, arrays, attributes, store })
}

/// Makes the library read the file's metadata, which it otherwise puts off.
fn with_metadata(file: NcFile) -> Result<NcFile, Error> {
    file.root_group()?;
    Ok(file)
}

fn recover_texts(storage: &DynStorage, arrays: &mut [Array]) -> Option<()> {
    let file = Hdf5File::from_storage(storage.clone()).ok()?;
    for array in arrays {
        let stored = file.dataset(&array.name).ok()?.attributes();
        legacy_text::recover(&mut array.attributes, &stored).then_some(())?;
    }
    Some(())
}

impl ArrayStore for NetCdf {
    fn chunk_length(&self, array: &Array, dimension: usize) -> Option<usize> {
        let chunks = Hdf5File::from_storage(self.storage.clone()).ok()?.dataset(&array.name).ok()?.chunks()?;
        let length = *chunks.get(array.dimensions.iter().position(|&own| own == dimension)?)?;
        (length > 0).then_some(length as usize)
    }

    fn numbers(&self, array: &Array, window: &Window) -> ReadResult<Vec<f64>> {
        let part = |&dimension: &usize| NcSliceInfoElem::Slice {
            start: window[dimension].start as u64,
            end: window[dimension].end as u64,
            step: 1,
        };
        let selection = NcSliceInfo { selections: array.dimensions.iter().map(part).collect() };
        let stored = match array.dimensions.is_empty() {
            true => self.file.read_variable_as_f64(&array.name),
            false => self.file.read_variable_slice_as_f64(&array.name, &selection),
        };
        let fault = |error| explain(&self.name, error);
        let (mut values, _) = stored.map_err(fault)?.into_raw_vec_and_offset();
        Packing::of(array, &self.file.variable(&array.name).map_err(fault)?.attributes).unpack(&mut values);
        Ok(values)
    }

    fn texts(&self, array: &Array) -> ReadResult<Vec<String>> {
        let fault = |error| explain(&self.name, error);
        // In an array of characters, each character counts against the limit.
        let size = self.file.variable(&array.name).map_err(fault)?.num_elements().unwrap_or(u64::MAX);
        array.check_as_coordinate(&self.name, size)?;
        self.file.read_variable_as_strings(&array.name).map_err(fault)
    }
}

fn count_entries(group: &NcGroup) -> usize {
    group.dimensions.len() + group.variables.len() + group.groups.iter().map(count_entries).sum::<usize>()
}

/// Adds the dimensions and variables of a group and its subgroups. `path` is the group's path with its last slash.
fn add_group(group: &NcGroup, path: &str, dimensions: &mut Vec<Dimension>, arrays: &mut Vec<Array>) {
    for dimension in &group.dimensions {
        // A group lists the dimensions that it inherits too.
        if find_dimension(dimension, path, dimensions).is_none() || has_coordinate(group, dimension) {
            dimensions
                .push(Dimension { name: printable(&format!("{path}{}", dimension.name)), length: length(dimension) });
        }
    }
    arrays.extend(group.variables.iter().filter_map(|variable| array(variable, path, dimensions)));
    for child in &group.groups {
        add_group(child, &format!("{path}{}/", child.name), dimensions, arrays);
    }
}

fn has_coordinate(group: &NcGroup, dimension: &NcDimension) -> bool {
    group.variables.iter().any(|variable| variable.name == dimension.name)
}

fn length(dimension: &NcDimension) -> usize {
    dimension.size.try_into().unwrap_or(usize::MAX)
}

/// The index of the dimension, as defined by the innermost group around `path` that has it.
fn find_dimension(wanted: &NcDimension, path: &str, dimensions: &[Dimension]) -> Option<usize> {
    dimensions.iter().rposition(|dimension| {
        let group = dimension.name.strip_suffix(&wanted.name).filter(|group| group.is_empty() || group.ends_with('/'));
        group.is_some_and(|group| path.starts_with(group)) && dimension.length == length(wanted)
    })
}

/// Describes a variable. Returns `None` for a user-defined type, and for a matrix that has one dimension twice.
fn array(variable: &NcVariable, path: &str, known: &[Dimension]) -> Option<Array> {
    let kind = match variable.dtype {
        NcType::Char | NcType::String => Kind::Text,
        NcType::Float => Kind::Float,
        NcType::Double => Kind::Double,
        NcType::Byte | NcType::UByte => Kind::Integer(8, None),
        NcType::Short => Kind::Integer(16, Some(-32_767.0)),
        NcType::UShort => Kind::Integer(16, Some(65_535.0)),
        NcType::Int => Kind::Integer(32, Some(-2_147_483_647.0)),
        NcType::UInt => Kind::Integer(32, Some(4_294_967_295.0)),
        NcType::Int64 | NcType::UInt64 => Kind::Integer(64, None),
        _ => return None,
    };
    let listed = variable.dimensions.len().saturating_sub(usize::from(variable.dtype == NcType::Char));
    let dimensions = variable.dimensions[..listed].iter().map(|dimension| find_dimension(dimension, path, known));
    let dimensions: Vec<usize> = dimensions.collect::<Option<_>>()?;
    let is_matrix = dimensions.iter().enumerate().any(|(index, dimension)| dimensions[..index].contains(dimension));
    let name = format!("{path}{}", variable.name);
    let is_readable = !is_matrix && name == printable(&name);
    is_readable.then(|| Array { name, dimensions, kind, attributes: attributes(&variable.attributes) })
}

fn attributes(stored: &[NcAttribute]) -> Attributes {
    let mut attributes = Attributes::default();
    for NcAttribute { name, value } in stored {
        attributes.texts.extend(value.as_string().map(|text| (name.clone(), printable(&text))));
        attributes.numbers.extend(value.as_f64_vec().map(|numbers| (name.clone(), numbers)));
    }
    attributes
}
