//! `--check`: compiles the result, and finds what a judge's older compiler would refuse.

mod compiler;
mod lexical;
mod syntax;

use crate::error::{Error, Result};
use crate::judges::Judge;
use crate::link::{Bundle, Rendered};
use crate::project::Edition;
use crate::source::line_and_column;
use compiler::{Finding, Job};

/// Lints for code that compiles on both sides of an edition but does something else. With each is
/// that edition, and whether values can change rather than only the order of drops or a message.
const EDITION_CHANGES: [(&str, Edition, bool); 6] = [
    ("array_into_iter", 2021, true),
    ("boxed_slice_into_iter", 2024, true),
    ("non_fmt_panics", 2021, false),
    ("rust_2021_incompatible_closure_captures", 2021, false),
    ("if_let_rescope", 2024, false),
    ("tail_expr_drop_order", 2024, false),
];
const MAX_REPORTED: usize = 10;

/// A piece of syntax, and the 1.x release that brought it.
struct Novelty {
    offset: usize,
    what: &'static str,
    since: u16,
}

pub fn bundle(bundle: &Bundle, rendered: &Rendered, judge: Option<&Judge>) -> Result<()> {
    let origin = |offset: usize| {
        let next = rendered.origins.partition_point(|&(start, _)| start <= offset);
        Some(rendered.origins.get(next.checked_sub(1)?)?.1)
            .filter(|&origin| bundle.sources.file(origin).is_some())
    };
    let place = |offset| {
        origin(offset)
            .map_or_else(|| place_in(&rendered.text, offset), |found| bundle.sources.place(found))
    };
    let edition_at = |offset| bundle.editions[bundle.sources.file(origin(offset)?)?.krate];
    let changes = EDITION_CHANGES
        .iter()
        .filter(|change| bundle.has_newer_code() && change.1 > bundle.edition);
    let job = Job {
        text: &rendered.text,
        edition: bundle.edition,
        is_program: bundle.is_program,
        judge,
        lints: changes.map(|change| change.0).collect(),
        arguments: &bundle.extern_arguments,
    };
    let mut faults = Vec::new();
    for finding in findings(&job)? {
        let Some(&(_, edition, is_fault)) =
            EDITION_CHANGES.iter().find(|change| change.0 == finding.code)
        else {
            faults.push(finding);
            continue;
        };
        if let Some(offset) = finding.offset.filter(|&offset| edition_at(offset) >= Some(edition)) {
            let message = format!(
                "this is written for edition {edition}, and acts differently in {}",
                bundle.edition
            );
            if is_fault {
                faults.push(Finding { message, ..finding });
            } else {
                Error::new(message).at(place(offset)).note(finding.message).print_as_warning();
            }
        }
    }
    report(&faults, place).map_err(|error| match faults[0].offset.and_then(edition_at) {
        Some(own) if own > bundle.edition => error.note(format!("that code is for edition {own}, and the bundle for {}", bundle.edition)),
        _ if faults[0].code == "E0432" && bundle.editions.iter().all(Option::is_none) => {
            error.help("to check a program that imports one of the judge's crates, put it in a cargo project")
        }
        _ => error,
    })
}

/// Checks Rust that has no sources of its own.
pub fn generated(text: &str, is_program: bool, judge: Option<&Judge>) -> Result<()> {
    let edition = judge.map_or(2021, |judge| judge.edition);
    let job = Job { text, edition, is_program, judge, lints: Vec::new(), arguments: &[] };
    report(&findings(&job)?, |offset| place_in(text, offset))
}

fn findings(job: &Job) -> Result<Vec<Finding>> {
    let mut findings = compiler::run(job)?;
    if let Some(judge) = job.judge {
        let novelties = lexical::novelties(job.text).into_iter().chain(syntax::novelties(job.text));
        findings.extend(novelties.filter(|novelty| novelty.since > judge.rust).map(
            |Novelty { offset, what, since }| {
                let message =
                    format!("{what} needs Rust 1.{since}, and {} has 1.{}", judge.name, judge.rust);
                Finding { offset: Some(offset), code: String::new(), message }
            },
        ));
    }
    Ok(findings)
}

fn report(faults: &[Finding], place: impl Fn(usize) -> String) -> Result<()> {
    let [first, others @ ..] = faults else { return Ok(()) };
    let place = |fault: &Finding| fault.offset.map_or("the result".into(), &place);
    let mut error =
        Error::new(format!("the result would not compile or run as it should: {}", first.message))
            .at(place(first));
    for other in others.iter().take(MAX_REPORTED) {
        error = error.note(format!("also at {}: {}", place(other), other.message));
    }
    Err(if others.len() > MAX_REPORTED {
        error.note(format!("and {} more", others.len() - MAX_REPORTED))
    } else {
        error
    })
}

fn place_in(text: &str, offset: usize) -> String {
    let (line, column) = line_and_column(text.get(..offset).unwrap_or_default());
    format!("line {line}, column {column} of the result")
}
