//! Turns figures into Markdown tables, and puts those into `docs/performance.md`.

use std::path::Path;

use crate::chart::{self, Bar};

/// What a benchmark found, or why it was skipped.
pub type Outcome = Result<Section, &'static str>;

pub struct Section {
    pub markdown: String,
    pub bars: Vec<Bar>,
}

/// The benchmarks that the chart shows.
const CHARTED: [&str; 4] = ["streams", "tree", "json", "lexing"];

/// The first row is the header. Columns are padded, so that the table reads in a terminal too.
pub fn table(rows: &[Vec<String>]) -> Section {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let rule = widths.iter().enumerate().map(|(column, &width)| match column {
        0 => "-".repeat(width),
        _ => "-".repeat(width - 1) + ":",
    });
    let mut markdown = String::new();
    for row in [&rows[0], &rule.collect()].into_iter().chain(&rows[1..]) {
        for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
            markdown += &match column {
                0 => format!("| {cell:<width$} |"),
                _ => format!(" {cell:>width$} |"),
            };
        }
        markdown.push('\n');
    }
    Section { markdown, bars: Vec::new() }
}

/// A row of a table, from anything that can be displayed.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(crate) use row;

/// One race: its input, and the time of each tool, msta's first.
pub struct Heat {
    pub input: &'static str,
    /// The speed of msta, with its unit.
    pub speed: String,
    pub times: Vec<(&'static str, f64)>,
}

impl Heat {
    pub fn of_tokens(input: &'static str, tokens: usize, times: Vec<(&'static str, f64)>) -> Heat {
        Heat { input, speed: format!("{:.1} ns a token", times[0].1 * 1e9 / tokens as f64), times }
    }

    pub fn of_text(input: &'static str, text: &str, times: Vec<(&'static str, f64)>) -> Heat {
        Heat { input, speed: format!("{:.0} MB/s", text.len() as f64 / 1e6 / times[0].1), times }
    }
}

/// A column for each heat, and a row for each peer with its time as a multiple of msta's.
pub fn comparison(work: &'static str, heats: &[Heat]) -> Section {
    let mut rows = vec![row!["Time as a multiple of msta's"], row![heats[0].times[0].0]];
    for heat in heats {
        rows[0].push(heat.input.to_owned());
        rows[1].push(heat.speed.clone());
    }
    rows[0].push("Geometric mean".to_owned());
    rows[1].push(String::new());
    let mut bars = Vec::new();
    for (index, &(peer, _)) in heats[0].times.iter().enumerate().skip(1) {
        let ratios: Vec<f64> =
            heats.iter().map(|heat| heat.times[index].1 / heat.times[0].1).collect();
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        let cells = ratios.iter().chain([&mean]).map(|ratio| format!("{ratio:.2}"));
        rows.push([peer.to_owned()].into_iter().chain(cells).collect());
        bars.push(Bar { work, peer, ratio: mean });
    }
    if heats.len() == 1 {
        rows.iter_mut().for_each(|row| row.truncate(2));
    }
    Section { bars, ..table(&rows) }
}

impl Section {
    pub fn and(mut self, other: Section) -> Section {
        self.markdown = format!("{}\n{}", self.markdown, other.markdown);
        self.bars.extend(other.bars);
        self
    }
}

/// Each section replaces what lies between `<!-- name -->` and `<!-- end -->`.
pub fn write_docs(sections: &[(&str, Section)]) {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    let page = docs.join("performance.md");
    let mut text = std::fs::read_to_string(&page).expect("docs/performance.md can be read");
    for (name, section) in sections {
        let opener = format!("<!-- {name} -->\n");
        let start = text.find(&opener).unwrap_or_else(|| panic!("the page has no {opener}"));
        let end = start + text[start..].find("<!-- end -->").expect("each table has its end");
        text.replace_range(start + opener.len()..end, &format!("\n{}\n", section.markdown));
    }
    std::fs::write(page, text).expect("docs/performance.md can be written");
    if CHARTED.iter().all(|charted| sections.iter().any(|(name, _)| name == charted)) {
        let bars: Vec<&Bar> = sections.iter().flat_map(|(_, section)| &section.bars).collect();
        std::fs::write(docs.join("performance.svg"), chart::svg(&bars))
            .expect("the chart can be written");
    } else {
        println!("The chart is left as it was: it needs all of {}.", CHARTED.join(", "));
    }
}
