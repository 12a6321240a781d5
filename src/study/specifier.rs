//! From a method's descriptor and the settings to the specification of its fit.

use super::components::components;
use super::specification::Specification;
use crate::data::Models;
use crate::methods::features::{FeatureKind, FeatureSet};
use crate::methods::training::{Requirement, TrainingRules};
use crate::methods::{
    AnyEstimator, AsGiven, EqualPool, Evidence, Fitting, Hyperparameters, Method, Part, Policy, Sources, Space, Time,
};
use crate::settings::Component;
use crate::{Dataset, Error, Settings};
use std::sync::Arc;

/// An expanding window has no limit. This one is the same on every platform, since it goes into digests.
const ALL_DATES: usize = u32::MAX as usize;

#[derive(Clone, Copy)]
pub(super) struct Specifier<'a> {
    pub dataset: &'a Dataset,
    pub models: &'a Models,
    pub settings: &'a Settings,
    pub window: usize,
    pub lag: i32,
}

type Named = (String, Arc<Specification>);

impl Specifier<'_> {
    /// What the pools combine.
    pub fn components(&self) -> Result<Vec<Component>, Error> {
        components(self.settings, self.dataset, self.models)
    }

    /// Specifies a method as the settings have it. A reference has no fit to specify, unless it is the equal pool.
    pub fn method(&self, method: Method) -> Result<Option<Specification>, Error> {
        if method == Method::Raw && self.dataset.has_only_given() {
            return self.equal_pool().map(Some);
        }
        let Some(fitting) = method.fitting() else { return Ok(None) };
        let specification = match fitting.sources {
            Sources::None => self.component(&Component::plain(method, self.settings))?,
            Sources::Given => return Ok(None),
            Sources::SeparateFits(methods) => {
                let own = self.component(&Component::plain(method, self.settings))?;
                let separate = methods(self.dataset.treated_as()).into_iter();
                let sources = self.each(&Vec::from_iter(separate.map(|own| Component::plain(own, self.settings))))?;
                Specification { sources, ..own }
            }
            Sources::Chosen(evidence) => {
                // A pool that learns in sample has no second window to skip.
                let is_early = self.settings.early_pools && evidence != Evidence::Coefficients;
                let policy = Policy { is_early, ..fitting.policy };
                self.pool(method, Fitting { policy, ..fitting }, evidence, self.each(&self.components()?)?)?
            }
            Sources::Own(evidence, parts) => {
                let settings = &Settings { seed: self.settings.seed, ..Settings::default() };
                let neutral = Specifier { settings, ..*self };
                let parts = parts(self.dataset.treated_as()).into_iter().map(|part| neutral.part(&part));
                neutral.pool(method, fitting, evidence, parts.collect::<Result<_, Error>>()?)?
            }
        };
        Ok(Some(specification))
    }

    pub fn component(&self, component: &Component) -> Result<Specification, Error> {
        let Some(name) = &component.model else { return self.with_policy(component, None) };
        if component.method == Method::Given {
            let index = self.dataset.given.iter().position(|own| own.name == *name).ok_or_else(Error::internal)?;
            let features = FeatureSet { kind: FeatureKind::Given(index), members: Vec::new() };
            return Ok(Specification {
                features: Some(features),
                ..self.untrained(AsGiven, Requirement::Given(index))
            });
        }
        let (_, names) = self.models.ensembles.iter().find(|(own, _)| own == name).ok_or_else(Error::internal)?;
        let members: Vec<String> =
            names.iter().filter(|name| self.dataset.member_names.contains(name)).cloned().collect();
        if members.is_empty() {
            // The model does not reach this lead time, so every case is a gap.
            return Ok(self.untrained(AsGiven, Requirement::Members(Vec::new())));
        }
        let requirement = Requirement::Members(self.members(&members)?);
        Ok(Specification { requirement, ..self.with_policy(&Component { members, ..component.clone() }, None)? })
    }

    fn untrained(&self, estimator: impl Into<AnyEstimator>, requirement: Requirement) -> Specification {
        // No setting changes it, so a new window finds it in the cache.
        let rules = Specifier { window: 1, ..*self }.rules(Policy::UNTRAINED, Time::Expanding, Space::Regional);
        Specification {
            estimator: estimator.into(),
            features: None,
            sites: None,
            hidden: None,
            rules,
            requirement,
            evidence: None,
            sources: Vec::new(),
        }
    }

    fn equal_pool(&self) -> Result<Specification, Error> {
        let given = self.models.given.iter().map(|name| Component::of_model(Method::Given, name, self.settings));
        let sources = self.each(&Vec::from_iter(given))?;
        Ok(Specification {
            evidence: Some(Evidence::Forecasts),
            sources,
            ..self.untrained(EqualPool, Requirement::Nothing)
        })
    }

    fn each(&self, components: &[Component]) -> Result<Vec<Named>, Error> {
        components.iter().map(|own| Ok((own.id(self.settings), Arc::new(self.component(own)?)))).collect()
    }

    fn part(&self, part: &Part) -> Result<Named, Error> {
        let plain = Component::plain(part.method, self.settings);
        let time = part.policy.and_then(|policy| policy.time).unwrap_or(plain.time);
        let component = Component { time, adaptive: part.is_adaptive, ..plain };
        Ok((component.id(self.settings), Arc::new(self.with_policy(&component, part.policy)?)))
    }

    /// Specifies a fit to the members, under the method's own policy unless another is given.
    fn with_policy(&self, component: &Component, policy: Option<Policy>) -> Result<Specification, Error> {
        let unsuited = || self.unsuited(component.method);
        let fitting = component.method.fitting().ok_or_else(unsuited)?;
        let estimator = (fitting.constructor)(&self.hyperparameters()).ok_or_else(unsuited)?;
        let members = self.members(&component.members)?;
        let policy = policy.unwrap_or(fitting.policy);
        let mut rules = self.rules(policy, component.time, component.space);
        let mut kind = fitting.features;
        if component.adaptive {
            kind = Some(FeatureKind::Adaptive);
            rules.is_winsorised = true;
        }
        let features = kind.map(|kind| FeatureSet { kind, members });
        let sites = FeatureSet { kind: FeatureKind::Sites, members: self.members(&[])? };
        Ok(Specification {
            estimator,
            features,
            sites: policy.corrects_sites.then_some(sites),
            hidden: None,
            rules,
            requirement: Requirement::Nothing,
            evidence: None,
            sources: Vec::new(),
        })
    }

    fn pool(
        &self,
        method: Method,
        fitting: Fitting,
        evidence: Evidence,
        sources: Vec<Named>,
    ) -> Result<Specification, Error> {
        let estimator = (fitting.constructor)(&self.hyperparameters()).ok_or_else(|| self.unsuited(method))?;
        let time = fitting.policy.time.unwrap_or(self.settings.pool_time);
        let rules = self.rules(fitting.policy, time, self.settings.pool_space);
        Ok(Specification {
            estimator,
            features: None,
            sites: None,
            hidden: None,
            rules,
            requirement: Requirement::Nothing,
            evidence: Some(evidence),
            sources,
        })
    }

    fn hyperparameters(&self) -> Hyperparameters {
        self.settings.hyperparameters(self.dataset.treated_as(), self.dataset.bounds)
    }

    fn rules(&self, policy: Policy, time: Time, space: Space) -> TrainingRules {
        let longest = match (time, policy.most_dates) {
            (Time::Rolling, _) => self.window,
            (Time::Expanding, None) => ALL_DATES,
            (Time::Expanding, Some(most)) if policy.is_early => most,
            // A fit that waits for a whole window also trains on it.
            (Time::Expanding, Some(most)) => most.max(self.window),
        };
        TrainingRules {
            lag: self.lag,
            window: self.window,
            longest,
            space,
            clusters: self.settings.clusters.filter(|_| space == Space::SemiLocal),
            renewal: policy.renewal,
            most_cases: policy.most_cases,
            is_winsorised: policy.is_winsorised,
            is_early: policy.is_early,
        }
    }

    fn unsuited(&self, method: Method) -> Error {
        let (id, variable) = (method.id(), self.dataset.variable);
        if method.descriptor().suits.contains(&variable) {
            return Error::settings(format!("The method {id} needs zero as the only bound. Choose another method."));
        }
        let suits: Vec<_> = method.descriptor().suits.iter().map(|variable| variable.spoken()).collect();
        Error::settings(format!(
            "The method {id} is for {}, but the data were read as {}. Choose another method, or set the variable.",
            suits.join(" or "),
            variable.spoken()
        ))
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
                Error::settings(format!(
                    "A component names \"{name}\", which is no member or group. The groups are {}.",
                    known.join(", ")
                ))
            })?);
        }
        Ok((0..member_names.len()).filter(|member| names.is_empty() || members.contains(member)).collect())
    }
}
