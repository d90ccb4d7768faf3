//! Running other programs from the project's root.

use std::ffi::OsStr;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, thread};

use anyhow::{Context, Result, ensure};

pub fn root() -> PathBuf {
    let xtask = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    Path::new(&xtask).parent().unwrap_or(Path::new(".")).to_owned()
}

pub fn target_directory() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

pub fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root());
    command
}

pub fn cargo() -> Command {
    command(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

pub fn npm() -> Result<Command> {
    Ok(command(which::which("npm").context("npm was not found: install Node 20.19 or 22.12+ from nodejs.org")?))
}

/// A program that comes with one of the packages in `package.json`.
pub fn node_tool(name: &str) -> Result<Command> {
    let found = which::which_in(name, Some(root().join("node_modules/.bin")), root());
    Ok(command(found.with_context(|| format!("`{name}` is missing from node_modules: run `npm ci`"))?))
}

pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("could not start `{}`", line(command)))?;
    ensure!(status.success(), "`{}` failed ({status})", line(command));
    Ok(())
}

pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("could not start `{}`", line(command)))?;
    ensure!(output.status.success(), "`{}` failed: {}", line(command), String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Gives this process's place to the command where the system can, so that stopping one stops the other.
pub fn hand_over(command: &mut Command) -> Result<()> {
    #[cfg(unix)]
    return Err(std::os::unix::process::CommandExt::exec(command)).context(line(command));
    #[cfg(not(unix))]
    run(command)
}

/// Does two jobs at once. Compiling one large crate leaves a core idle for much of the time.
pub fn side_by_side<T>(first: impl FnOnce() -> Result<T>, second: impl FnOnce() -> Result<()> + Send) -> Result<T> {
    thread::scope(|scope| {
        let other = scope.spawn(second);
        let result = first();
        other.join().unwrap_or_else(|panic| resume_unwind(panic))?;
        result
    })
}

fn line(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ")
}
