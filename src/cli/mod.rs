//! The `nabla` command. It is public only so that the binary can call it.

mod analyze;
mod arguments;
mod domains;
mod input;
mod interproc;
mod link;
mod mark;
mod messages;
mod own_domains;
mod progress;
mod run;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;

use crate::analysis::Program;
use crate::options::Options;
use crate::source::{Outcome, Source};
use input::Input;

/// Room for the deepest program that the limits allow.
const STACK_BYTES: usize = 128 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Holds = 0,
    Alarm = 1,
    BadInput = 2,
    Budget = 3,
}

impl Input {
    /// Reads the program, and prints its warnings.
    fn load(&self, options: &Options) -> Outcome<Rc<Program>> {
        let program = Program::load(Source::new(&self.text), self.extension.as_deref(), options)?;
        for warning in &program.cfg.warnings {
            messages::warn(warning, self);
        }
        Ok(Rc::new(program))
    }
}

pub fn main() -> ExitCode {
    let worker = std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(|| dispatch(&std::env::args_os().collect::<Vec<_>>()));
    let Ok(worker) = worker else { return ExitCode::from(Exit::BadInput as u8) };
    let exit = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    ExitCode::from(exit as u8)
}

fn dispatch(words: &[OsString]) -> Exit {
    // Interproc's flags have one dash and long names, which clap cannot read.
    if words.get(1).is_some_and(|command| command == "interproc") {
        return interproc::main(&words[2..]);
    }
    let matches = match arguments::command().try_get_matches_from(words) {
        Ok(matches) => matches,
        Err(error) => return messages::usage(&error, words),
    };
    let Some((command, matches)) = matches.subcommand() else { return Exit::BadInput };
    let format = matches.try_get_one::<String>("format").ok().flatten().map_or("text", String::as_str);
    let mut input = Input::default();
    let mut perform = || {
        match command {
            "domains" => return Ok(domains::list(format)),
            "laws" => return own_domains::laws(&mut input, matches, format),
            "eval" => return own_domains::eval(&mut input, matches, format),
            _ => {}
        }
        input.read(matches.get_one::<OsString>("FILE").map_or(Path::new("-"), Path::new))?;
        match command {
            "analyze" => analyze::analyze(&input, matches, format),
            "prove" => analyze::prove(&input, matches, format),
            "mark" => mark::mark(&input, matches, format),
            "run" => run::run(&input, matches, format),
            _ => link::link(&input, matches),
        }
    };
    perform().unwrap_or_else(|error| messages::refuse(&error, &input, format == "json"))
}

/// A reader that has gone away, as `head` does, is no error.
fn print(text: &str) {
    if let Err(error) = std::io::stdout().write_all(text.as_bytes())
        && error.kind() != std::io::ErrorKind::BrokenPipe
    {
        messages::tell(&format!("error: cannot write the result: {}", error.kind()));
        std::process::exit(Exit::BadInput as i32);
    }
}

fn print_json(value: &impl serde::Serialize) {
    print(&(serde_json::to_string_pretty(value).unwrap_or_default() + "\n"));
}
