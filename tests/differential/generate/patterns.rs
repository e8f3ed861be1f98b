//! Makes random patterns and rules, nested in one another.

use super::Generator;
use crate::features::Feature;
use crate::grammar::*;

/// How deep constructs may lie in one another.
const MAX_NESTING: usize = 3;

/// Something that makes a pattern. To put a new one in the mix, list it in `choose_constructs`.
pub type Construct = fn(&mut Generator, Scope) -> Pattern;

/// Where a pattern stands.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// A rule around it, which it may use again.
    pub enclosing: Option<RuleId>,
    pub has_parameter: bool,
    pub nesting: usize,
}

impl Generator<'_> {
    pub(super) fn choose_constructs(&mut self) {
        let Grammar { input, is_scanner, lookahead, splits_states, .. } = self.grammar;
        let mut constructs: Vec<Construct> = vec![
            |this, scope| Pattern::Optional(this.sequence(scope)),
            |this, scope| Pattern::Star(Box::new(this.repeatable(scope))),
            |this, scope| Pattern::Plus(Box::new(this.repeatable(scope))),
            |this, scope| Pattern::List(this.sequence(scope), this.fresh_mark()),
            |this, scope| this.plain_group(scope),
            |this, scope| Pattern::Group(this.alternatives(scope)),
            |this, scope| this.rule(scope),
            |this, scope| this.rule(scope),
            |this, scope| this.inline_rule(scope),
            |this, scope| this.rule_with_parameter(scope),
            |this, scope| this.recursive_rule(scope),
            |this, scope| this.nest(scope),
            |this, scope| this.expression(scope),
            |this, _| this.guarded_choice(),
            |this, _| this.guarded_choice(),
        ];
        if self.grammar.has_text() {
            constructs.push(|this, _| Pattern::Choice(vec![this.fresh_mark(), this.fresh_mark()]));
        }
        if input == Input::Text || is_scanner {
            constructs.push(|this, _| this.range());
        }
        if is_scanner {
            constructs.push(|this, _| Pattern::String(vec![this.closer(), this.any_token()]));
            constructs.push(|this, _| Pattern::Plus(Box::new(this.range())));
        } else if self.grammar.has_text() {
            constructs.push(|this, scope| {
                let inner = scope.enclosing.map_or(Pattern::Token(this.word()), Pattern::Rule);
                this.quotation(inner)
            });
        }
        self.random.shuffle(&mut constructs);
        constructs.truncate(self.random.usize(4..9));
        if lookahead != Lookahead::Tokens(1) {
            constructs.push(|this, scope| this.late_decision(scope));
        }
        if lookahead == Lookahead::Unbounded && self.chance(40) {
            constructs.push(|this, _| this.ambiguity());
        }
        let is_bounded = lookahead != Lookahead::Unbounded || self.grammar.has_local_lookahead;
        if is_bounded && self.tries(Feature::WrittenOut, 50) {
            constructs.push(|this, scope| this.early_empty_case(scope));
        }
        if self.grammar.recovery.is_some() {
            constructs.push(|this, scope| this.recovering_rule(scope));
        }
        if splits_states {
            constructs.push(|this, _| this.decision_by_context());
        }
        constructs.extend(self.scanning_constructs());
        self.random.shuffle(&mut constructs);
        self.constructs = constructs;
    }

    pub(super) fn pattern(&mut self, scope: Scope) -> Pattern {
        if scope.nesting < MAX_NESTING
            && self.chance(if scope.nesting == 0 { 80 } else { 40 })
            && let Some(construct) = self.constructs.pop()
        {
            return construct(self, Scope { nesting: scope.nesting + 1, ..scope });
        }
        if scope.has_parameter && self.chance(40) {
            return Pattern::Parameter;
        }
        match self.random.choice(self.finished.clone()).filter(|_| self.chance(20)) {
            Some(rule) => Pattern::Rule(rule),
            None => Pattern::Token(self.any_token()),
        }
    }

    /// One to three elements. The harness shows no longer tuple.
    pub(super) fn sequence(&mut self, scope: Scope) -> Vec<Element> {
        let length = self.pick(&[1, 1, 2, 2, 3]);
        // Without names, the value follows from what each element is.
        let names = self.pick(&[0, 70, 70, 100]);
        (0..length)
            .map(|_| Element { pattern: self.pattern(scope), is_named: self.chance(names) })
            .collect()
    }

    fn plain_group(&mut self, scope: Scope) -> Pattern {
        let mut elements = self.sequence(scope);
        if elements.len() == 1 {
            elements.insert(0, Pattern::Token(self.fresh_mark()).unnamed());
        }
        Pattern::Group(vec![Alternative { elements, ..Alternative::default() }])
    }

    /// A pattern that `*` or `+` can follow.
    pub(super) fn repeatable(&mut self, scope: Scope) -> Pattern {
        match self.pattern(scope) {
            pattern @ (Pattern::Optional(_)
            | Pattern::Star(_)
            | Pattern::Plus(_)
            | Pattern::List(..)) => {
                let elements = vec![Pattern::Token(self.fresh_mark()).unnamed(), pattern.unnamed()];
                Pattern::Group(vec![Alternative { elements, ..Alternative::default() }])
            }
            pattern => pattern,
        }
    }

    /// They have actions, and all but the first start with a mark, or are empty.
    fn alternatives(&mut self, scope: Scope) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        for index in 0..self.random.usize(1..=2) {
            let mut elements =
                Vec::from_iter((index > 0).then(|| Pattern::Token(self.fresh_mark()).unnamed()));
            elements.extend(self.sequence(scope));
            self.add_mid_rule_action(&mut elements);
            alternatives.push(self.acting(elements));
        }
        if self.chance(20) {
            alternatives.push(self.acting(Vec::new()));
        } else if self.grammar.recovery.is_some() && self.chance(50) {
            alternatives.push(self.error_alternative());
        }
        alternatives
    }

    fn new_rule(&mut self, scope: Scope) -> RuleId {
        let has_value = self.chance(if self.grammar.is_scanner { 40 } else { 80 });
        let mut alternatives = self.alternatives(scope);
        for alternative in alternatives.iter_mut().filter(|_| !has_value) {
            let ends_in_action = matches!(
                alternative.elements.last(),
                Some(Element { pattern: Pattern::Action { .. }, .. })
            );
            alternative.action = alternative.action.filter(|_| ends_in_action || self.chance(40));
        }
        let has_parameter = scope.has_parameter;
        self.add_rule(Rule { has_parameter, has_value, is_inline: false, alternatives })
    }

    fn rule(&mut self, scope: Scope) -> Pattern {
        let rule = self.new_rule(Scope { has_parameter: false, ..scope });
        self.finished.push(rule);
        Pattern::Rule(rule)
    }

    /// A rule with an `error` alternative. Its item has one too, so recovery has a choice.
    fn recovering_rule(&mut self, scope: Scope) -> Pattern {
        let elements = self.sequence(Scope { has_parameter: false, ..scope });
        let mut faulty = self.error_alternative();
        let is_local = self.grammar.recovery.is_some_and(|each| each.method == Method::Local);
        if is_local && !self.grammar.is_scanner && self.chance(60) {
            faulty.action = Some(self.action_with(Some(Effect::DeeperErrorTry), 1));
        }
        let alternatives = vec![self.acting(elements), faulty];
        self.rule_of(alternatives)
    }

    fn inline_rule(&mut self, scope: Scope) -> Pattern {
        let rule = self.new_rule(Scope { has_parameter: false, ..scope });
        self.grammar.rules[rule.0].is_inline = true;
        self.finished.push(rule);
        Pattern::Rule(rule)
    }

    /// A rule with a parameter, used with two arguments.
    fn rule_with_parameter(&mut self, scope: Scope) -> Pattern {
        let rule = self.new_rule(Scope { has_parameter: true, ..scope });
        self.grammar.rules[rule.0].is_inline = self.chance(20);
        let elements =
            vec![Pattern::Token(self.fresh_mark()).unnamed(), Pattern::Parameter.named()];
        let using_it = self.acting(elements);
        self.grammar.rules[rule.0].alternatives.push(using_it);
        let mut instance = || Pattern::Instance(rule, Box::new(self.pattern(scope))).unnamed();
        let elements = vec![instance(), instance()];
        Pattern::Group(vec![Alternative { elements, ..Alternative::default() }])
    }

    /// A list that is written out, with recursion on the left or on the right.
    fn recursive_rule(&mut self, scope: Scope) -> Pattern {
        let scope = Scope { has_parameter: false, ..scope };
        let has_value = !self.grammar.is_scanner || self.chance(40);
        let rule = self.add_rule(Rule { has_value, ..Rule::default() });
        let mut longer =
            vec![Pattern::Token(self.fresh_mark()).unnamed(), self.pattern(scope).named()];
        longer.insert(self.pick(&[0, longer.len()]), Pattern::Rule(rule).named());
        let shortest =
            Vec::from_iter(self.chance(60).then(|| Pattern::Token(self.any_token()).named()));
        self.grammar.rules[rule.0].alternatives =
            Vec::from([shortest, longer].map(|elements| match has_value {
                true => self.acting(elements),
                false => Alternative { elements, ..Alternative::default() },
            }));
        Pattern::Rule(rule)
    }

    /// A rule that has itself, or an enclosing rule, in brackets. It needs no action for that.
    fn nest(&mut self, scope: Scope) -> Pattern {
        let has_value = !self.grammar.is_scanner;
        let rule = self.add_rule(Rule { has_value, ..Rule::default() });
        let [open, close] =
            [self.fresh_mark(), self.fresh_mark()].map(|mark| Pattern::Token(mark).unnamed());
        let core = Pattern::Token(self.word()).named();
        let around =
            |inner: Pattern| vec![open, Element { pattern: inner, is_named: false }, close];
        let nested = match scope.enclosing.filter(|_| self.chance(60)) {
            Some(outer) => {
                let mut elements = around(Pattern::Star(Box::new(Pattern::Rule(outer))));
                elements[1].is_named = true;
                self.acting(elements)
            }
            None => Alternative { elements: around(Pattern::Rule(rule)), ..Alternative::default() },
        };
        self.grammar.rules[rule.0].alternatives = vec![self.acting(vec![core]), nested];
        Pattern::Rule(rule)
    }
}
