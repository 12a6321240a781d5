//! Reads new files as a model's training files were read.

use super::kept::KeptModel;
use crate::{Error, InputFile, Leads, ReadOptions, read_leads};
use serde_json::{Map, Value};

/// Whatever is set in `overrides` takes the place of the model's own option.
pub(crate) fn read(model: &KeptModel, files: &[InputFile], overrides: &ReadOptions) -> Result<Leads, Error> {
    let mut fields = fields_of(&remembered(model)?)?;
    let defaults = fields_of(&ReadOptions::default())?;
    fields.extend(fields_of(overrides)?.into_iter().filter(|(name, value)| defaults.get(name) != Some(value)));
    let mut options: ReadOptions = serde_json::from_value(fields.into()).map_err(|_| Error::internal())?;
    options.remembered_roles = stored(model)?.role;
    options.is_for_model = true;
    if overrides.lead_hours.is_some() && overrides.leads.is_none() {
        options.leads = None;
    }
    read_leads(files, &options)
}

fn stored(model: &KeptModel) -> Result<ReadOptions, Error> {
    serde_json::from_str(&model.reading).map_err(|_| Error::internal())
}

fn fields_of(options: &ReadOptions) -> Result<Map<String, Value>, Error> {
    serde_json::to_value(options).and_then(serde_json::from_value).map_err(|_| Error::internal())
}

/// The stored options, with what the training has settled, and without those that the model itself applies.
fn remembered(model: &KeptModel) -> Result<ReadOptions, Error> {
    let layout = &model.series[0].layout;
    let mut options = stored(model)?;
    options.variable = Some(layout.variable);
    // Roles are passed on apart, since new files may lack their columns. The model has its own groups and models.
    (options.role, options.group) = Default::default();
    if model.is_by_lead {
        // A run may lack some of the lead times, which is no reason to refuse the others.
        options.leads = Some("all".into());
    }
    Ok(options)
}
