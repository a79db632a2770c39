//! Seeded programs that cover the grammar. They parse, but make no sense to the checker.

use fastrand::Rng;

/// Each rule has its alternatives, separated by `;`. The first one ends the recursion.
/// `@rule` is another rule, and `@rule*` is any number of it. `@fresh` is a new name.
const GRAMMAR: &[(&str, &str)] = &[
    ("file", "@item @item @item*"),
    (
        "item",
        "@docs @pub @const ; @docs use @imports from @string ; pub @imports from @string ; @docs @pub @master
        ; @docs @pub type @name = @type ; type @name < A , B @comma > = @type ; @docs @pub @function
        ; @pub enum @name { @variant, @fresh @comma } ; enum @name : int8 { } ; @docs @literal",
    ),
    ("const", "const @name = @expr ; const @name : @type = @expr ; const ( @docs @name = @expr @grouped* )"),
    ("grouped", "@docs @name : @type = @expr"),
    ("imports", "* ; { } ; { @name , @name as @name @comma }"),
    ("variant,", "@docs @fresh , ; @fresh = 0xF , ; @fresh = - 1 , @variant,"),
    ("function", "@effects fn @name @parameters @body ; fn @name @parameters : @type @body"),
    ("parameters", "( ) ; ( @name ) ; ( @name : @type , * @name : @type @comma )"),
    ("body", "=> @expr ; @block"),
    ("master", "master @name { @docs record @product @section* } ; master @name { record { } @sections }"),
    ("sections", "source { @source* } filter { @rule* } validation { @group* } static { @static* }"),
    (
        "section",
        "@docs select @name { @name : @name @comma } ; @docs @pub scope @name @parameters @body
        ; @pub indexed scope @name ( ) @body ; @pub @master",
    ),
    (
        "source",
        "@docs csv @string ; xlsx @string { @fresh : @expr , @fresh : @expr @comma } ; csv @string { }",
    ),
    ("rule", "@docs include @string @block ; exclude @string @block"),
    ("group", "@docs each { @validate* } ; all { @validate* }"),
    ("validate", "@docs validate @name @block"),
    ("static", "@docs @pub @const ; @docs @pub @function"),
    (
        "type",
        "@name ; null ; list < @type > ; map < @type , @type > ; @name . @name ; @product ; @type | @type
        ; @effects fn ( @name : @type @comma ) : @type",
    ),
    ("product", "{ } ; { @member @comma } ; { @member , @member , @member @comma }"),
    ("member", "@docs @fresh : @type ; primary @fresh : @type ; readonly @fresh : @type ; @docs @function"),
    ("block", "{ } ; { @statement } ; { @statement @statement* }"),
    (
        "statement",
        "@docs break ; continue ; return ; return @expr ; fail @expr ; @docs assert @expr ; @name ( @expr )
        ; @docs let @name = @expr ; const @name : @type = @expr ; @name = @expr ; @if
        ; for @name in @header @block ; for _ , @name in @header @block ; match @header { @arm @arm* }",
    ),
    ("if", "if @header @block ; if @header @block else @block ; if @header @block else @if"),
    ("arm", "@pattern => @block ; @pattern | @pattern if @header => @block"),
    (
        "pattern",
        "_ ; @literal ; - 1 ; @name ; list < @type > as @name ; @name . @name
        ; @name { @name , @name : @pattern @comma } as @name",
    ),
    ("header", "@name ; ( @expr ) ; ! @name . in ( @expr ) ; @header @operator @header"),
    (
        "expr",
        "@operand ; @operand ; @expr @operator @expr ; - @expr ; ! + @expr ; @effects fn @parameters @body",
    ),
    (
        "operand",
        "@name ; @literal ; self ; ( @expr ) ; [ ] ; [ @expr , @expr @comma ] ; [ @expr : @expr @comma ]
        ; { @name : @expr @comma } ; @name { @name : @expr , @name : @expr } ; Box < @type > { }
        ; Id < @name > ( @expr ) ; @operand . @name ; @operand . @name ( ) . @name ( @expr @comma )
        ; @name ( @expr , @expr )",
    ),
    ("operator", "+ ; - ; * ; / ; % ; == ; != ; < ; <= ; >= ; & ; | ; ^ ; << ; >>"),
    ("literal", "1 ; 0b1_0 ; 2.5e-3 ; true ; null ; @string"),
    ("string", r#""" ; "剣\n\"//" ; "a_string_that_takes_up_a_good_part_of_the_line""#),
    ("name", "a ; row ; scope ; indexed ; Items ; a_name_that_takes_up_a_good_part_of_the_line"),
    ("effects", " ; ; failable ; asyncable cancellable"),
    ("docs", " ; ; ; ///doc ; ///one ///two"),
    ("pub", " ; pub"),
    ("comma", " ; ,"),
];

fn expand(rule: &str, depth: usize, random: &mut Rng, tokens: &mut Vec<String>) {
    if rule == "fresh" {
        return tokens.push(format!("n{}", tokens.len()));
    }
    let choices: Vec<_> = GRAMMAR.iter().find(|(name, _)| *name == rule).unwrap().1.split(';').collect();
    let choice = if depth > 10 { choices[0] } else { choices[random.usize(..choices.len())] };
    for word in choice.split_whitespace() {
        match word.strip_prefix('@') {
            Some(inner) => {
                let count = if inner.ends_with('*') { random.usize(..3) } else { 1 };
                (0..count).for_each(|_| expand(inner.trim_end_matches('*'), depth + 1, random, tokens));
            }
            None if word.starts_with("///") => tokens.push(format!("\n{word}\n")),
            None => tokens.push(word.to_owned()),
        }
    }
}

pub fn tokens(random: &mut Rng) -> Vec<String> {
    let mut tokens = Vec::new();
    expand("file", 0, random, &mut tokens);
    tokens
}

const GAPS: [&str; 12] = [
    "\n",
    "\r\n",
    "\n\n\n",
    "\t",
    " /* same line */ ",
    " /* two\r\n lines */ ",
    " /* ends line */\n",
    "\n/* starts line */ ",
    " // ends line\n",
    "\n// own line\r\n",
    "\n\n// apart\n\n",
    " /* a */ /* b */ // c\n\n /* d */ // e\n",
];

/// Puts a line break or a comment after about one token in `rarity`.
pub fn join(tokens: &[String], rarity: usize, random: &mut Rng) -> String {
    let mut gap = || if random.usize(..rarity) == 0 { GAPS[random.usize(..GAPS.len())] } else { " " };
    let start = gap().to_owned();
    tokens.iter().fold(start, |text, token| text + token + gap())
}
