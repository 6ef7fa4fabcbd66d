// The syntax of .alc files. Any statement parses in any block: the checker says where it belongs, in better words
// than a parser could. Operators are flat lists, so that a long sum is a loop and not a deep recursion.
grammar Alc;

// The braces after 'in'. SyntaxTree tells them from those of a block, so that recovery from an error can too.
tokens { OpenCatalogue, CloseCatalogue }

file: statement* EOF;

block: '{' statement* '}';

statement
    : header | inclusion | unitDeclaration | param | table | variable | let | function | result | analysis
    | subsystem | coupling | objective | constraint | coordination | link | owner | Semicolon
    ;
    catch [AbandonedStatementException] { SkipRestOfStatement(); }

header: Model name ';';
inclusion: Import Quoted ';';
unitDeclaration: UnitWord name ('=' expression)? ';';
param: Param name dimensions? annotation? '=' value ';';
table: Table name ports? '=' provider ';';
variable: (Var | Shared) name dimensions? annotation? (IntegerWord | bounds | catalogue | startValue | scale)* ';';
let: Let name dimensions? annotation? '=' value ';';
function: Function name ports ('=' expression ';' | block);
result: Return expression ';';
analysis: Extern name ports '->' ports '=' name (texts ';' | steps);
subsystem: Subsystem name dimensions? (Under reference)? block;
coupling: Coupling block;
objective: (Minimize | Maximize) expression ';';
constraint: Constraint label? expression scale? ';';
coordination: Coordination name (';' | block);
link: Link reference (':' reference)? Minus Minus reference (For indexing)? ';';
owner: Owner reference ':' reference (For indexing)? ';';

label: (name dimensions? | dimensions) ':';
bounds: In '[' expression ',' expression ']';
catalogue: In OpenCatalogue expression (',' expression)* (For indexing)? CloseCatalogue;
startValue: StartWord expression;
scale: Scale expression;
ports: '(' (port (',' port)*)? ')';
port: name dimensions? annotation?;
provider: name texts;
texts: '(' Quoted (',' Quoted)* ')';

// The words of a batch are plain names, to which the checker gives their meaning.
steps: '{' step* '}';
step: name (Quoted (',' Quoted)* | name) clause* ';';
clause: name (Quoted | expression);

annotation: ':' unit;
unit: unitPower ((Times | Divide) unitPower)*;
unitPower: (name | Number | '(' unit ')') (Caret unitExponent)?;
unitExponent: Minus? Number | '(' Minus? Number (Divide Number)? ')';

value: expression | '[' (value (',' value)* (For indexing)?)? ']';

dimensions: '[' indexing ']';
indexing: range (',' range)* (If expression)?;
range: (name In)? expression '..' expression;

expression: If expression Then expression Else expression | disjunction;
disjunction: conjunction (Or conjunction)*;
conjunction: negation (And negation)*;
negation: Not negation | comparison;
// A lone '=' parses, so that the message can ask for '=='.
comparison: sum ((Less | LessOrEqual | Greater | GreaterOrEqual | Equal | NotEqual | Assign) sum)*;
sum: product ((Plus | Minus) product)*;
product: signed ((Times | Divide) signed)*;
signed: (Plus | Minus) signed | power;
power: primary (Caret signed)?;
primary: Number ('[' unit ']')? | '(' expression ')' | reference;

reference: name (subscript | arguments)? ('.' member ('.' member)?)?;
member: name subscript?;
subscript: '[' expression (',' expression)* ']';
arguments: '(' (value (',' value)* (For indexing)?)? ')';

// A word that is a keyword in one position only is a name everywhere else.
name
    : Identifier | Model | Import | UnitWord | Param | Table | Var | Shared | Let | Function | Return | Extern | Subsystem
    | Coupling | Minimize | Maximize | Constraint | Coordination | Link | Owner | IntegerWord | StartWord | Scale | Under
    ;

// The words that open a statement come first, from Model to Owner.
Model: 'model';
Import: 'import';
UnitWord: 'unit';
Param: 'param';
Table: 'table';
Var: 'var';
Shared: 'shared';
Let: 'let';
Function: 'function';
Return: 'return';
Extern: 'extern';
Subsystem: 'subsystem';
Coupling: 'coupling';
Minimize: 'minimize';
Maximize: 'maximize';
Constraint: 'constraint';
Coordination: 'coordination';
Link: 'link';
Owner: 'owner';

IntegerWord: 'integer';
StartWord: 'start';
Scale: 'scale';
Under: 'under';

// The reserved words, from If to Not.
If: 'if';
Then: 'then';
Else: 'else';
For: 'for';
In: 'in';
And: 'and';
Or: 'or';
Not: 'not';

// The other spellings are what people paste from papers and from other languages.
Less: '<';
LessOrEqual: '<=' | [\u2264\u2A7D\u2266];
Greater: '>';
GreaterOrEqual: '>=' | [\u2265\u2A7E\u2267];
Equal: '==';
NotEqual: '!=' | '\u2260';
Plus: '+';
Minus: [\-\u2212\u2010\u2011\u2013];
Times: [*\u00D7\u00B7\u22C5\u2217];
Divide: [/\u00F7\u2215];
Caret: '^' | '**';

Assign: '=';
Arrow: '->';
Through: '..';
Dot: '.';
Comma: ',';
Colon: ':';
Semicolon: ';';
OpenParenthesis: '(';
CloseParenthesis: ')';
OpenBracket: '[';
CloseBracket: ']';
OpenBrace: '{';
CloseBrace: '}';

Number: (Digits ('.' Digits)? | '.' Digits) Exponent? | Digits '.' Exponent;
Identifier: [\p{L}_] [\p{L}\p{Mn}\p{Mc}\p{Nd}_]*;
Quoted: '"' ('\\' ["\\] | ~["\r\n])*? '"' | '\u201C' ~[\u201D\r\n]* '\u201D';

LineComment: ('//' | '#') ~[\r\n\f\u0085\u2028\u2029]* -> channel(HIDDEN);
BlockComment: '/*' .*? ('*/' | EOF) -> channel(HIDDEN);
Space: [ \t\r\n\f\u000B\u001A\u0085\u00A0\u00AD\u1680\u2000-\u200F\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF]+ -> skip;
Unknown: .;

fragment Digits: [0-9]+;
fragment Exponent: [eE] [+\-\u2212]? Digits;
