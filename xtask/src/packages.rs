//! The npm packages that the builds and the tests use.

use std::fs;

use anyhow::Result;

use crate::shell::{npm, root, run};

/// Installs them, unless those of the present lock file are there.
pub fn install() -> Result<()> {
    let lock = fs::read(root().join("package-lock.json"))?;
    let installed = root().join("node_modules/.installed-lock");
    if fs::read(&installed).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    run(npm()?.args(["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]))?;
    Ok(fs::write(installed, lock)?)
}
