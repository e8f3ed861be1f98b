// A faulty grammar still has its views, so the code that uses them adds no error.

msta::grammar! {
    struct Misspelt;
    %tree misspelt
    %token ID = r"[a-z]+"
    %%
    stmt : ID@target '=' exp@value ';' exp*@more ;
    expr : ID %as Name | '-' expr@operand %as Negate ;
}

msta::grammar! {
    struct Ambiguous;
    %tree ambiguous
    %%
    expr : expr@left '+' expr@right %as Add | '1' %as One ;
}

msta::grammar! {
    struct Cyclic;
    %tree cyclic
    %%
    one : 'a' %as A | other ;
    other : one | 'b' %as B ;
}

msta::grammar! {
    struct Endless;
    %tree endless
    %inline nested
    %%
    file : '!'@mark nested ;
    nested : '(' nested ')' | 'a' ;
}

msta::grammar! {
    struct Wide;
    %tree wide
    %%
    file : four<('a' 'b')> ;
    four<X> : eight<(X X X X X X X X X X X X X X X X)> ;
    eight<X> : twelve<(X X X X X X X X X X X X X X X X)> ;
    twelve<X> : sixteen<(X X X X X X X X X X X X X X X X)> ;
    sixteen<X> : X X X X X X X X X X X X X X X X ;
}

fn main() {
    let tree = Misspelt.parse_tree("a = b;");
    let stmt = misspelt::Stmt::cast(tree.root()).unwrap();
    if let misspelt::Expr::Negate(negate) = stmt.value() {
        let _ = (negate.operand(), stmt.target().text(), stmt.more().count());
    }

    let tree = Ambiguous.parse_tree("1+1");
    if let Some(ambiguous::Expr::Add(sum)) = ambiguous::Expr::cast(tree.root()) {
        let _: ambiguous::Expr = sum.left();
    }

    let _ = matches!(cyclic::One::cast(Cyclic.parse_tree("a").root()), Some(cyclic::One::A(_)));
    let _ = endless::File::cast(Endless.parse_tree("!a").root()).unwrap().mark();
    let _ = wide::File::cast(Wide.parse_tree("!").root());
}
