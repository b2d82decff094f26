//! Signatures applied to samples, some of whose genes may be unmeasured.

use faer::{Mat, MatRef};

use super::standard::Standardised;
use crate::error::Result;
use crate::linalg::Columns;
use crate::monitor::Monitor;

/// Each matrix is samples x signatures.
pub struct Prediction {
    /// `z' weights` over the measured genes, divided by their `coverage`.
    pub values: Mat<f64>,
    /// The measured genes' share of the difference between carriers and non-carriers.
    pub coverage: Mat<f64>,
    /// The standard deviation by which a value strays from that with all genes, if genes vary
    /// independently.
    pub noise: Mat<f64>,
}

/// `weights` and `shifts` are genes x signatures. A shift is the gene's covariance with the status.
pub fn predict(
    expression: &Standardised,
    weights: MatRef<f64>,
    shifts: MatRef<f64>,
    monitor: &Monitor,
) -> Result<Prediction> {
    let (n, (q, count)) = (expression.samples, weights.shape());
    let write = |gene, z: &mut [f64]| expression.write(gene, z);
    let mut values = Columns { shape: (n, q), write, monitor }.times(weights)?;

    let parts = Mat::from_fn(q, 2 * count, |gene, column| {
        let other = if column < count { shifts } else { weights };
        weights[(gene, column % count)] * other[(gene, column % count)]
    });
    let write = |gene: usize, lacks: &mut [f64]| match expression.columns[gene] {
        Some(values) => lacks.iter_mut().zip(values).for_each(|(l, v)| *l = f64::from(v.is_nan())),
        None => lacks.fill(1.0),
    };
    let lost = Columns { shape: (n, q), write, monitor }.times(parts.as_ref())?;
    let totals: Vec<f64> = parts.col_iter().map(|part| part.sum()).collect();

    let coverage = Mat::from_fn(n, count, |i, j| match lost[(i, j)] {
        0.0 => 1.0,
        lost => 1.0 - lost / totals[j],
    });
    faer::zip!(&mut values, &coverage).for_each(|faer::unzip!(value, share)| *value /= *share);
    let noise = Mat::from_fn(n, count, |i, j| {
        let (lost, total) = (lost[(i, count + j)], totals[count + j]);
        (lost + (total - lost).max(0.0) * (coverage[(i, j)].recip() - 1.0).powi(2)).sqrt()
    });
    Ok(Prediction { values, coverage, noise })
}
