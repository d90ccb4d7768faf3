//! Finds the browsers that the tests drive, and installs those that are missing.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::shell::{command, node_tool, output, run, target_directory};

struct Browser {
    /// The variable that holds its path, both from the user and to the tests.
    setting: &'static str,
    /// Its usual names, the first being Debian's package.
    names: &'static [&'static str],
    /// Fetches a private copy.
    download: fn() -> Result<PathBuf>,
}

const BROWSERS: [Browser; 2] = [
    Browser {
        setting: "NABLA_CHROMIUM",
        names: &[
            "chromium",
            "chromium-browser",
            "google-chrome",
            "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        ],
        download: download_chromium,
    },
    Browser {
        setting: "NABLA_FIREFOX",
        names: &["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"],
        download: download_firefox,
    },
];

/// Each browser's setting, with its path.
pub fn provide() -> Result<Vec<(&'static str, PathBuf)>> {
    BROWSERS.iter().map(Browser::provide).collect()
}

pub fn provide_chromium() -> Result<(&'static str, PathBuf)> {
    BROWSERS[0].provide()
}

impl Browser {
    fn provide(&self) -> Result<(&'static str, PathBuf)> {
        let (name, setting) = (self.names[0], self.setting);
        let path = self.find().map_or_else(|| self.install(), Ok);
        Ok((setting, path.with_context(|| format!("{name} is needed: install it, or set {setting} to its path"))?))
    }

    fn find(&self) -> Option<PathBuf> {
        let on_path = || self.names.iter().find_map(|name| which::which(name).ok());
        env::var_os(self.setting).map(PathBuf::from).or_else(on_path)
    }

    fn install(&self) -> Result<PathBuf> {
        let package = self.names[0];
        println!("Installing {package} for the browser tests.");
        let is_root = output(command("id").arg("-u")).is_ok_and(|user| user == "0");
        if !is_root || which::which("apt-get").is_err() {
            return (self.download)();
        }
        for words in [&["update"][..], &["install", "--yes", "--no-install-recommends", package]] {
            run(command("apt-get").arg("-qq").args(words).env("DEBIAN_FRONTEND", "noninteractive"))?;
        }
        self.find().context("its package did not put it on the PATH")
    }
}

fn download_chromium() -> Result<PathBuf> {
    run(node_tool("playwright-core")?.args(["install", "--no-shell", "chromium"]))?;
    Ok(output(command("node").args(["--print", "require('playwright-core').chromium.executablePath()"]))?.into())
}

fn download_firefox() -> Result<PathBuf> {
    let mut install = node_tool("browsers")?;
    install.args(["install", "firefox@stable", "--format", "{{path}}", "--path"]);
    Ok(output(install.arg(target_directory().join("browsers")))?.into())
}
