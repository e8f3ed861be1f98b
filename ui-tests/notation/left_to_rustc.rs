// Only rustc can find these mistakes. Its messages must not show what is private to msta.

struct Failure;

msta::grammar! {
    struct Conversion;
    %error <Failure>
    %%
    s : 'a' { return yy.error("no") } ;
}

msta::grammar! {
    struct Keeper { words: Vec<&'static str> }
    %token WORD = r"[a-z]+"
    %token NUM = r"[0-9]+" => { |text| self.words.push(text) }
    %%
    s : WORD@word NUM { self.words.push(word) } ;
}

fn recovers_without_error_rules() {
    Conversion.parse_recovering("a");
}

fn main() {}
