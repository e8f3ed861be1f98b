LONG    \[\[([^]]|\][^]])*\]\]
LONGER  \[=\[([^]]|\]+([^]=]|=[^]]))*\]+=\]
%%
and|break|do|else|elseif|end|false|for|function|goto|if|in   return KEYWORD;
local|nil|not|or|repeat|return|then|true|until|while         return KEYWORD;
[A-Za-z_][A-Za-z0-9_]*                                       return NAME;
0[xX][0-9a-fA-F]+|([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?  return NUMBER;
\"([^"\\\n]|\\(.|\n))*\"|'([^'\\\n]|\\(.|\n))*'              return STRING;
{LONG}|{LONGER}                                              return STRING;
[-+*/%^#&~|<>=(){}[\];:,.]|[=~<>]=|"<<"|">>"|"//"|"::"|\.\.\.?  return MARK;
[ \t\r\n]+|--{LONG}|--(\[?|\[?[^[\n].*)                      ;
