//! Errors as JavaScript receives them.

use crate::{Error, ErrorKind};
use std::any::Any;
use tsify::serde_wasm_bindgen;
use wasm_bindgen::JsValue;

/// The result of a binding, whose error JavaScript receives as an exception.
pub(crate) type JsResult<T> = Result<T, Exception>;

/// Becomes a JavaScript `Error`, with the property `kind` if it stems from the library's own error.
pub(crate) struct Exception {
    message: String,
    kind: Option<ErrorKind>,
}

impl Exception {
    pub fn new(message: &str) -> Self {
        Self { message: message.into(), kind: None }
    }
}

impl<E: std::error::Error + 'static> From<E> for Exception {
    fn from(error: E) -> Self {
        let kind = (&error as &dyn Any).downcast_ref::<Error>().map(Error::kind);
        Self { message: error.to_string(), kind }
    }
}

impl From<Exception> for JsValue {
    fn from(exception: Exception) -> Self {
        let error = js_sys::Error::new(&exception.message);
        if let Some(kind) = exception.kind.and_then(|kind| serde_wasm_bindgen::to_value(&kind).ok()) {
            // Setting a property of a fresh object cannot fail.
            let _ = js_sys::Reflect::set(&error, &"kind".into(), &kind);
        }
        error.into()
    }
}
