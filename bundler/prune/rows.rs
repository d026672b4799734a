//! Drops the rows of a macro call that make only unused items.
//!
//! A row is a line of the arguments, or on one line a part between commas. It goes only if the call
//! without it expands to some of the very same items, among them all that are live.

use super::index::{Index, NodeId, Place, Role};
use super::macros::call_parts;
use super::mark::Marker;
use super::scan::Context;
use crate::error::Result;
use crate::source::expand::expand;
use crate::source::items;
use crate::source::print::Printer;
use crate::source::token::{Token, Tokens, without_end};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// Each row costs one more expansion.
const MAX_ROWS: usize = 64;
const MAX_DEPTH: usize = 128;

pub struct Trimmed {
    call: NodeId,
    /// What the whole call makes.
    leaves: Vec<NodeId>,
    /// How many of those were live when its rows were last chosen.
    live_leaves: Option<usize>,
    dead_rows: Vec<Range<usize>>,
}

impl<'a> Index<'a> {
    /// `None` unless `call` is written in a library, has rows, and expands all the way.
    pub fn trimmable(&self, call: NodeId) -> Option<Trimmed> {
        let node = &self.nodes[call];
        if node.role != Role::Call || node.place.is_pinned {
            return None;
        }
        let (mut leaves, mut open) = (Vec::new(), vec![call]);
        while let Some(id) = open.pop() {
            match self.nodes[id].role {
                Role::Call => open.extend(&self.nodes[id].children),
                Role::Opaque | Role::Macro => return None,
                _ => leaves.push(id),
            }
        }
        let dead_rows = rows(without_end(call_parts(&node.item).1));
        (2..=MAX_ROWS).contains(&dead_rows.len()).then_some(Trimmed {
            call,
            leaves,
            live_leaves: None,
            dead_rows,
        })
    }

    /// Adds the text of each item that the call makes.
    fn expand_fully(
        &mut self,
        path: &[&Token],
        arguments: &[Token],
        place: Place,
        texts: &mut FxHashSet<String>,
    ) -> Option<()> {
        let [definition] = self.macros_in(&self.find_macro(path, place.scope, place.position))[..]
        else {
            return None;
        };
        let tokens = expand(self.rules(definition), arguments, &mut self.budget)
            .filter(|_| place.depth < MAX_DEPTH)?;
        for (range, item) in items::split(&tokens) {
            match item {
                Some(item) if self.is_ruled_out(&item, Place { depth: 1, ..place }) => {}
                Some(item) if item.keyword == "!" => {
                    let (path, arguments) = call_parts(&item);
                    self.expand_fully(
                        &path,
                        arguments,
                        Place { depth: place.depth + 1, ..place },
                        texts,
                    )?;
                }
                Some(item) => texts.extend([text_of(item.tokens)]),
                None => tokens[range.start].is(";").then_some(())?,
            }
        }
        Some(())
    }
}

impl Marker<'_> {
    /// Chooses the rows again if more of the items have become live, and keeps what those need.
    pub fn trim(&mut self, trimmed: &mut Trimmed) -> Result<()> {
        let count_live = |marker: &Self, leaves: &[NodeId]| {
            leaves.iter().filter(|&&leaf| marker.is_live(leaf)).count()
        };
        let live_leaves = count_live(self, &trimmed.leaves);
        if trimmed.live_leaves == Some(live_leaves) {
            return Ok(());
        }
        let node = &self.index.nodes[trimmed.call];
        let (item, place, (path, arguments)) = (node.item, node.place, call_parts(&node.item));
        let texts: Vec<String> = trimmed
            .leaves
            .iter()
            .map(|&leaf| text_of(self.index.nodes[leaf].item.tokens))
            .collect();
        let mut made: FxHashSet<String> = texts.iter().cloned().collect();
        let candidates = std::mem::take(&mut trimmed.dead_rows);
        for row in candidates.into_iter().filter(|_| live_leaves < texts.len()) {
            trimmed.dead_rows.push(row);
            let (shorter, mut fewer) =
                (runs(arguments, &trimmed.dead_rows).concat(), FxHashSet::default());
            let expands = self.index.expand_fully(&path, &shorter, place, &mut fewer).is_some();
            let has_live = trimmed
                .leaves
                .iter()
                .zip(&texts)
                .all(|(&leaf, text)| !self.is_live(leaf) || fewer.contains(text));
            if expands && has_live && fewer.is_subset(&made) && fewer.len() < made.len() {
                made = fewer;
            } else {
                trimmed.dead_rows.pop();
            }
        }
        for (&leaf, _) in trimmed.leaves.iter().zip(&texts).filter(|(_, text)| made.contains(*text))
        {
            self.keep(leaf);
        }
        trimmed.live_leaves = Some(count_live(self, &trimmed.leaves));
        let context = Context::new(&self.index, trimmed.call);
        self.wake(place.scope);
        self.scan(item.attributes(), context)?;
        runs(arguments, &trimmed.dead_rows)
            .into_iter()
            .try_for_each(|run| self.scan_call(&path, run, context))
    }

    pub fn drop_rows(&mut self, trimmed: &Trimmed) {
        let arguments = call_parts(&self.index.nodes[trimmed.call].item).1;
        self.plan
            .dead_items
            .extend(trimmed.dead_rows.iter().map(|row| (arguments[row.start].key(), row.len())));
    }
}

fn rows(arguments: &[Token]) -> Vec<Range<usize>> {
    let starts_line = |i: usize| arguments[i].lead.contains('\n');
    let has_lines = (1..arguments.len()).any(starts_line);
    let starts_row =
        |&i: &usize| if has_lines { starts_line(i) } else { arguments.before(i, 1).is(",") };
    let bounds: Vec<usize> = [0]
        .into_iter()
        .chain((1..arguments.len()).filter(starts_row))
        .chain([arguments.len()])
        .collect();
    bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// What lies around the ascending `gaps`.
fn runs<'t>(tokens: &'t [Token], gaps: &[Range<usize>]) -> Vec<&'t [Token]> {
    let starts = [0].into_iter().chain(gaps.iter().map(|gap| gap.end));
    starts
        .zip(gaps.iter().map(|gap| gap.start).chain([tokens.len()]))
        .map(|(start, end)| &tokens[start..end])
        .collect()
}

/// The same whether or not matching split a `>>`.
fn text_of(tokens: &[Token]) -> String {
    let mut printer = Printer::default();
    printer.minified(tokens);
    printer.text.replace("> >", ">>").replace("> >", ">>")
}
