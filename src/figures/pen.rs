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

/// The hues of a study's components and given forecasts, on light and on dark paper. After these come darker and then
/// lighter shades of them.
const MODEL_HUES: [[u32; 2]; 11] = [
    [0x0072b2, 0x4aa8e8],
    [0xd68f00, 0xf0b429],
    [0x9b4dca, 0xc792ea],
    [0xd62f2f, 0xff7b72],
    [0x00a3b8, 0x56d4e4],
    [0x7d8a1e, 0xbcc957],
    [0xe0559a, 0xf78fc0],
    [0x8c564b, 0xc49c94],
    [0x3a8f3a, 0x7ccf7c],
    [0x5f6bd9, 0xa3aaf5],
    [0x44606b, 0x9db7c2],
];
const MODEL_MARKERS: [Marker; 9] = {
    use Marker::*;
    [Circle, Square, Up, Diamond, Down, Pentagon, Left, Star, Right]
};

/// For each id of a study, its place among the hues, unless it is a method with a colour of its own. A hue that such a
/// method has is passed over.
pub(crate) fn hues(ids: &[&str]) -> Vec<Option<usize>> {
    let is_listed = |id: &str| !id.contains(':');
    let taken = Vec::from_iter(ids.iter().filter(|id| is_listed(id)).map(|id| Pen::of_method(id).colours));
    let mut free = (0..).filter(|&hue| !taken.contains(&Pen::of_hue(hue).colours));
    ids.iter().map(|id| if is_listed(id) { None } else { free.next() }).collect()
}

/// Moves each channel of a colour this share of the way to another level.
fn shaded(colour: u32, level: f64, share: f64) -> u32 {
    let [_, red, green, blue] =
        colour.to_be_bytes().map(|own| (f64::from(own) + share * (level - f64::from(own))) as u8);
    u32::from_be_bytes([0, red, green, blue])
}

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
    /// Five steps from a little worse or too high to far more so, for values that lie on one side of zero.
    pub const WARM_SHADES: [Self; 5] = [
        filled(0xfdebd0, 0x54452f, Marker::Circle),
        filled(0xf9c784, 0x866233, Marker::Circle),
        filled(0xee9a33, 0xc07c30, Marker::Circle),
        filled(0xbd6209, 0xf59b3d, Marker::Circle),
        filled(0x7a3a06, 0xffd29e, Marker::Circle),
    ];
    /// The same for better or too low.
    pub const COOL_SHADES: [Self; 5] = [
        filled(0xdeecf8, 0x2f465c, Marker::Circle),
        filled(0xa6cceb, 0x3b6a96, Marker::Circle),
        filled(0x5b9fd4, 0x4f97d6, Marker::Circle),
        filled(0x246bb0, 0x86c4f8, Marker::Circle),
        filled(0x0d3a6e, 0xd0eaff, Marker::Circle),
    ];

    /// A pen for a series that is no method.
    pub fn numbered(number: usize) -> Self {
        Self::listed(BORROWED[number % BORROWED.len()])
    }

    /// Fits to the members have hollow markers, and pools and references filled ones.
    fn listed(method: Method) -> Self {
        let facts = method.descriptor();
        let is_hollow = matches!(facts.role, Role::Given | Role::Emos | Role::Model | Role::Joint);
        Self { colours: facts.colours, marker: facts.marker, is_hollow }
    }

    fn of_hue(hue: usize) -> Self {
        let base = MODEL_HUES[hue % MODEL_HUES.len()];
        let colours = match hue / MODEL_HUES.len() % 3 {
            0 => base,
            1 => base.map(|colour| shaded(colour, 0.0, 0.35)),
            _ => [shaded(base[0], 255.0, 0.3), shaded(base[1], 255.0, 0.5)],
        };
        Self { colours, marker: MODEL_MARKERS[hue % MODEL_MARKERS.len()], is_hollow: true }
    }

    /// The pen of a row of a study, given its place among the [`hues`].
    pub fn of_row(id: &str, hue: Option<usize>) -> Self {
        hue.map_or_else(|| Self::of_method(id), Self::of_hue)
    }

    /// The pen of a method. That of a component without a row, such as one of `auto`, follows from its id alone.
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
    fn thirty_models_have_colours_of_their_own_beside_any_methods() {
        let methods = Method::ALL.iter().map(|method| method.id());
        let ids: Vec<String> = methods.chain((0..30).map(|model| format!("given:{model}"))).collect();
        let ids: Vec<&str> = ids.iter().map(String::as_str).collect();
        let pens: Vec<Pen> = ids.iter().zip(hues(&ids)).map(|(id, hue)| Pen::of_row(id, hue)).collect();
        for (index, pen) in pens.iter().enumerate() {
            assert!(pens[..index].iter().all(|other| other.colours != pen.colours), "{}", ids[index]);
        }
    }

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
