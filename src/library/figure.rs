//! A study's figures, drawn without a browser.

use crate::figures::charts::{self, FigureRequest, whole_runs};
use crate::figures::draw::Picture;
use crate::figures::{self, Chart};
use crate::study::StudyResults;

/// The number of bins of the PIT histograms.
const BINS: usize = 10;

/// One chart of a [`Study`](crate::Study), as the page exports it.
#[derive(Clone, Debug)]
pub struct Figure {
    name: String,
    caption: String,
    chart: Chart,
}

impl Figure {
    /// A short id that suits a file's name, such as `skill`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The title, which the picture shows too.
    pub fn title(&self) -> &str {
        &self.chart.title
    }

    /// How to read the figure.
    pub fn caption(&self) -> &str {
        &self.caption
    }

    /// Draws the figure, with its title and legend, as an SVG document.
    pub fn to_svg(&self) -> String {
        Picture::for_export(&self.chart).to_svg()
    }
}

pub(super) fn of_study(results: &StudyResults) -> Vec<Figure> {
    let figures = match results.backtests[..] {
        [only] => {
            let requests = [
                FigureRequest::Skill,
                FigureRequest::Models,
                FigureRequest::Histograms { bins: BINS },
                FigureRequest::Intervals,
                FigureRequest::Pools { station: 0 },
                FigureRequest::Significance { pair: None },
            ];
            requests.iter().flat_map(|request| charts::of_backtest(only, request, &[])).collect()
        }
        _ => whole_runs::across_leads(results, &[]).figures,
    };
    let with_chart =
        |figure: figures::Figure| Some(Figure { chart: figure.chart?, name: figure.name, caption: figure.caption });
    figures.into_iter().filter_map(with_chart).collect()
}
