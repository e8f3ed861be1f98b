%%
null|true|false                                  return KEYWORD;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?   return NUMBER;
\"([^"\\\x00-\x1F]|\\.)*\"                       return STRING;
[][{},:]                                         return MARK;
[ \t\r\n]+                                       ;
