//! The native half of `cargo xtask bench`. Each command prints one JSON value.
//!
//! - `probe repeat DOMAIN FILE MILLISECONDS`: the least time that the library takes to report on a program.
//! - `probe watch PROGRAM ARGUMENTS…`: the exit status, processor time and peak memory of a command.
//! - `probe follow FILE`: opens the link in a file as the page does, with exit status 2 for a refusal.

use std::error::Error;
use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, process};

use serde_json::{Value, json};
use wait4::Wait4;

type Outcome = Result<Value, Box<dyn Error>>;

fn main() -> Result<(), Box<dyn Error>> {
    let words: Vec<String> = env::args().skip(1).collect();
    let answer = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["repeat", domain, file, span] => repeat(domain, &fs::read_to_string(file)?, span.parse()?),
        ["watch", program, ref arguments @ ..] => watch(program, arguments),
        ["follow", file] => follow(&fs::read_to_string(file)?),
        _ => Err("run `cargo xtask bench`".into()),
    };
    println!("{}", answer?);
    Ok(())
}

fn repeat(domain: &str, program: &str, milliseconds: u64) -> Outcome {
    let options = nabla::Options::new().with("preset", "interproc").with("domain", domain);
    let (end, mut times) = (Instant::now() + Duration::from_millis(milliseconds), Vec::new());
    while times.len() < 2 || Instant::now() < end {
        let start = Instant::now();
        black_box(serde_json::to_string(&nabla::analyze(program, &options)?)?);
        times.push(start.elapsed());
    }
    Ok(json!(times.iter().min().map(|least| least.as_secs_f64() * 1e3)))
}

fn watch(program: &str, arguments: &[&str]) -> Outcome {
    let used = Command::new(program).args(arguments).stdout(Stdio::null()).spawn()?.wait4()?;
    let time = (used.rusage.utime + used.rusage.stime).as_secs_f64() * 1e3;
    Ok(json!({ "status": used.status.code(), "time": time, "memory": used.rusage.maxrss }))
}

fn follow(link: &str) -> Outcome {
    let reply = nabla::Session::default().ask("follow", json!({ "text": link }), serde_json::value::Serializer)?;
    if let Some(message) = reply["error"]["message"].as_str() {
        eprintln!("error: {message}");
        process::exit(2);
    }
    Ok(reply)
}
