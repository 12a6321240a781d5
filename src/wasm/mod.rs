//! What the page can call. Bindings only.
//!
//! The build makes three modules of this crate, each with `wasm_without` set to the parts that it leaves out: the jobs,
//! compiled for speed; all else that a first visit needs, compiled for size; and the reader for all formats.

#![cfg_attr(not(target_family = "wasm"), allow(dead_code, reason = "only JavaScript calls these"))]

#[cfg(not(wasm_without = "jobs"))]
mod compute;
#[cfg(not(wasm_without = "jobs"))]
mod kernels;
#[cfg(not(wasm_without = "reader"))]
mod reader;
#[cfg(not(wasm_without = "study"))]
mod study;

use serde::Serialize;
use tsify::{Ts, Tsify, serde_wasm_bindgen::Serializer};
use wasm_bindgen::prelude::*;
use web_sys::js_sys::WebAssembly::RuntimeError;

type Outcome<T> = Result<T, JsError>;

/// A panic ends the instance anyway; this way the page can say what it was.
#[wasm_bindgen(start)]
fn explain_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_val(RuntimeError::new(&panic.to_string()).into())));
}

/// Flattened structs are maps to serde, which would otherwise become JavaScript `Map`s.
fn to_js<T: Serialize + Tsify>(value: &T) -> Outcome<Ts<T>> {
    Ok(Ts::new_unchecked(value.serialize(&Serializer::new().serialize_maps_as_objects(true))?))
}
