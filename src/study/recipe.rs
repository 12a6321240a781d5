//! From a method and the settings to its stage.

use super::stage::{Form, Inputs, Kind, Learning, Pooling, Stage, Training};
use crate::distribution::link::Support;
use crate::distribution::{Bounds, Family};
use crate::methods::covariates::AMPLE_CASES;
use crate::methods::emos::{Options, Switching};
use crate::settings::{Component, Method, Objective, Role, Slopes, Space, Time};
use crate::{Dataset, Error, Settings, Variable};
use std::sync::Arc;

/// The most dates that the distributions and the weights of `auto` train on, so that their cost per date has a limit.
const AUTO_MEMORY: usize = 365;
/// A fit on a long record serves until one in so many of its cases is new.
const RENEWAL: usize = 40;

pub(super) struct Recipes<'a> {
    pub dataset: &'a Dataset,
    pub settings: &'a Settings,
    pub window: usize,
    pub lag: i32,
}

impl Recipes<'_> {
    /// What the pools combine.
    pub fn components(&self) -> Result<Vec<Component>, Error> {
        if self.settings.components.is_empty() {
            return Ok(Method::default_distributions(self.dataset.treated_as())
                .iter()
                .map(|&distribution| Component::plain(distribution, self.settings))
                .collect());
        }
        let mut components = Vec::new();
        for text in &self.settings.components {
            let component = Component::parse(text, self.settings)?;
            if components.contains(&component) {
                return Err(Error::new(format!("The component \"{text}\" is listed twice.")));
            }
            components.push(component);
        }
        Ok(components)
    }

    /// For any method but the references.
    pub fn method(&self, method: Method) -> Result<Stage, Error> {
        let settings = self.settings;
        let pooling = match method {
            Method::Auto => return self.auto(),
            Method::Lp => Pooling::Linear,
            Method::LpPi => Pooling::PlugIn,
            Method::Slp => Pooling::Spread { shrinkage: settings.shrinkage },
            Method::Blp => Pooling::Beta { shrinkage: settings.shrinkage },
            Method::Bm => Pooling::BetaMixture { betas: settings.bm_components as usize },
            Method::Bmc => Pooling::Bayesian { sampling: settings.into(), seed: settings.seed },
            _ => return self.component(&Component::plain(method, settings)),
        };
        let components = self
            .components()?
            .into_iter()
            .map(|component| Ok((component.id(settings), Arc::new(self.component(&component)?))));
        // The plug-in pool never waits.
        let is_early = settings.early_pools && method != Method::LpPi;
        let training = Training { is_early, ..self.training(settings.pool_time, settings.pool_space) };
        Ok(self.pool(pooling, components.collect::<Result<_, Error>>()?, training))
    }

    pub fn component(&self, component: &Component) -> Result<Stage, Error> {
        if component.distribution.role() == Role::Model {
            return self.model(component);
        }
        let form = self.form(component.distribution)?;
        let inputs = Inputs { members: self.members(&component.members)?, is_adaptive: component.adaptive };
        let options = Options {
            uses_likelihood: self.settings.objective == Objective::Log,
            has_free_slopes: self.settings.slopes == Some(Slopes::Free),
            bounds: self.dataset.bounds,
        };
        let training = Training { is_tamed: component.adaptive, ..self.training(component.time, component.space) };
        let stage = |form, separate| Stage {
            training,
            kind: Kind::Regression { form, inputs: inputs.clone(), options, separate },
        };
        let families: &[Family] = match &form {
            Form::Single(_) => &[],
            Form::Mixture(families) => families,
            Form::Switching { .. } => &Switching::FAMILIES,
        };
        Ok(stage(form, families.iter().map(|&family| Arc::new(stage(Form::Single(family), Vec::new()))).collect()))
    }

    fn model(&self, component: &Component) -> Result<Stage, Error> {
        let (method, plain) = (component.distribution, self.training(component.time, component.space));
        let learning = Learning {
            method,
            members: self.members(&component.members)?,
            variable: self.dataset.treated_as(),
            bounds: self.dataset.bounds,
            seed: if method == Method::Forest { self.settings.seed } else { 0 },
        };
        let renewal = (method == Method::Seasonal).then_some(RENEWAL);
        let most_cases = (method == Method::Forest).then_some(AMPLE_CASES);
        Ok(Stage { training: Training { renewal, most_cases, is_tamed: true, ..plain }, kind: Kind::Model(learning) })
    }

    fn form(&self, method: Method) -> Result<Form, Error> {
        let (variable, facts) = (self.dataset.treated_as(), method.facts());
        let Role::Emos(family) = facts.role else {
            if !facts.suits.contains(&variable) {
                return Err(self.unsuited(method));
            }
            let distribution = |k: usize| self.form(Method::default_distributions(variable)[k]);
            return Ok(match (method, distribution(0)?, distribution(1)?) {
                (Method::Mixture, Form::Single(first), Form::Single(second)) => Form::Mixture([first, second]),
                _ => Form::Switching { threshold: self.settings.switch_threshold },
            });
        };
        match family.link().support {
            Support::AboveZero | Support::CensoredAtZero if self.dataset.bounds != Bounds::NON_NEGATIVE => {
                Err(self.unsuited(method))
            }
            Support::Everywhere if self.censors_normal() => Ok(Form::Single(Family::CensoredNormal)),
            _ => Ok(Form::Single(family)),
        }
    }

    /// On wind and precipitation `normal` is the textbook's distribution, unless bounds are asked for.
    fn censors_normal(&self) -> bool {
        let is_textbooks = matches!(self.dataset.treated_as(), Variable::Wind | Variable::Precipitation);
        self.dataset.bounds != Bounds::NONE && (!is_textbooks || self.settings.read.bounds.is_some())
    }

    fn unsuited(&self, method: Method) -> Error {
        let (id, variable) = (method.id(), self.dataset.variable);
        if method.facts().suits.contains(&variable) {
            return Error::new(format!("The method {id} needs zero as the only bound. Choose another method."));
        }
        let suits: Vec<_> = method.facts().suits.iter().map(|variable| variable.spoken()).collect();
        Error::new(format!(
            "The method {id} is for {}, but the data were read as {}. Choose another method, or set the variable.",
            suits.join(" or "),
            variable.spoken()
        ))
    }

    /// One recipe for all data, whatever the settings of the other methods.
    fn auto(&self) -> Result<Stage, Error> {
        let neutral = Settings { seed: self.settings.seed, ..Settings::default() };
        let recipes = Recipes { settings: &neutral, ..*self };
        let (distributions, plain) =
            (Method::default_distributions(self.dataset.treated_as()), |method| Component::plain(method, &neutral));
        let parts = [
            Component { adaptive: true, ..plain(distributions[0]) },
            Component { adaptive: true, time: Time::Expanding, ..plain(distributions[distributions.len() - 1]) },
            plain(Method::Seasonal),
            plain(Method::Forest),
        ];
        let mut components = Vec::new();
        for part in parts {
            let mut stage = recipes.component(&part)?;
            if part.adaptive && part.time == Time::Expanding {
                (stage.training.longest, stage.training.renewal) = (AUTO_MEMORY.max(self.window), Some(RENEWAL));
                stage.training.most_cases = Some(AMPLE_CASES);
            }
            components.push((part.id(&neutral), Arc::new(stage)));
        }
        let training = recipes.training(Time::Expanding, Space::Regional);
        Ok(self.pool(
            Pooling::Fading,
            components,
            Training { longest: AUTO_MEMORY, is_tamed: true, is_early: true, ..training },
        ))
    }

    fn pool(&self, pooling: Pooling, components: Vec<(String, Arc<Stage>)>, training: Training) -> Stage {
        Stage { training, kind: Kind::Pool { pooling, components, bounds: self.dataset.bounds } }
    }

    fn training(&self, time: Time, space: Space) -> Training {
        let longest = if time == Time::Rolling { self.window } else { u32::MAX as usize };
        let clusters = self.settings.clusters.filter(|_| space == Space::SemiLocal);
        Training {
            lag: self.lag,
            window: self.window,
            longest,
            space,
            clusters,
            renewal: None,
            most_cases: None,
            is_tamed: false,
            is_early: false,
        }
    }

    /// The members that the names stand for; all if there are no names.
    fn members(&self, names: &[String]) -> Result<Vec<usize>, Error> {
        let Dataset { member_names, groups, .. } = self.dataset;
        let mut members = Vec::new();
        for name in names {
            let member = member_names.iter().position(|own| own == name).map(|member| vec![member]);
            let found =
                member.or_else(|| groups.iter().find(|group| group.name == *name).map(|group| group.members.clone()));
            members.extend(found.ok_or_else(|| {
                let known: Vec<_> = groups.iter().map(|group| group.name.as_str()).collect();
                Error::new(format!(
                    "A component names \"{name}\", which is no member or group. The groups are {}.",
                    known.join(", ")
                ))
            })?);
        }
        Ok((0..member_names.len()).filter(|member| names.is_empty() || members.contains(member)).collect())
    }
}
