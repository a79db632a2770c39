//! The diagnostics of evaluation, filters and validation.

masterbelt_diagnostics::codes! {
    // In a validation rule, each of these is a note of `evaluation_failed`.
    "masterbelt.evaluator" {
        Error integer_overflow(operation, target, min, max);
        Error float_overflow(operation);
        Error division_by_zero(operation);
        Error shift_out_of_range(operation, target, max);
        Error cast_out_of_range(operation, target, min, max);
        Error failed(message);
        Error pattern_invalid(pattern, detail);
        Error step_limit_exceeded(limit);
        Error memory_limit_exceeded(limit);
        Error call_depth_exceeded(limit);
        Error nesting_limit_exceeded(limit);
        Error invalid_program();
        Warning constant_not_checked(name);
        Note in_filter(master, reason, record);
        Note in_constant(name);
    }
    "masterbelt.importer" {
        Hint filter_excluded(master, record, reason);
    }
    "masterbelt.validation" {
        Error assert_failed(master, validator, scope, record, expr);
        Error evaluation_failed(master, validator, scope, detail);
        Error config_unknown_master(master);
        Error config_unknown_validator(master, validator);
        Error config_invalid_severity(master, validator, severity);
        Error ambiguous_master(master, aliases);
        Note operands(values);
        Note row_read(master, record, position);
        Note master_not_visible(master, module);
    }
}
