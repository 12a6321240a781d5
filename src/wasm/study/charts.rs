//! Drawing, which happens on the main thread. Each `chart` is that of a `Figure`.

use crate::figures::draw::{Picture, Target, Theme, UNITS};
use crate::figures::{Chart, LegendEntry};
use crate::wasm::{Exception, JsResult, to_js};
use plotters_canvas::CanvasBackend;
use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

const NO_CANVAS: &str = "The browser cannot draw on a canvas.";

#[wasm_bindgen(js_name = drawChart)]
pub fn draw_chart(
    chart: &[u8],
    canvas: HtmlCanvasElement,
    width: f64,
    density: f64,
    is_dark: bool,
) -> JsResult<Vec<Ts<Target>>> {
    let chart: Chart = postcard::from_bytes(chart)?;
    let picture = Picture::for_page(&chart, width);
    let theme = if is_dark { Theme::Dark } else { Theme::Light };
    paint(&picture, canvas, density, theme).ok_or_else(|| Exception::new(NO_CANVAS))?;
    picture.targets().iter().map(to_js).collect()
}

#[wasm_bindgen(js_name = exportToCanvas)]
pub fn export_to_canvas(chart: &[u8], canvas: HtmlCanvasElement, density: f64) -> JsResult<()> {
    let chart: Chart = postcard::from_bytes(chart)?;
    paint(&Picture::for_export(&chart), canvas, density, Theme::Light).ok_or_else(|| Exception::new(NO_CANVAS))
}

#[wasm_bindgen(js_name = exportToSvg)]
pub fn export_to_svg(chart: &[u8]) -> JsResult<String> {
    Ok(Picture::for_export(&postcard::from_bytes(chart)?).to_svg())
}

/// A method's name and swatch, as the charts show them. `hue` is that of its `MethodInfo`.
#[wasm_bindgen(js_name = methodKey)]
pub fn method_key(id: &str, hue: Option<usize>) -> JsResult<Ts<LegendEntry>> {
    to_js(&LegendEntry::of_method(id, hue))
}

/// Paints at `density` device pixels per CSS pixel, resizing the canvas. Returns `None` if the browser gives no
/// context.
fn paint(picture: &Picture, canvas: HtmlCanvasElement, density: f64, theme: Theme) -> Option<()> {
    let [width, height] = picture.size().map(|length| (length * density).round() as u32);
    canvas.set_width(width);
    canvas.set_height(height);
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.dyn_into().ok()?;
    context.scale(density / UNITS, density / UNITS).ok()?;
    context.set_line_join("round");
    picture.paint_on(CanvasBackend::with_canvas_object(canvas)?, density, theme);
    Some(())
}
