//! The bindings that the page and the ES module call. They compute no statistics of their own.

#![cfg_attr(not(target_family = "wasm"), allow(dead_code, reason = "only JavaScript calls these"))]

mod compute;
mod exception;
mod kernels;
mod library;
mod prediction;
mod reader;
mod seed;
mod study;

use exception::{Exception, JsResult};
use js_sys::WebAssembly::RuntimeError;
use serde::Serialize;
use tsify::{Ts, Tsify, serde_wasm_bindgen::Serializer};
use wasm_bindgen::prelude::*;

/// A panic ends the instance anyway; this way the page can say what it was.
#[wasm_bindgen(start)]
fn explain_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_val(RuntimeError::new(&panic.to_string()).into())));
}

fn to_js<T: Serialize + Tsify>(value: &T) -> JsResult<Ts<T>> {
    Ok(Ts::new_unchecked(to_value(value)?))
}

/// Flattened structs are maps to serde, which would otherwise become JavaScript `Map`s.
fn to_value(value: &impl Serialize) -> JsResult<JsValue> {
    Ok(value.serialize(&Serializer::new().serialize_maps_as_objects(true))?)
}
