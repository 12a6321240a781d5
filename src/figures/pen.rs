//! Colours and markers. A method keeps both everywhere, so that colour never has to be read alone.

use crate::methods::{Marker, Method, Role};
use plotters::style::RGBColor;
use serde::{Deserialize, Serialize};

/// The colour and the marker of a series.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pen {
    /// The colour as 0xRRGGBB, in the light and in the dark theme.
    colours: [u32; 2],
    pub marker: Marker,
    pub is_hollow: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Theme {
    Light,
    Dark,
}

const fn filled(light: u32, dark: u32, marker: Marker) -> Pen {
    Pen { colours: [light, dark], marker, is_hollow: false }
}

/// The methods whose pens other series borrow.
const BORROWED: [Method; 14] = {
    use Method::*;
    [Tn, Ln, Lp, Slp, Blp, Bmc, Mixture, LpPi, Auto, Bm, Switching, Csg, Gev, Normal]
};

/// The indices into `BORROWED` of the hues that are far from those of the single EMOS methods.
const VARIANT_HUES: [usize; 7] = [2, 9, 3, 10, 5, 6, 4];
const MARKERS: [Marker; 8] = {
    use Marker::*;
    [Right, Left, Up, Down, Diamond, Square, Star, Circle]
};

/// Components of one variable get different codes, and so different pairs of hue and marker.
fn code_of_component(id: &str) -> usize {
    let code_of_part = |part: &str| match part {
        "normal" | "tn" | "csg" => 0,
        "ln" | "gev" => 1,
        "rolling" | "expanding" => 2,
        "adaptive" => 4,
        "local" => 8,
        "semi-local" => 16,
        "regional" => 24,
        members => members.bytes().map(usize::from).sum(),
    };
    id.split(':').map(code_of_part).sum()
}

impl Pen {
    pub const INK: Self = filled(0x1b2430, 0xe6eaf0, Marker::Circle);
    pub const GUIDE: Self = filled(0x5a6472, 0xa2acb9, Marker::Circle);
    pub const GRID: Self = filled(0xe9ecf0, 0x29313c, Marker::Circle);
    /// The background, which must equal `--card` in the page's styles.
    pub const PAPER: Self = filled(0xffffff, 0x181e26, Marker::Circle);
    pub const BETTER: Self = filled(0x2b83c6, 0x2f7fc0, Marker::Circle);
    pub const WORSE: Self = filled(0xe08214, 0xb8690f, Marker::Circle);
    pub const FLAG: Self = filled(0x1b2430, 0xe6eaf0, Marker::Cross);

    /// Seven steps from worse or too high, through neither, to better or too low.
    pub const SHADES: [Self; 7] = [
        filled(0xb35806, 0xff9d3b, Marker::Circle),
        filled(0xf1a340, 0xcf8433, Marker::Circle),
        filled(0xfcd9a8, 0x7d5f3b, Marker::Circle),
        filled(0xeceef1, 0x454d58, Marker::Circle),
        filled(0xb5d5ee, 0x3d648a, Marker::Circle),
        filled(0x5b9fd4, 0x4f97d6, Marker::Circle),
        filled(0x17579c, 0x8ccbff, Marker::Circle),
    ];

    /// A pen for a series that is no method.
    pub fn numbered(number: usize) -> Self {
        Self::listed(BORROWED[number % BORROWED.len()])
    }

    /// Fits to the members have hollow markers, and pools and references filled ones.
    fn listed(method: Method) -> Self {
        let facts = method.descriptor();
        let is_hollow = matches!(facts.role, Role::Emos | Role::Model | Role::Joint);
        Self { colours: facts.colours, marker: facts.marker, is_hollow }
    }

    /// The pen of a method. That of a component such as `tn:local` follows from its id alone.
    pub fn of_method(id: &str) -> Self {
        if let Some(method) = Method::of_id(id).filter(|_| !id.contains(':')) {
            return Self::listed(method);
        }
        let code = code_of_component(id);
        let colours = Self::numbered(VARIANT_HUES[code % VARIANT_HUES.len()]).colours;
        Self { colours, marker: MARKERS[code % MARKERS.len()], is_hollow: true }
    }

    /// This pen in a hue that none of the `others` has. It keeps its own if that is free, or if no hue is.
    pub fn unlike(self, others: &[Self]) -> Self {
        let substitutes = VARIANT_HUES.into_iter().chain(0..BORROWED.len()).map(Self::numbered);
        let mut hues = [self].into_iter().chain(substitutes).map(|pen| pen.colours);
        let free = hues.find(|&hue| others.iter().all(|other| other.colours != hue));
        Self { colours: free.unwrap_or(self.colours), ..self }
    }

    /// This pen with a filled circle, for dots that are too small to show a shape.
    pub fn round(self) -> Self {
        Self { marker: Marker::Circle, is_hollow: false, ..self }
    }

    pub fn colour(self, theme: Theme) -> RGBColor {
        let [_, red, green, blue] = self.colours[theme as usize].to_be_bytes();
        RGBColor(red, green, blue)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_method_has_a_colour_and_a_marker_of_its_own() {
        let schema: serde_json::Value = serde_json::from_str(&crate::Settings::json_schema()).unwrap();
        let words = schema["properties"]["methods"]["items"]["oneOf"].as_array().unwrap();
        let pens: Vec<_> = words.iter().map(|word| Pen::of_method(word["const"].as_str().unwrap())).collect();
        assert!(pens.len() >= 15);
        for (index, pen) in pens.iter().enumerate() {
            for other in &pens[..index] {
                assert_ne!(pen.colours, other.colours);
                assert_ne!((pen.marker, pen.is_hollow), (other.marker, other.is_hollow));
            }
        }
    }
}
