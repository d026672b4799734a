//! `factmod table`.

use crate::deliver::Delivery;
use crate::error::{self, Error, Result, count};
use crate::link::Style;
use crate::numbers::{bytes, parse, positive};
use crate::table::{Language, Layout, MAX_ENTRIES, Settings, Template};
use crate::threads::with_progress;
use crate::{check, paste};
use std::path::PathBuf;

const DEFAULT_NAME: &str = "factorial";
const MAX_DEFAULT_RESERVE: u64 = 16_000;
/// In less room than this, the vector code would crowd out too many entries.
const ROOM_FOR_VECTORS: u64 = 14_000;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The modulus, from 1 to 2^64 - 1
    #[arg(long = "mod", value_name = "M", value_parser = positive)]
    modulus: u64,
    /// Store every S-th factorial [default: the least that fits --judge or --limit, else a power of ten]
    #[arg(long, value_name = "S", value_parser = positive)]
    block: Option<u64>,
    /// Cover only n up to this
    #[arg(long, value_name = "N", value_parser = parse)]
    max_n: Option<u64>,
    /// The language of the code
    #[arg(long, default_value = "rust", ignore_case = true)]
    lang: Language,
    /// Store the entries as dense text, and for a prime only the lower half
    #[arg(long)]
    packed: bool,
    /// Print the entries alone, one a line
    #[arg(long, conflicts_with_all = ["packed", "main", "template", "minify", "check"])]
    values: bool,
    /// Add a main that reads T, and then T values of n
    #[arg(long)]
    main: bool,
    /// The name of the function
    #[arg(long, default_value = DEFAULT_NAME)]
    name: String,
    /// Fill your own Tera template
    #[arg(long, value_name = "FILE", conflicts_with = "minify")]
    template: Option<PathBuf>,
    /// Room to leave for your own code when choosing the block [default: a tenth of the limit]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    reserve: Option<u64>,
    #[command(flatten)]
    delivery: Delivery,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (delivery, (layout, text)) = (&arguments.delivery, generate(arguments)?);
    if !delivery.fits(text.len()) {
        let packed = if layout.is_packed { "" } else { "--packed, or " };
        return Err(delivery
            .too_large("table", text.len())
            .note(format!("it has {} entries", count(layout.entry_count())))
            .help(format!(
                "use {packed}a larger --block; with no --block, the least that fits is chosen"
            )));
    }
    match arguments.lang {
        _ if !delivery.check => {}
        Language::Rust => check::generated(&text, arguments.main, delivery.judge)?,
        other => other.check_foreign(&text)?,
    }
    delivery.send(&text, arguments.template.as_slice())?;
    if arguments.block.is_none() {
        let (entries, walk) = (count(layout.entry_count()), count(layout.longest_walk()));
        error::note(format!(
            "chose --block {}: {entries} entries, and at most {walk} products a query",
            layout.block
        ));
    }
    Ok(())
}

/// The plain Rust table with the default block.
pub fn plain(modulus: u64, name: String) -> Result<String> {
    let (block, max_n, template, reserve, delivery) = Default::default();
    let (lang, packed, values, main) = (Language::Rust, false, false, false);
    Ok(generate(&Arguments {
        modulus,
        block,
        max_n,
        lang,
        packed,
        values,
        main,
        name,
        template,
        reserve,
        delivery,
    })?
    .1)
}

fn generate(arguments: &Arguments) -> Result<(Layout, String)> {
    arguments.lang.check_function_name(&arguments.name)?;
    let room = arguments.room().filter(|_| arguments.block.is_none() && !arguments.values);
    let is_packed = arguments.packed || room.is_some();
    let mut layout = Layout::new(arguments.modulus, arguments.block, arguments.max_n, is_packed);
    let compute = |layout: &Layout| {
        with_progress(&format!("computing {} entries", count(layout.entry_count())), || {
            layout.entries()
        })
    };
    if arguments.values {
        return Ok((layout, compute(&layout)?.iter().map(|entry| format!("{entry}\n")).collect()));
    }
    let template = match &arguments.template {
        Some(path) => Template::read(path)?,
        None => Template::built_in(arguments.lang, is_packed)?,
    };
    let wants_vectors =
        is_packed && arguments.lang == Language::Rust && arguments.template.is_none();
    let has_vectors = wants_vectors && arguments.room().is_none_or(|room| room >= ROOM_FOR_VECTORS);
    let support = has_vectors.then(|| arguments.support(room)).transpose()?;
    let settings = Settings {
        name: arguments.name.clone(),
        command: arguments.command(),
        has_main: arguments.main,
        support,
    };
    let fill = |layout: &Layout, entries: &[u64]| {
        let text = template.fill(layout, entries, &settings)?;
        Ok(if arguments.delivery.minify { arguments.lang.minify(&text) } else { text })
    };
    let size = |layout: &Layout| {
        Ok(fill(layout, &vec![layout.modulus - 1; layout.entry_count() as usize])?.len() as u64)
    };
    if let Some(room) = room {
        layout = densest(layout, room, size)?;
    }
    Ok((layout, fill(&layout, &compute(&layout)?)?))
}

/// The layout with the most entries whose `size` fits in `room`.
fn densest(layout: Layout, room: u64, size: impl Fn(&Layout) -> Result<u64>) -> Result<Layout> {
    let least = size(&layout.with_entries(1))?;
    if least > room {
        return Err(Error::new(format!(
            "the code around the table is {} bytes, and there is room for {}",
            count(least),
            count(room)
        ))
        .help("use --minify, a smaller --reserve or a larger --limit"));
    }
    let (mut fitting, mut too_many) = (1, room.min(MAX_ENTRIES) + 1);
    while too_many - fitting > 1 {
        let middle = fitting.midpoint(too_many);
        *(if size(&layout.with_entries(middle))? <= room { &mut fitting } else { &mut too_many }) =
            middle;
    }
    Ok(layout.with_entries(fitting))
}

impl Arguments {
    /// The bytes that the table may take. A judge with no known limit gets the smallest known one.
    fn room(&self) -> Option<u64> {
        let least_known = crate::judges::JUDGES.iter().filter_map(|judge| judge.limit).min();
        let limit = self.delivery.byte_limit().or(self.delivery.judge.and(least_known))?;
        Some(limit.saturating_sub(self.reserve.unwrap_or((limit / 10).min(MAX_DEFAULT_RESERVE))))
    }

    fn support(&self, room: Option<u64>) -> Result<String> {
        let module = format!("{}_support", self.name);
        let library = paste::library(&module, &["range_product"], &[], &self.delivery.options())?;
        let is_tight = room.is_some_and(|room| room < 2 * ROOM_FOR_VECTORS);
        Ok(library.render(if is_tight { Style::Minified } else { Style::Readable }).text)
    }

    /// The command that prints the same again.
    fn command(&self) -> String {
        let delivery = &self.delivery;
        // No folder of the user's, and nothing that could end a comment's line.
        let template = self.template.as_ref().and_then(|path| {
            let name = path.file_name()?.to_string_lossy().escape_default().to_string();
            Some(shlex::try_quote(&name).ok()?.into_owned())
        });
        let number = |value: Option<u64>| value.map(|value| value.to_string());
        let options = [
            ("mod", number(Some(self.modulus))),
            ("block", number(self.block)),
            ("max-n", number(self.max_n)),
            ("lang", (self.lang != Language::Rust).then(|| self.lang.name().into())),
            ("name", (self.name != DEFAULT_NAME).then(|| self.name.clone())),
            ("template", template),
            ("judge", delivery.judge.map(|judge| judge.name.into())),
            ("limit", number(delivery.limit)),
            ("reserve", number(self.reserve)),
        ];
        let flags = [
            ("packed", self.packed),
            ("main", self.main),
            ("minify", delivery.minify),
            ("portable", delivery.portable),
        ];
        let options =
            options.into_iter().filter_map(|(name, value)| Some(format!(" --{name} {}", value?)));
        let flags =
            flags.into_iter().filter(|(_, is_set)| *is_set).map(|(name, _)| format!(" --{name}"));
        format!("factmod table{}", options.chain(flags).collect::<String>())
    }
}
