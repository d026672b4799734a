//! A polynomial's values at c, c + 1, ... from its values at 0, 1, ..., N - 1.
//!
//! Limits: a u64 prime p >= N. The new points may overlap the old, and wrap past p.
//! Cost: O((N + count) log N).

use super::convolution::reduced;
use super::extrapolate::Extrapolator;
use super::modular::invert;
use super::montgomery::Montgomery;
use super::range::range_product;

/// Returns `f(start), ..., f(start + count - 1)` modulo the prime `p`, where `f` has degree below
/// `samples.len()` and `f(i) = samples[i]`.
///
/// # Panics
/// If there are more than `p` samples.
///
/// # Examples
/// ```
/// assert_eq!(factmod::shift_samples(&[0, 1, 4], 2, 4, 101), [4, 9, 16, 25]);
/// ```
pub fn shift_samples(samples: &[u64], start: u64, count: usize, p: u64) -> Vec<u64> {
    let (samples, known) = (reduced(samples, p), samples.len());
    assert!(known as u64 <= p, "there are more samples than points mod p");
    if known <= 1 {
        return vec![samples.first().copied().unwrap_or(0); count];
    }
    let mut values = Vec::with_capacity(count);
    while values.len() < count {
        let done = values.len() as u64;
        let point = ((start as u128 + done as u128) % p as u128) as u64;
        if done >= p {
            values.push(values[(done - p) as usize]);
        } else if point < known as u64 {
            // The formula would divide by zero here.
            values.push(samples[point as usize]);
        } else {
            let run = (p - point).min(count as u64 - done);
            let len = (known + (run as usize - 1).min(known.max(2048))).next_power_of_two();
            let ring = Montgomery::new(p);
            let mut extrapolator = Extrapolator::new(ring, known, len.max(16));
            let sink = &mut |chunk: &[u64]| values.extend_from_slice(chunk);
            let below = invert(range_product(0, known as u64, p), p);
            let binomial = ring.times(range_product(point - known as u64, point, p), below);
            let mut scaled: Vec<u64> = samples.iter().map(|&y| ring.times(y, binomial)).collect();
            extrapolator.run(&mut scaled, point, point + run, sink);
        }
    }
    values
}
