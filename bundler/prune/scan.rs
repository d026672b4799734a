//! Reads live code for the names that it uses, inside macros too.

use super::foreign::is_plain_macro;
use super::index::{Index, NodeId, Place, ScopeId};
use super::mark::Marker;
use super::resolve::{Found, Head};
use crate::error::{Error, Result};
use crate::source::items::{self, Item};
use crate::source::token::{Key, Kind, Token, Tokens, any};

#[derive(Clone, Copy)]
pub struct Context {
    node: NodeId,
    own_name: Option<Key>,
    scope: ScopeId,
    position: usize,
    /// The macro whose rules these are, and the scope of the outermost call.
    rules: Option<(NodeId, ScopeId)>,
    in_macro: bool,
    in_attribute: bool,
    /// What the macro that gets these tokens may do with a name among them.
    takes: Takes,
}

#[derive(Clone, Copy, Default)]
struct Takes {
    members: bool,
    /// It hands them to another macro, which may do anything.
    anything: bool,
    modules: bool,
    macros: bool,
}

impl Context {
    pub fn new(index: &Index, node: NodeId) -> Self {
        let (Place { scope, position, .. }, item) =
            (index.nodes[node].place, index.nodes[node].item);
        let own_name = (!matches!(item.keyword, "impl" | "!")).then(|| item.name().key());
        Context {
            node,
            own_name,
            scope,
            position,
            rules: None,
            in_macro: false,
            in_attribute: false,
            takes: Takes::default(),
        }
    }
}

impl<'a> Marker<'a> {
    pub fn scan(&mut self, tokens: &'a [Token], mut context: Context) -> Result<()> {
        let mut local_items = self.open_block(tokens, &mut context).into_iter().peekable();
        let mut i = 0;
        while let Some(token) = tokens.get(i) {
            if let Some((_, end)) = local_items.next_if(|&(start, _)| start <= i) {
                i = end.max(i);
                continue;
            }
            let (previous, next) = (tokens.before(i, 1), tokens.at(i + 1));
            match token.kind {
                Kind::Group | Kind::Fragment => {
                    let is_attribute = token.is("[")
                        && (previous.is("#") || previous.is("!") && tokens.before(i, 2).is("#"));
                    let in_attribute = context.in_attribute || is_attribute;
                    let in_macro = context.in_macro
                        || tokens.is_macro_group(i)
                        || previous.is("!") && tokens.before(i, 3).is("$");
                    self.scan(&token.inner, Context { in_attribute, in_macro, ..context })?;
                }
                Kind::Literal if context.in_macro => self.scan_format_string(&token.text, context),
                Kind::Ident
                    if !token.is_name()
                        || previous.is("$")
                        || Some(token.key()) == context.own_name => {}
                // A field.
                Kind::Ident
                    if previous.is(".") && !context.in_macro && !next.is_any(&["(", "::"]) => {}
                Kind::Ident if previous.is(".") => self.mention(token.name(), context.scope),
                // A member of an impl or a trait that cannot be pruned.
                Kind::Ident if previous.is("fn") || previous.is("const") && next.is(":") => {
                    self.mention_anywhere(token.name());
                }
                Kind::Ident if next.is(":") && !context.in_macro => {}
                Kind::Ident => {
                    i = self.scan_path(tokens, i, context)?;
                    continue;
                }
                _ => {}
            }
            i += 1;
        }
        Ok(())
    }

    /// Indexes the items in a block that change what paths mean there, and returns their ranges.
    fn open_block(&mut self, tokens: &'a [Token], context: &mut Context) -> Vec<(usize, usize)> {
        let (first, mut ranges) = (self.index.nodes.len(), Vec::new());
        let has_variable = |item: &Item| any(item.tokens, &|list, i| list[i].is("$"));
        for i in 0..tokens.len() {
            let is_import = tokens[i].is("use") && !tokens.at(i + 1).is("<")
                || tokens[i].is("extern") && tokens.at(i + 1).is("crate");
            if !is_import && (context.in_macro || !tokens[i].is("mod") && !tokens.is_definition(i))
            {
                continue;
            }
            let start = items::attributes_start(tokens, i);
            let Some(item) = items::item_at(&tokens[start..])
                .filter(|item| item.keyword != "!" && !(is_import && has_variable(item)))
            else {
                continue;
            };
            if ranges.is_empty() {
                context.scope = self.index.add_scope(context.scope, None);
            }
            let depth = self.index.nodes[context.node].place.depth + usize::from(context.in_macro);
            let (scope, position) = (context.scope, context.position);
            self.index.add_item(
                item,
                Place { scope, owner: Some(context.node), position, is_pinned: true, depth },
            );
            // A local macro's rules are also read where they stand.
            let end = if item.keyword == "macro_rules" { i } else { start + item.tokens.len() };
            ranges.push((start, end));
        }
        if !ranges.is_empty() {
            self.index.settle(first);
            self.add_rules(first);
            for id in first..self.index.nodes.len() {
                self.keep(id);
                if context.rules.is_some() {
                    // What a macro imports is in scope after the call, where it is not looked for.
                    self.keep_whole(&self.index.nodes[id].ends.clone());
                }
            }
        }
        ranges
    }

    /// Handles the path whose first name is at `at`, and returns where to go on.
    fn scan_path(&mut self, tokens: &'a [Token], at: usize, context: Context) -> Result<usize> {
        let (end, scope) = (items::path_end(tokens, at), context.scope);
        let start = at - usize::from(tokens.before(at, 1).is("::"));
        let path = items::segments(&tokens[start..end]);
        let is_continued = start < at
            && tokens.before(at, 2).is_any(&[">", ">>"])
            && path.len() == 2
            || start < at
                && (tokens.before(at, 2).kind == Kind::Fragment || tokens.before(at, 3).is("$"));
        if is_continued || context.takes.members && path.len() == 1 {
            path.iter().for_each(|segment| self.mention(segment.name(), scope));
        }
        if is_continued {
            return Ok(end);
        }
        if tokens.is_call(end - 1) {
            self.scan_call(&path, &tokens[end + 1].inner, context)?;
            return Ok(end + 2);
        }
        if path.len() == 1
            && path[0].is_any(&["self", "Self", "super", "crate", "$crate"])
            && !tokens.at(end).is("::")
        {
            self.redirect_keyword(path[0], context.rules.map(|_| context.scope))?;
            return Ok(end);
        }
        let found = self.follow(&path, context)?;
        if tokens.at(end).is("::") && !tokens.at(end + 1).is("<") {
            // The rest comes from a macro's variable.
            let start = self.index.follow(scope, &path, Some(context.node));
            self.keep_found(&start, scope);
            self.redirect(&path, &start, scope);
            self.keep_whole(&start.ends);
        }
        if context.in_attribute {
            self.refuse_procedural(
                &self.index.find_macro(&path, scope, context.position),
                path[0],
                context,
            )?;
        }
        let is_alone =
            tokens.at(end).kind == Kind::End || tokens.at(end).is_any(&[",", ";", "=>", "as"]);
        if is_alone && context.takes.modules {
            self.keep_whole(&self.index.follow(scope, &path, Some(context.node)).ends);
        } else if is_alone && context.takes.anything {
            self.keep_whole(&found.ends);
        }
        if context.takes.macros || context.takes.anything {
            let found = self.index.find_macro(&path, scope, context.position);
            let called = self.enter_macros(&found, context)?;
            if let (Some(Head::Exported(id)), true) = (found.head, called && context.takes.macros) {
                self.plan.replacements.insert(path[0].key(), self.names.of_macro(&self.index, id));
            }
        }
        Ok(end)
    }

    /// Keeps what a path names, and redirects it.
    fn follow(&mut self, path: &[&'a Token], context: Context) -> Result<Found<'a>> {
        let found = self.index.follow(context.scope, path, None);
        let is_ours = found.missing.is_some_and(|(_, module)| {
            self.index.project.crates[self.index.scopes[module].krate].is_embedded
        });
        if is_ours
            && context.rules.is_none()
            && self.index.crate_of(context.node) == self.index.project.user()
        {
            self.check_found(&found, path[0])?;
        }
        self.keep_found(&found, context.scope);
        self.redirect(path, &found, context.scope);
        self.redirect_keyword(path[0], context.rules.map(|_| context.scope))?;
        if context.in_macro && path[0].is_any(&["self", "super"]) {
            // The macro may wrap this in a module.
            let inner = self.index.follow(context.scope, &path[1..], None);
            self.keep_found(&inner, context.scope);
        }
        Ok(found)
    }

    pub fn scan_call(
        &mut self,
        path: &[&'a Token],
        arguments: &'a [Token],
        context: Context,
    ) -> Result<()> {
        let (name, scope) = (path[path.len() - 1], context.scope);
        let wants_own = |&(id, _): &(NodeId, ScopeId)| {
            self.index.nodes[id]
                .item
                .attribute("macro_export")
                .is_some_and(|export| export.len() > 1)
        };
        // `local_inner_macros` makes a bare call mean `$crate::name!`.
        let found = match context.rules.filter(|rules| path.len() == 1 && wants_own(rules)) {
            Some((id, _)) => {
                let krate = self.index.crate_of(id);
                Found {
                    head: Some(Head::Inside(krate)),
                    ..self.index.look_in([krate], name.name(), &|_| true, None)
                }
            }
            None => self.index.find_macro(path, scope, context.position),
        };
        self.refuse_procedural(&found, name, context)?;
        self.keep_found(&found, scope);
        self.redirect_keyword(path[0], context.rules.map(|_| context.scope))?;
        let in_users_root =
            self.index.module_of(scope) == self.index.project.user() && context.rules.is_none();
        match found.head {
            Some(Head::Exported(id)) if in_users_root => {
                self.export(id, self.index.project.user(), "use")
            }
            _ => drop(self.redirect(path, &found, scope)),
        }
        let is_known = self.enter_macros(&found, context)?;
        if name.is("stringify") && !is_known {
            return Ok(());
        }
        let mut takes = context.takes;
        takes.members |= is_known || !is_plain_macro(name.name());
        for definition in self.index.macros_in(&found) {
            let (rules, own_name) =
                (self.index.rules(definition), &self.index.nodes[definition].item.name().text);
            let follows_variable = |text| {
                any(rules, &|list, i| {
                    list[i].is("$") && list.at(i + 1).kind == Kind::Ident && list.at(i + 2).is(text)
                })
            };
            takes.modules |= follows_variable("::")
                || any(rules, &|list, i| list[i].is("use") && list.at(i + 1).is("$"));
            takes.macros |= follows_variable("!");
            takes.anything |= any(rules, &|list, i| {
                list.is_call(i) && !list[i].is(own_name) && !is_plain_macro(list[i].name())
            });
        }
        self.scan(arguments, Context { in_macro: true, takes, ..context })
    }

    /// Reads the rules of the macros in `found` as code of the caller. Returns whether it has any.
    fn enter_macros(&mut self, found: &Found<'a>, context: Context) -> Result<bool> {
        let (macros, call_scope) =
            (self.index.macros_in(found), context.rules.map_or(context.scope, |rules| rules.1));
        for &definition in &macros {
            self.keep_found(found, context.scope);
            if self.expanded.insert((definition, call_scope)) {
                let rules = Some((definition, call_scope));
                let inside = Context {
                    rules,
                    in_macro: true,
                    position: usize::MAX,
                    takes: Takes::default(),
                    ..context
                };
                self.scan(self.index.rules(definition), inside)?;
            }
        }
        Ok(!macros.is_empty())
    }

    /// Keeps what `{name}` and `{:name$}` may capture.
    fn scan_format_string(&mut self, text: &'a str, context: Context) {
        for field in text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)) {
            for word in field.split(|c: char| !c.is_alphanumeric() && c != '_') {
                let found = self.index.look_around(
                    context.scope,
                    word.trim_start_matches('0'),
                    &|_| true,
                    None,
                );
                self.keep_found(&found, context.scope);
            }
        }
    }

    fn refuse_procedural(&self, found: &Found, name: &Token, context: Context) -> Result<()> {
        let crates = self
            .index
            .macros_in(found)
            .into_iter()
            .map(|id| &self.index.project.crates[self.index.crate_of(id)]);
        let Some(krate) = crates.into_iter().find(|krate| krate.is_proc_macro) else {
            return Ok(());
        };
        let origin = if self.index.sources.file(name.origin).is_some() {
            name.origin
        } else {
            self.index.nodes[context.node].item.name().origin
        };
        Err(Error::new(format!(
            "`{}` is a procedural macro of `{}`, which cannot be bundled",
            name.text, krate.name
        ))
        .at(self.index.sources.place(origin))
        .help("write out what it expands to, or if the judge has the crate, use --exclude CRATE"))
    }
}
