// Each mistake is one error, though the code below names what `%tree` would have generated.

msta::grammar! {
    struct Marks;
    %input enum Mark
    %tree marks
    %token DOT
    %%
    file : DOT@dot ;
}

msta::grammar! {
    struct Letters;
    %scanner <u8>
    %tree letters
    %%
    file : word<'a'-'z'>@word | '€'@sign ;
    word<X> : X+ ;
}

msta::grammar! {
    struct Twice;
    %tree twice
    %tree again
    %%
    file : 'a' %as One %as Two ;
}

msta::grammar! {
    struct Nameless;
    %tree
    %as File
    %%
    file : 'a' %as | 'b' %as "B" | other %as
    other : 'c' ;
}

msta::grammar! {
    struct Treeless;
    %%
    file : 'a' %as A | 'b' %as B ;
}

msta::grammar! {
    struct Misplaced;
    %tree misplaced
    %inline sign
    %%
    file : ('a' %as A | 'b') ['c' %as C] sign twice<'d' %as D> ;
    sign : '+' %as Plus | '-' ;
    twice<X> : X X ;
}

msta::grammar! {
    struct Skips;
    %tree skips
    %skip SPACE r"\s+"
    %skip COMMENT =
    %%
    file : 'a' SPACE %sa Letter ;
}

msta::grammar! {
    struct Bytes;
    %input <u8>
    %token A = b'a'
    %skip SPACE = b' '
    %%
    file : A ;
}

msta::grammar! {
    struct Guarded;
    %tree guarded
    %%
    file : digit@digit %if { *digit > 0 } {} ;
    digit -> u8 : '1' { 1 } ;
}

msta::grammar! {
    struct Starts;
    %tree starts
    %start file file_tree tree
    %%
    file : 'f' ;
    file_tree : 'g' ;
    tree : 't' ;
}

msta::grammar! {
    struct Hopeless;
    %tree hopeless
    %%
    file : 'a'@first error ;
}

fn main() {
    let _ = marks::File::cast(Marks.parse_tree([Mark::DOT]).root()).unwrap().dot();
    let _ = (marks::Kind::Dot, letters::Kind::File);
    let _ = twice::Kind::Two == Twice.parse_tree("a").root().kind();
    let _ = syntax::Kind::Other == Nameless.parse_tree("a").root().kind();
    let _ = misplaced::File::cast(Misplaced.parse_tree("a").root());
    let _ = (skips::Kind::Space, skips::Kind::Comment, Skips.parse_tree("a"));
    let _ = guarded::File::cast(Guarded.parse_tree("1").root()).unwrap().digit();
    let _ = starts::File::cast(Starts.parse_file_tree("f").root());
    let _ = hopeless::File::cast(Hopeless.parse_tree("a").root()).unwrap().first();
}
