msta::grammar! {
    struct Text;
    %token ID = r"[a-z]+" => { yy.emit(1) }
    %token NUM = r"[0-9]+" => { return yy.error("no") }
    %%
    s : ID { yy.emit(1) }
      | NUM { yy.erorr("no") }
      | '+' { yy.advance(1) }
      | '-' { yy.peek(0); }
      | '*' { yy.span(); }
      | '/' { yy.text.len(); }
      | '!' %if { yy.text().is_empty() }
      | '!' %if { yy.peek_token(0).is_some() }
      | '!' %if { yy.peek(0) == '+' }
      | '!' ;
}

msta::grammar! {
    struct Tokens;
    %input <u8>
    %token <usize> ONE = 1 => { yy.text().len() }
    %%
    s -> usize : ONE { yy.text().len() }
      | ONE ONE %if { yy.peek_text(0).is_empty() } { 0 }
      | ONE ONE { 1 } ;
}

fn main() {}
