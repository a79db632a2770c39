//! What the language server itself has to say.

masterbelt_diagnostics::codes! {
    "masterbelt.lsp" {
        Error not_initialized();
        Error out_of_turn(method);
        Error unknown_method(method);
        Error invalid_message(detail);
        Error cancelled();
        Error internal_fault(task);
        Info more_problems(count);
        Error rename_nothing();
        Error rename_expanded_field(name, field);
        Error rename_operator(name, operator);
        Error rename_invalid_name(name);
        Error rename_keyword(name);
        Error rename_blocked(path, name);
        Error rename_breaks(place, error);
        Error rename_captures(name);
    }
}
