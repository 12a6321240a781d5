//! Linear systems with a positive definite matrix.

use super::dot;

/// Solves a linear system, unless its matrix is not positive definite.
pub(crate) fn solve_definite(matrix: &[Vec<f64>], vector: Vec<f64>) -> Option<Vec<f64>> {
    Some(solve(&cholesky(matrix, &Vec::from_iter(0..vector.len()))?, vector))
}

/// The upper Cholesky factor of the chosen rows and columns, row by row, if they are positive definite.
pub(super) fn cholesky(matrix: &[Vec<f64>], chosen: &[usize]) -> Option<Vec<f64>> {
    let size = chosen.len();
    let mut factor = vec![0.0; size * size];
    for (i, &row) in chosen.iter().enumerate() {
        let (earlier, rest) = factor.split_at_mut(i * size);
        let own = &mut rest[i..size];
        own.iter_mut().zip(&chosen[i..]).for_each(|(entry, &column)| *entry = matrix[row][column]);
        for above in earlier.chunks_exact(size).map(|above| &above[i..]) {
            own.iter_mut().zip(above).for_each(|(entry, other)| *entry -= above[0] * other);
        }
        let per_pivot = (own[0] > 0.0).then(|| 1.0 / own[0].sqrt())?;
        own.iter_mut().for_each(|entry| *entry *= per_pivot);
    }
    Some(factor)
}

/// Solves a linear system, given the factor of its matrix from [`cholesky`].
pub(super) fn solve(factor: &[f64], mut vector: Vec<f64>) -> Vec<f64> {
    let size = vector.len();
    let row = |i: usize| &factor[i * size..][i..size];
    for i in 0..size {
        vector[i] /= row(i)[0];
        let solved = vector[i];
        vector[i + 1..].iter_mut().zip(&row(i)[1..]).for_each(|(entry, factor)| *entry -= factor * solved);
    }
    for i in (0..size).rev() {
        vector[i] = (vector[i] - dot(&row(i)[1..], &vector[i + 1..])) / row(i)[0];
    }
    vector
}
