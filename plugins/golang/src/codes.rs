//! This target's diagnostics.

masterbelt_sdk::codes! {
    locales: ["en", "ja"];
    "masterbelt.codegen.golang" {
        Error package_invalid(package);
        Error name_collision(name, generated, other, place);
        Error variant_collision(name, generated, other, place);
        Error union_name_collision(name, generated, union);
        Error field_modifier_collision(field, generated, other, place);
        Error file_name_collision(module, file, other);
        Error name_not_exportable(name);
        Error union_ambiguous(master, field, first, second);
        Error row_order_unavailable(master);
        Error instantiation_cycle(name);
        Warning map_order();
        Warning composite_omitted(master, field);
    }
}
