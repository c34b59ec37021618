% Checks hashes, identifiers and Base64.
:- use_module(library(base64)).
:- use_module(library(crypto)).
:- use_module(library(md5)).
:- use_module(library(sha)).
:- use_module(library(uuid)).
:- include(parts/answers).

t(A-H) :-
    member(A, [md5, ripemd160, sha1, sha224, sha256, sha384, sha512, sha3_256, sha3_512, blake2s256, blake2b512]),
    crypto_data_hash("p\u00e9ar", H, [algorithm(A)]).
t(A-H) :- crypto_data_hash(`pear`, H, [algorithm(A), hmac(key)]).
t(H) :- crypto_context_new(A, [algorithm(sha1)]), crypto_data_context(pe, A, B), crypto_data_context("ar", B, C),
    crypto_context_hash(C, H).
t(H) :- save('sample.bin', 'a\xFF\\0\b\r\n'), ( crypto_file_hash('sample.bin', H, [encoding(octet)]) ; file_sha1('sample.bin', H) ).
t(H) :- crypto_data_hkdf(secret, 40, B, [salt([1, 2]), info(label)]), hex_bytes(H, B).
t(N) :- crypto_n_random_bytes(32, A), crypto_n_random_bytes(32, B), A \== B, length(A, N).
t(B) :- member(H, ["01Ff", abc]), hex_bytes(H, B).
t(H) :- member(E, [utf8, octet]), ( sha_hash("\u00e9", B, [encoding(E)]), hash_atom(B, H) ; md5_hash("\u00e9", H, [encoding(E)]) ).
t(H) :- sha_new_ctx(A, [algorithm(sha224)]), sha_hash_ctx(A, pe, B, _), sha_hash_ctx(B, ar, _, Bytes), hash_atom(Bytes, H).
t(H) :- member(O, [[], [algorithm(sha256)]]), hmac_sha(key, message, B, O), hash_atom(B, H).
t(E) :- member(G, [sha_hash(12, _, []), sha_hash(a, _, [algorithm(md5)]), sha_hash("\u8a9e", _, [encoding(octet)]),
                   crypto_data_hash(a, _, [algorithm(foo)]), md5_hash(_, _, []), uuid(_, [version(9)])]),
    raised(G, E).
t(U) :- member(O, [[url('http://a.b')], [dns('a.b'), version(5)], [dns('a.b'), format(integer)]]), uuid(U, O).
t(V) :- member(O, [[], [version(4)]]), uuid(U, O), uuid_property(U, version(V)).
t(recent) :- uuid(U), uuid_property(U, time(T)), get_time(Now), abs(Now - T) < 600.
t(E-P) :- member(T, ['', a, "ab", '\u00e9\xFF\~~']), base64(T, E), base64(P, E).
t(E-P) :- base64url('\u00e9?>', E), base64url(P, E).
t(E-P) :- member(O, [[], [padding(false), as(atom)]]), base64_encoded('\u00e9', E, O), base64_encoded(P, E, O).
t(E-B) :- phrase(base64([0, 255]), E), phrase(base64(B), E).
t(E) :- member(G, [base64('\u8a9e', _), base64(_, 'YQ'), base64(_, 'Y!=='), base64(_, _)]), raised(G, E).
