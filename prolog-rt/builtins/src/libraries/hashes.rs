//! Cryptographic hashes, and random bytes.

use std::fmt::Write as _;

use hmac::digest::Digest;
use hmac::digest::block_api::BlockSizeUser;
use hmac::{KeyInit, Mac, SimpleHmac};
use prolog_rt_core::interface::{TextForm, builtins};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::stream::{Direction, Encoding, Unit, read_byte, stream_for};
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, text_of};

builtins! {
    /// Bytes is the hash of Texts in Encoding. With a key in Keys it is their HMAC.
    ext semidet Pure "$digest"(In, In, In, In, Ground) => digest;
    /// The same for the rest of Stream.
    ext semidet Stream "$digest_stream"(In, In, In, Ground) => digest_stream;
    /// The atom Hex has two hexadecimal digits for each of Bytes.
    ext semidet Pure "$hexadecimal"(In, Ground) => hexadecimal;
    /// Bytes is a list of Count bytes from the system's source of randomness.
    ext semidet System "$random_bytes"(In, Ground) => random_bytes;
}

/// A hash or an HMAC that is being computed.
trait Hashing {
    fn feed(&mut self, bytes: &[u8]);
    fn finish(self: Box<Self>) -> Vec<u8>;
}

enum State<D: Digest + BlockSizeUser> {
    Plain(D),
    Keyed(SimpleHmac<D>),
}

impl<D: Digest + BlockSizeUser> Hashing for State<D> {
    fn feed(&mut self, bytes: &[u8]) {
        match self {
            State::Plain(hash) => Digest::update(hash, bytes),
            State::Keyed(code) => Mac::update(code, bytes),
        }
    }

    fn finish(self: Box<Self>) -> Vec<u8> {
        match *self {
            State::Plain(hash) => hash.finalize().to_vec(),
            State::Keyed(code) => code.finalize().into_bytes().to_vec(),
        }
    }
}

fn start<D: Digest + BlockSizeUser + 'static>(key: Option<&[u8]>) -> Box<dyn Hashing> {
    let keyed = |key| SimpleHmac::<D>::new_from_slice(key).expect("a key may have any length");
    Box::new(key.map_or_else(|| State::Plain(D::new()), |key| State::Keyed(keyed(key))))
}

type Start = fn(Option<&[u8]>) -> Box<dyn Hashing>;

const ALGORITHMS: &[(&str, Start)] = &[
    ("blake2b512", start::<blake2::Blake2b512>),
    ("blake2s256", start::<blake2::Blake2s256>),
    ("md5", start::<md5::Md5>),
    ("ripemd160", start::<ripemd::Ripemd160>),
    ("sha1", start::<sha1::Sha1>),
    ("sha224", start::<sha2::Sha224>),
    ("sha256", start::<sha2::Sha256>),
    ("sha384", start::<sha2::Sha384>),
    ("sha512", start::<sha2::Sha512>),
    ("sha512_256", start::<sha2::Sha512_256>),
    ("sha3_224", start::<sha3::Sha3_224>),
    ("sha3_256", start::<sha3::Sha3_256>),
    ("sha3_384", start::<sha3::Sha3_384>),
    ("sha3_512", start::<sha3::Sha3_512>),
];

fn hashing(m: &mut Context, algorithm: Cell, keys: Cell) -> Fallible<Box<dyn Hashing>> {
    let start = m.expect_choice(algorithm, "algorithm", ALGORITHMS)?;
    let key =
        m.expect_list(keys)?.pop().map(|key| bytes_of(m, key, Encoding::Octet)).transpose()?;
    Ok(start(key.as_deref()))
}

fn bytes_of(m: &mut Context, term: Cell, encoding: Encoding) -> Fallible<Vec<u8>> {
    let (text, mut bytes) = (text_of(m, term, Accept::TEXT)?, Vec::new());
    if encoding == Encoding::Utf8 {
        bytes = String::from(text).into_bytes();
    } else if !text.chars().all(|character| encoding.encode(character, &mut bytes)) {
        return Err(m.representation_error("encoding"));
    }
    Ok(bytes)
}

fn unify_bytes(m: &mut Context, list: Cell, bytes: &[u8]) -> Outcome {
    let items: Vec<Cell> = bytes.iter().map(|&byte| Cell::small(byte.into())).collect();
    m.unify_list(list, &items, Cell::NIL)
}

fn digest(m: &mut Context, [algorithm, keys, texts, encoding, bytes]: [Cell; 5]) -> Outcome {
    let mut hashing = hashing(m, algorithm, keys)?;
    let encoding = m.expect_choice(encoding, "encoding", Encoding::NAMES)?;
    for text in m.expect_list(texts)? {
        hashing.feed(&bytes_of(m, text, encoding)?);
    }
    unify_bytes(m, bytes, &hashing.finish())
}

fn digest_stream(m: &mut Context, [algorithm, keys, stream, bytes]: [Cell; 4]) -> Outcome {
    const CHUNK: usize = 1 << 16;
    let mut hashing = hashing(m, algorithm, keys)?;
    let id = stream_for(m, Some(stream), Direction::Input, Unit::Byte)?;
    let mut chunk = Vec::new();
    while let Some(byte) = read_byte(m, id)? {
        chunk.push(byte);
        if chunk.len() == CHUNK {
            hashing.feed(&chunk);
            chunk.clear();
            // A device may never end, so the limits get a look.
            m.refuel()?;
        }
    }
    hashing.feed(&chunk);
    unify_bytes(m, bytes, &hashing.finish())
}

fn hexadecimal(m: &mut Context, [bytes, hex]: [Cell; 2]) -> Outcome {
    let mut digits = String::new();
    for item in m.expect_list(bytes)? {
        let byte = item.as_small().and_then(|value| u8::try_from(value).ok());
        let _ = write!(digits, "{:02x}", byte.ok_or_else(|| m.expected("byte", item))?);
    }
    m.unify_text(hex, &digits, TextForm::Atom)
}

fn random_bytes(m: &mut Context, [count, list]: [Cell; 2]) -> Outcome {
    let count = m.expect_natural(count)?;
    m.reserve(count.saturating_mul(2))?;
    let mut bytes = vec![0; count];
    fill_at_random(m, &mut bytes)?;
    unify_bytes(m, list, &bytes)
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
fn fill_at_random(m: &mut Context, bytes: &mut [u8]) -> Fallible<()> {
    getrandom::fill(bytes).map_err(|_| m.resource_error("randomness"))
}

/// `getrandom` does not compile where there is no randomness.
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
fn fill_at_random(m: &mut Context, _: &mut [u8]) -> Fallible<()> {
    m.require(prolog_rt_core::os::Facility::Randomness)
}
