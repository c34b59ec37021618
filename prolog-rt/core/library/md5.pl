% The MD5 hash.

:- module(md5, [md5_hash/3]).

%!  md5_hash(+Text, -Hex, +Options) is det.
%   The atom Hex is the hash of Text, which is taken as UTF-8, or with `encoding(octet)` as bytes.
md5_hash(Text, Hex, Options) :-
    option(encoding(Encoding), Options, utf8),
    '$digest'(md5, [], [Text], Encoding, Bytes),
    '$hexadecimal'(Bytes, Hex).
