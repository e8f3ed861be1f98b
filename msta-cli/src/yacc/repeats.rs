//! Warns of what a file declares twice, where the macro would refuse it and Bison goes on.
//!
//! Afterwards no start symbol is named twice, and no string is the alias of two tokens.

use std::collections::{HashMap, HashSet};

use msta_core::ast::{Declaration, Name, SymbolRef, TokenDeclaration};

use super::Reader;

impl Reader<'_> {
    pub(super) fn drop_repeated_declarations(&mut self) {
        let mut declarations = std::mem::take(&mut self.document.declarations);
        let mut starts = HashSet::new();
        let mut aliases = Aliases::default();
        for declaration in &mut declarations {
            match declaration {
                Declaration::Start(names) => {
                    names.retain(|name| self.keeps_start(name, &mut starts))
                }
                Declaration::Token(token) => self.settle_alias(token, &mut aliases),
                _ => {}
            }
        }
        declarations.retain(|each| !matches!(each, Declaration::Start(names) if names.is_empty()));
        self.document.declarations = declarations;
    }

    /// Returns true if `name` is to be a start symbol, and then adds it to the `earlier` ones.
    fn keeps_start(&mut self, name: &Name, earlier: &mut HashSet<String>) -> bool {
        let text = if earlier.contains(&name.text) {
            format!("`{}` is a start symbol already", name.text)
        } else if self.document.settings.scanner.is_some() && !earlier.is_empty() {
            "a scanner grammar has one start symbol".to_owned()
        } else {
            return earlier.insert(name.text.clone());
        };
        self.warn(name.origin, &text, "this one is passed over");
        false
    }

    fn settle_alias(&mut self, token: &mut TokenDeclaration, aliases: &mut Aliases) {
        let Some(alias) = &token.alias else { return };
        let (name, written) = (token.symbol.written(), &alias.written);
        let identity = Identity::of(&token.symbol);
        match aliases.owners.get(&alias.bytes) {
            Some((owner, _)) if *owner == identity => {}
            Some((_, owner)) => {
                let text = format!("{written} already stands for `{owner}`");
                self.warn(
                    alias.origin,
                    &text,
                    &format!("as in Bison, it does not stand for `{name}`"),
                );
                token.alias = None;
            }
            None => {
                // Bison gives `error` an alias by itself.
                if !aliases.tokens.insert(identity.clone()) || name == "error" {
                    self.warn(
                        alias.origin,
                        &format!("`{name}` has another spelling already"),
                        &format!(
                            "msta lets {written} stand for `{name}` too, \
                             where Bison takes it for a token of its own"
                        ),
                    );
                }
                aliases.owners.insert(alias.bytes.clone(), (identity, name.to_owned()));
            }
        }
    }
}

/// The aliases that have been declared so far.
#[derive(Default)]
struct Aliases {
    /// For the text of each alias, its token and how that was written.
    owners: HashMap<Vec<u8>, (Identity, String)>,
    /// The tokens that have one.
    tokens: HashSet<Identity>,
}

/// What tells declared tokens apart. The spelling does not, since `'A'` is also `'\101'`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    Name(String),
    Literal(Vec<u8>),
}

impl Identity {
    fn of(symbol: &SymbolRef) -> Identity {
        match symbol {
            SymbolRef::Name(name) => Identity::Name(name.text.clone()),
            SymbolRef::Literal(literal) => Identity::Literal(literal.bytes.clone()),
        }
    }
}
