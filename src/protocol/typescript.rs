//! Keeps `www/protocol/index.ts` equal to the Rust types. `UPDATE=1 cargo test typescript` rewrites it.

use std::collections::BTreeMap;

use ts_rs::{Config, TS, TypeVisitor};

use super::calls::*;
use super::lessons::*;
use super::own_domains::*;
use super::setup::*;
use super::sharing::*;
use crate::lesson::data::*;
use crate::present::answers::*;

/// The declarations of the types met so far, by name.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let config = Config::default();
        if T::output_path().is_some() {
            let declaration = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&config));
            if self.0.insert(T::ident(&config), declaration).is_none() {
                T::visit_dependencies(self);
            }
        }
        T::visit_generics(self);
    }
}

fn generated() -> String {
    let config = Config::default();
    let mut declarations = Declarations::default();
    declarations.visit::<Reply<()>>();
    let mut calls = String::new();
    macro_rules! declare {
        ($($(#[doc = $doc:literal])* $name:ident($request:ty) -> $answer:ty;)*) => {$(
            declarations.visit::<($request, $answer)>();
            $(calls += &format!("  /**{} */\n", $doc);)*
            let (request, answer) = (<$request>::name(&config), <$answer>::name(&config));
            calls += &format!("  {}: {{ request: {request}; answer: {answer} }};\n", stringify!($name));
        )*};
    }
    with_calls!(declare);
    let types = declarations.0.into_values().collect::<Vec<_>>().join("\n");
    let text = format!("{HEADER}\nexport interface Calls {{\n{calls}}}\n\n{types}");
    text.lines().map(|line| line.trim_end().to_owned() + "\n").collect()
}

const HEADER: &str = "\
// Generated from src/protocol by `UPDATE=1 cargo test typescript`. Do not edit.
//
// A point is an index into `Outline.points`, and a check one into `Outline.checks`. Step 0 is the start and step k
// follows the k-th evaluation; where a step is optional, none means the result.

/** The module's `ask`. */
export type Ask = <Name extends keyof Calls>(name: Name, request: Calls[Name][\"request\"]) => Reply<Calls[Name][\"answer\"]>;
";

#[test]
fn typescript_is_up_to_date() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/www/protocol/index.ts");
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(path, generated()).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(committed == generated(), "{path} is stale: run `UPDATE=1 cargo test typescript`");
}
