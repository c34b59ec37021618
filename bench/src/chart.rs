//! The speed-ups as a picture: a row for each program, and a dot for each way to run it.

use std::fmt::Write;

use crate::comparison::Comparison;
use crate::report::number;
use crate::system::System;

const SERIES: [(System, &str, &str); 4] = [
    (System::Interpret, "interpreter", "#8c8c8c"),
    (System::Blocks, "blocks", "#e69f00"),
    (System::Types, "+ modes and types", "#009e73"),
    (System::Prolog2rs, "+ determinism", "#0072b2"),
];

/// The axis is logarithmic, and spans these powers of two.
const POWERS: std::ops::RangeInclusive<i32> = -2..=6;
const LEFT: f64 = 110.0;
const POWER_WIDTH: f64 = 68.0;
const TOP: usize = 64;
const ROW_HEIGHT: usize = 20;

fn x_of(speed_up: f64) -> f64 {
    let (least, most) = (f64::from(*POWERS.start()), f64::from(*POWERS.end()));
    (LEFT + (speed_up.log2().clamp(least, most) - least) * POWER_WIDTH).round()
}

pub fn svg(comparisons: &[Comparison]) -> String {
    let bottom = TOP + ROW_HEIGHT * comparisons.len();
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='700' height='{}' font-family='sans-serif' \
         font-size='12'>\n<rect width='100%' height='100%' fill='white'/>\n<text x='{LEFT}' y='18' \
         font-weight='bold'>Speed-up over the faster of swipl -O and gplc</text>\n",
        bottom + 24
    );
    let mut add = |element: String| _ = writeln!(svg, "{element}");
    let dot =
        |x: f64, y: usize, colour| format!("<circle cx='{x}' cy='{y}' r='5' fill='{colour}'/>");
    let text = |x: f64, y: usize, anchor, words: &str| {
        let words = words.replace('&', "&amp;").replace('<', "&lt;");
        format!("<text x='{x}' y='{}' text-anchor='{anchor}'>{words}</text>", y + 4)
    };
    for ((_, title, colour), x) in SERIES.into_iter().zip([5.0, 110.0, 195.0, 350.0]) {
        add(dot(LEFT + x, 38, colour) + &text(LEFT + x + 10.0, 38, "start", title));
    }
    for tick in POWERS.map(|power| 2_f64.powi(power)) {
        let (x, colour) = (x_of(tick), if tick == 1.0 { "#333" } else { "#ddd" });
        add(format!("<path d='M{x} {}V{}' stroke='{colour}'/>", TOP - 10, bottom - 8));
        add(text(x, bottom + 4, "middle", &format!("{tick}x")));
    }
    for (comparison, y) in comparisons.iter().zip((TOP..).step_by(ROW_HEIGHT)) {
        add(text(LEFT - 12.0, y, "end", &comparison.program.name));
        let speed_up = |system| Some(comparison.faster_peer()? / comparison.figures(system)?.round);
        let mut furthest = LEFT;
        for (system, _, colour) in SERIES {
            if let Some(x) = speed_up(system).map(x_of) {
                add(dot(x, y, colour));
                furthest = furthest.max(x);
            }
        }
        add(text(furthest + 10.0, y, "start", &number(speed_up(System::Prolog2rs))));
    }
    svg + "</svg>\n"
}
