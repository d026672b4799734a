//! Four lanes of doubles, with AVX2 and FMA.

use super::lanes::Lanes;
use super::montgomery::Montgomery;
use std::arch::x86_64::*;

const TWO_TO_52: f64 = (1u64 << 52) as f64;

// The intrinsics are sound to call, as only `detect` makes the first `Avx2`.
#[derive(Clone, Copy)]
pub struct Avx2 {
    modulus: f64,
    reciprocal: f64,
}

impl Avx2 {
    /// Returns the back end if this CPU has it and `modulus` is below 2^49.
    pub fn detect(modulus: u64) -> Option<Self> {
        #[cfg(test)]
        if crate::tests::portable_path_is_forced() {
            return None;
        }
        if modulus >> 49 == 0 && is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
        {
            return Some(Avx2 { modulus: modulus as f64, reciprocal: 1.0 / modulus as f64 });
        }
        None
    }
}

impl Lanes for Avx2 {
    type Vector = __m256d;
    const WIDTH: usize = 4;
    const MONTGOMERY: bool = false;

    fn modulo(self, ring: &Montgomery) -> Self {
        Avx2 { modulus: ring.modulus as f64, reciprocal: 1.0 / ring.modulus as f64 }
    }
    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma")]
        unsafe fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        unsafe { enabled(work) }
    }
    #[inline(always)]
    fn gather(self, word: impl Fn(usize) -> u64) -> __m256d {
        // Any 32 bytes are a valid vector.
        unsafe { std::mem::transmute([word(0), word(1), word(2), word(3)]) }
    }
    fn words(vectors: &[__m256d]) -> &[u64] {
        // A vector is four initialised words, more strictly aligned.
        unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), 4 * vectors.len()) }
    }
    #[inline(always)]
    fn to_numbers(self, words: __m256d) -> __m256d {
        // The low bits of the double 2^52 + x are x.
        let base = self.gather(|_| TWO_TO_52.to_bits());
        self.sub(unsafe { _mm256_or_pd(words, base) }, base)
    }
    #[inline(always)]
    fn to_words(self, numbers: __m256d) -> __m256d {
        let raised = self.add(numbers, self.gather(|_| (TWO_TO_52 + self.modulus).to_bits()));
        unsafe { _mm256_xor_pd(raised, _mm256_set1_pd(TWO_TO_52)) }
    }
    #[inline(always)]
    fn add(self, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_add_pd(a, b) }
    }
    #[inline(always)]
    fn sub(self, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_sub_pd(a, b) }
    }
    #[inline(always)]
    fn mul(self, a: __m256d, b: __m256d) -> __m256d {
        // The FMA gives exactly what rounding took from the product.
        let rounded = self.exact(a, b);
        self.add(self.reduce(rounded), unsafe { _mm256_fmsub_pd(a, b, rounded) })
    }
    #[inline(always)]
    fn exact(self, a: __m256d, b: __m256d) -> __m256d {
        unsafe { _mm256_mul_pd(a, b) }
    }
    #[inline(always)]
    fn reduce(self, a: __m256d) -> __m256d {
        // Adding 1.5 * 2^52 rounds the quotient to an integer. The remainder is then an integer
        // below 2^53, and so exact.
        unsafe {
            let rounder = _mm256_set1_pd(1.5 * TWO_TO_52);
            let raised = _mm256_fmadd_pd(a, _mm256_set1_pd(self.reciprocal), rounder);
            _mm256_fnmadd_pd(self.sub(raised, rounder), _mm256_set1_pd(self.modulus), a)
        }
    }
    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [__m256d; 4]) -> [__m256d; 4] {
        unsafe {
            let (even_ab, odd_ab) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            let (even_cd, odd_cd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
            [
                _mm256_permute2f128_pd(even_ab, even_cd, 0x20),
                _mm256_permute2f128_pd(odd_ab, odd_cd, 0x20),
                _mm256_permute2f128_pd(even_ab, even_cd, 0x31),
                _mm256_permute2f128_pd(odd_ab, odd_cd, 0x31),
            ]
        }
    }
}
