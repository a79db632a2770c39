//! The generated bindings, and the macros that export a plugin through them.
//!
//! Each of the contract's worlds is joined from two of the pieces below, so that the shared types are
//! generated once.

// Crossing the canonical ABI takes raw pointers.
#![allow(unsafe_code, clippy::too_many_arguments)]

pub mod describing {
    wit_bindgen::generate!({
        path: "../wit/0.1.0",
        inline: "package masterbelt:sdk; world describing {
            import masterbelt:plugin/host@0.1.0;
            import masterbelt:plugin/ir@0.1.0;
            import masterbelt:plugin/input@0.1.0;
            import masterbelt:plugin/output@0.1.0;
            export masterbelt:plugin/plugin@0.1.0;
        }",
        world: "masterbelt:sdk/describing",
        generate_all,
        generate_unused_types: true,
        pub_export_macro: true,
    });
}

pub mod generating {
    wit_bindgen::generate!({
        path: "../wit/0.1.0",
        inline: "package masterbelt:sdk; world generating { export masterbelt:plugin/generator@0.1.0; }",
        world: "masterbelt:sdk/generating",
        with: {
            "masterbelt:plugin/common@0.1.0": crate::wire::common,
            "masterbelt:plugin/ir@0.1.0": crate::wire::ir,
        },
        generate_all,
        pub_export_macro: true,
    });
}

pub mod reading {
    wit_bindgen::generate!({
        path: "../wit/0.1.0",
        inline: "package masterbelt:sdk; world reading { export masterbelt:plugin/reader@0.1.0; }",
        world: "masterbelt:sdk/reading",
        with: { "masterbelt:plugin/common@0.1.0": crate::wire::common },
        generate_all,
        pub_export_macro: true,
    });
}

pub mod writing {
    wit_bindgen::generate!({
        path: "../wit/0.1.0",
        inline: "package masterbelt:sdk; world writing { export masterbelt:plugin/writer@0.1.0; }",
        world: "masterbelt:sdk/writing",
        with: {
            "masterbelt:plugin/common@0.1.0": crate::wire::common,
            "masterbelt:plugin/ir@0.1.0": crate::wire::ir,
        },
        generate_all,
        pub_export_macro: true,
    });
}

#[doc(hidden)]
#[macro_export]
macro_rules! __export_role {
    ($plugin:ty, $role:ident, $adapter:ident, $world:ident) => {
        // Checks the trait, and keeps the plugin's code in use, on every architecture.
        const _: fn() -> $crate::Description = <$plugin as $crate::$role>::describe;

        #[cfg(target_arch = "wasm32")]
        const _: () = {
            type MasterbeltGuest = $crate::__private::$adapter<$plugin>;
            $crate::__private::describing::export!(MasterbeltGuest with_types_in $crate::__private::describing);
            $crate::__private::$world::export!(MasterbeltGuest with_types_in $crate::__private::$world);
        };
    };
}

/// Makes a [`Target`](crate::Target) the crate's plugin: `export_target!(MyTarget);`.
#[macro_export]
macro_rules! export_target {
    ($plugin:ty) => {
        $crate::__export_role!($plugin, Target, AsTarget, generating);
    };
}

/// Makes an [`Importer`](crate::Importer) the crate's plugin: `export_importer!(MyImporter);`.
#[macro_export]
macro_rules! export_importer {
    ($plugin:ty) => {
        $crate::__export_role!($plugin, Importer, AsImporter, reading);
    };
}

/// Makes an [`Exporter`](crate::Exporter) the crate's plugin: `export_exporter!(MyExporter);`.
#[macro_export]
macro_rules! export_exporter {
    ($plugin:ty) => {
        $crate::__export_role!($plugin, Exporter, AsExporter, writing);
    };
}
