//! Reading the program, from a file or from standard input.

use std::io::Read;
use std::path::Path;

use crate::limits;
use crate::source::{Diagnostic, Outcome};

/// The program that a command is given.
#[derive(Default)]
pub struct Input {
    pub name: String,
    pub extension: Option<String>,
    pub text: String,
}

impl Input {
    pub fn read(&mut self, path: &Path) -> Outcome<Vec<u8>> {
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
}

fn reason(error: &std::io::Error) -> String {
    if error.kind() == std::io::ErrorKind::NotFound { "there is no such file".into() } else { error.kind().to_string() }
}
