//! Reads the section between the struct and `%%`, and those of its directives that name symbols.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::Cursor;
use super::fragments::{mark, rebuild};
use super::lexemes::LEXEME_ENDINGS;
use super::scanning::SCANNING;
use super::{Reader, Reported};
use crate::ast::{
    Associativity, Declaration, Matcher, Name, RustType, SymbolRef, TokenDeclaration,
};
use crate::diagnostic::{Diagnostic, Origin, nearest};

#[rustfmt::skip]
pub(super) const DIRECTIVES: &[&str] = &[
    "token", "left", "right", "nonassoc", "precedence", "type", "start", "skip", "mode", "fallback",
    "inline", "allow", "local", "import", "export", "la", "lr", "expect", "yacc", "input",
    "scanner", "error", "recovery", "max_depth", "trace", "pattern", "ignore_case", "contextual",
    "indent", "brackets", "describe", "missing", "tree",
];

/// What to write in place of each directive that only makes sense in C.
#[rustfmt::skip]
const RUST_WAYS: &[(&[&str], &str)] = &[
    (&["union"], "give each symbol its Rust type: `%token <f64> NUM`, `expr -> Expr : …`"),
    (&["destructor"], "values are dropped as usual: implement `Drop` for the type"),
    (&["printer", "debug", "verbose"],
        "`%trace` prints each step, and `msta report` describes the parser"),
    (&["code"], "put Rust items beside the macro, in `%{ … %}`, or after a second `%%`"),
    (&["parse", "lex", "param", "initial"],
        "add a field to the struct, and reach it through `self`"),
    (&["locations"], "spans are always there: write `@1`, `@name` or `@$` in an action"),
    (&["glr", "dprec", "merge"], "`%la *` follows every choice until one is left"),
    (&["nterm"], "write `%type <T> name`, or `name -> T : …`"),
    (
        &["define", "defines", "header", "name", "output", "file", "pure", "require",
          "skeleton", "language", "no"],
        "leave it out: the parser is the struct above, and `%lr` and `%la` choose the construction",
    ),
];

/// Where a declaration stands.
#[derive(Clone, Copy, PartialEq)]
enum Section {
    Top,
    /// Inside the braces of a `%mode`.
    Mode,
}

impl Reader {
    pub(super) fn declarations(&mut self, cursor: &mut Cursor) {
        self.has_rust_patterns = declares_token_input(cursor);
        self.document.declarations = self.declaration_list(cursor, Section::Top);
        if cursor.at_section_mark() {
            cursor.skip("%%".len());
        } else if self.source.header.is_some() || !cursor.at_end() {
            self.expected(cursor, "`%%` before the rules");
        }
    }

    fn declaration_list(&mut self, cursor: &mut Cursor, section: Section) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        loop {
            self.skip_docs(cursor);
            if cursor.eat(";") {
                continue;
            }
            let rules_follow = cursor.at_section_mark() || self.at_rule(cursor);
            if cursor.at_end() || (rules_follow && section == Section::Top) {
                return declarations;
            }
            let start = cursor.position;
            if self.declaration(cursor, section, &mut declarations).is_err() {
                cursor.skip(usize::from(cursor.position == start));
                while !cursor.at_end() && !cursor.is(0, '%') {
                    cursor.skip(1);
                }
                self.excuse(cursor.trees_since(start));
            }
        }
    }

    /// Notes the words in tokens that could not be read, down to one level of brackets. They may
    /// have been meant as declarations, so lowering will not report them as undefined.
    pub(super) fn excuse(&mut self, trees: &[TokenTree]) {
        let mut note = |tree: &TokenTree| {
            if !matches!(tree, TokenTree::Group(_)) {
                self.document
                    .unread_words
                    .push(tree.to_string().trim_start_matches("r#").to_owned());
            }
        };
        for tree in trees {
            match tree {
                TokenTree::Group(group) => {
                    group.stream().into_iter().for_each(|inner| note(&inner))
                }
                other => note(other),
            }
        }
    }

    fn declaration(
        &mut self,
        cursor: &mut Cursor,
        section: Section,
        out: &mut Vec<Declaration>,
    ) -> Result<(), Reported> {
        let start = cursor.position;
        if !cursor.eat("%") {
            return Err(self.expected(cursor, "a declaration such as `%token`, or `%%`"));
        }
        if cursor.group(0, Delimiter::Brace).is_some() && section == Section::Top {
            return self.code_block(cursor);
        }
        let word = cursor.word(0).map(str::to_owned);
        let word =
            word.ok_or_else(|| self.expected(cursor, "the name of a directive after `%`"))?;
        cursor.skip(1);
        let origin = self.origin_since(cursor, start);
        let directive = self.directive(&word, origin)?;
        if section == Section::Mode && !matches!(directive, "token" | "skip") {
            return Err(
                self.report(Diagnostic::error(origin, "a mode holds only `%token` and `%skip`"))
            );
        }
        let declaration = match directive {
            "token" => return self.tokens(cursor, section, out),
            "local" | "import" | "export" => return self.code_block(cursor),
            "skip" => Declaration::Skip(self.skip(cursor)?),
            "left" => self.level(cursor, Associativity::Left)?,
            "right" => self.level(cursor, Associativity::Right)?,
            "nonassoc" => self.level(cursor, Associativity::Nonassoc)?,
            "precedence" => self.level(cursor, Associativity::Unspecified)?,
            "type" => Declaration::Type(self.required_tag(cursor)?, self.symbols(cursor)?),
            "start" => Declaration::Start(self.names(cursor)?),
            "inline" => Declaration::Inline(self.names(cursor)?),
            "allow" => Declaration::Allow(self.names(cursor)?),
            "fallback" => {
                Declaration::Fallback(self.required_symbol(cursor)?, self.symbols(cursor)?)
            }
            "mode" => self.mode(cursor)?,
            "describe" => self.description(cursor)?,
            "missing" => self.missing(cursor)?,
            _ if SCANNING.contains(&directive) => {
                Declaration::Scanning(origin, self.scanning(cursor, directive)?)
            }
            setting => return self.setting(cursor, setting, origin),
        };
        out.push(declaration);
        Ok(())
    }

    /// A misspelt directive is reported and then read as the nearest one, so that it causes no
    /// further errors.
    fn directive(&mut self, word: &str, origin: Origin) -> Result<&'static str, Reported> {
        if let Some(known) = DIRECTIVES.iter().find(|known| **known == word) {
            return Ok(known);
        }
        if let Some((_, way)) = RUST_WAYS.iter().find(|(words, _)| words.contains(&word)) {
            let message = "this directive belongs to parsers in C, and has no meaning in Rust";
            return Err(self.report(Diagnostic::error(origin, message).help(*way)));
        }
        if LEXEME_ENDINGS.contains(&word) {
            let message = format!("`%{word}` goes after the pattern of a `%token` or a `%skip`");
            return Err(self.report(Diagnostic::error(origin, message)));
        }
        if word == "as" {
            let message = "`%as` goes at the end of an alternative, whose kind of node it names";
            return Err(self.report(Diagnostic::error(origin, message)));
        }
        if word == "repair" {
            let error = Diagnostic::error(origin, "unknown directive `%repair`");
            return Err(self.report(error.help("did you mean `%recovery repair`?")));
        }
        let meant = nearest(word, DIRECTIVES);
        let help = match meant {
            Some(meant) => format!("did you mean `%{meant}`?"),
            None => format!("the directives are %{}", DIRECTIVES.join(", %")),
        };
        let reported = self
            .report(Diagnostic::error(origin, format!("unknown directive `%{word}`")).help(help));
        meant.ok_or(reported)
    }

    fn code_block(&mut self, cursor: &mut Cursor) -> Result<(), Reported> {
        let block = cursor
            .eat_group(Delimiter::Brace)
            .ok_or_else(|| self.expected(cursor, "Rust items in braces"))?;
        let mut trees: Vec<TokenTree> = block.stream().into_iter().collect();
        // Rust reads the second `%` of `%{ … %}` as the last token inside the braces.
        if mark(trees.last()) == Some('%') {
            trees.pop();
        }
        self.source.items.extend(rebuild(trees));
        Ok(())
    }

    fn mode(&mut self, cursor: &mut Cursor) -> Result<Declaration, Reported> {
        let mut names = Vec::new();
        while names.is_empty() || self.list_goes_on(cursor) {
            let name = self.name(cursor);
            names.push(name.ok_or_else(|| self.expected(cursor, "the name of the mode"))?);
        }
        let body = cursor.eat_group(Delimiter::Brace);
        let body =
            body.ok_or_else(|| self.expected(cursor, "the mode's declarations in braces"))?;
        Ok(Declaration::Mode(
            names,
            self.declaration_list(&mut Cursor::inside(&body), Section::Mode),
        ))
    }

    pub(super) fn required_symbol(&mut self, cursor: &mut Cursor) -> Result<SymbolRef, Reported> {
        self.symbol(cursor).ok_or_else(|| self.expected(cursor, "a name or a literal"))
    }

    pub(super) fn symbols(&mut self, cursor: &mut Cursor) -> Result<Vec<SymbolRef>, Reported> {
        let mut symbols = vec![self.required_symbol(cursor)?];
        while self.list_goes_on(cursor) {
            symbols.push(self.required_symbol(cursor)?);
        }
        Ok(symbols)
    }

    fn names(&mut self, cursor: &mut Cursor) -> Result<Vec<Name>, Reported> {
        let mut names = Vec::new();
        while names.is_empty() || self.list_goes_on(cursor) {
            names.push(self.name(cursor).ok_or_else(|| self.expected(cursor, "a name"))?);
        }
        Ok(names)
    }

    /// Reads one level of precedence, after `%left` or one of its like.
    fn level(
        &mut self,
        cursor: &mut Cursor,
        associativity: Associativity,
    ) -> Result<Declaration, Reported> {
        let ty = self.tag(cursor)?;
        let mut tokens = Vec::new();
        while tokens.is_empty() || self.list_goes_on(cursor) {
            tokens.push(self.coded_token(cursor, &ty)?);
        }
        Ok(Declaration::Precedence(associativity, tokens))
    }

    /// Reads a token and the number that may follow it.
    fn coded_token(
        &mut self,
        cursor: &mut Cursor,
        ty: &Option<RustType>,
    ) -> Result<TokenDeclaration, Reported> {
        let bare = TokenDeclaration::bare(self.required_symbol(cursor)?);
        Ok(TokenDeclaration { ty: ty.clone(), code: self.optional_number(cursor), ..bare })
    }

    /// Reads what follows `%token`. A `<T>` holds for the tokens after it, up to the next one.
    fn tokens(
        &mut self,
        cursor: &mut Cursor,
        section: Section,
        out: &mut Vec<Declaration>,
    ) -> Result<(), Reported> {
        let mut ty = None;
        loop {
            ty = self.tag(cursor)?.or(ty);
            let mut token = self.coded_token(cursor, &ty)?;
            let is_string = cursor.literal(0).is_some_and(|next| next.to_string().starts_with('"'));
            if is_string && matches!(token.symbol, SymbolRef::Name(_)) {
                token.alias = self.literal(cursor);
            }
            let has_ending = cursor.is_operator(0, "=>")
                || (cursor.is(0, '%')
                    && cursor.word(1).is_some_and(|it| LEXEME_ENDINGS.contains(&it)));
            let unwritten = match &token.symbol {
                SymbolRef::Literal(literal) => Some(Matcher::Literal(literal.clone())),
                SymbolRef::Name(_) => (section == Section::Mode).then_some(Matcher::Elsewhere),
            };
            if let Some(matcher) = unwritten.filter(|_| has_ending) {
                token.lexeme = Some(self.lexeme_ending(cursor, matcher, token.symbol.origin())?);
            } else if cursor.eat("=") {
                token.lexeme = Some(self.lexeme(cursor)?);
            }
            out.push(Declaration::Token(token));
            if !self.list_goes_on(cursor) && !cursor.is(0, '<') {
                return Ok(());
            }
        }
    }

    /// Passes an optional comma, and returns whether another item of a list comes next.
    pub(super) fn list_goes_on(&mut self, cursor: &mut Cursor) -> bool {
        cursor.eat(",");
        self.skip_docs(cursor);
        (cursor.word(0).is_some() || cursor.literal(0).is_some()) && !self.at_rule(cursor)
    }
}

/// Whether an `%input` before the rules names a type of tokens or an enum.
fn declares_token_input(cursor: &Cursor) -> bool {
    let mut ahead = 0;
    while cursor.tree(ahead).is_some() && !(cursor.is(ahead, '%') && cursor.is(ahead + 1, '%')) {
        if cursor.is(ahead, '%') && cursor.word(ahead + 1) == Some("input") {
            let argument = ahead + ["%", "input"].len();
            // This may also be a remainder in the guard of a token, so the search goes on.
            if matches!(cursor.punct(argument), Some('<' | '#'))
                || cursor.word(argument) == Some("enum")
            {
                return true;
            }
        }
        ahead += 1;
    }
    false
}
