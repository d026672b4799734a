//! Draws the time of `factmod eval` against n, for each method.

use crate::Result;
use crate::programs::{FACTMOD, flint, in_repository};
use crate::race::{Runner, Timing, race};
use crate::suites::{MERSENNE_61, write_input};
use plotters::prelude::*;

/// Each with the last power of ten that it is timed at. Far from p, Wilson's method is the loop.
const METHODS: [(&str, u32, RGBColor); 6] = [
    ("loop", 9, RGBColor(120, 120, 120)),
    ("sieve", 9, RGBColor(230, 159, 0)),
    ("table", 11, RGBColor(204, 121, 167)),
    ("multipoint", 11, RGBColor(213, 94, 0)),
    ("halving", 12, RGBColor(0, 158, 115)),
    ("lagrange", 12, RGBColor(0, 114, 178)),
];

pub fn draw(rounds: u32) -> Result<()> {
    let (flint, mut lines) = (flint()?, vec![Vec::new(); METHODS.len()]);
    for power in 4..=12 {
        let n = 10u64.pow(power);
        let input = write_input(&[format!("{n} {MERSENNE_61}")])?;
        let expected = Runner::new(&flint, &input, "").run(&mut Timing::default())?;
        for ((method, ..), line) in
            METHODS.iter().zip(&mut lines).filter(|(method, _)| power <= method.1)
        {
            let arguments = format!("eval factorial {n} --mod {MERSENNE_61} --method {method}");
            let timings = race(
                &[Runner { arguments, ..Runner::new(FACTMOD, &input, &expected) }],
                rounds.min(3),
            )?;
            line.push((power, timings[0].milliseconds()));
        }
    }

    let path = in_repository("docs/methods.svg");
    let area = SVGBackend::new(&path, (760, 440)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption("n! mod 2^61 - 1 by each method, whole process", ("sans-serif", 20))
        .margin(22)
        .x_label_area_size(42)
        .y_label_area_size(70)
        .build_cartesian_2d(4u32..12, (0.5f64..20_000.0).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(("sans-serif", 15))
        .x_desc("n")
        .y_desc("milliseconds")
        .x_label_formatter(&|power| format!("10^{power}"))
        .y_label_formatter(&|time| format!("{time:.0}"))
        .draw()?;
    for ((method, _, colour), line) in METHODS.into_iter().zip(lines) {
        let style = colour.stroke_width(2);
        let key = move |(x, y): (i32, i32)| PathElement::new([(x, y), (x + 20, y)], style);
        chart.draw_series(LineSeries::new(line, style))?.label(method).legend(key);
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .background_style(WHITE)
        .label_font(("sans-serif", 16))
        .draw()?;
    Ok(area.present()?)
}
