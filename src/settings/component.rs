//! One ingredient of a pool: a distribution, a training set and a subset of the members.

use super::choices::{from_word, word};
use super::{Method, Role, Settings, Space, Time};
use crate::Error;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Component {
    pub distribution: Method,
    pub time: Time,
    pub space: Space,
    /// Whether each station's own past joins the predictors.
    pub adaptive: bool,
    /// Names of members or groups; empty for all.
    pub members: Vec<String>,
}

impl Component {
    /// The distribution on all members, with the study's training set.
    pub fn plain(distribution: Method, settings: &Settings) -> Self {
        let time = if distribution.has_long_memory() { Time::Expanding } else { settings.training_time };
        Self { distribution, time, space: settings.training_space, adaptive: false, members: Vec::new() }
    }

    pub fn parse(text: &str, settings: &Settings) -> Result<Self, Error> {
        // Member names may hold colons, so they come last and are cut off first.
        let (head, members) = text.split_once(":members=").map_or((text, None), |(head, list)| (head, Some(list)));
        let mut parts = head.split(':').map(|part| part.trim().to_lowercase());
        let distribution = parts
            .next()
            .and_then(|distribution| from_word(&distribution))
            .filter(|distribution: &Method| distribution.is_component())
            .ok_or_else(|| {
                let known: Vec<_> = Method::ALL
                    .iter()
                    .filter(|distribution| distribution.is_component())
                    .map(|distribution| distribution.id())
                    .collect();
                Error::new(format!("The component \"{text}\" must start with one of {}.", known.join(", ")))
            })?;
        let mut component = Self::plain(distribution, settings);
        for part in parts {
            if let Some(time) = from_word(&part) {
                component.time = time;
            } else if let Some(space) = from_word(&part) {
                component.space = space;
            } else if part == "adaptive" && distribution.role() == Role::Model {
                return Err(Error::new(format!(
                    "The component \"{text}\" cannot be adaptive: only the laws of EMOS can."
                )));
            } else if part == "adaptive" {
                component.adaptive = true;
            } else {
                return Err(Error::new(format!(
                    "The component \"{text}\" holds \"{part}\", which is none of rolling, expanding, regional, local, \
                     semi-local, adaptive and members=A+B."
                )));
            }
        }
        component.members =
            members.into_iter().flat_map(|list| list.split('+')).map(|name| name.trim().into()).collect();
        Ok(component)
    }

    /// Its name in results: the distribution, and whatever differs from the study's settings.
    pub fn id(&self, settings: &Settings) -> String {
        let parts = [
            Some(self.distribution.id()),
            (self.time != Self::plain(self.distribution, settings).time).then(|| word(&self.time)),
            (self.space != settings.training_space).then(|| word(&self.space)),
            self.adaptive.then(|| "adaptive".into()),
            (!self.members.is_empty()).then(|| format!("members={}", self.members.join("+"))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(":")
    }
}
