//! Drawing, which happens on the main thread. Each `chart` is that of a `Figure`.

use crate::plot::draw::{Picture, Target, Theme};
use crate::plot::{Chart, LegendEntry};
use crate::wasm::{Outcome, to_js};
use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

const NO_CANVAS: &str = "The browser cannot draw on a canvas.";

#[wasm_bindgen(js_name = drawChart)]
pub fn draw_chart(
    chart: &[u8],
    canvas: HtmlCanvasElement,
    width: f64,
    density: f64,
    is_dark: bool,
) -> Outcome<Vec<Ts<Target>>> {
    let chart: Chart = postcard::from_bytes(chart)?;
    let picture = Picture::for_page(&chart, width);
    let theme = if is_dark { Theme::Dark } else { Theme::Light };
    picture.to_canvas(canvas, density, theme).ok_or_else(|| JsError::new(NO_CANVAS))?;
    picture.targets().iter().map(to_js).collect()
}

#[wasm_bindgen(js_name = exportToCanvas)]
pub fn export_to_canvas(chart: &[u8], canvas: HtmlCanvasElement, density: f64) -> Outcome<()> {
    let chart: Chart = postcard::from_bytes(chart)?;
    Picture::for_export(&chart).to_canvas(canvas, density, Theme::Light).ok_or_else(|| JsError::new(NO_CANVAS))
}

#[wasm_bindgen(js_name = exportToSvg)]
pub fn export_to_svg(chart: &[u8]) -> Outcome<String> {
    Ok(Picture::for_export(&postcard::from_bytes(chart)?).to_svg())
}

/// A method's name and swatch, as the charts show them.
#[wasm_bindgen(js_name = methodKey)]
pub fn method_key(id: &str) -> Outcome<Ts<LegendEntry>> {
    to_js(&LegendEntry::of_method(id))
}
