//! From the words of the settings to the components and the given forecasts that they stand for.

use crate::data::Models;
use crate::distribution::MOST_COMPONENTS;
use crate::methods::Method;
use crate::settings::{BY_MODEL, Component};
use crate::{Dataset, Error, Settings};

/// What the pools combine.
pub(super) fn components(settings: &Settings, dataset: &Dataset, models: &Models) -> Result<Vec<Component>, Error> {
    let distributions = Method::default_distributions(dataset.treated_as());
    if settings.components.is_empty() {
        return match dataset.has_only_given() {
            true => given_with_rows(settings, models),
            false => Ok(distributions.iter().map(|&method| Component::plain(method, settings)).collect()),
        };
    }
    let mut components = Vec::new();
    for text in &settings.components {
        let named = match text.trim().eq_ignore_ascii_case(BY_MODEL) {
            true => by_model(distributions[0], settings, models)?,
            false => with_known_names(Component::parse(text, settings)?, settings, models)?,
        };
        if named.iter().any(|component| components.contains(component)) {
            return Err(Error::settings(format!("The component \"{text}\" is listed twice.")));
        }
        components.extend(named);
    }
    if components.len() > MOST_COMPONENTS {
        let count = components.len();
        return Err(Error::settings(format!("A pool can have {MOST_COMPONENTS} components, not {count}.")));
    }
    Ok(components)
}

/// The given forecasts that the method `given` stands for.
pub(super) fn given_with_rows(settings: &Settings, models: &Models) -> Result<Vec<Component>, Error> {
    let all = ["*".to_owned()];
    let patterns = if settings.given.is_empty() { &all[..] } else { &settings.given };
    let mut chosen = Vec::new();
    for pattern in patterns {
        chosen.extend(matching(pattern, &models.given, "given forecast")?);
    }
    let names = models.given.iter().filter(|name| chosen.contains(name));
    Ok(names.map(|name| Component::of_model(Method::Given, name, settings)).collect())
}

/// EMOS on the members of each ensemble, and each given forecast as it stands.
fn by_model(method: Method, settings: &Settings, models: &Models) -> Result<Vec<Component>, Error> {
    if models.names().len() < 2 {
        return Err(Error::settings(format!(
            "The component {BY_MODEL} needs several models, but the files hold one. If its members are of several, give \
             each model's members a group of that name (--group)."
        )));
    }
    let fitted = models.ensembles.iter().map(|(name, _)| Component::of_model(method, name, settings));
    Ok(fitted.chain(models.given.iter().map(|name| Component::of_model(Method::Given, name, settings))).collect())
}

/// The component for each model that its name stands for, or itself if it names none.
fn with_known_names(component: Component, settings: &Settings, models: &Models) -> Result<Vec<Component>, Error> {
    let Some(pattern) = &component.model else { return Ok(vec![component]) };
    if !component.members.is_empty() {
        let id = component.id(settings);
        return Err(Error::settings(format!("The component \"{id}\" may name members or a model, but not both.")));
    }
    let ensembles: Vec<String> = models.ensembles.iter().map(|(name, _)| name.clone()).collect();
    let names = match component.method {
        Method::Given => matching(pattern, &models.given, "given forecast")?,
        _ => matching(pattern, &ensembles, "ensemble")?,
    };
    Ok(names.into_iter().map(|name| Component { model: Some(name.clone()), ..component.clone() }).collect())
}

/// The name that is meant, whatever its case, or all that begin alike if the pattern ends in a `*`.
fn matching<'a>(pattern: &str, names: &'a [String], noun: &str) -> Result<Vec<&'a String>, Error> {
    if let Some(name) = names.iter().find(|name| *name == pattern) {
        return Ok(vec![name]);
    }
    let wanted = pattern.trim().to_lowercase();
    let is_meant = |name: &&String| match wanted.strip_suffix('*') {
        Some(start) => name.to_lowercase().starts_with(start),
        None => name.to_lowercase() == wanted,
    };
    match Vec::from_iter(names.iter().filter(is_meant)) {
        found if !found.is_empty() => Ok(found),
        _ if names.is_empty() => {
            Err(Error::settings(format!("The settings ask for {noun}s, but the files hold none.")))
        }
        _ => Err(Error::settings(format!("The files hold no {noun} \"{pattern}\". They hold {}.", names.join(", ")))),
    }
}
