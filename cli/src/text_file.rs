//! The one place where a user's file becomes text, whatever its encoding and line ends.

use crate::failure::Fault;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::{fs::File, io::Read, path::Path};

/// Reads a file, or standard input for `-`, of at most `limit_mib` MiB.
pub fn read(path: &Path, limit_mib: u64) -> Result<String, Fault> {
    let unreadable = |error| Fault::whole(format!("cannot be read: {error}"));
    let too_large = || Fault::whole(format!("it is larger than the limit of {limit_mib} MiB"));
    let limit = limit_mib << 20;
    let source: Box<dyn Read> = match path.metadata() {
        _ if path == Path::new("-") => Box::new(std::io::stdin()),
        Ok(metadata) if metadata.len() > limit => return Err(too_large()),
        _ => Box::new(File::open(path).map_err(unreadable)?),
    };
    let mut source = source.take(limit);
    let mut bytes = vec![];
    source.read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 == limit && source.into_inner().read(&mut [0]).map_err(unreadable)? > 0 {
        return Err(too_large());
    }
    decode(bytes)
}

/// What a message calls the file.
pub fn name(path: &Path) -> &Path {
    if path == Path::new("-") { Path::new("standard input") } else { path }
}

/// Text in which every line ends with a line feed alone.
pub fn decode(bytes: Vec<u8>) -> Result<String, Fault> {
    const CONTAINERS: [(&[u8], &str); 4] = [
        (b"\x93NUMPY", "a binary NumPy file; write it with np.savetxt(name, a, fmt='%d')"),
        (b"PK\x03\x04", "a workbook or a ZIP archive; save the values as CSV"),
        (b"\xd0\xcf\x11\xe0", "an Excel workbook; save the values as CSV"),
        (b"\x1f\x8b", "compressed; pass it through gunzip"),
    ];
    if let Some((_, what)) = CONTAINERS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Fault::whole(format!("it is {what}")));
    }
    let mut text = match wide_encoding(&bytes) {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        // A code page can differ from this one only in words, and words are never values.
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned()),
    };
    if text.contains('\0') {
        return Err(Fault::whole("it is not text in UTF-8 or UTF-16; save it as UTF-8"));
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    if !text.is_ascii() {
        text.retain(|c| !matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}'));
    }
    text.truncate(text.trim_end_matches(['\u{1a}', '\n']).len());
    Ok(text)
}

fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// The line, counted from 1, that holds byte `offset`.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
