//! Calibrate, combine and verify ensemble weather forecasts.
//!
//! [`read()`] turns files into a [`Dataset`], and [`Study::run`] fits, pools and scores the methods that the
//! [`Settings`] ask for. [`read_leads`] and [`Study::run_leads`] do the same for whole runs of many lead times.
//!
//! ```
//! use poolcast::{InputFile, Settings, Study};
//!
//! # let table = (1..=28).fold("date,obs,m1,m2\n".to_owned(), |table, day| {
//! #     table + &format!("2024-02-{day:02},{},{},{}\n", 3 + day % 5 + day % 2, 6 + day % 5, 7 + day % 5)
//! # });
//! let settings = Settings::from_json(r#"{"variable": "wind", "lead_hours": 24, "window": 14, "methods":
//! ["lp-pi"]}"#)?; let dataset = poolcast::read(&[InputFile::new("wind.csv", table.into_bytes())],
//! settings.read_options())?; let study = Study::run(dataset, &settings)?;
//! println!("{study}");
//!
//! let [raw, .., pool] = &study.scores()[..] else { unreachable!() };
//! assert!(pool.crps < raw.crps);
//! # Ok::<(), poolcast::Error>(())
//! ```

#![warn(missing_docs)]
// Much of the crate serves only the page. The lints run with every feature, and find there what is truly unused.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod data;
mod distribution;
mod error;
mod figures;
mod learn;
mod math;
mod methods;
mod read;
mod settings;
mod simulate;
mod study;
mod verify;
#[cfg(feature = "web")]
mod wasm;

pub use data::{Dataset, Leads, Variable};
pub use error::Error;
pub use read::{Daily, DateOrder, DecimalMark, Delimiter, InputFile, LeadUnit, ReadOptions, read, read_leads};
pub use settings::Settings;
pub use study::{Score, Study};
