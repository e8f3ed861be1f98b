/* What only Bison or only byacc accepts. */
%0 <[u8; 4]> a- "dash" b$c $
%token YYerror "oops" SAME "dash"
%< '<='
%nterm nothing
%start s
%start s
%%
s : a- [first] b$c [$second] { use ($first); }; t$
  | s '<=' s
  | %? { ready } $ SAME { if (x) <% y; } }
  | "oops" ';'
  | nothing
  ;
t$ : ;
cycle : cycle | 'c' ;
