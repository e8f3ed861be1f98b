//! A grammar as its user writes it, with EBNF and precedence.

/// Tokens are numbered from 2, after these.
pub const END: usize = 0;
pub const ERROR: usize = 1;

#[derive(Clone, Debug)]
pub enum Pattern {
    Token(usize),
    Rule(usize),
    /// Has two alternatives or more.
    Group(Vec<Vec<Pattern>>),
    Optional(Box<Pattern>),
    Star(Box<Pattern>),
    Plus(Box<Pattern>),
    List(Box<Pattern>, usize),
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub patterns: Vec<Pattern>,
    pub prec: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    Nonassoc,
    Precedence,
}

#[derive(Clone, Debug, Default)]
pub struct Written {
    /// With [`END`] and [`ERROR`].
    pub tokens: usize,
    pub rules: Vec<Vec<Alternative>>,
    /// So many of the first rules are start symbols.
    pub starts: usize,
    /// Lowest first.
    pub levels: Vec<(Grouping, Vec<usize>)>,
}

impl Written {
    /// Reads a terse form: blanks part the rules `A`, `B`, … and bars their alternatives. Tokens
    /// are `a`, `b`, …, `!` is `error`, and `*`, `+` and `?` follow one symbol.
    pub fn from_sketch(sketch: &str) -> Written {
        let alternative = |text: &str| {
            let mut patterns = Vec::new();
            for byte in text.bytes() {
                let mut last = || Box::new(patterns.pop().unwrap());
                let pattern = match byte {
                    b'*' => Pattern::Star(last()),
                    b'+' => Pattern::Plus(last()),
                    b'?' => Pattern::Optional(last()),
                    b'!' => Pattern::Token(ERROR),
                    b'A'..=b'Z' => Pattern::Rule(usize::from(byte - b'A')),
                    _ => Pattern::Token(usize::from(byte - b'a') + 2),
                };
                patterns.push(pattern);
            }
            Alternative { patterns, prec: None }
        };
        Written {
            tokens: usize::from(
                sketch.bytes().filter(u8::is_ascii_lowercase).max().unwrap() - b'a',
            ) + 3,
            rules: sketch
                .split(' ')
                .map(|rule| rule.split('|').map(alternative).collect())
                .collect(),
            starts: 1,
            levels: Vec::new(),
        }
    }

    /// Whether each rule uses only later ones.
    pub fn is_regular(&self) -> bool {
        self.rules.iter().enumerate().all(|(rule, alternatives)| {
            alternatives
                .iter()
                .flat_map(|each| &each.patterns)
                .all(|pattern| is_after(pattern, rule))
        })
    }

    /// The text of a parser with these `settings`.
    pub fn text(&self, settings: &str) -> String {
        let name = |token: usize| format!("T{token}");
        let tokens = spell_all(2..self.tokens, name);
        let starts = spell_all(0..self.starts, |rule| format!("r{rule}"));
        let mut text =
            format!("struct P; %input enum Token %token {tokens} %start {starts} {settings}\n");
        for (grouping, tokens) in &self.levels {
            let directive = format!("{grouping:?}").to_lowercase();
            text += &format!("%{directive} {}\n", spell_all(tokens.iter().copied(), name));
        }
        text + "%%\n" + &self.rules_text(&name)
    }

    pub fn rules_text(&self, name: &dyn Fn(usize) -> String) -> String {
        let spell_alternative = |each: &Alternative| {
            let prec = each.prec.map(|token| format!(" %prec {}", name(token)));
            spell_all(&each.patterns, |pattern| spell(pattern, name)) + &prec.unwrap_or_default()
        };
        let mut text = String::new();
        for (index, rule) in self.rules.iter().enumerate() {
            let alternatives: Vec<String> = rule.iter().map(spell_alternative).collect();
            text += &format!("r{index} : {} ;\n", alternatives.join(" | "));
        }
        text
    }
}

fn is_after(pattern: &Pattern, rule: usize) -> bool {
    match pattern {
        Pattern::Token(_) => true,
        Pattern::Rule(used) => *used > rule,
        Pattern::Group(alternatives) => {
            alternatives.iter().flatten().all(|each| is_after(each, rule))
        }
        Pattern::Optional(inner)
        | Pattern::Star(inner)
        | Pattern::Plus(inner)
        | Pattern::List(inner, _) => is_after(inner, rule),
    }
}

fn spell_all<T>(items: impl IntoIterator<Item = T>, spell: impl Fn(T) -> String) -> String {
    items.into_iter().map(spell).collect::<Vec<_>>().join(" ")
}

fn spell(pattern: &Pattern, name: &dyn Fn(usize) -> String) -> String {
    match pattern {
        Pattern::Token(ERROR) => "error".to_owned(),
        Pattern::Token(token) => name(*token),
        Pattern::Rule(rule) => format!("r{rule}"),
        Pattern::Group(alternatives) => {
            let sequence = |each| spell_all(each, |pattern| spell(pattern, name));
            format!("({})", alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | "))
        }
        Pattern::Optional(inner) => format!("[{}]", spell(inner, name)),
        Pattern::Star(inner) => format!("({})*", spell(inner, name)),
        Pattern::Plus(inner) => format!("({})+", spell(inner, name)),
        Pattern::List(inner, separator) => {
            format!("({} / {})", spell(inner, name), name(*separator))
        }
    }
}
