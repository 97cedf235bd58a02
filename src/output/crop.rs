//! Pictures of the places that findings are about, made small enough for a page to hold thousands.

use image::{Pixel, Rgb};

use crate::quantity::Location;

/// The palette is this many greys, and then the red of the box. That takes a fifth of the bytes of full colour.
const GREYS: u8 = 15;
const RED: [u8; 3] = [208, 32, 32];

/// A picture of the part of a page around a number.
#[derive(Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Crop {
    pub(crate) of: Location,
    pub(crate) png: Vec<u8>,
}

impl Crop {
    pub(crate) fn new(of: &Location, png: &[u8]) -> Option<Self> {
        let picture = image::load_from_memory(png).ok()?.into_rgb8();
        let pair = |pixels: &[u8]| {
            let mut shades = pixels.chunks_exact(3).map(|pixel| shade(Rgb::from_slice(pixel)));
            shades.next().unwrap_or(0) << 4 | shades.next().unwrap_or(0)
        };
        let rows = picture.chunks(3 * picture.width().max(1) as usize);
        let packed: Vec<u8> = rows.flat_map(|row| row.chunks(6).map(pair)).collect();
        let greys = (0..GREYS).flat_map(|level| [(u16::from(level) * 255 / u16::from(GREYS - 1)) as u8; 3]);

        let mut png = Vec::new();
        let mut encoder = png::Encoder::new(&mut png, picture.width(), picture.height());
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_depth(png::BitDepth::Four);
        encoder.set_filter(png::Filter::NoFilter);
        encoder.set_palette(greys.chain(RED).collect::<Vec<_>>());
        encoder.write_header().and_then(|mut writer| writer.write_image_data(&packed)).ok()?;
        Some(Self { of: of.clone(), png })
    }
}

fn shade(pixel: &Rgb<u8>) -> u8 {
    let Rgb([red, green, blue]) = *pixel;
    if red.saturating_sub(green.max(blue)) > 128 {
        return GREYS;
    }
    ((u16::from(pixel.to_luma().0[0]) * u16::from(GREYS - 1) + 127) / 255) as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ink_paper_and_the_box_survive_at_an_odd_width() {
        let colours = [[0; 3], [255; 3], RED];
        let picture = image::RgbImage::from_fn(3, 2, |x, y| Rgb(colours[(x + y) as usize % 3]));
        let mut file = std::io::Cursor::new(Vec::new());
        picture.write_to(&mut file, image::ImageFormat::Png).unwrap();
        let crop = Crop::new(&Location::default(), file.get_ref()).unwrap();
        assert_eq!(image::load_from_memory(&crop.png).unwrap().into_rgb8(), picture);
    }
}
