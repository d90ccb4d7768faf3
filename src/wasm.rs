//! The WebAssembly module: `analyze` for anyone, and `ask` for the page.

use std::cell::RefCell;

use js_sys::{Array, JSON, Object, Reflect};
use serde::Serialize;
use serde_wasm_bindgen::{Deserializer, Serializer};
use wasm_bindgen::prelude::*;

use crate::Options;
use crate::protocol::Session;

/// Plain objects and `null`, as JSON would give.
const PLAIN: Serializer = Serializer::json_compatible();

thread_local! {
    static SESSION: RefCell<Session> = RefCell::default();
}

/// A panic becomes an `Error` with its message, where it would otherwise be a bare trap.
#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// Answers one call of the protocol in `www/protocol`.
#[wasm_bindgen]
pub fn ask(name: &str, request: JsValue) -> Result<JsValue, JsValue> {
    Ok(SESSION.with_borrow_mut(|session| session.ask(name, Deserializer::from(request), &PLAIN))?)
}

/// Analyses a program and returns the JSON report. The options have their command-line names.
/// On bad input it throws an `Error` named `InputError`, with `line` and `column`.
#[wasm_bindgen]
pub fn analyze(source: JsValue, options: JsValue) -> Result<JsValue, JsValue> {
    let source = source.as_string().ok_or_else(|| js_sys::TypeError::new("the program must be a string"))?;
    match crate::analyze(&source, &read_options(&options)?) {
        // One long string crosses to JavaScript much faster than many short ones.
        Ok(report) => JSON::parse(&serde_json::to_string(&report).map_err(JsError::from)?),
        Err(error) => {
            let thrown = js_sys::Error::new(&error.message);
            thrown.set_name("InputError");
            for (name, place) in [("line", error.line), ("column", error.column)] {
                Reflect::set(&thrown, &name.into(), &place.serialize(&PLAIN)?)?;
            }
            Err(thrown.into())
        }
    }
}

/// A value is taken as JavaScript writes it, so `2`, `true` and `["intervals", "parity"]` all serve.
fn read_options(given: &JsValue) -> Result<Options, JsValue> {
    let is_absent = |value: &JsValue| value.is_undefined() || value.is_null();
    if is_absent(given) {
        return Ok(Options::new());
    }
    let object = Object::try_from(given).ok_or_else(|| js_sys::TypeError::new("the options must be an object"))?;
    let entries = Object::entries(object);
    let pairs = entries.iter().map(Array::unchecked_from_js).filter(|pair: &Array| !is_absent(&pair.get(1)));
    let text = |value: JsValue| String::from(Array::of1(&value).join(""));
    Ok(pairs.map(|pair| (text(pair.get(0)), text(pair.get(1)))).collect())
}
