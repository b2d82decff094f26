//! `Z`: expression less what the covariates explain, in units of its standard deviation.

use faer::{Mat, MatRef};
use rayon::prelude::*;

use crate::data::{Basis, Expression};
use crate::error::Result;
use crate::linalg::{add_scaled, dot, Columns};
use crate::memory;
use crate::monitor::Monitor;

/// Values are cut off here, so that no single one decides a test or a call.
const FURTHEST: f64 = 5.0;
/// Rounds in which a missing value is replaced by what the covariates predict.
const IMPUTATIONS: usize = 4;
/// The covariates determine a gene if they leave less than this share of its sum of squares.
const DETERMINED: f64 = 1e-12;

/// What turns expression into `Z`, in the cohort and in new samples alike.
pub struct Standardisation {
    /// Terms x genes: each gene's regression on the intercept and the covariates.
    pub centres: Mat<f64>,
    /// The residual standard deviations; zero where the covariates determine the gene.
    pub scales: Vec<f64>,
}

/// Regresses each gene on `basis`. `columns` are those of `expression`, with NaN where missing.
pub fn standardisation(
    expression: &Expression,
    columns: &[&[f64]],
    basis: &Basis,
    monitor: &Monitor,
) -> Result<Standardisation> {
    memory::ensure(3 * basis.terms() * columns.len())?;
    let regress = |(gene, values): (usize, &&[f64])| {
        monitor.check()?;
        let missing: Vec<usize> = (0..values.len()).filter(|&i| values[i].is_nan()).collect();
        let mut residual = vec![0.0; values.len()];
        expression.centre_into(gene, &mut residual);
        let total = dot(&residual, &residual);
        let mut coordinates = vec![0.0; basis.rank()];
        for _ in 0..if missing.is_empty() { 1 } else { IMPUTATIONS } {
            add_scaled(&mut coordinates, 1.0, &basis.project_out(&mut residual));
            missing.iter().for_each(|&i| residual[i] = 0.0);
        }
        let mut centre = basis.coefficients(coordinates);
        centre[0] += expression.mean(gene);
        let squares = dot(&residual, &residual);
        let squares = if squares > DETERMINED * total { squares } else { 0.0 };
        Ok((centre, (squares / (values.len() - missing.len()) as f64).sqrt()))
    };
    let genes: Vec<(Vec<f64>, f64)> =
        columns.par_iter().enumerate().with_min_len(64).map(regress).collect::<Result<_>>()?;
    Ok(Standardisation {
        centres: Mat::from_fn(basis.terms(), genes.len(), |term, gene| genes[gene].0[term]),
        scales: genes.iter().map(|gene| gene.1).collect(),
    })
}

/// `Z` for some samples, made one gene at a time.
pub struct Standardised<'a> {
    /// Each gene's values, with NaN where missing; `None` if it was not measured.
    pub columns: &'a [Option<&'a [f64]>],
    /// Each covariate's values.
    pub covariates: &'a [&'a [f64]],
    /// See [`Standardisation`].
    pub centres: MatRef<'a, f64>,
    /// See [`Standardisation`].
    pub scales: &'a [f64],
    /// `n`
    pub samples: usize,
}

impl Standardised<'_> {
    /// `q`
    pub(super) fn genes(&self) -> usize {
        self.columns.len()
    }

    /// Writes one column of `Z`. A missing value is zero.
    pub(super) fn write(&self, gene: usize, z: &mut [f64]) {
        let Some(values) = self.columns[gene].filter(|_| self.scales[gene] > 0.0) else {
            return z.fill(0.0);
        };
        z.copy_from_slice(values);
        for (term, covariate) in self.covariates.iter().enumerate() {
            add_scaled(z, -self.centres[(term + 1, gene)], covariate);
        }
        let (centre, factor) = (self.centres[(0, gene)], self.scales[gene].recip());
        for value in z {
            let standard = ((*value - centre) * factor).clamp(-FURTHEST, FURTHEST);
            *value = if standard.is_nan() { 0.0 } else { standard };
        }
    }

    /// `left' Z`
    pub fn cross(&self, left: MatRef<f64>, monitor: &Monitor) -> Result<Mat<f64>> {
        let write = |gene, z: &mut [f64]| self.write(gene, z);
        Columns { shape: (self.samples, self.genes()), write, monitor }.cross(left)
    }
}
