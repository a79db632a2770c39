//! What can go wrong in loading and running a plugin.

masterbelt_diagnostics::codes! {
    "masterbelt.plugin" {
        // Loading
        Error not_a_component(plugin);
        Error core_module(plugin);
        Error extism_not_built(plugin);
        Error invalid_webassembly(plugin, detail);
        Error wrong_world(plugin, exports);
        Error unknown_contract_version(plugin, version, supported);
        Error forbidden_import(plugin, import);
        Error contract_mismatch(plugin, detail);
        Error invalid_description(plugin, field, value);
        Error invalid_catalog(plugin, locale, code);
        Error cannot_start(plugin, detail);
        Error compile_time_limit(plugin, limit);
        Note disable_http();

        // Using
        Error wrong_role(plugin, role, wanted);
        Error missing_feature(plugin, feature);
        Error input_unreadable(path, detail);

        // Misbehaving
        Error time_limit(plugin, limit);
        Error memory_limit(plugin, limit);
        Error stack_limit(plugin, limit);
        Error out_of_bounds(plugin);
        Error output_limit(plugin, limit);
        Error diagnostics_limit(plugin, limit);
        Error panicked(plugin, message);
        Error trapped(plugin, detail);
        Error failed_silently(plugin);
        Error undeclared_code(plugin, code);
        Error invalid_location(plugin, code);
        Error invalid_output_path(plugin, path);
        Error output_path_clash(plugin, path, other);
        Error malformed_batch(plugin, field);
        Note printed(text);
    }
    "masterbelt.system" {
        Error address_space_exhausted(limit, detail);
        Note cache_shared(folder);
        Note cache_unwritable(folder, detail);
    }
}

/// Whether a running plugin trapped, passed a limit or broke the contract, whatever its input was.
pub fn is_misbehaviour(diagnostic: &masterbelt_diagnostics::Diagnostic) -> bool {
    let Some(name) = diagnostic.code.strip_prefix("masterbelt.plugin.") else { return false };
    !matches!(name, "wrong_role" | "missing_feature" | "input_unreadable")
}
