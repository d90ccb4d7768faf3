//! The `nabla` command. It is public only so that the binary can call it.

mod analyze;
mod arguments;
mod domains;
mod interproc;
mod messages;
mod run;

use std::ffi::OsString;
use std::io::{Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;

use clap::ArgMatches;

use crate::analysis::Program;
use crate::limits;
use crate::options::Options;
use crate::source::{Diagnostic, Outcome, Source};

/// Room for the deepest program that the limits allow.
const STACK_BYTES: usize = 128 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Holds = 0,
    Alarm = 1,
    BadInput = 2,
    Budget = 3,
}

pub fn main() -> ExitCode {
    let worker = std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(|| dispatch(&std::env::args_os().collect::<Vec<_>>()));
    let exit =
        worker.map_or(Exit::BadInput, |worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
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
        if command == "domains" {
            return Ok(domains::list(format));
        }
        input.read(matches.get_one::<OsString>("FILE").map_or(Path::new("-"), Path::new))?;
        match command {
            "analyze" => analyze::analyze(&input, matches, format),
            "prove" => analyze::prove(&input, matches, format),
            "run" => run::run(&input, matches, format),
            _ => link(&input, matches),
        }
    };
    perform().unwrap_or_else(|error| messages::refuse(&error, &input, format == "json"))
}

fn link(input: &Input, matches: &ArgMatches) -> Outcome<Exit> {
    const LOCAL_SERVER: &str = "http://127.0.0.1:8080/";
    let options = arguments::options(matches);
    // A link to an analysis that is refused would only open on the message.
    crate::analysis::Analysis::of(input.load(&options)?, false)?;
    let base = matches.get_one::<String>("base").cloned().or_else(|| std::env::var("NABLA_URL").ok());
    let base = base.as_deref().filter(|base| !base.is_empty()).unwrap_or(LOCAL_SERVER);
    let link = crate::link::to_analysis(&input.text, input.extension.as_deref(), &options)?;
    print(&format!("{}{}\n", base.split('#').next().unwrap_or_default(), link.encode()));
    Ok(Exit::Holds)
}

/// The program that a command is given.
#[derive(Default)]
struct Input {
    name: String,
    extension: Option<String>,
    text: String,
}

impl Input {
    fn read(&mut self, path: &Path) -> Outcome<Vec<u8>> {
        let is_piped = path == Path::new("-");
        self.name = if is_piped { "standard input".into() } else { path.display().to_string() };
        self.extension = path.extension().map(|extension| extension.to_string_lossy().to_lowercase());
        let opened: std::io::Result<Box<dyn Read>> = if is_piped {
            Ok(Box::new(std::io::stdin()))
        } else {
            std::fs::File::open(path).map(|file| Box::new(file) as _)
        };
        // Enough to be past the limit in any encoding, and to end on an endless stream.
        let (mut bytes, most) = (Vec::new(), 4 * limits::SOURCE_BYTES as u64 + 8);
        opened
            .and_then(|reader| reader.take(most).read_to_end(&mut bytes))
            .map_err(|error| Diagnostic::general(format!("cannot read `{}`: {}", self.name, reason(&error))))?;
        self.text = crate::syntax::decode(&bytes)?;
        Ok(bytes)
    }

    fn load(&self, options: &Options) -> Outcome<Rc<Program>> {
        let program = Program::load(Source::new(&self.text), self.extension.as_deref(), options)?;
        program.cfg.warnings.iter().for_each(|warning| messages::warn(warning, self));
        Ok(Rc::new(program))
    }
}

fn reason(error: &std::io::Error) -> String {
    if error.kind() == std::io::ErrorKind::NotFound { "there is no such file".into() } else { error.kind().to_string() }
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
