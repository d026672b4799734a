//! Decides how live paths and imports are spelled once every crate is a module of one.

use super::index::{NodeId, ScopeId};
use super::mark::Marker;
use super::resolve::{Found, Head};
use crate::error::{Error, Result};
use crate::source::items::Item;
use crate::source::print::to_text;
use crate::source::token::{Token, Tokens};

impl Marker<'_> {
    /// Gives an exported macro its old name in the root of `krate`.
    pub fn export(&mut self, definition: NodeId, krate: usize, keywords: &str) {
        let (new, old) = (
            self.names.of_macro(&self.index, definition),
            &self.index.nodes[definition].item.name().text,
        );
        let mut conditions = String::new();
        for id in std::iter::successors(Some(definition), |&id| self.index.nodes[id].place.owner) {
            let item = self.index.nodes[id].item;
            for group in item.attributes().iter().filter(|group| group.inner.at(0).is("cfg")) {
                conditions += &format!("#[{}] ", to_text(&group.inner));
            }
        }
        self.plan.additions[krate].insert(format!("{conditions}{keywords} crate::{new} as {old};"));
    }

    pub fn visit_import(&mut self, id: NodeId) -> Result<()> {
        let (found, node) = (self.index.follow_import(id), &self.index.nodes[id]);
        let (scope, item, leaf) = (node.place.scope, node.item, node.leaf.clone());
        let is_checked = self.index.crate_of(id) == self.index.project.user()
            && node.place.depth == 0
            && !self.index.is_conditional(id);
        if is_checked {
            self.check_found(
                &found,
                leaf.as_ref()
                    .map_or(item.rest().at(2), |leaf| leaf.path.first().unwrap_or(&leaf.token)),
            )?;
        }
        self.keep_found(&found, scope);
        let Some(leaf) = leaf else {
            self.redirect_declaration(&item, &found, scope);
            return Ok(());
        };
        let Some(code) = self.redirect(&leaf.path, &found, scope) else { return Ok(()) };
        let names: Vec<&str> = leaf
            .path
            .iter()
            .filter(|token| !token.is("::"))
            .map(|token| token.text.as_str())
            .collect();
        if let ([name], true, false) = (&names[..], leaf.name.is_some(), leaf.is_renamed)
            && !code.ends_with(&format!("::{name}"))
        {
            let code = if leaf.token.is("self") { "self" } else { &code };
            self.plan.replacements.insert(leaf.token.key(), format!("{code} as {name}"));
        }
        Ok(())
    }

    /// Fails if a path of the user's, which starts at `first`, is sure not to compile.
    pub fn check_found(&self, found: &Found, first: &Token) -> Result<()> {
        let (index, user) = (&self.index, self.index.project.user());
        if let Some((segment, module)) =
            found.missing.filter(|&(_, module)| index.scopes[module].krate != user)
        {
            let scope = &index.scopes[module];
            let name = scope.node.map_or(index.project.crates[scope.krate].name.as_str(), |id| {
                index.nodes[id].item.name().name()
            });
            let is_public = |ids: &[NodeId]| {
                ids.iter()
                    .any(|&id| index.nodes[id].item.tokens.iter().any(|token| token.is("pub")))
            };
            let known = scope.names.iter().filter(|(_, ids)| is_public(ids)).map(|(name, _)| *name);
            return Err(Error::new(format!("`{name}` has no item `{}`", segment.text))
                .at(index.sources.place(segment.origin))
                .suggest(segment.name(), known));
        }
        let is_lost = found.ends.is_empty() && found.nodes.is_empty() && found.missing.is_none();
        if is_lost
            && first.text.starts_with(char::is_lowercase)
            && !first.is_any(&["proc_macro", "test"])
        {
            return Err(Error::new(format!("there is no crate or module `{}`", first.text))
                .at(index.sources.place(first.origin))
                .suggest(
                    first.name(),
                    index.project.crates[user].dependencies.keys().map(String::as_str),
                )
                .help(format!(
                    "add it to a Cargo.toml, or if the judge has it, use --exclude {}",
                    first.text
                )));
        }
        Ok(())
    }

    /// In a macro's rules, a plain `crate` is the caller's crate.
    pub fn redirect_keyword(&mut self, token: &Token, caller: Option<ScopeId>) -> Result<()> {
        let Some(caller) = caller.filter(|_| token.is("crate")) else { return Ok(()) };
        let root = self.names.root(self.index.scopes[caller].krate);
        match self.plan.replacements.insert(token.key(), root.clone()) {
            Some(other) if other != root => Err(Error::new(
                "two crates call this macro, and `crate` means a different one for each",
            )
            .at(self.index.sources.place(token.origin))
            .help("write `$crate`, or give each crate its own copy of the macro")),
            _ => Ok(()),
        }
    }

    /// Makes the start of `path` mean in the bundle what it meant before, and returns its new text.
    pub fn redirect(&mut self, path: &[&Token], found: &Found, scope: ScopeId) -> Option<String> {
        let (is_global, user) = (path.first()?.is("::"), self.index.project.user());
        let first = path.get(usize::from(is_global))?;
        let code = match found.head? {
            Head::Crate(krate)
                if !is_global
                    && self.index.module_of(scope) == user
                    && self.names.modules[krate] == first.name() =>
            {
                return None;
            }
            Head::Crate(krate) => self.names.root(krate),
            Head::Inside(krate) if krate == user => return None,
            Head::Inside(krate) => format!("{}::{}", self.names.root(krate), first.text),
            Head::Provided(name) if name == first.name() => return None,
            Head::Provided(name) => format!("::{name}"),
            Head::Exported(id) => format!("crate::{}", self.names.of_macro(&self.index, id)),
        };
        if is_global {
            self.plan.replacements.insert(path[0].key(), String::new());
        }
        self.plan.replacements.entry(first.key()).or_insert(code.clone());
        Some(code)
    }

    /// Turns `extern crate` into what does its job in a module of the bundle.
    pub fn redirect_declaration(&mut self, item: &Item, found: &Found, scope: ScopeId) {
        let (rest, user) = (item.rest(), self.index.project.user());
        let (name, is_users) = (&rest[rest.len() - 2].text, scope == user);
        let code = match found.head {
            Some(Head::Crate(krate))
                if is_users && self.names.modules[krate] == *name || name == "_" =>
            {
                None
            }
            Some(Head::Crate(krate)) => Some(format!("use {} as {name};", self.names.root(krate))),
            Some(Head::Provided(real)) if !is_users || real != rest[2].text && real != "std" => {
                if item.attribute("macro_use").is_some() && !matches!(real, "std" | "core") {
                    self.plan.additions[user]
                        .insert(format!("#[macro_use] extern crate {real} as _;"));
                }
                Some(format!("extern crate {real} as {name};"))
            }
            _ => return,
        };
        let is_macro_use = |i: usize| item.tokens.at(i).inner.at(0).is("macro_use");
        for (i, token) in item.tokens.iter().enumerate() {
            if code.is_none() || i >= item.keyword_at || is_macro_use(i) || is_macro_use(i + 1) {
                self.plan.replacements.insert(token.key(), String::new());
            }
        }
        self.plan.replacements.extend(code.map(|code| (rest[0].key(), code)));
    }
}
