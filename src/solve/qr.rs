//! Blocked Householder QR of a matrix under a diagonal ridge.
//!
//! faer's unpivoted QR skips columns that it finds dependent, and nearly all of ours are; its pivoted QR is many times
//! slower. With the ridge rows on top, each reflector is one unit vector above a full column, so the ridge costs
//! nothing and faer's matrix product does the bulk of the work. A panel's reflectors are applied together in the compact
//! form of R. Schreiber and C. Van Loan, "A storage-efficient WY representation for products of Householder
//! transformations", SIAM J. Sci. Stat. Comput. 10 (1989).

use crate::control::Control;
use crate::error::Result;
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Mat, MatMut, Par};
use pulp::{Arch, Simd, WithSimd};

/// Columns a panel, at each level of blocking: the outer suits the matrix product, the inner the cache.
const PANELS: [usize; 2] = [64, 16];

/// The Q of \[diag(ridge); a\] = QR, as the reflectors I − vⱼvⱼᵀ/hⱼ with vⱼ = \[eⱼ; lower column j\].
pub(super) struct Reflectors {
    pub lower: Mat<f64>,
    halves: Vec<f64>,
}

/// Q and R of the matrix \[diag(ridge); a\], where only the first `damped` columns have a ridge.
pub(super) fn triangulate(
    mut a: Mat<f64>,
    damped: usize,
    ridge: f64,
    control: &Control,
) -> Result<(Reflectors, Mat<f64>)> {
    let n = a.ncols();
    let (mut r, mut halves) = (Mat::zeros(n, n), vec![1.0; n]);
    (0..damped).for_each(|j| r[(j, j)] = ridge);
    if a.nrows() > 0 {
        factor(a.as_mut(), r.as_mut(), &mut halves, &PANELS, control)?;
    }
    Ok((Reflectors { lower: a, halves }, r))
}

impl Reflectors {
    /// For each right-hand side b, the part of Qᵀ\[0; b\] that stands beside R.
    pub fn project(&self, sides: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
        Arch::new().dispatch(Projection { q: self, sides })
    }
}

struct Projection<'a> {
    q: &'a Reflectors,
    sides: Vec<Vec<f64>>,
}

impl WithSimd for Projection<'_> {
    type Output = Vec<Vec<f64>>;

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> Vec<Vec<f64>> {
        let mut tops = vec![vec![0.0; self.q.halves.len()]; self.sides.len()];
        for (j, half) in self.q.halves.iter().enumerate() {
            let v = self.q.lower.col_as_slice(j);
            for (b, top) in self.sides.iter_mut().zip(&mut tops) {
                let factor = -dot(simd, v, b) / half;
                top[j] = factor;
                add_multiple(simd, b, factor, v);
            }
        }
        tops
    }
}

/// Solves some leading rows of R for the first entries of `x`, which hold the right-hand side. The others are known.
pub(super) fn back_substitute(r: &Mat<f64>, x: &mut [f64]) {
    Arch::new().dispatch(Substitution { r, x });
}

struct Substitution<'a> {
    r: &'a Mat<f64>,
    x: &'a mut [f64],
}

impl WithSimd for Substitution<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { r, x } = self;
        for j in (0..x.len()).rev() {
            let (column, above) = (r.col_as_slice(j), j.min(r.nrows()));
            if j < r.nrows() {
                x[j] /= column[j];
            }
            let known = x[j];
            add_multiple(simd, &mut x[..above], -known, &column[..above]);
        }
    }
}

/// Leaves in `a` the lower parts of the reflectors I − vvᵀ/h, and their h in `halves`.
fn factor(
    mut a: MatMut<f64>,
    mut r: MatMut<f64>,
    halves: &mut [f64],
    panels: &[usize],
    control: &Control,
) -> Result<()> {
    let Some((&width, inner)) = panels.split_first() else {
        Arch::new().dispatch(Unblocked { a, r, halves });
        return Ok(());
    };
    let n = a.ncols();
    for first in (0..n).step_by(width) {
        control.poll()?;
        let width = width.min(n - first);
        let (mut panel, rest) = a.rb_mut().subcols_mut(first, n - first).split_at_col_mut(width);
        let (diagonal, mut above) = r.rb_mut().submatrix_mut(first, first, width, n - first).split_at_col_mut(width);
        let halves = &mut halves[first..first + width];
        factor(panel.rb_mut(), diagonal, halves, inner, control)?;
        if rest.ncols() > 0 {
            // The panel's reflectors together are I − V·L⁻¹·Vᵀ, with L the lower part of VᵀV and h on its diagonal.
            let mut gram = Mat::zeros(width, width);
            matmul(&mut gram, Accum::Replace, panel.rb().transpose(), panel.rb(), 1.0, Par::Seq);
            (0..width).for_each(|j| gram[(j, j)] = halves[j]);
            matmul(above.rb_mut(), Accum::Replace, panel.rb().transpose(), rest.rb(), -1.0, Par::Seq);
            solve_lower_triangular_in_place(gram.as_ref(), above.rb_mut(), Par::Seq);
            matmul(rest, Accum::Add, panel.rb(), above.rb(), 1.0, Par::Seq);
        }
    }
    Ok(())
}

struct Unblocked<'a> {
    a: MatMut<'a, f64>,
    r: MatMut<'a, f64>,
    halves: &'a mut [f64],
}

impl WithSimd for Unblocked<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let columns = self.a.col_iter_mut().filter_map(|column| column.try_as_col_major_mut());
        let mut columns: Vec<&mut [f64]> = columns.map(|column| column.as_slice_mut()).collect();
        for j in 0..columns.len() {
            let (done, rest) = columns.split_at_mut(j + 1);
            let (v, top) = (&mut *done[j], self.r[(j, j)]);
            let norm = (top * top + dot(simd, v, v)).sqrt();
            if norm < 1e-150 {
                v.fill(0.0);
                continue;
            }
            let scale = 1.0 / (top + norm);
            for v in v.iter_mut() {
                *v *= scale;
            }
            (self.r[(j, j)], self.halves[j]) = (-norm, norm * scale);
            for (k, column) in rest.iter_mut().enumerate() {
                let factor = -dot(simd, v, column) / self.halves[j];
                self.r[(j, j + 1 + k)] = factor;
                add_multiple(simd, column, factor, v);
            }
        }
    }
}

#[inline(always)]
fn add_multiple<S: Simd>(s: S, to: &mut [f64], factor: f64, v: &[f64]) {
    let ((to, to_rest), (v, v_rest)) = (S::as_mut_simd_f64s(to), S::as_simd_f64s(v));
    let wide = s.splat_f64s(factor);
    to.iter_mut().zip(v).for_each(|(to, &v)| *to = s.mul_add_e_f64s(wide, v, *to));
    to_rest.iter_mut().zip(v_rest).for_each(|(to, v)| *to += factor * v);
}

#[inline(always)]
fn dot<S: Simd>(s: S, a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (S::as_simd_f64s(a), S::as_simd_f64s(b));
    let ((a, a_odd), (b, b_odd)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [s.splat_f64s(0.0); 4];
    for (a, b) in a.iter().zip(b) {
        for j in 0..4 {
            sums[j] = s.mul_add_e_f64s(a[j], b[j], sums[j]);
        }
    }
    for (&a, &b) in a_odd.iter().zip(b_odd) {
        sums[0] = s.mul_add_e_f64s(a, b, sums[0]);
    }
    let sum = s.reduce_sum_f64s(s.add_f64s(s.add_f64s(sums[0], sums[1]), s.add_f64s(sums[2], sums[3])));
    a_rest.iter().zip(b_rest).fold(sum, |sum, (a, b)| sum + a * b)
}
