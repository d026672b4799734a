//! Products of runs of numbers, by plain multiplication made fast.

#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
use super::avx2::Avx2;
use super::lanes::{Lanes, Scalar};
use super::montgomery::Montgomery;

/// The positive integers that none of `primes` divides, indexed from 0 and listed 8 to a turn.
pub struct Wheel {
    pub primes: &'static [u64],
    span: u64,
    offsets: [u64; 8],
}

/// All integers, and then sparser and sparser wheels.
pub const WHEELS: [Wheel; 4] = [
    Wheel { primes: &[], span: 8, offsets: [1, 2, 3, 4, 5, 6, 7, 8] },
    Wheel { primes: &[2], span: 16, offsets: [1, 3, 5, 7, 9, 11, 13, 15] },
    Wheel { primes: &[2, 3], span: 24, offsets: [1, 5, 7, 11, 13, 17, 19, 23] },
    Wheel { primes: &[2, 3, 5], span: 30, offsets: [1, 7, 11, 13, 17, 19, 23, 29] },
];

impl Wheel {
    /// How many of its numbers are at most `bound`.
    pub fn count(&self, bound: u64) -> u64 {
        let in_last_turn = self.offsets.iter().filter(|&&offset| offset <= bound % self.span);
        bound / self.span * 8 + in_last_turn.count() as u64
    }

    fn number(&self, index: u64) -> u64 {
        index / 8 * self.span + self.offsets[index as usize % 8]
    }
}

/// Multiplies the numbers of a wheel modulo an odd number.
pub struct Walker {
    pub ring: Montgomery,
    pub wheel: &'static Wheel,
}

impl Walker {
    /// The product of the numbers with indices in `start..end`, which must be below the modulus or
    /// below 2^50.
    pub fn product(&self, start: u64, end: u64) -> u64 {
        let ring = &self.ring;
        if end - start < 24 || ring.modulus >> 63 == 1 {
            return (start..end).fold(1, |product, i| ring.times(product, self.wheel.number(i)));
        }
        let reach = (end - start) / 16 * self.wheel.span;
        if reach.saturating_mul(reach) > ring.modulus.max(1 << 25) {
            let middle = start + (end - start) / 2;
            return ring.times(self.product(start, middle), self.product(middle, end));
        }
        #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
        if let Some(lanes) = Avx2::detect(ring.modulus) {
            return lanes.run(
                #[inline(always)]
                || self.mirrored_product(lanes, start, end),
            );
        }
        self.mirrored_product(Scalar(*ring), start, end)
    }

    /// Pairs the numbers around a centre c. The pair (c + x)(c + e - x) is c(c + e) - x(x - e): a
    /// residue less something small, which two additions step along with no reduction. `product`
    /// keeps x^2, and so each pair, within the modulus or 2^25.
    #[inline(always)]
    fn mirrored_product<L: Lanes>(&self, lanes: L, start: u64, end: u64) -> u64 {
        let (ring, &Wheel { span, ref offsets, .. }) = (&self.ring, self.wheel);
        let middle = (start + end + 8) / 16 * 8;
        let turns = (middle - start).min(end - middle) / 8;
        let (c, e) = (middle / 8 * span, offsets[0] + offsets[7] - span);
        let is_small = ring.modulus >> if L::MONTGOMERY { 31 } else { 25 } == 0;

        // Eight chains hide the latency of a product.
        let mut chains = [lanes.set(|_| 1); 8];
        for (k, first) in (start..end - 16 * turns).step_by(L::WIDTH).enumerate() {
            let unpaired = |i| if i < middle - 8 * turns { i } else { i + 16 * turns };
            let number = |i| if i < end { self.wheel.number(i) } else { 1 };
            let numbers = lanes.set(|lane| number(unpaired(first + lane as u64)));
            chains[7 - k % 8] = lanes.mul(chains[7 - k % 8], numbers);
        }
        let square = ring.times(c, c + e);
        let (stride, growth) = (lanes.set(|_| span), lanes.set(|_| 2 * span * span));
        for x in offsets.chunks_exact(2 * L::WIDTH) {
            let mut pairs = [(growth, growth); 2];
            for (pair, x) in pairs.iter_mut().zip(x.chunks_exact(L::WIDTH)) {
                let (x, y) = (lanes.set(|i| x[i]), lanes.set(|i| x[i] - e));
                pair.0 = lanes.sub(lanes.set(|_| square), lanes.exact(x, y));
                pair.1 = lanes.exact(stride, lanes.add(stride, lanes.add(x, y)));
            }
            for turn in 0..turns as usize {
                let [(a, _), (b, _)] = pairs;
                let four = if is_small { lanes.exact(a, b) } else { lanes.mul(a, b) };
                chains[turn % 8] = lanes.mul(chains[turn % 8], four);
                for (pair, step) in &mut pairs {
                    *pair = lanes.sub(*pair, *step);
                    *step = lanes.add(*step, growth);
                }
            }
        }
        for &half in &[4, 2, 1] {
            for i in 0..half {
                chains[i] = lanes.mul(chains[i], chains[i + half]);
            }
        }

        let products = end - start + 7 - turns * if is_small { 12 } else { 8 };
        let scale = if L::MONTGOMERY { ring.pow(ring.radix, products) } else { 1 };
        L::words(&[lanes.to_words(chains[0])])
            .iter()
            .fold(scale, |all, &word| ring.times(all, word))
    }
}
