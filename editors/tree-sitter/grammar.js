// Masterbelt for tree-sitter. It accepts a little more than the compiler, which has the last word.

/** From the loosest to the tightest. @type {string[][]} */
const BINARY_OPERATORS = [
  ["|"],
  ["^"],
  ["&"],
  ["==", "!="],
  ["<", "<=", ">", ">="],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
];
const UNARY = BINARY_OPERATORS.length + 1;
const POSTFIX = UNARY + 1;

/** @type {(words: string[]) => RuleOrLiteral} */
const oneOf = (words) => (words.length === 1 ? words[0] : choice(...words));

/**
 * A run of parts and NULs. The lexer takes a NUL for the end of the file unless it has a transition of its own.
 * @type {(part: RegExp, nul?: RegExp) => Rule}
 */
const textOf = (part, nul = /\x00/) => seq(repeat(part), repeat(seq(nul, repeat(part))));

/** One or more. @type {(item: RuleOrLiteral, separator: string) => Rule} */
const separated = (item, separator) => seq(item, repeat(seq(separator, item)));

/** Any number between brackets, with commas. @type {(open: string, item: RuleOrLiteral, close: string) => Rule} */
const list = (open, item, close) => seq(open, optional(seq(separated(item, ","), optional(","))), close);

/** @type {(item: RuleOrLiteral) => Rule} */
const braced = (item) => seq("{", repeat(item), "}");

/** @type {($: GrammarSymbols<string>) => Rule} */
const name = ($) => field("name", $.identifier);

/** @type {($: GrammarSymbols<string>, rule: RuleOrLiteral) => Rule} */
const attributed = ($, rule) => seq(repeat($.attribute), rule);

/** @type {($: GrammarSymbols<string>) => Rule} */
const annotation = ($) => seq(":", field("type", $._type));

/** @type {($: GrammarSymbols<string>) => Rule} */
const binding = ($) => seq(name($), optional(annotation($)), "=", field("value", $._expression));

/** @type {($: GrammarSymbols<string>) => Rule} */
const signatureAndBody = ($) =>
  seq(field("parameters", $.parameters), optional(seq(":", field("result", $._type))), field("body", $._body));

module.exports = grammar({
  name: "masterbelt",

  extras: ($) => [/[ \t\r\n\f\uFEFF]/, $.line_comment, $.block_comment, $.doc_comment],
  word: ($) => $.identifier,

  conflicts: ($) => [
    // `name {` may open a product or a block, and `name <` type arguments or a comparison.
    [$._expression, $._type_name],
    // What follows `return` may be its value or an assignment.
    [$.return_statement],
    [$._type_name, $.enum_pattern],
  ],

  rules: {
    source_file: ($) => repeat(choice(attributed($, $._declaration), $._statement)),

    attribute: ($) => seq(field("name", $.attribute_name), optional(list("(", $._expression, ")"))),
    attribute_name: () => /@[A-Za-z_][A-Za-z0-9_]*(\.[A-Za-z_][A-Za-z0-9_]*)*/,

    _declaration: ($) =>
      choice(
        $.use_declaration,
        $.reexport_declaration,
        $.const_declaration,
        $.type_declaration,
        $.enum_declaration,
        $.function_declaration,
        $.master_declaration,
      ),

    use_declaration: ($) => seq("use", $._imports),
    reexport_declaration: ($) => seq($.visibility_modifier, $._imports),
    _imports: ($) =>
      seq(choice($.star_import, list("{", $.named_import, "}")), "from", field("source", $.string_literal)),
    star_import: () => "*",
    named_import: ($) => seq(name($), optional(seq("as", field("alias", $.identifier)))),

    const_declaration: ($) =>
      seq(
        optional($.visibility_modifier),
        "const",
        choice($.const_item, seq("(", repeat1(attributed($, $.const_item)), ")")),
      ),
    const_item: binding,

    type_declaration: ($) =>
      seq(
        optional($.visibility_modifier),
        "type",
        name($),
        optional(list("<", $.type_parameter, ">")),
        "=",
        field("type", $._type),
      ),
    type_parameter: name,

    enum_declaration: ($) =>
      seq(
        optional($.visibility_modifier),
        "enum",
        name($),
        optional(annotation($)),
        list("{", attributed($, $.enum_variant), "}"),
      ),
    enum_variant: ($) => seq(name($), optional(seq("=", optional("-"), field("value", $.integer_literal)))),

    function_declaration: ($) =>
      seq(optional($.visibility_modifier), repeat($.effect_modifier), "fn", name($), signatureAndBody($)),
    parameters: ($) => list("(", $.parameter, ")"),
    parameter: ($) => seq(optional("*"), name($), optional(annotation($))),
    _body: ($) => choice($.block, $.arrow_body),
    arrow_body: ($) => prec.right(seq("=>", $._expression)),

    visibility_modifier: () => "pub",
    effect_modifier: () => choice("asyncable", "cancellable", "failable"),
    field_modifier: () => choice("primary", "readonly", "writable"),

    // Masters

    master_declaration: ($) =>
      seq(optional($.visibility_modifier), "master", name($), braced(attributed($, $._section))),
    _section: ($) =>
      choice(
        $.record_section,
        $.source_section,
        $.filter_section,
        $.validation_section,
        $.static_section,
        $.select_section,
        $.scope_declaration,
        $.master_declaration,
      ),
    record_section: ($) => seq("record", $.product_type),
    source_section: ($) => seq("source", braced($.source_entry)),
    source_entry: ($) =>
      seq(field("kind", $.identifier), field("path", $.string_literal), optional(list("{", $.source_option, "}"))),
    source_option: ($) => seq(name($), ":", field("value", $._expression)),
    filter_section: ($) => seq("filter", braced($.filter_rule)),
    filter_rule: ($) => seq(choice("include", "exclude"), field("reason", $.string_literal), field("body", $.block)),
    validation_section: ($) => seq("validation", braced($.validation_group)),
    validation_group: ($) => seq(choice("each", "all"), braced($.validation_rule)),
    validation_rule: ($) => seq("validate", name($), field("body", $.block)),
    static_section: ($) => seq("static", braced(attributed($, choice($.const_declaration, $.function_declaration)))),
    select_section: ($) => seq("select", name($), list("{", $.select_field, "}")),
    select_field: ($) => seq(name($), ":", field("source", $.identifier)),
    scope_declaration: ($) =>
      seq(
        optional($.visibility_modifier),
        optional("indexed"),
        "scope",
        name($),
        field("parameters", $.parameters),
        field("body", $._body),
      ),

    // Types

    _type: ($) => choice($._member_type, $.union_type),
    _member_type: ($) =>
      choice($.named_type, $.reserved_type_identifier, $.generic_type, $.product_type, $.function_type),
    union_type: ($) => prec.right(1, seq($._member_type, repeat1(prec(1, seq("|", $._member_type))))),
    _type_name: ($) => prec.right(separated($.identifier, ".")),
    named_type: ($) => $._type_name,
    reserved_type_identifier: () => "null",
    generic_type: ($) => seq(field("constructor", $.named_type), "<", separated($._type, ","), ">"),
    product_type: ($) => list("{", attributed($, choice($.field_declaration, $.method_declaration)), "}"),
    field_declaration: ($) => seq(optional($.field_modifier), $.field),
    field: ($) => seq(name($), annotation($)),
    method_declaration: ($) => seq(repeat($.effect_modifier), "fn", name($), signatureAndBody($)),
    function_type: ($) =>
      seq(repeat($.effect_modifier), "fn", field("parameters", $.parameters), ":", field("result", $._type)),

    // Statements

    block: ($) => braced(choice($._statement, $.const_statement)),
    _statement: ($) =>
      choice(
        $.expression_statement,
        $.let_statement,
        $.assignment_statement,
        $.return_statement,
        $.fail_statement,
        $.assert_statement,
        $.if_statement,
        $.for_statement,
        $.match_statement,
        $.break_statement,
        $.continue_statement,
      ),
    expression_statement: ($) => $._expression,
    const_statement: ($) => seq("const", binding($)),
    let_statement: ($) => seq("let", binding($)),
    assignment_statement: ($) => seq(name($), "=", field("value", $._expression)),
    return_statement: ($) => seq("return", optional(prec.dynamic(1, $._expression))),
    fail_statement: ($) => seq("fail", $._expression),
    assert_statement: ($) => seq("assert", $._expression),
    break_statement: () => "break",
    continue_statement: () => "continue",
    if_statement: ($) =>
      seq(
        "if",
        field("condition", $._expression),
        field("consequence", $.block),
        optional(seq("else", field("alternative", choice($.block, $.if_statement)))),
      ),
    for_statement: ($) =>
      seq(
        "for",
        separated(field("binding", choice($.identifier, $.wildcard_pattern)), ","),
        "in",
        field("subject", $._expression),
        field("body", $.block),
      ),
    match_statement: ($) => seq("match", field("subject", $._expression), braced($.match_arm)),
    match_arm: ($) =>
      seq($._patterns, optional(seq("if", field("guard", $._expression))), "=>", field("body", $.block)),

    _patterns: ($) => separated($._pattern, "|"),
    _pattern: ($) =>
      choice($.wildcard_pattern, $.literal_pattern, $.enum_pattern, $.type_pattern, $.product_pattern),
    wildcard_pattern: () => "_",
    literal_pattern: ($) => seq(optional("-"), $._literal),
    enum_pattern: ($) =>
      prec.dynamic(1, prec.right(seq(field("target", $.identifier), ".", field("variant", $.identifier)))),
    type_pattern: ($) =>
      choice(
        seq(choice($.named_type, $.generic_type, $.function_type), optional($._as_binding)),
        seq($.reserved_type_identifier, $._as_binding),
      ),
    product_pattern: ($) =>
      seq(field("type", choice($.named_type, $.generic_type)), list("{", $.field_pattern, "}"), optional($._as_binding)),
    field_pattern: ($) => seq(name($), optional(seq(":", $._patterns))),
    _as_binding: ($) => seq("as", field("binding", $.identifier)),

    // Expressions

    _expression: ($) =>
      choice(
        $._literal,
        $.identifier,
        $.self,
        $.parenthesized_expression,
        $.collection_literal,
        $.product_literal,
        $.typed_product_literal,
        $.cast_expression,
        $.function_expression,
        $.member_access_expression,
        $.call_expression,
        $.unary_expression,
        $.binary_expression,
      ),
    self: () => "self",
    parenthesized_expression: ($) => seq("(", $._expression, ")"),
    collection_literal: ($) => list("[", choice($._expression, $.map_entry), "]"),
    map_entry: ($) => seq(field("key", $._expression), ":", field("value", $._expression)),
    product_literal: ($) => list("{", $.product_literal_field, "}"),
    product_literal_field: ($) => seq(name($), ":", field("value", $._expression)),
    typed_product_literal: ($) =>
      prec.dynamic(1, seq(field("type", choice($.named_type, $.generic_type)), $.product_literal)),
    // A cast to a plain name is written as a call is, and is parsed as one.
    cast_expression: ($) => prec.dynamic(1, seq(field("type", $.generic_type), "(", $._expression, ")")),
    function_expression: ($) => seq(repeat($.effect_modifier), "fn", signatureAndBody($)),
    member_access_expression: ($) =>
      prec(POSTFIX, seq(field("target", $._expression), ".", field("member", $.identifier))),
    call_expression: ($) => prec(POSTFIX, seq(field("callee", $._expression), list("(", $._expression, ")"))),
    unary_expression: ($) => prec(UNARY, seq(field("operator", choice("!", "+", "-")), $._expression)),
    binary_expression: ($) =>
      choice(
        ...BINARY_OPERATORS.map((operators, level) =>
          prec.left(
            level + 1,
            seq(field("left", $._expression), field("operator", oneOf(operators)), field("right", $._expression)),
          ),
        ),
      ),

    // Tokens

    _literal: ($) => choice($.null_literal, $.bool_literal, $.integer_literal, $.float_literal, $.string_literal),
    null_literal: () => "null",
    bool_literal: () => choice("true", "false"),
    integer_literal: () => /\d(_*\d)*|0[bB][01](_*[01])*|0[oO][0-7](_*[0-7])*|0[xX][\da-fA-F](_*[\da-fA-F])*/,
    float_literal: () => /\d(_*\d)*(\.\d(_*\d)*([eE][+-]?\d(_*\d)*)?|[eE][+-]?\d(_*\d)*)/,
    string_literal: () => token(seq('"', textOf(/[^"\\\r\n\x00]|\\["\\nrt0]/), '"')),
    identifier: () => /[A-Za-z_][A-Za-z0-9_]*/,
    doc_comment: () => token(prec(1, seq("///", textOf(/[^\n\x00]/)))),
    line_comment: () => token(seq("//", textOf(/[^\n\x00]/))),
    block_comment: () => token(seq("/*", textOf(/[^*\x00]|\*+[^*/\x00]/, /\**\x00/), /\*+\//)),
  },
});
