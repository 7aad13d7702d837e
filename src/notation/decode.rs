//! Bytes to text, in whatever encoding and with whatever line ends they were saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1253};

/// The text, with `\n` for every line end, or why it is none.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    if bytes.starts_with(b"%PDF-") || bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"{\\rtf") {
        return Err("it is a document, not plain text; copy the text out of it into a text file");
    }
    let (text, _, _) = encoding_of(bytes).decode(bytes);
    if text.contains('\0') {
        return Err("it is not a text file");
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() })
}

/// As `model` is saved. A code page in which the text would not read back gives way to UTF-8.
pub(crate) fn encode(text: &str, model: &[u8]) -> Vec<u8> {
    let has_returns = [&b"\r\n"[..], b"\r\0\n"].iter().any(|end| model.windows(end.len()).any(|own| own == *end));
    let saved = if has_returns { text.replace('\n', "\r\n") } else { text.to_owned() };
    let marked = || format!("\u{feff}{saved}");
    match model {
        [0xff, 0xfe, ..] => marked().encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => marked().encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [0xef, 0xbb, 0xbf, ..] => marked().into_bytes(),
        _ => {
            let bytes = encoding_of(model).encode(&saved).0.into_owned();
            if decode(&bytes).is_ok_and(|again| again == text) { bytes } else { saved.into_bytes() }
        }
    }
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return marked;
    }
    // Mostly Latin text in UTF-16 has a zero in every other byte.
    let zeros = |offset: usize| bytes.iter().take(4096).skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let enough = bytes.len().min(4096) / 4;
    match (zeros(0) > enough, zeros(1) > enough) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            // A grammar has too few such bytes to go by, but an arrow or a lone ε is no accident.
            let guess = detector.guess(None, Utf8Detection::Deny);
            let candidates = [guess, GBK, SHIFT_JIS, EUC_KR, EUC_JP, BIG5, WINDOWS_1253];
            candidates.into_iter().find(|encoding| has_signs(bytes, encoding)).unwrap_or(guess)
        }
    }
}

fn has_signs(bytes: &[u8], encoding: &'static Encoding) -> bool {
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else { return false };
    let ends_in_epsilon =
        |part: &str| part.trim_end().strip_suffix(['ε', 'λ']).is_some_and(|before| before.trim().is_empty());
    text.contains('→') || text.lines().any(|line| line.split(['|', '>']).skip(1).any(ends_in_epsilon))
}
