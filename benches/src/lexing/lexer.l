/* The frame of each flex lexer. The build script fills in the words between at signs. */
%option prefix="@NAME@_yy" noyywrap nounput noinput never-interactive batch 8bit
%{
#include <stdint.h>
#include <stdlib.h>

enum { KEYWORD = 1, NAME, NUMBER, STRING, MARK };
%}
@RULES@
.|\n  abort();
%%
uint64_t @NAME@(char *buffer, size_t length) {
    YY_BUFFER_STATE state = yy_scan_buffer(buffer, length);
    uint64_t tally = 0;
    for (int kind; (kind = yylex());) {
        size_t start = yytext - buffer;
        tally = tally * 3 + kind + start + 2 * (start + yyleng);
    }
    yy_delete_buffer(state);
    return tally;
}
