//! Builds what the benchmarks in `benches/` measure, and runs them.

use anyhow::{Result, ensure};

use crate::effort::Effort;
use crate::shell::{cargo, command, run, target_directory};
use crate::{browsers, site};

/// Vite compiles the TypeScript as it loads it.
const LAUNCH: &str = "await (await import('vite')).runnerImport('./benches/main.ts')";

const GROUPS: [&str; 5] = ["analyses", "growth", "page", "limits", "stack"];

pub fn measure(groups: &[String], write: bool, effort: Effort) -> Result<()> {
    for group in groups {
        ensure!(GROUPS.contains(&group.as_str()), "there is no group `{group}`: choose from {}", GROUPS.join(", "));
    }
    ensure!(!write || effort == Effort::Full, "the manual's figures come from a full build: leave out `--quick`");
    let profile = if effort == Effort::Full { "release" } else { "quick" };
    run(cargo().args(["build", "--locked", "--bin", "nabla", "--example", "probe", "--profile", profile]))?;
    site::build(effort)?;
    run(command("node")
        .args(["--input-type=module", "--eval", LAUNCH])
        .envs([browsers::provide_chromium()?])
        .env("NABLA_BINARIES", target_directory().join(profile))
        .env("NABLA_GROUPS", groups.join(" "))
        .env("NABLA_WRITE", write.to_string()))
}
