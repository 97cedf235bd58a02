//! Tells a file's format by its content. The name only helps to word an error.

use std::path::Path;

use super::{Archive, ReadError};

/// What is read, and then what only gets advice on how to convert it.
const EXTENSIONS: [&str; 19] = [
    "txt", "md", "markdown", "pdf", "docx", "docm", "xlsx", "xlsm", "csv", "tsv", "html", "htm", "zip", "doc", "xls",
    "xlsb", "rtf", "odt", "ods",
];
/// Opens the container of Office 97–2003, which also wraps newer files that have a password.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Pdf,
    Word,
    Workbook,
    Archive,
    /// Plain text, Markdown, CSV or HTML, in any encoding.
    Text,
}

pub(super) fn has_extension(name: impl AsRef<Path>, extensions: &[&str]) -> bool {
    name.as_ref().extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// Whether a file found in a folder or an archive is worth opening.
pub(crate) fn is_report_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    !name.starts_with(b".") && !name.starts_with(b"~$") && has_extension(path, &EXTENSIONS)
}

/// Whether reading the file could loop, overflow the stack or fill the memory.
pub(crate) fn needs_isolation(bytes: &[u8]) -> bool {
    is_zip(bytes) || is_pdf(bytes)
}

/// Whether the file is a zip archive of other files, and not a document that is packed as one.
pub(super) fn is_archive(name: &str, bytes: &[u8]) -> bool {
    is_zip(bytes) && matches!(of(name, bytes), Ok(Format::Archive))
}

fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn holds(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// Mailers and web servers put things before the header, and viewers accept that.
fn is_pdf(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(1024)];
    head.starts_with(b"%PDF-") || holds(head, b"%PDF-") && holds(bytes, b"endobj")
}

pub(super) fn of(name: &str, bytes: &[u8]) -> Result<Format, ReadError> {
    let pictures: [&[u8]; 5] = [b"\x89PNG", b"\xFF\xD8\xFF", b"GIF8", b"II*\0", b"MM\0*"];
    match bytes {
        [] => Err(ReadError::Empty),
        _ if is_zip(bytes) => packed(name, bytes),
        _ if is_pdf(bytes) => Ok(Format::Pdf),
        _ if bytes.starts_with(COMPOUND_FILE) => Err(compound(name, bytes)),
        _ if bytes.starts_with(b"{\\rtf") => Err(ReadError::Unsupported("RTF; open it in Word and save it as .docx")),
        _ if pictures.iter().any(|start| bytes.starts_with(start)) => {
            Err(ReadError::Unsupported("a picture; print it to PDF to have it read as a scan"))
        }
        // Text under such a name is a failed download, more likely than a report.
        _ if has_extension(name, &["pdf", "docx", "xlsx", "zip"]) && !holds(bytes, b"\n") => {
            Err(ReadError::Unsupported("not what its name says: it does not start as that format does"))
        }
        _ => Ok(Format::Text),
    }
}

fn packed(name: &str, bytes: &[u8]) -> Result<Format, ReadError> {
    let archive = Archive::open(bytes).map_err(|cause| match cause {
        ReadError::Damaged(_, cause) if has_extension(name, &["docx"]) => ReadError::Damaged("Word file", cause),
        ReadError::Damaged(_, cause) if has_extension(name, &["xlsx"]) => ReadError::Damaged("workbook", cause),
        other => other,
    })?;
    if super::docx::body_part(&archive).is_some() {
        Ok(Format::Word)
    } else if archive.has("xl/workbook.xml") {
        Ok(Format::Workbook)
    } else if archive.has("[Content_Types].xml") || archive.has("mimetype") {
        Err(ReadError::Unsupported("an office document of another kind; save it as .docx, .xlsx or PDF"))
    } else {
        Ok(Format::Archive)
    }
}

fn compound(name: &str, bytes: &[u8]) -> ReadError {
    let has_stream = |stream: &str| holds(bytes, &stream.bytes().flat_map(|byte| [byte, 0]).collect::<Vec<_>>());
    if has_stream("EncryptedPackage") {
        ReadError::Locked("open it in Office and save a copy without the password")
    } else if !has_stream("WordDocument") && (has_stream("Workbook") || has_extension(name, &["xls"])) {
        ReadError::Unsupported("an Excel 97-2003 workbook; open it in Excel and save it as .xlsx")
    } else {
        ReadError::Unsupported(
            "a Word 97-2003 document; open it in Word and save it as .docx, or run `soffice --convert-to docx` on it",
        )
    }
}
