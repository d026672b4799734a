// n! mod p by NTT and Lagrange extrapolation: the fastest method here, at every size.
// Limits: any u64 prime p, while min(n, p - n) <= 10^15.
// Cost: O(sqrt(n) log n) time, O(sqrt(n)) memory.
//   WORK_LIMIT: u64
//   factorial_mod_prime(n: u64, p: u64) -> u64
#[allow(unused_imports)]
pub(crate) use self::factmod_lagrange::*;

#[allow(unused)]
pub mod factmod_lagrange {
#[cfg(target_arch = "x86_64")]
use self::avx2::Avx2;

// [blocks]
const MAX_LEN: u64 = 1 << 23;

fn prefix_products(walker: &Walker, origin: u64, stops: &[u64]) -> Vec<u64> {
	let products = Vec::with_capacity(stops.len());
	let mut sweep = Sweep { walker, origin, stops, products, position: 0, product: 1 };
	let mirrored = !walker.wheel.primes.is_empty();
	if let Some(last_degree) = plan(walker, stops, mirrored) {
		sweep.cross_blocks(mirrored, last_degree);
	}
	sweep.reach_stops_before(u64::MAX);
	sweep.products
}

fn first_degree(mirrored: bool) -> u64 {
	if mirrored { 192 } else { 255 }
}

fn values_needed(mirrored: bool, degree: u64) -> u64 {
	1 + if mirrored { degree / 2 } else { degree }
}

fn max_len(degree: u64, total: u64) -> u64 {
	(degree + 2 + total / degree).min(4096).max(9 * degree / 4).next_power_of_two()
}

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
	products: Vec<u64>,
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

// [cyclic]
const PRIMES: [u64; 4] = [0x1fffc00000001, 0x1ffe700000001, 0x1ffe100000001, 0x1fffe00000001];

trait Cyclic {
	fn fix(&mut self, values: &[u64], len: usize);

	fn convolve(&mut self, values: &[u64], len: usize, first: usize, out: &mut [u64]);
}

fn cyclic(modulus: u64, max_len: usize, terms: usize) -> Box<dyn Cyclic> {
	let ring = Montgomery::new(modulus | 1);
	let fits_lanes = ring.modulus == modulus && modulus > 1 && modulus >> 49 == 0;
	let primes = if fits_lanes && root_of_unity(&ring, max_len).is_some() {
		std::slice::from_ref(&modulus)
	} else {
		&PRIMES[..primes_needed(modulus, terms)]
	};
	#[cfg(target_arch = "x86_64")]
	if let Some(lanes) = Avx2::detect(PRIMES[0]) {
		return Box::new(Convolver::new(lanes, modulus, primes, max_len));
	}
	Box::new(Convolver::new(Scalar(ring), modulus, primes, max_len))
}

fn primes_needed(modulus: u64, terms: usize) -> usize {
	// The 1% over the factor 4 dwarfs any rounding here.
	let mut excess = 4.04 * terms as f64 * modulus as f64 * modulus as f64;
	let mut count = 0;
	while excess > 1.0 {
		excess /= PRIMES[count] as f64;
		count += 1;
	}
	count
}

struct Channel<L: Lanes> {
	ring: Montgomery,
	ntt: Ntt<L>,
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

// [extrapolate]
struct Extrapolator {
	ring: Montgomery,
	max_len: usize,
	convolver: Box<dyn Cyclic>,
	inverses: Vec<u64>,
	first_inverse: u64,
	chunk: Vec<u64>,
}

impl Extrapolator {
	fn new(ring: Montgomery, max_samples: usize, max_len: usize) -> Self {
		// After a large free, glibc reuses its pages.
		drop(format!("{:p}", &*Vec::<u8>::with_capacity(1 << 24)));
		let convolver = cyclic(ring.modulus, max_len, max_samples);
		let (inverses, chunk) = (Vec::with_capacity(max_len), Vec::with_capacity(max_len));
		Extrapolator { ring, max_len, convolver, inverses, first_inverse: 1, chunk }
	}

	fn run(&mut self, samples: &mut [u64], start: u64, end: u64, sink: &mut dyn FnMut(&[u64])) {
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

// [lagrange]
pub const WORK_LIMIT: u64 = 1_000_000_000_000_000;

#[inline(always)]
pub fn factorial_mod_prime(n: u64, p: u64) -> u64 {
	if n >= p {
		return 0;
	}
	if n < 8 {
		return [1, 1, 2, 6, 24, 120, 720, 5040][n as usize] % p;
	}
	assert!(n.min(p - n) <= WORK_LIMIT, "n! mod p needs min(n, p - n) <= 10^15");
	let mirror = p - 1 - n;
	if n.min(mirror) >= SHORT {
		return long_factorial(n, p);
	}
	// By Wilson, n! mirror! = (-1)^(n+1). An inverse costs 400 factors.
	if n.saturating_sub(400) <= mirror {
		return short_factorial(n, p);
	}
	with_sign(invert(short_factorial(mirror, p), p), n + 1, p)
}

const SHORT: u64 = 5_000;

fn short_factorial(n: u64, modulus: u64) -> u64 {
	Walker { ring: Montgomery::new(modulus), wheel: &WHEELS[0] }.product(0, n)
}

fn long_factorial(n: u64, p: u64) -> u64 {
	let (ring, low) = (Montgomery::new(p), n.min(p - 1 - n));
	let [above, below] = if low <= p / 4 + p / 32 {
		factorial_ratio(ring, vec![(low, 0)])
	} else {
		// Up to sign, the factors coprime to 6 are 6j - p, for the j in (first, last]. The rest
		// are the multiples of 2 and of 3, less those of 6.
		let (first, last) = ((p - low - 1) / 6, (p + low) / 6);
		let terms = vec![(last, 0), (first, 1), (low / 2, 0), (low / 3, 0), (low / 6, 1)];
		let [above, below] = factorial_ratio(ring, terms);
		let sixes = last - first - low / 6;
		let powers = ring.times(ring.pow(2, sixes + low / 2), ring.pow(3, sixes + low / 3));
		[with_sign(ring.times(above, powers), p / 6 - first, p), below]
	};
	if low < n {
		return with_sign(ring.times(below, invert(above, p)), n + 1, p);
	}
	ring.times(above, invert(below, p))
}

fn factorial_ratio(ring: Montgomery, mut terms: Vec<(u64, usize)>) -> [u64; 2] {
	// A sparser wheel has fewer numbers to multiply, but more stops.
	let least = [8_000, 1_000_000, 500_000_000u64].iter().map(|least| least * terms.len() as u64);
	let depth = least.filter(|&least| terms[0].0 >= least).count();
	let mut sides = [1; 2];
	for (wheel, &prime) in WHEELS.iter().zip(WHEELS[depth].primes) {
		let mut exponents = [0; 2];
		let mut next = 0;
		while let Some(&(n, side)) = terms.get(next) {
			if n >= prime {
				exponents[side] += wheel.count(n / prime);
				terms.push((n / prime, side));
			}
			next += 1;
		}
		sides = [0, 1].map(|side| ring.times(sides[side], ring.pow(prime, exponents[side])));
	}
	let wheel = &WHEELS[depth];
	let mut keys: Vec<u64> =
		terms.iter().map(|&(n, side)| 2 * wheel.count(n) + side as u64).collect();
	keys.sort_unstable();
	let mut kept = Vec::new();
	for key in keys {
		// A stop on both sides cancels.
		if kept.last() == Some(&(key ^ 1)) {
			kept.pop();
		} else if key > 3 {
			kept.push(key);
		}
	}
	let stops: Vec<u64> = kept.iter().map(|key| key / 2).collect();
	let products = prefix_products(&Walker { ring, wheel }, 0, &stops);
	for (&key, product) in kept.iter().zip(products) {
		sides[key as usize % 2] = ring.times(sides[key as usize % 2], product);
	}
	sides
}

// [lanes]
trait Lanes: Copy {
	type Vector: Copy;
	const WIDTH: usize;
	const MONTGOMERY: bool;

	fn modulo(self, ring: &Montgomery) -> Self;
	fn run<T>(self, work: impl FnOnce() -> T) -> T {
		work()
	}
	fn gather(self, word: impl Fn(usize) -> u64) -> Self::Vector;
	fn words(vectors: &[Self::Vector]) -> &[u64];
	fn to_numbers(self, words: Self::Vector) -> Self::Vector {
		words
	}
	fn to_words(self, numbers: Self::Vector) -> Self::Vector;
	fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
	fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
	fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
	fn exact(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
	fn reduce(self, a: Self::Vector) -> Self::Vector;
	fn transpose(self, rows: [Self::Vector; 4]) -> [Self::Vector; 4] {
		rows
	}

	#[inline(always)]
	fn set(self, number: impl Fn(usize) -> u64) -> Self::Vector {
		self.to_numbers(self.gather(number))
	}

	fn scaled(ring: &Montgomery, value: u64) -> u64 {
		if Self::MONTGOMERY { ring.encode(value) } else { value }
	}

	#[inline(always)]
	fn factor(self, ring: &Montgomery, value: u64) -> Self::Vector {
		self.reduce(self.set(|_| Self::scaled(ring, value)))
	}
}

#[derive(Clone, Copy)]
struct Scalar(Montgomery);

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

// [modular]
fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
	(a as u128 * b as u128 % modulus as u128) as u64
}

fn sub_mod(a: u64, b: u64, modulus: u64) -> u64 {
	let (difference, borrowed) = a.overflowing_sub(b);
	difference.wrapping_add(if borrowed { modulus } else { 0 })
}

fn invert(a: u64, modulus: u64) -> u64 {
	let (mut larger, mut smaller) = ((modulus, 0), (a, 1));
	while smaller.0 > 1 {
		let next = (larger.0 % smaller.0, larger.1 - (larger.0 / smaller.0) as i128 * smaller.1);
		larger = std::mem::replace(&mut smaller, next);
	}
	(smaller.1 + if smaller.1 < 0 { modulus as i128 } else { 0 }) as u64
}

fn with_sign(value: u64, exponent: u64, modulus: u64) -> u64 {
	if exponent % 2 == 1 && value > 0 { modulus - value } else { value }
}

// [montgomery]
#[derive(Clone, Copy)]
struct Montgomery {
	modulus: u64,
	inverse: u64,
	radix: u64,
	radix_squared: u64,
}

impl Montgomery {
	fn new(modulus: u64) -> Self {
		// Each round doubles the 5 correct bits.
		let mut inverse = modulus.wrapping_mul(3) ^ 2;
		for _ in 0..4 {
			inverse = inverse.wrapping_mul(2u64.wrapping_sub(modulus.wrapping_mul(inverse)));
		}
		let radix = modulus.wrapping_neg() % modulus;
		Montgomery { modulus, inverse, radix, radix_squared: mul_mod(radix, radix, modulus) }
	}

	fn reduce(&self, wide: u128) -> u64 {
		let multiple = (wide as u64).wrapping_mul(self.inverse) as u128 * self.modulus as u128;
		sub_mod((wide >> 64) as u64, (multiple >> 64) as u64, self.modulus)
	}

	fn mul(&self, a: u64, b: u64) -> u64 {
		self.reduce(a as u128 * b as u128)
	}

	fn encode(&self, a: u64) -> u64 {
		self.mul(a, self.radix_squared)
	}

	fn times(&self, a: u64, b: u64) -> u64 {
		self.mul(a, self.encode(b))
	}

	fn pow(&self, base: u64, mut exponent: u64) -> u64 {
		let (mut power, mut square) = (1, self.encode(base));
		while exponent > 0 {
			power = self.mul(power, if exponent % 2 == 1 { square } else { self.radix });
			square = self.mul(square, square);
			exponent /= 2;
		}
		power
	}
}

// [ntt]
const LEAF: usize = 256;

struct Ntt<L: Lanes> {
	lanes: L,
	roots: Vec<L::Vector>,
}

fn root_of_unity(ring: &Montgomery, len: usize) -> Option<u64> {
	let (minus_one, len) = (ring.modulus - 1, len as u64);
	let candidates = (3..if minus_one % len == 0 { 30 } else { 0 }).step_by(2);
	candidates
		.map(|base| ring.pow(base, minus_one / len))
		.find(|&root| ring.pow(root, len / 2) == minus_one)
}

impl<L: Lanes> Ntt<L> {
	fn new(lanes: L, ring: &Montgomery, root: u64, max_len: usize) -> Self {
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

	fn transform(&self, data: &mut [L::Vector], index: usize, other: Option<&[L::Vector]>) {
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

	fn lane_roots(&self, first: usize) -> impl Iterator<Item = (&[u64], &[u64])> {
		let roots = L::words(&self.roots);
		roots[first..].chunks_exact(4).zip(roots[2 * first..].chunks_exact(8))
	}
}

#[inline(always)]
fn spread<L: Lanes>(lanes: L, (outer, inner): (&[u64], &[u64])) -> [L::Vector; 3] {
	let (even, odd) = (lanes.gather(|i| inner[2 * i]), lanes.gather(|i| inner[2 * i + 1]));
	[lanes.gather(|i| outer[i]), even, odd]
}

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

// [walk]
struct Wheel {
	primes: &'static [u64],
	span: u64,
	offsets: [u64; 8],
}

const WHEELS: [Wheel; 4] = [
	Wheel { primes: &[], span: 8, offsets: [1, 2, 3, 4, 5, 6, 7, 8] },
	Wheel { primes: &[2], span: 16, offsets: [1, 3, 5, 7, 9, 11, 13, 15] },
	Wheel { primes: &[2, 3], span: 24, offsets: [1, 5, 7, 11, 13, 17, 19, 23] },
	Wheel { primes: &[2, 3, 5], span: 30, offsets: [1, 7, 11, 13, 17, 19, 23, 29] },
];

impl Wheel {
	fn count(&self, bound: u64) -> u64 {
		let in_last_turn = self.offsets.iter().filter(|&&offset| offset <= bound % self.span);
		bound / self.span * 8 + in_last_turn.count() as u64
	}

	fn number(&self, index: u64) -> u64 {
		index / 8 * self.span + self.offsets[index as usize % 8]
	}
}

struct Walker {
	ring: Montgomery,
	wheel: &'static Wheel,
}

impl Walker {
	fn product(&self, start: u64, end: u64) -> u64 {
		let ring = &self.ring;
		if end - start < 24 || ring.modulus >> 63 == 1 {
			return (start..end).fold(1, |product, i| ring.times(product, self.wheel.number(i)));
		}
		let reach = (end - start) / 16 * self.wheel.span;
		if reach.saturating_mul(reach) > ring.modulus.max(1 << 25) {
			let middle = start + (end - start) / 2;
			return ring.times(self.product(start, middle), self.product(middle, end));
		}
		#[cfg(target_arch = "x86_64")]
		if let Some(lanes) = Avx2::detect(ring.modulus) {
			return lanes.run(
				#[inline(always)]
				|| self.mirrored_product(lanes, start, end),
			);
		}
		self.mirrored_product(Scalar(*ring), start, end)
	}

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

#[cfg(target_arch = "x86_64")]
mod avx2 {
use super::*;
use std::arch::x86_64::*;

const TWO_TO_52: f64 = (1u64 << 52) as f64;

// The intrinsics are sound to call, as only `detect` makes the first `Avx2`.
#[derive(Clone, Copy)]
pub struct Avx2 {
	modulus: f64,
	reciprocal: f64,
}

impl Avx2 {
	pub fn detect(modulus: u64) -> Option<Self> {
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
}
}
