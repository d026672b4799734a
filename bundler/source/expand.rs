//! One step of `macro_rules!` expansion, without hygiene.
//!
//! It serves to learn which items a macro call makes. `None` means "cannot tell", and callers then
//! keep everything that the call might need.

use super::items::{angle_step, item_at};
use super::token::{Kind, Token, Tokens, any, walk, without_end};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use rustc_hash::FxHashMap;
use syn::parse::{ParseStream, Parser};

/// The most tokens that one pass may make.
pub const EXPANSION_BUDGET: usize = 20_000_000;

#[derive(Clone)]
enum Capture<'a> {
    One(&'a str, &'a [Token]),
    Many(Vec<Capture<'a>>),
}

type Captures<'a> = FxHashMap<&'a str, Capture<'a>>;

/// Expands a call with `arguments` by `rules`, and takes the tokens that it makes from `budget`.
pub fn expand(rules: &[Token], arguments: &[Token], budget: &mut usize) -> Option<Vec<Token>> {
    let is_kept = |token: &&Token| token.kind != Kind::Doc;
    let documented: Vec<Token>;
    let mut arguments = without_end(arguments);
    if !arguments.iter().all(|token| is_kept(&token)) {
        documented = arguments.iter().filter(is_kept).cloned().collect();
        arguments = &documented;
    }
    let groups: Vec<&Token> = rules.iter().filter(|token| token.kind == Kind::Group).collect();
    let split = split_closers(arguments);
    let mut attempts = groups
        .chunks_exact(2)
        .flat_map(|rule| [Some(arguments), split.as_deref()].map(|input| (rule, input)));
    attempts.find_map(|(rule, input)| {
        let mut captures = Captures::default();
        (matches(rule[0].contents(), input?, &mut captures)? == input?.len()).then(|| {
            let mut output = Vec::new();
            transcribe(rule[1].contents(), &captures, &mut Vec::new(), &mut output, budget)?;
            Some(flatten(output))
        })
    })?
}

/// A type may end in the middle of a `>>`. Splits each one that closes two `<`, if there is any.
fn split_closers(tokens: &[Token]) -> Option<Vec<Token>> {
    tokens.iter().find(|token| token.is(">>"))?;
    let (mut split, mut depth) = (Vec::new(), 0);
    for token in tokens {
        if token.is(">>") && depth >= 2 {
            split.extend([Token::new(Kind::Punct, ">"), Token::new(Kind::Punct, ">")]);
        } else {
            split.push(token.clone());
        }
        depth = (depth + angle_step(token)).max(0);
    }
    Some(split)
}

/// Opens up the fragments of one list, so that items can be found in it.
pub fn flatten(tokens: Vec<Token>) -> Vec<Token> {
    let mut flat = Vec::with_capacity(tokens.len());
    for mut token in tokens {
        if token.kind == Kind::Fragment && token.text != "expr" {
            if let Some(first) = token.inner.first_mut() {
                first.lead = token.lead;
            }
            flat.extend(flatten(token.inner));
        } else {
            if token.kind == Kind::Group && !flat.last().is_some_and(|last: &Token| last.is("!")) {
                token.inner = flatten(token.inner);
            }
            flat.push(token);
        }
    }
    flat
}

/// The parts of `$( ... ) separator operator` at `index`, and where it ends.
fn repetition(tokens: &[Token], index: usize) -> Option<(&[Token], Option<&Token>, &str, usize)> {
    if !(tokens[index].is("$") && tokens.at(index + 1).is("(")) {
        return None;
    }
    let is_operator = |index: usize| tokens.at(index).is_any(&["*", "+", "?"]);
    let operator = (index + 2..index + 4).find(|&index| is_operator(index))?;
    let separator = (operator > index + 2).then(|| &tokens[index + 2]);
    Some((tokens[index + 1].contents(), separator, &tokens[operator].text, operator + 1))
}

/// Matches `pattern` against a prefix of `input`, and returns its length.
fn matches<'a>(
    pattern: &'a [Token],
    input: &'a [Token],
    captures: &mut Captures<'a>,
) -> Option<usize> {
    let (mut index, mut used) = (0, 0);
    while index < pattern.len() {
        if let Some((body, separator, operator, end)) = repetition(pattern, index) {
            let mut rounds: Vec<Captures> = Vec::new();
            while used < input.len() && (operator != "?" || rounds.is_empty()) {
                let separator = separator.filter(|_| !rounds.is_empty());
                if separator.is_some_and(|separator| !input[used].is(&separator.text)) {
                    break;
                }
                let (start, mut round) =
                    (used + usize::from(separator.is_some()), Captures::default());
                match matches(body, &input[start..], &mut round) {
                    Some(len) if len > 0 => used = start + len,
                    _ => break,
                }
                rounds.push(round);
            }
            if operator == "+" && rounds.is_empty() {
                return None;
            }
            walk(body, &mut |list, i| {
                if list[i].is("$") && list.at(i + 1).kind == Kind::Ident {
                    let name = list[i + 1].text.as_str();
                    let each = rounds.iter_mut().filter_map(|round| round.remove(name));
                    captures.insert(name, Capture::Many(each.collect()));
                }
            });
            index = end;
        } else if pattern[index].is("$") && pattern.at(index + 2).is(":") {
            let specifier = pattern.at(index + 3).text.trim_end_matches("_2021");
            let len = fragment_len(specifier, &input[used..])?;
            captures.insert(
                &pattern[index + 1].text,
                Capture::One(specifier, &input[used..used + len]),
            );
            (index, used) = (index + 4, used + len);
        } else {
            let (wanted, found) = (&pattern[index], input.get(used)?);
            if !found.is(&wanted.text)
                || matches(wanted.contents(), found.contents(), captures)? != found.contents().len()
            {
                return None;
            }
            (index, used) = (index + 1, used + 1);
        }
    }
    Some(used)
}

fn fragment_len(specifier: &str, input: &[Token]) -> Option<usize> {
    let first = input.at(0);
    let is_forwarded = first.kind == Kind::Fragment && first.text == specifier;
    let one_if = |condition: bool| condition.then_some(1);
    match specifier {
        "tt" => one_if(!input.is_empty()),
        "ident" => one_if(first.kind == Kind::Ident && !first.is("_")),
        "lifetime" => one_if(first.kind == Kind::Lifetime),
        "vis" | "item" | "block" | "meta" | "stmt" if is_forwarded => Some(1),
        "vis" if first.is("pub") => Some(1 + usize::from(input.at(1).is("("))),
        "vis" => Some(0),
        "block" => one_if(first.is("{")),
        "item" => Some(item_at(&flatten_for_length(input))?.tokens.len()),
        "literal" if first.is("-") => Some(1 + fragment_len(specifier, &input[1..])?),
        "literal" if first.kind == Kind::Fragment => {
            fragment_len(specifier, &first.inner).and(Some(1))
        }
        "literal" => one_if(first.kind == Kind::Literal || first.is_any(&["true", "false"])),
        "expr" | "stmt" => parsed_len(input, |input| input.parse::<syn::Expr>().map(drop)),
        "ty" | "path" => parsed_len(input, |input| input.parse::<syn::Type>().map(drop)),
        "meta" => parsed_len(input, |input| input.parse::<syn::Meta>().map(drop)),
        "pat" => parsed_len(input, |input| syn::Pat::parse_multi(input).map(drop)),
        "pat_param" => parsed_len(input, |input| syn::Pat::parse_single(input).map(drop)),
        _ => None,
    }
}

/// A shallow copy of the next item's tokens, with one token standing for each fragment.
fn flatten_for_length(input: &[Token]) -> Vec<Token> {
    let end = input.iter().position(|token| token.is(";")).map_or(input.len(), |end| end + 1);
    let stand_in = |token: &Token| match (token.kind, token.text.as_str()) {
        (Kind::Fragment, "vis") => Token::new(Kind::Ident, "pub"),
        (Kind::Fragment, "block") => Token::group("{", Vec::new()),
        (kind, text) => Token::new(kind, text),
    };
    input[..end].iter().map(stand_in).collect()
}

/// How many tokens `parse` takes. The window grows, so that a long list costs linear time.
fn parsed_len(input: &[Token], parse: fn(ParseStream) -> syn::Result<()>) -> Option<usize> {
    let mut size = 8;
    loop {
        let window = &input[..size.min(input.len())];
        let trees: Vec<Vec<TokenTree>> = window.iter().map(to_trees).collect::<Option<_>>()?;
        let count_rest = |stream: ParseStream| {
            parse(stream)?;
            Ok(stream.parse::<TokenStream>()?.into_iter().count())
        };
        let is_final = window.len() == input.len() || window.iter().any(|token| token.is(";"));
        match count_rest.parse2(trees.iter().flatten().cloned().collect()) {
            Ok(mut rest) if is_final || rest > 4 => {
                let mut len = window.len();
                while rest > 0 {
                    len -= 1;
                    rest = rest.checked_sub(trees[len].len())?;
                }
                return Some(len);
            }
            Err(_) if is_final || size > 4096 => return None,
            _ => size *= 2,
        }
    }
}

fn to_trees(token: &Token) -> Option<Vec<TokenTree>> {
    let delimiter = match (token.kind, token.text.as_str()) {
        (Kind::Doc | Kind::End, _) => return Some(Vec::new()),
        (Kind::Punct, text) => {
            let spacing = |i| if i + 1 < text.len() { Spacing::Joint } else { Spacing::Alone };
            return Some(
                text.char_indices().map(|(i, c)| Punct::new(c, spacing(i)).into()).collect(),
            );
        }
        (Kind::Ident, text) if !text.starts_with("r#") => {
            return Some(vec![Ident::new(text.trim_start_matches('$'), Span::call_site()).into()]);
        }
        (Kind::Fragment, _) => Delimiter::None,
        (Kind::Group, "(") => Delimiter::Parenthesis,
        (Kind::Group, "[") => Delimiter::Bracket,
        (Kind::Group, _) => Delimiter::Brace,
        (_, text) => return Some(text.parse::<TokenStream>().ok()?.into_iter().collect()),
    };
    let inner: Vec<Vec<TokenTree>> = token.inner.iter().map(to_trees).collect::<Option<_>>()?;
    Some(vec![Group::new(delimiter, inner.into_iter().flatten().collect()).into()])
}

/// `rounds` holds the current round of each enclosing repetition.
fn transcribe(
    body: &[Token],
    captures: &Captures,
    rounds: &mut Vec<usize>,
    output: &mut Vec<Token>,
    budget: &mut usize,
) -> Option<()> {
    let mut index = 0;
    while index < body.len() {
        let token = &body[index];
        *budget = budget.checked_sub(1)?;
        if let Some((inner, separator, _, end)) = repetition(body, index) {
            let count = std::cell::Cell::new(None);
            any(inner, &|list, i| {
                if let Some(Capture::Many(each)) = variable(list, i, captures, rounds) {
                    count.set(Some(each.len()));
                }
                count.get().is_some()
            });
            for round in 0..count.get()? {
                output.extend(separator.filter(|_| round > 0).cloned());
                rounds.push(round);
                transcribe(inner, captures, rounds, output, budget)?;
                rounds.pop();
            }
            index = end;
        } else if let Some(capture) = variable(body, index, captures, rounds) {
            let Capture::One(specifier, tokens) = capture else { return None };
            let mut size = 0;
            walk(tokens, &mut |_, _| size += 1);
            *budget = budget.checked_sub(size)?;
            let is_whole = matches!(tokens, [only] if only.kind == Kind::Fragment);
            let piece = if is_whole || matches!(*specifier, "tt" | "ident" | "lifetime") {
                tokens[0].clone()
            } else {
                Token { inner: tokens.to_vec(), ..Token::new(Kind::Fragment, specifier) }
            };
            output.push(Token { lead: token.lead.clone(), ..piece });
            index += 2;
        } else {
            let mut inner = Vec::new();
            transcribe(&token.inner, captures, rounds, &mut inner, budget)?;
            let (text, lead) = (token.text.clone(), token.lead.clone());
            output.push(Token { inner, text, lead, ..*token });
            index += 1;
        }
    }
    Some(())
}

/// What `$name` at `index` stands for in the current rounds.
fn variable<'c, 'a>(
    tokens: &[Token],
    index: usize,
    captures: &'c Captures<'a>,
    rounds: &[usize],
) -> Option<&'c Capture<'a>> {
    let whole =
        captures.get(tokens.at(index + 1).text.as_str()).filter(|_| tokens[index].is("$"))?;
    rounds.iter().try_fold(whole, |capture, &round| match capture {
        Capture::Many(each) => each.get(round),
        Capture::One(..) => Some(capture),
    })
}
