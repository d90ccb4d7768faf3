//! The analyser as WebAssembly, with its JavaScript glue.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Stdio;

use anyhow::{Context, Result};
use lzma_rust2::{XzOptions, XzWriter};
use wasm_bindgen_cli_support::Bindgen;

use crate::effort::Effort;
use crate::shell::{cargo, command, node_tool, output, root, run, side_by_side, target_directory};
use crate::{crates, packages};

const TARGET: &str = "wasm32-unknown-unknown";
/// The linker's default, 1 MiB, is too little for the deepest program that the limits allow.
const STACK_BYTES: usize = 16 << 20;
/// Less inlining than usual makes the download smaller. With as little as `opt-level = "z"` has, it would be slow.
const INLINING: [&str; 2] = ["-Cllvm-args=-inline-threshold=30", "-Cllvm-args=-inlinehint-threshold=130"];

pub fn build(effort: Effort) -> Result<()> {
    install_target()?;
    let profile = effort.profile();
    let messages = side_by_side(|| compile(effort), packages::install)?;

    let compiled = target_directory().join(TARGET).join(profile).join("nabla.wasm");
    let folder = root().join("www/wasm");
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("crates.txt"), crates::folders(&messages, TARGET))?;
    let stamp = folder.join("made-from");
    let origin = format!("{profile} {:?}", fs::metadata(&compiled)?.modified()?);
    if fs::read_to_string(&stamp).is_ok_and(|made_from| made_from == origin) && folder.join("analyser.bin").exists() {
        return Ok(());
    }
    bind(&compiled, &folder, effort)?;
    let module = folder.join("nabla_bg.wasm");
    if effort == Effort::Full {
        // Inlining a large function into a recursive one would multiply the stack that a deep nest needs.
        let flags = ["-Os", "--one-caller-inline-max-function-size=40"];
        run(node_tool("wasm-opt")?.args(flags).arg(&module).arg("-o").arg(&module))?;
    }
    // Every host serves `.bin` as it is, where IIS would refuse `.xz`.
    fs::write(folder.join("analyser.bin"), compress(&fs::read(&module)?, effort)?)?;
    Ok(fs::write(stamp, origin)?)
}

/// With xz, since a plain static host compresses nothing.
fn compress(module: &[u8], effort: Effort) -> Result<Vec<u8>> {
    let preset = if effort == Effort::Full { 6 } else { 0 };
    let mut writer = XzWriter::new(Vec::new(), XzOptions::with_preset(preset))?;
    writer.write_all(module)?;
    Ok(writer.finish()?)
}

/// Returns cargo's messages, in JSON.
fn compile(effort: Effort) -> Result<String> {
    output(
        cargo()
            .stderr(Stdio::inherit())
            .args(["rustc", "--locked", "--package", "nabla", "--lib", "--crate-type", "cdylib"])
            .args(["--no-default-features", "--features", "wasm", "--target", TARGET, "--profile", effort.profile()])
            .arg("--message-format=json-render-diagnostics")
            .args(["--", &format!("-Clink-arg=-zstack-size={STACK_BYTES}")])
            .args(if effort == Effort::Full { &INLINING[..] } else { &[] }),
    )
}

fn bind(compiled: &Path, folder: &Path, effort: Effort) -> Result<()> {
    let mut bindgen = Bindgen::new();
    bindgen.input_path(compiled).web(true)?.typescript(true).omit_default_module_path(true);
    // The npm package takes a fresh instance after a trap.
    bindgen.reset_state_function(true);
    bindgen.remove_name_section(effort != Effort::Quick).remove_producers_section(true).generate(folder)
}

fn install_target() -> Result<()> {
    let libraries = output(command("rustc").args(["--print", "target-libdir", "--target", TARGET]))?;
    if Path::new(&libraries).exists() {
        return Ok(());
    }
    run(command("rustup").args(["target", "add", TARGET])).context(format!("Rust's {TARGET} target is missing"))
}
