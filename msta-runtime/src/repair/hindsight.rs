//! Asks whether the mistake was the token before the error, as in `[1,]` or `whlie x do`.
//!
//! That token has been shifted, so no edit touches it. The answer serves only the help.

use smallvec::SmallVec;

use super::repairer::Trouble;
use crate::error::Hindsight;
use crate::ids::Kind;
use crate::lookahead::{Place, Stepper};
use crate::source::rehearsal::{Rehearsal, Spot};
use crate::span::Span;
use crate::tables::repairs::Role;
use crate::token::NotYet;

/// So many tokens have to parse after the change, or the end.
const MATCHES: usize = 3;
/// No keyword or separator is longer.
const MAX_LENGTH: usize = 32;

/// The token before the error is at `last`, and `below` is the stack without it.
pub(crate) fn reconsider(
    trouble: &Trouble,
    (last, below): (Span, Place),
    stepper: &mut Stepper,
    input: &mut dyn Rehearsal,
    start: Spot,
) -> Result<Option<Hindsight>, NotYet> {
    let tables = below.tables;
    let offender = input.read(start, None)?;
    let (mut next, mut seen) = (SmallVec::<[Kind; MATCHES + 1]>::new(), offender);
    while next.len() <= MATCHES && seen.kind != tables.unread() {
        next.push(seen.kind);
        if seen.kind == Kind::END {
            break;
        }
        seen = input.read(seen.next, None)?;
    }
    let (text, offending) = (input.text(last), input.text(offender.span));
    if next.is_empty() || text.len().max(offending.len()) > MAX_LENGTH {
        return Ok(None);
    }
    let mut parses = |first: Option<Kind>, rest: &[Kind]| {
        let string: SmallVec<[Kind; MATCHES + 1]> =
            first.into_iter().chain(rest.iter().copied().take(MATCHES)).collect();
        stepper.is_viable(below, &string)
    };
    let joined = [text, offending].concat();
    for kind in tables.insertable_kinds() {
        let Some(symbol) = trouble.symbols.get(kind.index()) else { continue };
        let Some(spelling) = symbol.text().map(str::as_bytes) else { continue };
        if spelling == text {
            let is_trailing =
                tables.role(kind) == Role::Separator && tables.role(offender.kind) == Role::Closer;
            if is_trailing && parses(None, &next[..1]) {
                return Ok(Some(Hindsight::Trailing(kind)));
            }
        } else if !symbol.is_keyword() {
            continue;
        } else if symbol.is_nearly(text) && parses(Some(kind), &next) {
            return Ok(Some(Hindsight::Misspelt(last, kind)));
        } else if !offending.is_empty()
            && symbol.is_nearly(&joined)
            && parses(Some(kind), &next[1..])
        {
            let span = Span { start: last.start, end: offender.span.end };
            return Ok(Some(Hindsight::Misspelt(span, kind)));
        }
    }
    Ok(None)
}
