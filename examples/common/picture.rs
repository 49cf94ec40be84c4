//! The PNG file of an example that draws.

use std::error::Error;
use std::path::Path;

use glam::DVec3;

/// Red, green and blue as amounts of light, from 0 to 1.
pub type Color = DVec3;

pub const WIDTH: usize = 960;
pub const HEIGHT: usize = 440;

/// Writes rows of [`WIDTH`] pixels.
pub fn save(path: &Path, pixels: &[Color]) -> Result<(), Box<dyn Error>> {
    std::fs::write(path, encode(pixels, WIDTH)?)
        .map_err(|error| format!("{}: {error}", path.display()))?;
    eprintln!("wrote {}", path.display());
    Ok(())
}

fn encode(pixels: &[Color], width: usize) -> Result<Vec<u8>, Box<dyn Error>> {
    let byte = |light: f64| (255.0 * light.clamp(0.0, 1.0).powf(1.0 / 2.2)).round() as u8;
    let samples: Vec<u8> = pixels.iter().flat_map(|color| color.to_array().map(byte)).collect();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, (pixels.len() / width) as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::High);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&samples)?;
    writer.finish()?;
    Ok(bytes)
}

#[test]
fn a_picture_reads_back() {
    let bytes = encode(&[Color::new(1.0, 0.0, 0.218), Color::new(7.0, -1.0, 0.0)], 1).unwrap();
    let mut samples = [0; 6];
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    assert_eq!(reader.next_frame(&mut samples).unwrap().height, 2);
    assert_eq!(samples, [255, 0, 128, 255, 0, 0]);
}
