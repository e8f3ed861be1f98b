//! Makes rules with conflicts, each of a shape that one feature settles. Chance alone would seldom
//! make a grammar that needs these features and is also free of other conflicts.

use super::Generator;
use super::patterns::Scope;
use crate::features::Feature;
use crate::grammar::*;

fn mark(token: TokenId) -> Element {
    Pattern::Token(token).unnamed()
}

impl Generator<'_> {
    /// `e : atom | e '+' e | e op e | '-' e | e '!'`, with random levels.
    ///
    /// The operators are used nowhere else. So wherever one can be shifted after `e` it can also
    /// follow a reduction, and precedence applies without regard to sets of lookahead.
    pub(super) fn expression(&mut self, scope: Scope) -> Pattern {
        let rule = self.add_rule(Rule { has_value: true, ..Rule::default() });
        let operand = || Pattern::Rule(rule).named();
        let atom = self.repeatable(Scope { has_parameter: false, ..scope });
        let mut alternatives = vec![self.acting(vec![atom.named()])];
        let infix = self.operator();
        alternatives.push(self.acting(vec![operand(), Pattern::Token(infix).named(), operand()]));
        if self.chance(50) {
            let alternatives_of_op =
                [self.operator(), self.operator()].map(|op| self.acting(vec![mark(op)]));
            let op = Rule {
                has_value: true,
                is_inline: true,
                alternatives: alternatives_of_op.into(),
                ..Rule::default()
            };
            let op = Pattern::Rule(self.add_rule(op));
            alternatives.push(self.acting(vec![operand(), op.named(), operand()]));
        }
        if self.chance(50) {
            let (prefix, prec) = (self.operator(), self.chance(50).then_some(infix));
            alternatives.push(Alternative { prec, ..self.acting(vec![mark(prefix), operand()]) });
        }
        if self.chance(30) {
            let postfix = self.operator();
            alternatives.push(self.acting(vec![operand(), mark(postfix)]));
        }
        self.grammar.rules[rule.0].alternatives = alternatives;
        Pattern::Rule(rule)
    }

    /// A new token, on a new level or an old one.
    fn operator(&mut self) -> TokenId {
        let (token, count) = (self.reserved_mark(), self.grammar.levels.len());
        let at = self.random.usize(..=count);
        if at == count || self.chance(50) {
            let associativity =
                self.pick(&[Associativity::Left, Associativity::Right, Associativity::Nonassoc]);
            self.grammar.levels.insert(at, (associativity, Vec::new()));
        }
        self.grammar.levels[at].1.push(token);
        token
    }

    /// A use of a rule that matches `elements`, and whose reduction needs lookahead.
    fn contender(&mut self, elements: &[Element]) -> Element {
        let alternative = Alternative { needs_lookahead: true, ..self.acting(elements.to_vec()) };
        self.rule_of(vec![alternative]).named()
    }

    /// Tokens that put off a decision as long as `%la N` allows.
    fn delay(&mut self) -> Vec<Element> {
        let Lookahead::Tokens(lookahead) = self.grammar.lookahead else { return Vec::new() };
        (1..lookahead).map(|_| Pattern::Token(self.any_token()).named()).collect()
    }

    /// `a middle 'P' | b middle 'Q'`, where `a` and `b` match the same. `b` may be written out.
    pub(super) fn late_decision(&mut self, scope: Scope) -> Pattern {
        let head =
            Vec::from_iter(self.chance(75).then(|| Pattern::Token(self.any_token()).named()));
        let mut middle = self.delay();
        if self.grammar.lookahead == Lookahead::Unbounded {
            let item = self.repeatable(Scope { has_parameter: false, ..scope });
            middle = vec![
                Pattern::Token(self.any_token()).named(),
                Pattern::Plus(Box::new(item)).named(),
            ];
        }
        let first = vec![self.contender(&head)];
        let second = if self.chance(50) { vec![self.contender(&head)] } else { head };
        let ends = [self.contested_word().unwrap_or_else(|| self.fresh_mark()), self.any_token()];
        let alternatives = [first, second]
            .into_iter()
            .zip(ends)
            .map(|(head, end)| self.acting([head, middle.clone(), vec![mark(end)]].concat()));
        let alternatives = alternatives.collect();
        self.rule_of(alternatives)
    }

    /// `['O' …] middle 'P' | middle 'Q'`, or the same with `('O' …)*`. The parser would have to
    /// reduce the empty case before `middle`, which is as long as its lookahead.
    pub(super) fn early_empty_case(&mut self, scope: Scope) -> Pattern {
        let scope = Scope { has_parameter: false, ..scope };
        let opener = Vec::from_iter(self.chance(50).then(|| mark(self.fresh_mark())));
        let middle = [vec![Pattern::Token(self.word()).named()], self.delay()].concat();
        // In a scanner a shift would win, so there it takes two empty cases to make a conflict.
        let has_option = [true, self.grammar.is_scanner || self.chance(30)];
        let alternatives = has_option.map(|has_option| {
            let option = Vec::from_iter(has_option.then(|| self.vanishing(scope).named()));
            let end = vec![mark(self.fresh_mark())];
            let elements = [opener.clone(), option, middle.clone(), end].concat();
            let feature = has_option.then_some(Feature::WrittenOut);
            Alternative { feature, ..self.acting(elements) }
        });
        self.rule_of(alternatives.into())
    }

    fn vanishing(&mut self, scope: Scope) -> Pattern {
        let elements = [vec![mark(self.reserved_mark())], self.sequence(scope)].concat();
        Pattern::WrittenOut(Box::new(if self.chance(60) {
            Pattern::Optional(elements)
        } else {
            let item = Pattern::Group(vec![Alternative { elements, ..Alternative::default() }]);
            Pattern::Star(Box::new(item))
        }))
    }

    /// `a rest | b rest`, where `a` and `b` match the same. A guard in `rest` keeps msta from
    /// proving the ambiguity, so that `%la *` meets it at run time.
    pub(super) fn ambiguity(&mut self) -> Pattern {
        self.tame_fallback();
        let (head, rest) = ([Pattern::Token(self.word()).named()], self.guarded_choice().named());
        let alternatives = [(); 2].map(|()| {
            let contender = self.contender(&head);
            self.acting(vec![contender, rest.clone()])
        });
        self.rule_of(alternatives.into())
    }

    /// `'A' a 'P' | 'A' b 'Q' | 'B' a 'Q' | 'B' b 'P'`, which is LR and not LALR.
    pub(super) fn decision_by_context(&mut self) -> Pattern {
        let head = [Pattern::Token(self.word()).named()];
        let (a, b, middle) = (self.contender(&head), self.contender(&head), self.delay());
        let [first, second, p, q] = [(); 4].map(|()| mark(self.fresh_mark()));
        let shapes = [(&first, &a, &p), (&first, &b, &q), (&second, &a, &q), (&second, &b, &p)];
        let alternatives = shapes.map(|(context, contender, end)| {
            let elements =
                [&[context.clone(), contender.clone()], &middle[..], std::slice::from_ref(end)]
                    .concat();
            Alternative { feature: Some(Feature::SplitStates), ..self.acting(elements) }
        });
        self.rule_of(alternatives.into())
    }

    /// Two alternatives that only a guard tells apart. They start with a mark of their own, so that
    /// no other choice is open where the guard is asked.
    pub(super) fn guarded_choice(&mut self) -> Pattern {
        if self.tries(Feature::GuardWithParameter, 25) {
            return self.guard_with_parameter();
        }
        if self.tries(Feature::GuardBorrows, 35) {
            return self.guard_that_borrows();
        }
        let (opener, word) = (mark(self.reserved_mark()), Pattern::Token(self.word()).named());
        let (guard, feature) = self.guard();
        let (guarded, plain) = if self.chance(50) {
            // `'G' word %if { … } | 'G' word`
            let elements = vec![opener, word];
            (
                Alternative { guard: Some(guard), ..self.acting(elements.clone()) },
                self.acting(elements),
            )
        } else {
            // `'G' marker word end | 'G' word end`, with `marker : %empty %if { … }`
            let marker = Alternative { guard: Some(guard), ..self.acting(Vec::new()) };
            let marker = self.rule_of(vec![marker]).named();
            let end = self.contested_word().unwrap_or_else(|| self.any_token());
            // With more lookahead, different ends would settle the choice without the guard.
            let other_end =
                if self.grammar.lookahead == Lookahead::Tokens(1) { self.any_token() } else { end };
            let guarded = self.acting(vec![opener.clone(), marker, word.clone(), mark(end)]);
            (guarded, self.acting(vec![opener, word, mark(other_end)]))
        };
        self.rule_of(vec![Alternative { feature, ..guarded }, plain])
    }

    /// `'G' word word word %if { … v2 … } | 'G' word word word`. Some of the words share a stack.
    fn guard_that_borrows(&mut self) -> Pattern {
        let mut elements = vec![mark(self.reserved_mark())];
        elements.extend((1..BORROWER_LENGTH).map(|_| Pattern::Token(self.word()).named()));
        let test = Test::IsLucky(self.random.usize(1..BORROWER_LENGTH));
        let guard = Some(Guard { ahead: 0, test, borrows_self: self.chance(50) });
        let feature = Some(Feature::GuardBorrows);
        let guarded = Alternative { guard, feature, ..self.acting(elements.clone()) };
        let plain = self.acting(elements);
        self.rule_of(vec![guarded, plain])
    }

    fn guard(&mut self) -> (Guard, Option<Feature>) {
        let test = match (self.grammar.input, self.chance(60)) {
            (Input::Text | Input::Bytes, true) => Test::TextIsOdd,
            (Input::Tokens, true) => Test::WordIsOdd,
            _ => Test::Is(self.word()),
        };
        if test == Test::WordIsOdd && self.left_out.contains(&Feature::FailingHeldToken) {
            self.tame_token_actions();
        }
        let guard = Guard { ahead: self.random.usize(..4), test, borrows_self: self.chance(50) };
        (guard, (test == Test::WordIsOdd).then_some(Feature::PeekToken))
    }

    /// `pick<X> : X (%empty %if { … token!(X) }) word [X] end | X word [X] end`, used twice.
    fn guard_with_parameter(&mut self) -> Pattern {
        let guard = Some(Guard { ahead: 1, test: Test::IsParameter, borrows_self: false });
        let marker = Pattern::Group(vec![Alternative { guard, ..Alternative::default() }]);
        let plain = vec![
            Pattern::Parameter.unnamed(),
            Pattern::Token(self.word()).named(),
            Pattern::Optional(vec![Pattern::Parameter.unnamed()]).unnamed(),
            mark(self.fresh_mark()),
        ];
        let mut guarded = plain.clone();
        guarded.insert(1, marker.unnamed());
        let guarded =
            Alternative { feature: Some(Feature::GuardWithParameter), ..self.acting(guarded) };
        let alternatives = vec![guarded, self.acting(plain)];
        let pick = self.add_rule(Rule {
            has_parameter: true,
            has_value: true,
            is_inline: false,
            alternatives,
        });
        let uses = [self.reserved_mark(), self.reserved_mark()].map(|token| {
            self.acting(vec![Pattern::Instance(pick, Box::new(Pattern::Token(token))).named()])
        });
        self.rule_of(uses.into())
    }
}
