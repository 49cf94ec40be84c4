//! A step and a search on a browser's GPU, against the same in a loop.

use clifford_algebra::fuse;
use clifford_algebra::gpu::{Error, Fault, Gpu, Least, Splat};
use clifford_algebra::pga3::{self, Motor, Point, Twist};
use wasm_bindgen::prelude::*;

#[fuse(pga3, gpu)]
mod sim {
    use clifford_algebra::pga3::*;

    pub fn step(point: &mut Point<f32>, velocity: Twist<f32>) -> f32 {
        *point = Motor::from_twist(velocity).transform(*point);
        point.z
    }

    pub fn pick(points: &[Point<f32>], index: u32) -> Point<f32> {
        points[index as usize]
    }
}

/// Says what it has found, or throws.
#[wasm_bindgen]
pub async fn run() -> Result<String, JsError> {
    let (gpu, velocity) = (Gpu::new_async().await?, Twist::from([0.3, -0.2, 0.9, 1.0, 2.0, 3.0]));
    let points = Vec::from_iter((0..1000_u16).map(|i| Point::new(f32::from(i) / 100.0, 1.0, 2.0)));
    let (mut there, mut lowest) = (gpu.upload(&points)?, gpu.zeroed(1)?);
    sim::step_gpu(&gpu, &mut there, Splat(velocity), Least(&mut lowest))?;
    let (found, motor) = (gpu.download_async(&there).await?, Motor::from_twist(velocity));
    let agrees = found
        .iter()
        .zip(points)
        .all(|(found, point)| found.distance(motor.transform(point)) < 1e-4);
    let is_lowest = gpu.download_async(&lowest).await? == [Some((0, found[0].z))];

    sim::pick_gpu(&gpu, &there, Splat(1000), &mut gpu.zeroed::<Point<f32>>(2)?)?;
    let fault = Error::Elements { function: "pick", fault: Fault::Panic, count: 2, first: 0 };
    let is_reported = gpu.finish_async().await == Err(fault);
    gpu.device().destroy();
    let is_lost = gpu.finish_async().await == Err(Error::DeviceLost);
    match [agrees, is_lowest, is_reported, is_lost] {
        [true, true, true, true] => Ok(format!("{} points agree", found.len())),
        checks => Err(JsError::new(&format!("the checks gave {checks:?}"))),
    }
}
