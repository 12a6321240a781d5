//! One method's scores for a block of dates, as a study keeps them: column by column, and only what is read again.

use crate::data::CompactColumn;
use crate::verify::{CaseScore, Detail, LEVELS, Verified, quantile_score};
use serde::{Deserialize, Serialize};

/// NaN stands where a case has no such number, and 1 and 0 for yes and no.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct BlockScores {
    first_case: usize,
    is_fallback: CompactColumn,
    /// The raw ensemble keeps only its median, since its members give the others at once.
    quantiles: [CompactColumn; 5],
    further_quantiles: Vec<CompactColumn>,
    width: CompactColumn,
    crps: CompactColumn,
    quantile_score: CompactColumn,
    is_covered: CompactColumn,
    expected_coverage: CompactColumn,
    pit: CompactColumn,
    is_tied: CompactColumn,
    log_score: CompactColumn,
    fair_crps: CompactColumn,
    rank: CompactColumn,
    members: CompactColumn,
    position: CompactColumn,
    /// How many of the `draw_pits` are each case's, of the room that all have.
    draws: CompactColumn,
    draw_room: usize,
    #[serde(with = "serde_bytes")]
    draw_pits: Vec<u8>,
}

/// The columns that are kept. The others are not wanted, or are quickly worked out again.
#[derive(Clone, Copy)]
pub(crate) struct Kept {
    pub usual_quantiles: bool,
    pub quantile_score: bool,
    pub further_quantiles: usize,
}

const MEDIAN: usize = 2;

impl BlockScores {
    pub fn new(first_case: usize, scores: &[CaseScore], observations: &[f64], kept: Kept) -> Self {
        let column = |of: &dyn Fn(&CaseScore) -> f64| CompactColumn::new(&Vec::from_iter(scores.iter().map(of)));
        let verified = |of: &dyn Fn(&Verified) -> f64| column(&|score| score.verified.as_ref().map_or(f64::NAN, of));
        let of_raw = |field: usize| verified(&|case| raw_details(&case.placing.detail)[field]);
        let covers = |(score, y): (&CaseScore, &f64)| f64::from((score.interval[0]..=score.interval[1]).contains(y));
        let quantile = |k: usize| {
            if !kept.usual_quantiles && k != MEDIAN {
                CompactColumn::default()
            } else {
                column(&|own| own.quantiles[k])
            }
        };
        let further = |k: usize| column(&|own| own.further_quantiles.get(k).copied().unwrap_or(f64::NAN));
        let [fair_crps, rank, members, position] = std::array::from_fn(of_raw);
        let draw_room = scores.iter().map(|score| draw_pits(score).len()).max().unwrap_or(0);
        let mut all_draw_pits = vec![0; draw_room * scores.len()];
        for (room, own) in all_draw_pits.chunks_mut(draw_room.max(1)).zip(scores.iter().map(draw_pits)) {
            room[..own.len()].copy_from_slice(own);
        }
        Self {
            first_case,
            is_fallback: column(&|score| score.is_fallback.into()),
            quantiles: std::array::from_fn(quantile),
            further_quantiles: (0..kept.further_quantiles).map(further).collect(),
            quantile_score: if kept.quantile_score {
                verified(&|case| case.quantile_score)
            } else {
                CompactColumn::default()
            },
            width: column(&|score| score.interval[1] - score.interval[0]),
            crps: verified(&|case| case.crps),
            is_covered: CompactColumn::new(&Vec::from_iter(scores.iter().zip(observations).map(covers))),
            expected_coverage: verified(&|case| case.expected_coverage),
            pit: verified(&|case| case.placing.pit),
            is_tied: verified(&|case| case.placing.is_tied.into()),
            log_score: verified(&|case| log_score(&case.placing.detail)),
            fair_crps,
            rank,
            members,
            position,
            draws: column(&|score| draw_pits(score).len() as f64),
            draw_room,
            draw_pits: all_draw_pits,
        }
    }

    /// Keeps the CRPS alone, which is all that is asked of a climatology without a row.
    pub fn of_crps(first_case: usize, crps: &[f64]) -> Self {
        Self { first_case, crps: CompactColumn::new(crps), ..Self::default() }
    }

    pub fn of(&self, case: usize) -> Score<'_> {
        Score { block: self, at: case - self.first_case }
    }

    /// About how many bytes it takes in memory.
    pub fn bytes(&self) -> usize {
        let wide = [
            &self.width,
            &self.crps,
            &self.quantile_score,
            &self.pit,
            &self.log_score,
            &self.fair_crps,
            &self.position,
        ];
        let columns = wide.into_iter().chain(&self.quantiles).chain(&self.further_quantiles);
        columns.map(CompactColumn::bytes).sum::<usize>() + self.draw_pits.len()
    }
}

fn raw_details(detail: &Detail) -> [f64; 4] {
    let &Detail::Raw { fair_crps, rank, members, position } = detail else { return [f64::NAN; 4] };
    [fair_crps, rank.into(), members.into(), position]
}

fn log_score(detail: &Detail) -> f64 {
    if let Detail::Fitted { log_score, .. } = detail { *log_score } else { f64::NAN }
}

fn draw_pits(score: &CaseScore) -> &[u8] {
    match score.verified.as_ref().map(|case| &case.placing.detail) {
        Some(Detail::Fitted { draw_pits, .. }) => draw_pits,
        _ => &[],
    }
}

/// The scores of one case. [`CaseScore`] says what each number means; those that a case or a method lacks are NaN.
#[derive(Clone, Copy)]
pub(crate) struct Score<'a> {
    block: &'a BlockScores,
    at: usize,
}

impl Score<'_> {
    pub fn case(self) -> usize {
        self.block.first_case + self.at
    }

    /// Whether the method has a forecast of the case.
    pub fn is_forecast(self) -> bool {
        !self.median().is_nan()
    }

    /// The quantiles at the levels that the settings name.
    pub fn further_quantiles(self) -> Vec<f64> {
        self.block.further_quantiles.iter().map(|column| column.at(self.at)).collect()
    }

    pub fn quantile_score(self, y: f64) -> f64 {
        let kept = Some(self.block.quantile_score.at(self.at)).filter(|score| !score.is_nan());
        kept.or_else(|| Some(quantile_score(&LEVELS, &self.quantiles()?, y))).unwrap_or(f64::NAN)
    }

    pub fn is_fallback(self) -> bool {
        self.block.is_fallback.at(self.at) == 1.0
    }

    /// The five usual quantiles, which the raw ensemble does not keep.
    pub(super) fn quantiles(self) -> Option<[f64; 5]> {
        Some(self.block.quantiles.each_ref().map(|column| column.at(self.at))).filter(|all| !all[0].is_nan())
    }

    pub fn median(self) -> f64 {
        self.block.quantiles[MEDIAN].at(self.at)
    }

    /// The width of the central interval.
    pub fn width(self) -> f64 {
        self.block.width.at(self.at)
    }

    pub fn is_covered(self) -> bool {
        self.block.is_covered.at(self.at) == 1.0
    }

    pub fn expected_coverage(self) -> f64 {
        self.block.expected_coverage.at(self.at)
    }

    pub fn crps(self) -> f64 {
        self.block.crps.at(self.at)
    }

    pub fn fair_crps(self) -> f64 {
        self.block.fair_crps.at(self.at)
    }

    pub fn log_score(self) -> f64 {
        self.block.log_score.at(self.at)
    }

    pub fn pit(self) -> f64 {
        self.block.pit.at(self.at)
    }

    pub fn rank(self) -> f64 {
        self.block.rank.at(self.at)
    }
}

/// What only the histograms read.
impl<'a> Score<'a> {
    pub fn is_tied(self) -> bool {
        self.block.is_tied.at(self.at) == 1.0
    }

    /// The PIT, or for the raw ensemble the position of the rank.
    pub fn position(self) -> f64 {
        Some(self.block.position.at(self.at)).filter(|position| !position.is_nan()).unwrap_or_else(|| self.pit())
    }

    pub fn lacks_members(self, all: usize) -> bool {
        self.block.members.at(self.at) < all as f64
    }

    pub fn draw_pits(self) -> &'a [u8] {
        &self.block.draw_pits[self.at * self.block.draw_room..][..self.block.draws.at(self.at) as usize]
    }
}
