//! Parts of a page as pictures: for OCR, and to show a reviewer the figure in its place.

use std::io::Cursor;

use hayro::kurbo::Affine;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};
use hayro_interpret::{InterpreterSettings, TransformExt};
use hayro_syntax::page::Page;
use image::{DynamicImage, GrayImage, ImageFormat, Rgb, RgbImage, RgbaImage};

use super::with_hayro;
use crate::options::Options;
use crate::quantity::Location;
use crate::read::layout::Area;

/// Pixels to a point in a crop.
const CROP_SCALE: f32 = 1.6;
/// How much a crop shows above a figure, where its column's header is, and below it, in points.
const ABOVE: f32 = 80.0;
const BELOW: f32 = 28.0;
const WIDEST_CROP: f32 = 850.0;
const BOX_COLOUR: Rgb<u8> = Rgb([208, 32, 32]);

fn render<'a>(page: &'a Page<'a>, cache: &RenderCache<'a>, area: Area, (width, height): (u16, u16)) -> DynamicImage {
    let scale = Affine::scale((f32::from(width) / area.width()).into());
    let place = scale * Affine::translate((-f64::from(area.left), -f64::from(area.top)));
    let mut context = RenderContext::new(width, height);
    let settings = RenderSettings { force_image_interpolation: true, ..RenderSettings::default() };
    let place = place * page.initial_transform(true).to_kurbo();
    hayro::render_into(page, cache, &InterpreterSettings::default(), &settings, &mut context, place);
    context.flush();
    let mut pixels = Pixmap::new(width, height);
    let on_paper = RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..RasterizerSettings::default() };
    context.render_with(&mut pixels, &mut Resources::default(), on_paper);
    RgbaImage::from_raw(width.into(), height.into(), pixels.data_as_u8_slice().to_vec()).unwrap_or_default().into()
}

pub(super) fn grey<'a>(page: &'a Page<'a>, area: Area, size: (u16, u16)) -> GrayImage {
    render(page, &RenderCache::new(), area, size).into_luma8()
}

/// For each location in a PDF, a PNG file of the page around it with the figure boxed.
pub(crate) fn crops(bytes: &[u8], options: &Options, locations: &[&Location]) -> Vec<Option<Vec<u8>>> {
    let pdf = with_hayro::open(bytes, options.password.as_deref()).ok();
    let cache = RenderCache::new();
    let crop = |location: &&Location| {
        let page = pdf.as_ref()?.pages().get(location.page?.checked_sub(1)? as usize)?;
        let ([left, top, right, bottom], (width, height)) = (location.bounds?, page.render_dimensions());
        let start = (left - WIDEST_CROP / 2.0).min(width - WIDEST_CROP).max(0.0);
        let end = (width.min(start + WIDEST_CROP), height.min(bottom.min(top + ABOVE) + BELOW));
        let area = Area::between((start, (top - ABOVE).max(0.0)), end);
        let size = ((area.width() * CROP_SCALE).max(1.0) as u16, (area.height() * CROP_SCALE).max(1.0) as u16);
        let mut picture = render(page, &cache, area, size).into_rgb8();
        let pixel = |x: f32, y: f32| ((x - area.left) * CROP_SCALE, (y - area.top) * CROP_SCALE);
        draw_box(&mut picture, Area::between(pixel(left, top), pixel(right, bottom)));
        let mut file = Cursor::new(Vec::new());
        picture.write_to(&mut file, ImageFormat::Png).ok().map(|()| file.into_inner())
    };
    locations.iter().map(crop).collect()
}

fn draw_box(picture: &mut RgbImage, area: Area) {
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        let (x, y) = (x as f32, y as f32);
        let outside = (area.left - x).max(x - area.right).max(area.top - y).max(y - area.bottom);
        if (2.0..4.0).contains(&outside) {
            *pixel = BOX_COLOUR;
        }
    }
}
