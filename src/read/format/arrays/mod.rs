//! Labelled arrays: variables with named dimensions and attributes, whose values are read a window at a time.
//!
//! A format of arrays implements [`ArrayStore`] and describes itself in an [`ArrayFile`], with the attributes of the CF
//! conventions. `dialect/cf/` then makes tables of it, and knows nothing else of the format.

mod array;
mod block;
mod file;

pub(crate) use array::{Array, Attributes, Dimension, Kind};
pub(crate) use block::{Block, Window, advance};
pub(crate) use file::{ArrayFile, ArrayStore};
