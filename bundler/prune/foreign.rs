//! What is known about std, whose source is not read.

use crate::source::token::Token;

/// Modules of std that have no trait with methods.
const TRAITLESS_MODULES: [&str; 12] = [
    "arch",
    "array",
    "boxed",
    "cell",
    "collections",
    "marker",
    "mem",
    "num",
    "rc",
    "sync",
    "time",
    "vec",
];
const TYPES: [&str; 14] = [
    "BufReader",
    "BufWriter",
    "Cow",
    "File",
    "Formatter",
    "Ordering",
    "Range",
    "RangeInclusive",
    "Result",
    "Reverse",
    "Stdin",
    "StdinLock",
    "Stdout",
    "StdoutLock",
];
/// They use their arguments as plain expressions, types or patterns.
const PLAIN_MACROS: [&str; 21] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "matches",
    "panic",
    "print",
    "println",
    "thread_local",
    "todo",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// An imported trait is used without being named, so such an import has to stay.
pub fn may_be_trait(path: &[&Token]) -> bool {
    let names: Vec<&str> =
        path.iter().filter(|token| !token.is("::")).map(|token| token.name()).collect();
    match names[..] {
        [.., last] if last.starts_with(char::is_lowercase) => false,
        ["std" | "core" | "alloc", module, .., last] => {
            !TRAITLESS_MODULES.contains(&module) && !TYPES.contains(&last)
        }
        _ => true,
    }
}

pub fn is_plain_macro(name: &str) -> bool {
    PLAIN_MACROS.contains(&name)
}
