//! The choice between a full build and a quick one.

use clap::Args;

#[derive(Args, Clone, Copy)]
pub struct Effort {
    /// Rebuild in seconds, at the price of a larger and slower analyser
    #[arg(long)]
    pub quick: bool,
}
