//! Serves the NetCDF library's many short reads from a few large blocks of the file.

use crate::read::container::Source;
use crate::read::limits;
use hdf5_reader::error::Error;
use netcdf_reader::{Storage, StorageBuffer};
use std::io::{self, ErrorKind};
use std::sync::{Arc, Mutex, PoisonError};

/// The file is read in large blocks, because one lead time lies in short pieces all over it and a browser takes a
/// millisecond for each read.
const BLOCK_BYTES: u64 = 1 << 20;
/// A few blocks are kept, since reading alternates between a file's index and its values.
const CACHED_BLOCKS: usize = 4;

pub(super) struct BlockStorage {
    source: Source,
    /// Each block with its offset in the file. The one that was used last comes last.
    blocks: Mutex<Vec<(u64, Arc<Vec<u8>>)>>,
}

impl BlockStorage {
    pub fn new(source: Source) -> Self {
        Self { source, blocks: Mutex::default() }
    }

    fn block(&self, start: u64) -> io::Result<Arc<Vec<u8>>> {
        let mut blocks = self.blocks.lock().unwrap_or_else(PoisonError::into_inner);
        let block = match blocks.iter().rposition(|block| block.0 == start) {
            Some(index) => blocks.remove(index).1,
            None => {
                // The oldest block's memory is used again, since clearing new memory takes as long as reading does.
                let oldest = (blocks.len() == CACHED_BLOCKS).then(|| blocks.remove(0).1);
                let mut bytes = oldest.and_then(Arc::into_inner).unwrap_or_default();
                let length = BLOCK_BYTES.min(self.source.len() - start) as usize;
                bytes.resize(length, 0);
                match &self.source {
                    Source::Memory(all) => bytes.copy_from_slice(&all[start as usize..][..length]),
                    Source::Elsewhere { fetch, .. } => fetch(start, &mut bytes)?,
                }
                Arc::new(bytes)
            }
        };
        blocks.push((start, block.clone()));
        Ok(block)
    }
}

impl Storage for BlockStorage {
    fn len(&self) -> u64 {
        self.source.len()
    }

    fn read_range(&self, offset: u64, length: usize) -> Result<StorageBuffer, Error> {
        // A damaged length in a large file can ask for more than fits in memory.
        if length > limits::BYTES {
            return Err(io::Error::from(ErrorKind::FileTooLarge).into());
        }
        let end = offset.checked_add(length as u64).filter(|&end| end <= self.len());
        let end = end.ok_or(io::Error::from(ErrorKind::UnexpectedEof))?;
        let within = offset % BLOCK_BYTES;
        if length > 0 && within + length as u64 <= BLOCK_BYTES {
            return StorageBuffer::from_shared_owner(self.block(offset - within)?, within as usize, length);
        }
        let mut bytes = Vec::with_capacity(length);
        for start in (offset - within..end).step_by(BLOCK_BYTES as usize) {
            let block = self.block(start)?;
            let part = offset.saturating_sub(start) as usize..(end - start).min(BLOCK_BYTES) as usize;
            bytes.extend_from_slice(&block[part]);
        }
        Ok(StorageBuffer::from_vec(bytes))
    }
}
