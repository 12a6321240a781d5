//! Hands compressed fields to the crates that decode them. Each stream's own idea of its size is checked against the
//! grid first, so that a damaged one cannot ask for more memory.

use super::bits::Bits;
use crate::read::format::grib::fault::{Decoded, Fault, require};
use crate::read::format::grib::octets::Octets;
use hayro_jpeg2000::{DecodeSettings, DecoderContext, Image};
use hdf5_reader::filters::szip;
use std::io::Cursor;

const WRONG_SIZE: &str = "its image has another size than its grid";
const BAD_JPEG_2000: Fault = Fault::Damaged("its JPEG 2000 image cannot be decoded");
const BAD_PNG: Fault = Fault::Damaged("its PNG image cannot be decoded");
const BAD_CCSDS: Fault = Fault::Damaged("its CCSDS stream cannot be decoded");

pub(super) fn jpeg_2000(data: &[u8], count: usize, wanted: &[usize]) -> Decoded<Vec<f64>> {
    check_jpeg_2000_size(data, count)?;
    // A lenient decoder would fill in what a damaged image lacks.
    let settings = DecodeSettings { strict: true, ..DecodeSettings::default() };
    let image = Image::new(data, &settings).map_err(|_| BAD_JPEG_2000)?;
    let mut context = DecoderContext::default();
    let decoded = image.decode(&mut context).map_err(|_| BAD_JPEG_2000)?;
    let samples = decoded.components().first().ok_or(BAD_JPEG_2000)?.samples();
    require(samples.len() == count, WRONG_SIZE)?;
    Ok(wanted.iter().map(|&place| f64::from(samples[place]).round()).collect())
}

/// Checks that the image is one grey tile with a sample for each value, as GRIB's encoders write it.
fn check_jpeg_2000_size(data: &[u8], count: usize) -> Decoded<()> {
    const START_AND_SIZE_MARKERS: u32 = 0xff4f_ff51;
    let mut octets = Octets::new(data);
    if octets.u32()? != START_AND_SIZE_MARKERS {
        return Err(BAD_JPEG_2000);
    }
    let _length = octets.u16()?;
    let _capabilities = octets.u16()?;
    let (width, height) = (octets.u32()?, octets.u32()?);
    let offset = [octets.u32()?, octets.u32()?];
    let (tile_width, tile_height) = (octets.u32()?, octets.u32()?);
    let _tile_offset = [octets.u32()?, octets.u32()?];
    let components = octets.u16()?;
    require(u64::from(width) * u64::from(height) == count as u64 && offset == [0, 0] && components == 1, WRONG_SIZE)?;
    if tile_width < width || tile_height < height {
        return Err(Fault::Packing("a JPEG 2000 image in several tiles".into()));
    }
    Ok(())
}

/// Decodes a PNG image. A value of 24 or 32 bits is spread over the channels of a colour.
pub(super) fn png(data: &[u8], count: usize, wanted: &[usize]) -> Decoded<Vec<f64>> {
    let mut decoder = png::Decoder::new(Cursor::new(data));
    let header = decoder.read_header_info().map_err(|_| BAD_PNG)?;
    let (width, bits) = (header.width as usize, header.bits_per_pixel() as u32);
    require(u64::from(header.width) * u64::from(header.height) == count as u64 && bits <= u32::BITS, WRONG_SIZE)?;
    let mut reader = decoder.read_info().map_err(|_| BAD_PNG)?;
    let mut image = vec![0; reader.output_buffer_size().ok_or(BAD_PNG)?];
    let row_length = reader.next_frame(&mut image).map_err(|_| BAD_PNG)?.line_size;
    let value_at = |&place: &usize| {
        let row = image.get(place / width * row_length..).ok_or(BAD_PNG)?;
        Ok(Bits::new(row).at((place % width) as u64 * u64::from(bits), bits)? as f64)
    };
    wanted.iter().map(value_at).collect()
}

pub(in crate::read::format::grib) struct Ccsds {
    pub flags: u8,
    pub block_size: u8,
    pub blocks_per_interval: u16,
}

impl Ccsds {
    /// Decodes the stream with the SZIP filter of NetCDF, which is the same coding behind a length of its own.
    pub(super) fn unpack(&self, data: &[u8], bits: u32, count: usize, wanted: &[usize]) -> Decoded<Vec<f64>> {
        const IS_SIGNED: u8 = 1;
        const IS_PREPROCESSED: u8 = 8;
        const IS_RESTRICTED: u8 = 16;
        const IS_PADDED: u8 = 32;
        const SZIP_HIGHEST_BYTE_FIRST: u32 = 16;
        const SZIP_PREPROCESSED: u32 = 32;
        // SZIP codes samples of 32 bits a byte at a time, and GRIB does not.
        if self.flags & (IS_SIGNED | IS_RESTRICTED | IS_PADDED) != 0 || bits >= u32::BITS {
            return Err(Fault::Packing("CCSDS packing with 32 bits or with rare options".into()));
        }
        let options = SZIP_HIGHEST_BYTE_FIRST | if self.flags & IS_PREPROCESSED == 0 { 0 } else { SZIP_PREPROCESSED };
        let block_size = u32::from(self.block_size);
        let parameters = [options, block_size, bits, block_size * u32::from(self.blocks_per_interval)];
        let sample_length = bits.div_ceil(u8::BITS).next_power_of_two() as usize;
        let length = count * sample_length;
        let chunk = [&(length as u32).to_le_bytes(), data].concat();
        let samples = szip::decompress_with_limit(&chunk, &parameters, length).map_err(|_| BAD_CCSDS)?;
        let value_at = |&place: &usize| {
            let sample = samples.get(place * sample_length..).ok_or(BAD_CCSDS)?;
            Ok(f64::from(Octets::new(sample).unsigned(sample_length)?))
        };
        wanted.iter().map(value_at).collect()
    }
}
