% Hashes, keys that are derived by them, and random bytes. It has no ciphers or signatures.

:- module(crypto,
          [ crypto_data_hash/3, crypto_file_hash/3, crypto_context_new/2, crypto_data_context/3,
            crypto_context_hash/2, crypto_data_hkdf/4, crypto_n_random_bytes/2, hex_bytes/2
          ]).

%!  crypto_data_hash(+Text, -Hex, +Options) is det.
%   The atom Hex is the hash of Text by `algorithm(Name)`: `sha256`, which is the default, `md5`,
%   `ripemd160`, `sha1`, `sha224`, `sha384`, `sha512`, `sha512_256`, `sha3_224`, `sha3_256`,
%   `sha3_384`, `sha3_512`, `blake2s256` or `blake2b512`. `hmac(Key)` makes it an HMAC. Text is taken
%   as UTF-8, or with `encoding(octet)` as bytes.
crypto_data_hash(Text, Hex, Options) :-
    crypto_context_new(Empty, Options),
    crypto_data_context(Text, Empty, Context),
    crypto_context_hash(Context, Hex).

%!  crypto_file_hash(+File, -Hex, +Options) is det.
%   The same for the bytes of File.
crypto_file_hash(File, Hex, Options) :-
    crypto_context_new(hashing(Algorithm, Keys, _, _), Options),
    setup_call_cleanup(
        open(File, read, In, [type(binary)]), '$digest_stream'(Algorithm, Keys, In, Bytes), close(In)),
    '$hexadecimal'(Bytes, Hex).

%!  crypto_context_new(-Context, +Options) is det.
%!  crypto_data_context(+Text, +Context, -Next) is det.
%!  crypto_context_hash(+Context, -Hex) is det.
%   The same for a text that comes in pieces, which the context holds.
crypto_context_new(hashing(Algorithm, Keys, Encoding, []), Options) :-
    algorithm(Options, Algorithm),
    option(encoding(Encoding), Options, utf8),
    ( option(hmac(Key), Options) -> Keys = [Key] ; Keys = [] ).
crypto_data_context(Text, hashing(Algorithm, Keys, Encoding, Earlier), Next) :-
    must_be(text, Text),
    Next = hashing(Algorithm, Keys, Encoding, [Text|Earlier]).
crypto_context_hash(hashing(Algorithm, Keys, Encoding, Reversed), Hex) :-
    reverse(Reversed, Texts),
    '$digest'(Algorithm, Keys, Texts, Encoding, Bytes),
    '$hexadecimal'(Bytes, Hex).

% An unbound name asks for the default.
algorithm(Options, Algorithm) :-
    option(algorithm(Algorithm), Options, _),
    ( var(Algorithm) -> Algorithm = sha256 ; true ).

%!  crypto_data_hkdf(+Text, +Length, -Bytes, +Options) is det.
%   Bytes is a key of Length bytes that RFC 5869 derives from Text, with `salt(Bytes)`, `info(Text)`,
%   `algorithm(Name)` and `encoding(Encoding)`.
crypto_data_hkdf(Text, Length, Bytes, Options) :-
    must_be(nonneg, Length),
    algorithm(Options, Algorithm),
    option(encoding(Encoding), Options, utf8),
    option(salt(Salt), Options, []),
    option(info(Info), Options, ''),
    '$digest'(Algorithm, [Salt], [Text], Encoding, Key),
    length(Key, Size),
    Most is 255 * Size,
    must_be(between(0, Most), Length),
    Count is (Length + Size - 1) // Size,
    findall(Number, between(1, Count, Number), Numbers),
    foldl(key_block(Algorithm, Key, Info), Numbers, Blocks, [], _),
    append(Blocks, All),
    length(Bytes, Length),
    append(Bytes, _, All).

key_block(Algorithm, Key, Info, Number, Block, Previous, Block) :-
    '$digest'(Algorithm, [Key], [Previous, Info, [Number]], octet, Block).

%!  crypto_n_random_bytes(+Count, -Bytes) is det.
%   Bytes come from the operating system's source of randomness.
crypto_n_random_bytes(Count, Bytes) :-
    '$random_bytes'(Count, Bytes).

%!  hex_bytes(?Hex, ?Bytes) is det.
%   Hex has two hexadecimal digits for each byte.
hex_bytes(Hex, Bytes) :-
    (   var(Hex)
    ->  '$hexadecimal'(Bytes, Hex)
    ;   string_codes(Hex, Codes),
        ( digit_pairs(Codes, Found) -> Bytes = Found ; domain_error(hex_encoding, Hex) )
    ).

digit_pairs([], []).
digit_pairs([High, Low|Codes], [Byte|Bytes]) :-
    code_type(High, xdigit(Sixteens)),
    code_type(Low, xdigit(Ones)),
    Byte is Sixteens << 4 + Ones,
    digit_pairs(Codes, Bytes).
