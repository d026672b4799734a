//! Fast reading and writing of unsigned integers.
//!
//! Limits: u64 in decimal, between any white space. The writer buffers: no interactive problems.
//! Cost: a few nanoseconds a number.

use std::io::{BufRead, BufReader, BufWriter, Read, Stdin, Stdout, Write};

/// Reads numbers from standard input.
///
/// # Examples
/// ```no_run
/// let mut input = factmod::Reader::new();
/// let count = input.number();
/// let values = input.numbers(count as usize);
/// ```
pub struct Reader(BufReader<Stdin>);

#[allow(clippy::new_without_default)]
impl Reader {
    /// Starts reading. It reads ahead, so make only one.
    pub fn new() -> Self {
        Reader(BufReader::with_capacity(1 << 16, std::io::stdin()))
    }

    /// Returns the next number.
    ///
    /// # Panics
    /// At the end of the input, or if something other than a u64 comes next.
    #[inline(always)]
    pub fn number(&mut self) -> u64 {
        while let Some(bytes) = self.0.buffer().get(..20) {
            let (mut number, mut len) = (0, 0);
            while len < 19 && bytes[len].is_ascii_digit() {
                number = number * 10 + (bytes[len] - b'0') as u64;
                len += 1;
            }
            if bytes[len] > b' ' {
                break;
            }
            self.0.consume(len + 1);
            if len > 0 {
                return number;
            }
        }
        self.any_number()
    }

    /// For 20 digits, a byte-order mark or the end of the buffer.
    #[cold]
    fn any_number(&mut self) -> u64 {
        let bytes = (&mut self.0).bytes().map(|byte| byte.expect("cannot read") as char);
        let word = bytes
            .skip_while(|&c| c <= ' ' || "\u{ef}\u{bb}\u{bf}".contains(c))
            .take_while(|&c| c > ' ');
        word.collect::<String>().parse().expect("expected a u64 in the input")
    }

    /// Returns the next `count` numbers.
    pub fn numbers(&mut self, count: usize) -> Vec<u64> {
        (0..count).map(|_| self.number()).collect()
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
pub struct Writer(BufWriter<Stdout>);

#[allow(clippy::new_without_default)]
impl Writer {
    /// Starts writing.
    pub fn new() -> Self {
        Writer(BufWriter::with_capacity(1 << 16, std::io::stdout()))
    }

    /// Writes `number` on a line of its own.
    #[inline]
    pub fn line(&mut self, number: u64) {
        self.write(number, b'\n');
    }

    /// Writes `numbers` on one line, with spaces between.
    pub fn row(&mut self, numbers: &[u64]) {
        match numbers.split_last() {
            Some((&last, others)) => {
                others.iter().for_each(|&number| self.write(number, b' '));
                self.line(last);
            }
            None => self.0.write_all(b"\n").expect("cannot write"),
        }
    }

    #[inline]
    fn write(&mut self, mut number: u64, ending: u8) {
        if number < 10 {
            return self.0.write_all(&[b'0' + number as u8, ending]).expect("cannot write");
        }
        let (mut text, mut start) = ([ending; 21], 20);
        while number > 0 {
            start -= 1;
            text[start] = b'0' + (number % 10) as u8;
            number /= 10;
        }
        self.0.write_all(&text[start..]).expect("cannot write");
    }
}
