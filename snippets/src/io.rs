//! Fast reading and writing of unsigned integers.
//!
//! Limits: u64 in decimal, between any white space. Not for interactive problems.
//! Cost: a few nanoseconds a number.

use std::io::{Read, Write};

const BUFFER: usize = 1 << 16;

/// Reads numbers from standard input.
///
/// # Examples
/// ```no_run
/// let mut input = factmod::Reader::new();
/// let count = input.number();
/// let values = input.numbers(count as usize);
/// ```
pub struct Reader {
    buffer: Vec<u8>,
    position: usize,
    end: usize,
}

#[allow(clippy::new_without_default)]
impl Reader {
    /// Starts reading. It reads ahead, so make only one.
    pub fn new() -> Self {
        Reader { buffer: vec![0; BUFFER], position: 0, end: 0 }
    }

    /// Returns the next number.
    ///
    /// # Panics
    /// At the end of the input, or if something other than a u64 comes next.
    #[inline]
    pub fn number(&mut self) -> u64 {
        let mut byte = self.byte();
        while !byte.is_ascii_digit() {
            // The last three are a byte-order mark.
            let is_blank = matches!(byte, b'\t'..=b'\r' | b' ' | 0xef | 0xbb | 0xbf);
            assert!(is_blank, "expected another unsigned number");
            byte = self.byte();
        }
        let mut number: u64 = 0;
        while byte.is_ascii_digit() {
            let digit = (byte - b'0') as u64;
            assert!(number <= (u64::MAX - digit) / 10, "an input is over 2^64 - 1");
            number = number * 10 + digit;
            byte = self.byte();
        }
        assert!(byte <= b' ', "expected white space after a number");
        number
    }

    /// Returns the next `count` numbers.
    pub fn numbers(&mut self, count: usize) -> Vec<u64> {
        (0..count).map(|_| self.number()).collect()
    }

    /// The next byte, or 0 at the end.
    #[inline(always)]
    fn byte(&mut self) -> u8 {
        if self.position >= self.end {
            self.refill();
        }
        self.position += 1;
        self.buffer[self.position - 1]
    }

    #[cold]
    fn refill(&mut self) {
        self.buffer[0] = 0;
        self.end = std::io::stdin().read(&mut self.buffer).expect("cannot read the input");
        self.position = 0;
    }
}

/// Writes numbers to standard output. The last of them go out when it is dropped.
///
/// # Examples
/// ```
/// let mut output = factmod::Writer::new();
/// output.line(42);
/// output.row(&[1, 2, 3]);
/// ```
pub struct Writer {
    buffer: Vec<u8>,
}

#[allow(clippy::new_without_default)]
impl Writer {
    /// Starts writing.
    pub fn new() -> Self {
        Writer { buffer: Vec::with_capacity(BUFFER) }
    }

    /// Writes `number` on a line of its own.
    #[inline]
    pub fn line(&mut self, number: u64) {
        self.write(number, b'\n');
    }

    /// Writes `numbers` on one line, with spaces between.
    pub fn row(&mut self, numbers: &[u64]) {
        for &number in numbers {
            self.write(number, b' ');
        }
        if !numbers.is_empty() {
            self.buffer.pop();
        }
        self.buffer.push(b'\n');
    }

    #[inline]
    fn write(&mut self, mut number: u64, ending: u8) {
        if self.buffer.len() > BUFFER - 48 {
            self.flush();
        }
        let start = self.buffer.len();
        self.buffer.push(ending);
        while number >= 10 {
            self.buffer.push(b'0' + (number % 10) as u8);
            number /= 10;
        }
        self.buffer.push(b'0' + number as u8);
        self.buffer[start..].reverse();
    }

    fn flush(&mut self) {
        std::io::stdout().write_all(&self.buffer).expect("cannot write the output");
        self.buffer.clear();
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        self.flush();
    }
}
