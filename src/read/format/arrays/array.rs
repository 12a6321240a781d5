//! The dimensions, variables and attributes that a file declares, before any of its values are read.

pub(crate) struct Dimension {
    /// The dimension's name, prefixed by its groups, as in `forecast/time`.
    pub name: String,
    pub length: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// Strings, or characters along a last dimension that `Array::dimensions` leaves out.
    Text,
    /// An integer type, with its width in bits and the default fill value that marks unwritten elements.
    Integer(u8, Option<f64>),
    Float,
    Double,
}

/// A variable of a file.
pub(crate) struct Array {
    /// The variable's name, prefixed by its groups.
    pub name: String,
    /// Indices into the file's dimensions, the outermost first.
    pub dimensions: Vec<usize>,
    pub kind: Kind,
    pub attributes: Attributes,
}

#[derive(Default)]
pub(crate) struct Attributes {
    pub texts: Vec<(String, String)>,
    pub numbers: Vec<(String, Vec<f64>)>,
}

impl Array {
    /// The path of the array's group with its last slash. It is empty in the root group.
    pub fn group(&self) -> &str {
        self.name.rfind('/').map_or("", |slash| &self.name[..=slash])
    }

    /// The array's name without its groups.
    pub fn own_name(&self) -> &str {
        &self.name[self.group().len()..]
    }

    pub fn units(&self) -> Option<&str> {
        self.attributes.text("units")
    }

    pub fn standard_name(&self) -> Option<&str> {
        self.attributes.text("standard_name")
    }

    /// Whether the array's values are stored with a factor or an offset.
    pub fn is_scaled(&self) -> bool {
        let differs =
            |name: &str, neutral: f64| self.attributes.numbers(name).first().is_some_and(|&own| own != neutral);
        differs("scale_factor", 1.0) || differs("add_offset", 0.0)
    }

    /// Whether the array's values have no more digits than a 32-bit float, so that any further digits are noise.
    pub fn has_single_precision(&self) -> bool {
        matches!(self.kind, Kind::Float | Kind::Integer(..=16, _))
    }
}

impl Attributes {
    /// The text of an attribute, or `None` if it is absent or blank.
    pub fn text(&self, name: &str) -> Option<&str> {
        let found = self.texts.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        found.map(|(_, text)| text.trim()).filter(|text| !text.is_empty())
    }

    /// The numbers of an attribute, including a number that was written as text.
    pub fn numbers(&self, name: &str) -> Vec<f64> {
        match self.numbers.iter().find(|(own, _)| own == name) {
            Some((_, numbers)) => numbers.clone(),
            None => self.text(name).and_then(|text| text.parse().ok()).into_iter().collect(),
        }
    }
}
