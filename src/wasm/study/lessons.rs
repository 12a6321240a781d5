//! The lessons. They run on the main thread, since a round trip to a busy worker would cost frames.

use crate::figures::Chart;
use crate::figures::draw::{Picture, Target};
use crate::learn::{Knob, Lesson, Scene};
use crate::wasm::{Exception, JsResult, to_js};
use tsify::Ts;
use wasm_bindgen::prelude::*;

fn to_js_error<T>(result: Result<T, String>) -> JsResult<T> {
    result.map_err(|fault| Exception::new(&fault))
}

#[wasm_bindgen(js_name = lessonKnobs)]
pub fn lesson_knobs(id: &str) -> JsResult<Vec<Ts<Knob>>> {
    to_js_error(Lesson::find(id))?.knobs.iter().map(to_js).collect()
}

/// Throws unless every value is one that its knob can give.
#[wasm_bindgen(js_name = checkLesson)]
pub fn check_lesson(id: &str, values: &[f64]) -> JsResult<()> {
    to_js_error(Lesson::find(id).and_then(|lesson| lesson.check(values)))
}

#[wasm_bindgen(js_name = lessonScene)]
pub fn lesson_scene(id: &str, seed: u32, values: &[f64]) -> JsResult<Ts<Scene>> {
    to_js(&to_js_error(Lesson::find(id).and_then(|lesson| lesson.scene(seed, values)))?)
}

/// The plotting area of a chart's first panel, in which handles move.
#[wasm_bindgen(js_name = chartFrame)]
pub fn chart_frame(chart: &[u8], width: f64) -> JsResult<Option<Ts<Target>>> {
    let chart: Chart = postcard::from_bytes(chart)?;
    Picture::for_page(&chart, width).first_frame().as_ref().map(to_js).transpose()
}
