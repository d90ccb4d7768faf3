//! The analyser as WebAssembly, with its JavaScript glue.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use walrus::{FunctionKind, Module};
use wasm_bindgen_cli_support::Bindgen;

use crate::pack::pack;
use crate::shell::{cargo, command, node_tool, output, root, run, target_directory};
use crate::{Effort, site};

const TARGET: &str = "wasm32-unknown-unknown";
/// The linker's default, 1 MiB, is too little for the deepest program that the limits allow.
const STACK_BYTES: usize = 16 << 20;
/// The usual inlining makes the download too large, and that of `opt-level = "z"` too slow. These lie between.
const INLINING: [&str; 2] = ["-Cllvm-args=-inline-threshold=30", "-Cllvm-args=-inlinehint-threshold=130"];
/// The standard library's functions that only panic, beside those of `core::panicking`.
const PANICS: [&str; 7] = [
    "unwrap_failed",
    "expect_failed",
    "slice_index_fail",
    "slice_error_fail",
    "panic_already_borrowed",
    "panic_already_mutably_borrowed",
    "handle_error",
];

pub fn build(effort: Effort) -> Result<()> {
    site::install_packages()?;
    install_target()?;
    let profile = if effort.quick { "quick" } else { "wasm" };
    run(cargo()
        .args(["rustc", "--locked", "--package", "nabla", "--lib", "--crate-type", "cdylib"])
        .args(["--no-default-features", "--features", "wasm", "--target", TARGET, "--profile", profile])
        .args(["--", &format!("-Clink-arg=-zstack-size={STACK_BYTES}")])
        .args(if effort.quick { &[][..] } else { &INLINING }))?;

    let compiled = target_directory().join(TARGET).join(profile).join("nabla.wasm");
    let folder = root().join("www/wasm");
    let stamp = folder.join("made-from");
    let origin = format!("{profile} {:?}", fs::metadata(&compiled)?.modified()?);
    if folder.join("nabla_bg.wasm.xz").exists() && fs::read_to_string(&stamp).is_ok_and(|made_from| made_from == origin)
    {
        return Ok(());
    }
    bind(&compiled, &folder, effort)?;
    let module = folder.join("nabla_bg.wasm");
    if !effort.quick {
        run(node_tool("wasm-opt")?.arg("-Os").arg(&module).arg("-o").arg(&module))?;
    }
    fs::write(module.with_extension("wasm.xz"), pack(&fs::read(&module)?, if effort.quick { 0 } else { 6 })?)?;
    Ok(fs::write(stamp, origin)?)
}

fn bind(compiled: &Path, folder: &Path, effort: Effort) -> Result<()> {
    let mut bindgen = Bindgen::new();
    bindgen.input_path(compiled).web(true)?.typescript(true).omit_default_module_path(true);
    // The npm package takes a fresh instance after a trap.
    bindgen.reset_state_function(true);
    let mut output = bindgen.remove_name_section(!effort.quick).remove_producers_section(true).generate_output()?;
    trap_at_panics(output.wasm_mut());
    output.emit(folder)
}

/// A panic traps, and nothing shows its message. Trapping at once lets `wasm-opt` drop the code that prepares it.
fn trap_at_panics(module: &mut Module) {
    for function in module.funcs.iter_mut() {
        let path: Vec<&str> = function.name.as_deref().unwrap_or_default().split("::").collect();
        let is_core = path[0].starts_with("core");
        let is_panic = match path[1..] {
            ["panicking", ..] => is_core,
            [.., name] => (is_core || path[0].starts_with("alloc")) && PANICS.contains(&name),
            [] => false,
        };
        if let FunctionKind::Local(local) = &mut function.kind
            && is_panic
        {
            let mut body = local.builder_mut().func_body();
            body.instrs_mut().clear();
            body.unreachable();
        }
    }
}

fn install_target() -> Result<()> {
    let libraries = output(command("rustc").args(["--print", "target-libdir", "--target", TARGET]))?;
    if Path::new(&libraries).exists() {
        return Ok(());
    }
    run(command("rustup").args(["target", "add", TARGET])).context(format!("Rust's {TARGET} target is missing"))
}
