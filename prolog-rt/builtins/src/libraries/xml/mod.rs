//! XML text, to `element/3` terms.

mod doctype;
mod namespaces;
mod read;
mod source;
mod text;

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::Exception;

builtins! {
    /// Content is what the rest of Stream holds as XML.
    ext semidet Stream "$xml_read"(In, In, Ground) => read::xml_read;
    /// Text is a name in XML, and Encoding has all its characters.
    ext semidet Pure "$xml_name"(In, In) => text::xml_name;
    /// String is Text with references for the Special characters, and for those that Encoding lacks.
    ext semidet Pure "$xml_quoted"(In, In, In, Ground) => text::xml_quoted;
}

/// Why a document is refused.
enum Fault {
    Malformed(String),
    /// Its entities are nested too deeply, or make too much text.
    Entities,
    Raised(Exception),
}

impl From<Exception> for Fault {
    fn from(exception: Exception) -> Fault {
        Fault::Raised(exception)
    }
}

fn malformed(cause: impl ToString) -> Fault {
    Fault::Malformed(cause.to_string())
}
