//! What `import` does about each of flex's options, hooks and macros.

use crate::Folder;
use crate::import::{Imported, flex, import_in};

/// Its first rule is on line 6, after `code` on line 3.
fn scanner(code: &str, rules: &str) -> String {
    format!("%x X\n%{{\n{code}\n%}}\n%%\n{rules}\n")
}

#[test]
fn options_that_bear_on_no_token_are_passed_either_way() {
    let options = "7bit 8bit align always-interactive array backup batch bison-bridge bison-locations \
        c++ debug ecs fast full input interactive line main meta-ecs never-interactive perf-report \
        pointer read reentrant reject stack stdinit stdout tables-verify unistd unput verbose warn \
        yylineno yymore yywrap yy_push_state yy_pop_state yy_top_state yy_scan_buffer yy_scan_bytes \
        yy_scan_string yyalloc yyrealloc yyfree";
    let accessors = ["debug", "extra", "lineno", "in", "out", "lval", "lloc"]
        .map(|it| format!("yyget_{it} yyset_{it} "))
        .concat();
    let named =
        ["extra-type", "outfile", "prefix", "yyclass", "header", "header-file", "tables-file"]
            .map(|it| format!("%option {it} = \"a caseless b\"\n"))
            .concat();
    let all = format!("{options} {accessors}yyget_leng yyget_text");
    let lines: String = all.split(' ').map(|it| format!("%option {it} no{it}\n")).collect();
    assert_eq!(flex(&format!("{lines}{named}%%\na return A;\n")).whole().lex("aA"), "A:a Echo:A");
}

#[test]
fn options_that_bear_on_tokens_are_followed_and_others_warned_of() {
    for (option, items) in [
        ("caseless", "A:A Echo:b"),
        ("Case-Insensitive", "A:A Echo:b"),
        ("nocaseless", "Echo:Ab"),
        ("nonocaseless", "A:A Echo:b"),
        ("nocaseful", "A:A Echo:b"),
        ("caseless case-sensitive", "Echo:Ab"),
        ("nodefault", "error:A error:b"),
        ("nonodefault", "Echo:Ab"),
    ] {
        let imported = flex(&format!("%option {option}\n%%\na return A;\n")).whole();
        assert_eq!(imported.lex("Ab"), items, "{option}");
    }
    flex("%option stack unicode\n%%\na return A;\n")
        .says(1, "no option of flex")
        .says(1, "t.l:1:15");
}

#[test]
fn hooks_that_are_plain_carry_over() {
    let rules = "a return A;\n\" \" ;\n<X>a return IN_X;";
    for (code, items) in [
        ("#define YY_USER_INIT BEGIN(X)", "IN_X:a Echo: bb"),
        ("#define YY_USER_INIT do { column = 1; BEGIN X; } while (0)", "IN_X:a Echo: bb"),
        ("#define YY_USER_INIT yylloc.first_line = 1", "A:a Echo:bb"),
        ("#define YY_USER_ACTION yylloc->last_column += yyleng;", "A:a Echo:bb"),
        ("#define YY_USER_ACTION loc.step(); loc.columns(yyleng);", "A:a Echo:bb"),
        (
            "#define YY_USER_ACTION for (int i = 0; yytext[i]; i++) if (yytext[i] == 10) n++;",
            "A:a Echo:bb",
        ),
        ("void count() { n += strlen(yytext); }\n#define YY_USER_ACTION count();", "A:a Echo:bb"),
        ("#ifndef YY_USER_ACTION\n#define YY_USER_ACTION n++;\n#endif", "A:a Echo:bb"),
        ("#define YY_BREAK n++; break;", "A:a Echo:bb"),
        ("#define ECHO\n#define YY_BREAK return GAP;", "A:a GAP:  GAP:b GAP:b"),
        ("#define ECHO", "A:a"),
        ("#define ECHO return OTHER", "A:a OTHER:b OTHER:b"),
        ("#define yyterminate() return END", "A:a Echo:bb END:"),
        ("enum { END, A };\n#define yyterminate() return END", "A:a Echo:bb"),
        ("#define yywrap() (1)", "A:a Echo:bb"),
        ("int yywrap(void) { return 1; }", "A:a Echo:bb"),
        ("#if 0\n#define YY_BREAK return GAP;\n#endif", "A:a Echo:bb"),
    ] {
        assert_eq!(flex(&scanner(code, rules)).whole().lex("a bb"), items, "{code}");
    }
}

#[test]
fn macros_of_flex_that_bear_on_no_token_are_passed() {
    let names = "YY_DECL YY_FATAL_ERROR YY_BUF_SIZE YY_READ_BUF_SIZE YY_EXTRA_TYPE YY_EXIT_FAILURE \
        YY_START_STACK_INCR YY_NO_INPUT YY_NO_UNPUT YY_NO_UNISTD_H YY_SKIP_YYWRAP YY_STDINIT YYLMAX \
        YY_NEED_STRLEN YY_NEVER_INTERACTIVE YY_ALWAYS_INTERACTIVE YY_TYPEDEF_YY_SIZE_T YYSTYPE yylex";
    let code: String = names.split(' ').map(|name| format!("#define {name} other\n")).collect();
    assert_eq!(flex(&scanner(&code, "a return A;")).whole().lex("a"), "A:a");
}

#[test]
fn other_hooks_and_redefinitions_are_warned_of_where_they_stand() {
    let workings = "BEGIN REJECT INITIAL YY_START YYSTATE YY_NULL YY_RULE_SETUP YY_AT_BOL input unput \
        YY_DO_BEFORE_ACTION YY_CURRENT_BUFFER YY_NEW_FILE yyless yymore yytext yy_set_bol yy_push_state";
    let redefined = workings.split(' ').map(|name| (format!("#define {name} f()"), "redefines"));
    let hooks = [
        ("#define YY_USER_INIT yy_push_state(X)", "before the first match"),
        ("#define YY_USER_INIT if (x) BEGIN(X)", "before the first match"),
        ("#define YY_USER_INIT BEGIN(saved)", "before the first match"),
        ("#define YY_USER_ACTION BEGIN(X);", "before every action"),
        ("#define YY_USER_ACTION break;", "before every action"),
        ("#define YY_USER_ACTION if (on)", "before every action"),
        ("#define YY_USER_ACTION if (n++ > 9) return STOP;", "before every action"),
        ("#define YY_USER_ACTION from_a_header();", "before every action"),
        ("#define YY_USER_ACTION FROM_A_HEADER;", "before every action"),
        ("#define YY_USER_ACTION if (on) { FROM_A_HEADER; }", "before every action"),
        ("#define YY_USER_ACTION yytext[0] = 'x';", "before every action"),
        ("#define YY_USER_ACTION yylval.text = yytext;", "before every action"),
        ("#define YY_BREAK if (x) return GAP; break;", "ends every action"),
        ("#define YY_BREAK", "default rule"),
        ("#define ECHO complain()", "default rule"),
        ("#define yyterminate() return finish()", "at the end of the input"),
        ("#define YY_INPUT(buffer, result, most) fill()", "supplies the scanner's input"),
        ("#define yywrap() more()", "more input"),
        ("int yywrap(void) { return !open_next(); }", "more input"),
        ("void enter(void) { BEGIN(X); }", "from outside its rules"),
        ("void enter(void) { yy_start = 3; }", "from outside its rules"),
        ("void enter(void) { yyg->yy_start = 3; }", "from outside its rules"),
        ("#define YY_USER_ACTION (yy_start) = 3;", "before every action"),
        ("void back(void) { yyless(0); }", "from outside its rules"),
    ];
    for (code, words) in redefined.chain(hooks.map(|(code, words)| (code.into(), words))) {
        println!("{code}");
        flex(&scanner(&code, "a return A;")).says(1, words).says(1, "t.l:3:");
    }
    flex(&scanner("#define YY_BREAK", "a ;\nb return B;")).says(1, "runs on into the next");
    flex(&scanner("#define GO BEGIN(X)", "a ;\n%%\nint main() { GO; }")).says(1, "t.l:8:14");
}

#[test]
fn code_before_the_rules_may_only_count() {
    for code in [
        " int depth = 0;",
        "%{\n yy::location& loc = driver.location;\n loc.step();\n%}",
        " /* a */ char *start;",
    ] {
        assert_eq!(flex(&scanner("", &format!("{code}\na return A;"))).whole().lex("a"), "A:a");
    }
    for code in
        [" if (first) return START;", " GO;", " prepare();", "%{ yymore(); %}", " /**/ f();"]
    {
        let source = scanner("#define GO BEGIN(X)", &format!("{code}\na return A;"));
        flex(&source).says(1, "belongs to no rule").says(1, "t.l:6:");
    }
    flex(&scanner("", "%{\n#ifdef A\n%}\na return A;\n%{\n#endif\n%}")).says(1, "an `#if`");
}

#[test]
fn the_files_macros_are_expanded() {
    for (code, action, items) in [
        ("#define GIVE(kind) return kind", "GIVE(A);", "A:a A:a"),
        (
            "#define GIVE(k) return T_ ## k\n#define VIA(k) GIVE(k)\n#define B A",
            "VIA(B);",
            "T_A:a T_A:a",
        ),
        (
            "#define ONCE(...) do { __VA_ARGS__; } \\\n while (0)",
            "ONCE(BEGIN(X); return A);",
            "A:a Echo:a",
        ),
        ("#define GIVE(n, k) if (n > 0) BEGIN(X); return (k)", "GIVE(1, A);", "A:a Echo:a"),
        ("#define GIVE(n, k) if (n > 0) BEGIN(X); return (k)", "GIVE(0, A);", "A:a A:a"),
        ("#define LOG(text)", "LOG(#1); return A;", "A:a A:a"),
        ("#define A A", "return A;", "A:a A:a"),
        ("#define word (BASE + 1)", "return word;", "word:a word:a"),
        ("#define PLUS '+'", "return PLUS;", "Plus:a Plus:a"),
        ("#define K A\n#undef K\n#define K B", "return K;", "B:a B:a"),
        ("#ifdef X\n#define K return A\n#else\n#define K return (A)\n#endif", "K;", "A:a A:a"),
        ("#define ON\n#ifdef ON\n#define K A\n#else\n#define K B\n#endif", "return K;", "A:a A:a"),
        ("", "{\n#if 0\n f();\n#elif X\n return A;\n#else\n return A;\n#endif\n}", "A:a A:a"),
    ] {
        assert_eq!(flex(&scanner(code, &format!("a {action}"))).whole().lex("aa"), items, "{code}");
    }
}

#[test]
fn actions_that_are_not_sure_are_warned_of() {
    for (code, action, words) in [
        ("#ifdef X\n#define K A\n#else\n#define K B\n#endif", "return K;", "depends on an `#if`"),
        ("#ifdef X\n#define K A\n#endif", "return K;", "depends on an `#if`"),
        ("", "{\n#ifdef X\n BEGIN(X);\n#endif\n}", "depends on an `#if`"),
        ("", "do { break; return A; } while (0);", "does more than"),
        ("", "{ yy_start = 1 + 2 * X; return A; }", "does more than"),
        ("", "BEGIN(X); // and then \\ ", "ends in a backslash"),
        ("", "return kind;", "may be a variable"),
        ("", "return YY_START;", "may be a variable"),
        ("static int Kind;", "return Kind;", "may be a variable"),
        ("int a, Kind, b;", "return Kind;", "may be a variable"),
        ("#define YY_DECL int yylex(int Kind)", "return Kind;", "may be a variable"),
        ("#define STOP 0", "return STOP;", "does more than"),
        ("enum { STOP };", "return STOP;", "does more than"),
        ("", "return yytext[0];\nb yymore();", "the held text's first byte"),
    ] {
        flex(&scanner(code, &format!("a {action}"))).says(1, words);
    }
    let counted = flex(&scanner("", "a { n = 1; if (n > 0) BEGIN(X); return A; }")).says(1, "more");
    assert_eq!(counted.lex("aa"), "A:a Echo:a");
}

#[test]
fn constants_are_kinds_however_they_are_spelt() {
    for code in [
        "enum kind { none, word };",
        "enum { word = 258 }; union value { int word; };",
        "static const int word = 7;",
    ] {
        assert_eq!(flex(&scanner(code, "a return word;")).whole().lex("a"), "word:a");
    }
    assert_eq!(flex("%%\na return token::word;\n").whole().lex("a"), "word:a");
    assert_eq!(flex("%%\na { yylval->A = 1; return A; }\n").says(1, "more").lex("a"), "A:a");
    let family = flex("%%\na return tok_a;\nb return tok_b;\nc return tok_c;\n");
    assert_eq!(family.whole().lex("ab"), "tok_a:a tok_b:b");
}

#[test]
fn pushes_that_are_left_behind_are_switches_or_warned_of() {
    let rules = "\"<\" yy_push_state(X);\n<X>\">\" { BEGIN(INITIAL); return CLOSE; }";
    let items = flex(&scanner("", rules)).whole().lex("<>".repeat(300));
    assert_eq!(items, ["CLOSE:>"; 300].join(" "));
    let popped = format!("{rules}\n<X>\"/\" yy_pop_state();");
    flex(&scanner("", &popped)).says(1, "once 255 are pushed").says(1, "t.l:7:1");
}

#[test]
fn with_no_default_rule_a_byte_that_is_not_given_back_is_an_error() {
    let source = "%option nodefault\n%x S\n%%\na { BEGIN(S); return A; }\n[bc] return B;\n\
        <S>b { yyless(0); BEGIN(INITIAL); }\n";
    assert_eq!(flex(source).whole().lex("abac"), "A:a B:b A:a error:c");
}

#[test]
fn conditions_may_stand_alone_on_their_line() {
    let rules = "a BEGIN(X);\n<X>\nb return B;\n<X>  \n\n  c return C;";
    assert_eq!(flex(&scanner("", rules)).whole().lex("babc"), "Echo:b B:b C:c");
}

#[test]
fn macros_that_run_away_get_a_located_error() {
    let doubling: String = (1..60).map(|it| format!("#define M{it} M{0} M{0}\n", it - 1)).collect();
    let nested = "F(".repeat(20_000) + &")".repeat(20_000);
    flex(&scanner(&doubling, "a M59")).says(2, "too large");
    flex(&scanner("#define F(x) x", &format!("a {nested}"))).says(2, "t.l:6:3");
    flex(&scanner(&"#if A\n".repeat(100), "a ;")).says(2, "t.l:67:1");
    flex(&scanner("", &format!("a {{\n{}}}", "#if A\n#endif\n".repeat(40)))).says(1, "an `#if`");
}

#[test]
fn a_constant_that_is_0_ends_the_input_however_it_is_declared() {
    for code in [
        "enum { A = -2, B, STOP };",
        "typedef enum { A = 1, STOP = (0), B } kind;",
        "enum class kind : int { A = 4, STOP = A - (1 << 2) };",
        "enum { A = '\\0', STOP = (int)A };",
        "#define BASE 1\nenum { A = -BASE, STOP };",
        "#define KINDS(X) X(STOP) X(A)\n#define M(n) n,\nenum { KINDS(M) };\n#undef M",
        "enum {\n#if 0\nA,\n#endif\nSTOP };",
        "#define STOP (1 - 1)",
        "static const int A = 2, STOP = A & 1;",
    ] {
        println!("{code}");
        let imported = flex(&scanner(code, "b return OTHER;\n<<EOF>> return STOP;"));
        assert_eq!(imported.whole().lex("b"), "OTHER:b");
        flex(&scanner(code, "a return STOP;")).says(1, "does more than");
    }
    for code in ["enum { B, A };", "enum { B = 7, A };", "enum { A = ELSEWHERE };"] {
        assert_eq!(flex(&scanner(code, "a return A;")).whole().lex("a"), "A:a");
    }
}

#[test]
fn lines_are_joined_as_c_joins_them() {
    for (code, action, items) in [
        ("// not this: \\\n#define YY_USER_INIT BEGIN(X)", "return A;", "A:a A:a"),
        ("", "{ // not this: \\  \n BEGIN(X);\n return A; }", "A:a A:a"),
        ("#define YY_USER_\\\nINIT BEG\\\nIN(X)", "return A;", "Echo:aa"),
    ] {
        assert_eq!(flex(&scanner(code, &format!("a {action}"))).whole().lex("aa"), items, "{code}");
    }
}

#[test]
fn a_definition_may_start_with_flags() {
    let imported = flex("KEY ?i:if\n%%\n{KEY}x return KEY;\n").whole();
    assert_eq!(imported.lex("iFxifX"), "KEY:iFx Echo:ifX");
}

#[test]
fn a_prefix_gives_flexs_names_a_second_spelling() {
    let rest = "%{\n#define mywrap() 1\n#define YY_USER_ACTION mylineno += myleng;\n%}\n%%\n\
        [+-] return mytext[0];\n";
    assert_eq!(flex(&format!("%option prefix=\"my\"\n{rest}")).whole().lex("+-"), "Plus:+ Minus:-");
    flex(&format!("%option reentrant prefix=\"my\"\n{rest}")).says(1, "does more than");
    let shortened = "%option prefix=\"my\"\n%{\n#define YY_USER_ACTION myleng--;\n%}\n%%\na ;\n";
    flex(shortened).says(1, "before every action");
}

fn with_headers(files: &[(&str, &str)], code: &str, flags: &str) -> Imported {
    let folder = Folder::new();
    for (name, text) in files {
        folder.write(name, text);
    }
    let rules = "a return A;\n<X>a return IN_X;\n<*><<EOF>> return LAST;";
    import_in(folder, "src/t.l", scanner(code, rules), flags)
}

#[test]
fn headers_are_read() {
    let hooks = "#ifndef HOOKS\r\n#define HOOKS\r\n#include \"kinds.h\"\r\n\
        #define YY_USER_INIT BEGIN(X);\r\n#endif\r\n";
    let kinds = "#include \"hooks.h\"\nenum {\n#define K(n) n,\n#include \"kinds.def\"\n};";
    for (folder, include, flags) in [
        ("src", "\"hooks.h\"", ""),
        ("src/in", "\"in/hooks.h\"", ""),
        ("other", "\"hooks.h\"", "-I nowhere -I other"),
        ("other", "<hooks.h>", "-Iother"),
    ] {
        let names = ["hooks.h", "kinds.h", "kinds.def"].map(|name| format!("{folder}/{name}"));
        let files = [(&*names[0], hooks), (&names[1], kinds), (&names[2], "K(LAST) K(A) K(IN_X)")];
        let imported = with_headers(&files, &format!("#include {include}"), flags);
        assert_eq!(imported.whole().lex("a"), "IN_X:a", "{include}");
    }
    let unclear = [("src/hooks.h", "\n#define YY_USER_ACTION BEGIN(X);")];
    with_headers(&unclear, "#include \"hooks.h\"", "").says(1, "src/hooks.h:2:1");
}

#[test]
fn a_missing_header_is_warned_of_unless_it_is_plainly_harmless() {
    for code in ["#include \"hooks.h\"", "#include HOOKS"] {
        with_headers(&[], code, "").says(1, "cannot be found").says(1, "t.l:3:1");
    }
    for header in ["\"y.tab.h\"", "\"calc.tab.hh\"", "\"sql_parser.h\"", "\"stdio.h\"", "<any.h>"] {
        assert_eq!(with_headers(&[], &format!("#include {header}"), "").whole().lex(""), "LAST:");
    }
    with_headers(&[], "#if 0\n#include \"hooks.h\"\n#endif", "").whole();
    let grammar = [("src/calc.y", "%token A\n%token <int> IN_X LAST 0 \"the end\"\n%%\n")];
    assert_eq!(with_headers(&grammar, "#include \"calc.h\"", "").whole().lex("a"), "A:a");
}

#[test]
fn headers_that_run_away_get_a_located_error() {
    let texts = (0..40).map(|it| (format!("src/{it}.h"), format!("#include \"{}.h\"\n", it + 1)));
    let padding = format!("/*{}*/", " ".repeat(100_000));
    let texts: Vec<_> = texts.map(|(name, line)| (name, line.repeat(2) + &padding)).collect();
    let files: Vec<_> = texts.iter().map(|(name, text)| (&**name, &**text)).collect();
    with_headers(&files, "#include \"0.h\"", "").says(2, "MiB in all");
}
