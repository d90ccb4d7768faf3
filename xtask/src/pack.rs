//! Packs the module for download; `www/analyser/unpack.ts` undoes it. That asks nothing of the host.
//!
//! Each kind of operand is moved to a stream of its own, which xz then packs a tenth tighter. The bytes are never
//! really decoded: both sides follow the same rules, so what they misread still comes back whole.
//!
//! Inside the xz: a rule for each of the 256 opcodes, the length of each stream as a little-endian `u32`, the streams.

use std::io::Write;

use anyhow::{Context, Result};
use lzma_rust2::{XzOptions, XzWriter};
use wasmparser::{Parser, Payload};

/// The opcodes, five kinds of operand, and all that follows the code.
const STREAMS: usize = 7;
/// In a rule: one more byte stays with the opcode. The bits below it give the stream of the number that follows.
const KEEPS_A_BYTE: u8 = 8;

fn rule(opcode: u8) -> u8 {
    match opcode {
        0x0c | 0x0d => 1,                // branches
        0x10 => 2,                       // calls
        0x20..=0x22 => 3,                // locals
        0x28..=0x3e => 4 | KEEPS_A_BYTE, // loads and stores, whose alignment comes first
        0x41 | 0x42 => 5,                // constants
        _ => 0,
    }
}

pub fn pack(module: &[u8], preset: u32) -> Result<Vec<u8>> {
    let streams = split(module).context("the module has no code, or ends with it")?;
    let mut packer = XzWriter::new(Vec::new(), XzOptions::with_preset(preset))?;
    packer.write_all(&(0..=u8::MAX).map(rule).collect::<Vec<_>>())?;
    for stream in &streams {
        packer.write_all(&u32::try_from(stream.len())?.to_le_bytes())?;
    }
    packer.write_all(&streams.concat())?;
    Ok(packer.finish()?)
}

fn split(module: &[u8]) -> Option<[Vec<u8>; STREAMS]> {
    let code_end = Parser::new(0).parse_all(module).find_map(|payload| match payload {
        Ok(Payload::CodeSectionStart { range, .. }) => Some(range.end),
        _ => None,
    })?;
    let (mut streams, mut rest) = (<[Vec<u8>; STREAMS]>::default(), module);
    while module.len() - rest.len() < code_end {
        let rule = rule(rest[0]);
        streams[0].extend(rest.split_off(..1 + usize::from(rule & KEEPS_A_BYTE != 0))?);
        if let stream @ 1.. = rule % KEEPS_A_BYTE {
            let last = rest.iter().position(|byte| *byte < 0x80)?;
            streams[usize::from(stream)].extend(rest.split_off(..=last)?);
        }
    }
    streams[STREAMS - 1].extend(rest);
    Some(streams)
}
