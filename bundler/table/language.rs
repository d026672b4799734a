//! What differs between the languages of tables, outside their templates.

use crate::error::{Error, Result};
use crate::source::lex::lex;
use crate::source::print::Printer;
use std::io::Write as _;
use std::process::Command;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Language {
    Rust,
    #[value(alias = "c++")]
    Cpp,
    #[value(alias = "py")]
    Python,
}

/// Keywords, and names that the templates use themselves.
const RESERVED_IN_RUST: &str = "main gen dyn async await try std";
const RESERVED_IN_CPP: &str = "main std alignas alignof and and_eq asm auto bitand bitor bool break \
    case catch char class compl concept const const_cast consteval constexpr constinit continue \
    decltype default delete do double dynamic_cast else enum explicit export extern false float \
    for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator \
    or or_eq private protected public register reinterpret_cast requires return short signed \
    sizeof static static_assert static_cast struct switch template this thread_local throw true \
    try typedef typeid typename union unsigned using virtual void volatile while xor xor_eq \
    assert errno linux unix stdin stdout stderr";
const RESERVED_IN_PYTHON: &str = "main and as assert async await break class continue def del elif \
    else except finally for from global if import in is lambda nonlocal not or pass raise return \
    try while with yield divmod int len map min pow print range str sys words";

impl Language {
    pub fn name(self) -> &'static str {
        ["rust", "cpp", "python"][self as usize]
    }

    pub fn check_function_name(self, name: &str) -> Result<()> {
        let is_allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_';
        if !name.starts_with(|c: char| c.is_ascii_lowercase())
            || !name.chars().all(is_allowed)
            || name.split('_').any(str::is_empty)
        {
            return Err(Error::usage(format!(
                "--name {name:?} is not a function name in snake_case"
            )));
        }
        let reserved = [RESERVED_IN_RUST, RESERVED_IN_CPP, RESERVED_IN_PYTHON][self as usize];
        let is_keyword = self == Language::Rust && syn::parse_str::<syn::Ident>(name).is_err();
        if is_keyword || reserved.split_whitespace().any(|word| word == name) {
            return Err(Error::usage(format!("--name {name} is taken in {}", self.name())));
        }
        Ok(())
    }

    /// Shrinks what a built-in template made, but for the comment that it starts with.
    pub fn minify(self, text: &str) -> String {
        let (header, code) = text.split_once("\n\n").unwrap_or(("", text));
        let mut printer = Printer::default();
        if self == Language::Rust
            && let Ok((tokens, _)) = lex(code, 0)
        {
            printer.minified(&tokens);
        } else {
            let comment = if self == Language::Python { "# " } else { "// " };
            for line in code
                .lines()
                .filter(|line| !line.is_empty() && !line.trim_start().starts_with(comment))
            {
                let depth = if self == Language::Python {
                    (line.len() - line.trim_start().len()) / 4
                } else {
                    0
                };
                // A packed string has no spaces.
                printer.raw(&format!(
                    "{}{}\n",
                    " ".repeat(depth),
                    line.trim_start().replace(", ", ",")
                ));
            }
        }
        printer.end_line();
        format!("{header}\n{}", printer.text)
    }

    /// Has the C++ compiler or Python look at `text`.
    pub fn check_foreign(self, text: &str) -> Result<()> {
        let (program, arguments) = match self {
            Language::Cpp => {
                (std::env::var("CXX").unwrap_or("c++".into()), ["-fsyntax-only", "-xc++"])
            }
            _ => (
                if cfg!(windows) { "python" } else { "python3" }.into(),
                ["-c", "import ast, sys; ast.parse(open(sys.argv[1], 'rb').read())"],
            ),
        };
        let failed =
            |cause| Error::new(format!("cannot run {program} to check the table: {cause}"));
        let mut file = tempfile::NamedTempFile::new().map_err(failed)?;
        file.write_all(text.as_bytes()).map_err(failed)?;
        let output =
            Command::new(&program).args(arguments).arg(file.path()).output().map_err(failed)?;
        let refusal = || {
            Error::new(format!("{program} refuses the table"))
                .note(String::from_utf8_lossy(&output.stderr).trim())
        };
        output.status.success().then_some(()).ok_or_else(refusal)
    }
}
