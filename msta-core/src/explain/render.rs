//! Lays out an example as a few aligned lines: the input, and each reading with its brackets.
//!
//! Only the part of the derivations that bears on the conflict is shown.

use crate::grammar::{Grammar, ProductionId, RuleKind, Symbol};

use super::example::{DerivationStep, Example, Reading, TreeNode, ancestors};
use super::sides::side;
use super::wording::name;
use crate::resolve::Choice;

/// Beyond this width, symbols that are far from every bracket give way to `…`.
const WIDTH: usize = 90;
/// A word of a line. If it is a symbol of the input, `leaf` is its distance from the dot.
struct Word {
    text: String,
    leaf: Option<isize>,
}

impl Word {
    fn mark(text: impl Into<String>) -> Word {
        Word { text: text.into(), leaf: None }
    }
}

/// The part of a reading that is shown: the leaves from `left` on, to the end of the node `root`.
struct View<'e> {
    reading: &'e Reading,
    /// Both readings derive the same input, so that only their brackets differ.
    is_ambiguous: bool,
    tree: Vec<TreeNode>,
    root: usize,
    left: usize,
}

pub(super) fn lines(grammar: &Grammar, example: &Example) -> Vec<String> {
    let [one, other] = &example.readings;
    let mut views = [one, other].map(|reading| View::new(grammar, example, reading));
    let is_ambiguous = example.proof.is_some();
    let has_one_input = one.steps[..one.dot] == other.steps[..other.dot];
    if is_ambiguous {
        focus_on_difference(grammar, &mut views);
        show_way_in(grammar, &mut views);
    } else {
        for view in &mut views {
            view.focus_on_string(example.string.len());
        }
    }
    let mut rows = Vec::new();
    if has_one_input {
        let left = views[0].left.min(views[1].left);
        (views[0].left, views[1].left) = (left, left);
        let end = if is_ambiguous { views[0].end() } else { one.dot + example.string.len() };
        rows.push(("input:", views[0].input(grammar, end)));
    }
    for side in 0..2 {
        let (view, rival) = (&views[side], &views[1 - side]);
        let title = if view.reading.choice == Choice::Shift { "shift:" } else { "reduce:" };
        rows.push((title, view.words(grammar, rival)));
    }
    elide(&mut rows);
    let mut lines = Vec::new();
    for (title, words) in &rows {
        let mut line = format!("{title:7}");
        for word in words {
            line += " ";
            line += &word.text;
        }
        lines.push(line);
    }
    lines
}

/// Narrows both views to the least subtree outside which the derivations are the same.
fn focus_on_difference(grammar: &Grammar, [one, other]: &mut [View; 2]) {
    let (steps, other_steps, dot) = (&one.reading.steps, &other.reading.steps, one.reading.dot);
    let (mut ends, mut other_ends) = (&steps[dot..], &other_steps[dot..]);
    while let ([rest @ .., last], [other_rest @ .., other_last]) = (ends, other_ends)
        && last == other_last
    {
        (ends, other_ends) = (rest, other_rest);
    }
    let shared = steps.len() - dot - ends.len();
    let twins = ancestors(&one.tree, dot).iter().find_map(|&(node, production)| {
        let after = steps.len() - 1 - node;
        let twin = (other_steps.len() - 1).checked_sub(after).filter(|&twin| twin >= dot)?;
        let DerivationStep::Node(second) = other_steps[twin] else { return None };
        let is_same_rule = grammar.productions[second].rule == grammar.productions[production].rule;
        (after <= shared && is_same_rule && other.tree[twin].first == one.tree[node].first)
            .then_some((node, twin))
    });
    if let Some((node, twin)) = twins {
        (one.root, other.root) = (node, twin);
        (one.left, other.left) = (one.tree[node].start, one.tree[node].start);
    }
}

/// If the readings part in another rule than those of the conflict, widens both views to the
/// alternative that leads into that rule. The conflict alone would not say where to look.
fn show_way_in(grammar: &Grammar, views: &mut [View; 2]) {
    let is_in_conflict = |view: &View| {
        let own = grammar.productions[side(grammar, view.reading).alternative].rule;
        let step = view.tree[view.root].step;
        matches!(step, DerivationStep::Node(id) if grammar.productions[id].rule == own)
    };
    if views.iter().any(is_in_conflict) {
        return;
    }
    for view in views {
        let leads_in = |&(node, id): &(usize, ProductionId)| {
            view.tree[node].start < view.left && grammar.kind_of(id) != RuleKind::Accept
        };
        if let Some((node, _)) = ancestors(&view.tree, view.root).into_iter().find(leads_in) {
            (view.root, view.left) = (node, view.tree[node].start);
        }
    }
}

impl<'e> View<'e> {
    /// A view of the whole reading.
    fn new(grammar: &Grammar, example: &Example, reading: &'e Reading) -> Self {
        let tree = reading.tree(grammar);
        View { reading, is_ambiguous: example.proof.is_some(), root: tree.len() - 1, left: 0, tree }
    }

    fn end(&self) -> usize {
        self.tree[self.root].end
    }

    /// Narrows the view to the least node that holds the choice, a symbol before it, and the tokens
    /// after it.
    fn focus_on_string(&mut self, length: usize) {
        let dot = self.reading.dot;
        let covers = |node: &TreeNode| node.end >= dot + length && (dot == 0 || node.start < dot);
        if let Some(&(node, _)) =
            ancestors(&self.tree, dot).iter().find(|(node, _)| covers(&self.tree[*node]))
        {
            self.root = node;
        }
        self.left = self.tree[self.root].start;
    }

    fn leaf(&self, grammar: &Grammar, symbol: Symbol, at: usize) -> Word {
        Word { text: name(grammar, symbol), leaf: Some(at as isize - self.reading.dot as isize) }
    }

    fn input(&self, grammar: &Grammar, end: usize) -> Vec<Word> {
        let leaves = self.reading.leaves();
        let mut words = Vec::new();
        for (at, &symbol) in leaves[self.left..end].iter().enumerate() {
            words.push(self.leaf(grammar, symbol, self.left + at));
        }
        words.insert(self.reading.dot - self.left, Word::mark("•"));
        words
    }

    /// The nodes that get brackets, in order. Those that both readings have would be noise.
    fn bracketed(&self, rival: &View) -> Vec<usize> {
        let span = |node: &TreeNode| (node.start, node.end);
        let mut taken = vec![(self.left, self.end())];
        if self.is_ambiguous {
            for node in &rival.tree {
                taken.push(span(node));
            }
        }
        let mut nodes = Vec::new();
        for node in self.tree[self.root].first..self.root + 1 {
            let (start, end) = span(&self.tree[node]);
            if end > start + 1 && !taken.contains(&(start, end)) {
                taken.push((start, end));
                nodes.push(node);
            }
        }
        nodes
    }

    /// The node that is shown with the name of its rule, where brackets alone would not show the
    /// choice.
    fn named(&self, bracketed: &[usize], rival: &View) -> Option<(usize, ProductionId)> {
        let dot = self.reading.dot;
        let around = ancestors(&self.tree, dot);
        if self.reading.choice == Choice::Shift {
            let is_needed = self.is_ambiguous && bracketed.is_empty();
            let holds_dot =
                |&&(node, _): &&(usize, _)| self.tree[node].start < dot && node <= self.root;
            return around.iter().find(holds_dot).copied().filter(|_| is_needed);
        }
        let is_shown =
            |&node: &usize| node == dot || self.is_ambiguous && self.tree[node].end == dot;
        around
            .first()
            .copied()
            .filter(|_| rival.reading.choice != Choice::Shift || !bracketed.iter().any(is_shown))
    }

    fn words(&self, grammar: &Grammar, rival: &View) -> Vec<Word> {
        let dot = self.reading.dot;
        let mut nodes = self.bracketed(rival);
        let named = self.named(&nodes, rival);
        if let Some((node, _)) = named
            && let Err(at) = nodes.binary_search(&node)
        {
            nodes.insert(at, node);
        }
        let mut words = Vec::new();
        for index in self.left..self.root + 1 {
            let placed = &self.tree[index];
            if !self.is_ambiguous
                && matches!(placed.step, DerivationStep::Leaf(_))
                && placed.start == dot
            {
                words.push(Word::mark("•"));
            }
            for &node in nodes.iter().rev().filter(|&&node| self.tree[node].first == index) {
                words.push(Word::mark(match named.filter(|named| named.0 == node) {
                    Some((_, id)) => {
                        format!("( {}:", name(grammar, Symbol::Rule(grammar.productions[id].rule)))
                    }
                    None => "(".to_owned(),
                }));
            }
            match placed.step {
                DerivationStep::Leaf(symbol) => {
                    words.push(self.leaf(grammar, symbol, placed.start))
                }
                DerivationStep::Node(_) if !nodes.contains(&index) => {}
                DerivationStep::Node(_) if placed.start == placed.end => {
                    words.push(Word::mark("%empty )"))
                }
                DerivationStep::Node(_) => words.push(Word::mark(")")),
            }
        }
        words
    }
}

/// Leaves out the same symbols in each row, if one of them is too wide.
fn elide(rows: &mut [(&str, Vec<Word>)]) {
    const REACH: usize = 2;
    let width =
        |words: &[Word]| words.iter().map(|word| word.text.chars().count() + 1).sum::<usize>();
    if rows.iter().all(|(_, words)| width(words) <= WIDTH) {
        return;
    }
    let mut kept = Vec::new();
    for (_, words) in rows.iter() {
        for (at, word) in words.iter().enumerate() {
            if word.leaf.is_none() || at == 0 || at + 1 == words.len() {
                for near in &words[at.saturating_sub(REACH)..words.len().min(at + REACH + 1)] {
                    kept.push(near.leaf);
                }
            }
        }
    }
    let is_near = |at: isize| kept.contains(&Some(at));
    // A `…` for one symbol would save nothing.
    let is_kept = |at: isize| is_near(at) || is_near(at - 1) && is_near(at + 1);
    for (_, words) in rows {
        for word in std::mem::take(words) {
            if word.leaf.is_none_or(is_kept) {
                words.push(word);
            } else if words.last().is_none_or(|last| last.text != "…") {
                words.push(Word::mark("…"));
            }
        }
    }
}
