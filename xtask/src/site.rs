//! The page: its two builds, and a local server.

use std::net::{Ipv4Addr, TcpListener};

use anyhow::{Context, Result};

use crate::effort::Effort;
use crate::shell::{hand_over, node_tool, npm, run};
use crate::wasm;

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
    if effort == Effort::Draft {
        println!("This analyser is not optimised. For large programs, serve with `--release`.");
    }
    hand_over(node_tool("vite")?.args(["preview", "--host", "127.0.0.1", "--strictPort", "--port", &port.to_string()]))
}
