//! The page: its packages, its two builds, and a local server.

use std::fs;
use std::net::{Ipv4Addr, TcpListener};

use anyhow::{Context, Result};

use crate::shell::{hand_over, node_tool, npm, root, run};
use crate::{Effort, wasm};

/// Installs the npm packages, unless those of the present lock file are there.
pub fn install_packages() -> Result<()> {
    let lock = fs::read(root().join("package-lock.json"))?;
    let installed = root().join("node_modules/.installed-lock");
    if fs::read(&installed).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    run(npm()?.args(["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]))?;
    Ok(fs::write(installed, lock)?)
}

pub fn build(effort: Effort) -> Result<()> {
    wasm::build(effort)?;
    run(npm()?.args(["run", "--silent", "site"]))?;
    println!("Wrote dist/ for a static host, and dist/nabla.html for use from disk.");
    Ok(())
}

pub fn serve(port: u16, effort: Effort) -> Result<()> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .with_context(|| format!("port {port} cannot be used: choose another with `--port N`"))?;
    build(effort)?;
    hand_over(node_tool("vite")?.args(["preview", "--host", "127.0.0.1", "--strictPort", "--port", &port.to_string()]))
}
