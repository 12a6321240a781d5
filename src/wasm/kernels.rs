//! The numerical kernels, for the tests and the benchmark to run in the wasm build.

use crate::math::gamma::{Gamma, ln_gamma};
use crate::math::{exp, kernel_check, ln, normal};
use crate::wasm::JsResult;
use std::hint::black_box;
use wasm_bindgen::prelude::*;

/// JSON that lists each fast kernel's name, its largest error in this build, and the error allowed.
#[wasm_bindgen(js_name = kernelErrors)]
pub fn kernel_errors() -> JsResult<String> {
    Ok(serde_json::to_string(&kernel_check::errors())?)
}

/// Scatters the calls' arguments between 0.05 and 3 by multiplicative hashing, so that no branch is predictable.
fn argument(call: u32) -> f64 {
    const GOLDEN_MULTIPLIER: u32 = 2_654_435_761;
    const LEAST: f64 = 0.05;
    const STEP: f64 = 6.8e-10;
    LEAST + f64::from(call.wrapping_mul(GOLDEN_MULTIPLIER)) * STEP
}

/// Calls a special function on scattered arguments, and returns the sum so that no call can be left out.
#[wasm_bindgen(js_name = callKernel)]
pub fn call_kernel(name: &str, calls: u32) -> f64 {
    fn sum(calls: u32, kernel: impl Fn(f64) -> f64) -> f64 {
        (0..calls).map(|call| kernel(argument(call))).sum()
    }
    let gamma = Gamma::new(black_box(0.8));
    match name {
        "exp" => sum(calls, exp),
        "ln" => sum(calls, ln),
        "normal" => sum(calls, normal::cdf),
        "ln gamma" => sum(calls, |x| ln_gamma(x)[0]),
        _ => sum(calls, |x| gamma.cdf_and_kernel(x, ln(x)).0),
    }
}
