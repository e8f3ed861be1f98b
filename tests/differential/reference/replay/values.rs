//! Works out the value and the span of a reduction, and does what its actions do.

use msta::Span;

use super::{Difference, Replay};
use crate::features::Feature;
use crate::grammar::{Action, Effect};
use crate::harness::{Show, action_line, emission_line, inspection_line};
use crate::reference::automaton::ProductionId;
use crate::reference::plain::{Make, NodeKind, Recipe, Symbol, Terminal};

/// A symbol on the stack, or a part of a production.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Slot {
    /// As [`Show`] would show it.
    pub value: String,
    /// `None` if it covers no token.
    pub start: Option<usize>,
    /// If it covers no token, where the one before it ends.
    pub end: usize,
    /// The number of tokens that had been shifted before it.
    pub shifted_before: usize,
}

impl Slot {
    fn span(&self) -> Span {
        Span { start: self.start.unwrap_or(self.end), end: self.end }
    }
}

/// Why a parse does not simply go on after an action. Errors have their kind and span.
pub enum Interruption {
    Differs(Difference),
    Fail(String, Span),
    Raise(String, Span),
    Accept(String),
    Panic,
    Clearin,
}

impl From<Difference> for Interruption {
    fn from(difference: Difference) -> Interruption {
        Interruption::Differs(difference)
    }
}

struct Reduction<'r, 'a> {
    replay: &'r mut Replay<'a>,
    /// The depth of the next symbol that the recipe takes.
    depth: usize,
    /// What takes effect only when all the actions of the production have run.
    deferred: Option<Interruption>,
}

impl Replay<'_> {
    /// Follows `recipe` over the symbols from `depth` up, which stay on the stack.
    pub fn evaluate(
        &mut self,
        recipe: &Recipe,
        depth: usize,
    ) -> Result<(Slot, Option<Interruption>), Interruption> {
        let mut reduction = Reduction { replay: self, depth, deferred: None };
        Ok((reduction.follow(recipe)?, reduction.deferred))
    }

    /// What a reduction makes of the symbols from `depth` up in a tree.
    pub fn outline(&mut self, id: ProductionId, depth: usize) -> Slot {
        let (reference, slots) = (self.reader.reference, &self.parser.slots);
        let inside: String = slots[depth..].iter().map(|slot| slot.value.as_str()).collect();
        let node = reference.production(id).node;
        self.features.extend(match node {
            Some(NodeKind::Named(_)) => Some(Feature::TreeAs),
            Some(NodeKind::Of(..)) => Some(Feature::Tree),
            None => reference.plain.yields.contains_key(&id.0).then_some(Feature::SingleRule),
        });
        let value = node.map(|kind| format!("{}( {inside}) ", kind.stem())).unwrap_or(inside);
        let reduction = Reduction { depth: slots.len(), replay: self, deferred: None };
        Slot { value, ..reduction.extent(depth) }
    }
}

impl Reduction<'_, '_> {
    fn note(&mut self, feature: Feature) {
        self.replay.features.insert(feature);
    }

    fn follow(&mut self, recipe: &Recipe) -> Result<Slot, Interruption> {
        match recipe {
            Recipe::Symbol(_) => {
                self.depth += 1;
                Ok(self.replay.parser.slots[self.depth - 1].clone())
            }
            Recipe::Using(feature, recipe) => {
                self.note(*feature);
                self.follow(recipe)
            }
            Recipe::Make(make, recipes) => {
                let first = self.depth;
                let parts =
                    recipes.iter().map(|part| self.follow(part)).collect::<Result<Vec<_>, _>>()?;
                if let Make::Act(_, named) = make
                    && named
                        .iter()
                        .any(|&at| recipes[at] == Recipe::Symbol(Symbol::Token(Terminal::Error)))
                {
                    let is_scanner = self.replay.grammar.is_scanner;
                    self.note(if is_scanner {
                        Feature::ScannerErrorValue
                    } else {
                        Feature::ErrorValue
                    });
                }
                let whole = self.extent(first);
                Ok(Slot { value: self.make(make, &parts, whole.span())?, ..whole })
            }
        }
    }

    /// A slot with no value, which covers the symbols taken so far from the depth `first` on.
    fn extent(&self, first: usize) -> Slot {
        let parser = &self.replay.parser;
        Slot {
            value: String::new(),
            start: parser.slots[first..self.depth].iter().find_map(|slot| slot.start),
            end: parser.slots[..self.depth].last().map_or(parser.origin, |slot| slot.end),
            shifted_before: parser
                .slots
                .get(first)
                .map_or(parser.shifted, |slot| slot.shifted_before),
        }
    }

    fn make(&mut self, make: &Make, parts: &[Slot], span: Span) -> Result<String, Interruption> {
        Ok(match make {
            Make::Pick(picked) if picked.len() == 1 => parts[picked[0]].value.clone(),
            Make::Pick(picked) => {
                self.replay.features.extend((!picked.is_empty()).then_some(Feature::Tuple));
                let values: Vec<&str> = picked.iter().map(|&at| parts[at].value.as_str()).collect();
                format!("({})", values.join(", "))
            }
            Make::Text => self.replay.reader.lexer.text(span).show(),
            Make::Some => format!("Some({})", parts[0].value),
            Make::None => "None".into(),
            Make::EmptyList => "[]".into(),
            Make::Push => {
                let (list, item) = (&parts[0].value, &parts[parts.len() - 1].value);
                let comma = if list == "[]" { "" } else { ", " };
                format!("{}{comma}{item}]", &list[..list.len() - 1])
            }
            Make::Act(action, named) => {
                let named: Vec<Slot> = named.iter().map(|&at| parts[at].clone()).collect();
                self.act(*action, &named, Some(span))?
            }
            Make::ActOnStack { action, width, named } => {
                let first = self.depth - width;
                let slots = &self.replay.parser.slots[first..];
                let named: Vec<Slot> = named.iter().map(|&at| slots[at].clone()).collect();
                self.replay.features.extend((!named.is_empty()).then_some(Feature::LookBack));
                self.act(*action, &named, Some(self.extent(first).span()))?
            }
            Make::ActAlone(action) => self.act(*action, &[], None)?,
        })
    }

    fn act(
        &mut self,
        action: Action,
        named: &[Slot],
        span: Option<Span>,
    ) -> Result<String, Interruption> {
        self.replay.parser.action_count += 1;
        let number = self.replay.parser.action_count;
        let values: Vec<String> = named.iter().map(|slot| slot.value.clone()).collect();
        let spans = span.into_iter().chain(named.iter().map(Slot::span));
        let spans: Vec<Span> = spans.filter(|_| self.replay.grammar.shows_spans).collect();
        self.replay.expect_action(&action_line(number, action.label, &values, &spans))?;
        let value = format!("#{number}");
        if let Some(effect) = action.effect.filter(|_| number.is_multiple_of(action.period)) {
            self.replay.features.extend(action.is_indirect.then_some(Feature::ControlInMacro));
            self.cause(effect, &value, span.expect("an action with an effect has a span"))?;
        }
        Ok(value)
    }

    fn cause(&mut self, effect: Effect, value: &str, span: Span) -> Result<(), Interruption> {
        let replay = &mut *self.replay;
        let user = format!("User({value})");
        let (feature, interruption) = match effect {
            Effect::Fail => (Feature::FailingAction, Some(Interruption::Fail(user, span))),
            Effect::Raise => (Feature::Raise, Some(Interruption::Raise(user, span))),
            Effect::Accept => (Feature::Accept, Some(Interruption::Accept(value.into()))),
            Effect::Panic if replay.grammar.is_scanner => {
                (Feature::PanickingScanner, Some(Interruption::Panic))
            }
            Effect::Panic => (Feature::PanickingAction, Some(Interruption::Panic)),
            Effect::Emit => {
                replay.expect_result(&emission_line(value, span))?;
                (Feature::Emit, None)
            }
            Effect::Inspect => {
                let text = if replay.grammar.has_text() {
                    replay.reader.lexer.text(span).show()
                } else {
                    ().show()
                };
                let line =
                    inspection_line(replay.is_recovering(), replay.parser.errors.count, &text);
                replay.expect_action(&line)?;
                (Feature::Inspect, None)
            }
            // These three count as exercised only where they make a difference.
            Effect::Errok => {
                replay.features.extend(replay.is_recovering().then_some(Feature::Errok));
                replay.parser.errors.quiet_until = 0;
                return Ok(());
            }
            Effect::Clearin => {
                self.deferred = Some(Interruption::Clearin);
                return Ok(());
            }
            Effect::DeeperErrorTry => {
                replay.parser.errors.tries_deeper = true;
                return Ok(());
            }
        };
        self.note(feature);
        interruption.map_or(Ok(()), Err)
    }
}
