msta::grammar! {
    struct Setting;
    %token ID = r"[a-z]+"
    %token NUM = r"[0-9]+"
    %%
    s : ID { println!("an alias"); } '=' ID
      | ID '=' NUM ;
}

fn main() {}
