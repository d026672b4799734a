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
        if end - start > 1 << 23 {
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

    /// About how many numbers it multiplies in the time that one point of a convolution's transform takes.
    pub fn speed(&self) -> u64 {
        #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
        if Avx2::detect(self.ring.modulus).is_some() {
            return 32;
        }
        if self.ring.modulus >> 63 == 1 { 4 } else { 24 }
    }

    /// Pairs the numbers around a centre c. The pair (c + x)(c + e - x) is c(c + e) - x(x - e): a
    /// residue less something small, which two additions step along with no reduction. With at
    /// most 2^23 numbers, x < 2^24, so every factor is below 2^50 or the modulus.
    #[inline(always)]
    fn mirrored_product<L: Lanes>(&self, lanes: L, start: u64, end: u64) -> u64 {
        let (ring, &Wheel { span, ref offsets, .. }) = (&self.ring, self.wheel);
        let middle = (start + end + 8) / 16 * 8;
        let turns = (middle - start).min(end - middle) / 8;
        let (c, e) = (middle / 8 * span, offsets[0] + offsets[7] - span);
        let square = ring.times(c, c + e);

        // Eight chains hide the latency of a product.
        let mut chains = [lanes.numbers(|_| 1); 8];
        let growth = lanes.numbers(|_| 2 * span * span);
        for x in offsets.chunks_exact(L::WIDTH) {
            let drop = lanes.numbers(|i| x[i] * (x[i] - e));
            let mut pair = lanes.sub(lanes.numbers(|_| square), drop);
            let mut step = lanes.numbers(|i| span * (2 * x[i] + span - e));
            for _ in 0..turns / 8 {
                for chain in &mut chains {
                    *chain = lanes.mul(*chain, pair);
                    pair = lanes.sub(pair, step);
                    step = lanes.add(step, growth);
                }
            }
            for (i, chain) in (0..).zip(&mut chains) {
                if i < turns % 8 {
                    *chain = lanes.mul(*chain, pair);
                    pair = lanes.sub(pair, step);
                    step = lanes.add(step, growth);
                }
            }
        }
        for &half in &[4, 2, 1] {
            for i in 0..half {
                chains[i] = lanes.mul(chains[i], chains[i + half]);
            }
        }

        let unpaired = (start..middle - 8 * turns).chain(middle + 8 * turns..end);
        let rest = unpaired.fold(1, |product, i| ring.times(product, self.wheel.number(i)));
        let scale = if L::MONTGOMERY { ring.pow(ring.radix, 8 * turns + 7) } else { 1 };
        let words = [lanes.to_words(chains[0])];
        L::words(&words).iter().fold(ring.times(rest, scale), |all, &word| ring.times(all, word))
    }
}
