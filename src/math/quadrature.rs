//! Gauss and Gauss-Kronrod rules over given panels.

/// The seven-point Kronrod rule on [−1, 1]. Its odd points are those of the three-point Gauss rule.
const NODES: [f64; 7] = {
    let (a, b, c) = (0.960_491_268_708_020_3, 0.774_596_669_241_483_4, 0.434_243_749_346_802_55);
    [-a, -b, -c, 0.0, c, b, a]
};
const KRONROD: [f64; 7] = {
    let (a, b, c) = (0.104_656_226_026_467_26, 0.268_488_089_868_333_45, 0.401_397_414_775_962_2);
    [a, b, c, 0.450_916_538_658_474_14, c, b, a]
};
const GAUSS: [f64; 7] = [0.0, 5.0 / 9.0, 0.0, 8.0 / 9.0, 0.0, 5.0 / 9.0, 0.0];

/// A panel is halved at most this often, and none is halved once there are `MOST_PANELS`.
const MOST_HALVINGS: usize = 24;
const MOST_PANELS: usize = 4096;

/// Gauss rules on [−1, 1], as nodes with their weights.
pub(crate) const TWO_POINTS: [(f64, f64); 2] = [(-0.577_350_269_189_625_7, 1.0), (0.577_350_269_189_625_7, 1.0)];
pub(crate) const THREE_POINTS: [(f64, f64); 3] = [(NODES[1], GAUSS[1]), (NODES[3], GAUSS[3]), (NODES[5], GAUSS[5])];

/// Appends the nodes and weights of a rule on each panel between `breaks`.
#[inline]
pub(crate) fn place<const N: usize>(
    rule: [(f64, f64); N],
    breaks: &[f64],
    nodes: &mut Vec<f64>,
    weights: &mut Vec<f64>,
) {
    for panel in breaks.windows(2) {
        let (centre, radius) = (0.5 * (panel[0] + panel[1]), 0.5 * (panel[1] - panel[0]));
        nodes.extend(rule.map(|(node, _)| centre + radius * node));
        weights.extend(rule.map(|(_, weight)| radius * weight));
    }
}

/// Integrates between `breaks`, halving each panel whose two rules differ by more than `tolerance(first estimate)`.
/// The finer rule is kept, so the error is far below that. `integrand` fills in its values at a batch of nodes.
pub(crate) fn integrate(
    breaks: &[f64],
    tolerance: impl Fn(f64) -> f64,
    mut integrand: impl FnMut(&[f64], &mut [f64]),
) -> f64 {
    let mut panels: Vec<_> =
        breaks.windows(2).map(|ends| (0.5 * (ends[0] + ends[1]), 0.5 * (ends[1] - ends[0]))).collect();
    let (mut total, mut limit) = (0.0, None);
    for halvings in 0..=MOST_HALVINGS {
        if panels.is_empty() {
            break;
        }
        let nodes: Vec<_> = panels.iter().map(|&(centre, radius)| NODES.map(|node| centre + radius * node)).collect();
        let mut values = vec![[0.0; 7]; panels.len()];
        integrand(nodes.as_flattened(), values.as_flattened_mut());
        let rule = |weights: &[f64; 7], panel: usize| panels[panel].1 * super::dot(weights, &values[panel]);
        let limit = *limit.get_or_insert_with(|| tolerance((0..panels.len()).map(|panel| rule(&KRONROD, panel)).sum()));
        let may_halve = halvings < MOST_HALVINGS && panels.len() < MOST_PANELS;
        let mut halves = Vec::new();
        for (panel, &(centre, radius)) in panels.iter().enumerate() {
            let fine = rule(&KRONROD, panel);
            if may_halve && (fine - rule(&GAUSS, panel)).abs() > limit {
                halves.extend([(centre - 0.5 * radius, 0.5 * radius), (centre + 0.5 * radius, 0.5 * radius)]);
            } else {
                total += fine;
            }
        }
        panels = halves;
    }
    total
}
