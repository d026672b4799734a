//! Lagrange extrapolation of a polynomial from its samples at 0, 1, ..., N - 1:
//!
//! ```text
//! f(t) = t! / ((t-N)! (N-1)!) * sum over i of f(i) (-1)^(N-1-i) C(N-1, i) / (t - i)
//! ```
//!
//! The sum is a convolution with the inverses 1/k. It runs in chunks that share one transform of
//! the samples, so memory depends on N alone.

use super::cyclic::{Cyclic, cyclic};
use super::modular::{invert, with_sign};
use super::montgomery::Montgomery;

pub struct Extrapolator {
    ring: Montgomery,
    max_len: usize,
    convolver: Box<dyn Cyclic>,
    /// R^2 / k for each k from `first_inverse` on.
    inverses: Vec<u64>,
    first_inverse: u64,
    chunk: Vec<u64>,
}

impl Extrapolator {
    /// Prepares for at most `max_samples` samples, with transforms of at most `max_len`.
    /// Formatting the address of the block that it frees stops the optimiser from removing that.
    pub fn new(ring: Montgomery, max_samples: usize, max_len: usize) -> Self {
        // After a large free, glibc reuses its pages.
        drop(format!("{:p}", &*Vec::<u8>::with_capacity(1 << 24)));
        let convolver = cyclic(ring.modulus, max_len, max_samples);
        let (inverses, chunk) = (Vec::with_capacity(max_len), Vec::with_capacity(max_len));
        Extrapolator { ring, max_len, convolver, inverses, first_inverse: 1, chunk }
    }

    /// Hands `sink` the values f(start), ..., f(end - 1) in order, each over C(start, N). Needs
    /// `start >= N`, and every integer in `1..end` to be invertible. Spoils `samples`.
    pub fn run(&mut self, samples: &mut [u64], start: u64, end: u64, sink: &mut dyn FnMut(&[u64])) {
        let (ring, n, max_len) = (self.ring, samples.len(), self.max_len);
        let len_from = |t: u64| (n + (end - t) as usize - 1).next_power_of_two().clamp(16, max_len);
        self.weigh(samples);
        self.convolver.fix(samples, len_from(start));

        // The factor before the sum, over the R^2 of the inverses, times R.
        let mut scale = ring.mul(n as u64, 1);
        let mut t = start;
        while t < end {
            let len = len_from(t);
            let count = (len + 1 - n).min((end - t) as usize);
            self.cover(t + 1 - n as u64, count + n - 1);
            self.chunk.resize(count, 0);
            self.convolver.convolve(&self.inverses[..count + n - 1], len, n - 1, &mut self.chunk);
            for (value, &inverse) in self.chunk.iter_mut().zip(&self.inverses) {
                t += 1;
                *value = ring.mul(*value, scale);
                scale = ring.mul(scale, ring.mul(inverse, t));
            }
            sink(&self.chunk);
        }
    }

    /// Multiplies sample i by (-1)^(N-1-i) C(N-1, i).
    fn weigh(&mut self, samples: &mut [u64]) {
        let (ring, last) = (self.ring, samples.len() - 1);
        self.cover(1, last / 2 + 1);
        let mut binomial = ring.radix;
        for i in 0..=last / 2 {
            let weighed = |j: usize| {
                with_sign(ring.mul(samples[j], binomial), (last - j) as u64, ring.modulus)
            };
            let (low, high) = (weighed(i), weighed(last - i));
            samples[i] = low;
            samples[last - i] = high;
            binomial = ring.mul(binomial, ring.mul(self.inverses[i], (last - i) as u64));
        }
    }

    /// Makes `inverses` start at `first` and hold at least `count`, keeping what it has.
    fn cover(&mut self, first: u64, count: usize) {
        let (ring, inverses) = (self.ring, &mut self.inverses);
        let stale = first.wrapping_sub(self.first_inverse).min(inverses.len() as u64);
        inverses.drain(..stale as usize);
        self.first_inverse = first;
        let known = inverses.len();
        if count <= known {
            return;
        }
        inverses.resize(count, 0);

        // Prefix products, an inversion, and back, in four chains.
        let (fresh, first) = (&mut inverses[known..], first + known as u64);
        let mut chains = [1; 4];
        for (i, slot) in fresh.iter_mut().enumerate() {
            *slot = chains[0];
            chains = [chains[1], chains[2], chains[3], ring.mul(*slot, first + i as u64)];
        }
        chains = chains.map(|product| ring.encode(ring.encode(invert(product, ring.modulus))));
        for (i, slot) in fresh.iter_mut().enumerate().rev() {
            *slot = ring.mul(*slot, chains[3]);
            chains = [ring.mul(chains[3], first + i as u64), chains[0], chains[1], chains[2]];
        }
    }
}
