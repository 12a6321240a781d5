//! Why a GRIB message, or a part of it, cannot be read.

use crate::read::container::unreadable;
use crate::read::remark::Refusal;
use std::io::{self, ErrorKind};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub(super) enum Fault {
    /// The message breaks the format, for the given reason.
    Damaged(&'static str),
    /// The message is sound, but has a feature that is not read, such as "an unstructured grid".
    Unsupported(String),
    /// The values are packed in a way that is not read.
    Packing(String),
    Io(Rc<io::Error>),
}

pub(super) type Decoded<T> = Result<T, Fault>;

pub(super) fn require(condition: bool, cause: &'static str) -> Decoded<()> {
    if condition { Ok(()) } else { Err(Fault::Damaged(cause)) }
}

impl Fault {
    pub fn unsupported(feature: impl Into<String>) -> Self {
        Self::Unsupported(feature.into())
    }

    /// Words the fault of a message, whose number counts from 1.
    pub fn refusal(&self, file: &str, message: usize) -> Refusal {
        let text = match self {
            Self::Damaged(cause) => format!("the GRIB file is damaged or cut short (message {message}: {cause})."),
            Self::Unsupported(feature) => format!("GRIB message {message} has {feature}, which cannot be read."),
            Self::Packing(packing) => format!(
                "GRIB message {message} has {packing}, which cannot be read. Repack the file first, as with: \
                 grib_set -r -s packingType=grid_simple in.grib out.grib"
            ),
            Self::Io(cause) => return unreadable(file, cause),
        };
        Refusal::at(file, text)
    }
}

impl From<io::Error> for Fault {
    fn from(cause: io::Error) -> Self {
        match cause.kind() {
            ErrorKind::UnexpectedEof => Self::Damaged("the file ends within it"),
            _ => Self::Io(Rc::new(cause)),
        }
    }
}
