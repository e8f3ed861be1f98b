/* The frame of each parser in C. The build script fills in the words between at signs. */
%{
#include <stddef.h>
#include <stdint.h>

static uint64_t hash;
static const uint16_t *first, *next;
static size_t *errors, error_count;

/* Bison's pure parser passes an argument, and byacc's passes none. */
static inline int lex(void) { return *next++; }
#undef yylex
#define yylex(...) lex()

/* The offending token is the last that was read. */
#undef yyerror
#define yyerror(message) (errors[error_count++] = next - first - 1)
#define YYLEX_DECL() lex(void)
#define YYERROR_DECL() lex(void)
%}
@GRAMMAR@
%%
const uint16_t @NAME@_codes[] = { @CODES@ };

/* `tokens` ends in 0, and `error_indices` has room for as many entries. */
int @NAME@_parse(const uint16_t *tokens, uint64_t *state, size_t *error_indices, size_t *count) {
    first = next = tokens;
    hash = *state;
    errors = error_indices;
    error_count = 0;
    int status = yyparse();
    *state = hash;
    *count = error_count;
    return status;
}
