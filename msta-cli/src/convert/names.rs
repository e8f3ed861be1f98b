//! Gives every symbol a spelling that Rust can read, and every token a variant of the token enum.
//! No two symbols get the same spelling.

use std::collections::{HashMap, HashSet};

use msta_core::ast::{Declaration, Document, Literal, Pattern, SymbolRef, TokenDeclaration};
use msta_core::grammar::{Grammar, Symbol, TokenId};

use super::target::Target;
use crate::walk::{self, Part};

/// The words that cannot name a variant, even with `r#`.
const RESERVED: &[&str] = &["_", "self", "Self", "super", "crate"];

/// The characters that a name may have in yacc, but not in Rust.
pub const NOT_IN_RUST: [char; 3] = ['.', '-', '$'];

#[rustfmt::skip]
const CHARACTER_NAMES: &[(char, &str)] = &[
    ('\t', "TAB"), ('\n', "NEWLINE"), ('\r', "CARRIAGE_RETURN"), (' ', "SPACE"), ('!', "BANG"),
    ('"', "DOUBLE_QUOTE"), ('#', "HASH"), ('$', "DOLLAR"), ('%', "PERCENT"), ('&', "AMPERSAND"),
    ('\'', "QUOTE"), ('(', "LEFT_PAREN"), (')', "RIGHT_PAREN"), ('*', "STAR"), ('+', "PLUS"),
    (',', "COMMA"), ('-', "MINUS"), ('.', "DOT"), ('/', "SLASH"), (':', "COLON"),
    (';', "SEMICOLON"), ('<', "LESS"), ('=', "EQUALS"), ('>', "GREATER"), ('?', "QUESTION"),
    ('@', "AT"), ('[', "LEFT_BRACKET"), ('\\', "BACKSLASH"), (']', "RIGHT_BRACKET"),
    ('^', "CARET"), ('_', "UNDERSCORE"), ('`', "BACKTICK"), ('{', "LEFT_BRACE"), ('|', "BAR"),
    ('}', "RIGHT_BRACE"), ('~', "TILDE"),
];

/// A token that the lexer can yield.
pub struct Variant<'d> {
    /// The token as the yacc file spells it.
    pub written: &'d str,
    pub name: String,
    pub code: Option<u32>,
    pub alias: Option<String>,
}

/// What tells literals apart in a yacc file, where `'+'` and `"+"` are two tokens.
#[derive(PartialEq, Eq, Hash)]
struct LiteralKey<'d> {
    bytes: &'d [u8],
    is_character: bool,
}

#[derive(Default)]
pub struct Names<'d> {
    pub variants: Vec<Variant<'d>>,
    by_name: HashMap<&'d str, String>,
    /// The literals that the rules must replace by the name of their variant. The macro allows one
    /// alias for each token, and takes `'+'` and `"+"` for the same alias.
    by_literal: HashMap<LiteralKey<'d>, String>,
    taken: HashSet<String>,
    target: Target,
}

impl<'d> Names<'d> {
    pub fn new(document: &'d Document, grammar: &'d Grammar) -> Self {
        let target = Target::of(document);
        let mut names = Names { target, ..Names::default() };
        names.taken.extend(RESERVED.iter().map(|&word| word.to_owned()));
        let tokens = mentions_of_tokens(document);
        let token_names = tokens.iter().filter_map(|token| match token.symbol {
            SymbolRef::Name(name) => Some(&*name.text),
            SymbolRef::Literal(_) => None,
        });
        let mut all: Vec<&str> =
            token_names.chain(document.rules.iter().map(|rule| &*rule.name.text)).collect();
        // The names that Rust can read go first, so that they keep their spelling in a clash.
        all.sort_by_key(|name| name.contains(NOT_IN_RUST));
        for name in ["error"].into_iter().chain(all) {
            if !names.by_name.contains_key(name) {
                let fresh = names.fresh(name.replace(NOT_IN_RUST, "_"));
                names.by_name.insert(name, fresh);
            }
        }
        if target == Target::Parser {
            names.add_variants(document, grammar, &tokens);
        }
        names
    }

    /// Returns `wanted`, with a number after it if another symbol has that spelling already.
    fn fresh(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        let mut count = 1;
        while !self.taken.insert(name.clone()) {
            count += 1;
            name = format!("{wanted}_{count}");
        }
        name
    }

    /// Adds the named tokens first, in the order of the file. The macro then numbers them as yacc
    /// did, so a range holds the same tokens.
    fn add_variants(&mut self, document: &Document, grammar: &Grammar, mentions: &[Mention<'d>]) {
        let has_ranges = walk::has_ranges(document);
        let used: HashSet<Symbol> =
            grammar.productions.iter().flat_map(|each| each.symbols.iter().copied()).collect();
        let mut by_token: HashMap<&str, Vec<&Mention>> = HashMap::new();
        for mention in mentions {
            by_token.entry(mention.symbol.written()).or_default().push(mention);
        }
        // `error` has no variant to carry an alias, so the rules must name it.
        for alias in by_token.get("error").into_iter().flatten().filter_map(|each| each.alias) {
            self.by_literal.insert(key(alias), "error".to_owned());
        }
        let strings: HashSet<&[u8]> = mentions.iter().flat_map(Mention::strings).collect();
        let mut literals = Vec::new();
        let first_own_token = TokenId::ERROR.index() + 1;
        for (index, token) in grammar.tokens.iter().enumerate().skip(first_own_token) {
            let Some(mentions) = by_token.get(&*token.name) else { continue };
            let mut variant = self.variant(mentions, &strings);
            // In yacc a string has no code, and so is in no range. The macro would give its variant
            // the next free code, which may lie in a range, so it gets a very large one.
            let is_literal = matches!(mentions[0].symbol, SymbolRef::Literal(_));
            let outside_ranges = is_literal.then_some(u32::MAX - index as u32);
            variant.code = variant.code.or(outside_ranges).filter(|_| has_ranges);
            // A name such as `UMINUS` only stands for a level of precedence, and needs no variant.
            let is_read = has_ranges
                || mentions.iter().any(|each| each.place == Place::TokenLine)
                || used.contains(&Symbol::Token(TokenId::new(index)));
            if is_literal {
                literals.push(variant);
            } else if is_read {
                self.variants.push(variant);
            }
        }
        self.variants.extend(literals);
    }

    /// Makes the variant for the `mentions` of one token. `strings` are all those in the grammar.
    fn variant(&mut self, mentions: &[&Mention<'d>], strings: &HashSet<&[u8]>) -> Variant<'d> {
        let symbol = mentions[0].symbol;
        let mut code = mentions.iter().find_map(|each| each.code);
        let mut literals: Vec<&Literal> = mentions.iter().filter_map(|each| each.alias).collect();
        let name = match symbol {
            SymbolRef::Name(name) => self.name(&name.text).to_owned(),
            SymbolRef::Literal(literal) => {
                code = code.or(literal.character);
                literals.push(literal);
                self.fresh(literal_name(literal))
            }
        };
        // The first literal becomes the alias, unless it is a character that is also used as a
        // string. Wherever a rule has another literal of this token, the name is written.
        let is_free = |each: &&Literal| each.character.is_none() || !strings.contains(&*each.bytes);
        let alias = literals.first().copied().filter(is_free);
        for other in literals.into_iter().filter(|&each| Some(key(each)) != alias.map(key)) {
            self.by_literal.insert(key(other), name.clone());
        }
        Variant { written: symbol.written(), name, code, alias: alias.map(string) }
    }

    pub fn name(&self, name: &str) -> &str {
        &self.by_name[name]
    }

    pub fn symbol(&self, symbol: &SymbolRef) -> String {
        let literal = match symbol {
            SymbolRef::Name(name) => return self.name(&name.text).to_owned(),
            SymbolRef::Literal(literal) => literal,
        };
        if let Some(name) = self.by_literal.get(&key(literal)) {
            return name.clone();
        }
        let is_raw = self.target == Target::ByteScanner && !literal.bytes.is_ascii();
        match literal.character.and_then(char::from_u32) {
            Some(_) if is_raw => format!("b'{}'", literal.bytes.escape_ascii()),
            None if is_raw => format!("b\"{}\"", literal.bytes.escape_ascii()),
            Some(character) => format!("{character:?}"),
            None => string(literal),
        }
    }
}

/// A place where a token is declared, or a literal used.
struct Mention<'d> {
    symbol: &'d SymbolRef,
    code: Option<u32>,
    alias: Option<&'d Literal>,
    place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    TokenLine,
    PrecedenceLine,
    Rule,
}

impl<'d> Mention<'d> {
    fn of(declaration: &'d TokenDeclaration, place: Place) -> Self {
        let TokenDeclaration { symbol, code, alias, .. } = declaration;
        Mention { symbol, code: *code, alias: alias.as_ref(), place }
    }

    fn strings(&self) -> impl Iterator<Item = &'d [u8]> {
        let own = match self.symbol {
            SymbolRef::Literal(literal) if literal.character.is_none() => Some(literal),
            _ => None,
        };
        own.into_iter().chain(self.alias).map(|literal| &*literal.bytes)
    }
}

fn mentions_of_tokens(document: &Document) -> Vec<Mention<'_>> {
    let mut mentions = Vec::new();
    for declaration in &document.declarations {
        match declaration {
            Declaration::Token(token) => mentions.push(Mention::of(token, Place::TokenLine)),
            Declaration::Precedence(_, tokens) => {
                mentions
                    .extend(tokens.iter().map(|token| Mention::of(token, Place::PrecedenceLine)));
            }
            _ => {}
        }
    }
    for part in walk::parts(document) {
        if let Part::Pattern(Pattern::Symbol(symbol @ SymbolRef::Literal(_))) = part {
            mentions.push(Mention { symbol, code: None, alias: None, place: Place::Rule });
        }
    }
    mentions
}

fn key(literal: &Literal) -> LiteralKey<'_> {
    LiteralKey { bytes: &literal.bytes, is_character: literal.character.is_some() }
}

fn string(literal: &Literal) -> String {
    format!("{:?}", String::from_utf8_lossy(&literal.bytes))
}

/// Makes up a name for a literal: `"<="` becomes `LESS_EQUALS`, and `"else if"` becomes `ELSE_IF`.
fn literal_name(literal: &Literal) -> String {
    let text = String::from_utf8_lossy(&literal.bytes);
    let has_words = text.contains(|each: char| each.is_ascii_alphanumeric());
    let mut spaced = String::new();
    for character in text.chars() {
        match CHARACTER_NAMES.iter().find(|(known, _)| *known == character) {
            _ if character.is_ascii_alphanumeric() => spaced.push(character.to_ascii_uppercase()),
            Some((' ' | '_' | '-', _)) if has_words => spaced.push(' '),
            Some((_, name)) => spaced += &format!(" {name} "),
            None => spaced += &format!(" U{:04X} ", u32::from(character)),
        }
    }
    let name = spaced.split_whitespace().collect::<Vec<_>>().join("_");
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("T{name}")
    }
}
