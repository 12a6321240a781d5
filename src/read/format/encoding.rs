//! Detects a text file's character encoding, and decodes the file.

use crate::read::container::not_a_table;
use crate::read::limits;
use crate::read::options::ReadOptions;
use crate::read::remark::{ReadResult, Refusal, Remark};
use crate::read::words::quoted;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257};
use std::borrow::Cow;
use std::collections::HashSet;

/// Binary data show control characters well within this many characters.
const TESTED_CHARACTERS: usize = 1000;
/// Text may hold a few stray control characters, but more than this mean binary data.
const MOST_CONTROL_CHARACTERS: usize = 20;
/// The zero bytes of UTF-16 show well within this many bytes.
const UTF_16_TESTED_BYTES: usize = 4096;
/// The detector is slow, and gets only this many of the words that are not ASCII.
const TESTED_WORDS: usize = 2000;
/// Each word is cut to this length, so that one long cell cannot outweigh the others.
const WORD_BYTES: usize = 200;
/// With this many distinct words or fewer, the detector confuses the Latin code pages.
const FEW_WORDS: usize = 10;

/// Returns the text with a line feed at every line's end, the name of its encoding, and a remark if that is in doubt.
pub(super) fn decode<'a>(
    file: &str,
    bytes: Cow<'a, [u8]>,
    options: &ReadOptions,
) -> ReadResult<(Cow<'a, str>, &'static str, Option<Remark>)> {
    let (mut text, name, damaged) = decode_any(bytes, options)?;
    if text.chars().take(TESTED_CHARACTERS).filter(|c| c.is_control() && !c.is_whitespace()).count()
        > MOST_CONTROL_CHARACTERS
    {
        return Err(not_a_table(file, &format!("binary data or text in another encoding than {name}")));
    }
    if text.trim_start().starts_with("{\"") || text.starts_with("[{") || text.starts_with("{\n") {
        return Err(not_a_table(file, "JSON"));
    }
    if text.match_indices('\r').any(|(at, _)| !text[at + 1..].starts_with(['\n', '\r'])) {
        text = Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    if text.split('\n').any(|line| line.len() > limits::LINE_BYTES) {
        return Err(limits::exceeded(file, limits::LINE_BYTES, "bytes in one row"));
    }
    let doubt = if damaged {
        Some(format!("some bytes are not {name} and appear as �. --encoding sets another encoding."))
    } else {
        let is_guessed = options.encoding.is_none() && !name.starts_with("UTF-");
        is_guessed.then(|| format!("the encoding is guessed to be {name}. If names look wrong, set --encoding."))
    };
    Ok((text, name, doubt.map(|text| Remark::at(file, text))))
}

/// Returns the text, and whether some bytes were invalid in the encoding.
fn decode_any<'a>(bytes: Cow<'a, [u8]>, options: &ReadOptions) -> ReadResult<(Cow<'a, str>, &'static str, bool)> {
    let encoding = match (Encoding::for_bom(&bytes), &options.encoding) {
        (Some((marked, _)), _) => marked,
        (None, Some(label)) => Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            Refusal::new(format!("--encoding: {} is unknown. Try utf-8, utf-16 or windows-1252.", quoted(label)))
        })?,
        (None, None) => detect(&bytes),
    };
    let (text, damaged) = match bytes {
        Cow::Borrowed(bytes) => encoding.decode_with_bom_removal(bytes),
        // The bytes of an unpacked file become its text without a copy.
        Cow::Owned(bytes) if encoding == UTF_8 && !bytes.starts_with("\u{feff}".as_bytes()) => {
            match String::from_utf8(bytes) {
                Ok(text) => (Cow::Owned(text), false),
                Err(fault) => (Cow::Owned(String::from_utf8_lossy(fault.as_bytes()).into_owned()), true),
            }
        }
        Cow::Owned(bytes) => {
            let (text, damaged) = encoding.decode_with_bom_removal(&bytes);
            (Cow::Owned(text.into_owned()), damaged)
        }
    };
    Ok((text, encoding.name(), damaged))
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    // A table is mostly digits, and in UTF-16 every digit has one zero byte.
    let start = &bytes[..bytes.len().min(UTF_16_TESTED_BYTES)];
    let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(1) > start.len() / 4 {
        return UTF_16LE;
    }
    if zeros(0) > start.len() / 4 {
        return UTF_16BE;
    }
    if str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    let mut informative = Vec::new();
    for word in bytes.split(|byte| b"\n\r\t,;\"".contains(byte)).filter(|word| !word.is_ascii()).take(TESTED_WORDS) {
        informative.extend(word.iter().take(WORD_BYTES).chain(b" "));
    }
    let valid: usize = informative.utf8_chunks().map(|run| run.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let invalid: usize = informative.utf8_chunks().map(|run| run.invalid().len()).sum();
    if valid > invalid { UTF_8 } else { code_page(&informative) }
}

fn code_page(words: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(words, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // A few accents among Latin letters can pass for any script, but the letters of other scripts come in runs.
    let has_runs = words.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    // The detector confuses Latin code pages when it has only a few names, so the commonest page is kept unless it
    // gives odd characters.
    let western = WINDOWS_1252.decode_without_bom_handling(words).0;
    let is_odd = western.contains(|c: char| {
        !c.is_ascii() && !c.is_alphabetic() && !"°²–’\u{a0}".contains(c) || "ðþýÐÞÝŸœŒ".contains(c)
    });
    let is_varied = western.split(' ').collect::<HashSet<_>>().len() > FEW_WORDS;
    let is_latin = [WINDOWS_1250, WINDOWS_1254, WINDOWS_1257].contains(&guess);
    if has_runs || is_latin && (is_odd || is_varied) { guess } else { WINDOWS_1252 }
}
