//! Runs the `tesseract` program. The picture goes through a pipe, so no report is left on a disk.

use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

use image::GrayImage;

use crate::read::layout::Area;

const MISSING: &str = "a picture of text was not read, because the tesseract program is not on the PATH; install it \
    with `winget install UB-Mannheim.TesseractOCR`, `brew install tesseract` or `apt install tesseract-ocr`";

pub(super) struct Word {
    pub text: String,
    /// In pixels.
    pub area: Area,
    /// From 0 to 100.
    pub confidence: f32,
}

/// The words in a picture that holds plain lines of text, or the reason for a gap.
pub(super) fn words(picture: &GrayImage) -> Result<Vec<Word>, String> {
    let failed =
        |cause: &dyn std::fmt::Display| format!("a picture of text was not read, because tesseract failed: {cause}");
    let mut command = Command::new("tesseract");
    command.args(["stdin", "stdout", "-l", "eng", "--psm", "6", "--dpi", "300"]);
    command.args(["-c", "tessedit_create_tsv=1", "-c", "tessedit_do_invert=0"]);
    // Files are read side by side already, and its own threads only get in each other's way.
    command.env("OMP_THREAD_LIMIT", "1").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command
        .spawn()
        .map_err(|cause| if cause.kind() == ErrorKind::NotFound { MISSING.into() } else { failed(&cause) })?;
    // It reads all its input before it writes; if it stops early, its message tells more than the broken pipe.
    let sent = child.stdin.take().map_or(Ok(()), |mut input| {
        write!(input, "P5\n{} {}\n255\n", picture.width(), picture.height())?;
        input.write_all(picture.as_raw())
    });
    let output = child.wait_with_output().map_err(|cause| failed(&cause))?;
    if !output.status.success() {
        return Err(failed(&String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or("it gave no cause")));
    }
    sent.map_err(|cause| failed(&cause))?;
    Ok(String::from_utf8_lossy(&output.stdout).lines().filter_map(word).collect())
}

fn word(line: &str) -> Option<Word> {
    let ["5", _, _, _, _, _, left, top, width, height, confidence, text] = line.split('\t').collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let [left, top, width, height] = [left, top, width, height].map(|number| number.parse::<f32>().ok());
    let area = Area::between((left?, top?), (left? + width?, top? + height?));
    (!text.trim().is_empty()).then(|| Word {
        text: text.trim().to_owned(),
        area,
        confidence: confidence.parse().unwrap_or(0.0),
    })
}
