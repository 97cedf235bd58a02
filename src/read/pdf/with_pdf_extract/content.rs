//! Walks a page's content and its forms: draws rules and pictures, and keeps the text operators.

use hayro_interpret::kurbo::{Affine, BezPath, Rect, Shape};
use pdf_extract::content::{Content, Operation};
use pdf_extract::{Dictionary, Document, Object};

use super::damaged;
use crate::read::pdf::canvas::{self, Canvas, Style};
use crate::read::{ReadError, limits};

/// A page's text, with its forms written out in place.
#[derive(Default)]
pub(super) struct PageText {
    pub operations: Vec<Operation>,
    /// Forms reuse the names of fonts, so each font gets a new one.
    pub fonts: Dictionary,
    /// One for each string that the operations show.
    pub styles: Vec<Style>,
}

#[derive(Clone)]
struct State {
    place: Affine,
    colour: [f32; 4],
    style: Style,
    has_font: bool,
}

struct Walker<'a> {
    document: &'a Document,
    canvas: &'a mut Canvas,
    text: PageText,
    state: State,
    saved: Vec<State>,
    path: BezPath,
    clips: bool,
}

pub(super) fn draw(
    document: &Document,
    content: &[u8],
    resources: Option<&Dictionary>,
    (clip, place): (Rect, Affine),
    canvas: &mut Canvas,
) -> Result<PageText, ReadError> {
    let style = Style { shade: 0.0, clip, bold: false, hidden: false };
    let state = State { place, colour: [0.0, 0.0, 0.0, 1.0], style, has_font: false };
    let (text, saved, path) = Default::default();
    let mut walker = Walker { document, canvas, text, state, saved, path, clips: false };
    walker.walk(content, resources, 0)?;
    Ok(walker.text)
}

fn numbers(objects: &[Object]) -> Vec<f64> {
    objects.iter().filter_map(|object| object.as_float().ok()).map(f64::from).collect()
}

pub(super) fn rect(object: &Object) -> Option<Rect> {
    let [x0, y0, x1, y1] = numbers(object.as_array().ok()?).try_into().ok()?;
    Some(Rect::new(x0, y0, x1, y1).abs())
}

impl<'a> Walker<'a> {
    fn walk(&mut self, content: &[u8], resources: Option<&'a Dictionary>, depth: usize) -> Result<(), ReadError> {
        limits::NESTING.check(depth)?;
        let document = self.document;
        let named = |kind: &[u8], name: Option<&Object>| {
            let all = resources?.get_deref(kind, document).ok()?.as_dict().ok()?;
            all.get_deref(name?.as_name().ok()?, document).ok()
        };
        for operation in Content::decode(content).map_err(damaged)?.operations {
            let first = operation.operands.first();
            match operation.operator.as_str() {
                "Do" => self.object(named(b"XObject", first), resources, depth)?,
                "Tf" => self.font(named(b"Font", first), operation.operands.get(1)),
                "gs" => {
                    let alpha = named(b"ExtGState", first).and_then(|it| it.as_dict().ok()?.get(b"ca").ok());
                    self.state.colour[3] = alpha.and_then(|it| it.as_float().ok()).unwrap_or(self.state.colour[3]);
                }
                "Tj" | "TJ" | "'" | "\"" => self.show(operation),
                _ => self.apply(operation),
            }
        }
        Ok(())
    }

    fn style(&self) -> Style {
        Style { shade: canvas::shade(self.state.colour), ..self.state.style }
    }

    fn emit(&mut self, operator: &str, operands: &[Object]) {
        self.text.operations.push(Operation::new(operator, operands.to_vec()));
    }

    fn apply(&mut self, operation: Operation) {
        let alpha = self.state.colour[3];
        let is_open = !self.path.elements().is_empty();
        match (operation.operator.as_str(), &numbers(&operation.operands)[..]) {
            ("m", &[x, y]) => self.path.move_to((x, y)),
            ("l", &[x, y]) if is_open => self.path.line_to((x, y)),
            ("c" | "v" | "y", &[a, b, .., x, y]) if is_open => self.path.quad_to((a, b), (x, y)),
            ("h", _) if is_open => self.path.close_path(),
            ("re", &[x, y, width, height]) => {
                self.path.extend(Rect::new(x, y, x + width, y + height).path_elements(0.1))
            }
            ("W" | "W*", _) => self.clips = true,
            (paint @ ("n" | "f" | "F" | "f*" | "S" | "s" | "B" | "B*" | "b" | "b*"), _) => self.paint(paint),
            ("g" | "sc" | "scn", &[grey]) => self.state.colour = [grey as f32, grey as f32, grey as f32, alpha],
            ("rg" | "sc" | "scn", &[r, g, b]) => self.state.colour = [r as f32, g as f32, b as f32, alpha],
            ("k" | "sc" | "scn", &[c, m, y, k]) => {
                let [r, g, b] = [c, m, y].map(|ink| ((1.0 - ink) * (1.0 - k)) as f32);
                self.state.colour = [r, g, b, alpha];
            }
            ("BI", _) => self.canvas.picture(self.state.place, self.state.style.clip),
            ("Tr", &[mode]) => self.state.style.hidden = mode == 3.0 || mode == 7.0,
            ("q", _) => self.save(),
            ("Q", _) => self.restore(),
            ("cm", &[a, b, c, d, e, f]) => {
                self.state.place *= Affine::new([a, b, c, d, e, f]);
                self.text.operations.push(operation);
            }
            ("BT" | "ET" | "T*", [])
            | ("Tc" | "Tw" | "Tz" | "TL" | "Ts", [_])
            | ("Td" | "TD", [_, _])
            | ("Tm", [_, _, _, _, _, _]) => self.text.operations.push(operation),
            _ => {}
        }
    }

    fn save(&mut self) {
        self.saved.push(self.state.clone());
        self.emit("q", &[]);
    }

    fn restore(&mut self) {
        if let Some(state) = self.saved.pop() {
            self.state = state;
            self.emit("Q", &[]);
        }
    }

    fn paint(&mut self, operator: &str) {
        let (mut path, style) = (std::mem::take(&mut self.path), self.style());
        if operator.starts_with(['s', 'b']) && !path.elements().is_empty() {
            path.close_path();
        }
        if operator.starts_with(['f', 'F', 'b', 'B']) {
            self.canvas.fill(&path, self.state.place, &style);
        }
        if operator.starts_with(['s', 'S', 'b', 'B']) {
            self.canvas.stroke(&path, self.state.place, &style);
        }
        if std::mem::take(&mut self.clips) {
            self.state.style.clip = canvas::clipped(style.clip, &(self.state.place * path));
        }
    }

    fn font(&mut self, font: Option<&Object>, size: Option<&Object>) {
        self.state.has_font = false;
        let (Some(Object::Dictionary(font)), Some(size)) = (font, size) else { return };
        let name = format!("F{font:p}");
        if !self.text.fonts.has(name.as_bytes()) {
            self.text.fonts.set(name.clone(), font.clone());
        }
        let base = font.get_deref(b"BaseFont", self.document).and_then(Object::as_name).unwrap_or_default();
        (self.state.has_font, self.state.style.bold) = (true, canvas::is_bold(&String::from_utf8_lossy(base)));
        self.emit("Tf", &[Object::Name(name.into_bytes()), size.clone()]);
    }

    fn show(&mut self, mut operation: Operation) {
        if let [word, character, _] = &operation.operands[..] {
            self.emit("Tw", std::slice::from_ref(word));
            self.emit("Tc", std::slice::from_ref(character));
        }
        if !operation.operator.starts_with('T') {
            self.emit("T*", &[]);
        }
        let items = match operation.operands.pop().filter(|_| self.state.has_font) {
            Some(Object::Array(items)) => items,
            other => Vec::from_iter(other),
        };
        let strings = items.iter().filter(|item| item.as_str().is_ok()).count();
        self.text.styles.extend(std::iter::repeat_n(self.style(), strings));
        self.text.operations.push(Operation::new("TJ", vec![Object::Array(items)]));
    }

    fn object(
        &mut self,
        object: Option<&'a Object>,
        outer: Option<&'a Dictionary>,
        depth: usize,
    ) -> Result<(), ReadError> {
        let Some(Object::Stream(form)) = object else { return Ok(()) };
        let document = self.document;
        let entry = |key: &[u8]| form.dict.get_deref(key, document).ok();
        if entry(b"Subtype").and_then(|kind| kind.as_name().ok()) == Some(b"Image") {
            self.canvas.picture(self.state.place, self.state.style.clip);
            return Ok(());
        }
        let level = self.saved.len();
        self.save();
        if let Some(Object::Array(matrix)) = entry(b"Matrix") {
            self.apply(Operation::new("cm", matrix.clone()));
        }
        if let Some(bounds) = entry(b"BBox").and_then(rect) {
            self.state.style.clip = self.state.style.clip.intersect(self.state.place.transform_rect_bbox(bounds));
        }
        let resources = entry(b"Resources").and_then(|own| own.as_dict().ok()).or(outer);
        self.walk(&form.get_plain_content().map_err(damaged)?, resources, depth + 1)?;
        (level..self.saved.len()).for_each(|_| self.restore());
        Ok(())
    }
}
