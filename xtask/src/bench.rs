//! Builds what the benchmarks in `benches/` measure, and runs them.

use anyhow::{Result, ensure};
use clap::Args;

use crate::effort::Effort;
use crate::shell::{cargo, command, run, target_directory};
use crate::{browsers, site};

/// Vite compiles the TypeScript as it loads it.
const LAUNCH: &str = "await (await import('vite')).runnerImport('./benches/main.ts')";

#[derive(Args)]
pub struct Request {
    /// The groups to run [default: all]
    #[arg(value_parser = ["analyses", "growth", "page", "limits", "stack"])]
    groups: Vec<String>,
    /// Put the headline tables in docs/performance.md too
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    effort: Effort,
}

pub fn measure(Request { groups, write, effort }: Request) -> Result<()> {
    ensure!(!(write && effort.quick), "the manual's figures come from a full build: leave out `--quick`");
    let profile = if effort.quick { "quick" } else { "release" };
    run(cargo().args(["build", "--locked", "--bin", "nabla", "--example", "probe", "--profile", profile]))?;
    site::build(effort)?;
    run(command("node")
        .args(["--input-type=module", "--eval", LAUNCH])
        .envs([browsers::provide_chromium()?])
        .env("NABLA_BINARIES", target_directory().join(profile))
        .env("NABLA_GROUPS", groups.join(" "))
        .env("NABLA_WRITE", write.to_string()))
}
