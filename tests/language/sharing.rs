//! Patterns share a helper rule if they compute the same thing, and only then.

#[test]
fn each_use_of_a_rule_with_parameters_has_its_own_guard() {
    msta::grammar! {
        struct Picks;
        %token ID = r"[a-z]"
        %%
        both -> (bool, bool) : pick<'+'> ',' pick<'-'> ;
        pick<X> -> bool
            : (%empty %if { yy.peek(1) == token!(X) }) ID op { true }
            | ID op { false }
            ;
        op : '+' | '-' ;
    }
    assert_eq!(Picks.parse("a+,a-").unwrap(), (true, true));
    assert_eq!(Picks.parse("a-,a+").unwrap(), (false, false));
}

#[test]
fn equal_words_can_name_different_parts_of_the_same_characters() {
    msta::grammar! {
        struct Parts;
        %scanner <String>
        %%
        all : ('1' ("ab"@part "cd" { yy.emit(part.to_owned()) })
              | '2' ("abc"@part "d" { yy.emit(part.to_owned()) }))* ;
    }
    let parts: Vec<String> = Parts.scan("1abcd2abcd").map(|item| item.unwrap().0).collect();
    assert_eq!(parts, ["ab", "abc"]);
}

#[test]
fn the_type_of_a_closure_parameter_counts() {
    msta::grammar! {
        struct Sizes;
        %%
        all -> (usize, usize)
            : <usize>(list@list { |list: &[u8]| size_of_val(&(list,)) })
              <usize>(list@list { |list: &[u8; 1]| size_of_val(&(list,)) }) ;
        list -> &'static [u8; 1] : 'a' { &[0] } ;
    }
    assert_eq!(Sizes.parse("aa").unwrap(), (size_of::<&[u8]>(), size_of::<&[u8; 1]>()));
}

#[test]
#[allow(clippy::op_ref)]
fn a_blank_inside_an_operator_counts() {
    msta::grammar! {
        struct Calls(u32);
        %%
        all -> (bool, bool)
            : <bool>('a' { self.count() && self.count() })
              <bool>('a' { self.count() & &self.count() }) ;
    }
    impl Calls {
        fn count(&mut self) -> bool {
            self.0 += 1;
            false
        }
    }
    let mut calls = Calls(0);
    assert_eq!((calls.parse("aa").unwrap(), calls.0), ((false, false), 3));
}

#[test]
fn equal_words_can_be_different_variables() {
    macro_rules! define {
        ($v:ident) => {
            msta::grammar! {
                struct Shadows;
                %%
                all -> (u8, u8)
                    : <u8>('a' { let v = 1; let $v = 2; v + 10 * $v })
                      <u8>('a' { let v = 1; let $v = 2; $v + 10 * v }) ;
            }
        };
    }
    define!(v);
    assert_eq!(Shadows.parse("aa").unwrap(), (21, 12));
}

#[test]
fn equal_actions_are_shared_whoever_wrote_them() {
    // Without sharing, the parser would have to choose between the two groups, which is a conflict.
    macro_rules! define {
        ($($pattern:tt)*) => {
            msta::grammar! {
                struct Shared;
                %token <i8> N = r"[0-9]" => { |digit| digit.parse()? }
                %%
                all -> i8 : $($pattern)* '!' '?' | <i8>(N@n { 2 * -n }) '!' ;
            }
        };
    }
    define!(<i8>(N@n { 2*-n }));
    assert_eq!((Shared.parse("1!?").unwrap(), Shared.parse("2!").unwrap()), (-2, -4));
}

#[test]
fn equal_actions_that_look_left_are_shared() {
    msta::grammar! {
        struct Left;
        %token <u8> N = r"[0-9]" => { |digit| digit.parse()? }
        %%
        all -> u8 : N <u8>('+' { $0 + 1 })@next '!' '?' | N <u8>('+' { $0 + 1 })@next '!' ;
    }
    assert_eq!((Left.parse("1+!?").unwrap(), Left.parse("2+!").unwrap()), (2, 3));
}
