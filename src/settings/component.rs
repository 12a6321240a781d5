//! One ingredient of a pool: a method, a training set and a subset of the members.

use super::fields::Settings;
use crate::Error;
use crate::data::{from_word, word};
use crate::methods::{Method, Role, Space, Time};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Component {
    pub method: Method,
    pub time: Time,
    pub space: Space,
    /// Whether each station's own past joins the predictors.
    pub adaptive: bool,
    /// The names of members or groups. An empty list stands for all.
    pub members: Vec<String>,
}

impl Component {
    /// The method on all members, with the study's training set.
    pub fn plain(method: Method, settings: &Settings) -> Self {
        let time = method.fitting().and_then(|fitting| fitting.policy.time).unwrap_or(settings.training_time);
        Self { method, time, space: settings.training_space, adaptive: false, members: Vec::new() }
    }

    pub fn parse(text: &str, settings: &Settings) -> Result<Self, Error> {
        // Member names may hold colons, so they come last and are cut off first.
        let (head, members) = text.split_once(":members=").map_or((text, None), |(head, list)| (head, Some(list)));
        let mut parts = head.split(':').map(|part| part.trim().to_lowercase());
        let method = parts
            .next()
            .and_then(|method| from_word(&method))
            .filter(|method: &Method| method.is_component())
            .ok_or_else(|| {
                let known: Vec<_> =
                    Method::ALL.iter().filter(|method| method.is_component()).map(|method| method.id()).collect();
                Error::settings(format!("The component \"{text}\" must start with one of {}.", known.join(", ")))
            })?;
        let mut component = Self::plain(method, settings);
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
                     semi-local, adaptive and members=A+B."
                )));
            }
        }
        component.members =
            members.into_iter().flat_map(|list| list.split('+')).map(|name| name.trim().into()).collect();
        Ok(component)
    }

    /// Its name in results: the method, and whatever differs from the study's settings.
    pub fn id(&self, settings: &Settings) -> String {
        let parts = [
            Some(self.method.id()),
            (self.time != Self::plain(self.method, settings).time).then(|| word(&self.time)),
            (self.space != settings.training_space).then(|| word(&self.space)),
            self.adaptive.then(|| "adaptive".into()),
            (!self.members.is_empty()).then(|| format!("members={}", self.members.join("+"))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(":")
    }
}
