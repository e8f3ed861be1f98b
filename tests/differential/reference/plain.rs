//! Turns the written grammar into plain productions, each with a recipe for its value.
//!
//! As the manual says, each pattern becomes a helper rule, equal patterns share one, each argument
//! of a rule makes a rule of its own, and `%inline` rules are substituted. Repetitions recurse on
//! the left.

pub mod shapes;

use crate::features::Feature;
use crate::grammar::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Terminal {
    Token(TokenId),
    End,
    /// `$end` in a rule, which is passed when `End` is next.
    WrittenEnd,
    Error,
    /// No rule takes it.
    Invalid,
    /// The parser never sees it.
    Skipped,
    /// A whole rule, which a repair has inserted.
    Missing(Nonterminal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Nonterminal(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(Terminal),
    Rule(Nonterminal),
}

pub struct Plain {
    /// The productions of each nonterminal.
    pub rules: Vec<Vec<Production>>,
    pub starts: Vec<Nonterminal>,
    /// The rules that have a `%missing`.
    pub missing: Vec<(RuleId, Nonterminal)>,
    /// The nonterminals that are no helpers, each with the rule that it was written as.
    pub instances: Vec<(RuleId, Nonterminal)>,
    /// It is empty without `%tree`.
    pub yields: shapes::Yields,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NodeKind {
    /// By `%as`.
    Named(usize),
    Of(RuleId, Nonterminal),
}

#[derive(Clone, PartialEq)]
pub struct Production {
    /// The leaves of `recipe`.
    pub symbols: Vec<Symbol>,
    pub recipe: Recipe,
    pub level: Option<usize>,
    pub guard: Option<Guard>,
    /// What it makes in a tree.
    pub node: Option<NodeKind>,
}

#[derive(Clone, PartialEq)]
pub enum Recipe {
    /// The value of the production's next symbol.
    Symbol(Symbol),
    Make(Make, Vec<Recipe>),
    /// The same value, which shows that a feature was at work.
    Using(Feature, Box<Recipe>),
}

/// How the values of some parts make one.
#[derive(Clone, PartialEq)]
pub enum Make {
    /// Nothing, one part as it is, or a tuple: the parts with these indices.
    Pick(Vec<usize>),
    /// The text that the parts cover.
    Text,
    Some,
    None,
    EmptyList,
    /// The first part is a list, and the last is added to it.
    Push,
    /// An action over the parts with these indices.
    Act(Action, Vec<usize>),
    /// An action in mid-rule over the top `width` symbols, of which some are `named`.
    ActOnStack {
        action: Action,
        width: usize,
        named: Vec<usize>,
    },
    /// An action in mid-rule that sees nothing.
    ActAlone(Action),
}

/// When a pattern is a part of the value of an alternative that has no action and no names.
#[derive(Clone, Copy, PartialEq)]
enum Counts {
    Always,
    /// A pattern in which nothing carries a value counts if nothing else does.
    IfAlone,
    /// A literal.
    Never,
    /// It has the type `()`. Unlike a literal, it gives no value to a group that names only it.
    NoValue,
}

/// A pattern, lowered.
#[derive(Clone, PartialEq)]
struct Piece {
    /// One, unless it is an `%inline` rule: then one for each way to write that out.
    forms: Vec<Recipe>,
    counts: Counts,
}

/// A sequence, lowered.
struct Sequence {
    /// The parts, for each way to write out the `%inline` rules among them.
    forms: Vec<Vec<Recipe>>,
    named: Vec<usize>,
    /// The parts that make the value if there is no action.
    picked: Vec<usize>,
    /// Whether that value has another type than `()`.
    has_value: bool,
    /// How a pattern around this sequence counts.
    counts: Counts,
}

/// Stands for a helper in its own productions, so that equal helpers can be found.
const ITSELF: Symbol = Symbol::Rule(Nonterminal(usize::MAX));

struct Lowerer<'a> {
    grammar: &'a Grammar,
    rules: Vec<Vec<Production>>,
    instances: Vec<(RuleId, Option<Piece>, Nonterminal)>,
    helpers: Vec<(Vec<Production>, Nonterminal)>,
}

impl Plain {
    pub fn new(grammar: &Grammar) -> Plain {
        let mut lowerer =
            Lowerer { grammar, rules: Vec::new(), instances: Vec::new(), helpers: Vec::new() };
        let starts = grammar.starts.iter().map(|&start| lowerer.instance(start, None)).collect();
        let missing = grammar.missing_rules.iter().map(|&id| (id, lowerer.instance(id, None)));
        let missing = missing.collect();
        let yields = if grammar.has_tree { shapes::yields(&mut lowerer) } else { [].into() };
        let instances = lowerer.instances.iter().map(|it| (it.0, it.2)).collect();
        Plain { missing, instances, yields, rules: lowerer.rules, starts }
    }

    /// The number of productions that come from writing out the cases of a pattern.
    pub fn case_count(&self) -> usize {
        let is_case =
            |each: &&Production| matches!(each.recipe, Recipe::Using(Feature::WrittenOut, _));
        self.rules.iter().flatten().filter(is_case).count()
    }
}

impl Terminal {
    /// What is on the stack when it has been shifted.
    pub fn symbol(self) -> Symbol {
        if let Terminal::Missing(rule) = self { Symbol::Rule(rule) } else { Symbol::Token(self) }
    }
}

impl Recipe {
    fn token(token: TokenId) -> Recipe {
        Recipe::Symbol(Symbol::Token(Terminal::Token(token)))
    }

    fn using(self, feature: Feature) -> Recipe {
        Recipe::Using(feature, Box::new(self))
    }

    fn acts(&self) -> bool {
        match self {
            Recipe::Symbol(_) => false,
            Recipe::Make(make, parts) => {
                matches!(make, Make::Act(..)) || parts.iter().any(Recipe::acts)
            }
            Recipe::Using(_, recipe) => recipe.acts(),
        }
    }

    fn symbols(&self) -> Vec<Symbol> {
        match self {
            Recipe::Symbol(symbol) => vec![*symbol],
            Recipe::Make(_, parts) => parts.iter().flat_map(Recipe::symbols).collect(),
            Recipe::Using(_, recipe) => recipe.symbols(),
        }
    }
}

impl Sequence {
    fn made_by(&self, make: Make) -> impl Iterator<Item = Recipe> {
        self.forms.iter().map(move |parts| Recipe::Make(make.clone(), parts.clone()))
    }

    fn values(&self) -> impl Iterator<Item = Recipe> {
        self.made_by(Make::Pick(self.picked.clone()))
    }
}

impl Lowerer<'_> {
    fn instance(&mut self, id: RuleId, argument: Option<Piece>) -> Nonterminal {
        if let Some(known) =
            self.instances.iter().find(|known| known.0 == id && known.1 == argument)
        {
            return known.2;
        }
        let rule = Nonterminal(self.rules.len());
        self.rules.push(Vec::new());
        self.instances.push((id, argument.clone(), rule));
        self.rules[rule.0] = self.body(id, argument.as_ref(), Some(rule));
        rule
    }

    /// The kind of node that an alternative makes, or else the single rule that it is.
    fn kind_of(
        &self,
        alternative: &Alternative,
        sequence: &Sequence,
        (id, rule): (RuleId, Nonterminal),
    ) -> Result<NodeKind, Nonterminal> {
        let is_all = |it| sequence.forms == [[Recipe::Symbol(Symbol::Rule(it))]];
        match (alternative.kind, self.instances.iter().find(|it| is_all(it.2))) {
            (Some(number), _) => Ok(NodeKind::Named(number)),
            (None, Some(only)) => Err(only.2),
            (None, None) => Ok(NodeKind::Of(id, rule)),
        }
    }

    /// `rule` is `None` if the body is to be inlined.
    fn body(
        &mut self,
        id: RuleId,
        argument: Option<&Piece>,
        rule: Option<Nonterminal>,
    ) -> Vec<Production> {
        let Rule { has_value, has_parameter, alternatives, .. } = &self.grammar[id];
        let mut productions = Vec::new();
        for alternative in alternatives {
            let sequence = self.sequence(&alternative.elements, argument);
            let node = rule.and_then(|rule| self.kind_of(alternative, &sequence, (id, rule)).ok());
            let all = self.productions(alternative, &sequence, argument);
            productions.extend(all.into_iter().map(|it| Production { node, ..it }));
        }
        for Production { recipe, .. } in &mut productions {
            if !has_value {
                *recipe = Recipe::Make(Make::Pick(Vec::new()), vec![recipe.clone()]);
            }
            if *has_parameter {
                *recipe = recipe.clone().using(Feature::Parameters);
            }
        }
        productions
    }

    fn productions(
        &self,
        alternative: &Alternative,
        sequence: &Sequence,
        argument: Option<&Piece>,
    ) -> Vec<Production> {
        let make = match alternative.action {
            Some(action) => Make::Act(action, sequence.named.clone()),
            None => Make::Pick(sequence.picked.clone()),
        };
        let guard = alternative.guard.map(|guard| match guard.test {
            Test::IsParameter => match argument.map(|piece| piece.forms[0].symbols()).as_deref() {
                Some(&[Symbol::Token(Terminal::Token(token))]) => {
                    Guard { test: Test::Is(token), ..guard }
                }
                _ => unreachable!("a guard names only a parameter whose argument is a token"),
            },
            _ => guard,
        });
        let production = |recipe: Recipe| {
            let plain =
                self.production(alternative.feature.into_iter().fold(recipe, Recipe::using));
            let level = alternative.prec.map_or(plain.level, |token| self.grammar.level(token));
            Production { level, guard, ..plain }
        };
        sequence.made_by(make).map(production).collect()
    }

    fn production(&self, recipe: Recipe) -> Production {
        let symbols = recipe.symbols();
        let level = symbols.iter().rev().find_map(|symbol| match symbol {
            Symbol::Token(Terminal::Token(token)) => self.grammar.level(*token),
            _ => None,
        });
        Production { symbols, recipe, level, guard: None, node: None }
    }

    fn sequence(&mut self, elements: &[Element], argument: Option<&Piece>) -> Sequence {
        let (mut forms, mut named, mut counts) = (vec![Vec::new()], Vec::new(), Vec::new());
        for (index, element) in elements.iter().enumerate() {
            let piece = match element.pattern {
                Pattern::Action { action, looks_back } => {
                    let make = match looks_back {
                        true => Make::ActOnStack { action, width: index, named: named.clone() },
                        false => Make::ActAlone(action),
                    };
                    let recipe = Recipe::Make(make, Vec::new());
                    self.helper([recipe], Feature::MidRuleAction, Counts::Always)
                }
                _ => self.piece(&element.pattern, argument),
            };
            let longer = |parts: &Vec<Recipe>| -> Vec<Vec<Recipe>> {
                piece
                    .forms
                    .iter()
                    .map(|form| [parts.clone(), vec![form.clone()]].concat())
                    .collect()
            };
            forms = forms.iter().flat_map(longer).collect();
            named.extend(element.is_named.then_some(index));
            counts.push(piece.counts);
        }
        let those = |wanted: Counts| (0..counts.len()).filter(|&at| counts[at] == wanted).collect();
        let candidates: [Vec<usize>; 3] =
            [named.clone(), those(Counts::Always), those(Counts::IfAlone)];
        let picked = candidates.into_iter().find(|parts| !parts.is_empty()).unwrap_or_default();
        let has_value = picked.len() > 1 || picked.iter().any(|&at| counts[at] != Counts::NoValue);
        let is_quiet = named.is_empty() && !counts.contains(&Counts::Always);
        let counts = if is_quiet { Counts::IfAlone } else { Counts::Always };
        Sequence { forms, named, picked, has_value, counts }
    }

    fn piece(&mut self, pattern: &Pattern, argument: Option<&Piece>) -> Piece {
        let one = |recipe: Recipe, counts: Counts| Piece { forms: vec![recipe], counts };
        let each_token =
            |tokens: &[TokenId]| tokens.iter().copied().map(Recipe::token).collect::<Vec<_>>();
        match pattern {
            Pattern::Token(token) => one(Recipe::token(*token), self.token_counts(*token)),
            Pattern::String(tokens) => {
                one(Recipe::Make(Make::Text, each_token(tokens)), Counts::Never)
            }
            Pattern::Range(tokens) => {
                self.helper(each_token(tokens), Feature::Range, Counts::Always)
            }
            Pattern::Choice(tokens) => {
                let is_all_literals =
                    tokens.iter().all(|&token| self.grammar[token].name.is_none());
                let counts = if is_all_literals { Counts::IfAlone } else { Counts::Always };
                self.helper(each_token(tokens), Feature::TokenChoice, counts)
            }
            Pattern::Error => one(Recipe::Symbol(Symbol::Token(Terminal::Error)), Counts::Never),
            Pattern::End => one(Recipe::Symbol(Symbol::Token(Terminal::WrittenEnd)), Counts::Never),
            Pattern::Parameter => argument.expect("the rule has a parameter").clone(),
            Pattern::Rule(id) => self.rule(*id, None),
            Pattern::Instance(id, pattern) => {
                let piece = self.argument(pattern, argument);
                self.rule(*id, Some(piece))
            }
            Pattern::Optional(elements) => {
                let sequence = self.sequence(elements, argument);
                let present = sequence.values().map(|value| Recipe::Make(Make::Some, vec![value]));
                let forms = present.chain([Recipe::Make(Make::None, Vec::new())]);
                self.helper(forms, Feature::Optional, sequence.counts)
            }
            Pattern::Star(item) => {
                self.repetition(&[item.clone().unnamed()], None, Feature::Star, argument)
            }
            Pattern::Plus(item) => {
                self.repetition(&[item.clone().unnamed()], None, Feature::Plus, argument)
            }
            Pattern::WrittenOut(pattern) => self.cases(pattern, argument),
            Pattern::List(item, separator) => {
                self.repetition(item, Some(*separator), Feature::List, argument)
            }
            Pattern::Group(alternatives) => self.group(alternatives, argument),
            Pattern::Action { .. } => unreachable!("an action stands only in a sequence"),
        }
    }

    /// `pattern` as an argument, in a rule whose own is `outer`.
    fn argument(&mut self, pattern: &Pattern, outer: Option<&Piece>) -> Piece {
        let mut piece = self.piece(pattern, outer);
        if piece.counts == Counts::Never {
            // An argument that is one literal has no value.
            piece.forms = vec![Recipe::Make(Make::Pick(Vec::new()), piece.forms)];
            piece.counts = Counts::NoValue;
        }
        piece
    }

    /// The cases of `[p]` are `p` and nothing, and those of `p*` are `p+` and nothing. If `p` has
    /// the action of an `%inline` rule, it stays a rule, so that the action runs in its turn.
    fn cases(&mut self, pattern: &Pattern, argument: Option<&Piece>) -> Piece {
        let (mut piece, empty) = match pattern {
            Pattern::Star(item) => {
                (self.piece(&Pattern::Plus(item.clone()), argument), Make::EmptyList)
            }
            Pattern::Optional(elements) => {
                let sequence = self.sequence(elements, argument);
                let present = sequence.values().map(|value| Recipe::Make(Make::Some, vec![value]));
                let mut piece = Piece { forms: present.collect(), counts: sequence.counts };
                if piece.forms.iter().any(Recipe::acts) {
                    piece = self.helper(piece.forms, Feature::Optional, piece.counts);
                }
                (piece, Make::None)
            }
            _ => unreachable!("no other pattern has an empty case"),
        };
        piece.forms.push(Recipe::Make(empty, Vec::new()));
        piece
    }

    fn token_counts(&self, token: TokenId) -> Counts {
        match &self.grammar[token] {
            Lexeme { action: None, .. } if !self.grammar.has_text() => Counts::NoValue,
            Lexeme { name: None, .. } => Counts::Never,
            _ if self.grammar.is_layout(token) => Counts::Never,
            _ => Counts::Always,
        }
    }

    fn rule(&mut self, id: RuleId, argument: Option<Piece>) -> Piece {
        let forms = if self.grammar[id].is_inline {
            let body = self.body(id, argument.as_ref(), None);
            body.into_iter().map(|production| production.recipe.using(Feature::Inline)).collect()
        } else {
            vec![Recipe::Symbol(Symbol::Rule(self.instance(id, argument)))]
        };
        Piece {
            forms,
            counts: if self.grammar[id].has_value { Counts::Always } else { Counts::NoValue },
        }
    }

    /// `sort` is `Star`, `Plus` or `List`.
    fn repetition(
        &mut self,
        item: &[Element],
        separator: Option<TokenId>,
        sort: Feature,
        argument: Option<&Piece>,
    ) -> Piece {
        let item = self.sequence(item, argument);
        let empty = Recipe::Make(Make::EmptyList, Vec::new());
        let mut forms: Vec<Recipe> = match sort {
            Feature::Star => vec![empty],
            _ => item
                .values()
                .map(|value| Recipe::Make(Make::Push, vec![empty.clone(), value]))
                .collect(),
        };
        forms.extend(item.values().map(|value| {
            let parts = [Some(Recipe::Symbol(ITSELF)), separator.map(Recipe::token), Some(value)];
            Recipe::Make(Make::Push, parts.into_iter().flatten().collect())
        }));
        self.helper(forms, sort, item.counts)
    }

    /// A group without actions has only one alternative.
    fn group(&mut self, alternatives: &[Alternative], argument: Option<&Piece>) -> Piece {
        let (mut productions, mut counts) = (Vec::new(), Counts::Always);
        for alternative in alternatives {
            let sequence = self.sequence(&alternative.elements, argument);
            productions.extend(self.productions(alternative, &sequence, argument));
            counts = match (alternative.action, sequence.counts) {
                (Some(_), _) => Counts::Always,
                (None, _) if !sequence.has_value => Counts::NoValue,
                (None, counts) => counts,
            };
        }
        let rule = self.shared(productions);
        Piece { forms: vec![rule.using(Feature::Group)], counts }
    }

    fn helper(
        &mut self,
        forms: impl IntoIterator<Item = Recipe>,
        feature: Feature,
        counts: Counts,
    ) -> Piece {
        let productions =
            forms.into_iter().map(|form| self.production(form.using(feature))).collect();
        Piece { forms: vec![self.shared(productions)], counts }
    }

    /// The helper rule with these productions.
    fn shared(&mut self, mut productions: Vec<Production>) -> Recipe {
        let known = self.helpers.iter().find(|known| known.0 == productions).map(|known| known.1);
        let rule = known.unwrap_or_else(|| {
            let rule = Nonterminal(self.rules.len());
            self.helpers.push((productions.clone(), rule));
            for symbol in productions.iter_mut().flat_map(|production| &mut production.symbols) {
                if *symbol == ITSELF {
                    *symbol = Symbol::Rule(rule);
                }
            }
            self.rules.push(productions);
            rule
        });
        Recipe::Symbol(Symbol::Rule(rule))
    }
}
