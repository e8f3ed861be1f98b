msta::grammar! {
    struct Case;
    %token ID = r"[a-z]+"
    %%
    case : "case" arm+ "end" ;
    arm : (place / ',') ':' assign* ;
    assign : place ":=" place ';' ;
    place : ID | place '.' ID | place '[' place ']' ;
}

fn main() {}
