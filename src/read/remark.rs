//! The reader's remarks and refusals, and the answers with which the user can settle them.

use super::words::grouped;
use serde::Serialize;
use serde_json::Value;
use std::collections::HashMap;
use std::fmt;

/// An assumption or an oddity that deserves a look.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct Remark {
    /// The file or row that the remark is about.
    pub place: Option<String>,
    pub text: String,
    /// A sentence that names the flags to set, for users of the command, who cannot click on `answers`.
    pub advice: Option<String>,
    pub answers: Vec<Answer>,
    /// Whether the remark puts the whole table in doubt, and so belongs above any result.
    pub is_warning: bool,
}

/// The reason why reading cannot go on. A refusal that has answers is a question to the user.
pub(crate) type Refusal = Remark;
/// The result of a step of reading, which either succeeds or refuses the input.
pub(crate) type ReadResult<T = ()> = Result<T, Refusal>;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct Answer {
    pub label: String,
    /// Fields of `ReadOptions` with their new values. A list gets the value as a further entry.
    #[cfg_attr(feature = "web", tsify(type = "[keyof ReadOptions, string | number | boolean][]"))]
    pub changes: Vec<(&'static str, Value)>,
}

impl Answer {
    pub fn new(label: impl Into<String>, option: &'static str, value: impl Into<Value>) -> Self {
        Self { label: label.into(), changes: vec![(option, value.into())] }
    }

    pub fn and(mut self, option: &'static str, value: impl Into<Value>) -> Self {
        self.changes.push((option, value.into()));
        self
    }
}

impl Remark {
    pub fn new(text: impl Into<String>) -> Self {
        Self { place: None, text: text.into(), advice: None, answers: Vec::new(), is_warning: false }
    }

    pub fn at(place: &str, text: impl Into<String>) -> Self {
        Self { place: Some(place.into()), ..Self::new(text) }
    }

    pub fn warning(self) -> Self {
        Self { is_warning: true, ..self }
    }

    /// Attaches answers without advice, for a remark whose text already says what to set.
    pub fn with_answers(self, answers: impl IntoIterator<Item = Answer>) -> Self {
        Self { answers: answers.into_iter().collect(), ..self }
    }

    pub fn offer(self, advice: impl Into<String>, answers: impl IntoIterator<Item = Answer>) -> Self {
        Self { advice: Some(advice.into()), ..self.with_answers(answers) }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place.iter().try_for_each(|place| write!(formatter, "{place}: "))?;
        formatter.write_str(&self.text)?;
        self.advice.iter().try_for_each(|advice| write!(formatter, " {advice}"))
    }
}

/// Merges remarks that differ only in their place and their numbers, so that many similar files get one remark.
pub(crate) fn condense(remarks: Vec<Remark>) -> Vec<Remark> {
    let mut places: HashMap<String, usize> = HashMap::new();
    let mut firsts: Vec<(Remark, usize)> = Vec::new();
    for remark in remarks {
        let gist = match remark.place {
            Some(_) => remark.text.replace(|c: char| c.is_ascii_digit() || "s.,-".contains(c), ""),
            None => remark.text.clone(),
        };
        let index = *places.entry(gist).or_insert(firsts.len());
        match firsts.get_mut(index) {
            Some((first, others)) => *others += usize::from(first.place != remark.place),
            None => firsts.push((remark, 0)),
        }
    }
    let with_count = |(mut remark, others): (Remark, usize)| {
        if let Some(place) = remark.place.as_mut().filter(|_| others > 0) {
            *place += &format!(" (and {} more like it)", grouped(others));
        }
        remark
    };
    firsts.into_iter().map(with_count).collect()
}
