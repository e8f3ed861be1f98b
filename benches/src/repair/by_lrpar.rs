//! lrpar with its CPCT+ repair, on sentences that are already tokens. It builds no tree.

use cfgrammar::Span;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRLexError};
use lrpar::{Lexeme, Lexer, NonStreamingLexer, RTParserBuilder, RecoveryKind};
use lrtable::{Minimiser, StateTable};

use super::Verdict;
use crate::corpus::Sentence;
use crate::yacc::Grammar;

pub struct Parser {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
    /// lrpar's number for each token of the corpus.
    ids: Vec<Option<u32>>,
}

pub struct Tokens(Vec<DefaultLexeme>);

impl Parser {
    pub fn new(name: &str) -> Parser {
        let source = Grammar::read(env!("MSTA_CORPUS"), name);
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = YaccGrammar::new(kind, &source.for_yacc()).unwrap();
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).unwrap();
        let id = |token| grammar.token_idx(&format!("y_{token}")).map(|index| index.0);
        Parser { ids: source.tokens.iter().map(id).collect(), grammar, table }
    }

    pub fn encode(&self, sentence: &Sentence) -> Tokens {
        let lexeme = |(&token, at): (&usize, _)| Lexeme::new(self.ids[token].unwrap(), at, 1);
        Tokens(sentence.iter().zip(0..).map(lexeme).collect())
    }

    pub(super) fn parse(&self, tokens: &Tokens) -> Verdict {
        let parser = RTParserBuilder::new(&self.grammar, &self.table);
        let (value, errors) =
            parser.recoverer(RecoveryKind::CPCTPlus).parse_map(tokens, &|_| (), &|_, _| ());
        Verdict { errors: errors.len(), has_value: value.is_some() }
    }
}

impl Lexer<DefaultLexerTypes> for Tokens {
    fn iter(&self) -> Box<dyn Iterator<Item = Result<DefaultLexeme, LRLexError>> + '_> {
        Box::new(self.0.iter().copied().map(Ok))
    }
}

/// Only messages need these, and the tokens have no text.
impl NonStreamingLexer<'_, DefaultLexerTypes> for Tokens {
    fn span_str(&self, _: Span) -> &'static str {
        ""
    }

    fn span_lines_str(&self, _: Span) -> &'static str {
        ""
    }

    fn line_col(&self, span: Span) -> ((usize, usize), (usize, usize)) {
        ((1, span.start() + 1), (1, span.end() + 1))
    }
}
