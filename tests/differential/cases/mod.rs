//! Makes the input for a grammar: random sentences, some whole and some damaged.
//!
//! Nothing here says which input is valid. Tokens may run together, and precedence or a guard may
//! refuse a sentence. The reference judges each input from its bytes.

mod spacing;

use fastrand::Rng;

use crate::grammar::{Grammar, Input, Matcher, TokenId};
use crate::harness::BAD_WORD;
use crate::reference::plain::{Nonterminal, Plain, Production, Symbol, Terminal};

const INPUTS_FOR_EACH_START: usize = 80;
/// Inputs of random words, for which there has to be a tree too.
const JUMBLES: usize = 15;
/// Enough to make the parser's stack grow.
const DEEP_NEST: usize = 34;

/// A method of the parser. The number is the index of a start symbol.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Parse(usize),
    Recover(usize),
    Tree(usize),
    Scan,
}

pub struct Case {
    pub entry: Entry,
    pub input: Vec<u8>,
}

pub fn entries(grammar: &Grammar) -> Vec<Entry> {
    if grammar.is_scanner {
        return vec![Entry::Scan];
    }
    let starts = 0..grammar.starts.len();
    let recovering = starts.clone().filter(|_| grammar.recovery.is_some()).map(Entry::Recover);
    let trees = starts.clone().filter(|_| grammar.has_tree).map(Entry::Tree);
    starts.map(Entry::Parse).chain(recovering).chain(trees).collect()
}

impl Entry {
    pub fn start(self) -> usize {
        match self {
            Entry::Parse(start) | Entry::Recover(start) | Entry::Tree(start) => start,
            Entry::Scan => 0,
        }
    }

    pub fn method(self, grammar: &Grammar) -> String {
        match self {
            Entry::Scan => "scan".into(),
            Entry::Parse(0) => "parse".into(),
            Entry::Recover(0) => "parse_recovering".into(),
            Entry::Tree(0) => "parse_tree".into(),
            Entry::Tree(start) => format!("parse_r{}_tree", grammar.starts[start].0),
            Entry::Parse(start) => format!("parse_r{}", grammar.starts[start].0),
            Entry::Recover(start) => format!("parse_r{}_recovering", grammar.starts[start].0),
        }
    }
}

pub fn cases(grammar: &Grammar, plain: &Plain, seed: u64) -> Vec<Case> {
    let mut author =
        Author { grammar, plain, heights: heights(plain), random: Rng::with_seed(seed), nests: 0 };
    let mut cases = Vec::new();
    for (start, &rule) in plain.starts.iter().enumerate() {
        for _ in 0..INPUTS_FOR_EACH_START {
            let input = author.input(rule);
            let entries = entries(grammar).into_iter().filter(|entry| entry.start() == start);
            cases.extend(entries.map(|entry| Case { entry, input: input.clone() }));
        }
    }
    for _ in 0..if grammar.has_tree { JUMBLES } else { 0 } {
        let words = Vec::from_iter((0..author.random.usize(..25)).map(|_| author.stray()));
        cases.push(Case { entry: Entry::Tree(0), input: author.join(&words) });
    }
    cases
}

/// For each nonterminal, the height of its lowest tree.
fn heights(plain: &Plain) -> Vec<usize> {
    let mut heights = vec![usize::MAX; plain.rules.len()];
    loop {
        let lowest = |rule: &Vec<Production>| rule.iter().map(|each| height(each, &heights)).min();
        let lowered: Vec<usize> = plain.rules.iter().filter_map(lowest).collect();
        if lowered == heights {
            return heights;
        }
        heights = lowered;
    }
}

fn height(production: &Production, heights: &[usize]) -> usize {
    let height_of = |symbol: &Symbol| match symbol {
        Symbol::Rule(rule) => heights[rule.0],
        Symbol::Token(_) => 0,
    };
    production.symbols.iter().map(height_of).max().unwrap_or(0).saturating_add(1)
}

type Word = Vec<u8>;

struct Author<'a> {
    grammar: &'a Grammar,
    plain: &'a Plain,
    heights: Vec<usize>,
    random: Rng,
    /// How many more times a rule is to be nested in itself, if it can be.
    nests: usize,
}

impl Author<'_> {
    fn input(&mut self, start: Nonterminal) -> Vec<u8> {
        let is_deep = self.random.u8(..12) == 0;
        // Random trees are often tiny, so take the largest of a few.
        let length = self.random.usize(..30);
        let sentences = (0..self.random.usize(1..6)).map(|_| {
            let mut words = Vec::new();
            self.nests = if is_deep { DEEP_NEST } else { 0 };
            self.derive(start, length, 0, &mut words);
            words
        });
        let mut words = sentences.max_by_key(Vec::len).unwrap();
        for _ in 0..self.pick(&[0, 0, 0, 1, 1, 2, 4]) {
            self.damage(&mut words);
        }
        self.join(&words)
    }

    /// Once there are `length` words, or the tree is that deep, it is finished by the shortest way.
    fn derive(&mut self, rule: Nonterminal, length: usize, depth: usize, words: &mut Vec<Word>) {
        let mut choices: Vec<&Production> = self.plain.rules[rule.0].iter().collect();
        let nests = |choice: &&Production| {
            choice.symbols.iter().skip(1).any(|&each| each == Symbol::Rule(rule))
        };
        if self.nests > 0 && choices.iter().any(nests) {
            self.nests -= 1;
            choices.retain(nests);
        } else if words.len().max(depth) >= length {
            choices.retain(|choice| height(choice, &self.heights) == self.heights[rule.0]);
        } else if self.random.u8(..4) > 0 {
            let is_sound =
                |choice: &&Production| !choice.symbols.contains(&Symbol::Token(Terminal::Error));
            choices.retain(is_sound);
        }
        for symbol in &self.pick(&choices).symbols {
            match *symbol {
                Symbol::Rule(rule) => self.derive(rule, length, depth + 1, words),
                Symbol::Token(Terminal::Token(token)) => words.push(self.spell(token)),
                Symbol::Token(Terminal::WrittenEnd) => {}
                Symbol::Token(_) => words.push(self.stray()),
            }
        }
    }

    fn spell(&mut self, token: TokenId) -> Word {
        let grammar = self.grammar;
        let keywords: Vec<TokenId> =
            grammar.token_ids().filter(|&id| grammar[id].fallback == Some(token)).collect();
        let spelled = self.random.choice(keywords).filter(|_| self.random.bool()).unwrap_or(token);
        let mut word = match &grammar[spelled].matcher {
            Matcher::Literal(text) if grammar[spelled].ignores_case => {
                self.pick(&[text, &text.to_uppercase(), &text.to_lowercase()]).clone().into_bytes()
            }
            Matcher::Nothing => self.block_mark(spelled),
            Matcher::Literal(text) => text.clone().into_bytes(),
            Matcher::Run(bytes) => {
                (0..self.random.usize(1..3)).map(|_| self.random.u8(bytes.clone())).collect()
            }
            Matcher::Any => b"x".to_vec(),
            Matcher::Finite(_, strings) => self.pick(strings).to_vec(),
        };
        let tail = grammar[token].action.and_then(|action| action.advances_at);
        if let Some(byte) = tail.filter(|_| self.random.bool()) {
            word.push(byte);
            word.extend(self.pick(&["x", "1", "é", " "]).bytes());
        }
        word
    }

    /// A token out of place, or something that is no token.
    fn stray(&mut self) -> Word {
        let grammar = self.grammar;
        if self.random.u8(..4) > 0 {
            let token = self.pick(&grammar.token_ids().collect::<Vec<_>>());
            return self.spell(token);
        }
        let junk: &[&[u8]] = match grammar.input {
            Input::Text => &[b"?", "§".as_bytes(), b"/*"],
            Input::Bytes => &[b"?", b"\xFE", "ÿ".as_bytes(), b"/*"],
            Input::Tokens => &[b"?", BAD_WORD.as_bytes()],
            Input::Enum => &[BAD_WORD.as_bytes()],
        };
        self.pick(junk).to_vec()
    }

    fn damage(&mut self, words: &mut Vec<Word>) {
        let at = self.random.usize(..=words.len());
        let end = words.len().min(at + self.pick(&[1, 1, 1, 2, 3]));
        let replacement = match self.random.u8(..11) {
            0 => return words.truncate(at),
            1..=3 => Vec::new(),
            4 | 5 => vec![self.stray()],
            6 => [&words[at..end], &words[at..end]].concat(),
            7 => (0..self.random.usize(3..12)).map(|_| self.stray()).collect(),
            8 => words[at..end].iter().cycle().take(8 * (end - at)).cloned().collect(),
            _ => return words.insert(at, self.stray()),
        };
        words.splice(at..end, replacement);
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }
}
