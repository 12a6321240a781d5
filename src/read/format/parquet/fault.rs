//! The errors of decoding a Parquet file, and their messages.

use crate::read::container::unreadable;
use crate::read::limits;
use crate::read::remark::Refusal;
use std::io::{self, ErrorKind};

pub(super) enum Fault {
    /// The named part of the file is damaged.
    Damaged(&'static str),
    /// The file uses the named feature, which is not implemented.
    Unsupported(&'static str),
    TooLarge,
    Beyond(usize, &'static str),
    Unreadable(io::Error),
}

pub(super) type Decoded<T = ()> = Result<T, Fault>;

impl From<io::Error> for Fault {
    fn from(cause: io::Error) -> Self {
        if cause.kind() == ErrorKind::UnexpectedEof { Self::Damaged("its length") } else { Self::Unreadable(cause) }
    }
}

impl Fault {
    pub fn explain(self, file: &str) -> Refusal {
        match self {
            Self::Damaged(part) => Refusal::at(file, format!("the Parquet file is damaged or cut short, in {part}.")),
            Self::Unsupported(feature) => {
                let line = "pandas.read_parquet('in.parquet').to_parquet('out.parquet')";
                Refusal::at(
                    file,
                    format!("the Parquet file uses {feature}, which cannot be read. Save it anew: {line}"),
                )
            }
            Self::TooLarge => limits::too_many_values(file),
            Self::Beyond(limit, things) => limits::exceeded(file, limit, things),
            Self::Unreadable(cause) => unreadable(file, &cause),
        }
    }
}
