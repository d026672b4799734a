//! The number-theoretic transform modulo one `q < 2^49`, in radix 4.
//!
//! Block `b` of a level holds a polynomial modulo `x^size - roots[b]^2`, and splits into blocks
//! `2b` and `2b + 1`. So the output is in bit-reversed order, and the first half of a transform is
//! the transform of half the length. The way back is the transpose of the way there: it needs no
//! inverse roots, and gives `len` times the input, with index `i` at `-i mod len`.
//!
//! Exactness: roots are reduced, so `Lanes::mul` takes any `|a| < 8q` and leaves at most
//! `q/2 + |a|/16`. Going forward, a number gains that much per halving, and every third pass
//! reduces it. Going back, each pass reduces its one sum of four. Nothing passes `7q`; a test runs
//! this code on worst-case magnitudes to show it.

use super::lanes::Lanes;
use super::montgomery::Montgomery;

/// Blocks of this many vectors stay in the first-level cache.
const LEAF: usize = 256;

pub struct Ntt<L: Lanes> {
    pub lanes: L,
    roots: Vec<L::Vector>,
}

/// Returns a `root` with `root^(len/2) = -1`, which is all that a transform of `len` needs.
pub fn root_of_unity(ring: &Montgomery, len: usize) -> Option<u64> {
    let (minus_one, len) = (ring.modulus - 1, len as u64);
    let candidates = (3..if minus_one % len == 0 { 30 } else { 0 }).step_by(2);
    candidates
        .map(|base| ring.pow(base, minus_one / len))
        .find(|&root| ring.pow(root, len / 2) == minus_one)
}

impl<L: Lanes> Ntt<L> {
    /// Prepares for powers of two from 16 to `max_len`, the order of `root`.
    pub fn new(lanes: L, ring: &Montgomery, root: u64, max_len: usize) -> Self {
        // roots[i + 2^j] = roots[i] * (a root of order 2^(j+2)).
        let step = |span: usize| ring.pow(root, (max_len / 4 / span) as u64);
        let first = [1, step(1), step(2), ring.times(step(1), step(2))];
        lanes.run(
            #[inline(always)]
            || {
                let start = lanes.reduce(lanes.set(|lane| L::scaled(ring, first[lane])));
                let mut roots = vec![start; max_len / 2 / L::WIDTH];
                let mut known = 1;
                while known < roots.len() {
                    let factor = lanes.factor(ring, step(known * L::WIDTH));
                    let (old, new) = roots.split_at_mut(known);
                    for (new, old) in new.iter_mut().zip(old) {
                        *new = lanes.reduce(lanes.mul(*old, factor));
                    }
                    known *= 2;
                }
                Ntt { lanes, roots }
            },
        )
    }

    /// Transforms `data`, whose numbers enter within `q` of zero. With no `other`, leaves the
    /// reduced spectrum. Otherwise multiplies by that spectrum and transforms back.
    ///
    /// The whole is block 0. It goes depth first, to finish each block while it is in the cache.
    pub fn transform(&self, data: &mut [L::Vector], index: usize, other: Option<&[L::Vector]>) {
        self.lanes.run(
            #[inline(always)]
            || {
                let size = data.len();
                let is_power_of_four = size.trailing_zeros() % 2 == 0;
                if is_power_of_four && size <= LEAF {
                    return self.leaf(data, index, other);
                }
                let parts = if is_power_of_four { 4 } else { 2 };
                self.split_or_join::<true>(data, index, parts);
                for (i, part) in data.chunks_exact_mut(size / parts).enumerate() {
                    let other = other.map(|other| &other[i * size / parts..]);
                    self.transform(part, parts * index + i, other);
                }
                if other.is_some() {
                    self.split_or_join::<false>(data, index, parts);
                }
            },
        )
    }

    #[inline(always)]
    fn split_or_join<const SPLIT: bool>(&self, data: &mut [L::Vector], index: usize, parts: usize) {
        if parts == 4 {
            return self.pass::<SPLIT>(data, data.len(), index);
        }
        // Only the whole input is ever halved, and its root is 1.
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (a, b) in low.iter_mut().zip(high) {
            let difference = self.lanes.sub(*a, *b);
            *a = self.lanes.add(*a, *b);
            *b = difference;
        }
    }

    #[inline(always)]
    fn leaf(&self, data: &mut [L::Vector], index: usize, other: Option<&[L::Vector]>) {
        let (lanes, len) = (self.lanes, data.len());
        let mut size = len;
        while size > 4 {
            self.pass::<true>(data, size, index * len / size);
            size /= 4;
        }
        self.pass::<true>(data, 4, index * len / 4);
        self.finish(data, index * len, other);
        if other.is_some() {
            if L::WIDTH > 1 {
                for (four, roots) in data.chunks_exact_mut(4).zip(self.lane_roots(index * len)) {
                    let rows = [four[0], four[1], four[2], four[3]];
                    let rows = butterfly::<L, false>(lanes, rows, spread(lanes, roots), true);
                    four.copy_from_slice(&lanes.transpose(rows));
                }
            }
            self.pass::<false>(data, 4, index * len / 4);
            while size < len {
                size *= 4;
                self.pass::<false>(data, size, index * len / size);
            }
        }
    }

    /// Splits or joins each block of `size` vectors, the first of which is block `first`.
    #[inline(always)]
    fn pass<const SPLIT: bool>(&self, data: &mut [L::Vector], size: usize, first: usize) {
        let (lanes, roots) = (self.lanes, L::words(&self.roots));
        let level = size.trailing_zeros() / 2;
        let is_tight = !L::MONTGOMERY;
        let reduce = if SPLIT { is_tight && level % 3 == 2 } else { is_tight || level % 4 == 0 };
        let roots = roots[first..].iter().zip(roots[2 * first..].chunks_exact(2));
        for (block, (&outer, inner)) in data.chunks_exact_mut(size).zip(roots) {
            let roots =
                [lanes.gather(|_| outer), lanes.gather(|_| inner[0]), lanes.gather(|_| inner[1])];
            let (low, high) = block.split_at_mut(size / 2);
            let ((a, b), (c, d)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
            for ((a, b), (c, d)) in a.iter_mut().zip(b).zip(c.iter_mut().zip(d)) {
                let out = butterfly::<L, SPLIT>(lanes, [*a, *b, *c, *d], roots, reduce);
                *a = out[0];
                *b = out[1];
                *c = out[2];
                *d = out[3];
            }
        }
    }

    /// Splits blocks of one vector, transposed in fours, and then multiplies or reduces.
    #[inline(always)]
    fn finish(&self, data: &mut [L::Vector], first: usize, other: Option<&[L::Vector]>) {
        let (lanes, mut roots) = (self.lanes, self.lane_roots(first * (L::WIDTH / 4)));
        for (i, four) in data.chunks_exact_mut(4).enumerate() {
            let mut rows = [four[0], four[1], four[2], four[3]];
            if L::WIDTH > 1 {
                let roots = spread(lanes, roots.next().unwrap());
                rows = butterfly::<L, true>(lanes, lanes.transpose(rows), roots, false);
            }
            let other = other.map(|other| &other[4 * i..4 * i + 4]);
            for j in 0..4 {
                four[j] = match other {
                    Some(other) => lanes.mul(rows[j], other[j]),
                    None => lanes.reduce(rows[j]),
                };
            }
        }
    }

    /// The roots of blocks `first..`, four blocks at a time.
    fn lane_roots(&self, first: usize) -> impl Iterator<Item = (&[u64], &[u64])> {
        let roots = L::words(&self.roots);
        roots[first..].chunks_exact(4).zip(roots[2 * first..].chunks_exact(8))
    }
}

/// Gives each lane the three roots of its own block.
#[inline(always)]
fn spread<L: Lanes>(lanes: L, (outer, inner): (&[u64], &[u64])) -> [L::Vector; 3] {
    let (even, odd) = (lanes.gather(|i| inner[2 * i]), lanes.gather(|i| inner[2 * i + 1]));
    [lanes.gather(|i| outer[i]), even, odd]
}

/// Two levels of butterflies, or their transpose. `reduce` resets the one path with no product.
#[inline(always)]
fn butterfly<L: Lanes, const SPLIT: bool>(
    lanes: L,
    [a, b, c, d]: [L::Vector; 4],
    [outer, even, odd]: [L::Vector; 3],
    reduce: bool,
) -> [L::Vector; 4] {
    if SPLIT {
        let a = if reduce { lanes.reduce(a) } else { a };
        let (c, d) = (lanes.mul(c, outer), lanes.mul(d, outer));
        let (a, c) = (lanes.add(a, c), lanes.sub(a, c));
        let (b, d) = (lanes.mul(lanes.add(b, d), even), lanes.mul(lanes.sub(b, d), odd));
        [lanes.add(a, b), lanes.sub(a, b), lanes.add(c, d), lanes.sub(c, d)]
    } else {
        let (a, b) = (lanes.add(a, b), lanes.mul(lanes.sub(a, b), even));
        let (c, d) = (lanes.add(c, d), lanes.mul(lanes.sub(c, d), odd));
        let sum = if reduce { lanes.reduce(lanes.add(a, c)) } else { lanes.add(a, c) };
        [sum, lanes.add(b, d), lanes.mul(lanes.sub(a, c), outer), lanes.mul(lanes.sub(b, d), outer)]
    }
}
