//! The colour scale of a map, which follows its values.

use crate::figures::chart::{Key, Style};
use crate::figures::{format, pen::Pen};
use crate::math::sample::{quantile, sorted};

/// About this share of the values lie within the middles of the outermost shades.
const COVERED_SHARE: f64 = 0.85;
/// A shade is at least this share of the values wide, so that the legend can tell its edges apart.
const NARROWEST_SHARE: f64 = 0.02;

pub(super) struct Shades {
    /// The rising values at which one shade gives way to the next.
    edges: Vec<f64>,
    pens: Vec<Pen>,
}

impl Shades {
    /// High values get the cool colours, unless `is_high_warm`.
    pub fn new(values: impl Iterator<Item = f64>, is_high_warm: bool) -> Self {
        let sign = if is_high_warm { -1.0 } else { 1.0 };
        let shades = Self::for_sorted(&sorted(values.filter(|value| value.is_finite()).map(|value| sign * value)));
        if is_high_warm { shades.mirrored() } else { shades }
    }

    /// Where nearly all values lie on one side of zero, a scale around zero would give them one colour.
    fn for_sorted(values: &[f64]) -> Self {
        let Some((&least, &most)) = values.first().zip(values.last()) else { return Self::around_zero(1.0) };
        let [low, high] = [1.0 - COVERED_SHARE, 1.0 + COVERED_SHARE].map(|level| quantile(values, level / 2.0));
        if low > format::NEGLIGIBLE {
            Self::above_zero([low, high], Pen::COOL_SHADES, (least < 0.0).then_some(Pen::WARM_SHADES[2]))
        } else if high < -format::NEGLIGIBLE {
            Self::above_zero([-high, -low], Pen::WARM_SHADES, (most > 0.0).then_some(Pen::COOL_SHADES[2])).mirrored()
        } else {
            let sizes = sorted(values.iter().map(|value| value.abs()));
            Self::around_zero(round_width(quantile(&sizes, COVERED_SHARE) / (Pen::SHADES.len() / 2) as f64))
        }
    }

    fn around_zero(width: f64) -> Self {
        let middle = Pen::SHADES.len() as f64 / 2.0;
        let edges = (1..Pen::SHADES.len()).map(|edge| (edge as f64 - middle) * width);
        Self { edges: edges.collect(), pens: Pen::SHADES.to_vec() }
    }

    /// Spreads a ramp over a range of positive values. The few negative ones get a pen of their own.
    fn above_zero([low, high]: [f64; 2], ramp: [Pen; 5], negative: Option<Pen>) -> Self {
        let edges = ramp.len() - 1;
        let width = round_width(((high - low) / edges as f64).max(NARROWEST_SHARE * high));
        let first = (f64::midpoint(low, high) / width - (edges - 1) as f64 / 2.0).round().max(1.0);
        let edges = (0..edges).map(|edge| (first + edge as f64) * width);
        Self {
            edges: negative.map(|_| 0.0).into_iter().chain(edges).collect(),
            pens: negative.into_iter().chain(ramp).collect(),
        }
    }

    /// The scale that gives each value the colour that this one gives its negative.
    fn mirrored(self) -> Self {
        Self {
            edges: self.edges.iter().rev().map(|edge| 0.0 - edge).collect(),
            pens: self.pens.into_iter().rev().collect(),
        }
    }

    pub fn pen(&self, value: f64) -> Pen {
        self.pens[self.edges.partition_point(|&edge| edge <= value)]
    }

    /// The legend, whose numbers `write` turns into text.
    pub fn keys(&self, write: impl Fn(f64) -> String) -> Vec<Key> {
        let edges: Vec<String> = self.edges.iter().map(|&edge| write(edge)).collect();
        let mut labels = vec![format!("below {}", edges[0])];
        labels.extend(edges.windows(2).map(|ends| format!("{} to {}", ends[0], ends[1])));
        labels.push(format!("above {}", edges[edges.len() - 1]));
        labels.iter().zip(&self.pens).map(|(label, &pen)| Key::fixed(label, pen, Style::Dots(5.5))).collect()
    }
}

/// A round number that is about as large as the wanted width, or somewhat larger.
fn round_width(wanted: f64) -> f64 {
    let wanted = wanted.max(format::NEGLIGIBLE);
    let power = libm::exp10(wanted.log10().floor());
    let is_wide_enough = |step: &f64| 1.4 * step * power >= wanted;
    power * [1.0, 2.0, 4.0].into_iter().find(is_wide_enough).unwrap_or(10.0)
}

#[test]
fn close_values_get_several_shades_and_the_hue_tells_their_sign() {
    let skills = [0.31, 0.33, 0.34, 0.36, 0.37, 0.38, 0.41, 0.43];
    for (sign, is_high_warm, ramp) in
        [(1.0, false, Pen::COOL_SHADES), (-1.0, false, Pen::WARM_SHADES), (1.0, true, Pen::WARM_SHADES)]
    {
        let shades = Shades::new(skills.into_iter().map(|skill| sign * skill), is_high_warm);
        let steps = skills.map(|skill| ramp.iter().position(|&pen| pen == shades.pen(sign * skill)).unwrap());
        assert!(steps.is_sorted() && steps[7] - steps[0] >= 3, "{steps:?}");
    }
    let with_one_loss = Shades::new(skills.repeat(5).into_iter().chain([-0.1]), false);
    assert!(Pen::WARM_SHADES.contains(&with_one_loss.pen(-0.1)));
    assert_eq!(Shades::new([-2.0, 0.0, 2.0].into_iter(), true).pen(0.0), Pen::SHADES[3]);
}
