//! Numbers as people type them, such as `1e9+7` or `2^61-1`, in exact integer arithmetic.

type Parsed<T> = Result<T, String>;

const MAX_LENGTH: usize = 400;
const TOO_LARGE: &str = "it is over 2^64 - 1";
const FRACTION: &str = "it is not a whole number";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/// From the loosest binding to the tightest, as in Rust. Powers bind tighter still.
const LEVELS: [&[&str]; 3] = [&["<<"], &["+", "-"], &["*", "/"]];

pub fn parse(text: &str) -> Parsed<u64> {
    if text.len() > MAX_LENGTH {
        return Err(format!("it is over {MAX_LENGTH} characters long"));
    }
    let text = normalise(text);
    let mut parser = Parser { rest: text.trim() };
    let value = parser.level(0)?;
    if !parser.rest.is_empty() {
        return Err(format!("`{}` is not part of a number", parser.rest));
    }
    u64::try_from(value).map_err(|_| if value < 0 { "it is negative" } else { TOO_LARGE }.into())
}

pub fn positive(text: &str) -> Parsed<u64> {
    Some(parse(text)?).filter(|&number| number > 0).ok_or("it must be 1 or more".into())
}

/// A number with an optional unit: B, kB, KiB, MB or MiB.
pub fn bytes(text: &str) -> Parsed<u64> {
    let text = text.trim().to_lowercase();
    let units = [
        ("kib", 1 << 10),
        ("mib", 1 << 20),
        ("kb", 1000),
        ("mb", 1_000_000),
        ("k", 1000),
        ("b", 1),
    ];
    let with_unit = units.iter().find_map(|&(unit, size)| Some((text.strip_suffix(unit)?, size)));
    let (number, size): (&str, u64) =
        with_unit.filter(|_| !text.starts_with("0x")).unwrap_or((&text, 1));
    parse(number)?.checked_mul(size).ok_or(TOO_LARGE.into())
}

/// To ASCII, from the ways that problem statements are typeset.
fn normalise(text: &str) -> String {
    let (mut plain, mut is_raised) = (String::new(), false);
    for c in text.replace("**", "^").chars() {
        let raised = SUPERSCRIPTS.chars().position(|digit| digit == c);
        match (raised, c) {
            (Some(digit), _) => plain += &format!("{}{digit}", if is_raised { "" } else { "^" }),
            (_, '×' | '·' | '⋅') => plain.push('*'),
            (_, '−' | '–') => plain.push('-'),
            (_, '’') => plain.push('\''),
            (_, '{') => plain.push('('),
            (_, '}') => plain.push(')'),
            _ if c.is_whitespace() => plain.push(' '),
            _ => plain.push(c.to_ascii_lowercase()),
        }
        is_raised = raised.is_some();
    }
    plain
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, symbol: &str) -> bool {
        self.rest
            .trim_start()
            .strip_prefix(symbol)
            .map(|rest| self.rest = rest.trim_start())
            .is_some()
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !test(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn level(&mut self, level: usize) -> Parsed<i128> {
        let Some(operators) = LEVELS.get(level) else { return self.signed_power() };
        let mut value = self.level(level + 1)?;
        while let Some(&operator) = operators.iter().find(|operator| self.eat(operator)) {
            let right = self.level(level + 1)?;
            let result = match operator {
                "<<" => value.checked_mul(power(2, right)?),
                "+" => value.checked_add(right),
                "-" => value.checked_sub(right),
                "*" => value.checked_mul(right),
                _ if value.checked_rem(right) != Some(0) => return Err(FRACTION.into()),
                _ => value.checked_div(right),
            };
            value = result.ok_or(TOO_LARGE)?;
        }
        Ok(value)
    }

    fn signed_power(&mut self) -> Parsed<i128> {
        if self.eat("-") {
            return Ok(self.signed_power()?.checked_neg().ok_or(TOO_LARGE)?);
        }
        self.eat("+");
        let base = if self.eat("(") {
            let inside = self.level(0)?;
            self.eat(")").then_some(inside).ok_or("a `(` is never closed")?
        } else {
            self.literal()?
        };
        if self.eat("^") { power(base, self.signed_power()?) } else { Ok(base) }
    }

    fn literal(&mut self) -> Parsed<i128> {
        let prefixes = [("0x", 16), ("0o", 8), ("0b", 2)];
        let radix =
            prefixes.iter().find(|(prefix, _)| self.eat(prefix)).map_or(10, |&(_, radix)| radix);
        let mut digits = self.digits(radix)?;
        let mut exponent: i128 = 0;
        if radix == 10 && self.eat(".") {
            let decimals = self.take_while(|c| c.is_ascii_digit()).trim_end_matches('0');
            digits += decimals;
            exponent -= decimals.len() as i128;
        }
        if radix == 10 && self.eat("e") {
            let sign = if !self.eat("+") && self.eat("-") { -1 } else { 1 };
            exponent += sign * i128::from(self.digits(10)?.parse::<u64>().map_err(|_| TOO_LARGE)?);
        }
        ["u64", "i64", "ull", "ll", "u", "l"].iter().any(|suffix| self.eat(suffix));
        let value = i128::from_str_radix(&digits, radix).map_err(|_| TOO_LARGE)?;
        match power(10, exponent.abs()) {
            _ if value == 0 => Ok(0),
            Ok(scale) if exponent < 0 && value % scale == 0 => Ok(value / scale),
            _ if exponent < 0 => Err(FRACTION.into()),
            scale => Ok(value.checked_mul(scale?).ok_or(TOO_LARGE)?),
        }
    }

    /// A comma or a space separates only groups of three, as `2,5` may mean two and a half.
    fn digits(&mut self, radix: u32) -> Parsed<String> {
        if !self.rest.starts_with(|c: char| c.is_digit(radix)) {
            return Err("expected a number, such as 1000000007, 1e9+7 or 2^61-1".into());
        }
        let mut digits = self
            .take_while(|c| c.is_digit(radix) || c == '_' || c == '\'')
            .replace(['_', '\''], "");
        let may_be_grouped = digits.len() <= 3 && !digits.starts_with('0');
        while let Some(group) = self.rest.strip_prefix([',', ' '])
            && may_be_grouped
            && group.bytes().take_while(u8::is_ascii_digit).count() == 3
        {
            digits += &group[..3];
            self.rest = &group[3..];
        }
        Ok(digits)
    }
}

fn power(base: i128, exponent: i128) -> Parsed<i128> {
    // Past 128 only 0, 1 and -1 fit, and for those only the parity counts.
    let exponent = if exponent > 128 { 128 + exponent % 2 } else { exponent };
    Ok(base.checked_pow(u32::try_from(exponent).map_err(|_| FRACTION)?).ok_or(TOO_LARGE)?)
}
