(const_item name: (identifier) @name) @definition.constant
(enum_variant name: (identifier) @name) @definition.constant

(type_declaration name: (identifier) @name) @definition.type
(enum_declaration name: (identifier) @name) @definition.type
(master_declaration name: (identifier) @name) @definition.type
(select_section name: (identifier) @name) @definition.type
(type_parameter name: (identifier) @name) @definition.type.parameter

; A `field` node leaves out the modifier.
(field name: (identifier) @name) @definition.field

(function_declaration name: (identifier) @name) @definition.function
(method_declaration name: (identifier) @name) @definition.method
(scope_declaration name: (identifier) @name) @definition.method
