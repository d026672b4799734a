//! `factmod list`.

use crate::embedded::{self, Snippet};
use crate::error::count;
use crate::judges::{JUDGES, Judge};

const CRATES_SHOWN: usize = 3;

pub fn text() -> String {
    let mut lines = vec!["Snippets, for `factmod snippet NAME...`".to_string()];
    for Snippet { name, summary, limits, cost, exports, .. } in embedded::snippets() {
        lines.push(format!("  {name:<16}{summary}"));
        let details =
            [("Gives", exports.join(", ")), ("Limits", limits.into()), ("Cost", cost.into())];
        lines.extend(details.map(|(label, text)| format!("{:<20}{label}: {text}", "")));
    }
    lines.push("\nSolutions, for `factmod solution NAME`".into());
    lines.extend(
        embedded::solutions()
            .iter()
            .map(|solution| format!("  {:<29}{}", solution.name, solution.summary)),
    );
    lines.push("\nJudges, for `--judge NAME`".into());
    for Judge { name, rust, edition, limit, crates, basis } in JUDGES {
        let limit =
            limit.map_or("no known limit".into(), |limit| format!("{} bytes", count(limit)));
        let crates: Vec<&str> = crates.split_whitespace().collect();
        let crates = match crates.len() {
            0 => "no crates".into(),
            1..=CRATES_SHOWN => crates.join(", "),
            all => format!("{} and {} more", crates[..CRATES_SHOWN].join(", "), all - CRATES_SHOWN),
        };
        lines.push(format!("  {name:<16}rustc 1.{rust}, edition {edition}, {limit}, {crates}"));
        lines.push(format!("{:<20}Basis: {basis}.", ""));
    }
    lines.join("\n") + "\n"
}
