//! One ingredient of a pool: a given forecast, or a method with a training set and a subset of the members.

use super::fields::Settings;
use crate::Error;
use crate::data::{from_word, word};
use crate::methods::{GIVEN, MODEL, Method, Role, Space, Time};

/// This stands for one component for each model in the files.
pub(crate) const BY_MODEL: &str = "by-model";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Component {
    pub method: Method,
    pub time: Time,
    pub space: Space,
    /// Whether each station's own past joins the predictors.
    pub adaptive: bool,
    /// The names of members or groups. An empty list stands for all.
    pub members: Vec<String>,
    /// The name of the given forecast, or of the one model whose members it takes. Where that is missing, so is the component.
    pub model: Option<String>,
}

impl Component {
    /// The method on all members, with the study's training set.
    pub fn plain(method: Method, settings: &Settings) -> Self {
        let time = method.fitting().and_then(|fitting| fitting.policy.time).unwrap_or(settings.training_time);
        Self { method, time, space: settings.training_space, adaptive: false, members: Vec::new(), model: None }
    }

    /// A model's given forecast, or the method on that model's members.
    pub fn of_model(method: Method, name: &str, settings: &Settings) -> Self {
        Self { model: Some(name.into()), ..Self::plain(method, settings) }
    }

    pub fn parse(text: &str, settings: &Settings) -> Result<Self, Error> {
        if let Some(name) = text.trim().strip_prefix(GIVEN) {
            return Ok(Self::of_model(Method::Given, name, settings));
        }
        // Names may hold colons, so they come last and are cut off first.
        let (head, model) =
            text.split_once(MODEL).map_or((text, None), |(head, name)| (head, Some(name.trim().into())));
        let (head, members) = head.split_once(":members=").map_or((head, None), |(head, list)| (head, Some(list)));
        let mut parts = head.split(':').map(|part| part.trim().to_lowercase());
        let method = parts
            .next()
            .and_then(|method| from_word(&method))
            .filter(|method: &Method| method.is_component())
            .ok_or_else(|| {
                let known: Vec<_> =
                    Method::ALL.iter().filter(|method| method.is_component()).map(|method| method.id()).collect();
                Error::settings(format!(
                    "The component \"{text}\" must start with one of {}, or be given:NAME or {BY_MODEL}.",
                    known.join(", ")
                ))
            })?;
        let mut component = Self { model, ..Self::plain(method, settings) };
        for part in parts {
            if let Some(time) = from_word(&part) {
                component.time = time;
            } else if let Some(space) = from_word(&part) {
                component.space = space;
            } else if part == "adaptive" && method.role() == Role::Model {
                return Err(Error::settings(format!(
                    "The component \"{text}\" cannot be adaptive: only the distributions of EMOS can."
                )));
            } else if part == "adaptive" {
                component.adaptive = true;
            } else {
                return Err(Error::settings(format!(
                    "The component \"{text}\" holds \"{part}\", which is none of rolling, expanding, regional, local, \
                     semi-local, adaptive, members=A+B and model=NAME."
                )));
            }
        }
        component.members =
            members.into_iter().flat_map(|list| list.split('+')).map(|name| name.trim().into()).collect();
        Ok(component)
    }

    /// Its name in results: the method, and whatever differs from the study's settings.
    pub fn id(&self, settings: &Settings) -> String {
        if let (Method::Given, Some(name)) = (self.method, &self.model) {
            return format!("{GIVEN}{name}");
        }
        let parts = [
            Some(self.method.id()),
            (self.time != Self::plain(self.method, settings).time).then(|| word(&self.time)),
            (self.space != settings.training_space).then(|| word(&self.space)),
            self.adaptive.then(|| "adaptive".into()),
            (!self.members.is_empty()).then(|| format!("members={}", self.members.join("+"))),
        ];
        let model = self.model.iter().map(|name| format!("{MODEL}{name}"));
        [parts.into_iter().flatten().collect::<Vec<_>>().join(":")].into_iter().chain(model).collect()
    }
}

impl Settings {
    pub(crate) fn compares_models(&self) -> bool {
        self.components.iter().any(|text| text.trim().eq_ignore_ascii_case(BY_MODEL))
    }
}
