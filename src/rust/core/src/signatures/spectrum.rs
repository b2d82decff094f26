//! One eigendecomposition of `Z Z' / q`, which serves every mutation and every `a`.
//!
//! With `E` the basis of the covariates beside the eigenvectors, the restricted precision of
//! `I + a Z Z' / q` is `P_a = I - E diag(shrinkage) E'`. The shrinkage is 1 along a covariate, and
//! `a d / (1 + a d)` along an eigenvector whose eigenvalue is `d`.

use std::sync::mpsc::{channel, RecvTimeoutError};
use std::time::Duration;

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par, Side};
use rayon::prelude::*;

use super::standard::Standardised;
use crate::data::Basis;
use crate::error::{Error, Result};
use crate::memory;
use crate::monitor::Monitor;

/// The values of `a`, from no signal to an almost exact fit.
pub const SHARED_VARIANCES: [f64; 10] =
    [0.0, 1.0 / 2048.0, 1.0 / 512.0, 1.0 / 128.0, 1.0 / 32.0, 0.125, 0.5, 2.0, 8.0, 32.0];

/// An eigenvalue below this share of the largest is rounding error.
const NEGLIGIBLE: f64 = 1e-10;
/// Large products are made this many columns, and this much depth, at a time.
const STRIP: usize = 128;
const DEPTH: usize = 2048;

pub struct Spectrum {
    /// `E'`, so that each sample's coordinates lie together.
    pub coordinates: Mat<f64>,
    /// Directions x values of `a`.
    pub shrinkage: Mat<f64>,
    /// Samples x values of `a`: the diagonal of `P_a`.
    pub diagonal: Mat<f64>,
    /// `log |I + a Z Z' / q|` for each `a`.
    pub log_determinants: Vec<f64>,
    /// `q`
    pub genes: usize,
}

impl Spectrum {
    pub fn new(expression: &Standardised, basis: &Basis, monitor: &Monitor) -> Result<Self> {
        let (values, vectors) = eigenpairs(expression, basis, monitor)?;
        let largest = values.iter().copied().fold(0.0, f64::max);
        let first = values.partition_point(|&value| value <= NEGLIGIBLE * largest);
        let (values, vectors) = (&values[first..], vectors.get(.., first..));

        let (n, fixed) = (expression.samples, basis.rank());
        memory::ensure(n * (fixed + values.len()))?;
        let mut coordinates = Mat::zeros(fixed + values.len(), n);
        coordinates.get_mut(..fixed, ..).copy_from(basis.matrix().transpose());
        coordinates.get_mut(fixed.., ..).copy_from(vectors.transpose());
        let shrinkage = Mat::from_fn(coordinates.nrows(), SHARED_VARIANCES.len(), |row, level| {
            let signal = row.checked_sub(fixed).map(|k| SHARED_VARIANCES[level] * values[k]);
            signal.map_or(1.0, |signal| signal / (1.0 + signal))
        });
        let diagonal = Mat::from_fn(n, SHARED_VARIANCES.len(), |sample, level| {
            let (own, shrinkage) =
                (coordinates.col_as_slice(sample), shrinkage.col_as_slice(level));
            1.0 - crate::linalg::sum_pairs(own, shrinkage, |e, shrinkage| e * e * shrinkage)
        });
        let log_determinant = |a: &f64| values.iter().map(|d| (a * d).ln_1p()).sum();
        let log_determinants = SHARED_VARIANCES.iter().map(log_determinant).collect();
        Ok(Self { coordinates, shrinkage, diagonal, log_determinants, genes: expression.genes() })
    }
}

/// The eigenvalues of `Z Z' / q`, ascending, and their vectors, by way of the shorter side of `Z`.
fn eigenpairs(
    expression: &Standardised,
    basis: &Basis,
    monitor: &Monitor,
) -> Result<(Vec<f64>, Mat<f64>)> {
    let (n, q) = (expression.samples, expression.genes());
    memory::ensure(n * q + n.min(q).pow(2))?;
    let mut values = vec![0.0; n * q];
    values.par_chunks_mut(n).enumerate().try_for_each(|(gene, z)| {
        expression.write(gene, z);
        basis.project_out(z);
        monitor.check()
    })?;
    let z = MatRef::from_column_major_slice(&values, n, q);
    if n <= q {
        let kernel = lower_gram(z.transpose(), 1.0 / q as f64, monitor)?;
        drop(values);
        return decompose(kernel, monitor);
    }
    let (eigenvalues, mut of_genes) = decompose(lower_gram(z, 1.0 / q as f64, monitor)?, monitor)?;
    for (vector, &value) in of_genes.col_iter_mut().zip(&eigenvalues) {
        let length = (value.max(f64::MIN_POSITIVE) * q as f64).sqrt();
        vector.iter_mut().for_each(|entry| *entry /= length);
    }
    memory::ensure(n * q)?;
    let vectors = by_strips(n, q, |first, strip| {
        let right = of_genes.subcols(first, strip.ncols());
        add_product(strip, z, right, 1.0, monitor)
    })?;
    Ok((eigenvalues, vectors))
}

/// The lower triangle of `scale * A' A`.
fn lower_gram(a: MatRef<f64>, scale: f64, monitor: &Monitor) -> Result<Mat<f64>> {
    by_strips(a.ncols(), a.ncols(), |first, strip| {
        let (left, right) = (a.get(.., first..).transpose(), a.subcols(first, strip.ncols()));
        add_product(strip.get_mut(first.., ..), left, right, scale, monitor)
    })
}

/// A matrix whose strips of columns `fill` writes in parallel, given the first column of each.
fn by_strips(
    rows: usize,
    columns: usize,
    fill: impl Fn(usize, MatMut<f64>) -> Result<()> + Sync,
) -> Result<Mat<f64>> {
    let mut matrix = Mat::zeros(rows, columns);
    let (mut rest, mut strips) = (matrix.as_mut(), Vec::new());
    while rest.ncols() > 0 {
        let width = STRIP.min(rest.ncols());
        let (strip, others) = rest.split_at_col_mut(width);
        strips.push(strip);
        rest = others;
    }
    let strips = strips.into_par_iter().with_max_len(1).enumerate();
    strips.try_for_each(|(index, strip)| fill(index * STRIP, strip))?;
    Ok(matrix)
}

/// `target += scale * left * right`, in pieces between which it can be stopped.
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

/// faer cannot be stopped midway, and takes minutes on the largest cohorts. So it gets a thread
/// that owns its data, and that an interrupted job leaves behind to finish alone.
fn decompose(lower: Mat<f64>, monitor: &Monitor) -> Result<(Vec<f64>, Mat<f64>)> {
    memory::ensure(4 * lower.nrows().pow(2))?;
    let (sender, receiver) = channel();
    let work = move || {
        let eigen = lower.self_adjoint_eigen(Side::Lower).map_err(|_| Error::NotFinite);
        drop(lower);
        let values = |s: faer::ColRef<f64>| s.iter().copied().collect::<Vec<f64>>();
        drop(sender.send(eigen.map(|e| (values(e.S().column_vector()), e.U().to_owned()))));
    };
    let thread = std::thread::Builder::new().spawn(work).map_err(|_| Error::NoThreads(1))?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(50)) {
            Err(RecvTimeoutError::Timeout) => monitor.check()?,
            outcome => {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                return outcome.expect("a thread that did not panic has sent its result");
            }
        }
    }
}
