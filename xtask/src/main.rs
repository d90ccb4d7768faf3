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

use effort::Effort;
use flags::{Xtask, XtaskCmd};
use shell::{cargo, node_tool, run, side_by_side};

// Not clap, which a fresh clone would have to compile before anything else.
mod flags {
    xflags::xflags! {
        /// Builds, serves and tests Nabla. With `--quick` the analyser is rebuilt sooner, and is larger and slower.
        cmd xtask {
            /// Build the page as fast as possible, and serve it on this computer only.
            cmd serve {
                /// 8080 by default.
                optional --port port: u16
                /// Optimise the analyser a little.
                optional --quick
                /// Serve what `build` would publish.
                optional --release
            }
            /// Write the static site to dist/, and dist/nabla.html, which works from disk.
            cmd build {
                optional --quick
            }
            /// Run every test: Rust, JavaScript, and the page in real browsers.
            cmd test {
                optional --quick
            }
            /// Measure speed, size and the limits, natively and in Chromium.
            cmd bench {
                /// Some of analyses, growth, page, limits and stack; all by default.
                repeated groups: String
                /// Put the headline tables in docs/performance.md too.
                optional --write
                optional --quick
            }
            /// Compile the analyser to WebAssembly, into www/wasm/, for `npx vite`.
            cmd wasm {
                optional --quick
            }
        }
    }
}

fn main() -> Result<()> {
    match Xtask::from_env_or_exit().subcommand {
        XtaskCmd::Serve(serve) => {
            let effort = if serve.quick || serve.release { Effort::quick_if(serve.quick) } else { Effort::Draft };
            site::serve(serve.port.unwrap_or(8080), effort)
        }
        XtaskCmd::Build(build) => site::build(Effort::quick_if(build.quick)),
        XtaskCmd::Test(task) => test(Effort::quick_if(task.quick)),
        XtaskCmd::Bench(bench) => bench::measure(&bench.groups, bench.write, Effort::quick_if(bench.quick)),
        XtaskCmd::Wasm(task) => wasm::build(Effort::quick_if(task.quick)),
    }
}

fn test(effort: Effort) -> Result<()> {
    packages::install()?;
    let browsers = browsers::provide()?;
    side_by_side(test_rust, || site::build(effort))?;
    run(node_tool("vitest")?.arg("run").envs(browsers).env("NABLA_QUICK", (effort == Effort::Quick).to_string()))
}

/// The unit tests have a build of their own. The others are short, so they take the unoptimised one.
fn test_rust() -> Result<()> {
    let test = |which: &[&str]| run(cargo().args(["test", "--locked", "--package", "nabla"]).args(which));
    test(&["--lib"])?;
    test(&["--profile", "dev", "--test", "*"])?;
    test(&["--profile", "dev", "--doc"])
}
