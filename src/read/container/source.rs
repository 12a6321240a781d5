//! Random access to a file's bytes, so that a large file need not be in memory.

use crate::read::remark::Refusal;
use std::fmt;
use std::io::{self, ErrorKind};
use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// A function that fills a buffer with the file's bytes from an offset on.
pub(crate) trait Fetch: Fn(u64, &mut [u8]) -> io::Result<()> + Send + Sync + RefUnwindSafe + 'static {}

impl<F: Fn(u64, &mut [u8]) -> io::Result<()> + Send + Sync + RefUnwindSafe + 'static> Fetch for F {}

#[derive(Clone)]
pub(crate) enum Source {
    Memory(Arc<Vec<u8>>),
    Elsewhere { length: u64, fetch: Arc<dyn Fetch> },
}

impl Source {
    pub fn len(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::Elsewhere { length, .. } => *length,
        }
    }

    /// Reads a range of bytes. If the range lies beyond the end, this fails before it allocates.
    pub fn read(&self, offset: u64, length: usize) -> io::Result<Vec<u8>> {
        if offset.checked_add(length as u64).is_none_or(|end| end > self.len()) {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        match self {
            Self::Memory(bytes) => Ok(bytes[offset as usize..][..length].to_vec()),
            Self::Elsewhere { fetch, .. } => {
                let mut bytes = vec![0; length];
                fetch(offset, &mut bytes).map(|()| bytes)
            }
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} bytes", self.len())
    }
}

pub(crate) fn unreadable(file: &str, cause: &io::Error) -> Refusal {
    Refusal::at(file, format!("it cannot be opened ({cause}). If it has changed, give it again."))
}
