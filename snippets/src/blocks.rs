//! Prefix products of a wheel in about the square root of its length.
//!
//! The product g(x) of block x, the `degree` numbers from index `degree * x` on, is a polynomial
//! of that degree in x. It is only ever held as samples. Extrapolation gives more of them, and
//! g(2x) g(2x+1) is the g of twice the degree. On a wheel with primes g(-1-x) = g(x), so half the
//! samples come free.

use super::extrapolate::Extrapolator;
use super::walk::Walker;

/// Longer transforms would be faster for n near 10^15, but would not fit in 1 GB.
const MAX_LEN: u64 = 1 << 23;

/// For each of the ascending `stops`, the product of that many numbers from index `origin` on.
///
/// The modulus may have no prime factor below the last stop over 32, and `origin` must be 0 on a
/// wheel with primes.
pub fn prefix_products(walker: &Walker, origin: u64, stops: &[u64]) -> Vec<u64> {
    let products = Vec::with_capacity(stops.len());
    let mut sweep = Sweep { walker, origin, stops, products, position: 0, product: 1 };
    let mirrored = !walker.wheel.primes.is_empty();
    if let Some(last_degree) = plan(walker, stops, mirrored) {
        sweep.cross_blocks(mirrored, last_degree);
    }
    sweep.reach_stops_before(u64::MAX);
    sweep.products
}

/// These degrees make each doubling just fill a power of two. A walk of 192 leaves none unpaired.
fn first_degree(mirrored: bool) -> u64 {
    if mirrored { 192 } else { 255 }
}

/// How many values g(0), g(1), ... fix g.
fn values_needed(mirrored: bool, degree: u64) -> u64 {
    1 + if mirrored { degree / 2 } else { degree }
}

/// The transform length at this last degree. Small degrees take longer chunks, which waste less.
fn max_len(degree: u64, total: u64) -> u64 {
    (degree + 2 + total / degree).min(4096).max(9 * degree / 4).next_power_of_two()
}

/// The cheapest last degree, or `None` if walking all the way is cheaper. A unit of cost is one
/// point of one transform; the linear passes cost 3 for each value, and a walk covers `speed`
/// numbers.
fn plan(walker: &Walker, stops: &[u64], mirrored: bool) -> Option<u64> {
    let total = stops.last().copied().filter(|&total| total >= 1 << 17)?;
    let speed = if walker.ring.modulus >> 63 == 1 { 4 } else { 26 };
    let mut best = (total / speed, None);
    let (mut degree, mut spent) = (first_degree(mirrored), 4_000);
    while max_len(degree, total) <= MAX_LEN && degree * values_needed(mirrored, degree) < total {
        let (len, known) = (max_len(degree, total), values_needed(mirrored, degree));
        let new_values = total / degree - known;
        let chunks = new_values / (len - degree - 1) + 1;
        let later = stops.len() - stops.partition_point(|&stop| stop < known * degree);
        let walks = (later as u64).saturating_mul(degree / 2).min(total) / speed;
        // Page faults cost up to three more transforms.
        let transforms = 3 + (len >> 15).min(3) + 2 * chunks;
        best = best.min((spent + len * transforms + 3 * new_values + walks, Some(degree)));
        spent += 3 * (9 * degree / 4).next_power_of_two() + 9 * known;
        degree *= 2;
    }
    best.1
}

struct Sweep<'a> {
    walker: &'a Walker,
    origin: u64,
    stops: &'a [u64],
    /// One for each stop reached.
    products: Vec<u64>,
    /// How many numbers are in `product`: always a whole number of blocks.
    position: u64,
    product: u64,
}

impl Sweep<'_> {
    fn cross_blocks(&mut self, mirrored: bool, last_degree: u64) {
        let (walker, origin, ring) = (self.walker, self.origin, self.walker.ring);
        let total = self.stops[self.stops.len() - 1];
        let len = max_len(last_degree, total) as usize;
        let mut extrapolator = Extrapolator::new(ring, last_degree as usize + 2, len);

        let mut degree = first_degree(mirrored);
        // Samples are held times R, which extrapolation keeps.
        let block = |x| ring.encode(walker.product(origin + x * degree, origin + (x + 1) * degree));
        let mut values: Vec<u64> = (0..values_needed(mirrored, degree)).map(block).collect();
        let mut samples = Vec::new();
        self.cross(&values, degree);
        loop {
            samples.clear();
            samples.extend(values.iter().rev().filter(|_| mirrored).chain(&values));
            let is_last = degree == last_degree;
            let reach =
                if is_last { total / degree } else { 2 * values_needed(mirrored, 2 * degree) };
            let start = samples.len() as u64;
            let end = start + reach.saturating_sub(values.len() as u64);
            extrapolator.run(&mut samples, start, end, &mut |chunk| {
                self.cross(chunk, degree);
                if !is_last {
                    values.extend_from_slice(chunk);
                }
            });
            if is_last {
                return;
            }
            for x in 0..values.len() / 2 {
                values[x] = ring.mul(values[2 * x], values[2 * x + 1]);
            }
            values.truncate(values.len() / 2);
            degree *= 2;
        }
    }

    /// Moves over the blocks that follow `position`, whose products times R are `blocks`.
    fn cross(&mut self, mut blocks: &[u64], degree: u64) {
        let ring = self.walker.ring;
        while let Some(&stop) = self.stops.get(self.products.len()) {
            let count = ((stop - self.position) / degree).min(blocks.len() as u64);
            let (crossed, later) = blocks.split_at(count as usize);
            for four in crossed.chunks(4) {
                let product = four[1..].iter().fold(four[0], |a, &b| ring.mul(a, b));
                self.product = ring.mul(self.product, product);
            }
            self.position += count * degree;
            blocks = later;
            if blocks.is_empty() {
                return;
            }
            self.reach_stops_before(self.position + degree);
        }
    }

    fn reach_stops_before(&mut self, limit: u64) {
        let (mut position, mut product) = (self.position, self.product);
        for &stop in self.stops[self.products.len()..].iter().take_while(|&&stop| stop < limit) {
            let walked = self.walker.product(self.origin + position, self.origin + stop);
            product = self.walker.ring.times(product, walked);
            position = stop;
            self.products.push(product);
        }
    }
}
