//! The options of open/4, which set_stream/2 and stream_property/2 share.

use prolog_rt_core::interface::Setting;
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::stream::{
    Buffering, Encoding, EofAction, Newline, OpenMode, Stream, Unrepresentable,
};
use prolog_rt_core::term::Text;

/// The names of the values of a setting. The first name of a value is the usual one.
type Names<T> = &'static [(&'static str, T)];

pub(super) const MODES: Names<OpenMode> = &[
    ("read", OpenMode::Read),
    ("write", OpenMode::Write),
    ("append", OpenMode::Append),
    ("update", OpenMode::Update),
];
pub(super) const IS_BINARY: Names<bool> = &[("text", false), ("binary", true)];
pub(super) const EOF_ACTIONS: Names<EofAction> =
    &[("eof_code", EofAction::Code), ("error", EofAction::Error), ("reset", EofAction::Reset)];
pub(super) const BUFFERINGS: Names<Buffering> =
    &[("full", Buffering::Full), ("line", Buffering::Line), ("false", Buffering::None)];
pub(super) const NEWLINES: Names<Newline> =
    &[("posix", Newline::Posix), ("dos", Newline::Dos), ("detect", Newline::Dos)];
pub(super) const UNREPRESENTABLE: Names<Unrepresentable> = &[
    ("error", Unrepresentable::Error),
    ("prolog", Unrepresentable::Prolog),
    ("unicode", Unrepresentable::Unicode),
    ("xml", Unrepresentable::Xml),
];

/// One checked option.
#[derive(Clone, Copy)]
pub(super) enum StreamOption {
    Alias(Text),
    Binary(bool),
    Buffering(Buffering),
    /// A hint that changes nothing, since buffers size themselves.
    BufferSize,
    ByteOrderMark(bool),
    Encoding(Encoding),
    EofAction(EofAction),
    FileName(Text),
    Newline(Newline),
    Reposition(bool),
    Unrepresentable(Unrepresentable),
}

impl StreamOption {
    /// The option that `setting` gives, unless there is none of that name.
    pub fn parse(m: &mut Context, setting: &Setting) -> Fallible<Option<StreamOption>> {
        let text = |m: &mut Context| match m.expect_atom(setting.value) {
            Ok(atom) => Ok(m.text(atom)),
            Err(error) => Err(setting.fault(m, error)),
        };
        Ok(Some(match &*setting.name {
            "alias" => Self::Alias(text(m)?),
            "bom" => Self::ByteOrderMark(setting.boolean(m)?),
            "buffer" => Self::Buffering(setting.choice(m, BUFFERINGS)?),
            "buffer_size" => setting.integer(m).map(|_| Self::BufferSize)?,
            "encoding" => Self::Encoding(setting.choice(m, Encoding::NAMES)?),
            "eof_action" => Self::EofAction(setting.choice(m, EOF_ACTIONS)?),
            "file_name" => Self::FileName(text(m)?),
            "newline" => Self::Newline(setting.choice(m, NEWLINES)?),
            "reposition" => Self::Reposition(setting.boolean(m)?),
            "representation_errors" => Self::Unrepresentable(setting.choice(m, UNREPRESENTABLE)?),
            "type" => {
                text(m)?;
                Self::Binary(setting.choice(m, IS_BINARY).map_err(|_| setting.refusal(m))?)
            }
            _ => return Ok(None),
        }))
    }

    /// Changes a stream, if this setting is a mere field of it.
    pub fn apply(self, stream: &mut Stream) {
        match self {
            StreamOption::Binary(binary) => {
                stream.binary = binary;
                stream.encoding = if binary { Encoding::Octet } else { Encoding::Utf8 };
            }
            StreamOption::Buffering(buffering) => stream.buffering = Some(buffering),
            StreamOption::Encoding(encoding) => stream.encoding = encoding,
            StreamOption::EofAction(action) => stream.eof_action = action,
            StreamOption::FileName(name) => stream.file_name = Some((*name).into()),
            StreamOption::Newline(newline) => stream.newline = newline,
            StreamOption::Unrepresentable(escape) => stream.unrepresentable = escape,
            StreamOption::Alias(_)
            | StreamOption::BufferSize
            | StreamOption::ByteOrderMark(_)
            | StreamOption::Reposition(_) => {}
        }
    }
}
