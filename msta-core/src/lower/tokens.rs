//! Declares the tokens, with their aliases, codes, types and precedence.

use std::collections::{HashMap, HashSet};

use super::modes::INITIAL;
use super::{Lowerer, Storage};
use crate::ast::{
    Declaration, Input, Literal, Matcher, Name, RustType, SymbolRef, TokenDeclaration,
};
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::{Precedence, Token, TokenId};
use crate::semantics::TypeId;

/// Tokens with no code of their own are numbered from here, above every character.
const FIRST_CODE: u32 = 0x11_0000;

#[derive(Default)]
pub(super) struct TokenTable<'d> {
    pub by_name: HashMap<&'d str, TokenId>,
    by_literal: HashMap<LiteralKey, TokenId>,
    pub facts: Vec<TokenFacts>,
}

/// Literals with equal keys are one token.
#[derive(PartialEq, Eq, Hash)]
struct LiteralKey {
    bytes: Vec<u8>,
    /// In a yacc file, `'+'` and `"+"` are two tokens. In the macro they are one.
    is_yacc_character: bool,
}

/// Where a `%token` stands.
#[derive(Clone, Copy, PartialEq)]
enum Declared {
    /// At the top level, or in a `%mode` that lists `initial`.
    InInitialMode,
    InOtherMode,
}

/// What lowering knows of a token beyond what the grammar keeps.
pub(super) struct TokenFacts {
    pub storage: Storage,
    /// How it was first written. It is `None` for a token that msta itself adds.
    pub symbol: Option<SymbolRef>,
    /// The number by which a range over tokens goes.
    pub code: Option<u32>,
    pub has_type: bool,
    pub has_regex: bool,
    /// Named by `%token`, and not just by a precedence line or a rule.
    pub is_declared: bool,
    /// Where a rule first has it among its symbols.
    pub first_use: Option<Origin>,
    /// Named by `%prec`, `%fallback` or `token!`.
    pub is_mentioned: bool,
    /// Whether some action reads its value, which must then be kept on a stack.
    pub is_kept: bool,
}

impl<'d> Lowerer<'d> {
    pub(super) fn declare_tokens(&mut self) {
        let origin = self.document.origin;
        let end = self.add_token("$end".to_owned(), origin, None);
        self.grammar.tokens[end].shown = "end of input".to_owned();
        let error = self.add_token("error".to_owned(), origin, None);
        self.tokens.by_name.insert("error", error);
        self.tokens.facts[end.index()].storage = Storage::Nowhere;
        self.tokens.facts[error.index()].storage = Storage::Stack(TypeId::ERROR);
        self.terminals.declare(self);
        self.assign_codes();
    }

    /// Declares the tokens that `%token` and the precedence lines name.
    pub(super) fn declare_written_tokens(&mut self) {
        // `%token` comes first, so that a precedence line above it can use its alias.
        for declaration in &self.document.declarations {
            match declaration {
                Declaration::Token(token) => self.declare_token(token, Declared::InInitialMode),
                Declaration::Mode(names, inner) => {
                    let place = match names.iter().any(|name| name.text == INITIAL) {
                        true => Declared::InInitialMode,
                        false => Declared::InOtherMode,
                    };
                    for declaration in inner {
                        if let Declaration::Token(token) = declaration {
                            self.declare_token(token, place);
                        }
                    }
                }
                _ => {}
            }
        }
        self.declare_layout_tokens();
        self.declare_precedence();
    }

    pub(super) fn add_token(
        &mut self,
        name: String,
        origin: Origin,
        symbol: Option<SymbolRef>,
    ) -> TokenId {
        self.grammar.tokens.push(Token {
            shown: name.clone(),
            name,
            origin,
            precedence: None,
            fallback: None,
            is_contextual: false,
            bracket: None,
            spelling: None,
            is_insertable: false,
            width: 1,
        });
        let code = match &symbol {
            Some(SymbolRef::Literal(literal)) => literal.character,
            _ => None,
        };
        self.tokens.facts.push(TokenFacts {
            storage: if self.reads_source() { Storage::Text } else { Storage::Nowhere },
            symbol,
            code,
            has_type: false,
            has_regex: false,
            is_declared: false,
            first_use: None,
            is_mentioned: false,
            is_kept: false,
        });
        TokenId::new(self.grammar.tokens.len() - 1)
    }

    fn literal_key(&self, literal: &Literal) -> LiteralKey {
        let is_yacc_file = matches!(self.document.settings.input, Input::Abstract);
        let is_yacc_character = is_yacc_file && literal.character.is_some();
        LiteralKey { bytes: literal.bytes.clone(), is_yacc_character }
    }

    pub(super) fn find_token(&self, symbol: &SymbolRef) -> Option<TokenId> {
        match symbol {
            SymbolRef::Name(name) => self.tokens.by_name.get(name.text.as_str()).copied(),
            SymbolRef::Literal(literal) => self.terminals.find_literal(self, literal),
        }
    }

    pub(super) fn find_literal_token(&self, literal: &Literal) -> Option<TokenId> {
        self.tokens.by_literal.get(&self.literal_key(literal)).copied()
    }

    /// The token of a literal. It is added if it is new, since a literal needs no declaration.
    pub(super) fn literal_token(&mut self, literal: &Literal) -> TokenId {
        let key = self.literal_key(literal);
        if let Some(&token) = self.tokens.by_literal.get(&key) {
            return token;
        }
        let token = self.add_token(
            literal.written.clone(),
            literal.origin,
            Some(SymbolRef::Literal(literal.clone())),
        );
        self.tokens.by_literal.insert(key, token);
        token
    }

    /// The token of a name that is being declared. It is added if it is new.
    pub(super) fn named_token(&mut self, name: &'d Name) -> TokenId {
        if let Some(&token) = self.tokens.by_name.get(name.text.as_str()) {
            return token;
        }
        let token =
            self.add_token(name.text.clone(), name.origin, Some(SymbolRef::Name(name.clone())));
        self.tokens.by_name.insert(&name.text, token);
        token
    }

    fn find_or_add_token(&mut self, symbol: &'d SymbolRef) -> TokenId {
        self.find_token(symbol).unwrap_or_else(|| match symbol {
            SymbolRef::Literal(literal) => self.literal_token(literal),
            SymbolRef::Name(name) => self.named_token(name),
        })
    }

    /// The token that `%prec`, `%fallback` or `token!` names, which counts as a use of it.
    pub(super) fn mentioned_token(&mut self, symbol: &SymbolRef) -> Option<TokenId> {
        let token = self.known_token(symbol)?;
        self.tokens.facts[token.index()].is_mentioned = true;
        Some(token)
    }

    /// The token that `symbol` names. If there is none, that is an error.
    pub(super) fn known_token(&mut self, symbol: &SymbolRef) -> Option<TokenId> {
        let Some(token) = self.find_token(symbol) else {
            let error = Diagnostic::error(
                symbol.origin(),
                format!("`{}` is not a token of this grammar", symbol.written()),
            );
            let error = error.suggest(symbol.written(), &self.token_names());
            self.report_unless_excused(symbol.written(), error);
            return None;
        };
        Some(token)
    }

    pub(super) fn token_names(&self) -> Vec<&str> {
        self.grammar.tokens.iter().map(|token| token.name.as_str()).collect()
    }

    /// Reports `error` unless `word` stands in a part of the grammar that could not be read.
    pub(super) fn report_unless_excused(&mut self, word: &str, error: Diagnostic) {
        if !self.document.unread_words.iter().any(|unread| unread == word) {
            self.report(error);
        }
    }

    fn declare_token(&mut self, declaration: &'d TokenDeclaration, place: Declared) {
        let token = self.describe_token(declaration);
        self.tokens.facts[token.index()].is_declared = true;
        if let Some(alias) = &declaration.alias {
            self.grammar.tokens[token].shown = String::from_utf8_lossy(&alias.bytes).into_owned();
            let owner = *self.tokens.by_literal.entry(self.literal_key(alias)).or_insert(token);
            if owner != token {
                self.error(
                    alias.origin,
                    format!(
                        "{} already stands for `{}`",
                        alias.written, self.grammar.tokens[owner].name
                    ),
                );
            }
        }
        match declaration.lexeme.as_ref().map(|lexeme| &lexeme.matcher) {
            Some(Matcher::Regex { .. }) => self.tokens.facts[token.index()].has_regex = true,
            // After `%token PLUS = "+"`, a `"+"` in a rule means `PLUS`. As a token of its own, it
            // would compete for the same text.
            Some(Matcher::Literal(literal)) if place == Declared::InInitialMode => {
                self.tokens.by_literal.entry(self.literal_key(literal)).or_insert(token);
            }
            _ => {}
        }
    }

    /// Applies the type and the code that `%token` and the precedence lines can both give.
    fn describe_token(&mut self, declaration: &'d TokenDeclaration) -> TokenId {
        let token = self.find_or_add_token(&declaration.symbol);
        if let Some(ty) = &declaration.ty {
            self.set_token_type(token, ty);
        }
        if let Some(code) = declaration.code {
            let earlier = self.tokens.facts[token.index()].code.replace(code);
            if earlier.is_some_and(|earlier| earlier != code) {
                self.error(declaration.symbol.origin(), "this token already has another code");
            }
        }
        token
    }

    pub(super) fn set_token_type(&mut self, token: TokenId, written: &RustType) {
        let ty = self.written_type(written, &[]);
        let facts = &self.tokens.facts[token.index()];
        if token == TokenId::ERROR || !self.terminals.can_have_types() {
            self.error(
                written.origin,
                format!("the type of `{}` cannot be chosen", self.grammar.tokens[token].name),
            );
        } else if facts.has_type && facts.storage.ty() != ty {
            let (name, earlier) =
                (&self.grammar.tokens[token].name, self.spell_type(facts.storage.ty()));
            self.error(written.origin, format!("`{name}` already has the type `{earlier}`"));
        } else {
            let facts = &mut self.tokens.facts[token.index()];
            (facts.has_type, facts.storage) = (true, Storage::for_type(ty));
        }
    }

    fn declare_precedence(&mut self) {
        let mut level = 0;
        for line in &self.document.declarations {
            let &Declaration::Precedence(associativity, ref declarations) = line else { continue };
            for declaration in declarations {
                let token = self.describe_token(declaration);
                if self.grammar.tokens[token]
                    .precedence
                    .replace(Precedence { level, associativity })
                    .is_some()
                {
                    let message =
                        format!("`{}` already has a precedence", declaration.symbol.written());
                    let help = "to give one alternative another precedence, declare a new name \
                                here and use it with `%prec`";
                    self.report(Diagnostic::error(declaration.symbol.origin(), message).help(help));
                }
            }
            level += 1;
        }
    }

    /// Numbers the named tokens as Rust numbers an enum's variants, passing over codes that are
    /// taken.
    fn assign_codes(&mut self) {
        let mut taken = HashSet::new();
        for index in 0..self.tokens.facts.len() {
            if self.tokens.facts[index].code.is_some_and(|code| !taken.insert(code)) {
                self.error(
                    self.grammar.tokens[index].origin,
                    "another token has the same code as this one",
                );
            }
        }
        let mut next = FIRST_CODE;
        for facts in &mut self.tokens.facts {
            if let Some(SymbolRef::Name(_)) = facts.symbol {
                while facts.code.is_none() && !taken.insert(next) {
                    next = next.wrapping_add(1);
                }
                next = *facts.code.get_or_insert(next);
            }
        }
    }
}
