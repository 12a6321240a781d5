//! Running a study and showing it.

mod address;
mod charts;
mod engine;
mod leads;
mod lessons;
mod results;
mod settings;
mod ticket;
