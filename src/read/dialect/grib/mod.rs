//! Makes one set of labelled arrays of all GRIB files, with the dimensions that cfgrib gives them: `time`, `step` and
//! `number`. The stations take the place of the grid, and `cf/` reads the arrays as it reads NetCDF.
//!
//! Start at `steps.rs`, which calls the steps in order.

mod arrays;
mod columns;
mod periods;
mod points;
mod sites;
mod station_list;
mod steps;
mod variables;

pub(super) use columns::describe;
pub(crate) use steps::GribFiles;
