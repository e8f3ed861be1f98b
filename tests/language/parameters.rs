//! Rules with parameters.

#[test]
fn parameters_nest_and_take_patterns() {
    msta::grammar! {
        struct Lists;
        %token <u8> N = r"[0-9]" => { |digit| digit.parse()? }
        %token ID = r"[a-z]"
        %%
        all -> (Vec<Vec<u8>>, Vec<(&'input str, Option<u8>)>, u8) : list<list<N>> list<ID ['=' N]> between<'<', N, '>'> ;
        list<X> -> Vec<X> : between<'[', separated<X, ',' | ';'>, ']'> ;
        between<L, X, R> -> X : L X R ;
        separated<X, S> -> Vec<X>
            : { Vec::new() }
            | X@last { |last: X| vec![last] }
            | X@first S separated<X, S>@rest { rest.insert(0, first); rest }
            ;
    }
    let (numbers, pairs, last) = Lists.parse("[[1,2;],[]][a=1,b]<7>").unwrap();
    assert_eq!(
        (numbers, pairs, last),
        (vec![vec![1, 2], vec![]], vec![("a", Some(1)), ("b", None)], 7)
    );
}

#[test]
fn a_rule_with_parameters_can_be_inlined() {
    msta::grammar! {
        struct Maybe;
        %token ID = r"[a-z]"
        %inline maybe
        %%
        s -> (Option<&'input str>, &'input str) : maybe<ID> ID ;
        maybe<X> -> Option<X> : { None } | X@x { Some(x) } ;
    }
    assert_eq!(["a", "ab"].map(|text| Maybe.parse(text).unwrap()), [(None, "a"), (Some("a"), "b")]);
}
