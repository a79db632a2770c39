; Where two patterns capture one node, the later one wins.

[
  "all" "as" "assert" "const" "each" "else" "enum" "exclude" "fail" "filter" "fn" "for" "from" "if" "in"
  "include" "let" "master" "match" "record" "return" "scope" "select" "source" "static" "type" "use"
  "validate" "validation"
  (break_statement) (continue_statement) (visibility_modifier)
] @keyword

["indexed" (effect_modifier) (field_modifier)] @keyword.modifier

(unary_expression operator: _ @operator)
(binary_expression operator: _ @operator)
(parameter "*" @operator)
"=>" @operator
(generic_type ["<" ">"] @punctuation.bracket)
(union_type "|" @punctuation.delimiter)

(attribute_name) @attribute
(null_literal) @constant.builtin
(bool_literal) @boolean
[(integer_literal) (float_literal)] @number
(string_literal) @string
[(line_comment) (block_comment)] @comment
(doc_comment) @comment.documentation
[(self) (wildcard_pattern)] @variable.builtin

(named_type) @type
(reserved_type_identifier) @type.builtin
(type_parameter name: (identifier) @type.parameter)
(source_entry kind: (identifier) @type)
(member_access_expression target: (identifier) @type)
(enum_pattern target: (identifier) @type)

(type_declaration name: (identifier) @type.definition)
(enum_declaration name: (identifier) @type.definition)
(master_declaration name: (identifier) @type.definition)
(select_section name: (identifier) @type.definition)

(const_item name: (identifier) @constant)
(const_statement name: (identifier) @constant)
(enum_variant name: (identifier) @constant)
(enum_pattern variant: (identifier) @constant)
(member_access_expression member: (identifier) @constant)

(function_declaration name: (identifier) @function)
(validation_rule name: (identifier) @function)
(scope_declaration name: (identifier) @function)
(method_declaration name: (identifier) @function.method)

(field name: (identifier) @property)
(product_literal_field name: (identifier) @property)
(field_pattern name: (identifier) @property)
(source_option name: (identifier) @property)
(select_field (identifier) @property)

(parameter name: (identifier) @variable.parameter)
(let_statement name: (identifier) @variable)
(assignment_statement name: (identifier) @variable)
(for_statement binding: (identifier) @variable)
(type_pattern binding: (identifier) @variable)
(product_pattern binding: (identifier) @variable)
