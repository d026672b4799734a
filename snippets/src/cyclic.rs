//! Cyclic convolution modulo any number, through as few transforms as are sure to be exact.
//!
//! A sum of `terms` products of residues mod `m` is below `terms * m^2`. Primes are added until
//! that is at most a quarter of their product. Garner's method then gives the sum in mixed radix:
//! its top digit is under q/4 + 1, and no other number of that residue is within 3q/4 - 1 of zero,
//! where the last product leaves it.

#[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
use super::avx2::Avx2;
use super::lanes::{Lanes, Scalar};
use super::modular::{mul_mod, sub_mod};
use super::montgomery::Montgomery;
use super::ntt::{Ntt, root_of_unity};

/// The largest primes below 2^49 that are 1 mod 2^32.
pub const PRIMES: [u64; 4] = [0x1fffc00000001, 0x1ffe700000001, 0x1ffe100000001, 0x1fffe00000001];

pub trait Cyclic {
    /// Sets one operand, for convolutions of length `len`: a power of two, 16 or more.
    fn fix(&mut self, values: &[u64], len: usize);

    /// Convolves the fixed operand with `values`, and writes the entries from `first` on to `out`.
    /// `len` may be less than was fixed, if both operands fit in it.
    fn convolve(&mut self, values: &[u64], len: usize, first: usize, out: &mut [u64]);
}

/// Prepares for lengths up to `max_len`, where one operand has at most `terms` entries.
/// All entries must be below `modulus`.
pub fn cyclic(modulus: u64, max_len: usize, terms: usize) -> Box<dyn Cyclic> {
    let ring = Montgomery::new(modulus | 1);
    let fits_lanes = ring.modulus == modulus && modulus > 1 && modulus >> 49 == 0;
    let primes = if fits_lanes && root_of_unity(&ring, max_len).is_some() {
        std::slice::from_ref(&modulus)
    } else {
        &PRIMES[..primes_needed(modulus, terms)]
    };
    #[cfg(all(target_arch = "x86_64", not(feature = "portable")))]
    if let Some(lanes) = Avx2::detect(PRIMES[0]) {
        return Box::new(Convolver::new(lanes, modulus, primes, max_len));
    }
    Box::new(Convolver::new(Scalar(ring), modulus, primes, max_len))
}

pub fn primes_needed(modulus: u64, terms: usize) -> usize {
    // The 1% over the factor 4 dwarfs any rounding here.
    let mut excess = 4.04 * terms as f64 * modulus as f64 * modulus as f64;
    let mut count = 0;
    while excess > 1.0 {
        excess /= PRIMES[count] as f64;
        count += 1;
    }
    count
}

/// The work modulo one prime.
struct Channel<L: Lanes> {
    ring: Montgomery,
    ntt: Ntt<L>,
    /// The inverse of each earlier prime.
    inverses: Vec<u64>,
    fixed: Vec<L::Vector>,
    work: Vec<L::Vector>,
}

struct Convolver<L: Lanes> {
    modulus: u64,
    channels: Vec<Channel<L>>,
}

impl<L: Lanes> Convolver<L> {
    fn new(lanes: L, modulus: u64, primes: &[u64], max_len: usize) -> Self {
        let channel = |(i, &prime): (usize, &u64)| {
            let ring = Montgomery::new(prime);
            let root = root_of_unity(&ring, max_len).expect("the transform is too long");
            Channel {
                ring,
                ntt: Ntt::new(lanes.modulo(&ring), &ring, root, max_len),
                inverses: primes[..i].iter().map(|&earlier| ring.pow(earlier, prime - 2)).collect(),
                fixed: Vec::with_capacity(max_len / L::WIDTH),
                work: Vec::with_capacity(max_len / L::WIDTH),
            }
        };
        Convolver { modulus, channels: primes.iter().enumerate().map(channel).collect() }
    }
}

impl<L: Lanes> Cyclic for Convolver<L> {
    fn fix(&mut self, values: &[u64], len: usize) {
        for channel in &mut self.channels {
            channel.load(values, len, self.modulus >> 48 > 0);
            channel.ntt.transform(&mut channel.work, 0, None);
            std::mem::swap(&mut channel.work, &mut channel.fixed);
        }
    }

    fn convolve(&mut self, values: &[u64], len: usize, first: usize, out: &mut [u64]) {
        for i in 0..self.channels.len() {
            let (earlier, rest) = self.channels.split_at_mut(i);
            let channel = &mut rest[0];
            channel.load(values, len, self.modulus >> 48 > 0);
            channel.ntt.transform(&mut channel.work, 0, Some(&channel.fixed));
            channel.make_digits(earlier, if first == 0 { len } else { len + 1 - first });
        }
        match self.channels.len() {
            1 => self.join_digits::<1>(first, out),
            2 => self.join_digits::<2>(first, out),
            3 => self.join_digits::<3>(first, out),
            _ => self.join_digits::<4>(first, out),
        }
    }
}

impl<L: Lanes> Convolver<L> {
    fn join_digits<const COUNT: usize>(&self, first: usize, out: &mut [u64]) {
        let (modulus, ring) = (self.modulus, Montgomery::new(self.modulus | 1));
        let is_odd = modulus % 2 == 1;
        let mut places: [(&[u64], u64); COUNT] = [(&[], 0); COUNT];
        let (mut weight, mut bias) = (if is_odd { ring.radix } else { 1 }, 0);
        for (place, channel) in places.iter_mut().zip(&self.channels) {
            *place = (L::words(&channel.work), weight);
            weight = mul_mod(weight, channel.ring.modulus, modulus);
            // Each digit was raised by its prime.
            bias = sub_mod(bias, weight, modulus);
        }
        let mask = places[0].0.len() - 1;
        for (index, entry) in (first..).zip(out) {
            let mut sum = bias as u128;
            for &(digits, weight) in &places {
                sum += digits[index.wrapping_neg() & mask] as u128 * weight as u128;
            }
            *entry = if is_odd { ring.reduce(sum) } else { (sum % modulus as u128) as u64 };
        }
    }
}

impl<L: Lanes> Channel<L> {
    /// Fills `work` with `values`, each within the prime of zero, and then zeros. Only wide
    /// values, from 2^48 on, can need reducing.
    fn load(&mut self, values: &[u64], len: usize, is_wide: bool) {
        let (lanes, ring, work) = (self.ntt.lanes, &self.ring, &mut self.work);
        lanes.run(
            #[inline(always)]
            || {
                work.resize(len / L::WIDTH, lanes.gather(|_| 0));
                let (whole, rest) = values.split_at(values.len() / 4 * 4);
                let mut padded = [0; 4];
                padded[..rest.len()].copy_from_slice(rest);
                let (head, tail) = work.split_at_mut(whole.len() / L::WIDTH);
                tail.fill(lanes.gather(|_| 0));
                for (slots, words) in [(head, whole), (tail, &padded[..])] {
                    for (slot, words) in slots.iter_mut().zip(words.chunks_exact(L::WIDTH)) {
                        let reduced = |i: usize| ring.mul(words[i], ring.radix);
                        *slot = if is_wide { lanes.set(reduced) } else { lanes.set(|i| words[i]) };
                    }
                }
            },
        )
    }

    /// Turns the first `count` numbers of `work` into this prime's mixed-radix digits, as words.
    fn make_digits(&mut self, earlier: &[Channel<L>], count: usize) {
        let (lanes, ring, inverses) = (self.ntt.lanes, &self.ring, &self.inverses);
        let inverse_len = ring.modulus - (ring.modulus - 1) / (self.work.len() * L::WIDTH) as u64;
        let work = &mut self.work[..(count + L::WIDTH - 1) / L::WIDTH];
        lanes.run(
            #[inline(always)]
            || {
                // The pointwise product was scaled once.
                let mut scale = lanes.factor(ring, L::scaled(ring, inverse_len));
                for (channel, &inverse) in earlier.iter().zip(inverses) {
                    let raise = lanes.set(|_| channel.ring.modulus);
                    for (slot, &word) in work.iter_mut().zip(&channel.work) {
                        let lower = lanes.sub(lanes.to_numbers(word), raise);
                        *slot = lanes.sub(lanes.mul(*slot, scale), lower);
                    }
                    scale = lanes.factor(ring, inverse);
                }
                for slot in work {
                    *slot = lanes.to_words(lanes.mul(*slot, scale));
                }
            },
        )
    }
}
