/* A desk calculator. Precedence settles every conflict. */
%{
#include <math.h>
#include <stdio.h>
%}
%define api.value.type {double}
%token NUM
%left '+' '-'
%left '*' '/'
%precedence NEG
%right '^'
%%
lines : %empty
      | lines exp ';'      { printf("%g\n", $2); }
      ;
exp   : NUM
      | exp '+' exp        { $$ = $1 + $3; }
      | exp '-' exp        { $$ = $1 - $3; }
      | exp '*' exp        { $$ = $1 * $3; }
      | exp '/' exp        { $$ = $1 / $3; }
      | exp '^' exp        { $$ = pow($1, $3); }
      | '-' exp %prec NEG  { $$ = -$2; }
      | '(' exp ')'        { $$ = $2; }
      ;
