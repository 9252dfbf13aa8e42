//! Text in whatever encoding it was saved.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::fault::Fault;
use crate::files::Source;

/// How much of a file is looked at to tell its kind.
pub(crate) const HEAD_BYTES: u64 = 1024;

/// Files that are mistaken for text, by how they begin.
const NOT_TEXT: &[(&[u8], &str)] = &[
    (b"\xff\xfe\0\0", "the file is in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "the file is in UTF-32; save it as UTF-8"),
    (
        b"\xd0\xcf\x11\xe0",
        "this is an old .xls workbook, or one with a password; save it as .xlsx or CSV",
    ),
    (b"\x1f\x8b", "the file is compressed with gzip; unpack it"),
    (b"PK\x03\x04", "this is a zip archive or a workbook, where text was expected"),
    (b"%PDF", "this is a PDF, where text was expected"),
    (b"\0\0\x27\x0a", "this is a shapefile; convert it to GeoJSON, as with ogr2ogr"),
    (b"SQLite format", "this is a GeoPackage or a database; convert it to GeoJSON or CSV"),
];

/// The encoding of a file that begins with `head`. A byte-order mark outranks the `stated` one.
pub(crate) fn detect(
    head: &[u8],
    stated: Option<&'static Encoding>,
) -> Result<&'static Encoding, &'static str> {
    if let Some(&(_, why)) = NOT_TEXT.iter().find(|(start, _)| head.starts_with(start)) {
        return Err(why);
    }
    if let Some(encoding) = Encoding::for_bom(head).map(|(encoding, _)| encoding).or(stated) {
        return Ok(encoding);
    }
    let zeros = |start: usize| head.iter().skip(start).step_by(2).filter(|&&it| it == 0).count();
    match (zeros(0), zeros(1)) {
        (0, 0) => Ok(UTF_8),
        (even, odd) if odd > head.len() / 4 && even < odd / 4 + 1 => Ok(UTF_16LE),
        (even, odd) if even > head.len() / 4 && odd < even / 4 + 1 => Ok(UTF_16BE),
        _ => Err("the file is not text: it has zero bytes"),
    }
}

/// The file as UTF-8 with no byte-order mark. What claims to be UTF-8 is passed on unchecked.
pub(crate) fn reader<'a>(
    source: &'a Source,
    encoding: &'static Encoding,
) -> Result<impl Read + 'a, Fault> {
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding((encoding != UTF_8).then_some(encoding)).utf8_passthru(true).strip_bom(true);
    Ok(builder.build(source.reader()?))
}

/// Appends `bytes` as UTF-8 or, if they are not, as Windows-1252. Says whether they were UTF-8.
pub(crate) fn append(text: &mut String, bytes: &[u8]) -> bool {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (mut accented, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        accented += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if accented >= stray {
        // UTF-8, perhaps with a letter pasted in from an older file.
        bytes
            .utf8_chunks()
            .for_each(|chunk| text.extend([chunk.valid(), &legacy(chunk.invalid())]));
    } else {
        text.push_str(&legacy(bytes));
    }
    stray == 0
}
