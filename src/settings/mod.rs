//! Everything a user can set. The flags, the form, the link and the settings file all come from [`Settings`].

mod choices;
mod component;
mod document;
mod fields;
mod hyperparameters;
mod setters;

pub use choices::{DmBasis, Doubtful, DryDays, Objective, Preset, Slopes};
pub(crate) use component::{BY_MODEL, Component};
pub use fields::Settings;
