//! Large products, shared among threads by strips of columns and stoppable between pieces.

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};
use rayon::prelude::*;

use crate::error::Result;
use crate::monitor::Monitor;

const WIDTH: usize = 128;
const DEPTH: usize = 2048;

/// Calls `work` in parallel on each strip of the columns of `matrix`, with the first of them.
pub fn for_each_strip(
    mut matrix: MatMut<f64>,
    work: impl Fn(usize, MatMut<f64>) -> Result<()> + Sync,
) -> Result<()> {
    let mut strips = Vec::new();
    while matrix.ncols() > 0 {
        let width = WIDTH.min(matrix.ncols());
        let (strip, rest) = matrix.split_at_col_mut(width);
        strips.push(strip);
        matrix = rest;
    }
    let strips = strips.into_par_iter().with_max_len(1).enumerate();
    strips.try_for_each(|(index, strip)| work(index * WIDTH, strip))
}

/// `target += scale * left * right`
pub fn add_product(
    mut target: MatMut<f64>,
    left: MatRef<f64>,
    right: MatRef<f64>,
    scale: f64,
    monitor: &Monitor,
) -> Result<()> {
    for first in (0..left.ncols()).step_by(DEPTH) {
        monitor.check()?;
        let depth = DEPTH.min(left.ncols() - first);
        let (left, right) = (left.subcols(first, depth), right.subrows(first, depth));
        matmul(target.as_mut(), Accum::Add, left, right, scale, Par::Seq);
    }
    Ok(())
}

/// [`add_product`] for a square target of which only the lower triangle matters.
pub fn add_lower_product(
    target: MatMut<f64>,
    left: MatRef<f64>,
    right: MatRef<f64>,
    scale: f64,
    monitor: &Monitor,
) -> Result<()> {
    for_each_strip(target, |first, strip| {
        let right = right.subcols(first, strip.ncols());
        add_product(strip.get_mut(first.., ..), left.get(first.., ..), right, scale, monitor)
    })
}
