//! Mutation burden, and the unpenalised terms that adjust one mutation for it.

use faer::{Mat, MatRef};

use super::left_out::left_out;
use super::likelihood::Likelihood;
use super::spectrum::Spectrum;
use super::terms::{Mutation, Terms};
use super::Samples;
use crate::error::Result;
use crate::linalg::dot;
use crate::monitor::Monitor;

/// A mutation is adjusted for the count of the *other* mutated genes: on a small panel, a count
/// that included it would tie its status to every driver's.
#[derive(Clone, Copy)]
pub struct Burden<'a> {
    /// Each sample's number of mutated genes.
    pub counts: &'a [i32],
    /// Row `k` holds the terms of a count of `k`. Without columns, burden plays no part.
    pub terms: MatRef<'a, f64>,
    /// The same for the test, which needs more terms: it adds up what a poor fit leaves in every
    /// sample, whereas an estimate would lose signal to them.
    pub test_terms: MatRef<'a, f64>,
}

impl Burden<'_> {
    pub(super) fn without(&self, mutation: &Mutation) -> Vec<usize> {
        let mut counts: Vec<usize> = self.counts.iter().map(|&count| count as usize).collect();
        if mutation.is_counted {
            mutation.carriers.iter().for_each(|&sample| counts[sample as usize] -= 1);
        }
        counts
    }

    /// Each sample's row of `table`, which is `terms` or `test_terms`.
    pub(super) fn look_up(&self, table: MatRef<f64>, mutation: &Mutation) -> Mat<f64> {
        let counts = self.without(mutation);
        Mat::from_fn(counts.len(), table.ncols(), |i, term| table[(counts[i], term)])
    }
}

/// The terms of each mutation's test: those of the count, and last the burden that expression
/// predicts. A count measures a tumour's rate of mutation with error. Where expression knows that
/// rate better, it would predict every passenger's status too.
pub(super) fn test_terms(
    batch: &[Mutation],
    samples: &Samples,
    spectrum: &Spectrum,
    monitor: &Monitor,
) -> Result<Vec<Mat<f64>>> {
    let burden = &samples.burden;
    let counted = Vec::from_iter(batch.iter().map(|m| burden.look_up(burden.test_terms, m)));
    if burden.test_terms.ncols() == 0 {
        return Ok(counted);
    }
    let as_response = |terms: &Mat<f64>| Terms::of_response(terms.col_as_slice(0), samples.basis);
    let responses = Vec::from_iter(counted.iter().map(as_response));
    let expected =
        left_out(&Likelihood::of_each(&responses, spectrum, monitor)?, spectrum, monitor)?;
    let joined =
        counted.into_iter().zip(responses).zip(expected).map(|((mut terms, truth), fit)| {
            if predicts(&fit.left_out, truth.vectors.col_as_slice(0)) {
                terms.resize_with(terms.nrows(), terms.ncols() + 1, |i, _| fit.left_out[i]);
            }
            terms
        });
    Ok(joined.collect())
}

/// Whether the two are correlated by more than two standard errors. A prediction that is mere noise
/// would cost the test one direction of expression, of which a panel has few.
fn predicts(prediction: &[f64], centred: &[f64]) -> bool {
    let lengths = (dot(prediction, prediction) * dot(centred, centred)).sqrt();
    dot(prediction, centred) * (centred.len() as f64).sqrt() > 2.0 * lengths
}
