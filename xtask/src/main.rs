//! The project's chores. Each works from a fresh clone on a machine with only Rust and Node.

mod bench;
mod browsers;
mod crates;
mod effort;
mod packages;
mod shell;
mod site;
mod wasm;

use anyhow::Result;
use clap::Parser;

use effort::Effort;
use shell::{cargo, node_tool, run};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Builds, serves and tests Nabla")]
enum Task {
    /// Build the page and serve it on this computer only
    Serve {
        #[arg(long, default_value_t = 8080)]
        port: u16,
        #[command(flatten)]
        effort: Effort,
    },
    /// Write the static site to dist/, and dist/nabla.html, which works from disk
    Build(Effort),
    /// Run every test: Rust, JavaScript, and the page in Chromium and Firefox
    Test(Effort),
    /// Measure speed, size and the limits, natively and in Chromium
    Bench(bench::Request),
    /// Compile the analyser to WebAssembly, into www/wasm/, for `npx vite`
    Wasm(Effort),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Serve { port, effort } => site::serve(port, effort),
        Task::Build(effort) => site::build(effort),
        Task::Test(effort) => test(effort),
        Task::Bench(request) => bench::measure(request),
        Task::Wasm(effort) => wasm::build(effort),
    }
}

fn test(effort: Effort) -> Result<()> {
    packages::install()?;
    let browsers = browsers::provide()?;
    run(cargo().args(["test", "--locked", "--package", "nabla"]))?;
    site::build(effort)?;
    run(node_tool("vitest")?.arg("run").envs(browsers).env("NABLA_QUICK", effort.quick.to_string()))
}
