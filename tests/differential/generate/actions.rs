//! Chooses what actions do, and writes the alternatives with `error` in them.

use super::Generator;
use crate::features::Feature;
use crate::grammar::*;

impl Generator<'_> {
    /// A grammar has few effects or none, since each makes msta write more general code.
    pub(super) fn choose_effects(&mut self) {
        use Effect::*;
        let mut effects = vec![Fail, Raise, Raise, Inspect];
        if self.grammar.is_scanner {
            effects.extend(self.tries(Feature::PanickingScanner, 100).then_some(Panic));
        } else {
            effects.extend([Panic, Accept, Clearin, Errok]);
        }
        self.random.shuffle(&mut effects);
        effects.truncate(self.random.usize(..=4));
        self.effects = effects;
    }

    pub(super) fn action(&mut self) -> Action {
        let effect = if self.chance(30) { self.effects.pop() } else { None };
        let period = if effect.is_none_or(|effect| effect == Effect::Inspect) {
            1
        } else {
            self.random.usize(2..6)
        };
        self.action_with(effect, period)
    }

    pub(super) fn action_with(&mut self, effect: Option<Effect>, period: usize) -> Action {
        self.action_count += 1;
        let uses_yy = !matches!(effect, None | Some(Effect::Fail | Effect::Panic));
        let is_indirect = uses_yy && self.tries(Feature::ControlInMacro, 25);
        // The manual does not say what these two do to a repair.
        let is_left_out = matches!(effect, Some(Effect::Clearin | Effect::DeeperErrorTry));
        let effect = effect.filter(|_| !(self.repairs && is_left_out));
        self.grammar.raises |= effect == Some(Effect::Raise);
        Action { label: self.action_count, effect, period, is_indirect }
    }

    /// An alternative with an action.
    pub(super) fn acting(&mut self, elements: Vec<Element>) -> Alternative {
        Alternative { elements, action: Some(self.action()), ..Alternative::default() }
    }

    /// Now and then, puts an action between two of `elements`.
    pub(super) fn add_mid_rule_action(&mut self, elements: &mut Vec<Element>) {
        if elements.len() < 2 || !self.chance(20) {
            return;
        }
        let at = self.random.usize(1..elements.len());
        // No action can look back at or past an `%inline` rule. A parameter may be one.
        let is_one_symbol = |element: &Element| match element.pattern {
            Pattern::Rule(rule) | Pattern::Instance(rule, _) => !self.grammar[rule].is_inline,
            Pattern::Parameter | Pattern::String(_) => false,
            _ => true,
        };
        let looks_back = elements[..at].iter().all(is_one_symbol);
        let action = if looks_back { self.action() } else { self.action_with(None, 1) };
        let pattern = Pattern::Action { action, looks_back };
        elements.insert(at, Element { pattern, is_named: self.chance(70) });
    }

    /// `error`, perhaps with a mark before it and a token after it.
    pub(super) fn error_alternative(&mut self) -> Alternative {
        use Effect::*;
        let is_scanner = self.grammar.is_scanner;
        let is_named =
            if is_scanner { self.tries(Feature::ScannerErrorValue, 60) } else { self.chance(60) };
        let before = self.chance(20).then(|| Pattern::Token(self.fresh_mark()).unnamed());
        let after = self.chance(75).then(|| {
            if self.tries(Feature::WrittenEnd, 10) {
                return Pattern::End.unnamed();
            }
            if let Some(word) = self.contested_word() {
                return Pattern::Token(word).unnamed();
            }
            if let Some(layout) = self.grammar.layout.clone().filter(|_| self.chance(30)) {
                return Pattern::Token(self.pick(&[layout.line_end, layout.dedent])).unnamed();
            }
            Pattern::Token(if self.chance(80) { self.closer() } else { self.word() }).unnamed()
        });
        let elements = [before, Some(Element { pattern: Pattern::Error, is_named }), after];
        let effects: &[Effect] = match self.grammar.recovery.map(|recovery| recovery.method) {
            _ if is_scanner => &[Errok, Emit, Inspect],
            Some(Method::Local) => &[Errok, Clearin, DeeperErrorTry],
            _ => &[Errok, Clearin, Inspect],
        };
        let effect = self.chance(60).then(|| self.pick(effects));
        let period = self.pick(&[1, 1, 2]);
        let action = Some(self.action_with(effect, period));
        Alternative {
            elements: elements.into_iter().flatten().collect(),
            action,
            ..Alternative::default()
        }
    }
}
