//! Tells the ensembles of different models apart, by the names of their groups.

use super::dataset::{Dataset, Group};
use super::given::MemberOrigin;

/// Words that say what part of an ensemble a group is, and not whose.
const PARTS: [&str; 30] = [
    "c",
    "cf",
    "cntl",
    "control",
    "ctl",
    "ctr",
    "ctrl",
    "det",
    "deterministic",
    "e",
    "ens",
    "ensemble",
    "f",
    "fc",
    "forecast",
    "gec",
    "gep",
    "hres",
    "lag",
    "m",
    "mbr",
    "mem",
    "member",
    "members",
    "n",
    "p",
    "pert",
    "perturbed",
    "pf",
    "q",
];

/// The models of a study, any of which a series may lack.
#[derive(Clone, Debug, Default)]
pub(crate) struct Models {
    /// The name of each model that has an ensemble, with the names of its members.
    pub ensembles: Vec<(String, Vec<String>)>,
    pub given: Vec<String>,
}

impl Models {
    pub fn of(series: &[Dataset]) -> Self {
        let (mut groups, mut member_names) = (Vec::<Group>::new(), Vec::<String>::new());
        for dataset in series.iter().filter(|dataset| dataset.member_origin == MemberOrigin::Ensemble) {
            for group in &dataset.groups {
                let new = group.members.iter().map(|&member| &dataset.member_names[member]);
                let new: Vec<String> = new.filter(|name| !member_names.contains(name)).cloned().collect();
                groups.push(Group {
                    name: group.name.clone(),
                    members: (member_names.len()..).take(new.len()).collect(),
                });
                member_names.extend(new);
            }
        }
        let named =
            |model: Group| (model.name, model.members.iter().map(|&member| member_names[member].clone()).collect());
        Self {
            ensembles: ensemble_models(&groups).into_iter().map(named).collect(),
            given: series.iter().take(1).flat_map(|dataset| &dataset.given).map(|own| own.name.clone()).collect(),
        }
    }

    pub fn names(&self) -> Vec<String> {
        self.ensembles.iter().map(|(name, _)| name).chain(&self.given).cloned().collect()
    }
}

/// The members of each model. A control, a high-resolution run and older runs belong to their model.
pub(crate) fn ensemble_models(groups: &[Group]) -> Vec<Group> {
    let words: Vec<Vec<&str>> = groups.iter().map(|group| telling_words(&group.name)).collect();
    let is_common = |word: &&str| words.iter().all(|own| own.contains(word));
    let mut models: Vec<(String, Group)> = Vec::new();
    for (group, own) in groups.iter().zip(&words) {
        let key = own.iter().copied().filter(|word| !is_common(word)).collect::<Vec<_>>().join("_");
        match models.iter_mut().find(|(known, _)| known.eq_ignore_ascii_case(&key)) {
            Some((_, model)) => model.members.extend(&group.members),
            None => {
                let name = [key.clone(), own.join("_")].into_iter().find(|name| !name.is_empty());
                models.push((key, Group { name: name.unwrap_or("ensemble".into()), members: group.members.clone() }));
            }
        }
    }
    models.iter_mut().for_each(|(_, model)| model.members.sort_unstable());
    models.into_iter().map(|(_, model)| model).collect()
}

fn telling_words(name: &str) -> Vec<&str> {
    let is_telling = |word: &&str| {
        let stem = word.trim_end_matches(|letter: char| letter.is_ascii_digit()).to_lowercase();
        !stem.is_empty() && !PARTS.contains(&stem.as_str())
    };
    name.split(|letter: char| !letter.is_alphanumeric()).filter(is_telling).collect()
}

#[test]
fn controls_and_older_runs_join_their_model() {
    let models = |names: &[&str]| {
        let group = |(member, name): (usize, &&str)| Group { name: name.to_string(), members: vec![member] };
        let models = ensemble_models(&Vec::from_iter(names.iter().enumerate().map(group)));
        Vec::from_iter(models.into_iter().map(|model| format!("{} {:?}", model.name, model.members)))
    };
    assert_eq!(models(&["HRES", "ctrl", "p", "lag1_p"]), ["ensemble [0, 1, 2, 3]"]);
    assert_eq!(models(&["gfs", "ukmo"]), ["gfs [0]", "ukmo [1]"]);
    assert_eq!(
        models(&["wind_10m_icon_eu", "wind_10m_gfs025", "wind_10m_member_icon_eu", "wind_10m_member_gfs025"]),
        ["icon_eu [0, 2]", "gfs025 [1, 3]"]
    );
}
