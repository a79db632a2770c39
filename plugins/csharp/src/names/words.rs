//! The words that C# and its class library already have.

use masterbelt_sdk::code::NameScope;

/// The keywords, then the contextual ones that change the meaning of the code that we write.
#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "abstract", "as", "base", "bool", "break", "byte", "case", "catch", "char", "checked", "class", "const",
    "continue", "decimal", "default", "delegate", "do", "double", "else", "enum", "event", "explicit", "extern",
    "false", "finally", "fixed", "float", "for", "foreach", "goto", "if", "implicit", "in", "int", "interface",
    "internal", "is", "lock", "long", "namespace", "new", "null", "object", "operator", "out", "override",
    "params", "private", "protected", "public", "readonly", "ref", "return", "sbyte", "sealed", "short",
    "sizeof", "stackalloc", "static", "string", "struct", "switch", "this", "throw", "true", "try", "typeof",
    "uint", "ulong", "unchecked", "unsafe", "ushort", "using", "virtual", "void", "volatile", "while",
    "__arglist", "__makeref", "__reftype", "__refvalue",
    "and", "async", "await", "extension", "file", "from", "not", "or", "partial", "record", "required", "scoped",
    "when", "where", "with", "yield",
];

/// Words that lose their meaning once anything has them as its name, with or without an `@`.
pub const CLAIMABLE: [&str; 6] = ["_", "dynamic", "nameof", "nint", "nuint", "var"];

/// The parameters that the generator adds, which would hide a declaration of the same name.
pub const THREADED: [&str; 2] = ["data", "cancellationToken"];

/// What every class inherits.
const OBJECT_MEMBERS: [(&str, &[usize]); 6] = [
    ("Equals", &[1, 2]),
    ("GetHashCode", &[0]),
    ("GetType", &[0]),
    ("MemberwiseClone", &[0]),
    ("ReferenceEquals", &[2]),
    ("ToString", &[0]),
];

/// Every library type that generated code or `runtime/` names.
#[rustfmt::skip]
pub const LIBRARY: &[(&str, &[&str])] = &[
    ("System", &[
        "Action", "ArgumentException", "ArgumentNullException", "Array", "BitConverter", "Comparison", "Convert", "DBNull",
        "FormatException", "Func", "IntPtr", "InvalidOperationException", "Math", "NotSupportedException",
        "OperationCanceledException", "ReadOnlySpan", "Uri", "ValueTuple",
    ]),
    ("System.Collections", &["IEnumerable", "IEnumerator"]),
    ("System.Collections.Generic", &[
        "Comparer", "Dictionary", "HashSet", "IAsyncEnumerable", "IReadOnlyDictionary", "IReadOnlyList",
        "KeyValuePair", "List",
    ]),
    ("System.Data.Common", &["DbConnection", "DbDataReader", "DbException"]),
    ("System.Globalization", &["CultureInfo", "NumberStyles"]),
    ("System.Linq", &["Enumerable"]),
    ("System.Numerics", &["BigInteger"]),
    ("System.Runtime.CompilerServices", &["EnumeratorCancellation"]),
    ("System.Text", &["Encoding", "StringBuilder"]),
    ("System.Text.Json.Serialization", &["JsonPropertyName"]),
    ("System.Threading", &["CancellationToken", "SemaphoreSlim"]),
    ("System.Threading.Tasks", &["Task"]),
];

pub fn library_namespace(name: &str) -> Option<&'static str> {
    LIBRARY.iter().find(|(_, types)| types.contains(&name)).map(|(namespace, _)| *namespace)
}

pub fn escaped(name: &str) -> String {
    if KEYWORDS.contains(&name) { format!("@{name}") } else { name.to_owned() }
}

/// A scope that knows the keywords and the library's types.
pub fn scope() -> NameScope {
    let mut scope = NameScope::new(KEYWORDS, |word| format!("@{word}"));
    let library = LIBRARY.iter().flat_map(|(_, types)| *types);
    library.chain(&CLAIMABLE).chain(&THREADED).for_each(|name| scope.reserve(*name));
    scope
}

pub fn is_plain_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text
            .chars()
            .all(|character| character.is_alphabetic() || character.is_ascii_digit() || character == '_')
        && !KEYWORDS.contains(&text)
        && !CLAIMABLE.contains(&text)
}

/// `new `, for a field or a property that hides an inherited member.
pub fn hiding_field(name: &str) -> &'static str {
    if OBJECT_MEMBERS.iter().any(|(inherited, _)| *inherited == name) { "new " } else { "" }
}

/// `new `, for a method that hides an inherited one. Each parameter starts with its type.
pub fn hiding_method(name: &str, parameters: &[String]) -> &'static str {
    let hides = OBJECT_MEMBERS
        .iter()
        .any(|(inherited, arities)| *inherited == name && arities.contains(&parameters.len()));
    if hides && parameters.iter().all(|parameter| parameter.starts_with("object? ")) { "new " } else { "" }
}
