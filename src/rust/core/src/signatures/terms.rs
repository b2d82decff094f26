//! What is particular to one mutation: its status, its burden terms and its own expression.

use faer::{Mat, MatRef};

use super::Samples;
use crate::data::Basis;
use crate::linalg::dot;

/// The own expression adds nothing if the unpenalised terms leave less than this variance.
const SPENT: f64 = 1e-8;

/// One mutation to fit.
pub struct Mutation<'a> {
    /// The samples that carry it.
    pub carriers: &'a [u32],
    /// Its own gene among the genes of `Z`.
    pub own_gene: Option<usize>,
    /// Whether [`Burden::counts`] includes it.
    pub is_counted: bool,
    /// The seed of its shuffles.
    pub seed: u64,
}

/// Mutation burden. A mutation is adjusted for the count of the *other* mutated genes: on a small
/// panel, a count that included it would tie its status to every driver's.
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
}

pub(super) struct Terms {
    /// The covariates and the burden terms.
    pub basis: Basis,
    /// The `fixed` vectors that burden adds to the basis, then the own expression if there is one,
    /// and last the status. Both of those have the basis projected out.
    pub vectors: Mat<f64>,
    pub fixed: usize,
}

impl Terms {
    /// `table` is one of the two of [`Burden`].
    pub fn new(mutation: &Mutation, samples: &Samples, table: MatRef<f64>) -> Self {
        let counts = samples.burden.without(mutation);
        let n = counts.len();
        let burden = Mat::from_fn(n, table.ncols(), |i, term| table[(counts[i], term)]);
        let basis = samples.basis.extended(burden.as_ref());
        let own = mutation.own_gene.map(|gene| {
            let mut own = vec![0.0; n];
            samples.expression.write(gene, &mut own);
            basis.project_out(&mut own);
            own
        });
        let own = own.filter(|own| dot(own, own) > SPENT * n as f64);
        let mut status = vec![0.0; n];
        mutation.carriers.iter().for_each(|&sample| status[sample as usize] = 1.0);
        basis.project_out(&mut status);

        let added = &basis.vectors()[samples.basis.rank()..];
        let columns: Vec<&Vec<f64>> = added.iter().chain(&own).chain([&status]).collect();
        let vectors = Mat::from_fn(n, columns.len(), |i, column| columns[column][i]);
        Self { fixed: added.len(), vectors, basis }
    }

    /// The number of vectors before the status.
    pub fn count(&self) -> usize {
        self.vectors.ncols() - 1
    }

    pub fn has_own(&self) -> bool {
        self.count() > self.fixed
    }

    /// The samples less the unpenalised terms.
    pub fn degrees_of_freedom(&self) -> usize {
        self.vectors.nrows() - self.basis.rank()
    }
}
