//! The arithmetic that the kernels are written over, and its portable form.

use super::montgomery::Montgomery;

/// Signed, loosely reduced arithmetic modulo an odd `q`, on `WIDTH` integers at a time.
///
/// Holding a value proves that the CPU can run it. A vector holds either *words*, which are plain
/// `u64`s, or *numbers*, in the back end's own format. The bounds here are those of the tighter
/// back end, for `q < 2^49`; `Scalar` states its own.
pub trait Lanes: Copy {
    type Vector: Copy;
    const WIDTH: usize;
    /// Whether `mul` also divides by 2^64. Such a back end has 11 more bits of room.
    const MONTGOMERY: bool;

    /// The same back end, for another modulus.
    fn modulo(self, ring: &Montgomery) -> Self;
    /// Runs `work`, which must be `#[inline(always)]`, with the back end's instructions enabled.
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
    /// Puts `word(i)` into lane `i`.
    fn gather(self, word: impl Fn(usize) -> u64) -> Self::Vector;
    /// The memory of `vectors`.
    fn words(vectors: &[Self::Vector]) -> &[u64];
    /// Turns words below 2^52 into numbers.
    fn to_numbers(self, words: Self::Vector) -> Self::Vector {
        words
    }
    /// Turns numbers within `q` of zero into words, `q` greater.
    fn to_words(self, numbers: Self::Vector) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Needs `|ab| < 2^51 q`, and leaves at most `q/2 + |ab| / 2^52`.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The plain product, which must be below 2^51.
    fn exact(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Needs `|a| < 2^52`, and leaves the same residue at about `q/2` or less.
    fn reduce(self, a: Self::Vector) -> Self::Vector;
    /// Transposes four vectors of four lanes.
    fn transpose(self, rows: [Self::Vector; 4]) -> [Self::Vector; 4] {
        rows
    }

    /// Puts `number(i)`, below 2^52, into lane `i`.
    #[inline(always)]
    fn set(self, number: impl Fn(usize) -> u64) -> Self::Vector {
        self.to_numbers(self.gather(number))
    }

    /// The number by which `mul` multiplies by exactly `value`.
    fn scaled(ring: &Montgomery, value: u64) -> u64 {
        if Self::MONTGOMERY { ring.encode(value) } else { value }
    }

    /// The same in every lane, reduced.
    #[inline(always)]
    fn factor(self, ring: &Montgomery, value: u64) -> Self::Vector {
        self.reduce(self.set(|_| Self::scaled(ring, value)))
    }
}

/// One `i64` at a time, for any odd `q < 2^63`. Numbers are any `i64`, and `mul` leaves at most
/// `q/2 + |ab| / 2^64`.
#[derive(Clone, Copy)]
pub struct Scalar(pub Montgomery);

impl Lanes for Scalar {
    type Vector = u64;
    const WIDTH: usize = 1;
    const MONTGOMERY: bool = true;

    fn modulo(self, ring: &Montgomery) -> Self {
        Scalar(*ring)
    }
    fn gather(self, word: impl Fn(usize) -> u64) -> u64 {
        word(0)
    }
    fn words(vectors: &[u64]) -> &[u64] {
        vectors
    }
    fn to_words(self, numbers: u64) -> u64 {
        numbers.wrapping_add(self.0.modulus)
    }
    fn add(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }
    fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
    }
    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        let high = |x: u64, y: u64| ((x as i64 as i128 * y as i64 as i128) >> 64) as u64;
        let quotient = a.wrapping_mul(b.wrapping_mul(self.0.inverse));
        high(a, b).wrapping_sub(high(quotient, self.0.modulus))
    }
    fn exact(self, a: u64, b: u64) -> u64 {
        a.wrapping_mul(b)
    }
    fn reduce(self, a: u64) -> u64 {
        self.mul(a, self.0.radix)
    }
}
