//! Does the work of proconio's two procedural macros, which cannot run on a judge without it.

use crate::project::{Crate, Dependency, Project};
use crate::source::items::{attribute_len, item_at, skip_inner_attributes};
use crate::source::lex::generated;
use crate::source::print::to_text;
use crate::source::token::{self, Kind, Token, Tokens};
use quote::quote;

/// The buffer flushes when the function ends, however it ends.
const BUFFERED_PRINTING: &str = "
    // #[fastout], written out:
    let __stdout = ::std::io::stdout();
    #[allow(unused_mut)] let mut __buffer = ::std::io::BufWriter::new(__stdout.lock());
    #[allow(unused_macros)] macro_rules! print { ($($t:tt)*) => { ::std::io::Write::write_fmt(&mut __buffer, format_args!($($t)*)).unwrap() }; }
    #[allow(unused_macros)] macro_rules! println { () => { print!(\"\\n\") }; ($($t:tt)*) => { print!(\"{}\\n\", format_args!($($t)*)) }; }";

pub fn expand_attributes(tokens: &mut Vec<Token>, project: &Project, krate: &Crate) {
    let is_proconio = |dependency: &Dependency| match dependency {
        Dependency::Bundled(index) => project.crates[*index].name == "proconio",
        Dependency::Provided(_) => false,
    };
    if let Some((name, _)) =
        krate.dependencies.iter().find(|(_, dependency)| is_proconio(dependency))
    {
        expand_list(tokens, name);
    }
}

fn expand_list(tokens: &mut Vec<Token>, proconio: &str) {
    let mut index = 0;
    while index < tokens.len() {
        let name =
            tokens.at(index + 1).contents().last().filter(|_| attribute_len(tokens, index) == 2);
        let is_fastout = name.is_some_and(|name| name.is("fastout"));
        let is_readable = name.is_some_and(|name| name.is("derive_readable"));
        match item_at(&tokens[index..]).filter(|_| is_fastout || is_readable) {
            Some(item) if is_fastout && item.keyword == "fn" && item.body().is_some() => {
                let last = index + item.tokens.len() - 1;
                let body = &mut tokens[last].inner;
                let start = skip_inner_attributes(body);
                body.splice(start..start, generated(BUFFERED_PRINTING));
                token::replace(tokens, index..index + 2, Vec::new());
            }
            Some(item) if is_readable => match readable_struct(&item.tokens[2..], proconio) {
                Some(code) => {
                    token::replace(tokens, index..index + item.tokens.len(), generated(&code))
                }
                None => index += 1,
            },
            _ => {
                if tokens[index].kind == Kind::Group {
                    expand_list(&mut tokens[index].inner, proconio);
                }
                index += 1;
            }
        }
    }
}

/// The struct with the types that are read, and its `impl Readable`.
fn readable_struct(tokens: &[Token], proconio: &str) -> Option<String> {
    let mut item: syn::ItemStruct = syn::parse_str(&to_text(tokens)).ok()?;
    let source: syn::Path = syn::parse_str(&format!("{proconio}::source")).ok()?;
    let members: Vec<syn::Member> = item.fields.members().collect();
    let markers: Vec<syn::Type> = item.fields.iter().map(|field| field.ty.clone()).collect();
    for (field, marker) in item.fields.iter_mut().zip(&markers) {
        field.ty = syn::parse2(quote!(<#marker as #source::Readable>::Output)).ok()?;
    }
    let name = &item.ident;
    let file = syn::parse2(quote! {
        #item
        impl #source::Readable for #name {
            type Output = Self;
            fn read<R: ::std::io::BufRead, S: #source::Source<R>>(input: &mut S) -> Self {
                Self { #(#members: <#markers as #source::Readable>::read(input)),* }
            }
        }
    });
    Some(prettyplease::unparse(&file.ok()?))
}
