% The SHA-1 and SHA-2 hashes.

:- module(crypto_hash,
          [sha_hash/3, sha_new_ctx/2, sha_hash_ctx/4, hmac_sha/4, hash_atom/2, file_sha1/2]).

%!  sha_hash(+Text, -Bytes, +Options) is det.
%   Bytes is the hash of Text by `algorithm(Name)`: `sha1`, which is the default, `sha224`, `sha256`,
%   `sha384` or `sha512`. Text is taken as UTF-8, or with `encoding(octet)` as bytes.
sha_hash(Text, Bytes, Options) :-
    sha_new_ctx(Context, Options),
    sha_hash_ctx(Context, Text, _, Bytes).

%!  sha_new_ctx(-Context, +Options) is det.
%!  sha_hash_ctx(+Context, +Text, -Next, -Bytes) is det.
%   Bytes is the hash of all the texts so far, which Next holds.
sha_new_ctx(sha(Algorithm, Encoding, []), Options) :-
    option(algorithm(Algorithm), Options, sha1),
    must_be_sha(Algorithm),
    option(encoding(Encoding), Options, utf8).
sha_hash_ctx(sha(Algorithm, Encoding, Earlier), Text, sha(Algorithm, Encoding, Texts), Bytes) :-
    append(Earlier, [Text], Texts),
    '$digest'(Algorithm, [], Texts, Encoding, Bytes).

must_be_sha(Algorithm) :-
    must_be(atom, Algorithm),
    (   memberchk(Algorithm, [sha1, sha224, sha256, sha384, sha512])
    ->  true
    ;   domain_error(algorithm, Algorithm)
    ).

%!  hmac_sha(+Key, +Text, +Algorithm, -Bytes) is det.
%!  hmac_sha(+Key, +Text, -Bytes, +Options) is det.
%   Bytes is the HMAC of Text under Key. Each of their characters is a byte. SWI-Prolog documents the
%   first form, and has the second, with `algorithm(Name)`.
hmac_sha(Key, Text, Third, Fourth) :-
    (   atom(Third)
    ->  Algorithm = Third,
        Bytes = Fourth
    ;   option(algorithm(Algorithm), Fourth, sha1),
        Bytes = Third
    ),
    must_be_sha(Algorithm),
    '$digest'(Algorithm, [Key], [Text], octet, Bytes).

%!  hash_atom(+Bytes, -Hex) is det.
%   Hex has two hexadecimal digits for each byte.
hash_atom(Bytes, Hex) :-
    '$hexadecimal'(Bytes, Hex).

%!  file_sha1(+File, -Hex) is det.
%   Hex is the SHA-1 hash of the bytes of File.
file_sha1(File, Hex) :-
    crypto_file_hash(File, Hex, [algorithm(sha1)]).
