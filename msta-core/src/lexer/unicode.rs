//! Turns Unicode on for just those parts of a pattern over bytes that have no meaning without it.
//!
//! Over bytes, `.`, `[^"]` and `\xFF` each match one byte, and `\w` is ASCII. But `\pL` and `[é]`
//! can only mean characters, and regex-syntax refuses them unless the flag `u` is on. Setting it
//! for the whole pattern would change what the other parts match, so each such class is put in a
//! group of its own:
//!
//! | Written | Read as | Because |
//! |---|---|---|
//! | `\pL+.` | `(?u:\pL)+.` | The dot still matches one byte. |
//! | `[é\xFF]` | `(?u:[é])\|[\xFF]` | Each member of a list means what it would mean alone. |
//! | `[^é]` | `(?u:[^é])` | A complement or an intersection is taken among characters. |
//!
//! Where the pattern itself says `(?u)` or `(?-u)`, nothing is changed.

use regex_syntax::ast::{
    Alternation, Ast, ClassBracketed, ClassSet, ClassSetItem, ClassSetUnion, Flag, Flags,
    FlagsItem, FlagsItemKind, Group, GroupKind, Literal, Span,
};

/// Rewrites a pattern over bytes. The parser's limit on nesting bounds the recursion.
pub fn enable_where_needed(pattern: &mut Ast) {
    rewrite(pattern, &mut None);
}

/// `flag` is the value that the pattern has given to `u` at this point, if any. A bare `(?u)` holds
/// to the end of the group around it.
fn rewrite(ast: &mut Ast, flag: &mut Option<bool>) {
    match ast {
        Ast::Flags(set) => *flag = set.flags.flag_state(Flag::Unicode).or(*flag),
        Ast::Group(group) => {
            let own = group.flags().and_then(|flags| flags.flag_state(Flag::Unicode));
            rewrite(&mut group.ast, &mut own.or(*flag));
        }
        Ast::Repetition(repetition) => rewrite(&mut repetition.ast, flag),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(|part| rewrite(part, flag)),
        Ast::Alternation(choice) => choice.asts.iter_mut().for_each(|part| rewrite(part, flag)),
        Ast::ClassUnicode(_) if flag.is_none() => *ast = with_unicode(ast.clone()),
        Ast::ClassBracketed(class) if flag.is_none() && set_needs_unicode(&class.kind) => {
            *ast = separate(class);
        }
        _ => {}
    }
}

/// Makes of `class` a choice between its members that need Unicode and those that do not.
fn separate(class: &ClassBracketed) -> Ast {
    let mut members = Vec::new();
    list_members(&ClassSetItem::Bracketed(Box::new(class.clone())), &mut members);
    let (characters, bytes): (_, Vec<_>) = members.into_iter().partition(needs_unicode);
    let mut asts = vec![with_unicode(class_of(characters, class.span))];
    if !bytes.is_empty() {
        asts.push(class_of(bytes, class.span));
    }
    Ast::alternation(Alternation { span: class.span, asts })
}

/// Takes `item` apart as far as it is only a list of other items.
fn list_members(item: &ClassSetItem, members: &mut Vec<ClassSetItem>) {
    match item {
        ClassSetItem::Union(list) => list.items.iter().for_each(|item| list_members(item, members)),
        ClassSetItem::Bracketed(class) => match &class.kind {
            ClassSet::Item(inner) if !class.negated => list_members(inner, members),
            _ => members.push(item.clone()),
        },
        _ => members.push(item.clone()),
    }
}

fn set_needs_unicode(set: &ClassSet) -> bool {
    match set {
        ClassSet::Item(item) => needs_unicode(item),
        ClassSet::BinaryOp(both) => set_needs_unicode(&both.lhs) || set_needs_unicode(&both.rhs),
    }
}

fn needs_unicode(item: &ClassSetItem) -> bool {
    let is_no_byte = |literal: &Literal| !literal.c.is_ascii() && literal.byte().is_none();
    match item {
        ClassSetItem::Empty(_) | ClassSetItem::Ascii(_) | ClassSetItem::Perl(_) => false,
        ClassSetItem::Unicode(_) => true,
        ClassSetItem::Literal(literal) => is_no_byte(literal),
        ClassSetItem::Range(range) => is_no_byte(&range.start) || is_no_byte(&range.end),
        ClassSetItem::Bracketed(class) => set_needs_unicode(&class.kind),
        ClassSetItem::Union(list) => list.items.iter().any(needs_unicode),
    }
}

fn class_of(items: Vec<ClassSetItem>, span: Span) -> Ast {
    let kind = ClassSet::union(ClassSetUnion { span, items });
    Ast::class_bracketed(ClassBracketed { span, negated: false, kind })
}

/// Returns `(?u:ast)`.
fn with_unicode(ast: Ast) -> Ast {
    let span = *ast.span();
    let items = vec![FlagsItem { span, kind: FlagsItemKind::Flag(Flag::Unicode) }];
    let kind = GroupKind::NonCapturing(Flags { span, items });
    Ast::group(Group { span, kind, ast: Box::new(ast) })
}
